"""A server on loopback that counts what is asked of it."""

import http.client
import re
import threading
from contextlib import contextmanager, suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer


@contextmanager
def counted(answer):
    """Yields an origin, and a list with the size of each reply. `answer(path, range)` gives a reply's status, headers
    and body."""
    sizes = []

    class Handler(BaseHTTPRequestHandler):
        protocol_version = "HTTP/1.1"
        disable_nagle_algorithm = True

        def handle(self):
            with suppress(ConnectionError):
                super().handle()

        def do_GET(self):
            status, headers, body = answer(self.path, self.headers["Range"])
            sizes.append(len(body))
            self.send_response(status)
            for name, value in {**headers, "Content-Length": len(body)}.items():
                self.send_header(name, value)
            self.end_headers()
            self.wfile.write(body)

        def log_message(self, *_):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}", sizes
        finally:
            server.shutdown()


def from_bytes(data):
    def answer(_, wanted):
        first, last = map(int, re.findall(r"\d+", wanted))
        body = data[first:last + 1]
        return 206, {"Content-Range": f"bytes {first}-{first + len(body) - 1}/{len(data)}"}, body

    return answer


def from_port(port):
    """Passes each request on, as it is, to another server on loopback."""

    def answer(path, wanted):
        connection = http.client.HTTPConnection("127.0.0.1", port, timeout=60)
        try:
            connection.request("GET", path, headers={"Range": wanted} if wanted else {})
            reply = connection.getresponse()
            return reply.status, dict(reply.getheaders()), reply.read()
        finally:
            connection.close()

    return answer
