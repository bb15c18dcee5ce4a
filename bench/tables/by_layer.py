"""by_layer.py WAY FILE: the area of each layer, timed from the file's name to the result. Imports are not timed."""

import gc
import importlib
import json
import struct
import sys
import time
from collections.abc import Callable
from typing import Any

NAMES = ["Layer", "Area"]


def with_json(path: str) -> Callable[[], Any]:
    pandas = importlib.import_module("pandas")

    def work() -> Any:
        with open(path, "rb") as file:
            content = json.loads(file.read(struct.unpack("<12xi4x", file.read(20))[0]))
        items, sets = content["items"], content["attributes"]
        rows = [sets[items[index]["attributes"]] for node in content["nodes"] for index in node["items"]]
        frame = pandas.DataFrame({name: [row[name]["value"] for row in rows] for name in NAMES})
        return frame.groupby("Layer").Area.sum().items(), content  # so that freeing it is not timed

    gc.disable()  # which would go through the growing content again and again
    return work


def with_duckdb(path: str, way: str) -> Callable[[], Any]:
    # DuckDB reads a stream through pyarrow if that is installed, and by itself if not.
    if way == "pyarrow":
        for name in ("pyarrow.dataset", "pandas"):
            importlib.import_module(name)
    else:
        hidden: Any = None
        sys.modules.update(pyarrow=hidden, pandas=hidden, numpy=hidden)
    sdtf, connection = importlib.import_module("sdtf"), importlib.import_module("duckdb").connect()

    def work() -> Any:
        parts = sdtf.open(path).table(NAMES if way == "chosen" else None)
        return connection.sql("select Layer, sum(Area) from parts group by Layer").fetchall(), parts

    return work


def main(way: str, path: str) -> None:
    work = with_json(path) if way == "json" else with_duckdb(path, way)
    start = time.perf_counter()
    sums, _ = work()
    ms = (time.perf_counter() - start) * 1e3
    print(json.dumps({"ms": ms, "answer": sorted((layer, round(area, 2)) for layer, area in sums)}))


if __name__ == "__main__":
    main(*sys.argv[1:])
