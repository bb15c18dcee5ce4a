"""Runs the command's tests on sdtf.exe under Wine, and then those in this folder. .ci/windows sets the scene."""

import importlib
import io
import multiprocessing
import sys
import unittest

from support import SOURCE

# Those in which the system has a part, and the rest.
BRIEF = """package/windows/test_* programs/cli/test_bad_input programs/cli/test_extract programs/cli/test_index
    programs/cli/test_listing programs/cli/test_notes programs/cli/test_ordinary programs/cli/test_safety
    programs/cli/test_streams programs/cli/test_totals programs/cli/test_usage programs/cli/diff/test_calls
    programs/serve/test_* layers/http/test_* layers/write/test_pack layers/write/test_replacing
    layers/geometry/test_commands"""
FULL = """package/windows/test_* programs/cli/**/test_* programs/serve/test_* layers/http/test_* layers/write/test_*
    layers/geometry/test_commands layers/geometry/test_export layers/gs/test_command layers/gs/test_convert"""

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
    "Wine's console rewrites what it shows.": """
        test_a_slow_extraction_shows_progress_on_a_terminal_and_then_clears_it
        test_cat_shows_text_and_refuses_all_else test_no_control_character_reaches_it_from_a_file_or_an_argument""",
    "Wine's Schannel, unlike that of Windows, takes any certificate.": """
        test_an_untrusted_certificate_is_not_tried_again
        test_https_needs_a_trusted_certificate_and_is_never_left_for_http""",
}
# Also left to --full: Wine takes long over each.
SLOW = """test_every_command_names_what_keeps_a_file_from_opening test_random_assets_on_any_number_of_threads
    test_extract_of_a_gigabyte_needs_under_32_mib test_every_public_sample_is_served_as_the_command_reads_it
    test_every_sample_by_chunk_branch_and_type test_every_route_answers_for_every_file_of_the_corpus
    test_a_json_error_in_a_text_file_gives_the_line_and_column_that_python_gives
    test_every_command_has_help_with_examples
    test_the_writer_stores_the_same_index_in_every_form test_what_cannot_be_added_up_is_an_error
    test_items_and_cat_on_a_files_url_equal_those_on_the_file test_a_wrong_call_exits_with_2_and_says_what_is_wrong
    test_the_other_commands_do_not_keep_the_attached_buffer_either"""

IS_FULL = "--full" in sys.argv
UNWANTED = set(" ".join([*LEFT_OUT.values(), "" if IS_FULL else SLOW]).split())


def tests_of(suite):
    for each in suite:
        yield from tests_of(each) if isinstance(each, unittest.TestSuite) else [each]


def run(script):
    """In a process of its own, since scripts in different folders share names."""
    sys.path.insert(0, str(script.parent))
    suite = unittest.defaultTestLoader.loadTestsFromModule(importlib.import_module(script.stem))
    names = {test: test.id().rpartition(".")[2] for test in tests_of(suite)}
    report = io.StringIO()
    result = unittest.TextTestRunner(report).run(unittest.TestSuite(t for t in names if names[t] not in UNWANTED))
    print(f"{script.relative_to(SOURCE)}: {result.testsRun - len(result.skipped)} of {len(names)} tests ran",
          "" if result.wasSuccessful() else f"\n{report.getvalue()}", flush=True)
    return result.wasSuccessful(), set(names.values())


if __name__ == "__main__":
    patterns = (FULL if IS_FULL else BRIEF).split()
    scripts = [path for pattern in patterns for path in sorted((SOURCE / "tests").glob(pattern + ".py"))]
    with multiprocessing.Pool(maxtasksperchild=1) as pool:
        passed, found = zip(*pool.map(run, scripts, chunksize=1))
    unknown = UNWANTED.difference(*found)
    sys.exit(f"no test is named {unknown}" if unknown else not all(passed))
