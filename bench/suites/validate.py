"""Validating all of the content"""

from harness.bench import Bench
from harness.readers import faster, frugal, ours, simdjson
from workloads.catalogue import LARGE_CONTENT


def run(bench: Bench) -> None:
    for workload in bench.inputs("validate", *LARGE_CONTENT):
        contenders = [ours(bench, "validate", workload), simdjson(bench, "parse", workload)]
        # A user's file may have errors that a JSON parser does not see.
        contenders[0].checked = workload.generated
        library, dom = bench.race("validate", workload.name, contenders, expect=0)
        faster(bench, workload, library, dom, 0.5)
        frugal(bench, workload, library)
