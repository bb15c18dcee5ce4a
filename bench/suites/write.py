"""Writing and converting"""

import filecmp
import json
from array import array
from functools import partial
from pathlib import Path

from harness.bench import Bench
from harness.contenders import Argv, Command, report_of
from harness.results import WrongAnswer
from harness.workload import Workload

SDK_SCALE = 0.01


def into(name: str, argv: Argv, output: Path, reports: bool = False, once: bool = False) -> Command:
    """A command whose last operand is a file that does not exist yet."""
    return Command(name, [*argv, output], before=partial(output.unlink, missing_ok=True), reports=reports, once=once)


def write_numbers(bench: Bench, workload: Workload, with_sdk: bool) -> None:
    doubles, ours, theirs = (bench.scratch / name for name in ("doubles", "ours.sdtf", "theirs.sdtf"))
    values = array("d", (item["value"] for item in json.loads(workload.content())["items"]))
    doubles.write_bytes(values)
    contenders = [into("libsdtf", [bench.program("bench/write/numbers"), doubles], ours, reports=True)]
    if with_sdk:
        script = bench.source / "bench" / "write" / "numbers.js"
        contenders.append(into("official SDK", bench.node(script, doubles), theirs, reports=True, once=True))
    measured = bench.race("write", f"{len(values):,} numbers", contenders)
    for contender in contenders:
        stats = report_of([bench.program("sdtf"), "stats", contender.argv[-1], "--json"])
        if (stats["count"], stats["sum"]) != (len(values), workload.sum):
            raise WrongAnswer(f"write: the file of {contender.name} has {stats}")
    if with_sdk:
        bench.at_least(measured[0], "speed, to the SDK's", measured[1].median / measured[0].median, 10)


def convert(bench: Bench, workload: Workload) -> None:
    copy, converted = bench.scratch / "copy.sdtf", bench.scratch / "converted.jsdtf"
    buffer = converted.with_suffix(".bin")

    def clear() -> None:
        for path in (copy, converted, buffer):
            path.unlink(missing_ok=True)

    command: Argv = [bench.program("sdtf"), "convert", workload.path]
    *ours, cp = bench.race("convert", workload.name, [
        Command("sdtf convert, to .sdtf", [*command, copy], before=clear),
        Command("sdtf convert, to .jsdtf", [*command, converted], before=clear),
        Command("cp", ["cp", workload.path, copy], before=clear),
    ])
    for measurement in ours:
        bench.at_most(measurement, "time, to cp's", measurement.median / cp.median, 2)
        bench.at_most(measurement, "private memory", measurement.memory / 2**20, 64, unit="MiB")
    clear()
    Command("there", [*command, converted]).run()
    Command("back", [bench.program("sdtf"), "convert", converted, copy]).run()
    if not filecmp.cmp(copy, workload.path, shallow=False):
        raise WrongAnswer(f"convert: {workload.name} differs after a round trip")
    clear()


def run(bench: Bench) -> None:
    for workload in bench.workloads("convert", "blobs"):
        convert(bench, workload)
    for workload in bench.workloads("write", "numbers"):
        write_numbers(bench, workload, with_sdk=False)
        write_numbers(bench, bench.workload("numbers", SDK_SCALE), with_sdk=True)
