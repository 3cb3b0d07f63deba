"""A fit through spark-submit on a master and two executor processes on loopback, of which one is killed in mid-fit."""
import json
import os
import re
import signal
import socket
import subprocess
import tempfile
from contextlib import ExitStack
from pathlib import Path

import french
from harness import DATA, ROOT, fit_command, run

# After the levels, the knots and the first Newton steps.
KILL_AFTER_JOB = 32


def maven(*arguments):
    subprocess.run(["mvn", "-B", "-q", *arguments], cwd=ROOT, check=True, stdout=subprocess.DEVNULL)


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def largest_difference(ours, theirs):
    if isinstance(theirs, dict):
        return max(largest_difference(ours[key], theirs[key]) for key in theirs if key not in ("seconds", "warnings"))  \
            if theirs else 0
    if isinstance(theirs, list):
        return max((largest_difference(*pair) for pair in zip(ours, theirs, strict=True)), default=0)
    if isinstance(theirs, (int, float)):
        return abs(ours - theirs) / max(1, abs(theirs))
    return 0 if ours == theirs else float("inf")


def cluster(report):
    """Uses the jars of $SPARK_HOME, or else those that the build compiles against."""
    report.title("A GAM with a plugin's family on two executor processes, one of them killed")
    maven("-Prelease", "-Dquick", "-Dmaven.test.skip", "-Dmaven.javadoc.skip", "-pl", "spark,testkit", "-am", "install")
    maven("-f", "examples/family", "package")
    plugin = ROOT / "examples/family/target"
    options = {"formula": f"ClaimNb ~ {french.CURVES}", "family": "pascal", "exposure": "Exposure"}
    with tempfile.TemporaryDirectory() as scratch, ExitStack() as processes:
        home = os.environ.get("SPARK_HOME", scratch)
        if home == scratch:
            maven("-pl", "spark", "dependency:copy-dependencies", "-DexcludeGroupIds=io.ratesmith,com.google.inject",
                  f"-DoutputDirectory={home}/jars")
            Path(home, "RELEASE").touch()
        environment = {**os.environ, "SPARK_HOME": home, "SPARK_SCALA_VERSION": "2.13", "SPARK_LOCAL_IP": "127.0.0.1"}

        def start(main, *arguments, **streams):
            process = subprocess.Popen(
                ["java", f"@{ROOT}/spark/src/test/java.options", "-Dspark.master.rest.enabled=false", "-cp", f"{home}/jars/*",
                 f"org.apache.spark.deploy.{main}", *map(str, arguments)], env=environment, start_new_session=True, text=True,
                **{"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL, **streams})
            processes.callback(lambda: process.poll() is None and os.killpg(process.pid, signal.SIGKILL))
            return process

        port = free_port()
        master = f"spark://127.0.0.1:{port}"
        start("master.Master", "--host", "127.0.0.1", "--port", port, "--webui-port", 0)
        workers = [start("worker.Worker", master, "--host", "127.0.0.1", "--cores", 1, "--memory", "2g", "--webui-port", 0,
                         "--work-dir", f"{scratch}/worker-{number}") for number in range(2)]
        with open(f"{scratch}/fit.json", "w") as out:
            driver = start("SparkSubmit", "--master", master, "--jars", next(plugin.glob("*.jar")),
                           "--conf", "spark.sql.files.maxPartitionBytes=5m", "--conf", "spark.cores.max=2",
                           "--conf", "spark.scheduler.minRegisteredResourcesRatio=1",
                           next(ROOT.glob("spark/target/quick/*-all.jar")), "fit", DATA.resolve() / "freMTPL2freq.csv",
                           *(part for key, value in options.items() for part in (f"--{key}", value)),
                           stdout=out, stderr=subprocess.PIPE)
            log = []
            for line in driver.stderr:
                log.append(line)
                if f"Job {KILL_AFTER_JOB} finished" in line:
                    subprocess.run(["pkill", "-KILL", "-P", str(workers[0].pid)], check=True)
        if driver.wait():
            raise SystemExit("spark-submit failed:\n" + "".join(log[-60:]))
        found = json.loads(Path(scratch, "fit.json").read_text())
    log = "".join(log)
    lost = "Lost executor" in log
    report.line(f"on Spark {re.search(r'Running Spark version (.*)', log)[1]}",
                f"an executor was {'' if lost else 'not '}lost after pass {KILL_AFTER_JOB + 1} of {log.count('Got job')}", lost)
    difference = largest_difference(found, run([*fit_command(DATA / "freMTPL2freq.csv", options), "--plugins", plugin]).result)
    report.line("largest difference from one machine, in any figure", f"{difference:.1e}", difference < 1e-8)
