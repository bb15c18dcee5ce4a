"""Opening, reading and closing the small public samples"""

import time

from harness.bench import Bench
from harness.contenders import Stepped
from harness.readers import OURS, SDK
from harness.results import Skip

SMALL_BYTES = 4096
# Enough for the SDK's code to be compiled by the end of the uncounted run.
READS = 200


def settle() -> None:
    """Node.js goes on collecting garbage after its run, on the core that the next run needs."""
    time.sleep(0.1)


def run(bench: Bench) -> None:
    samples = bench.source.parent / "shared" / "samples" / "sdtf"
    paths = bench.selection.files or sorted(p for p in samples.glob("*.sdtf") if p.stat().st_size <= SMALL_BYTES)
    if not paths:
        raise Skip("the public samples are not beside the checkout; name small files of your own instead")
    typical_size = max(SMALL_BYTES, sum(path.stat().st_size for path in paths) // len(paths))
    reads = max(1, int(READS * min(1, bench.scale) * SMALL_BYTES / typical_size))
    for job in filter(bench.wants, ("paths", "memory")):
        call = [job, f"--reads={reads}"]
        ours, sdk = bench.race(job, f"{len(paths)} files", [
            Stepped(OURS, [bench.program("bench/libsdtf-small"), *call], before=settle, paths=paths),
            Stepped(SDK, bench.node(bench.source / "bench/peers/sdk.js", *call), before=settle, paths=paths,
                    native=False),
        ])
        for measurement in (ours, sdk):
            measurement.samples = [ms * 1000 / (reads * len(paths)) for ms in measurement.samples]
            measurement.unit = "µs a file"
        bench.at_least(ours, f"the speed of {SDK}", sdk.median / ours.median, None if bench.selection.files else 15)
