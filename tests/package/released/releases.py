"""The releases whose promises are kept. Run as a script, it takes each from git and builds it in build/released."""

import os
import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

from support import BUILD, COMMAND, SOURCE


@dataclass
class Release:
    """Paths are below the release's own tree, and may be patterns."""

    version: str
    commit: str
    suites: dict  # Criterion suites of its public functions: a name, and the sources
    tools: dict  # other programs: a path below build/, and the sources
    scripts: str  # its tests of the command, the server and the docs' examples
    changed: dict  # why no promise is broken, and its tests that fail today for that reason

    @property
    def tree(self):
        return BUILD / "released" / self.commit

    @property
    def build(self):
        return self.tree / "build"

    @property
    def command(self):
        """As it was released, with its own libraries linked in."""
        return self.find("build/src/**/cli/sdtf")[0]

    @property
    def libraries(self):
        return self.find("build/src/**/libsdtf*.so")

    @property
    def programs(self):
        suites = {f"suites/{name}": f"{sources} tests/support/*.c" for name, sources in self.suites.items()}
        return {self.build / name: sources for name, sources in (suites | self.tools).items()}

    def find(self, patterns):
        found = [sorted(self.tree.glob(pattern)) for pattern in patterns.split()]
        assert all(found), f"{self.version} lacks one of {patterns}"
        return sum(found, [])


RELEASES = [
    Release(
        "1.0.0", "232e75a",
        suites={
            "json": "tests/json/*.c",
            "io": "tests/io/*.c",
            "asset": "tests/asset/records.c tests/asset/transcript.c",
            "buffers": "tests/buffers/*.c tests/io/fixtures.c",
            "values": "tests/values/typed.c",
            "query": "tests/query/*.c tests/scan/*.c",
            "validate": "tests/validate/*.c",
            "write": "tests/write/*.c",
            "gs": "tests/gs/test_*.c",
            "http": "tests/http/*.c tests/buffers/model.c tests/io/fixtures.c "
                    "../../../tests/package/released/is_url.c",
        },
        tools={
            "command": "build/src/cli/sdtf.p/*.o build/src/cli/libcli.a",
            "corpus/generate-corpus": "corpus/generate/*.c",
        },
        scripts="tests/cli/test_*.py tests/serve/test_*.py tests/write/test_*.py tests/gs/test_*.py "
                "tests/validate/test_*.py tests/http/test_*.py tests/docs/test_*.py",
        changed={
            "Messages may change.": "geometry::a_misfit_says_what_was_expected",
            "It counts the renames inside the library, which now needs one fewer without hard links.":
                "outputs::an_asset_and_its_buffer_match_whichever_rename_is_killed_or_fails",
            "They look for today's flags and version in the release's files.":
                "test_the_docs_name_every_flag test_the_version_is_the_projects",
            "Corrected: JSON without an asset or any record of sdTF was taken for an empty asset.":
                "foreign::tells_json_formats_apart_in_any_key_order findings::the_root_is_checked_too",
            "Corrected: a reply that is only labelled as gzip was taken for a failed transfer.":
                "failures::only_statuses_that_may_pass_are_tried_again",
            "Corrected: a point set's transform was transposed.":
                "test_metadata_skins_and_unknown_properties_are_kept",
            "In an OBJ a face with holes is now triangles, not one polygon that touches itself.":
                "test_holes_are_cut_out_along_bridges_that_cross_nothing",
            "What convert refused now works.":
                "test_the_buffer_of_another_input_is_not_replaced test_wrong_calls_write_nothing",
            "Models that were refused now open, with warnings, some of which have new codes.":
                "test_a_wire_needs_a_point_and_a_circle_an_origin test_warnings_do_not_crowd_out_an_error "
                "test_each_fault_has_its_cause_its_pointer_and_one_finding "
                "test_every_code_has_a_file_that_raises_it_and_a_row_with_its_severity "
                "test_two_attributes_of_one_level_cannot_share_a_name",
        },
    ),
]


def call(*command, **options):
    done = subprocess.run(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, **options)
    if done.returncode != 0:
        sys.exit(f"{done.stdout}released: {command[0]} failed")
    return done.stdout


def symbols(*arguments):
    return set(re.findall(r"^sdtf_\w+$", call("nm", "--dynamic", "--format=just-symbols", *arguments), re.M))


def in_parallel(function, arguments):
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        return list(pool.map(function, arguments))


def build(release):
    tree = release.tree
    if not (release.build / "build.ninja").exists():
        archive = subprocess.run(["git", "--git-dir", SOURCE / ".git", "archive", release.commit], capture_output=True)
        if archive.returncode != 0:
            sys.exit(f"released: cannot take release {release.version} from git, which lacks commit {release.commit} "
                     "here. A source archive has no history; a shallow clone gets it with 'git fetch --unshallow'.")
        tree.mkdir(parents=True, exist_ok=True)
        subprocess.run(["tar", "-x", "-C", tree], input=archive.stdout, check=True)
        call("meson", "setup", "build", "--buildtype=plain", "-Dhttp=enabled", "-Dserve=enabled", "-Dviewer=disabled",
             "-Dtests=disabled", cwd=tree)
    call("meson", "compile", "-C", release.build, "sdtf:executable", "sdtf:shared_library", "sdtf-http:shared_library")
    # Its scripts run build/sdtf.
    call("ln", "-sfn", COMMAND, release.build / "sdtf")

    # Some tests also call private functions. Those come from a static library that has no public symbol left.
    private = release.build / "private.a"
    hidden = [f"--localize-symbol={name}" for name in symbols("--defined-only", *release.libraries)]
    call("objcopy", *hidden, release.build / "src/libsdtf.a", private)

    def compile_program(program):
        program.parent.mkdir(parents=True, exist_ok=True)
        call("cc", "-std=c11", "-D_GNU_SOURCE", "-D_FILE_OFFSET_BITS=64", "-Iinclude", "-Itests", "-Itests/support",
             "-Isrc", *release.find(release.programs[program]), *release.libraries, private, "-Wl,--as-needed",
             "-lcriterion", "-ldeflate", "-lm", "-pthread", "-o", program, cwd=tree)

    in_parallel(compile_program, release.programs)


if __name__ == "__main__":
    for each in RELEASES:
        build(each)
