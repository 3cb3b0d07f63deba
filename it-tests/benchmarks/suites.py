"""The benchmarks, with their targets."""
import json
import subprocess
import tempfile
from pathlib import Path

import cluster
import effects
import french
import large
import reading
import records
import simulated
import wide
from harness import DATA, LAUNCHER, fastest, fit_command, peer, peer_command, processes, run, test_class_path, warm

POLICIES = DATA / "freMTPL2freq.csv"
POISSON = {"family": "poisson", "exposure": "Exposure"}


def glm(report):
    report.title("French motor frequency: 678,013 policies, 59 coefficients")
    options = {"formula": f"ClaimNb ~ {french.TERMS}", **POISSON}
    ours = warm(POLICIES, options)
    sklearn = fastest(*(peer("sklearn_glm.py", POLICIES, layout, 5) for layout in ("dense", "sparse")))
    layout = sklearn.result["layout"]
    r = peer("glm.R", POLICIES)
    report.agree("deviance, beside scikit-learn", ours.result["deviance"], sklearn.result["deviance"], 0.01)
    report.agree("deviance, beside R", ours.result["deviance"], r.result["deviance"], 0.01)
    report.ratio(f"warm, beside scikit-learn's fit ({layout})", ours, sklearn, 11)
    report.ratio("warm, beside R's glm", ours, r)
    whole, *theirs = processes(fit_command(POLICIES, options),
                               *(peer_command("sklearn_glm.py", POLICIES, way, 1) for way in ("dense", "sparse")))
    report.ratio("whole process, beside pandas and scikit-learn", whole, fastest(*theirs), 3.5)
    report.memory(whole, 500, fastest(*theirs))


def gam(report):
    report.title("French motor curves: 678,013 policies, four curves")
    options = {"formula": f"ClaimNb ~ {french.CURVES}", **POISSON}
    ours = warm(POLICIES, options, 7)
    bam = fastest(*(peer("bam.R", "french", POLICIES, 3, OPENBLAS_NUM_THREADS=threads) for threads in "12"))
    report.agree("deviance, beside bam", ours.result["deviance"], bam.result["deviance"], 3)
    report.ratio("warm, beside bam", ours, bam, 10)
    whole, theirs = processes(fit_command(POLICIES, options), peer_command("bam.R", "french", POLICIES, 1),
                              OPENBLAS_NUM_THREADS=bam.result["blas_threads"])
    report.ratio("whole process, beside R with bam", whole, theirs, 3)
    report.memory(whole, 600, theirs)

    report.title("Lapses: 300,000 simulated rows, three curves each by a factor of four levels")
    with simulated.lapses(300_000) as file:
        terms = " + ".join(f's({name}, bs="cr", k={k}, by=channel)' for name, k in simulated.LAPSE_CURVES.items())
        ours = warm(file, {"formula": f"lapsed ~ {terms} + channel", "family": "binomial"}, 3)
        bam = fastest(*(peer("bam.R", "lapses", file, 1, OPENBLAS_NUM_THREADS=threads) for threads in "12"))
    # bam rounds the premium to 1,000 values.
    report.agree("deviance, beside bam", ours.result["deviance"], bam.result["deviance"], 5)
    report.ratio("warm, beside bam", ours, bam, 4)

    report.title("The smoothing spline of French driver age: 83 values")
    for criterion in ("loocv", "lcurve"):
        one = warm(POLICIES, {"formula": 'ClaimNb ~ s(DrivAge, bs="ss")', "smoothing": criterion, **POISSON}, 3)
        report.line(f"warm, by {criterion}", f"{one.seconds:7.3f} s")

    report.title("A curve of a million distinct values")
    with simulated.lapses(1_000_000, decimals=9) as file:
        for term in ("s(premium)", 's(premium, bs="ss")'):
            (one,) = processes(fit_command(file, {"formula": f"lapsed ~ {term}", "family": "binomial"}), repeats=1)
            report.line(f"whole process, {term}", f"{one.seconds:7.3f} s, {one.megabytes:.0f} MB")


def zeros(report):
    report.title("A zero-inflated Poisson of French motor frequency: 678,013 policies, 59 + 5 coefficients")
    options = {"formula": f"ClaimNb ~ {french.TERMS}", **POISSON, "zero": "~ DrivAge + BonusMalus + VehGas + log(Density)"}
    ours = warm(POLICIES, options, 5)
    pscl = fastest(*(peer("zeroinfl.R", POLICIES, OPENBLAS_NUM_THREADS=threads) for threads in "12"))
    report.agree("log-likelihood, beside pscl", ours.result["log_likelihood"], pscl.result["log_likelihood"], 0.01)
    report.ratio("warm, beside pscl's zeroinfl", ours, pscl, 20)
    (whole,) = processes(fit_command(POLICIES, options), repeats=3)
    report.ratio("whole process, beside that fit alone", whole, pscl)


def quantile(report):
    report.title("Quantiles of French losses: 24,944 rows, 59 coefficients, 24 levels")
    losses = DATA / "freMTPL2_losses.csv"
    levels = ",".join(f"0.{level}" for level in range(65, 89))
    options = {"formula": f"log(Loss) ~ {french.TERMS}", "tau": levels, "se": "none"}
    ours = warm(losses, options)
    rq = fastest(*(peer("rq.R", losses, method, levels, OPENBLAS_NUM_THREADS=threads)
                   for method in ("sfn", "fn", "pfn") for threads in "12"))
    method = rq.result["method"]
    excess = max(level["objective"] / theirs - 1
                 for level, theirs in zip(ours.result["quantiles"], rq.result["objectives"]))
    report.line("largest objective over quantreg's, less 1", f"{excess:.1e}", abs(excess) < 1e-8)
    report.ratio(f"warm, beside quantreg ({method})", ours, rq, 8)
    whole, theirs = processes(fit_command(losses, options), peer_command("rq.R", losses, method, levels), repeats=5,
                              OPENBLAS_NUM_THREADS=rq.result["blas_threads"])
    report.ratio("whole process, beside R with quantreg", whole, theirs, 4)

    report.title("One quantile of 3 million simulated losses")
    with simulated.losses(3_000_000) as file:
        options = {"formula": "log(loss) ~ zone + band(age, 25, 40, 60) + log(value)", "tau": "0.9"}
        (one,) = processes(fit_command(file, options), repeats=1)
    report.line("whole process, with nid standard errors", f"{one.seconds:7.3f} s")
    report.memory(one, 1000)


def credibility(report):
    report.title("cred() of 5,000 levels in a million simulated policies")
    with simulated.policies(1_000_000, 5000) as file:
        for terms in ("zone + band(age, 25, 40, 60)", "zone + band(age, 25, 40, 60) + factor(power) + bonus"):
            plain, rated = (warm(file, {"formula": f"claims ~ {terms}{more}", "family": "poisson", "exposure": "years"}, 7)
                            for more in ("", " + cred(model)"))
            ratio = rated.seconds / plain.seconds
            report.line(f"warm, beside {plain.result['edf']:.0f} coefficients alone",
                        f"{rated.seconds:7.3f} s against {plain.seconds:7.3f} s: {ratio:5.1f}x (at most 5x)", ratio <= 5)


def lasso(report):
    report.title("The lasso path of French motor frequency, on glmnet's lambdas")
    glmnet = peer("glmnet.R", POLICIES)
    lambdas = ",".join(map(repr, glmnet.result["lambdas"]))
    ours = warm(POLICIES, {"formula": f"ClaimNb ~ {french.TERMS}", **POISSON, "penalty": "lasso", "lambdas": lambdas,
                           "folds": "0"}, 5)
    excess = max(point["objective"] / theirs - 1 for point, theirs in zip(ours.result["path"], glmnet.result["objectives"]))
    report.line(f"largest of {len(ours.result['path'])} objectives over glmnet's, less 1", f"{excess:.1e}", excess < 1e-9)
    report.ratio("warm, beside sparse glmnet", ours, glmnet, 12)


def quote(report):
    report.title("One quote for a policy of the demo, by JMH")
    with tempfile.TemporaryDirectory() as folder:
        run([LAUNCHER, "demo", "--out", folder, "--json"])
        scores = Path(folder, "jmh.json")
        subprocess.run(["java", "-cp", test_class_path("it-tests"), "org.openjdk.jmh.Main", "QuoteBenchmark", "-p",
                        f"folder={folder}", "-foe", "true", "-rf", "json", "-rff", scores], check=True, stdout=subprocess.DEVNULL)
        found = {one["benchmark"].split(".")[-1]: one["primaryMetric"] for one in json.loads(scores.read_text())}
    ours, theirs = found["quote"], found["handCoded"]
    report.line("a look-up coded by hand", f"{theirs['score']:7.0f} ns ± {theirs['scoreError']:.0f}")
    report.line("Tariff.quote", f"{ours['score']:7.0f} ns ± {ours['scoreError']:.0f} (under 2,000, or twice the look-up)",
                ours["score"] < max(2000, 2 * theirs["score"]))
    review = found["quoteOfReview"]
    report.line("with two perils and commercial terms", f"{review['score']:7.0f} ns ± {review['scoreError']:.0f}")


ALL = {"glm": glm, "gam": gam, "zeros": zeros, "quantile": quantile, "credibility": credibility, "lasso": lasso,
       "quote": quote, "records": records.records, "price": large.price, "scale": large.scale,
       "read": reading.read, "effects": effects.effects, "crossed": effects.crossed,
       "wide-glm": wide.glm, "wide-gam": wide.gam, "wide-scale": wide.scale, "spark": large.spark, "cluster": cluster.cluster}
