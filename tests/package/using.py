"""What the packaging tests share: running tools, and holding user/program.c to an independent reader."""

import gzip
import json
import os
import re
import shlex
import shutil
import subprocess
from pathlib import Path

from support import CORPUS, SAMPLES, SOURCE, Case, split

HEADERS = {path.name: path.read_text() for path in (SOURCE / "include").iterdir()}
VERSION = ".".join(re.findall(r"#define SDTF_VERSION_[A-Z]+ (\d+)", HEADERS["sdtf.h"]))
MAJOR = VERSION.split(".")[0]
LIBRARIES = {"libsdtf": ["sdtf.h", "sdtf_arrow.h", "sdtf_geometry.h", "sdtf_gs.h", "sdtf_table.h", "sdtf_validate.h",
                         "sdtf_write.h"],
             "libsdtf-http": ["sdtf_http.h"]}
SHARED_ENDINGS = [".so", f".so.{MAJOR}", f".so.{VERSION}"]
USER = Path(__file__).parent / "user"
MODEL = CORPUS / "gs" / "house.gs"
ASSETS = [CORPUS / "tower.sdtf", *SAMPLES.glob("sdtf/rhinoTypesGzipped.sdtf")]


def run(*command, cwd=None, **variables):
    """Run a tool with more variables in its environment, and return what it prints."""
    environment = os.environ | {name: str(value) for name, value in variables.items()}
    done = subprocess.run(list(map(str, command)), cwd=cwd, env=environment, capture_output=True, text=True)
    assert done.returncode == 0, f"{command} exited with {done.returncode}:\n{done.stdout}{done.stderr}"
    return done.stdout


def files_below(folder):
    return {str(path.relative_to(folder)) for path in folder.rglob("*") if not path.is_dir()}


def dynamic(path, tag):
    """The entries of one kind in an ELF file's dynamic section."""
    return re.findall(rf"^ +{tag} +(\S+)", run("objdump", "-p", path), re.MULTILINE)


def expected_lines(asset):
    text, attached = split(asset.read_bytes())
    content = json.loads(text)
    yield f"libsdtf {VERSION}"
    yield f"{len(content['items'])} items"
    for view in content["bufferViews"]:
        stored = attached[view["byteOffset"]:][:view["byteLength"]]
        yield f"view of {len(gzip.decompress(stored) if view.get('contentEncoding') else stored)} bytes"
    yield f"{len(json.loads(MODEL.read_text())['geom']['objs'])} objects"


class UserCase(Case):
    """A test with a copy of the user's project, outside the checkout."""

    def setUp(self):
        super().setUp()
        self.user = shutil.copytree(USER, self.folder / "user")

    def compile(self, libdir, *compiler, query=()):
        """Build the program with the flags that pkg-config gives."""
        flags = run("pkg-config", *query, "--cflags", "--libs", "sdtf-http", PKG_CONFIG_PATH=libdir / "pkgconfig")
        warnings = ["-Wall", "-Wextra", "-Wpedantic", "-Werror"]
        run(*compiler, *warnings, "program.c", "-o", "program", *shlex.split(flags), cwd=self.user)
        return self.user / "program"

    def assert_works(self, program, shared, **variables):
        ours = {name for name in dynamic(program, "NEEDED") if "sdtf" in name}
        self.assertEqual(ours, {f"libsdtf.so.{MAJOR}", f"libsdtf-http.so.{MAJOR}"} if shared else set())
        written = self.folder / "answer.sdtf"
        for asset in ASSETS:
            printed = run(program, asset, MODEL, written, **variables)
            self.assertEqual(printed.splitlines(), list(expected_lines(asset)))
            self.assertEqual(json.loads(split(written.read_bytes())[0])["items"][0]["value"], 42.5)
            written.unlink()
