"""Time libsdtf and its peers on the same jobs, check their answers, and compare with the targets."""

import argparse
import importlib
import math
import os
import sys
import tempfile
from pathlib import Path
from types import ModuleType

from workloads import catalogue

from . import chart, machine, manual, results, tables
from .bench import SOURCE, Bench, Selection
from .results import Failure, Skip, SuiteResult

DEFAULT_SUITE = "read"
EXAMPLES = """examples:
  ./dev bench                                        the default suite on the four workloads
  ./dev bench model.sdtf --attribute Area            the same on a file of your own
  ./dev bench --quick --job sum --workload numbers   libsdtf and simdjson only, in a second
  ./dev bench --suite all --json all.json            everything, saved
  ./dev bench --docs                                 measure what docs/performance.md shows, and rewrite it

Workloads are generated on first use: 1.4 GB for read, and 4.5 GB more for twins and growth. The exit
status is 1 if a reader fails or gives a wrong answer; a missed target is only reported."""


def find_suites() -> dict[str, ModuleType]:
    names = sorted(path.stem for path in (SOURCE / "bench" / "suites").glob("[a-z]*.py"))
    names.sort(key=lambda name: name != DEFAULT_SUITE)
    return {name: importlib.import_module(f"suites.{name}") for name in names}


def title_of(suite: ModuleType) -> str:
    return (suite.__doc__ or suite.__name__).strip().splitlines()[0].rstrip(".")


def names(text: str) -> list[str]:
    return text.split(",")


def parse_arguments(suites: dict[str, ModuleType]) -> argparse.Namespace:
    listing = "\n".join(f"  {name:10}  {title_of(suite)}" for name, suite in suites.items())
    parser = argparse.ArgumentParser(prog="./dev bench", description=__doc__,
                                     epilog=f"suites:\n{listing}\n\n{EXAMPLES}",
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    add = parser.add_argument
    add("files", nargs="*", type=Path, metavar="FILE", help="your own .sdtf or .jsdtf files, instead of the workloads")
    add("--suite", action="extend", type=names, default=[], help=f"names with commas, or all (default {DEFAULT_SUITE})")
    add("--job", action="extend", type=names, default=[], help="only these jobs, as the tables name them")
    add("--workload", action="extend", type=names, default=[], help="only these workloads")
    add("--attribute", metavar="NAME", help="in your own files, sum this attribute instead of the values")
    add("--quick", action="store_true", help="leave out the slow peers of the default suite")
    add("--runs", type=int, default=9, metavar="N", help="timed runs of each reader (default %(default)s)")
    add("--scale", type=float, default=1, metavar="X", help="the workloads' size; the targets are meant for 1")
    add("--workloads", type=Path, metavar="DIR", help="where generated files are kept (default: in the build folder)")
    add("--json", type=Path, metavar="FILE", help="save every sample and target")
    add("--chart", type=Path, metavar="FILE", help="draw the first suite as an SVG")
    add("--report", nargs="+", type=Path, metavar="FILE", help="measure nothing; merge saved runs, the later counting")
    add("--docs", nargs="?", type=Path, const=SOURCE / "docs" / "performance.md", metavar="FILE",
        help="rewrite the figures of docs/performance.md; without --suite or --report, measure just those")
    arguments = parser.parse_intermixed_args()
    for kind, known in (("suite", [*suites, "all"]), ("workload", list(catalogue.RECIPES))):
        for name in getattr(arguments, kind):
            if name not in known:
                parser.error(f"there is no {kind} {name!r}; choose from {', '.join(known)}")
    if arguments.docs and not arguments.suite:
        arguments.suite, arguments.job, arguments.workload = manual.SUITES, manual.JOBS, manual.WORKLOADS
    arguments.suite = list(suites) if "all" in arguments.suite else arguments.suite or [DEFAULT_SUITE]
    if arguments.runs < 1 or not 0 < arguments.scale < math.inf:
        parser.error("--runs and --scale must be above 0")
    for path in arguments.files:
        if not path.is_file():
            parser.error(f"{path} is not a file")
    for path in filter(None, (arguments.json, arguments.chart)):
        if not path.parent.is_dir():
            parser.error(f"there is no folder {path.parent}")
    return arguments


def run_suite(name: str, suite: ModuleType, arguments: argparse.Namespace) -> SuiteResult:
    build = Path(os.environ.get("SDTF_BUILD_DIR", SOURCE / "build")).resolve()
    if not (build / "bench" / "build.json").is_file():
        raise Failure(f"the benchmark is not built in {build}; run ./dev bench")
    folder = (arguments.workloads or build / "workloads").resolve()
    folder.mkdir(parents=True, exist_ok=True)
    selection = Selection(arguments.job, arguments.workload, arguments.files, arguments.attribute, arguments.quick)
    result = SuiteResult(name, title_of(suite), arguments.scale, machine.describe(build))
    with tempfile.TemporaryDirectory(prefix="scratch-", dir=build) as scratch:
        try:
            suite.run(Bench(build, folder, Path(scratch), arguments.scale, arguments.runs, selection, result))
        except Skip as reason:
            result.skipped = str(reason)
        except Failure as failure:
            result.failure = str(failure)
    return result


def show(result: SuiteResult) -> None:
    if result.measurements:
        print(f"{result.title}\n\n{tables.of_suite(result)}\n", flush=True)
    if result.skipped:
        print(f"bench: {result.name} is skipped: {result.skipped}", file=sys.stderr)
    if result.failure:
        print(f"bench: {result.name} failed: {result.failure}", file=sys.stderr)


def publish(found: list[SuiteResult], arguments: argparse.Namespace) -> None:
    measured = [result for result in found if result.measurements]
    if not measured:
        if any(result.skipped or result.failure for result in found):
            return
        raise Failure("nothing was measured: these suites have no such job or workload")
    if summary := tables.targets_met(found):
        print(summary)
    if arguments.chart:
        arguments.chart.write_text(chart.draw(measured[0]))
    if arguments.docs:
        manual.rewrite(arguments.docs, found, DEFAULT_SUITE)


def main() -> int:
    suites = find_suites()
    arguments = parse_arguments(suites)
    try:
        if arguments.report:
            pending = iter(sorted(results.load(arguments.report), key=lambda result: result.name != DEFAULT_SUITE))
        else:
            pending = (run_suite(name, suites[name], arguments) for name in arguments.suite)
        found = []
        for result in pending:
            show(result)
            found.append(result)
            if arguments.json:
                results.save(found, arguments.json)
        publish(found, arguments)
    except (Failure, OSError) as error:
        print(f"bench: {error}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        return 130
    return 1 if any(result.failure for result in found) else 0
