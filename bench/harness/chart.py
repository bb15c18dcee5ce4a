"""Draws the times of a suite as an SVG: a panel for each job and workload, a bar for each reader."""

from xml.sax.saxutils import escape

from .results import Failure, Measurement, SuiteResult
from .tables import amount

LABEL, BAR, VALUE, ROW, HEADING, MARGIN = 140, 210, 75, 18, 34, 16
PANEL = LABEL + BAR + VALUE
COLUMNS = 2
# Bars are linear from zero. Those of far slower readers are cut, or the rest could not be seen.
CUT_BEYOND = 6
STYLE = """
text { font: 11px system-ui, sans-serif; fill: #1f2328 }
.title { font-size: 12px; font-weight: 600 }
.note { fill: #59636e }
.paper { fill: #fff } .ours { fill: #0969da } .peer { fill: #afb8c1 }
@media (prefers-color-scheme: dark) {
  text { fill: #e6edf3 } .note { fill: #9198a1 }
  .paper { fill: #0d1117 } .ours { fill: #4493f8 } .peer { fill: #59636e }
}
"""


def draw(result: SuiteResult) -> str:
    jobs: dict[str, dict[str, list[Measurement]]] = {}
    for each in result.measurements:
        if each.unit == "ms":
            jobs.setdefault(each.job, {}).setdefault(each.workload, []).append(each)
    if not jobs:
        raise Failure(f"the suite {result.name} has no times to draw")
    shapes, y = [], MARGIN
    for races in (list(workloads.values()) for workloads in jobs.values()):
        for first in range(0, len(races), COLUMNS):
            row = races[first:first + COLUMNS]
            for column, race in enumerate(row):
                shapes += _panel(race, MARGIN + column * PANEL, y)
            y += HEADING + ROW * max(map(len, row))
    note = "Median times; shorter is better. Each panel has its own scale, and a broken bar runs past it."
    shapes.append(_text(MARGIN, y + 8, note, 'class="note"'))
    width, height = 2 * MARGIN + COLUMNS * PANEL, y + 8 + MARGIN
    return "\n".join([
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height}" width="{width}" role="img">',
        f"<title>{escape(result.title)}</title>",
        f"<style>{STYLE}</style>",
        f'<rect class="paper" width="{width}" height="{height}"/>',
        *shapes,
        "</svg>\n",
    ])


def _text(x: float, y: float, text: str, attributes: str = "") -> str:
    shown = "".join(c if c.isprintable() else "?" for c in text)
    return f'<text x="{x:.0f}" y="{y:.0f}" {attributes}>{escape(shown)}</text>'


def _panel(race: list[Measurement], x: int, y: int) -> list[str]:
    full = max(each.median for each in race if each.median <= CUT_BEYOND * race[0].median)
    shapes = [_text(x, y + 12, f"{race[0].job}: {race[0].workload[-40:]}", 'class="title"')]
    for n, each in enumerate(race):
        top, left = y + 20 + n * ROW, x + LABEL
        length = max(1, BAR * min(1, each.median / full))
        kind = "ours" if "sdtf" in each.reader else "peer"
        shapes.append(_text(left - 6, top + 10, each.reader, 'text-anchor="end"'))
        shapes.append(f'<rect class="{kind}" x="{left}" y="{top}" width="{length:.1f}" height="12"/>')
        if each.median > full:
            shapes.append(f'<path class="paper" d="M{left + BAR - 14} {top - 1}h4l-5 14h-4z"/>')
        shapes.append(_text(left + length + 5, top + 10, amount(each.median, each.unit)))
    return shapes
