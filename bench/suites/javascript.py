"""The npm package, in Node.js"""

import gzip

from harness import readers
from harness.bench import Bench
from harness.contenders import Command, Stepped
from harness.results import Skip
from workloads.catalogue import PLAIN

from .geometry import PANELS, TRIANGLES_A_PANEL, generated, scaled

OURS = "libsdtf, npm"


def run(bench: Bench) -> None:
    package = bench.build / "wasm/package/lib"
    if not (package / "code.js").is_file():
        raise Skip("the npm package is not built; run ./dev wasm")
    script = bench.node(bench.source / "bench/javascript/jobs.mjs", package / "node.js")

    for workload in bench.inputs("npm middle", *PLAIN):
        call = [*script, "item", str(workload.items // 2)]
        again, first, *sdk = bench.race("npm middle", workload.name, [
            Stepped(OURS, call, paths=[workload.path], native=False),
            Command(f"{OURS}, first call", [*call, workload.path], reports=True),
            *readers.sdk_item(bench, workload, "value"),
        ])
        for peer in sdk:
            readers.faster(bench, workload, again, peer, 50)
            readers.faster(bench, workload, first, peer, 50)

    panels = scaled(bench, PANELS)
    for name in bench.selected("npm triangles", "facade"):
        path = generated(bench, "facade", panels)
        ours, peer = bench.race("npm triangles", name, [
            Command(OURS, [*script, "triangles", "0", path], reports=True),
            Command("rhino3dm", bench.node(bench.source / "bench/geometry/triangles.js", "all", path), reports=True),
        ], expect=panels * TRIANGLES_A_PANEL)
        bench.at_least(ours, "speed, to rhino3dm's", peer.median / ours.median, 5)
        size = sum(len(gzip.compress(each.read_bytes())) for each in package.glob("*.js"))
        bench.at_most(ours, "all its code, gzipped", size / 1e3, 250, unit="KB")
