"""gs-JSON: building, editing and converting, and the same at ten times the size"""

from collections.abc import Callable
from pathlib import Path

from harness.bench import Bench
from harness.contenders import Argv, Command, report_of

OURS, TENTH = "libsdtf", "the same at a tenth"
MESHES = {"boxes": 166_667, "tiles": 10_000}  # for a million faces
MOST_GROWTH = 1.5  # of the time and the memory for each face


def count_of(bench: Bench, name: str, share: float) -> str:
    return str(max(1, round(MESHES[name] * bench.scale * share)))


def writing(name: str, argv: Argv, out: Path, *rest: str, reports: bool = True, once: bool = False,
            checked: bool = False) -> Command:
    """Each run makes a new file: replacing one waits for the disk."""
    return Command(name, [*argv, out, *rest], before=lambda: out.unlink(missing_ok=True), reports=reports, once=once,
                   checked=checked)


def build(bench: Bench, name: str, plain: bool) -> None:
    """With addPoint the library's time grows with the square of the points, so that race has a fiftieth."""
    arguments: Argv = [name, count_of(bench, name, 0.02 if plain else 1)]
    out = bench.scratch / "built.gs"
    ours, peer = bench.race("build, plain" if plain else "build", name, [
        writing(OURS, [bench.program("bench/gs/edit"), *arguments], out, checked=True),
        writing("gs-json", bench.node(bench.source / "bench/gs/build.js", *arguments), out, *["plain"] * plain,
                once=plain or name == "tiles", checked=not plain)])
    bench.at_least(ours, "speed, to gs-json's", peer.median / ours.median, 20)
    bench.at_most(ours, "private memory, to gs-json's", ours.memory / peer.memory)


def grow(bench: Bench, job: str, name: str, argv_at: Callable[[int], Argv], reports: bool = True) -> None:
    large, small = bench.race(job, name, [writing(reader, argv_at(times), bench.scratch / "out.gs", reports=reports)
                                          for reader, times in ((OURS, 10), (TENTH, 1))])
    bench.at_most(large, "the time a face at a tenth", large.median / small.median / 10, MOST_GROWTH)
    bench.at_most(large, "the memory a face at a tenth", large.memory / max(small.memory, 1) / 10, MOST_GROWTH)


def run(bench: Bench) -> None:
    def building(times: int) -> Argv:
        return [bench.program("bench/gs/edit"), "boxes", count_of(bench, "boxes", times)]

    def boxes(times: int) -> Path:
        report_of([*building(times), path := bench.scratch / f"boxes-{times}.gs"])
        return path

    for job in "build", "build, plain":
        for name in bench.selected(job, *MESHES):
            build(bench, name, job != "build")
    if bench.selected("build, x10", "boxes"):
        grow(bench, "build, x10", "boxes", building)
    if bench.selected("edit, x10", "boxes"):
        grow(bench, "edit, x10", "boxes", lambda times: [bench.program("bench/gs/edit"), "change", boxes(times)])
    for name in bench.selected("to gs", "geometry"):
        grow(bench, "to gs", name, reports=False,
             argv_at=lambda times: [bench.program("sdtf"), "convert", bench.workload(name, times).path])
