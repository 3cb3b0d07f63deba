"""The benchmark of the steps before the models."""
import os
import subprocess

from harness import HERE, LAUNCHER, PEER_PYTHON, ROOT, peer_command, processes, run


def records(report):
    report.title("5,000,000 dated records and 500,000 claims, from CSV to the modelling table, in a heap of 2 GB")
    folder = ROOT / "target/benchmarks/records"
    if not (folder / "study.yaml").exists():
        subprocess.run([PEER_PYTHON, HERE / "dated_book.py", folder], check=True)
    run([LAUNCHER, "plugins", "--json"])
    classes = folder / "classes"
    libraries = ROOT / "target/launcher/lib/*"
    source = ROOT / "it-tests/src/test/java/io/ratesmith/benchmarks/PrepareRecords.java"
    subprocess.run(["javac", "-cp", libraries, "-d", classes, source], check=True)
    command = ["java", f"@{ROOT}/cli/src/main/dist/bin/java.options", "-Xmx2g",
               "-Dslf4j.provider=org.slf4j.helpers.NOP_FallbackServiceProvider", "-cp", f"{libraries}{os.pathsep}{classes}",
               "io.ratesmith.benchmarks.PrepareRecords", folder / "study.yaml"]
    ours, theirs = processes(command, peer_command("records.R", folder), repeats=3)
    for figure in ("rows", "exposure", "claim_count", "claim_amount", "age", "power"):
        report.agree(figure, ours.result[figure], theirs.result[figure], 1e-9 * theirs.result[figure])
    report.ratio("whole process, beside data.table", ours, theirs, 1)
    report.line("peak memory", f"{ours.megabytes:7.0f} MB against {theirs.megabytes:.0f} MB")
