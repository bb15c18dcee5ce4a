"""Serving over HTTP

wrk asks `sdtf serve` and nginx in turns, on loopback. The server has one core and one thread or worker,
and wrk has another core."""

import json
import os
import random
import resource
import socket
import struct
import subprocess
import time
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass
from http.client import HTTPConnection
from pathlib import Path
from typing import Any

from harness.bench import Bench
from harness.contenders import private_memory, report_of
from harness.results import Failure, Skip, WrongAnswer
from harness.workload import Workload

MOST_VIEWS = 256
LOOKUPS = 100_000
CONNECTIONS = 64
CROWD = 1000
CROWD_SECONDS = 30
NGINX_SETTINGS = """
daemon off; master_process off; pid nginx.pid; worker_rlimit_nofile 4096;
events {{ worker_connections 2048; }}
http {{
    access_log off;
    sendfile on;
    tcp_nopush on;
    open_file_cache max=2000 inactive=10m;
    open_file_cache_valid 10m;
    keepalive_requests 1000000000;
    client_body_temp_path temp; proxy_temp_path temp; fastcgi_temp_path temp;
    uwsgi_temp_path temp; scgi_temp_path temp;
    server {{ listen 127.0.0.1:{port}; root static; }}
}}
"""


@dataclass
class Server:
    name: str
    pid: int
    port: int

    def get(self, path: str) -> bytes:
        connection = HTTPConnection("127.0.0.1", self.port, timeout=60)
        try:
            connection.request("GET", path)
            return connection.getresponse().read()
        finally:
            connection.close()


def on_core(which: int, *argv: str | Path) -> list[str | Path]:
    cores = sorted(os.sched_getaffinity(0))
    return ["taskset", "-c", str(cores[which]), *argv]


def free_port() -> int:
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return int(probe.getsockname()[1])


@contextmanager
def running(name: str, port: int, *argv: str | Path) -> Iterator[Server]:
    with subprocess.Popen(on_core(0, *argv), stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL) as process:
        try:
            deadline = time.monotonic() + 30
            while True:
                with socket.socket() as probe:
                    if probe.connect_ex(("127.0.0.1", port)) == 0:
                        break
                if process.poll() is not None or time.monotonic() > deadline:
                    raise Failure(f"{name} did not start")
                time.sleep(0.02)
            yield Server(name, process.pid, port)
        finally:
            process.terminate()


@contextmanager
def both_servers(bench: Bench, workload: Workload) -> Iterator[tuple[Server, Server]]:
    port = free_port()
    with running("sdtf serve", port, bench.program("sdtf"), "serve", workload.path.resolve().parent,
                 "--port", str(port), "--threads", "1") as ours:
        port = free_port()
        settings = bench.scratch / "nginx.conf"
        settings.write_text(NGINX_SETTINGS.format(port=port))
        with running("nginx", port, "nginx", "-p", bench.scratch, "-e", "nginx.log", "-c", settings) as nginx:
            yield ours, nginx


def route(workload: Workload, rest: str) -> str:
    return f"/api/{workload.path.resolve().name}/{rest}"


def static_file(bench: Bench, name: str, data: bytes) -> str:
    (bench.scratch / "static").mkdir(exist_ok=True)
    (bench.scratch / "static" / name).write_bytes(data)
    return f"/{name}"


def load(bench: Bench, server: Server, paths: Sequence[str], seconds: int, connections: int) -> dict[str, Any]:
    listing = bench.scratch / "paths.txt"
    listing.write_text("\n".join(paths))
    return report_of(on_core(-1, "wrk", "-t1", f"-c{connections}", f"-d{seconds}s", "--timeout", "10s",
                             "-s", bench.source / "bench/serve/requests.lua", f"http://127.0.0.1:{server.port}",
                             "--", listing))


def compare(bench: Bench, job: str, workload: Workload, turns: Sequence[tuple[Server, Sequence[str]]],
            quantity: str, unit: str, divisor: float) -> None:
    samples: dict[str, list[float]] = {server.name: [] for server, _ in turns}
    # The first round maps the pages and fills the caches. A smoke run has only that one.
    rounds = bench.runs + 1 if bench.scale >= 1 else 1
    for number in range(rounds):
        for server, paths in turns[::-1] if number % 2 else turns:
            report = load(bench, server, paths, 1, CONNECTIONS)
            if report["errors"]:
                raise WrongAnswer(f"{job}: {report['errors']} requests to {server.name} failed")
            samples[server.name].append(report[quantity] / report["seconds"] / divisor)
    ours, nginx = (bench.record(job, workload.name, server.name, samples[server.name][-bench.runs:], unit,
                                private_memory(server.pid)) for server, _ in turns)
    bench.at_least(ours, "rate, to nginx's", ours.median / nginx.median, 0.9)


def content_of(workload: Workload) -> tuple[dict[str, Any], int]:
    """The content as Python reads it, and where the attached buffer starts."""
    with workload.path.open("rb") as file:
        length = struct.unpack_from("<i", file.read(20), 12)[0]
        return json.loads(file.read(length)), 20 + length


def views(bench: Bench, workload: Workload) -> None:
    content, attached = content_of(workload)
    routes, files = [], []
    with both_servers(bench, workload) as (ours, nginx), workload.path.open("rb") as file:
        for index, view in enumerate(content["bufferViews"][:MOST_VIEWS]):
            data = os.pread(file.fileno(), view["byteLength"], attached + view["byteOffset"])
            routes.append(route(workload, f"views/{index}"))
            files.append(static_file(bench, f"{index}.bin", data))
            if ours.get(routes[-1]) != data or nginx.get(files[-1]) != data:
                raise WrongAnswer(f"view {index} of {workload.name} is not served as it is stored")
        os.sync()
        compare(bench, "serve views", workload, [(ours, routes), (nginx, files)], "bytes", "MB/s", 1e6)


def lookups(server: Server, workload: Workload) -> list[str]:
    """Routes of items from all over the asset, the first of which have been checked."""
    items = content_of(workload)[0]["items"]
    indices = random.Random(8).choices(range(len(items)), k=LOOKUPS)
    for index in indices[:100]:
        found = json.loads(server.get(route(workload, f"items/{index}")))
        if (found.get("item"), found.get("value")) != (index, items[index].get("value")):
            raise WrongAnswer(f"item {index} of {workload.name} is served as {found}")
    return [route(workload, f"items/{index}") for index in indices]


def items(bench: Bench, workload: Workload) -> None:
    with both_servers(bench, workload) as (ours, nginx):
        routes = lookups(ours, workload)
        small = static_file(bench, "item.json", ours.get(routes[0]))
        compare(bench, "serve items", workload, [(ours, routes), (nginx, [small])], "requests", "requests/s", 1)


def memory_growth(samples: Sequence[int]) -> float:
    """From the most in the second sixth of the run, when every connection is open, to the most after that."""
    sixth = len(samples) // 6
    return (max(samples[2 * sixth:]) - max(samples[sixth:2 * sixth + 1])) / 2**20


def crowd(bench: Bench, workload: Workload) -> None:
    most = resource.getrlimit(resource.RLIMIT_NOFILE)[1]
    if most < 2 * CROWD:
        raise Skip(f"the limit on open files is too low for {CROWD} connections")
    resource.setrlimit(resource.RLIMIT_NOFILE, (most, most))
    seconds = max(2, round(CROWD_SECONDS * min(bench.scale, 1)))
    with both_servers(bench, workload) as (ours, _), ThreadPoolExecutor(1) as pool:
        paths = lookups(ours, workload)
        count = len(content_of(workload)[0]["bufferViews"])
        paths[::10] = [route(workload, f"views/{n % count}") for n in range(len(paths[::10]))]
        paths[5::100] = [route(workload, f"nodes/0/items?offset={n % 90}&limit=10") for n in range(len(paths[5::100]))]
        result = pool.submit(load, bench, ours, paths, seconds, CROWD)
        memory = []
        while not result.done():
            memory.append(private_memory(ours.pid))
            time.sleep(0.1)
        report = result.result()
    measured = bench.record(f"serve {CROWD:,} connections", workload.name, ours.name,
                            [report["requests"] / report["seconds"]], "requests/s", max(memory))
    bench.at_most(measured, f"errors in {seconds} s", report["errors"], 0, unit="")
    bench.at_most(measured, "growth of private memory", memory_growth(memory), 1, unit="MiB")


def run(bench: Bench) -> None:
    bench.need("wrk", "nginx", "taskset")
    for workload in bench.workloads("serve views", "blobs"):
        views(bench, workload)
    for workload in bench.workloads("serve items", "numbers", "building"):
        items(bench, workload)
    for workload in bench.workloads("serve connections", "blobs"):
        crowd(bench, workload)
