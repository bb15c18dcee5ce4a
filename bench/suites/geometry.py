"""Geometry: the triangles of Rhino meshes"""

import subprocess
from pathlib import Path

from harness import pagecache
from harness.bench import Bench
from harness.contenders import Command

PANELS = 50_000
TRIANGLES_A_PANEL = 128
SINGLES = 1000


def facade(bench: Bench, panels: int) -> Path:
    path = bench.folder / f"facade-{panels}.sdtf"
    if not path.is_file():
        bench.folder.mkdir(parents=True, exist_ok=True)
        unfinished = path.with_suffix(".part")
        subprocess.run(bench.node(bench.source / "bench/geometry/facade.js", unfinished, str(panels)), check=True)
        unfinished.rename(path)
    pagecache.load(path, path.stat().st_size)
    return path


def run(bench: Bench) -> None:
    program, script = bench.program("bench/geometry/triangles"), bench.source / "bench/geometry/triangles.js"
    panels = 10 * max(1, round(PANELS * bench.scale / 10))
    for name in bench.selected("triangles", "facade"):
        path = facade(bench, panels)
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
        path = facade(bench, panels)
        ours, peer = bench.race("singles", name, [
            Command("libsdtf", [program, "one", "1", path], reports=True),
            Command("rhino3dm", bench.node(script, "one", path), reports=True),
        ], expect=SINGLES * TRIANGLES_A_PANEL)
        bench.at_least(ours, "speed, to rhino3dm's", peer.median / ours.median)
        bench.at_most(ours, "an object of an inflated view", 1000 * ours.median / SINGLES, unit="µs")
