"""Other key orders, indentation, mixed shapes and huge records"""

from harness import readers, twins
from harness.bench import Bench
from workloads.catalogue import TWINS


def run(bench: Bench) -> None:
    for job in ("middle", "sum", "validate"):
        twins.compare(bench, job, TWINS, 3)
    twins.compare(bench, "walk", ("numbers-branch",), 3)
    for twin in bench.workloads("lead", *TWINS):
        contenders = [readers.ours(bench, "sum", twin), readers.simdjson(bench, "sum", twin)]
        ours, peer = bench.race("lead", twin.name, contenders, twin.sum)
        readers.faster(bench, twin, ours, peer, 1.5)
