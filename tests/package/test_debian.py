"""The Debian packages, unpacked or installed into a folder, but not on this machine."""

import json
import os
import re
import shutil
import subprocess
import urllib.request

from support import BUILD, CORPUS, Case, split
from using import VERSION, dynamic, files_below, run

PACKAGES = {path.name.split("_")[0]: path for path in (BUILD / "package").glob("*.deb")}


def field(package, name):
    return run("dpkg-deb", "--field", PACKAGES[package], name).strip()


def hardening(binary):
    headers, imports = run("objdump", "-p", binary), run("nm", "--dynamic", "--undefined-only", binary)
    return {
        "PIE": "Type: DYN" in " ".join(run("readelf", "--file-header", binary).split()),
        "RELRO": " RELRO off" in headers,
        "BIND_NOW": any(int(flags, 16) & 8 for flags in dynamic(binary, "FLAGS")),
        "stack protector": "__stack_chk_fail" in imports,
        "fortify": "printf_chk" in imports,
    }


class Debian(Case):
    def setUp(self):
        super().setUp()
        self.root = self.folder / "root"
        for package in PACKAGES.values():
            run("dpkg-deb", "--extract", package, self.root)
        self.usr = self.root / "usr"
        self.binaries = {"sdtf": [self.usr / "bin/sdtf"], "libsdtf1": sorted(self.usr.glob("lib/*/*.so"))}

    def test_lintian_finds_no_error_and_no_warning(self):
        self.assertEqual(set(PACKAGES), {"libsdtf", "libsdtf1", "libsdtf-dev", "sdtf"})
        run("lintian", "--no-cfg", "--no-override", "--fail-on", "error,warning", *PACKAGES.values())

    def test_the_command_and_the_shared_libraries_are_hardened(self):
        lacking = {binary.name: [name for name, present in hardening(binary).items() if not present]
                   for binary in sum(self.binaries.values(), [])}
        self.assertEqual(lacking, {"sdtf": [], "libsdtf.so": [], "libsdtf-http.so": []})

    def test_they_upgrade_the_one_package_of_release_1_0(self):
        # It stands in for that one, with its name, version and relations, and owns every path.
        old, target = shutil.copytree(self.root, self.folder / "old", symlinks=True), self.folder / "target"
        self.write("old/DEBIAN/control", b"Package: libsdtf\nVersion: 1.0.0\nArchitecture: all\n"
                                         b"Provides: libsdtf-dev (= 1.0.0), sdtf (= 1.0.0)\n")
        (old / "DEBIAN").chmod(0o755)
        run("dpkg-deb", "-Znone", "--build", old)
        self.write("target/var/lib/dpkg/status", b"")
        dpkg = ["dpkg", f"--root={target}", "--log=/dev/null", "--force-not-root,depends,unsafe-io", "--install"]
        path = os.environ["PATH"] + ":/usr/sbin:/sbin"
        run(*dpkg, f"{old}.deb", PATH=path)
        # The hardest order: the old package still owns each file when its new owner comes.
        run(*dpkg, "--auto-deconfigure", *sorted(PACKAGES.values(), key=PACKAGES["libsdtf"].__eq__), PATH=path)
        self.assertEqual(files_below(target / "usr"), files_below(self.usr))
        self.assertEqual(re.findall(r"([\w-]+) \(", field("libsdtf", "Depends")), ["libsdtf-dev", "sdtf"])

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
        copyright = (self.usr / "share/doc/sdtf/copyright").read_text()
        for text in [licences, "The libsdtf authors", "Serge Zaitsev", "three.js"]:
            self.assertIn(text, copyright)

    def test_depends_on_the_owner_of_every_library_that_is_linked_or_loaded(self):
        for package, binaries in self.binaries.items():
            depends = {each.split()[0] for each in field(package, "Depends").split(",")}
            programs = b"".join(path.read_bytes() for path in binaries)
            named = {name.decode() for name in re.findall(rb"\0(lib(?!sdtf)[\w-]+\.so\.\d+)(?=\0)", programs)}
            self.assertIn("libcurl.so.4", named)
            self.assertEqual("libmicrohttpd.so.12" in named, package == "sdtf")
            for name in named:
                owners = {line.split(":")[0] for line in run("dpkg-query", "--search", f"*/{name}").splitlines()}
                self.assertTrue(owners & depends, f"{name} is in none of {depends}")

    def test_version_and_prefix(self):
        self.assertEqual({field(package, "Version") for package in PACKAGES}, {VERSION})
        for name in ["sdtf", "sdtf-http"]:
            [path] = self.usr.glob(f"lib/*/pkgconfig/{name}.pc")
            self.assertIn("prefix=/usr\n", path.read_text())
