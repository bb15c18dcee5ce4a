"""Pipes, sockets and URLs give what a path gives, in little memory."""

import gzip
import http.server
import json
import os
import platform
import re
import resource
import select
import shutil
import socket
import struct
import subprocess
import threading
import unittest

from reader import READING, make, message, open_terminal, read_terminal, with_views
from support import COMMAND, Case, sdtf, split

MIB = 1 << 20
ASSET = with_views((gzip.compress(b"first" * 999), {"contentEncoding": "gzip"}), (bytes(range(256)) * 8192, {}))
CALLS = READING + [["cat", "--item", 1], ["cat", "--view", 0, "--raw"], ["items", "--csv"], ["validate"]]


def blobs(count):
    """The start of an asset with that many views of 1 MiB, without their bytes."""
    views = [{"buffer": 0, "byteOffset": n * MIB, "byteLength": MIB, "contentType": "a/b"} for n in range(count)]
    content = split(make([], bufferViews=views, buffers=[{"byteLength": count * MIB}]))[0]
    return struct.pack("<4sIIiI", b"sdtf", 1, 20 + len(content) + count * MIB, len(content), 0) + content


def blob(index):
    return struct.pack("<I", index) * (MIB // 4)


def peak_memory(process):
    with open(f"/proc/{process.pid}/status") as status:
        return int(re.search(r"VmHWM:\s*(\d+)", status.read())[1]) * 1024


class Sources(Case):
    def same_as_from_a_path(self, file, name, run):
        path = self.write("plain.sdtf", ASSET)
        for call in CALLS:
            expected = sdtf(call[0], path, *call[1:]).stdout.replace(bytes(path), name.encode())
            self.assertTrue(run(call[0], file, *call[1:]).stdout == expected, call)


class Pipes(Sources):
    def test_every_command_reads_a_pipe(self):
        for data in ASSET, ASSET + b"bytes after the end", gzip.compress(ASSET):
            for call in CALLS[:-1]:
                expected = sdtf(call[0], "standard input", *call[1:], cwd=self.write("standard input", data).parent)
                self.assertTrue(sdtf(call[0], "-", *call[1:], input=data).stdout == expected.stdout, call)

    def test_every_command_reads_a_redirected_file(self):
        def run(*call):
            with open(self.folder / "plain.sdtf", "rb") as file:
                return sdtf(*call, stdin=file)

        self.same_as_from_a_path("-", "standard input", run)

    def test_every_command_reads_a_named_pipe(self):
        fifo = self.folder / "no-table.csv"
        os.mkfifo(fifo)

        def run(*call):
            threading.Thread(target=fifo.write_bytes, args=[ASSET], daemon=True).start()
            return sdtf(*call)

        self.same_as_from_a_path(fifo, str(fifo), run)
        self.assertEqual(run("convert", fifo, "-").stdout, sdtf("convert", self.write("a.sdtf", ASSET), "-").stdout)

    def test_every_command_reads_a_socket_that_does_not_block_and_trickles(self):
        def send(ours):
            with ours:
                for at in range(40):
                    ours.sendall(ASSET[at:at + 1])
                ours.sendall(ASSET[40:])

        def run(*call):
            ours, theirs = socket.socketpair()
            theirs.setblocking(False)
            threading.Thread(target=send, args=[ours], daemon=True).start()
            with theirs:
                return sdtf(*call, stdin=theirs)

        self.same_as_from_a_path("-", "standard input", run)

    def test_a_piped_asset_finds_its_external_buffers_only_with_folder(self):
        self.write("side.bin", b"beside")
        data = with_views((b"xxxxxx", {"buffer": 1}), buffers=[{"byteLength": 6}, {"byteLength": 6, "uri": "side.bin"}])
        for piped in data, split(data)[0]:
            self.assertIn("side.bin", message("cat", "-", "--view", 0, input=piped, cwd=self.folder))
            self.assertEqual(sdtf("cat", "-", "--view", 0, "--folder", self.folder, input=piped).stdout, b"beside")

    def test_a_buffer_outside_the_folder_needs_allow_outside(self):
        self.write("side.bin", b"beside")
        data = with_views((b"xxxxxx", {}), buffers=[{"byteLength": 6, "uri": "../side.bin"}])
        path = self.write("inner/a.jsdtf", split(data)[0])
        self.assertIn("--allow-outside", message("cat", path, "--view", 0))
        self.assertEqual(sdtf("cat", path, "--view", 0, "--allow-outside").stdout, b"beside")

    def pipe_blobs(self, count, *call):
        """The command's output, after checking that it stayed under 32 MiB."""
        with open(self.folder / "output", "wb") as output:
            with subprocess.Popen([COMMAND, *map(str, call)], stdin=subprocess.PIPE, stdout=output) as process:
                process.stdin.write(blobs(count))
                for index in range(count):
                    process.stdin.write(blob(index))
                process.stdin.flush()
                self.assertLess(peak_memory(process), 32 * MIB)
        self.assertEqual(process.returncode, 0)
        return (self.folder / "output").read_bytes()

    def test_extract_of_a_gigabyte_needs_under_32_mib(self):
        if shutil.disk_usage(self.folder).free < 2000 * MIB:
            self.skipTest("the temporary folder has no room for a gigabyte")
        self.assertEqual(self.pipe_blobs(1000, "extract", "-", self.folder / "out").count(b"\n"), 1000)
        for index in 0, 500, 999:
            self.assertTrue((self.folder / "out" / f"view-{index:03}.bin").read_bytes() == blob(index))

    def test_the_other_commands_do_not_keep_the_attached_buffer_either(self):
        self.assertTrue(self.pipe_blobs(100, "cat", "-", "--view", 50) == blob(50))
        self.assertEqual(json.loads(self.pipe_blobs(100, "info", "-", "--json"))["counts"]["bufferViews"], 100)
        self.assertEqual(self.pipe_blobs(100, "validate", "-"), b"standard input: valid\n")
        self.assertTrue(self.pipe_blobs(100, "convert", "-", "-").endswith(blob(99)))

    def test_validate_reads_a_pipe_into_memory_where_no_temporary_file_can_be_made(self):
        sdtf("validate", "-", input=ASSET, env={**os.environ, "TMPDIR": str(self.folder / "missing")})

    def test_a_temporary_file_that_fills_up_is_an_error(self):
        def limit_files():
            resource.setrlimit(resource.RLIMIT_FSIZE, (MIB, MIB))

        self.assertIn("temporary file", message("validate", "-", input=ASSET, preexec_fn=limit_files))

    def test_validate_does_not_wait_for_the_end_of_a_foreign_pipe(self):
        with subprocess.Popen(["yes", "solid"], stdout=subprocess.PIPE) as endless:
            self.assertIn(b"FILE_FORMAT_UNKNOWN", sdtf("validate", "-", stdin=endless.stdout, status=1).stdout)

    def test_a_slow_extraction_shows_progress_on_a_terminal_and_then_clears_it(self):
        ours, theirs = open_terminal()
        call = [COMMAND, "extract", "-", self.folder]
        with subprocess.Popen(call, stdin=subprocess.PIPE, stdout=subprocess.DEVNULL, stderr=theirs) as process:
            os.close(theirs)
            process.stdin.write(blobs(1))
            for _ in range(256):
                process.stdin.write(bytes(MIB // 256))
                process.stdin.flush()
                select.select([ours], [], [], 0.1)
            process.stdin.close()
            shown = read_terminal(ours)
        self.assertRegex(shown, rb"Extracting [\d.]+ .iB of 1.0 MiB \(\d+%\)\r\x1b\[K$")


class RangeHandler(http.server.BaseHTTPRequestHandler):
    def do_GET(self):
        data = self.server.data
        first, last = map(int, re.fullmatch(r"bytes=(\d+)-(\d+)", self.headers["Range"]).groups())
        body = data[first:last + 1]
        self.server.requests.append((self.headers, len(body)))
        self.send_response(404 if "missing" in self.path else 206)
        self.send_header("Content-Range", f"bytes {first}-{first + len(body) - 1}/{len(data)}")
        self.send_header("Content-Length", str(len(body)))
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, *arguments):
        pass


class Urls(Sources):
    def setUp(self):
        super().setUp()
        self.server = http.server.ThreadingHTTPServer(("127.0.0.1", 0), RangeHandler)
        self.server.data, self.server.requests = ASSET, []
        threading.Thread(target=self.server.serve_forever, args=[0.01], daemon=True).start()
        self.addCleanup(self.server.server_close)
        self.addCleanup(self.server.shutdown)
        self.host = f"127.0.0.1:{self.server.server_port}"
        self.url = f"http://{self.host}/a.sdtf"
        os.environ["no_proxy"] = "127.0.0.1"
        if b"without HTTP" in subprocess.run([COMMAND, "info", self.url], capture_output=True).stderr:
            self.skipTest("built without HTTP")
        self.server.requests.clear()

    def test_every_command_reads_a_url(self):
        self.same_as_from_a_path(self.url, self.url, sdtf)

    def test_libcurl_is_loaded_only_for_a_url(self):
        def loads_libcurl(file):
            return b"libcurl" in sdtf("info", file, env={**os.environ, "LD_DEBUG": "files"}).stderr

        if platform.libc_ver()[0] != "glibc":
            self.skipTest("only glibc's loader tells what it loads")
        self.assertEqual([loads_libcurl(self.write("a.sdtf", ASSET)), loads_libcurl(self.url)], [False, True])

    def test_cat_fetches_one_view_and_extract_shares_a_request(self):
        self.server.data = blobs(8) + b"".join(map(blob, range(8)))
        self.assertTrue(sdtf("cat", self.url, "--view", 5).stdout == blob(5))
        self.assertLess(sum(size for _, size in self.server.requests), 1.5 * MIB)
        self.server.requests.clear()
        sdtf("extract", self.url, self.folder)
        self.assertTrue([path.read_bytes() for path in sorted(self.folder.iterdir())] == list(map(blob, range(8))))
        self.assertLessEqual(len(self.server.requests), 3)

    def test_the_token_and_headers_are_sent(self):
        environment = {**os.environ, "SDTF_TOKEN": "ambient", "SDTF_TOKEN_ORIGIN": f"HTTP://{self.host}/"}
        for flags, token in ([], "ambient"), (["--token", "given"], "given"):
            sdtf("info", self.url, "--header", "A: 1", "--header", "B: 2", *flags, env=environment)
            headers, _ = self.server.requests[-1]
            self.assertEqual([headers["Authorization"], headers["A"], headers["B"]], [f"Bearer {token}", "1", "2"])

    def test_the_token_of_the_environment_goes_only_to_its_own_origin(self):
        def sent(origin, *call):
            self.server.requests.clear()
            done = sdtf(*call, env={**os.environ, "SDTF_TOKEN": "ambient", "SDTF_TOKEN_ORIGIN": origin})
            return {headers["Authorization"] for headers, _ in self.server.requests}, done.stderr

        for origin in f"https://{self.host}", f"http://{self.host[:-1]}", "http://127.0.0.1":
            self.assertEqual(sent(origin, "info", self.url), ({None}, b""))
        for origin in "", self.host:
            tokens, complaint = sent(origin, "info", self.url)
            self.assertEqual(tokens, {None})
            self.assertIn(b"SDTF_TOKEN_ORIGIN", complaint)
        call = "cat", self.local_asset(), "--view", 0, "--allow-network"
        self.assertEqual(sent(f"http://{self.host}", *call), ({"Bearer ambient"}, b""))
        self.assertEqual(sent("http://127.0.0.1", *call), ({None}, b""))

    def test_a_message_keeps_a_urls_secrets(self):
        text = message("info", f"http://user:secret@{self.host}/missing?signature=secret")
        self.assertTrue(text.startswith(f"sdtf: http://{self.host}/missing: "), text)
        self.assertNotIn("secret", text)

    def local_asset(self):
        return self.write("a.jsdtf", split(with_views((b"xxxx", {}), buffers=[{"byteLength": 4, "uri": self.url}]))[0])

    def test_a_local_asset_makes_a_request_only_with_allow_network(self):
        path = self.local_asset()
        self.assertIn("--allow-network", message("cat", path, "--view", 0))
        self.assertEqual(self.server.requests, [])
        self.assertEqual(sdtf("cat", path, "--view", 0, "--allow-network", "--token", "mine").stdout, b"sdtf")
        self.assertEqual({headers["Authorization"] for headers, _ in self.server.requests}, {None})


if __name__ == "__main__":
    unittest.main()
