"""What differs on Windows: paths, names, pipes, and files that are open. Expectations come from the native command."""

import contextlib
import json
import os
import re
import subprocess
import sys
from pathlib import Path
from urllib.parse import quote

from support import BUILD, CORPUS, SOURCE, Case, sdtf

sys.path.append(str(SOURCE / "tests/programs/serve"))
import serving  # noqa: E402

EXE = Path(os.environ["SDTF_WINDOWS_DIR"]) / "bin/sdtf.exe"
DEVICES = Path(os.environ["WINEPREFIX"]) / "dosdevices"
TOWER = (CORPUS / "tower.sdtf").read_bytes()
EVERY_BYTE = b"\r\n\n\x1a" + bytes(range(256)) * 400
NOT_FILES = ["CON", "nul", "Aux.bin", "COM1", "lpt9 .x.y", "COM\u00b9", "CONIN$", "a:b", "a::$DATA", "a.", "a "]


def native(*arguments):
    return subprocess.check_output([BUILD / "sdtf", *arguments])


def windows(path):
    return "Z:" + str(path).replace("/", "\\")


def failure(*arguments):
    return sdtf(*arguments, status=1).stderr.decode()


class Windows(serving.Case):
    def names(self, folder=None):
        return sorted(path.name for path in (folder or self.folder).iterdir() if path != self.assets)

    def cmd(self, line):
        """With Windows' own pipes and redirections."""
        self.write("run.bat", f"@{line}\r\n".replace("sdtf.exe", windows(EXE)).encode())
        return subprocess.run(["wine", "cmd", "/c", "run.bat"], cwd=self.folder, stdin=subprocess.DEVNULL, check=True,
                              capture_output=True, timeout=60).stdout

    def share(self):
        """Makes the folder a share of this machine, as far as Wine can tell."""
        share = DEVICES / "unc" / "localhost" / self.folder.name
        share.parent.mkdir(parents=True, exist_ok=True)
        share.symlink_to(self.folder)
        self.addCleanup(share.unlink)
        return share

    def short_name(self, path):
        whole = subprocess.check_output(["wine", "winepath", "--short", windows(path)], text=True)
        return whole.split("\\")[-1].strip()


class Paths(Windows):
    def test_a_path_may_be_long_and_in_any_script(self):
        deep = self.folder.joinpath(*["fa\u00e7ade \u5854 \U0001f3d7" * 6] * 8)
        self.assertGreater(len(str(deep)), 400)
        sdtf("extract", CORPUS / "tower.sdtf", windows(deep))
        sdtf("convert", CORPUS / "tower.sdtf", windows(deep / "\u0431.jsdtf"))
        self.assertEqual(self.names(deep), ["view-0-plan.png", "view-1-schedule.csv", "\u0431.bin", "\u0431.jsdtf"])
        self.assertEqual(sdtf("cat", windows(deep / "\u0431.jsdtf"), "--view", 0).stdout,
                         native("cat", CORPUS / "tower.sdtf", "--view", "0"))

    def test_every_spelling_of_a_path_finds_the_buffer_beside_it(self):
        self.write("in/a.bin", b"bytes")
        path = self.write("in/a.jsdtf", serving.with_external("a.bin", 5))
        share = self.share()
        for spelling in (windows(path), f"z:{path}", windows(path)[2:], "in\\a.jsdtf", "Z:in\\A.JSDTF",
                         "\\\\?\\" + windows(path), f"\\\\localhost\\{share.name}\\in\\a.jsdtf"):
            with self.subTest(spelling):
                self.assertEqual(sdtf("cat", spelling, "--view", 0, cwd=self.folder).stdout, b"bytes")
        self.assertEqual(sdtf("cat", "Z:a.jsdtf", "--view", 0, cwd=path.parent).stdout, b"bytes")

    def test_a_packed_file_is_named_without_its_drive_and_folder(self):
        files = [windows(self.write("in/a.txt", b"")), "Z:b.txt"]
        self.write("b.txt", b"")
        sdtf("pack", "out.sdtf", *files, cwd=self.folder)
        views = json.loads(native("json", self.folder / "out.sdtf"))["bufferViews"]
        self.assertEqual([view["name"] for view in views], ["a.txt", "b.txt"])

    def test_patterns_stand_for_files_as_in_a_unix_shell(self):
        for name in ("b.txt", "a.txt", ".c.txt", "d.txt/e", "f.png", "g.txtbak"):
            self.write(f"in/{name}", b"")
        sdtf("pack", "out.sdtf", "in\\*.TXT", "in/?.png", "--name", "*", cwd=self.folder)
        content = json.loads(native("json", self.folder / "out.sdtf"))
        self.assertEqual([view["name"] for view in content["bufferViews"]], ["a.txt", "b.txt", "f.png"])
        self.assertEqual(content["chunks"][0]["name"], "*")
        self.assertIn("*.none: cannot open: No such file", failure("validate", "*.none"))

    def test_an_output_is_a_file_or_a_device_but_no_stream(self):
        sdtf("convert", CORPUS / "tower.sdtf", "NUL", "--to", "sdtf", cwd=self.folder)
        self.assertIn("cannot write", failure("convert", CORPUS / "tower.sdtf", self.folder / "ab:c.sdtf"))
        self.assertEqual(self.names(), [])


class Streams(Windows):
    def test_no_byte_changes_in_a_pipe_or_a_redirection(self):
        self.write("a.sdtf", serving.with_views((EVERY_BYTE, {})))
        self.cmd("sdtf.exe convert - - <a.sdtf | sdtf.exe cat - --view 0 >piped")
        self.cmd("sdtf.exe convert a.sdtf - --embed | sdtf.exe cat - --view 0 >embedded")
        self.assertEqual([(self.folder / name).read_bytes() for name in ("piped", "embedded")], [EVERY_BYTE] * 2)

    def test_nul_is_no_terminal(self):
        self.write("a.sdtf", TOWER)
        self.assertEqual(self.cmd("sdtf.exe convert a.sdtf - >NUL && echo done"), b"done\r\n")

    def test_a_console_gets_every_character_whole(self):
        text = "\u00e9\u20ac" * 20_000
        ours, theirs = os.openpty()
        path = self.write("a.sdtf", serving.with_views((text.encode(), {})))
        with subprocess.Popen(["wine", EXE, "cat", path, "--view", "0"], stdin=theirs, stdout=theirs):
            os.close(theirs)
            shown = b""
            with contextlib.suppress(OSError), open(ours, "rb", buffering=0) as terminal:
                while piece := terminal.read(1 << 16):
                    shown += piece
        letters = re.sub(r"\x1b\[[?\d;]*\w|\s", "", shown.decode())
        self.assertEqual(letters.replace(text[:2], ""), "")
        self.assertGreaterEqual(len(letters), len(text))  # Wine paints some lines twice

    def test_an_example_has_the_quotes_that_cmd_knows(self):
        self.assertIn(b'--where "Area>10"', sdtf("items", "--help").stdout)

    def test_a_closed_pipe_is_no_failure(self):
        path = self.write("a.sdtf", serving.with_views((EVERY_BYTE * 50, {})))
        with subprocess.Popen(["wine", EXE, "cat", path, "--view", "0"], stdout=subprocess.PIPE,
                              stderr=subprocess.PIPE) as process:
            process.stdout.read(1)
            process.stdout.close()
            self.assertEqual((process.stderr.read(), process.wait()), (b"", 0))


class Replacing(Windows):
    def test_a_mapped_file_is_replaced_by_what_is_made_of_it(self):
        large = serving.with_views((EVERY_BYTE, {}), items=[{"value": n} for n in range(30_000)])
        path = self.write("a.sdtf", large)
        sdtf("convert", path, path, "--gzip")
        self.assertLess(path.stat().st_size, len(large) - 90_000)
        self.assertIn(b"indexed", sdtf("index", path).stdout)
        pair = self.folder / "b.jsdtf"
        sdtf("convert", path, pair, "--no-gzip")
        sdtf("convert", pair, pair, "--gzip")
        self.assertEqual([native("cat", each, "--view", "0") for each in (path, pair)], [EVERY_BYTE] * 2)
        self.assertEqual(self.names(), ["a.sdtf", "b.bin", "b.jsdtf"])

    def test_a_killed_program_leaves_no_temporary_file(self):
        with subprocess.Popen(["wine", EXE, "pack", self.folder / "a.sdtf", "-"], stdin=subprocess.PIPE) as process:
            serving.wait_until(self.names, "it has begun to write")
            process.kill()
        serving.wait_until(lambda: not self.names(), "the file has gone")

    def test_a_file_that_the_server_has_open_can_be_replaced_and_saved_over(self):
        server = self.serve()
        self.assertEqual(server.get("/files/a/sample.sdtf").body, serving.SAMPLE)
        sdtf("convert", CORPUS / "tower.sdtf", self.sample)
        self.assertEqual(server.json("/api/a/sample.sdtf/items/180")["value"], 810)
        self.write("new.sdtf", serving.with_value(7))
        self.cmd("sdtf.exe convert new.sdtf - >assets\\a\\sample.sdtf")
        self.assertEqual(server.json("/api/a/sample.sdtf/items/0")["value"], 7)
        server.stop()
        self.assertEqual(self.names(self.sample.parent), ["sample.sdtf"])


class Strangers(Windows):
    """Names that come from an asset or a request."""

    def test_extract_makes_plain_files_whatever_the_views_are_called(self):
        names = [*NOT_FILES, "C:\\x", "..\\..\\x", "\\\\localhost\\x", 'a*?"<>|b']
        path = self.write("a.sdtf", serving.with_views(*((bytes([n]), {"name": name}) for n, name in enumerate(names))))
        sdtf("extract", path, self.folder / "out")
        files = sorted((self.folder / "out").iterdir())
        self.assertEqual([file.read_bytes() for file in files], [bytes([n]) for n in range(len(names))])
        for file in files:
            self.assertRegex(file.name, r"^view-\d\d[-\w]*\.\w+$")

    def cat(self, uri, *flags, status=0):
        done = sdtf("cat", self.write("in/a.jsdtf", serving.with_external(uri, 5)), "--view", 0, *flags, status=status)
        return (done.stderr if status else done.stdout).decode()

    def test_a_buffer_is_no_device_or_stream(self):
        # Unix has no objection to these names, so only the guard keeps them from opening.
        for name in ["a", *NOT_FILES]:
            self.write(f"in/{name}", b"bytes")
        for name in NOT_FILES:
            with self.subTest(name):
                self.assertIn("No such file", self.cat("./" + name, "--allow-outside", status=1))
        for name in ("CONTROL", "COM10", "x.con", "a~1"):
            self.write(f"in/{name}", b"bytes")
            self.assertEqual(self.cat(name), "bytes")

    def test_a_buffer_elsewhere_on_a_drive_needs_leave(self):
        outside = self.write("b c.bin", b"bytes")
        for uri in (windows(outside), f"Z:{outside}", f"file:///Z:{quote(str(outside))}", "..\\b c.bin"):
            with self.subTest(uri):
                self.assertIn("--allow-outside", self.cat(uri, status=1))
                self.assertEqual(self.cat(uri, "--allow-outside"), "bytes")
        self.cat("..%5Cb c.bin", status=1)

    def test_a_buffer_is_never_on_another_machine(self):
        self.write("b.bin", b"bytes")
        share = self.share()
        for start in ("\\\\", "//", "file://", "%2F%2F", "/%5C", "%5C%5C", "%2F/%3F/UNC/"):
            with self.subTest(start):
                self.cat(f"{start}localhost/{share.name}/b.bin", "--allow-outside", status=1)

    def test_the_server_gives_a_file_only_by_its_plain_name(self):
        self.write("secret", b"bytes")
        short = self.short_name(self.put(".environment", b"bytes"))
        self.assertIn("~", short)
        for name in ["a.bin", *NOT_FILES[:-2]]:
            self.put(name, b"bytes")
        self.put("b.jsdtf", serving.with_external(short, 5))
        server = self.serve()
        self.assertEqual(server.get("/files/A.BIN").body, b"bytes")
        for name in [*NOT_FILES[:-2], "a.bin.", "a.bin ", "a.bin::$DATA", "..\\secret", "a\\..\\.environment", short,
                     windows(self.folder / "secret"), "a.*"]:
            with self.subTest(name):
                server.error("/files/" + quote(name), 404)
        server.error("/api/b.jsdtf/views/0", 403)


class Viewing(Windows):
    def test_view_starts_the_browser_and_gives_it_the_page_and_the_shapes(self):
        told = self.folder / "told"
        browser = self.write("browser.bat", f"@echo %1>{windows(told)}\r\n".encode())
        path = self.write("t\u00f6wer.sdtf", TOWER)
        server = self.start("view", windows(path), env=os.environ | {"BROWSER": windows(browser)})
        serving.wait_until(lambda: told.exists() and told.read_text().strip() == server.address, "the browser starts")
        self.assertIn(b"<script", server.get("/").body)
        self.assertEqual(server.json("/api/")["assets"], [{"path": path.name, "size": len(TOWER)}])
        self.assertEqual(server.get(f"/api/{quote(path.name)}/geometry.glb").body,
                         sdtf("convert", path, "-", "--to", "glb").stdout)

    def test_the_listing_has_the_assets_in_every_folder(self):
        for name in ("b.JSDTF", "a/\u00fc x.sdtf.gz", "notes.txt", ".git/d.sdtf", ".e.sdtf"):
            self.put(name, b"123")
        self.assertEqual([each["path"] for each in self.serve().json("/api/")["assets"]],
                         ["a/sample.sdtf", "a/\u00fc x.sdtf.gz", "b.JSDTF"])


class Meshing(Case):
    def test_any_number_of_threads_gives_the_shapes_that_linux_does(self):
        path = self.folder / "a.sdtf"
        sdtf("pack", path, *[CORPUS / "rhino/curved/curved.3dm"] * 3, "--objects")
        one, four = (sdtf("convert", path, "-", "--to", "glb", "--threads", n).stdout for n in (1, 4))
        self.assertTrue(one == four)
        call = ["totals", path, "--geometry", "--json"]
        ours, theirs = json.loads(sdtf(*call).stdout), json.loads(native(*call))
        for name in ("items", "skipped", "triangles", "length", "area", "volume"):
            # The two C libraries round some sines differently, which can move a vertex or add one.
            self.assertAlmostEqual(ours[name], theirs[name], delta=abs(theirs[name]) / 100, msg=name)
