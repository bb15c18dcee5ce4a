"""Each kernel that this processor runs, and the plain jsmn path"""

from harness.bench import Bench
from harness.contenders import Argv, report_of
from harness.readers import faster, ours, simdjson
from harness.workload import Workload
from workloads.catalogue import LARGE_CONTENT

KERNELS = ("avx512", "avx2", "neon", "portable")


def available(bench: Bench, workload: Workload) -> list[str]:
    ask: Argv = [bench.program("bench/libsdtf"), "has-kernel", "--runs=1"]
    return [kernel for kernel in KERNELS if report_of([*ask, f"--kernel={kernel}", workload.path])["answer"]]


def run(bench: Bench) -> None:
    for job, call in (("middle", "item"), ("sum", "sum")):
        for workload in bench.inputs(job, *LARGE_CONTENT):
            contenders = [ours(bench, call, workload, kernel, kernel=kernel) for kernel in available(bench, workload)]
            contenders += [ours(bench, call, workload, "plain jsmn", plain=1), simdjson(bench, call, workload)]
            *variants, peer = bench.race(job, workload.name, contenders, workload.sum if job == "sum" else None)
            for measurement in variants:
                faster(bench, workload, measurement, peer)
