"""Tables: the area of each layer, from Python"""

from harness.bench import Bench
from harness.contenders import Command
from harness.results import Skip

WAYS = {"json": "json.loads, pandas", "all": "DuckDB", "chosen": "DuckDB, two columns",
        "pyarrow": "DuckDB with pyarrow"}


def run(bench: Bench) -> None:
    python = bench.source / "build/conda/python/bin/python"
    if not python.is_file():
        raise Skip("pandas and DuckDB are not installed; run ./dev bench with micromamba on the PATH")
    package = bench.program("src/bindings/python/sdtf/_native.abi3.so").parents[1]
    script = ["env", f"PYTHONPATH={package}", str(python), "-P", str(bench.source / "bench/tables/by_layer.py")]
    for workload in bench.workloads("by-layer", "building"):
        peer, *ours = bench.race("by-layer", workload.name, [
            Command(name, [*script, way, workload.path], reports=True) for way, name in WAYS.items()])
        for each in ours:
            bench.at_least(each, "speed, to json.loads'", peer.median / each.median, 20)
            bench.at_most(each, "private memory, to json.loads'", each.memory / peer.memory, 0.1)
