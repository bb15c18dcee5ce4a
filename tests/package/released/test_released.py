"""Today's libraries and command, held to what each release did. releases.py has built the releases."""

import json
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

from releases import RELEASES, call, in_parallel, symbols
from support import BUILD, COMMAND, Case, binary, split

LIBRARIES = [BUILD / "src/libsdtf.so.1", BUILD / "src/layers/http/libsdtf-http.so.1"]
TODAY = os.environ | {"LD_LIBRARY_PATH": ":".join(str(library.parent) for library in LIBRARIES)}

# A call of each command that ends by itself, and for each flag with a value, one that suits those calls.
CALLS = {"info": "IN --json", "tree": "IN", "items": "IN", "get": "IN --item 5", "cat": "IN --item 202", "json": "IN",
         "stats": "IN", "validate": "IN", "extract": "IN parts", "convert": "IN out.jsdtf", "pack": "out.jsdtf IN"}
VALUES = {"--attribute": "Area", "--branch": "{0;1}", "--chunk": "Areas", "--content-type": "text/plain",
          "--folder": ".", "--header": "A:b", "--origin": "http://127.0.0.1", "--to": "sdtf", "--type": "geometry.*",
          "--where": "Floor>17", "--level": "1 --gzip", "--depth": "1", "--limit": "2"}


def outcome(*command, cwd=None):
    done = subprocess.run(command, cwd=cwd, env=TODAY, stdin=subprocess.DEVNULL, capture_output=True, timeout=120)
    return done.returncode, done.stdout


def flags(program, command):
    """Each flag, and whether it takes a value."""
    found = re.findall(r"^  (--[\w-]+)( \S)?", call(program, command, "--help"), re.M)
    return {(flag, bool(value)) for flag, value in found}


class Promises:
    def test_its_programs_load_todays_libraries_and_call_every_function_that_it_offered(self):
        for program in self.release.programs:
            loaded = re.findall(r"libsdtf\S+ => (\S+)", call("ldd", program, env=TODAY))
            self.assertTrue(loaded and set(map(Path, loaded)) <= set(LIBRARIES), f"{program} loads {loaded}")
        called = symbols("--undefined-only", *self.release.programs)
        self.assertEqual(symbols("--defined-only", *self.release.libraries) - called, set())

    def test_its_own_tests_pass(self):
        release = self.release
        environment = TODAY | {
            "SDTF_SOURCE_DIR": str(release.tree), "SDTF_BUILD_DIR": str(release.build),
            "PYTHONPATH": str(release.tree / "tests/support"),
            # So that LD_LIBRARY_PATH comes before the path that an example of the docs is linked with.
            "SDTF_EXAMPLE_COMPILER": "cc -Wl,--enable-new-dtags",
        }

        def run_tests(command):
            done = subprocess.run(command, cwd=release.tree, env=environment, capture_output=True, text=True,
                                  errors="replace", timeout=600)
            failed = set(re.findall(r"^(?:\[FAIL\]|FAIL:|ERROR:) (\w+(?:::\w+)?)", done.stderr, re.M))
            self.assertEqual(done.returncode != 0, bool(failed), f"{command}: {done.stderr}")
            count = re.search(r"^(?:Ran|.*Tested:) (\d+)", done.stderr, re.M)[1]
            return failed, int(count) - sum(map(int, re.findall(r"skipped=(\d+)", done.stderr))), done.stderr

        scripts = [[sys.executable, script] for script in release.find(release.scripts)]
        results = in_parallel(run_tests, scripts + [[release.build / "suites" / name] for name in release.suites])
        changed = set(" ".join(release.changed.values()).split())
        self.assertEqual(set().union(*(failed for failed, _, _ in results)), changed,
                         "\n".join(log for failed, _, log in results if failed - changed))
        print(f"{sum(count for _, count, _ in results) - len(changed)} pass, {len(changed)} changed", end=" ... ",
              file=sys.stderr)

    def test_every_flag_of_every_command_does_what_it_did(self):
        def effect(program, words):
            folder = self.folder / "work"
            shutil.rmtree(folder, ignore_errors=True)
            self.write("work/IN", (self.release.tree / "corpus/tower.sdtf").read_bytes())
            result = outcome(program, *words, cwd=folder)
            return result, {path.name: path.read_bytes() for path in folder.rglob("*") if path.is_file()}

        commands = re.findall(r"^  (\w+)  ", call(self.release.command, "--help"), re.M)
        self.assertEqual(set(commands), {*CALLS, "serve", "view"})
        for command in commands:
            offered = flags(self.release.command, command)
            self.assertEqual(offered - flags(COMMAND, command), set(), command)
            for flag, has_value in offered if command in CALLS else ():
                words = [command, *CALLS[command].split()]
                if flag not in words:
                    words += [flag, *VALUES.get(flag, "100").split() * has_value]
                with self.subTest(" ".join(words)):
                    self.assertTrue(effect(COMMAND, words) == effect(self.release.command, words))

    def write_files(self):
        """With the release's writer, in each form, and from each source that it had."""
        old, corpus, folder = self.release.command, self.release.tree / "corpus", self.folder
        own_libraries = os.environ | {"LD_LIBRARY_PATH": ":".join(str(each.parent) for each in self.release.libraries)}
        call(self.release.build / "corpus/generate-corpus", folder, env=own_libraries)
        for model in corpus.glob("gs/*.gs"):
            call(old, "convert", model, folder / f"{model.stem}.sdtf")
        call(old, "pack", folder / "packed #ü.sdtf", *corpus.glob("gs/*.gs"), self.write("nothing", b""), old)
        call(old, "convert", folder / "tower.sdtf", folder / "top.sdtf", "--where", "Floor>15")
        content, attached = split((corpus / "tower.sdtf").read_bytes())
        large = json.loads(content)
        large["items"] *= 100
        large["chunks"].append({"name": "all", "items": list(range(len(large["items"])))})
        call(old, "convert", self.write("large", binary(large, attached)), folder / "large.sdtf")
        for path in sorted(folder.glob("*.sdtf")):
            for ending, *options in [".json.jsdtf"], [".uri.jsdtf", "--embed"], [".gzip.sdtf", "--gzip", "--level=1"]:
                call(old, "convert", path, path.with_suffix(ending), *options)
        return sorted(folder.glob("*sdtf"))

    def test_the_files_that_it_writes_are_read_whole_and_equal(self):
        def compare(path):
            views = json.loads(call(self.release.command, "info", path, "--json"))["counts"]["bufferViews"]
            for words in [["validate", "--json"], ["json"], ["items"], ["stats", "--json"],
                          *(["cat", f"--view={view}"] for view in range(views))]:
                expected = 0, outcome(self.release.command, *words, path)[1]
                for program in COMMAND, self.release.build / "command":
                    self.assertTrue(outcome(program, *words, path) == expected, f"{program} {words} {path.name}")

        files = self.write_files()
        in_parallel(compare, files)
        print(f"{len(files)} files", end=" ... ", file=sys.stderr)


for each in RELEASES:
    name = "Release_" + each.version.replace(".", "_")
    globals()[name] = type(name, (Promises, Case), {"release": each})
