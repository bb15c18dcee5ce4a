"""What a suite is given: the user's choices, the files and programs, and a place for its results."""

import math
import os
import shutil
import sys
from collections.abc import Iterator, Sequence
from contextlib import ExitStack
from dataclasses import dataclass, field
from pathlib import Path

from . import pagecache, workload as files
from .contenders import Contender
from .results import Measurement, Skip, SuiteResult, Target, WrongAnswer
from .workload import Workload

SOURCE = Path(__file__).resolve().parents[2]
NODE_MODULES = SOURCE / "tests" / "peers" / "node_modules"
NODE_HEAP_MIB = 16384


@dataclass
class Selection:
    """What the user asked for. An empty list selects everything."""

    jobs: list[str] = field(default_factory=list)
    workloads: list[str] = field(default_factory=list)
    files: list[Path] = field(default_factory=list)
    attribute: str | None = None
    quick: bool = False


def agree(answer: object, expected: object) -> bool:
    """The peers round after every addition, so sums may differ in their last digits."""
    if isinstance(answer, (int, float)) and isinstance(expected, (int, float)):
        return math.isclose(answer, expected, rel_tol=1e-11, abs_tol=1e-6)
    return answer == expected


@dataclass
class Bench:
    build: Path
    folder: Path
    scratch: Path
    scale: float
    runs: int
    selection: Selection
    result: SuiteResult
    source: Path = SOURCE

    def wants(self, job: str) -> bool:
        return not self.selection.jobs or job in self.selection.jobs

    def selected(self, job: str, *names: str) -> list[str]:
        """Those of the named workloads that are to be used for the job."""
        chosen = self.selection
        if not self.wants(job) or (chosen.files and not chosen.workloads):
            return []
        return [name for name in names if not chosen.workloads or name in chosen.workloads]

    def workload(self, name: str, scale: float = 1) -> Workload:
        return _cached(files.generated(name, self.folder, self.scale * scale))

    def workloads(self, job: str, *names: str) -> Iterator[Workload]:
        return map(self.workload, self.selected(job, *names))

    def inputs(self, job: str, *names: str) -> Iterator[Workload]:
        """The same as `workloads`, and then those of the user's own files that have items."""
        yield from self.workloads(job, *names)
        for path in self.selection.files if self.wants(job) else []:
            own = files.users(path, self.selection.attribute, self.program("bench/simdjson"))
            if own.items:
                yield _cached(own)
            else:
                print(f"{path}: passed over, as it has no items", file=sys.stderr)

    def program(self, name: str) -> Path:
        path = self.build / name
        if not path.is_file():
            raise Skip(f"{name} is not built; run ./dev bench")
        return path

    def need(self, *commands: str) -> None:
        for command in commands:
            if not shutil.which(command):
                raise Skip(f"{command} is not installed")

    def node(self, script: Path | str, *arguments: Path | str) -> list[Path | str]:
        self.need("node")
        if not NODE_MODULES.is_dir():
            raise Skip("the npm peers are not installed; run npm ci in tests/peers")
        os.environ["NODE_PATH"] = str(NODE_MODULES)
        return ["node", f"--max-old-space-size={NODE_HEAP_MIB}", script, *arguments]

    def race(self, job: str, workload: str, contenders: Sequence[Contender],
             expect: object = None) -> list[Measurement]:
        """Time the contenders in turns, so that a drift in the machine's speed hits all alike."""
        if sys.stderr.isatty():
            print(f"{self.result.name}: {job} on {workload}", file=sys.stderr)
        samples: list[list[float]] = [[] for _ in contenders]
        turns = list(zip(contenders, samples))
        repeated = [turn for turn in turns if not turn[0].once]
        # Each round starts with another reader, so that none always follows the same one.
        rounds = [repeated[n % len(repeated):] + repeated[:n % len(repeated)] for n in range(self.runs) if repeated]
        with ExitStack() as stack:
            for contender in contenders:
                stack.callback(contender.stop)
                contender.start()
            for contender, times in sum(rounds, []) + [turn for turn in turns if turn[0].once]:
                contender.before()
                times.append(contender.run())
                if contender.checked and contender.answer is not None:
                    expect = contender.answer if expect is None else expect
                    if not agree(contender.answer, expect):
                        raise WrongAnswer(f"{job} on {workload}: {contender.name} answers {contender.answer!r} "
                                          f"where {expect!r} is expected")
        measured = [self.record(job, workload, each.name, times, "ms", each.memory) for each, times in turns]
        for measurement, contender in zip(measured, contenders):
            measurement.answer = contender.answer
        return measured

    def record(self, job: str, workload: str, reader: str, samples: Sequence[float], unit: str,
               memory: int = 0) -> Measurement:
        measurement = Measurement(job, workload, reader, list(samples), unit, memory)
        self.result.measurements.append(measurement)
        return measurement

    def at_least(self, measurement: Measurement, what: str, value: float, bound: float | None = None,
                 unit: str = "x") -> None:
        measurement.targets.append(Target(what, value, unit, bound, at_least=True))

    def at_most(self, measurement: Measurement, what: str, value: float, bound: float | None = None,
                unit: str = "x") -> None:
        measurement.targets.append(Target(what, value, unit, bound, at_least=False))


def _cached(workload: Workload) -> Workload:
    pagecache.load(workload.path, workload.content_size)
    return workload
