"""One item through a stored index, at 1 GB of content and at 1 MB"""

import dataclasses
import shutil
import subprocess
from functools import partial

from harness import pagecache, readers
from harness.bench import Bench
from harness.contenders import report_of
from harness.results import WrongAnswer
from harness.workload import Workload

SMALL = "libsdtf, at 1 MB"


def indexed(bench: Bench, workload: Workload, name: str) -> Workload:
    path = bench.scratch / name
    shutil.copyfile(workload.path, path)
    subprocess.run([bench.program("sdtf"), "index", path], check=True, stdout=subprocess.DEVNULL)
    return dataclasses.replace(workload, path=path)


def run(bench: Bench) -> None:
    for name in bench.selected("indexed", "numbers-x10"):
        pair = [indexed(bench, bench.workload(name), "large"), indexed(bench, bench.workload("numbers", 0.01), "small")]
        for job, cold in (("indexed", False), ("indexed, cold", True)):
            contenders = [readers.native(bench, label, "libsdtf", "item", each, repeat=1 if cold else 200)
                          for label, each in zip((readers.OURS, SMALL), pair)]
            for contender, each in zip(contenders, pair):
                contender.checked = False
                if cold:
                    contender.before = partial(pagecache.make_cold, each.path)
                else:
                    pagecache.load_in_small_pages(each.path, each.path.stat().st_size)
            large, small = bench.race(job, name, contenders)
            for measurement, each in zip((large, small), pair):
                peer = [*readers.simdjson(bench, "item-new", each).argv, "--runs=1", each.path]
                if measurement.answer != report_of(peer)["answer"]:
                    raise WrongAnswer(f"{job}: {measurement.reader} and simdjson disagree")
            bench.at_most(large, "the time at 1 MB", large.median / small.median, 2)
