"""Rewrites the tables and the chart of docs/performance.md, and leaves its prose alone."""

import sys
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from workloads.catalogue import LARGE_CONTENT, PLAIN

from . import chart
from .readers import OURS, SDK
from .results import MIB, Failure, Measurement, SuiteResult
from .tables import amount, figure

BEGIN = "<!-- figures: written by ./dev bench --docs -->"
END = "<!-- end of figures -->"


class Row(NamedTuple):
    """One of our readers beside a peer in the same race."""

    label: str
    suite: str
    job: str
    reader: str = OURS
    peer: str = "simdjson"
    twin: str = ""  # only the workloads whose names end so


LARGE = {
    "How fast are large assets read?": [
        Row("middle item", "read", "middle"),
        Row("middle item", "read", "middle", peer=SDK),
        Row("sum", "read", "sum"),
        Row("sum, two threads", "read", "sum", "libsdtf, 2 threads"),
        Row("sum, own cursor loop", "read", "sum", "libsdtf, cursor"),
        Row("the same through whole sets", "read", "sum", "libsdtf, cursor over whole sets"),
        Row("100,000 random items", "access", "random", peer="simdjson DOM"),
        Row("validate", "validate", "validate", peer="simdjson DOM"),
        Row("`sdtf items`", "command", "items", "sdtf items", "jq"),
    ],
    "What slows it down?": [
        Row("middle item, cold cache", "cache", "cold-middle"),
        Row("middle item, small memory pages", "cache", "small-pages"),
        Row("middle item, portable kernel", "kernels", "middle", "libsdtf, portable"),
        Row("sum, every record through jsmn", "kernels", "sum", "libsdtf, plain jsmn"),
    ],
    "Does the sum's lead hold in other layouts?": [
        Row("keys reversed", "twins", "lead", twin="-reversed"),
        Row("indented", "twins", "lead", twin="-indented"),
        Row("mixed records", "twins", "lead", twin="-mixed"),
    ],
}
# Beside another job of ours.
COSTS = [
    Row("one item of 1 GB, stored index", "index", "indexed", peer="libsdtf, at 1 MB"),
    Row("the same, cold cache", "index", "indexed, cold", peer="libsdtf, at 1 MB"),
    Row("`items --branch`", "command", "branch", "sdtf items", "sdtf get"),
    Row("`stats --type geometry.polyline`", "command", "type", "sdtf stats --type", "sdtf stats"),
    Row("`get`", "gs", "look", "sdtf get", "sdtf info", "-compact"),
]
# Beside the same job at a tenth of the size.
GROWTH = [Row(f"`diff`: {label}", "diff", job, "sdtf diff", "the same at a tenth", only) for label, job, only in (
    ("no change", "diff", "numbers"),
    ("no change, `--key`", "diff, key", ""),
    ("shuffled", "diff, shuffled", ""),
)] + [Row(f"gs-JSON: {label}", "gs_write", job, peer="the same at a tenth")
      for label, job in (("build", "build, x10"), ("edit", "edit, x10"), ("convert to it", "to gs"))]
OTHER = [
    Row("small files, by path", "small", "paths", peer=SDK),
    Row("small files, from memory", "small", "memory", peer=SDK),
    Row("inflate", "inflate", "inflate", peer="libdeflate"),
    Row("write", "write", "write", peer=SDK),
    Row("convert", "write", "convert", "sdtf convert, to .sdtf", "cp"),
    Row("all triangles", "geometry", "triangles", peer="rhino3dm"),
    Row("all triangles, two threads", "geometry", "triangles", "libsdtf, 2 threads", "rhino3dm"),
    Row("1,000 single meshes", "geometry", "singles", peer="rhino3dm"),
    Row("mesh breps", "geometry", "mesh", peer="OpenCASCADE"),
    Row("mesh breps, two threads", "geometry", "mesh", "libsdtf, 2 threads", "OpenCASCADE"),
    Row("all in the viewer", "viewer", "show", "sdtf view", "rhino3dm"),
    Row("all in the viewer", "viewer", "show", "sdtf view", "Speckle"),
    Row("the viewer's first picture", "viewer", "first picture", "sdtf view", "Speckle"),
    Row("visit gs-JSON faces", "gs", "faces", peer="gs-json"),
    Row("build and save gs-JSON", "gs_write", "build", peer="gs-json"),
    Row("a fiftieth of that, by its own calls", "gs_write", "build, plain", peer="gs-json"),
    *(Row(f"area by layer, {way}", "tables", "by-layer", way, "json.loads, pandas")
      for way in ("DuckDB", "DuckDB, two columns")),
    Row("npm: middle item", "javascript", "npm middle", "libsdtf, npm", SDK),
    Row("the same as a process's first call", "javascript", "npm middle", "libsdtf, npm, first call", SDK),
    Row("npm: all triangles", "javascript", "npm triangles", "libsdtf, npm", "rhino3dm"),
    Row("serve views", "serve", "serve views", "sdtf serve", "nginx"),
    Row("serve items", "serve", "serve items", "sdtf serve", "nginx"),
]

# What has to be measured for those rows.
ROWS = [row for rows in (*LARGE.values(), COSTS, GROWTH, OTHER) for row in rows]
SUITES = list(dict.fromkeys(row.suite for row in ROWS))
JOBS = [row.job for row in ROWS]
WORKLOADS = [*PLAIN, *(plain + row.twin for row in ROWS if row.job == "lead" for plain in LARGE_CONTENT), "numbers-x10",
             "town-indented", "town-compact", "facade", "solids", "branch", "boxes", "tiles"]


def rewrite(path: Path, results: list[SuiteResult], charted: str) -> None:
    head, begun, rest = path.read_text().partition(BEGIN)
    _, ended, tail = rest.partition(END)
    if not (begun and ended):
        raise Failure(f"{path} lacks the comments that mark its figures")
    for result in results:
        if result.failure:
            raise Failure(f"the suite {result.name} failed, so its figures cannot be published: {result.failure}")
    measured = {result.name: result for result in results if result.measurements}
    parts = list(dict.fromkeys(map(_machine, measured.values())))
    if charted in measured:
        picture = path.with_suffix(".svg")
        picture.write_text(chart.draw(measured[charted]))
        parts.append(f"![Times of libsdtf and its peers]({picture.name})")
    for question, rows in LARGE.items():
        parts += _table(question, ["job", "against", *LARGE_CONTENT], _large(measured, rows), words=2)
    parts += _table("How much private memory does one item take?", ["MiB", *LARGE_CONTENT], _memory(measured), words=1)
    for question, rows in (("What does a part of a large file cost?", COSTS), ("How does the work grow?", GROWTH)):
        parts += _table(question, ["job", "workload", "time", "as a multiple of", "private MiB"],
                        _costs(measured, rows), words=2)
    parts += _table("How fast is the rest?", ["job", "workload", "against", "result"], _other(measured), words=3)
    viewed = list(_of(measured, "viewer", "show", "sdtf view"))
    parts += _table("How does the viewer take large assets?", ["measure", *viewed], _viewer(measured), words=1)
    path.write_text("\n\n".join([head + BEGIN, *parts, END + tail]))


def _machine(result: SuiteResult) -> str:
    scale = "" if result.scale == 1 else f", at scale {result.scale:g}"
    return ". ".join(f"{part.capitalize()}: {text}" for part, text in result.machine.items()) + f"{scale}."


def _table(question: str, header: Sequence[str], rows: list[list[str]], words: int) -> list[str]:
    """The first `words` columns hold words, and the rest figures."""
    lines = ["| " + " | ".join(line) + " |" for line in (header, *rows)]
    lines.insert(1, "|" + "---|" * words + "--:|" * (len(header) - words))
    return [f"## {question}", "\n".join(lines)] if rows else []


def _of(results: dict[str, SuiteResult], suite: str, job: str, reader: str) -> dict[str, Measurement]:
    """A reader's measurements of a job, by workload."""
    measurements = results[suite].measurements if suite in results else []
    return {each.workload: each for each in measurements if each.job == job and each.reader == reader}


def _plain(workload: str) -> str:
    return workload.partition("-")[0]


def _cells(results: dict[str, SuiteResult], row: Row) -> dict[str, str]:
    """By workload, our figure and how many times as fast as the peer that is. A loss is bold."""
    ours, peers = (_of(results, row.suite, row.job, reader) for reader in (row.reader, row.peer))
    cells = {}
    for workload, each in ours.items():
        if peer := peers.get(workload):
            speed = each.median / peer.median if each.unit.endswith("/s") else peer.median / each.median
            ratio = amount(speed, "x")
            cells[workload] = f"{amount(each.median, each.unit)}, " + (f"**{ratio}**" if speed < 1 else ratio)
    if not cells:
        print(f"bench: the docs get no row for {row.label}, as it was not measured", file=sys.stderr)
    return cells


def _large(results: dict[str, SuiteResult], rows: list[Row]) -> list[list[str]]:
    lines = []
    for row in rows:
        if cells := {_plain(workload): cell for workload, cell in _cells(results, row).items()
                     if workload.endswith(row.twin)}:
            lines.append([row.label, row.peer, *(cells.get(name, "") for name in LARGE_CONTENT)])
    return lines


def _costs(results: dict[str, SuiteResult], rows: list[Row]) -> list[list[str]]:
    return [[row.label, workload, amount(each.median, each.unit),
             f"{amount(each.median / peer.median, 'x')} {row.peer}", figure(each.memory / MIB)]
            for row in rows for workload, each in _of(results, row.suite, row.job, row.reader).items()
            if workload.endswith(row.twin) and (peer := _of(results, row.suite, row.job, row.peer).get(workload))]


def _memory(results: dict[str, SuiteResult]) -> list[list[str]]:
    return [[reader, *(figure(found[name].memory / MIB) if name in found else "" for name in LARGE_CONTENT)]
            for reader in (OURS, "simdjson", SDK) if (found := _of(results, "read", "middle", reader))]


def _viewer(results: dict[str, SuiteResult]) -> list[list[str]]:
    """What has no peer to be a ratio to."""
    lines: dict[str, list[str]] = {}
    for job, label in (("first picture", "first picture"), ("show", "all in the page")):
        for each in _of(results, "viewer", job, "sdtf view").values():
            lines.setdefault(label, []).append(amount(each.median, each.unit))
            for target in each.targets if job == "show" else []:
                if target.unit != "x":
                    cell = amount(target.value, "%") if target.unit == "%" else f"{target.value:,.0f} {target.unit}"
                    lines.setdefault(target.what, []).append(cell.strip())
    return [[label, *cells] for label, cells in lines.items()]


def _other(results: dict[str, SuiteResult]) -> list[list[str]]:
    return [[row.label, workload, row.peer, cell] for row in OTHER for workload, cell in _cells(results, row).items()]
