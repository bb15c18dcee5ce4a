"""The viewer, in Chromium with an emulated graphics card"""

from pathlib import Path
from statistics import median

from harness.bench import Bench
from harness.contenders import Command, Contender, report_of
from harness.results import WrongAnswer

from .geometry import PANELS, SOLIDS, TRIANGLES_A_PANEL, generated, scaled

MOST_RUNS = 5  # each starts a browser
SHORTEST_TASK = 50  # that a browser tells of, in milliseconds


def show(bench: Bench, name: str, path: Path, items: int) -> None:
    folder, command = bench.source / "bench/viewer", bench.program("sdtf")
    call = bench.node(folder / "load.mjs", command, path)
    ours = Command("sdtf view", [*call, "load"], reports=True)
    peers: list[Contender] = []
    speckle = Command("Speckle", bench.node(folder / "speckle/load.mjs", command, path), reports=True, once=True)
    if name == "facade":
        script = bench.source / "bench/geometry/triangles.js"
        peers.append(Command("rhino3dm", bench.node(script, "all", path), reports=True, checked=False))
        peers += [speckle] if (folder / "speckle/node_modules").is_dir() and not bench.selection.quick else []
    whole, *others = bench.race("show", name, [ours, *peers], expect=items)
    for other in (whole, *others[1:]):
        other.memory = 0  # that of the script which drives the browser
    for other in others:
        bench.at_least(whole, f"speed, to {other.reader}'s", other.median / whole.median,
                       3 if other.reader == "rhino3dm" else None)
    firsts = [report["first"] for report in ours.reports_so_far[1:]]
    first = bench.record("first picture", name, ours.name, firsts, "ms")
    bench.at_most(first, "to the first picture", median(firsts), 1000, unit="ms")
    if speckle.report:
        if speckle.report["triangles"] < items * TRIANGLES_A_PANEL:
            raise WrongAnswer(f"Speckle draws only {speckle.report['triangles']} triangles of {name}")
        bench.record("first picture", name, speckle.name, [speckle.report["first"]], "ms")
    if bench.selection.quick:
        return
    used, dry = (report_of([*call, mode]) for mode in ("use", "dry"))
    bench.at_most(whole, "draw calls", used["calls"], 499, unit="")
    bench.at_most(whole, "detail while the camera moves", 100 * used["moving"], unit="%")
    bench.at_most(whole, "bytes uploaded again", used["uploadedAgain"], 0, unit="")
    bench.at_most(whole, "longest task, with nothing drawn", max(dry["longestTask"], SHORTEST_TASK), 100, unit="ms")
    bench.at_most(whole, "longest task, with software rendering", max(used["longestTask"], SHORTEST_TASK), unit="ms")


def run(bench: Bench) -> None:
    bench.need("chromium")
    bench.runs = min(bench.runs, MOST_RUNS)
    for name in bench.selected("show", "facade", "solids"):
        count = scaled(bench, PANELS if name == "facade" else SOLIDS)
        show(bench, name, generated(bench, name, count), count)
    for workload in bench.workloads("show", "geometry"):
        show(bench, workload.name, workload.path, workload.items)
