"""The command against an HTTPS server on loopback that resets its connections."""

import contextlib
import os
import random
import re
import signal
import socket
import socketserver
import ssl
import struct
import threading
import unittest

from certificate import make_certificate, needs_openssl
from support import Case, binary, sdtf

VIEW = random.Random(1).randbytes(200_000)
ASSET = binary({
    "asset": {"version": "1.0"}, "buffers": [{"byteLength": len(VIEW)}],
    "bufferViews": [{"buffer": 0, "byteOffset": 0, "byteLength": len(VIEW), "contentType": "text/plain"}],
}, VIEW)


class Handler(socketserver.BaseRequestHandler):
    """Each connection takes the next step of the server's `plan`, which says when it is reset."""

    def handle(self):
        self.server.connections += 1
        step = self.server.plan.pop(0) if self.server.plan else "never"
        link = self.request
        link.settimeout(60)
        # With no time to linger, closing sends a reset.
        link.setsockopt(socket.SOL_SOCKET, socket.SO_LINGER, struct.pack("ii", 1, 0))
        link.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        with contextlib.suppress(OSError):
            if step == "in the handshake":
                link.recv(1)
            else:
                link = self.server.tls.wrap_socket(link, server_side=True)
                while self.answer(link, step):
                    pass
        link.close()

    @staticmethod
    def answer(link, step):
        wanted = re.search(rb"Range: bytes=(\d+)-(\d+)", link.recv(1 << 16))
        if not wanted or step == "before the reply":
            return False
        first, last = map(int, wanted.groups())
        body = ASSET[first:last + 1]
        head = (f"HTTP/1.1 206 Partial Content\r\nContent-Range: bytes {first}-{last}/{len(ASSET)}\r\n"
                f"Content-Length: {len(body)}\r\n\r\n")
        link.sendall(head.encode() + (body[:1000] if step == "in the reply" else body))
        return step == "never"


@needs_openssl
class Resets(Case):
    def setUp(self):
        super().setUp()
        os.environ["no_proxy"] = "*"
        certificate = make_certificate(self.folder)
        self.server = socketserver.TCPServer(("127.0.0.1", 0), Handler)
        self.server.tls = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
        self.server.tls.load_cert_chain(certificate, self.folder / "key.pem")
        threading.Thread(target=self.server.serve_forever, args=[0.01], daemon=True).start()
        self.addCleanup(self.server.server_close)
        self.addCleanup(self.server.shutdown)
        self.trust = "--ca-file", certificate

    def cat(self, plan, *flags, **options):
        self.server.plan, self.server.connections = plan, 0
        return sdtf("cat", f"https://127.0.0.1:{self.server.server_address[1]}/a.sdtf", "--view", 0, *flags, **options)

    def test_a_reset_at_any_moment_is_survived(self):
        for step in ("in the handshake", "before the reply", "in the reply", "after the reply"):
            with self.subTest(step):
                self.assertEqual(self.cat([step] * 2, *self.trust).stdout, VIEW)
                self.assertGreater(self.server.connections, 1)

    def test_a_handshake_that_is_always_reset_is_given_up(self):
        self.assertIn(b"(4 attempts)", self.cat(["in the handshake"] * 9, *self.trust, status=1).stderr)

    def test_an_untrusted_certificate_is_not_tried_again(self):
        self.assertIn(b"certificate", self.cat([], status=1).stderr)
        self.assertEqual(self.server.connections, 1)

    def test_a_ca_file_of_another_certificate_is_of_no_use(self):
        other = make_certificate(self.write("other/empty", b"").parent)
        self.assertRegex(self.cat([], "--ca-file", other, status=1).stderr, b"[Cc]ertificate")

    def test_a_closed_output_still_ends_the_command_with_sigpipe(self):
        reader, writer = os.pipe()
        os.close(reader)
        self.addCleanup(os.close, writer)
        self.cat([], *self.trust, stdout=writer, status=-signal.SIGPIPE)


if __name__ == "__main__":
    unittest.main()
