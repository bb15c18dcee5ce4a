"""A cold page cache, and one of small pages"""

import json
from functools import partial

from harness import pagecache, readers
from harness.bench import Bench
from harness.results import MIB
from harness.workload import Workload
from workloads.asset import HEADER_SIZE
from workloads.catalogue import LARGE_CONTENT


def one_view(bench: Bench, workload: Workload) -> None:
    views = json.loads(workload.content())["bufferViews"]
    view = views[len(views) // 2]
    with workload.path.open("rb") as file:
        file.seek(HEADER_SIZE + workload.content_size + view["byteOffset"])
        expected = sum(file.read(view["byteLength"]))
    contender = readers.ours(bench, "view", workload, index=len(views) // 2)
    contender.before = partial(pagecache.make_cold, workload.path)
    ours, = bench.race("cold-view", workload.name, [contender], expected)
    # Read-ahead may overshoot, but by less than a further view.
    allowed = workload.content_size + 2 * view["byteLength"]
    bench.at_most(ours, "read from the disk", pagecache.cached_bytes(workload.path) / MIB, allowed / MIB, unit="MiB")


def middle_item(bench: Bench, job: str, workload: Workload, cold: bool) -> None:
    contenders = [readers.ours(bench, "item", workload), readers.floor(bench, workload),
                  readers.simdjson(bench, "item", workload)]
    for contender in contenders if cold else []:
        contender.argv = [*contender.argv, "--repeat=1"]
        contender.before = partial(pagecache.make_cold, workload.path)
    ours, _, simdjson = bench.race(job, workload.name, contenders)
    readers.faster(bench, workload, ours, simdjson)


def run(bench: Bench) -> None:
    for workload in bench.workloads("cold-view", "blobs"):
        one_view(bench, workload)
    for workload in bench.inputs("cold-middle", *LARGE_CONTENT):
        middle_item(bench, "cold-middle", workload, cold=True)
    for workload in bench.inputs("small-pages", *LARGE_CONTENT):
        pagecache.load_in_small_pages(workload.path, workload.content_size)
        middle_item(bench, "small-pages", workload, cold=False)
        pagecache.load(workload.path, workload.content_size)
