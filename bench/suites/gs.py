"""gs-JSON: loading a model and visiting every face, and a first look"""

from pathlib import Path

from gs import town
from harness import pagecache
from harness.bench import Bench
from harness.contenders import Command
from harness.results import MIB

# Each is about 100 MB. Real files are indented by four spaces.
BOXES = {"town-indented": 34_000, "town-compact": 160_000}


def model(bench: Bench, name: str, share: float) -> tuple[Path, float]:
    boxes = max(1, round(BOXES[name] * bench.scale * share))
    path, answer = town.generated(bench.folder, boxes, indented=name == "town-indented")
    pagecache.load(path, path.stat().st_size)
    return path, answer


def first_look(bench: Bench, name: str) -> None:
    path, _ = model(bench, name, 1)
    last_box = max(1, round(BOXES[name] * bench.scale)) * 9 - 1
    calls = (["info"], ["get", "--item", str(last_box)], ["tree"], ["items", "--limit", "10"])
    info, *looks = bench.race("look", name, [
        Command(f"sdtf {call[0]}", [bench.program("sdtf"), *call, path]) for call in calls
    ])
    for look in looks:
        bench.at_most(look, "the time of sdtf info", look.median / info.median, 2)
        bench.at_most(look, "private memory", look.memory / MIB, path.stat().st_size / 10 / MIB, unit="MiB")


def run(bench: Bench) -> None:
    for name in bench.selected("look", *BOXES):
        first_look(bench, name)
    for name in bench.selected("faces", *BOXES):
        program = bench.program("bench/gs/faces")
        path, answer = model(bench, name, 1)
        ours, peer = bench.race("faces", name, [
            Command("libsdtf", [program, path], reports=True),
            Command("gs-json", bench.node(bench.source / "bench/gs/faces.js", path), reports=True),
        ], expect=answer)
        bench.at_least(ours, "speed, to gs-json's", peer.median / ours.median, 10)
        bench.at_most(ours, "private memory, to gs-json's", ours.memory / peer.memory, 0.2)

        part, answer = model(bench, name, 0.25)
        small, = bench.race("faces", f"{name}, a quarter", [Command("libsdtf", [program, part], reports=True)],
                            expect=answer)
        growth = ours.median / path.stat().st_size / (small.median / part.stat().st_size)
        bench.at_most(ours, "time a byte, to that at a quarter of the size", growth, 1.3)
