"""Random items, and two threads on one open asset"""

from harness.bench import Bench
from harness.readers import faster, frugal, ours, simdjson
from workloads.catalogue import LARGE_CONTENT


def run(bench: Bench) -> None:
    for workload in bench.inputs("random", *LARGE_CONTENT):
        by_index, by_cursor, dom = bench.race("random", workload.name, [
            ours(bench, "random", workload),
            ours(bench, "random-cursor", workload, "cursor"),
            simdjson(bench, "random", workload),
        ])
        for measurement in (by_index, by_cursor):
            faster(bench, workload, measurement, dom, 1)
            frugal(bench, workload, measurement)

    for job in ("shared-random", "shared-sum"):
        for workload in bench.inputs(job, *LARGE_CONTENT):
            one, two = bench.race(job, workload.name, [
                ours(bench, job, workload, "1 thread"),
                ours(bench, job, workload, "2 threads", threads=2),
            ], workload.sum if job == "shared-sum" else None)
            faster(bench, workload, two, one, 1.8)
            frugal(bench, workload, two, threads=2)
