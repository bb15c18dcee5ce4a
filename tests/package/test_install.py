"""What `meson install` gives, and programs built against it."""

import json
import re
import tempfile
from pathlib import Path

from support import BUILD, SOURCE
from using import HEADERS, LIBRARIES, MAJOR, SHARED_ENDINGS, UserCase, dynamic, files_below, run


def symbols(*arguments):
    return set(run("nm", "--defined-only", "--extern-only", "--format=just-symbols", *arguments).split())


class Installed(UserCase):
    @classmethod
    def setUpClass(cls):
        stage = tempfile.TemporaryDirectory()
        cls.addClassCleanup(stage.cleanup)
        run("meson", "install", "-C", BUILD, "--destdir", stage.name)
        described = json.loads((BUILD / "meson-info" / "intro-buildoptions.json").read_text())
        options = {each["name"]: each["value"] for each in described}
        cls.prefix = Path(stage.name + options["prefix"])
        cls.libdir = cls.prefix / options["libdir"]
        cls.moved = [f"--define-variable=prefix={cls.prefix}"]

    def test_these_files_and_no_others(self):
        lib = self.libdir.relative_to(self.prefix)
        self.assertEqual(files_below(self.prefix), {
            "bin/sdtf",
            *(f"include/{name}" for name in HEADERS),
            *(f"{lib}/{name}{ending}" for name in LIBRARIES for ending in [".a", *SHARED_ENDINGS]),
            f"{lib}/pkgconfig/sdtf.pc", f"{lib}/pkgconfig/sdtf-http.pc",
            f"{lib}/cmake/sdtf/sdtf-config.cmake", f"{lib}/cmake/sdtf/sdtf-config-version.cmake",
            "share/man/man1/sdtf.1",
            "share/bash-completion/completions/sdtf.bash",
            "share/zsh/site-functions/_sdtf",
            "share/fish/vendor_completions.d/sdtf.fish",
            "share/doc/libsdtf/LICENSE", "share/doc/libsdtf/LICENSE.jsmn", "share/doc/libsdtf/viewer/licenses.txt",
        })

    def test_shared_libraries_have_a_soname_and_export_just_what_their_headers_declare(self):
        for name, headers in LIBRARIES.items():
            library = self.libdir / f"{name}.so"
            self.assertEqual(dynamic(library, "SONAME"), [f"{name}.so.{MAJOR}"])
            declared = re.findall(r"^SDTF_API [^(]*\b(sdtf_\w+)\(", "".join(map(HEADERS.get, headers)), re.MULTILINE)
            self.assertEqual(symbols("--dynamic", library), set(declared))

    def test_static_libraries_take_no_name_that_a_user_might(self):
        for name in LIBRARIES:
            self.assertEqual({each[:5] for each in symbols(self.libdir / f"{name}.a")}, {"sdtf_"})

    def test_nothing_points_back_at_the_build(self):
        for path in [self.prefix / "bin/sdtf", *self.libdir.glob("*.so")]:
            self.assertEqual(dynamic(path, "R(?:UN)?PATH"), [])
        for path in [*self.libdir.glob("pkgconfig/*"), *self.libdir.glob("cmake/sdtf/*")]:
            self.assertNotIn(str(SOURCE), path.read_text())

    def test_bash_finds_the_completion_by_the_name_of_the_command(self):
        script = ". /usr/share/bash-completion/bash_completion; _completion_loader sdtf; complete -p sdtf"
        self.assertIn("-F _sdtf sdtf", run("bash", "-c", script, XDG_DATA_DIRS=self.prefix / "share"))

    def test_pkg_config_shared(self):
        program = self.compile(self.libdir, "cc", "-std=c99", query=self.moved)
        self.assert_works(program, shared=True, LD_LIBRARY_PATH=self.libdir)

    def test_pkg_config_static(self):
        program = self.compile(self.libdir, "cc", "-static", query=[*self.moved, "--static"])
        self.assert_works(program, shared=False)

    def test_as_cplusplus(self):
        program = self.compile(self.libdir, "c++", "-std=c++11", "-xc++", query=self.moved)
        self.assert_works(program, shared=True, LD_LIBRARY_PATH=self.libdir)

    def test_cmake_shared_and_static_away_from_the_configured_prefix(self):
        run("cmake", "-GNinja", "-B", "build", f"-DCMAKE_PREFIX_PATH={self.prefix}", cwd=self.user)
        run("cmake", "--build", "build", cwd=self.user)
        self.assert_works(self.user / "build/shared", shared=True)
        self.assert_works(self.user / "build/static", shared=False)
