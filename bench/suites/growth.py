"""Ten times the size"""

from harness import twins
from harness.bench import Bench
from workloads.catalogue import TENFOLD


def run(bench: Bench) -> None:
    for job in ("middle", "sum"):
        twins.compare(bench, job, TENFOLD, 1.3)
