"""Opening, then reading one item or summing all"""

from harness import readers
from harness.bench import Bench
from harness.contenders import Contender
from harness.readers import faster, frugal, ours, simdjson
from harness.workload import Workload
from workloads.catalogue import LARGE_CONTENT, PLAIN

TIMES_SIMDJSON = {"geometry": 1.5, "blobs": 1}


def middle_item(bench: Bench, workload: Workload) -> None:
    contenders: list[Contender] = [
        ours(bench, "item", workload), readers.floor(bench, workload), simdjson(bench, "item", workload)
    ]
    if not bench.selection.quick:
        contenders += [simdjson(bench, "item-new", workload),
                       readers.native(bench, "jsmn, whole content", "jsmn", "item", workload),
                       *readers.sdk_item(bench, workload)]
    library, floor, reused, *others = bench.race("middle", workload.name, contenders)
    faster(bench, workload, library, reused, TIMES_SIMDJSON.get(workload.name, 2))
    bench.at_most(library, "the time of the floor", library.median / floor.median,
                  2.5 if workload.name in LARGE_CONTENT else None)
    for peer in others:
        if peer.reader == readers.SDK:
            faster(bench, workload, library, peer, 1000 if workload.name == "blobs" else 100)
    frugal(bench, workload, library)


def sum_all(bench: Bench, workload: Workload) -> None:
    contenders = [
        ours(bench, "sum", workload),
        ours(bench, "sum", workload, "2 threads", threads=2),
        ours(bench, "sum-cursor", workload, "cursor"),
        simdjson(bench, "sum", workload),
    ]
    if workload.attribute:
        contenders.append(ours(bench, "sum-sets", workload, "cursor over whole sets"))
    if not bench.selection.quick:
        contenders.append(simdjson(bench, "sum-new", workload))
    one, two, cursor, reused, *_ = bench.race("sum", workload.name, contenders, workload.sum)
    for measurement, times, threads in ((one, 1.5, 1), (two, 2.5, 2), (cursor, 1, 1)):
        faster(bench, workload, measurement, reused, times)
        frugal(bench, workload, measurement, threads)


def run(bench: Bench) -> None:
    for workload in bench.inputs("middle", *PLAIN):
        middle_item(bench, workload)
    for workload in bench.inputs("sum", *LARGE_CONTENT):
        sum_all(bench, workload)
