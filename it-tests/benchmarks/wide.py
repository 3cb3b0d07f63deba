"""Portfolios as wide as an insurer's own: 30 factors of 3 to 40 levels and 20 numbers, with no two rows alike."""
import math
import random

from harness import ROOT, fastest, fit_command, peer, peer_command, processes, warm

LEVELS = [(3, 5, 8, 12, 20, 40)[j % 6] for j in range(30)]
FACTORS = [f"f{j}" for j in range(len(LEVELS))]
NUMBERS = [f"x{j}" for j in range(20)]
POISSON = {"family": "poisson", "exposure": "e"}
GLM = {"formula": "y ~ " + " + ".join(FACTORS + NUMBERS), **POISSON}
GAM = {"formula": "y ~ " + " + ".join(FACTORS + [f's({name}, bs="cr", k=10)' for name in NUMBERS]), **POISSON}


def portfolio(rows=1_000_000):
    """The file of this many policies, with the exposure e and the claim count y."""
    file = ROOT / f"target/benchmarks/wide-{rows}.csv"
    if file.exists():
        return file
    file.parent.mkdir(parents=True, exist_ok=True)
    draw = random.Random(1)
    effects = [[(f"L{level}", draw.gauss(0, 0.05)) for level in range(count)] for count in LEVELS]
    unfinished = file.with_suffix(".part")
    with open(unfinished, "w") as out:
        print(",".join(FACTORS + NUMBERS + ["e", "y"]), file=out)
        for _ in range(rows):
            labels, shifts = zip(*map(draw.choice, effects))
            numbers = [round(draw.gauss(0, 1), 4) for _ in NUMBERS]
            exposure = round(draw.uniform(0.1, 1), 3)
            mean = exposure * math.exp(-2.3 + sum(shifts) + 0.03 * sum(numbers))
            claims, waited = 0, draw.expovariate(1)
            while waited < mean:
                claims, waited = claims + 1, waited + draw.expovariate(1)
            out.write(",".join([*labels, *map(repr, numbers), repr(exposure), str(claims)]) + "\n")
    return unfinished.rename(file)


def glm(report):
    report.title("A wide GLM: a million policies, 431 coefficients")
    file = portfolio()
    ours = warm(file, GLM, 3)
    sklearn = fastest(*(peer("sklearn_wide.py", file, layout) for layout in ("dense", "sparse")))
    layout = sklearn.result["layout"]
    report.agree("deviance, beside scikit-learn", ours.result["deviance"], sklearn.result["deviance"], 0.01)
    report.ratio(f"warm, beside scikit-learn's fit ({layout})", ours, sklearn, 10)
    whole, theirs = processes(fit_command(file, GLM), peer_command("sklearn_wide.py", file, layout), repeats=3)
    report.ratio("whole process, beside pandas and scikit-learn", whole, theirs, 10)
    report.memory(whole, 1000, theirs)


def gam(report):
    report.title("A wide GAM: a million policies, 30 factors and 20 curves")
    file = portfolio()
    ours = warm(file, GAM, 1)
    bam = fastest(*(peer("bam.R", "wide", file, 1, OPENBLAS_NUM_THREADS=threads) for threads in "12"))
    # bam rounds each number to 1,000 values.
    report.agree("deviance, beside bam", ours.result["deviance"], bam.result["deviance"], 10)
    report.ratio("warm, beside bam", ours, bam, 5)
    whole, theirs = processes(fit_command(file, GAM), peer_command("bam.R", "wide", file, 1), repeats=1,
                              OPENBLAS_NUM_THREADS=bam.result["blas_threads"])
    report.ratio("whole process, beside R with bam", whole, theirs, 4)


def scale(report):
    report.title("The wide GLM at one and at ten million policies")
    small, large = (processes(fit_command(portfolio(rows), GLM), repeats=1)[0] for rows in (1_000_000, 10_000_000))
    ratio = large.seconds / small.seconds
    report.line("whole process", f"{large.seconds:7.3f} s against {small.seconds:7.3f} s: {ratio:5.1f}x (at most 11x)", ratio <= 11)
    report.line("peak memory", f"{large.megabytes:7.0f} MB against {small.megabytes:.0f} MB")
