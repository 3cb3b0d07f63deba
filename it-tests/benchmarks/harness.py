"""Runs commands, measures them, and prints ratios against targets."""
import json
import os
import statistics
import subprocess
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent.parent
DATA = Path(os.environ.get("RATESMITH_DATA", ROOT.parent / "shared" / "data"))
PEER_PYTHON = os.environ.get("PEER_PYTHON", "/usr/bin/python3")
LAUNCHER = str(ROOT / "ratesmith")


@dataclass
class Run:
    seconds: float
    megabytes: float
    result: dict


def peer_environment():
    """Debian's OpenBLAS falls back to slow kernels on processors that it does not know."""
    cpu = Path("/proc/cpuinfo")
    flags = cpu.read_text() if cpu.exists() else ""
    core = "SkylakeX" if "avx512f" in flags else "Haswell" if "avx2" in flags else None
    environment = {key: value for key, value in os.environ.items() if not key.startswith("OPENBLAS_")}
    return {**environment, "OPENBLAS_CORETYPE": core} if core else environment


def run(command, **environment):
    """One process that prints JSON: its wall time, its peak resident memory and its result."""
    with tempfile.TemporaryFile() as out, tempfile.TemporaryFile() as err:
        started = time.perf_counter()
        process = subprocess.Popen([str(part) for part in command], stdout=out, stderr=err,
                                   env={**peer_environment(), **environment})
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - started
        out.seek(0)
        err.seek(0)
        if status:
            raise SystemExit(f"{command} failed:\n{err.read().decode()}")
        return Run(seconds, usage.ru_maxrss / 1024, json.load(out))


def processes(*commands, repeats=7, **environment):
    """The median time and the peak memory of each command. They take turns, so that all meet the same noise."""
    rounds = [[run(command, **environment) for command in commands] for _ in range(repeats + 1)][1:]
    return [Run(statistics.median(one.seconds for one in runs), max(one.megabytes for one in runs), runs[0].result)
            for runs in zip(*rounds)]


def fit_command(data, options):
    return [LAUNCHER, "fit", data, "--json", *(part for key, value in options.items() for part in (f"--{key}", value))]


def warm(data, options, repeats=15):
    """The median time of Ratesmith's fit from a table in memory, design and summary included."""
    run([LAUNCHER, "plugins", "--json"])
    source = ROOT / "it-tests/src/test/java/io/ratesmith/benchmarks/WarmFit.java"
    result = run(["java", "-XX:+UseSerialGC", "-Dslf4j.provider=org.slf4j.helpers.NOP_FallbackServiceProvider",
                  "-cp", ROOT / "target/launcher/lib/*", source, data, repeats,
                  *(f"{key}={value}" for key, value in options.items())]).result
    return Run(result["median_seconds"], 0, result)


def test_class_path(module):
    """Builds a module with its tests, and gives their class path."""
    build = ROOT / module / "target/quick"
    subprocess.run(["mvn", "-B", "-q", "-Dquick", "-DskipTests", "-pl", module, "-am", "package", "dependency:build-classpath",
                    "-Dmdep.outputFile=target/quick/class-path"], cwd=ROOT, check=True, stdout=subprocess.DEVNULL)
    return os.pathsep.join([str(build / "test-classes"), str(build / "classes"), (build / "class-path").read_text()])


def peer_command(script, *arguments):
    return [PEER_PYTHON if script.endswith(".py") else "Rscript", HERE / "peers" / script, *arguments]


def peer(script, *arguments, **environment):
    """A peer's own timing of its fit alone."""
    result = run(peer_command(script, *arguments), **environment).result
    return Run(result["seconds"], 0, result)


def fastest(*runs):
    return min(runs, key=lambda one: one.seconds)


class Report:
    def __init__(self):
        self.all_met = True

    def title(self, text):
        print(f"\n{text}", flush=True)

    def line(self, label, text, met=True):
        self.all_met &= met
        print(f"  {label:<52}{text}{'' if met else '  MISSED'}", flush=True)

    def ratio(self, label, ours, theirs, target=None):
        ratio = theirs.seconds / ours.seconds
        goal = f" (target {target}x)" if target else ""
        self.line(label, f"{ours.seconds:7.3f} s against {theirs.seconds:7.3f} s: {ratio:5.1f}x{goal}",
                  not target or ratio >= target)

    def memory(self, ours, limit, theirs=None):
        beside = f" against {theirs.megabytes:.0f} MB" if theirs else ""
        self.line("peak memory", f"{ours.megabytes:7.0f} MB{beside} (limit {limit} MB)", ours.megabytes < limit)

    def agree(self, label, ours, theirs, tolerance):
        self.line(label, f"{ours:.4f} against {theirs:.4f}", abs(ours - theirs) <= tolerance)
