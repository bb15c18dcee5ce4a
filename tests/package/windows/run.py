"""Runs the command's tests on sdtf.exe under Wine, and then those in this folder. .ci/windows sets the scene."""

import importlib
import io
import multiprocessing
import sys
import time
import unittest

from support import SOURCE

SCRIPTS = """package/windows/test_*.py programs/cli/**/test_*.py programs/serve/test_*.py layers/http/test_*.py
    layers/write/test_*.py layers/geometry/test_commands.py layers/geometry/test_export.py
    layers/gs/test_command.py layers/gs/test_convert.py"""

# Why not, and the tests.
LEFT_OUT = {
    "Wine hides the links of Unix from a program, and cannot make those of Windows.": """
        test_a_link_in_the_folder_is_never_written_through test_a_link_named_like_the_buffer_is_not_followed
        test_a_linked_output_has_its_buffer_beside_the_target_and_reads_by_both_names
        test_hidden_files_and_pipes_are_not_served test_a_buffer_cannot_name_what_is_not_served
        test_assets_are_listed_by_name""",
    "They are about Unix: its signals, named pipes, ACLs, loader, /proc, and names that are not Unicode.": """
        test_a_closed_pipe_ends_quietly test_a_closed_output_still_ends_the_command_with_sigpipe
        test_every_command_reads_a_named_pipe test_a_name_for_a_descriptor_writes_where_the_descriptor_stands
        test_a_replaced_file_does_not_gain_the_default_acl_of_its_folder
        test_a_replaced_file_keeps_its_acl_and_a_new_buffer_gets_it test_libcurl_is_loaded_only_for_a_url
        test_other_commands_do_not_load_libmicrohttpd test_what_is_made_is_kept_within_the_limit
        test_a_file_that_cannot_be_packed_is_named_and_the_old_output_stays""",
    "Windows lets nobody shorten a file that is mapped.": "test_a_file_that_shrinks_gives_a_message",
    "Wine itself needs $TMPDIR.": "test_validate_reads_a_pipe_into_memory_where_no_temporary_file_can_be_made",
    "Wine's console rewrites escape sequences.":
        "test_a_slow_extraction_shows_progress_on_a_terminal_and_then_clears_it",
    "Wine's Schannel, unlike that of Windows, takes any certificate.": """
        test_an_untrusted_certificate_is_not_tried_again
        test_https_needs_a_trusted_certificate_and_is_never_left_for_http""",
}
# Each starts the command hundreds of times, which takes Wine long.
SLOW = """"""


def tests_of(suite):
    for each in suite:
        yield from tests_of(each) if isinstance(each, unittest.TestSuite) else [each]


class Timed(unittest.TextTestResult):
    def startTest(self, test):
        self.began = time.monotonic()
        super().startTest(test)

    def stopTest(self, test):
        super().stopTest(test)
        print(f"TIME {time.monotonic() - self.began:.1f} {test.id()}", flush=True)


def run(script):
    """In a process of its own, since scripts in different folders share names."""
    sys.path.insert(0, str(script.parent))
    found = {test: test.id().rpartition(".")[2]
             for test in tests_of(unittest.defaultTestLoader.loadTestsFromModule(importlib.import_module(script.stem)))}
    report = io.StringIO()
    result = unittest.TextTestRunner(report, resultclass=Timed).run(unittest.TestSuite(t for t in found if found[t] not in UNWANTED))
    print(f"{script.relative_to(SOURCE)}: {result.testsRun - len(result.skipped)} of {len(found)} tests ran",
          "" if result.wasSuccessful() else f"\n{report.getvalue()}", flush=True)
    return result.wasSuccessful(), set(found.values())


UNWANTED = set(" ".join([*LEFT_OUT.values(), "" if "--full" in sys.argv else SLOW]).split())

if __name__ == "__main__":
    scripts = [path for pattern in SCRIPTS.split() for path in sorted((SOURCE / "tests").glob(pattern))]
    with multiprocessing.Pool(maxtasksperchild=1) as pool:
        passed, names = zip(*pool.map(run, scripts, chunksize=1))
    unknown = UNWANTED.difference(*names)
    sys.exit(f"no test is named {unknown}" if unknown else not all(passed))
