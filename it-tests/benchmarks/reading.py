"""The benchmark of reading a wide table."""
import hashlib
import os
import statistics
import subprocess

import wide
from harness import LAUNCHER, ROOT, Run, peer_command, run

THREADS = 2
THREE_COLUMNS = ("f5", "x0", "y")
ROUNDS = 5


def read_command():
    """Compiles the timer, and gives the command that runs it with the launcher's options for Java."""
    run([LAUNCHER, "plugins", "--json"])
    classes = ROOT / "target/benchmarks/reading"
    libraries = ROOT / "target/launcher/lib/*"
    source = ROOT / "it-tests/src/test/java/io/ratesmith/benchmarks/ReadTable.java"
    subprocess.run(["javac", "-cp", libraries, "-d", classes, source], check=True)
    return ["java", f"@{ROOT}/cli/src/main/dist/bin/java.options", f"-XX:SharedArchiveFile={ROOT}/target/launcher/classes.jsa",
            "-Dslf4j.provider=org.slf4j.helpers.NOP_FallbackServiceProvider", "-cp", f"{libraries}{os.pathsep}{classes}",
            "io.ratesmith.benchmarks.ReadTable"]


def first_reads(*commands):
    """The median of each command's own time for its reading, in a new process each time. They take turns."""
    rounds = [[run(command) for command in commands] for _ in range(ROUNDS + 1)][1:]
    return [Run(statistics.median(one.result["seconds"] for one in runs), max(one.megabytes for one in runs), runs[0].result)
            for runs in zip(*rounds)]


def same_cells(report, label, ours, theirs):
    mine, its = ours.result["checksums"], theirs.result["checksums"]
    same = [name for name in its if name in mine and abs(mine[name] - its[name]) <= 1e-9 * abs(its[name])]
    report.line(label, f"{len(same)} of {len(its)} columns, {ours.result['rows']:,} rows",
                same == list(mine) == list(its) and ours.result["rows"] == theirs.result["rows"])


def read(report):
    file = wide.portfolio()
    report.title(f"Reading the wide file: {file.stat().st_size / 1e6:.0f} MB, on {THREADS} threads")
    command = [*read_command(), file, THREADS]
    ours, theirs, our_three, their_three = first_reads(
        command, peer_command("fread.R", file, THREADS),
        [*command, *THREE_COLUMNS], peer_command("fread.R", file, THREADS, *THREE_COLUMNS))
    same_cells(report, "equal checksums, of all columns", ours, theirs)
    same_cells(report, "equal checksums, of three", our_three, their_three)
    sha256 = hashlib.sha256(file.read_bytes()).hexdigest()
    report.line("SHA-256, which fread does not take", sha256[:16], ours.result["sha256"] == our_three.result["sha256"] == sha256)
    report.ratio("all columns, beside fread", ours, theirs, 1)
    report.ratio("three columns, beside fread of all", our_three, theirs, 3)
    report.ratio("three columns, beside fread of those three", our_three, their_three)
    report.line("peak memory, of all columns", f"{ours.megabytes:7.0f} MB against {theirs.megabytes:.0f} MB")
