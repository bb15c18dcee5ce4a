"""The command, from start to exit"""

import json
import math
import subprocess

from harness import machine, readers
from harness.bench import Bench, agree
from harness.contenders import Argv, Command, report_of
from harness.results import WrongAnswer
from harness.workload import Workload
from workloads.catalogue import LARGE_CONTENT


def items(bench: Bench, workload: Workload) -> None:
    bench.need("jq")
    content = bench.scratch / "content.json"
    content.write_bytes(workload.content())
    # In a user's file an item may hang in several branches or in none, and has a line for each.
    ours, jq = bench.race("items", workload.name, [
        Command("sdtf items", [bench.program("sdtf"), "items", workload.path], count_lines=True,
                checked=workload.generated),
        Command("jq", ["jq", "-c", ".items[]", content], count_lines=True, once=True),
    ], expect=workload.items)
    readers.faster(bench, workload, ours, jq, 10)
    readers.frugal(bench, workload, ours, machine.cores())


def stats(bench: Bench, workload: Workload) -> None:
    attribute = ["--attribute", workload.attribute] if workload.attribute else []
    argv: Argv = [bench.program("sdtf"), "stats", workload.path, "--json", *attribute]
    answer = report_of(argv)["sum"]
    if workload.sum is not None and not agree(answer, workload.sum):
        raise WrongAnswer(f"stats on {workload.name}: the sum is {answer!r} where {workload.sum!r} is expected")
    all_cores, one = bench.race("stats", workload.name, [
        Command("sdtf stats", argv), Command("sdtf stats, 1 thread", [*argv, "--threads", "1"])
    ])
    readers.frugal(bench, workload, all_cores, machine.cores())
    readers.frugal(bench, workload, one)


def totals(bench: Bench, workload: Workload) -> None:
    """Area by layer, beside the plain sum of the areas."""
    area: Argv = [workload.path, "--json", "--attribute", "Area"]
    by_layer: Argv = [bench.program("sdtf"), "totals", *area, "--by", "Layer"]
    answer = math.fsum(json.loads(row)["sum"] for row in subprocess.check_output(by_layer).splitlines())
    if not agree(answer, workload.sum):
        raise WrongAnswer(f"totals on {workload.name}: the sum is {answer!r} where {workload.sum!r} is expected")
    settings: list[tuple[str, Argv, int]] = [("", [], machine.cores()), (", 1 thread", ["--threads", "1"], 1)]
    for how, flags, threads in settings:
        ours, plain = bench.race("totals", workload.name, [
            Command(f"sdtf totals{how}", [*by_layer, *flags]),
            Command(f"sdtf stats{how}", [bench.program("sdtf"), "stats", *area, *flags]),
        ])
        bench.at_most(ours, f"the time of {plain.reader}", ours.median / plain.median, 2)
        readers.frugal(bench, workload, ours, threads)


def branch(bench: Bench, workload: Workload) -> None:
    name = f"{{0;{workload.facts['nodes'] * 0.45:.0f}}}"
    ours, get = bench.race("branch", workload.name, [
        Command("sdtf items", [bench.program("sdtf"), "items", workload.path, "--branch", name], count_lines=True),
        Command("sdtf get", [bench.program("sdtf"), "get", workload.path, "--item", "0"]),
    ], expect=min(1000, workload.items))
    bench.at_most(ours, "the time of sdtf get", ours.median / get.median, 2)


def polylines(bench: Bench, workload: Workload) -> None:
    argv: Argv = [bench.program("sdtf"), "stats", workload.path, "--json"]
    typed: Argv = [*argv, "--type", "geometry.polyline"]
    if report_of(typed)["count"] != workload.items // 3 * 36:
        raise WrongAnswer(f"stats on {workload.name}: every third item is a polyline of 36 numbers")
    ours, plain = bench.race("type", workload.name, [Command("sdtf stats --type", typed), Command("sdtf stats", argv)])
    bench.at_most(ours, "the time of the whole sum", ours.median / plain.median, 1.25)


def run(bench: Bench) -> None:
    for workload in bench.workloads("branch", "numbers"):
        branch(bench, workload)
    for workload in bench.workloads("type", "geometry"):
        polylines(bench, workload)
    for job in (items, stats):
        for workload in bench.inputs(job.__name__, *LARGE_CONTENT):
            job(bench, workload)
    for workload in bench.workloads("totals", "building"):
        totals(bench, workload)
