"""Geometry: the triangles of Rhino meshes and breps"""

import subprocess
from pathlib import Path

from harness import pagecache
from harness.bench import Bench
from harness.contenders import Command, report_of

PANELS = 50_000
TRIANGLES_A_PANEL = 128
SINGLES = 1000
SOLIDS = 10_000
DEFLECTION = 0.004  # about what our default is for these solids
ERRORS = ("largest", "mean")


def scaled(bench: Bench, count: int) -> int:
    return 10 * max(1, round(count * bench.scale / 10))


def generated(bench: Bench, name: str, count: int) -> Path:
    path = bench.folder / f"{name}-{count}.sdtf"
    if not path.is_file():
        bench.folder.mkdir(parents=True, exist_ok=True)
        unfinished = path.with_suffix(".part")
        subprocess.run(bench.node(bench.source / "bench/geometry/make.js", name, unfinished, str(count),
                                  path.with_suffix(".list")), check=True)
        unfinished.rename(path)
    pagecache.load(path, path.stat().st_size)
    return path


def matching(ours: Path, few: Path, peer: dict[str, float]) -> str:
    """A tolerance at which neither of our errors is above the peer's. They are about proportional to it."""
    tolerance = 2 * DEFLECTION
    while True:
        own = report_of([ours, "1", str(tolerance), few, few.with_suffix(".list")])
        excess = max(own[error] / peer[error] for error in ERRORS)
        if excess <= 0.98:
            return str(tolerance)
        tolerance *= 0.97 / excess


def mesh_solids(bench: Bench, count: int) -> None:
    ours, peer = bench.program("bench/geometry/solids"), bench.program("bench/geometry/opencascade")
    path, few = generated(bench, "solids", count), generated(bench, "solids", min(count, 500))
    exact, deflection = path.with_suffix(".list"), str(DEFLECTION)
    trials = {name: report_of([peer, name, deflection, few.with_suffix(".list")]) for name in ("watson", "delabella")}
    best = min(trials, key=lambda name: float(trials[name]["ms"]))
    tolerance = matching(ours, few, trials[best])
    one, two, other = bench.race("mesh", "solids", [
        Command("libsdtf", [ours, "1", tolerance, path], reports=True),
        Command("libsdtf, 2 threads", [ours, "2", tolerance, path], reports=True),
        measured := Command("OpenCASCADE", [peer, best, deflection, exact], reports=True, once=True),
    ], expect=count)
    own = report_of([ours, "2", tolerance, path, exact])
    bench.at_least(one, "speed, to OpenCASCADE's", other.median / one.median, 10)
    bench.at_most(one, "triangles, to OpenCASCADE's", own["triangles"] / measured.report["triangles"], 1.5)
    for error in ERRORS:
        bench.at_most(one, f"{error} error, to OpenCASCADE's", own[error] / measured.report[error], 1)
    bench.at_least(two, "speed, to one thread's", one.median / two.median, 1.8)


def run(bench: Bench) -> None:
    program, script = bench.program("bench/geometry/triangles"), bench.source / "bench/geometry/triangles.js"
    panels = scaled(bench, PANELS)
    for name in bench.selected("triangles", "facade"):
        path = generated(bench, "facade", panels)
        one, two, floor, peer = bench.race("triangles", name, [
            Command("libsdtf", [program, "all", "1", path], reports=True),
            Command("libsdtf, 2 threads", [program, "all", "2", path], reports=True),
            Command("inflating the views", [program, "inflate", "1", path], reports=True, checked=False),
            Command("rhino3dm", bench.node(script, "all", path), reports=True),
        ], expect=panels * TRIANGLES_A_PANEL)
        for ours, speed in ((one, 12), (two, 20)):
            bench.at_least(ours, "speed, to rhino3dm's", peer.median / ours.median, speed)
            bench.at_most(ours, "private memory", ours.memory / 1e6, 100, unit="MB")
        bench.at_most(one, "time, to that of inflating the views", one.median / floor.median)

    for name in bench.selected("singles", "facade"):
        path = generated(bench, "facade", panels)
        ours, peer = bench.race("singles", name, [
            Command("libsdtf", [program, "one", "1", path], reports=True),
            Command("rhino3dm", bench.node(script, "one", path), reports=True),
        ], expect=SINGLES * TRIANGLES_A_PANEL)
        bench.at_least(ours, "speed, to rhino3dm's", peer.median / ours.median)
        bench.at_most(ours, "an object of an inflated view", 1000 * ours.median / SINGLES, unit="µs")

    if bench.selected("mesh", "solids"):
        mesh_solids(bench, scaled(bench, SOLIDS))
