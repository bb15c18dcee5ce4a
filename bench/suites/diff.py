"""Comparing two assets, and the same at a tenth of the size"""

import random
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from harness.bench import Bench
from harness.contenders import Argv, Command
from harness.results import WrongAnswer
from workloads.asset import Asset, Layout
from workloads.catalogue import PLAIN

OURS, TENTH = "sdtf diff", "the same at a tenth"
MOST_GROWTH = 1.5  # of the time for each item
LIST_LENGTH = 500_000  # of the workload "branch"
Values = list[float]


class Case(NamedTuple):
    """An edit of one long branch, the most lines that it needs for each item, and what the branch holds at first."""

    edit: Callable[[Values, random.Random], Values]
    lines: float
    flags: Argv = ()
    draw: Callable[[random.Random], float] = random.Random.random


def thinned(values: Values, rng: random.Random) -> Values:
    """Loses a tenth in one piece, and every hundredth value."""
    tenth = len(values) // 10
    return [each for n, each in enumerate(values) if n % 100 != 99 and not tenth <= n < 2 * tenth]


CASES = {
    "diff, thinned": Case(thinned, 0.11),
    "diff, tolerance": Case(lambda values, rng: [each + rng.uniform(-1e-4, 1e-4) for each in thinned(values, rng)],
                            0.11, ["--tolerance", "1e-4"]),
    "diff, shuffled": Case(lambda values, rng: rng.sample(values, len(values)), 2),
    "diff, equal values": Case(lambda values, rng: [int(n % 100 == 99) for n in range(len(values))], 0.01,
                               draw=lambda rng: 0),
    "diff, all changed": Case(lambda values, rng: [each + 1 for each in values], 1),
}


def race(bench: Bench, job: str, workload: str, calls: list[Argv], most_lines: list[float]) -> None:
    large, small = bench.race(job, workload, [
        Command(name, [bench.program("sdtf"), "diff", *call], count_lines=True, checked=False)
        for name, call in zip((OURS, TENTH), calls)])
    for each, most in zip((large, small), most_lines):
        if not isinstance(each.answer, int) or each.answer > most or (most > 0 and each.answer == 0):
            raise WrongAnswer(f"{job} on {workload}: {each.reader} prints {each.answer} lines, for at most {most:.0f}")
    bench.at_most(large, "the time an item at a tenth", large.median / small.median / 10, MOST_GROWTH)


def write_branch(path: Path, values: Values) -> Path:
    asset = Asset(path.parent, 1, 1, Layout(), 1)
    asset.add_hints("double")
    asset.add("items", ({"value": value, "typeHint": 0} for value in values))
    asset.add_tree(len(values), 0)
    with path.open("wb") as file:
        asset.write(file)
    return path


def edited_branch(bench: Bench, job: str, case: Case) -> None:
    count = max(1000, int(LIST_LENGTH * bench.scale))
    calls: list[Argv] = []
    for size in (count, count // 10):
        rng = random.Random(1)
        values = [case.draw(rng) for _ in range(size)]
        calls.append([write_branch(bench.scratch / f"a-{size}.sdtf", values),
                      write_branch(bench.scratch / f"b-{size}.sdtf", case.edit(values, rng)), *case.flags])
    race(bench, job, "branch", calls, [case.lines * count, case.lines * count / 10])


def run(bench: Bench) -> None:
    # An asset beside itself takes no short cut: both sides are read in full.
    jobs: list[tuple[str, tuple[str, ...], Argv]] = [("diff", PLAIN, []), ("diff, key", ("building",), ["--key", "Id"])]
    for job, names, flags in jobs:
        for name in bench.selected(job, *names):
            paths = [bench.workload(name, scale).path for scale in (1, 0.1)]
            race(bench, job, name, [[path, path, *flags] for path in paths], [0, 0])
    for job, case in CASES.items():
        if bench.selected(job, "branch"):
            edited_branch(bench, job, case)
