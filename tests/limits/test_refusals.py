"""Input past a limit is refused for that reason, in 512 MiB, and each limit can be moved."""

import gzip
import json
import subprocess
import unittest

import shapes
import support
from shapes import MIB, MILLION, capped


class Case(support.Case):
    def refuses(self, data, words, *calls):
        """Each call is a command and its options, and is tried on a file and on a pipe."""
        path = self.write("input", data)
        for call in calls:
            name, *rest = call.replace("OUT", str(self.folder / "out.sdtf")).split()
            for source, options in ((path, {}), ("-", {"input": data})):
                with self.subTest(call=call, source=source):
                    done = capped(name, source, *rest, status=1, **options)
                    self.assertIn(words, (done.stdout[-2000:] + done.stderr).decode())

    def run_on(self, data, name, *rest):
        return capped(name, self.write("input", data), *rest).stdout


class Inflating(Case):
    CALLS = ("cat --view 0", "validate", "extract OUT")

    def test_a_bomb_in_a_view(self):
        self.refuses(shapes.with_gzip(shapes.gzip_of_zeros(3000)), "limit of 1,073,741,824 bytes", *self.CALLS)

    def test_a_bomb_that_understates_its_size(self):
        bomb = shapes.gzip_of_zeros(3000, stated=1000)
        self.refuses(shapes.with_gzip(bomb), "limit of 1,073,741,824 bytes", *self.CALLS)

    def test_a_bomb_of_many_members(self):
        self.refuses(shapes.with_gzip(shapes.gzip_of_zeros(1) * 3000), "limit of 1,073,741,824 bytes", *self.CALLS)

    def test_a_bomb_around_the_whole_file(self):
        bomb = shapes.gzip_of_zeros(3000)
        for data in (bomb, gzip.compress(bomb)):
            self.refuses(data, "limit of 1,073,741,824 bytes", "info", "validate")

    @unittest.skipIf(shapes.SANITIZED, "there is no cap under a sanitizer")
    def test_under_the_limit_but_over_the_cap_is_out_of_memory(self):
        self.refuses(shapes.with_gzip(shapes.gzip_of_zeros(900)), "out of memory", *self.CALLS)

    def test_the_limit_is_exact_and_moves(self):
        data = shapes.with_gzip(shapes.gzip_of_zeros(2))
        self.assertEqual(self.run_on(data, "cat", "--view", 0, "--max-inflated", "2M"), bytes(2 * MIB))
        self.refuses(data, "--max-inflated", f"cat --view 0 --max-inflated {2 * MIB - 1}")

    def test_buffers_that_name_one_file_do_not_multiply_what_is_inflated(self):
        stored = shapes.gzip_of_zeros(1).ljust(MIB, b"\0")
        self.write("one.bin", stored)
        views = ",".join(shapes.gzip_view(stored, buffer) for buffer in range(200))
        buffers = ",".join(f'{{"byteLength":{MIB},"uri":"{"./" * i}one.bin"}}' for i in range(200))
        report = json.loads(self.run_on(shapes.content(f'"bufferViews":[{views}],"buffers":[{buffers}]'),
                                        "validate", "--json"))
        # Twice the file, and the mebibyte that any asset may have.
        self.assertEqual([finding["code"] for finding in report["findings"]], ["GZIP_NOT_CHECKED"] * (200 - 3))

    def test_buffers_that_name_different_files_are_all_inflated(self):
        stored = shapes.gzip_of_zeros(1).ljust(MIB, b"\0")
        for i in range(6):
            self.write(f"{i}.bin", stored)
        views = ",".join(shapes.gzip_view(stored, buffer) for buffer in range(6))
        buffers = shapes.listed(f'{{"byteLength":{MIB},"uri":"#.bin"}}', range(6))
        report = self.run_on(shapes.content(f'"bufferViews":[{views}],"buffers":[{buffers}]'), "validate", "--json")
        self.assertEqual(json.loads(report)["findings"], [])


class Nesting(Case):
    CALLS = ("items", "get --item 0", "json", "stats", "validate", "convert OUT")

    def test_a_million_brackets_that_close(self):
        self.refuses(shapes.with_value("[" * MILLION + "]" * MILLION), "--max-depth", *self.CALLS)
        self.refuses(shapes.with_value('{"a":' * MILLION + "1" + "}" * MILLION), "--max-depth", *self.CALLS)

    def test_a_million_brackets_that_stay_open(self):
        self.refuses(b'{"items":' + b"[" * MILLION, "byte ", "info", *self.CALLS)
        self.refuses(b"[" * MILLION, "a JSON array", "info", "validate")

    def test_a_million_brackets_in_gs_json(self):
        model = (support.CORPUS / "gs" / "house.gs").read_bytes().rstrip()[:-1]
        self.refuses(model + b',"more":' + b"[" * MILLION + b"]" * MILLION + b"}", "--max-depth", "info", "validate")

    def test_no_recursion_stands_behind_the_limit(self):
        value = "[" * MILLION + "7" + "]" * MILLION
        data = shapes.with_value(value)
        self.assertIn(value.encode(), self.run_on(data, "get", "--item", 0, "--max-depth", "unlimited"))
        self.assertEqual(json.loads(self.run_on(data, "stats", "--json", "--max-depth", "2M"))["sum"], 7)
        self.run_on(data, "validate", "--max-depth", "2M")
        self.assertIn(value.encode(), self.run_on(data, "convert", "-", "--max-depth", "2M"))


class Visits(Case):
    def test_nodes_that_multiply_into_2_to_the_60_paths(self):
        self.refuses(shapes.doubling(60), "--max-visits", "items", "items --csv", "tree", "tree --all",
                     "convert OUT --branch last")

    def test_what_takes_each_record_once_is_not_refused(self):
        data = shapes.doubling(60)
        self.assertEqual(json.loads(self.run_on(data, "stats", "--json", "--branch", "last"))["count"], 1)
        self.assertTrue(json.loads(self.run_on(data, "validate", "--json"))["valid"])
        copy = self.run_on(data, "convert", "-")
        self.assertEqual(len(json.loads(support.split(copy)[0])["nodes"]), 61)

    def test_the_limit_moves(self):
        self.assertEqual(self.run_on(shapes.doubling(10), "items").count(b"\n"), 1024)
        self.refuses(shapes.doubling(10), "--max-visits", "items --max-visits 1000")


class Lengths(Case):
    def test_a_header_that_claims_4_gib(self):
        text = shapes.content('"items":[]')
        for length in (len(text), 2**31 - 1):
            self.refuses(shapes.header(2**32 - 1, length) + text, "4,294,967,295 bytes but the file has",
                         "info", "validate", "info --no-map")
        self.refuses(shapes.header(20 + len(text), 2**32 - 1) + text, "content length", "info", "validate")

    def test_a_view_that_claims_4_gib(self):
        for length in (2**32 - 1, 2**32, 2**53):
            data = shapes.asset(f'"bufferViews":[{{"buffer":0,"byteOffset":0,"byteLength":{length},'
                                f'"contentType":"text/plain"}}],"buffers":[{{"byteLength":{length}}}]', b"tiny")
            self.refuses(data, f"{length:,}", "cat --view 0", "cat --view 0 --no-map", "validate", "convert OUT")

    def test_a_gzip_trailer_that_claims_a_gibibyte(self):
        self.refuses(shapes.with_gzip(shapes.gzip_of_zeros(1, stated=1 << 30)), "its trailer says", "cat --view 0")


class Memory(Case):
    def endless(self, start, *arguments):
        """The message for an input that goes on for ever after `start`."""
        with subprocess.Popen(["sh", "-c", 'printf "$0"; exec yes', start], stdout=subprocess.PIPE) as feeder:
            done = capped(*arguments, status=1, stdin=feeder.stdout)
        return (done.stdout + done.stderr).decode()

    def test_the_limit_moves(self):
        data = shapes.with_gzip(shapes.gzip_of_zeros(8))
        self.refuses(data, "--max-memory", "cat --view 0 --max-memory 8M")
        self.assertEqual(len(self.run_on(data, "cat", "--view", 0, "--max-memory", "9M")), 8 * MIB)

    def test_endless_input_of_another_kind_is_not_read_on(self):
        for call in (["info", "-"], ["validate", "-"], ["convert", "-", "-"]):
            for start in ("", "s"):
                self.assertIn("not an sdTF file", self.endless(start, *call))
        for name in ("info", "validate"):
            done = capped(name, "/dev/zero", status=1)
            self.assertIn(b"zero bytes", done.stdout + done.stderr)

    def test_endless_json_ends_at_the_memory_limit(self):
        self.assertIn("--max-memory", self.endless("{", "info", "-", "--max-memory", "32M"))


if __name__ == "__main__":
    unittest.main()
