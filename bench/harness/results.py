"""What a run of the benchmark finds, and its form as JSON."""

import json
import statistics
from dataclasses import asdict, dataclass, field
from pathlib import Path

MIB = 1 << 20


class Failure(Exception):
    """A reader did not finish its job."""


class WrongAnswer(Failure):
    """A reader finished its job with another answer than the right one."""


class Skip(Exception):
    """A suite cannot run on this machine."""


@dataclass
class Target:
    """A figure derived from measurements. Without a bound it is only shown."""

    what: str
    value: float
    unit: str
    bound: float | None
    at_least: bool

    @property
    def missed(self) -> bool:
        if self.bound is None:
            return False
        return self.value < self.bound if self.at_least else self.value > self.bound


@dataclass
class Measurement:
    job: str
    workload: str
    reader: str
    samples: list[float]
    unit: str = "ms"
    memory: int = 0
    answer: object = None
    targets: list[Target] = field(default_factory=list)

    @property
    def median(self) -> float:
        return statistics.median(self.samples)

    @property
    def spread(self) -> float | None:
        """Half the distance between the quartiles, as a share of the median."""
        if len(self.samples) < 2 or not self.median:
            return None
        low, _, high = statistics.quantiles(self.samples, method="inclusive")
        return (high - low) / 2 / self.median


@dataclass
class SuiteResult:
    name: str
    title: str
    scale: float
    machine: dict[str, str]
    measurements: list[Measurement] = field(default_factory=list)
    skipped: str | None = None
    failure: str | None = None


def save(results: list[SuiteResult], path: Path) -> None:
    path.write_text(json.dumps({"suites": [asdict(result) for result in results]}, indent=1) + "\n")


def load(paths: list[Path]) -> list[SuiteResult]:
    """Merge saved runs. A job measured again on a workload replaces the earlier measurements of it."""
    merged: dict[str, SuiteResult] = {}
    for path in paths:
        for result in _read(path):
            earlier = merged.get(result.name)
            if earlier and earlier.scale == result.scale:
                races = _races(earlier) | _races(result)
                result.measurements = [each for race in races.values() for each in race]
            merged[result.name] = result
    return list(merged.values())


def _races(result: SuiteResult) -> dict[tuple[str, str], list[Measurement]]:
    races: dict[tuple[str, str], list[Measurement]] = {}
    for each in result.measurements:
        races.setdefault((each.job, each.workload), []).append(each)
    return races


def _read(path: Path) -> list[SuiteResult]:
    try:
        suites = json.loads(path.read_text())["suites"]
        for suite in suites:
            suite["measurements"] = [
                Measurement(**each | {"targets": [Target(**target) for target in each["targets"]]})
                for each in suite["measurements"]
            ]
        return [SuiteResult(**suite) for suite in suites]
    except (ValueError, KeyError, TypeError) as error:
        raise Failure(f"{path}: not a file that --json wrote ({error})") from error
