"""Random effects: ten of them beside release 1, and two long factors that cross."""
import csv
import math
import os
import random
import subprocess
import tempfile
from pathlib import Path

import simulated
from harness import DATA, ROOT, Run, fit_command, processes, run, warm

SINGLE = ("DrivAge", "VehAge", "BonusMalus", "Region", "VehBrand", "VehPower")
PAIRS = (("Region", "VehBrand"), ("Region", "VehPower"), ("VehBrand", "VehPower"), ("Region", "Area"))
# The number of levels of each long factor, and the standard deviation of their log relativities.
LONG_FACTORS = {"postcode": (30_000, 0.2), "model": (5000, 0.3)}
CURVES = 's(age, bs="cr", k=10) + s(bonus, bs="cr", k=10) + s(value, bs="cr", k=10) + zone'


def release_launcher():
    """The launcher of the release in config/api-baseline, which is built once. RATESMITH_RELEASE names one that is built."""
    if "RATESMITH_RELEASE" in os.environ:
        return os.environ["RATESMITH_RELEASE"]
    commit = (ROOT / "config/api-baseline").read_text().strip()
    folder = ROOT / "target/benchmarks" / f"release-{commit[:12]}"
    launcher = folder / "ratesmith"
    if not launcher.exists():
        folder.mkdir(parents=True, exist_ok=True)
        archive = subprocess.run(["git", "archive", commit], cwd=ROOT, check=True, stdout=subprocess.PIPE).stdout
        subprocess.run(["tar", "-x", "-C", folder], input=archive, check=True)
    # A launcher builds its checkout on first use.
    run([launcher, "plugins", "--json"])
    return str(launcher)


def released_warm(data, options, repeats):
    """As harness.warm, on the classes of the release."""
    library = Path(release_launcher()).parent / "target/launcher/lib/*"
    source = ROOT / "it-tests/src/test/java/io/ratesmith/benchmarks/WarmFit.java"
    result = run(["java", "-XX:+UseSerialGC", "-Dslf4j.provider=org.slf4j.helpers.NOP_FallbackServiceProvider", "-cp", library,
                  source, data, repeats, *(f"{key}={value}" for key, value in options.items())]).result
    return Run(result["median_seconds"], 0, result)


def french_with_pairs():
    """The French policies, with a column for each pair of factors."""
    with open(DATA / "freMTPL2freq.csv", newline="") as file:
        rows = csv.DictReader(file)
        header = ",".join([*rows.fieldnames, *(first + second for first, second in PAIRS)])
        lines = [",".join([*row.values(), *(f"{row[first]}-{row[second]}" for first, second in PAIRS)]) for row in rows]
    return simulated.table(header, lines)


def effects(report):
    report.title("French motor frequency with ten random effects, four of them pairs of factors")
    names = [*SINGLE, *(first + second for first, second in PAIRS)]
    terms = " + ".join(f's({name}, bs="re")' for name in names)
    options = {"formula": f'ClaimNb ~ s(log(Density), bs="cr", k=10) + VehGas + {terms}', "family": "poisson",
               "exposure": "Exposure"}
    with french_with_pairs() as file:
        ours, released = warm(file, options, 5), released_warm(file, options, 3)
        command = fit_command(file, options)
        whole = processes(command, [release_launcher(), *command[1:]], repeats=3)
    report.agree("deviance, beside release 1", ours.result["deviance"], released.result["deviance"], 0.01)
    report.ratio("warm, beside release 1", ours, released, 5)
    report.ratio("whole process, beside release 1", *whole)


def crossed_policies(count):
    """Postcodes and car models of very unequal size. A postcode lies in one zone, and a model has a usual value."""
    draw = random.Random(4)
    (postcodes, postcode_spread), (models, model_spread) = LONG_FACTORS.values()
    of_postcode = [draw.gauss(0, postcode_spread) for _ in range(postcodes)]
    of_model = [draw.gauss(0, model_spread) for _ in range(models)]

    def row():
        postcode, model = int(postcodes * draw.random() ** 1.5), int(models * draw.random() ** 2)
        zone, age, bonus = postcode % 20, draw.randint(18, 85), 50 + int(draw.expovariate(0.08))
        value, years = 8 + model % 40 + draw.randrange(8), draw.randint(30, 100) / 100
        mean = years * math.exp(-2.6 + of_postcode[postcode] + of_model[model] + 0.02 * zone + 0.008 * bonus
                                + 0.7 * math.exp(-(age - 18) / 6) + 0.15 * math.log(value / 25))
        claims, waited = 0, draw.expovariate(1)
        while waited < mean:
            claims, waited = claims + 1, waited + draw.expovariate(1)
        return f"P{postcode},M{model},Z{zone},{age},{bonus},{value},{years},{claims}"

    return simulated.table("postcode,model,zone,age,bonus,value,years,claims", (row() for _ in range(count)))


def spreads(result):
    """The standard deviation of each long factor's log relativities. That of cred() is of lognormal relativities."""
    if "credibility" in result:
        return [math.sqrt(math.log1p(term["between_variance"])) for term in result["credibility"]]
    return [smooth["std_deviation"] for smooth in result["smooths"][-len(LONG_FACTORS):]]


def crossed(report):
    with crossed_policies(2_000_000) as file, tempfile.TemporaryDirectory() as folder:
        saved = Path(folder, "model.json")
        for form in ('s({}, bs="re")', "cred({})", 'cred({}, estimator="reml")'):
            report.title(f"30,000 postcodes and 5,000 car models as {form.format('x')}: three curves, two million policies")
            terms = " + ".join(form.format(name) for name in LONG_FACTORS)
            one = run(fit_command(file, {"formula": f"claims ~ {CURVES} + {terms}", "family": "poisson", "exposure": "years",
                                         "save": saved}), RATESMITH_JAVA_OPTS="-Xmx1700m")
            report.line("whole process, with the model saved", f"{one.seconds:7.3f} s (limit 60 s)", one.seconds < 60)
            report.memory(one, 2048)
            report.line("model file", f"{saved.stat().st_size / 2 ** 20:7.0f} MB")
            for (name, (_, simulated_spread)), found in zip(LONG_FACTORS.items(), spreads(one.result)):
                report.agree(f"spread of {name}, beside the simulated", found, simulated_spread, 0.02)
