"""Starting and stopping serve and view."""

import os
import signal
import subprocess
import unittest

import serving
import support


class Serve(serving.Case):
    def test_other_commands_do_not_load_libmicrohttpd(self):
        loaded = support.sdtf("info", self.sample, env={"LD_DEBUG": "files"}).stderr
        self.assertIn(b"libc.so", loaded)
        self.assertNotIn(b"microhttpd", loaded)
        self.assertNotIn(b"gnutls", loaded)

    def test_a_bad_folder_or_port_is_reported(self):
        self.assertIn(b"No such file", support.sdtf("serve", self.folder / "x", "--port", 0, status=1).stderr)
        self.assertIn(b"sdtf view", support.sdtf("serve", self.sample, "--port", 0, status=1).stderr)
        self.assertIn(b"in use", support.sdtf("serve", self.assets, "--port", self.serve().port, status=1).stderr)
        support.sdtf("serve", self.assets, "--port", 65536, status=2)

    def test_sigterm_and_sigint_end_it_with_connections_open(self):
        for number in {serving.STOP, signal.SIGINT}:
            server = self.serve()
            idle = server.connect()
            self.addCleanup(idle.close)
            idle.request("GET", "/api/a/sample.sdtf/items?limit=1")
            idle.getresponse().read()
            server.process.send_signal(number)
            self.assertEqual(server.process.wait(60), 0)
            self.assertEqual(server.stop(), "")

    def test_a_burst_of_requests_is_answered_without_a_further_one(self):
        """libmicrohttpd reads events 128 at a time, which makes that number a special case."""
        server = self.serve("--threads", 1, "--idle-timeout", 600)
        connections = [server.connect() for _ in range(128)]
        for connection in connections:
            self.addCleanup(connection.close)
            connection.request("GET", "/files/a/sample.sdtf", headers={"Range": "bytes=0-3"})
            connection.getresponse().read()
        server.process.send_signal(signal.SIGSTOP)
        try:
            os.waitpid(server.process.pid, os.WUNTRACED)
            for connection in connections:
                connection.request("GET", "/files/a/sample.sdtf", headers={"Range": "bytes=0-3"})
        finally:
            server.process.send_signal(signal.SIGCONT)
        for connection in connections:
            self.assertEqual(connection.getresponse().read(), b"sdtf")

    def start_long_reply(self):
        with open(self.assets / "b.bin", "wb") as file:
            file.truncate(48 << 20)
        server = self.serve()
        response = server.begin("/files/b.bin")
        self.addCleanup(response.close)
        server.process.send_signal(serving.STOP)
        serving.wait_until(lambda: not serving.is_listening(server.port), "the server stops listening")
        return server, response

    def test_a_reply_that_is_under_way_is_finished(self):
        _, response = self.start_long_reply()
        self.assertEqual(len(response.read()), 48 << 20)

    def test_a_client_that_does_not_read_cannot_keep_it_alive(self):
        server, _ = self.start_long_reply()
        self.assertEqual(server.stop(), "")


class View(serving.Case):
    def view(self, file, *flags, **options):
        return self.start("view", file, "--no-browser", *flags, **options)

    def test_it_serves_one_file_and_follows_it(self):
        self.put("a/other.sdtf", serving.SAMPLE)
        server = self.view("sample.sdtf", cwd=self.sample.parent)
        self.assertEqual(server.json("/api/")["assets"], [{"path": "sample.sdtf", "size": len(serving.SAMPLE)}])
        self.assertEqual(server.get("/files/sample.sdtf").body, serving.SAMPLE)
        server.error("/files/other.sdtf", 404)
        server.error("/api/other.sdtf/info", 404)
        self.replace("a/sample.sdtf", serving.with_value(7))
        self.assertEqual(server.json("/api/sample.sdtf/items/0")["value"], 7)

    def test_the_file_may_be_a_link_or_hidden(self):
        (self.folder / "link.sdtf").symlink_to(self.sample)
        for file in (self.folder / "link.sdtf", self.write(".hidden.sdtf", serving.SAMPLE),
                     self.write(".cache/b.sdtf", serving.SAMPLE)):
            server = self.view(file)
            path = server.json("/api/")["assets"][0]["path"]
            self.assertEqual(server.get(f"/api/{path}/views/0").body, serving.PLAIN)

    def test_a_buffer_outside_needs_the_flag(self):
        self.write("b.bin", b"abc")
        file = self.put("b.jsdtf", serving.with_external("../b.bin", 3))
        self.view(file).error("/api/b.jsdtf/views/0", 403)
        self.assertEqual(self.view(file, "--allow-outside").get("/api/b.jsdtf/views/0").body, b"abc")

    def test_it_reads_a_pipe(self):
        with subprocess.Popen(["cat", self.sample], stdout=subprocess.PIPE) as source:
            server = self.view("-", stdin=source.stdout)
        self.assertEqual(server.json("/api/")["assets"], [{"path": "asset", "size": len(serving.SAMPLE)}])
        self.assertEqual(server.get("/api/asset/views/1").body, serving.TEXT)
        server.error("/files/asset", 404)

    def test_a_bad_file_is_reported_before_anything_is_served(self):
        for file in (self.folder / "missing.sdtf", self.write("cut.sdtf", serving.SAMPLE[:99]), self.assets):
            done = support.sdtf("view", file, "--no-browser", status=1)
            self.assertEqual(done.stdout, b"")
            self.assertIn(file.name.encode(), done.stderr)
        self.assertIn(b"sdtf serve", done.stderr)

    def test_it_opens_the_browser_at_its_address(self):
        opened = self.folder / "opened"
        browser = self.write("browser", f'#!/bin/sh\necho "$1" > {opened}.new; mv {opened}.new {opened}\n'.encode())
        browser.chmod(0o755)
        server = self.start("view", self.sample, env={**os.environ, "BROWSER": str(browser)})
        serving.wait_until(opened.exists, "the browser has run")
        self.assertEqual(opened.read_text(), server.url + "\n")

    def test_it_goes_on_without_a_browser(self):
        server = self.start("view", self.sample, env={**os.environ, "BROWSER": str(self.folder / "missing")})
        server.json("/api/sample.sdtf/info")
        self.assertIn("open the address", server.stop())


if __name__ == "__main__":
    unittest.main()
