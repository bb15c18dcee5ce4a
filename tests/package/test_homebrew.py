"""What ./dev would install on macOS, told by stand-ins for uname and brew."""

import shutil

from support import SOURCE, Case
from using import run

SCRIPT = 'set -euo pipefail; root=$PWD; source "$0"; need_build_tools; echo "$CPATH"'


class Homebrew(Case):
    def installs(self):
        """With no tool but the compiler."""
        for name, text in {"uname": "echo Darwin", "cc": "", "rm": "",
                           "brew": f'[ $1 = --prefix ] && echo {self.folder} || echo "$@" >>asked'}.items():
            self.write(f"bin/{name}", f"#!/bin/sh\n{text}\n".encode()).chmod(0o755)
        asked = self.write("asked", b"")
        printed = run(shutil.which("bash"), "-c", SCRIPT, SOURCE / ".ci/setup.sh", cwd=self.folder,
                      PATH=self.folder / "bin", CPATH="")
        self.assertEqual(printed, f"{self.folder}/include\n")
        return set(asked.read_text().split())

    def test_only_what_is_missing_is_installed_under_homebrews_names(self):
        formulae = {"meson", "ninja", "pkgconf", "python", "jsmn", "libdeflate", "libmicrohttpd", "node"}
        self.assertEqual(self.installs(), {"install", *formulae})
        for name in formulae - {"jsmn"}:
            self.write(f"opt/{name}/present", b"")
        self.assertEqual(self.installs(), {"install", "jsmn"})
