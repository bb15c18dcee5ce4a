"""Rewrites the figures of docs/performance.md, and leaves its prose alone."""

from pathlib import Path

from . import chart, tables
from .results import Failure, SuiteResult

BEGIN = "<!-- figures: written by ./dev bench --report FILE... --docs -->"
END = "<!-- end of figures -->"


def rewrite(page: Path, results: list[SuiteResult], charted: str) -> None:
    head, begun, rest = page.read_text().partition(BEGIN)
    _, ended, tail = rest.partition(END)
    if not (begun and ended):
        raise Failure(f"{page} lacks the comments that mark its figures")
    for result in results:
        if result.failure:
            raise Failure(f"the suite {result.name} failed, so its figures cannot be published: {result.failure}")
    measured = [result for result in results if result.measurements]
    parts = []
    for result in measured:
        if result.name == charted:
            picture = page.with_suffix(".svg")
            picture.write_text(chart.draw(result))
            parts.append(f"![Times of libsdtf and its peers]({picture.name})")
    parts += _hardware(measured) + _losses(measured)
    for result in measured:
        scale = "" if result.scale == 1 else f" --scale {result.scale:g}"
        parts += [f"## {result.title}", f"`./dev bench --suite {result.name}{scale}`",
                  tables.of_suite(result).markdown()]
    page.write_text("\n\n".join([head + BEGIN, *parts, END + tail]))


def _hardware(results: list[SuiteResult]) -> list[str]:
    machines: dict[tuple[tuple[str, str], ...], list[str]] = {}
    for result in results:
        machines.setdefault(tuple(result.machine.items()), []).append(result.name)
    parts = ["## Hardware"]
    for machine, suites in machines.items():
        header = ["suites", ", ".join(suites) if len(machines) > 1 else "all"]
        parts.append(tables.Table(header, [list(row) for row in machine]).markdown())
    return parts


def _losses(results: list[SuiteResult]) -> list[str]:
    misses = tables.of_misses(results)
    if not misses.rows:
        return ["## Targets", tables.tally(results)]
    return ["## Targets", f"{tables.tally(results)} These are missed:", misses.markdown()]
