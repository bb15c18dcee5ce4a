"""The Debian package, unpacked but not installed."""

import json
import os
import re
import subprocess
import urllib.request

from support import CORPUS, Case, split
from using import VERSION, run

PACKAGE = os.environ["SDTF_PACKAGE"]


class Debian(Case):
    def setUp(self):
        super().setUp()
        run("dpkg-deb", "--extract", PACKAGE, self.folder)
        self.usr = self.folder / "usr"

    def test_command_reads_an_asset(self):
        tower = CORPUS / "tower.sdtf"
        content, _ = split(tower.read_bytes())
        self.assertEqual(json.loads(run(self.usr / "bin/sdtf", "json", tower)), json.loads(content))

    def test_command_serves_the_viewer_whose_licences_are_in_the_copyright_file(self):
        command = [self.usr / "bin/sdtf", "serve", CORPUS, "--port", "0"]
        with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True) as server:
            try:
                address = re.search(r"http://127\.0\.0\.1:\d+", server.stdout.readline())[0]
                direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
                with direct.open(f"{address}/viewer/licenses.txt", timeout=60) as reply:
                    licences = reply.read().decode()
            finally:
                server.terminate()
        copyright = (self.usr / "share/doc/libsdtf/copyright").read_text()
        for text in [licences, "The libsdtf authors", "Serge Zaitsev", "three.js"]:
            self.assertIn(text, copyright)

    def test_depends_on_the_owner_of_every_library_that_is_linked_or_loaded(self):
        depends = {each.split()[0] for each in run("dpkg-deb", "--field", PACKAGE, "Depends").split(",")}
        programs = b"".join(path.read_bytes() for path in [self.usr / "bin/sdtf", *self.usr.glob("lib/*/*.so")])
        named = {name.decode() for name in re.findall(rb"\0(lib(?!sdtf)[\w-]+\.so\.\d+)(?=\0)", programs)}
        self.assertLessEqual({"libcurl.so.4", "libmicrohttpd.so.12"}, named)
        for name in named:
            owners = {line.split(":")[0] for line in run("dpkg-query", "--search", f"*/{name}").splitlines()}
            self.assertTrue(owners & depends, f"{name} is in none of {depends}")

    def test_version_and_prefix(self):
        self.assertEqual(run("dpkg-deb", "--field", PACKAGE, "Version").strip(), VERSION)
        for name in ["sdtf", "sdtf-http"]:
            [path] = self.usr.glob(f"lib/*/pkgconfig/{name}.pc")
            self.assertIn("prefix=/usr\n", path.read_text())
