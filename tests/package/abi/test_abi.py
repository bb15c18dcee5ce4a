"""The check fails on what breaks a user's program, and on nothing else."""

import re
import shutil
import subprocess

from abi import breaks, describe
from support import BUILD, SOURCE, Case

LIBRARY = BUILD / "src" / "libsdtf.so"


class Changes(Case):
    @classmethod
    def setUpClass(cls):
        cls.recorded = describe(SOURCE / "include", [LIBRARY])

    def breaks_after(self, *edits, library=LIBRARY):
        include = shutil.copytree(SOURCE / "include", self.folder / "include")
        text = (include / "sdtf.h").read_text()
        for pattern, replacement in edits:
            text, count = re.subn(pattern, replacement, text, count=1)
            self.assertEqual(count, 1, pattern)
        (include / "sdtf.h").write_text(text)
        return list(breaks(self.recorded, describe(include, [library])))

    def test_a_function_that_is_no_longer_exported(self):
        script, library = self.write("exports", b"{ local: sdtf_close; };"), self.folder / "libsdtf.so.1"
        subprocess.run(["cc", "-shared", "-o", library, f"-Wl,-soname,{library.name},--version-script,{script}",
                        "-Wl,--whole-archive", LIBRARY.with_suffix(".a"), "-Wl,--no-whole-archive"], check=True)
        self.assertEqual(self.breaks_after(library=library),
                         ["function sdtf_close was void (sdtf_asset *) in libsdtf.so.1, and is gone"])

    def test_a_changed_parameter_or_callback(self):
        found = self.breaks_after((r"sdtf_open_fd\(int", "sdtf_open_fd(long"),
                                  (r"sdtf_sink_fn\)\(void \*user, ", "sdtf_sink_fn)("))
        self.assertLess({"function sdtf_open_fd", "typedef sdtf_sink_fn"}, {each.split(" was ")[0] for each in found})

    def test_a_moved_member(self):
        self.assertEqual(self.breaks_after((r"(uint32_t flags;)(\s+)(uint32_t threads;)", r"\3\2\1")), [
            "member sdtf_options.flags was uint32 at 0, and is uint32 at 4",
            "member sdtf_options.threads was uint32 at 4, and is uint32 at 0",
        ])

    def test_a_struct_that_grows(self):
        self.assertEqual(self.breaks_after((r"\} sdtf_error;", r"uint64_t more;\n\g<0>")),
                         ["size sdtf_error was 1264, and is 1272"])

    def test_a_changed_enumerator_flag_or_macro(self):
        found = self.breaks_after(("SDTF_END = 1", "SDTF_END = 99"), ("SDTF_NO_MAP = 1 << 0", "SDTF_NO_MAP = 1 << 9"),
                                  ("SDTF_ALL_CORES UINT32_MAX", "SDTF_ALL_CORES 0"))
        self.assertEqual(found, [
            "constant SDTF_ALL_CORES was UINT32_MAX, and is 0",
            "constant SDTF_END was 1, and is 99",
            "constant SDTF_NO_MAP was 1, and is 512",
        ])

    def test_additions_and_private_changes_pass(self):
        self.assertEqual(self.breaks_after(
            (r"uint64_t reserved\[4\];(\s+\} sdtf_error;)", r"uint32_t line, column;\nuint64_t reserved[3];\1"),
            (r"const struct sdtf_text \*origin;", "void *state;"),
            ("SDTF_OK = 0,", "SDTF_OK = 0, SDTF_ERROR_NEW = 99,"),
            (r"SDTF_VERSION_MINOR \d+", "SDTF_VERSION_MINOR 99"),
        ), [])
