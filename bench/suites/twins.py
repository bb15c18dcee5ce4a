"""Other key orders, indentation, mixed shapes and huge records"""

from harness import twins
from harness.bench import Bench
from workloads.catalogue import TWINS


def run(bench: Bench) -> None:
    for job in ("middle", "sum", "validate"):
        twins.compare(bench, job, TWINS, 3)
    twins.compare(bench, "walk", ("numbers-branch",), 3)
