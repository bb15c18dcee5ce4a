"""Inflating every gzip view of an open asset"""

from harness import readers
from harness.bench import Bench


def run(bench: Bench) -> None:
    for workload in bench.inputs("inflate", "building"):
        bare, one, two = bench.race("inflate", workload.name, [
            readers.native(bench, "libdeflate", "libdeflate", "inflate", workload),
            readers.ours(bench, "inflate", workload),
            readers.ours(bench, "inflate", workload, "2 threads", threads=2),
        ])
        bench.at_most(one, "the time of libdeflate", one.median / bare.median, readers.bound(workload, 1.05))
        readers.faster(bench, workload, two, bare, 1.7)
