"""The programs of peers/ as contenders, and the targets that several suites share."""

import sys

from .bench import Bench
from .contenders import Command, Contender, Stepped
from .results import MIB, Measurement, Skip
from .workload import Workload

OURS = "libsdtf"
SDK = "official SDK"

# On small content these take less time than a process needs to wake up, so a run is several of them.
BRIEF_JOBS = ("touch", "item", "item-new", "sum", "sum-new", "sum-cursor", "sum-sets", "validate", "parse", "inflate")
BYTES_A_RUN = 16 * MIB
MAX_REPEAT = 100


def native(bench: Bench, name: str, program: str, job: str, workload: Workload, **options: object) -> Stepped:
    repeat = min(MAX_REPEAT, max(1, int(BYTES_A_RUN * bench.scale) // max(1, workload.content_size)))
    options = {"index": workload.items // 2, "attribute": workload.attribute,
               "repeat": repeat if job in BRIEF_JOBS else None, **options}
    flags = [f"--{option}={value}" for option, value in options.items() if value is not None]
    return Stepped(name, [bench.program(f"bench/{program}"), job, *flags], paths=[workload.path],
                   threaded=options.get("threads", 1) != 1)


def ours(bench: Bench, job: str, workload: Workload, how: str = "", **options: object) -> Stepped:
    return native(bench, f"{OURS}, {how}" if how else OURS, "libsdtf", job, workload, **options)


def simdjson(bench: Bench, job: str, workload: Workload) -> Stepped:
    name = {"random": "simdjson DOM", "parse": "simdjson DOM"}.get(job, "simdjson")
    return native(bench, f"{name}, new parser" if job.endswith("-new") else name, "simdjson", job, workload)


def floor(bench: Bench, workload: Workload) -> Stepped:
    contender = native(bench, "floor", "floor", "touch", workload)
    contender.checked = False
    return contender


def sdk_item(bench: Bench, workload: Workload, job: str = "item") -> list[Contender]:
    """The SDK's one run, if it can take part: it reads only the binary form."""
    try:
        argv = bench.node(bench.source / "bench/peers/sdk.js", job, f"--index={workload.items // 2}", workload.path)
    except Skip as reason:
        print(f"without the {SDK}: {reason}", file=sys.stderr)
        return []
    return [Command(SDK, argv, once=True, reports=True)] if workload.binary else []


def bound(workload: Workload, value: float | None) -> float | None:
    """Targets are stated for the generated workloads. A user's file gets the bare figures."""
    return value if workload.generated else None


def faster(bench: Bench, workload: Workload, measurement: Measurement, peer: Measurement,
           times: float | None = None) -> None:
    bench.at_least(measurement, f"the speed of {peer.reader}", peer.median / measurement.median, bound(workload, times))


def frugal(bench: Bench, workload: Workload, measurement: Measurement, threads: int = 1) -> None:
    """Private memory stays under 2% of the content plus 2 MiB a thread."""
    if workload.generated:
        limit = 0.02 * workload.content_size / MIB + 2 * threads
        bench.at_most(measurement, "private memory", measurement.memory / MIB, limit, unit="MiB")
