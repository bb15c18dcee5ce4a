"""Compares libsdtf's time a byte on a workload with that on its plain twin."""

from . import readers
from .bench import Bench, agree
from .contenders import report_of
from .results import WrongAnswer
from .workload import Workload

CALLS = {"middle": "item", "sum": "sum", "walk": "walk", "validate": "validate"}


def right_answer(bench: Bench, job: str, workload: Workload) -> object:
    if job == "middle":
        peer = readers.simdjson(bench, "item-new", workload)
        return report_of([*peer.argv, "--runs=1", workload.path])["answer"]
    return {"sum": workload.sum, "walk": workload.items, "validate": 0}[job]


def compare(bench: Bench, job: str, names: tuple[str, ...], bound: float) -> None:
    for twin in bench.workloads(job, *names):
        plain = bench.workload(twin.name.partition("-")[0])
        pair = (twin, plain)
        contenders = [readers.ours(bench, CALLS[job], twin), readers.ours(bench, CALLS[job], plain, f"on {plain.name}")]
        for contender in contenders:
            contender.checked = False
        measured = bench.race(job, twin.name, contenders)
        for workload, measurement in zip(pair, measured):
            expected = right_answer(bench, job, workload)
            if not agree(measurement.answer, expected):
                raise WrongAnswer(f"{job} on {workload.name}: {measurement.answer!r} where {expected!r} is expected")
        twin_time, plain_time = (each.median / workload.content_size for workload, each in zip(pair, measured))
        bench.at_most(measured[0], "the time a byte", twin_time / plain_time, bound)
        readers.frugal(bench, twin, measured[0])
