"""The benchmarks of whole tariffs and of large portfolios."""
import os
import statistics
import tempfile

import effects
import french
from harness import LAUNCHER, ROOT, Run, fit_command, processes, run, test_class_path

POISSON = {"family": "poisson", "exposure": "Exposure"}
MODELS = {
    "Poisson GLM": ("policies.csv", {"formula": f"ClaimNb ~ {french.TERMS}", **POISSON}),
    "negative binomial": ("policies.csv", {"formula": f"ClaimNb ~ {french.TERMS}", **POISSON, "family": "negative-binomial"}),
    "GAM": ("policies.csv", {"formula": f"ClaimNb ~ {french.CURVES}", **POISSON}),
    "cred()": ("policies.csv", {"formula": f"ClaimNb ~ {french.TERMS} + cred(Density)", **POISSON}),
    "lasso path": ("policies.csv", {"formula": f"ClaimNb ~ {french.TERMS}", **POISSON, "penalty": "lasso", "folds": "0"}),
    "gamma severity": ("losses.csv", {"formula": f"Loss ~ {french.TERMS}", "family": "gamma", "exposure": "ClaimNb"}),
    "quantile": ("losses.csv", {"formula": f"log(Loss) ~ {french.TERMS}", "tau": "0.95"}),
}


def price_command(folder, out):
    return [LAUNCHER, "price", folder / "study.yaml", "--out", out, "--json"]


def price(report):
    report.title("A GAM tariff of the French files, from reading to report")
    with tempfile.TemporaryDirectory() as out:
        command = price_command(french.real(), out)
        one, released = processes(command, [effects.release_launcher(), *command[1:]], repeats=3)
    report.ratio("whole process, beside release 1", one, released, 2)
    report.line("peak memory", f"{one.megabytes:7.0f} MB against {released.megabytes:.0f} MB")


def scale(report):
    report.title("Whole processes at 1 and 10 times the French portfolio, in a heap of 2 GB")
    folders = [french.portfolio(multiple) for multiple in (1, 10)]
    with tempfile.TemporaryDirectory() as out:
        jobs = {name: [fit_command(folder / file, options) for folder in folders] for name, (file, options) in MODELS.items()}
        jobs["tariff"] = [price_command(folder, out) for folder in folders]
        for name, commands in jobs.items():
            small, large = processes(*commands, repeats=1, RATESMITH_JAVA_OPTS="-Xmx2g")
            report.line(name, f"{small.seconds:5.1f} s, {small.megabytes:4.0f} MB; {large.seconds:5.1f} s, {large.megabytes:4.0f} MB",
                        large.seconds <= 11 * small.seconds and large.megabytes <= 11 * small.megabytes)


def spark(report):
    report.title("The GLM at 10 times the French portfolio, on Spark in local mode")
    data = french.portfolio(10) / "policies.csv"
    found = run(["java", "-Xms8g", "-Xmx8g", "-XX:+UseParallelGC", "-XX:+AlwaysPreTouch", f"@{ROOT}/spark/src/test/java.options", "-cp", test_class_path("spark"),
                 "io.ratesmith.benchmarks.SparkBenchmark", data, f"ClaimNb ~ {french.TERMS}", os.cpu_count(), 5], SPARK_LOCAL_IP="127.0.0.1").result
    report.agree("deviance, beside MLlib", found["deviance"], found["mllib_deviance"], 0.01)
    ours, theirs = found["seconds"], found["mllib_seconds"]
    report.ratio("first fit, beside MLlib", Run(ours[0], 0, {}), Run(theirs[0], 0, {}))
    report.ratio("warm, beside MLlib", Run(statistics.median(ours[1:]), 0, {}), Run(statistics.median(theirs[1:]), 0, {}), 3)
    report.line(f"on Spark {found['spark']}", f"{found['passes']} passes, {found['iterations']} Newton steps")
