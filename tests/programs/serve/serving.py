"""A server for the length of a test, and the assets that the server's tests share."""

import gzip
import http.client
import json
import random
import signal
import socket
import subprocess
import tempfile
import time
from collections import namedtuple
from urllib.parse import urlsplit

import support

Reply = namedtuple("Reply", "status headers body")

# Wine makes a Ctrl-C of SIGINT, but SIGTERM kills.
STOP = signal.SIGINT if support.UNDER_WINE else signal.SIGTERM
PLAIN = random.Random(1).randbytes(70_000)
TEXT = b"floor,area\n" * 3000
ZIPPED = gzip.compress(TEXT, mtime=0)


def with_views(*views, **root):
    """A binary asset from pairs of stored bytes and a view's other properties."""
    records, attached = [], b""
    for stored, properties in views:
        records.append({"buffer": 0, "byteOffset": len(attached), "byteLength": len(stored),
                        "contentType": "application/octet-stream", **properties})
        attached += stored
    content = {"asset": {"version": "1.0"}, "bufferViews": records, "buffers": [{"byteLength": len(attached)}]}
    return support.binary({**content, **root}, attached)


def with_value(value):
    return support.binary({"asset": {"version": "1.0"}, "items": [{"value": value}]})


def with_external(uri, length):
    return json.dumps({
        "asset": {"version": "1.0"}, "buffers": [{"byteLength": length, "uri": uri}],
        "bufferViews": [{"buffer": 0, "byteOffset": 0, "byteLength": length, "contentType": "text/plain"}],
    }).encode()


SAMPLE = with_views(
    (PLAIN, {"contentType": "image/png", "name": "plan.png"}),
    (ZIPPED, {"contentType": "text/csv", "contentEncoding": "gzip"}),
    (b"", {}),
    typeHints=[{"name": name} for name in ("double", "string", "image", "geometry.point3d")],
    accessors=[{"bufferView": 0}],
    attributes=[{"Name": {"value": "Façade", "typeHint": 1}},
                {"Layer": {"value": "Outer walls", "typeHint": 1}, "Area": {"value": 12.5, "typeHint": 0}},
                {"Area": {"value": 3, "typeHint": 0}, "Preview": {"accessor": 0, "typeHint": 2}}],
    items=[{"value": 1.5, "typeHint": 0, "attributes": 1}, {"value": 2, "typeHint": 0, "attributes": 2},
           {"accessor": 0, "typeHint": 2}, {"value": [1, 2, 3], "typeHint": 3}, {"value": "x" * 500, "typeHint": 1}],
    nodes=[{"name": "[0,0]", "items": [0, 1], "typeHint": 0}, {"name": "[0,1]", "items": [2], "nodes": [2]},
           {"items": [3, 0]}],
    chunks=[{"name": "first", "attributes": 0, "nodes": [0, 1]}, {"name": "second", "items": [4]}])


def wait_until(condition, what):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline, f"gave up waiting until {what}"
        time.sleep(0.01)


def is_listening(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


class Client:
    def __init__(self, port, host="127.0.0.1"):
        self.host, self.port = host, port
        self.url = f"http://{host}:{port}/"

    def connect(self):
        return http.client.HTTPConnection(self.host, self.port, timeout=60)

    def get(self, target, method="GET", **headers):
        """Headers are named with _ for -."""
        connection = self.connect()
        try:
            connection.request(method, target, headers={k.replace("_", "-"): v for k, v in headers.items()})
            response = connection.getresponse()
            return Reply(response.status, response.headers, response.read())
        finally:
            connection.close()

    def json(self, target, status=200, **headers):
        reply = self.get(target, **headers)
        assert reply.status == status, f"{target} gave {reply.status}: {reply.body[:300]!r}"
        assert reply.headers["Content-Type"] == "application/json"
        return json.loads(reply.body)

    def error(self, target, status, **headers):
        error = self.json(target, status, **headers)["error"]
        assert error["status"] == status and error["code"] and error["message"]
        return error

    def entries(self, target, name):
        """Every entry, by following `next`. The target has a query."""
        offset = 0
        while offset is not None:
            page = self.json(f"{target}&offset={offset}")
            yield from page[name]
            offset = page["next"]

    def raw(self, request):
        """All that the server sends until it closes the connection."""
        with socket.create_connection((self.host, self.port), timeout=60) as connection:
            connection.sendall(request)
            return b"".join(iter(lambda: connection.recv(1 << 16), b""))

    def begin(self, target):
        """A reply whose body is left unread, so that a large one stays under way."""
        connection = self.connect()
        connection.request("GET", target, headers={"Connection": "close"})
        return connection.getresponse()


class Server(Client):
    def __init__(self, *arguments, **options):
        self.messages = tempfile.TemporaryFile()
        options.setdefault("stdin", subprocess.DEVNULL)
        self.process = subprocess.Popen([support.COMMAND, *map(str, arguments), "--port", "0"],
                                        stdout=subprocess.PIPE, stderr=self.messages, **options)
        with self.process.stdout as output:
            self.address = output.readline().decode().strip()
        assert self.address, f"the server did not start: {self.stop(1)}"
        super().__init__(urlsplit(self.address).port)

    def stop(self, expected=0):
        """Ends it with a signal, which also runs the leak check of a sanitized build. Returns its messages."""
        if self.messages.closed:
            return ""
        self.process.send_signal(STOP)
        try:
            status = self.process.wait(60)
        finally:
            self.process.kill()
        with self.messages:
            self.messages.seek(0)
            text = self.messages.read().decode(errors="replace")
        assert status == expected, f"the server exited with {status}: {text}"
        return text


class Case(support.Case):
    """The served folder is `assets`, which holds a/sample.sdtf."""

    def setUp(self):
        super().setUp()
        self.assets = self.folder / "assets"
        self.sample = self.put("a/sample.sdtf", SAMPLE)

    def put(self, name, data):
        return self.write(f"assets/{name}", data)

    def replace(self, name, data):
        self.write("replacement", data).replace(self.assets / name)

    def start(self, *arguments, **options):
        server = Server(*arguments, **options)
        self.addCleanup(server.stop)
        return server

    def serve(self, *flags):
        return self.start("serve", self.assets, *flags)
