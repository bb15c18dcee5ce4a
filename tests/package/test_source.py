"""Builds from the source as others get it. Git and `meson dist` both give the last commit, without later edits."""

import shutil
import subprocess
import unittest

from support import BUILD, SOURCE
from using import LIBRARIES, SHARED_ENDINGS, VERSION, UserCase, files_below, run

WRAP = """[wrap-git]
url = {url}
revision = {revision}

[provide]
dependency_names = sdtf, sdtf-http
"""

needs_git = unittest.skipUnless((SOURCE / ".git").exists(), "this is not a git checkout")


class Source(UserCase):
    @needs_git
    def test_subproject_from_a_git_url_builds_and_installs_only_the_libraries(self):
        revision = run("git", "rev-parse", "HEAD", cwd=SOURCE).strip()
        self.write("user/subprojects/libsdtf.wrap", WRAP.format(url=SOURCE.as_uri(), revision=revision).encode())
        prefix = self.folder / "prefix"
        run("meson", "setup", "build", "--force-fallback-for=libsdtf", "--buildtype=plain", f"--prefix={prefix}",
            "--libdir=lib", cwd=self.user)
        run("meson", "install", "-C", "build", cwd=self.user)

        self.assert_works(self.user / "build/static", shared=False)
        self.assert_works(prefix / "bin/shared", shared=True, LD_LIBRARY_PATH=prefix / "lib")
        libraries = {f"lib/{name}{ending}" for name in LIBRARIES for ending in SHARED_ENDINGS}
        self.assertEqual(files_below(prefix), {"bin/shared", *libraries})
        for unwanted in ["sdtf", "cli", "node_modules", "tests"]:
            self.assertEqual(list((self.user / "build").rglob(unwanted)), [])

    @needs_git
    def test_archive_builds_and_installs(self):
        run("meson", "dist", "-C", BUILD, "--no-tests", "--allow-dirty", "--formats=gztar")
        shutil.unpack_archive(BUILD / "meson-dist" / f"libsdtf-{VERSION}.tar.gz", self.folder)
        source, prefix = self.folder / f"libsdtf-{VERSION}", self.folder / "prefix"
        run("meson", "setup", "build", "--buildtype=plain", "-Dcommand=false", f"--prefix={prefix}", "--libdir=lib",
            cwd=source)
        run("meson", "install", "-C", "build", cwd=source)
        shutil.rmtree(source)
        self.assert_works(self.compile(prefix / "lib", "cc"), shared=True, LD_LIBRARY_PATH=prefix / "lib")

    def test_a_missing_jsmn_is_named_with_the_way_out(self):
        command = ["meson", "setup", self.folder / "build", SOURCE, f"-Dc_args=-nostdinc -I{self.folder}"]
        done = subprocess.run(command, capture_output=True, text=True)
        self.assertNotEqual(done.returncode, 0)
        self.assertRegex(done.stdout, "ERROR.*jsmn.h was not found.*libjsmn-dev")
