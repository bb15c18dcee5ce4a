"""Which values, attributes and views are equal."""

import unittest
import uuid

from support import binary
from trees import Diffs, Thing, asset, listed, part, raw

GUID = "57e60008-ee18-4864-8711-1cbc8adfc821"


class Values(Diffs):
    def differing(self, cases, *flags):
        """Each case is a hint and two texts, and has a branch of its own."""
        a, b = ([{"name": "c", "nodes": [{"name": str(n), "items": [Thing(type=case[0], value=raw(case[side]))]}
                                         for n, case in enumerate(cases)]}] for side in (1, 2))
        return [cases[int(each["new"]["path"][1])] for each in self.changes(a, b, *flags)]

    def test_spelling_does_not_count(self):
        cases = [("double", "1.0", "1"), ("double", "-0.0", "0"), ("double", "0.1", "0.10000000000000001"),
                 ("double", "1e22", "10000000000000000000001"), ("single", "0.1", "0.10000000149011612"),
                 ("int64", "9007199254740993", "9.007199254740993e15"), ("decimal", "0.50", "5e-1"),
                 ("uint64", "10000000000000000000", "1E+19"), ("string", r'"\u00e9\/\ud83e\uddf1"', '"é/🧱"'),
                 ("json", '{"a":[1, 2],"b":{"c":null,"d":1}}', r'{ "b":{"d":1.0,"c":null}, "\u0061":[1,2] }'),
                 ("json", '{"a":1,"b":2,"a":3}', '{"b":2,"a":3}'), ("guid", f'"{GUID}"', f'"{GUID.upper()}"'),
                 ("color", '"255, 0, 51"', "[1,0,0.2,1]"), ("color", "[1,0,0]", "[1,0,0,1]"),
                 ("grasshopper.path", '"{0;1}"', '"[0,1]"'), ("double", '"NaN"', '"NaN"')]
        self.assertEqual(self.differing(cases), [])
        self.assertEqual(self.differing(cases, "--tolerance", 1e-12), [])

    def test_any_other_difference_does(self):
        cases = [("double", "1", "1.0000000000000002"), ("int64", "9007199254740993", "9007199254740992"),
                 ("int64", "-9223372036854775807", "-9223372036854775808"),
                 ("json", f"[{2**64 - 1}]", f"[{2**64 - 2}]"),
                 ("decimal", "0.1000000000000000000001", "0.1"), ("string", '"a"', '"A"'), ("json", "1", '"1"'),
                 ("string", r'"a\u0000b"', r'"a\u0000c"'), ("string", '""', "null"), ("boolean", "true", "false"),
                 ("json", "[[1],2]", "[[1,2]]"), ("json", "[1,2]", "[2,1]"), ("json", "[]", "{}"),
                 ("json", '{"a":1,"b":2}', '{"a":2,"b":1}'), ("json", '{"a":null}', "{}"),
                 ("json", '[1,"a"]', '["a",1]'),
                 ("guid", f'"{GUID}"', f'"{uuid.UUID(int=1)}"'), ("color", "[1,0,0,0.5]", "[1,0,0]"),
                 ("color", '"red"', '"blue"'), ("string", f'"{"x" * 99}a"', f'"{"x" * 99}b"')]
        self.assertEqual(self.differing(cases), cases)

    def test_the_tolerance_holds_for_each_number_and_nothing_else(self):
        near = [("double", "1", "1.1"), ("double", "-0.04", "0.04"), ("double", "1e999", "1e999"),
                ("json", '{"a":[1,2],"b":3}', '{"b":3.05,"a":[0.95,2.1]}'),
                ("json", str([1] * 99), str([1.01] * 99))]
        far = [("double", "1", "1.11"), ("geometry.point3d", "[0,0,0]", "[0,0,0.2]"), ("json", "[1]", "[1,1]"),
               ("string", '"1"', '"1.01"'), ("int64", "9007199254740993", "9007199254740992"),
               ("json", str([1] * 99), str([1.01] * 98 + [2]))]
        self.assertEqual(self.differing(near + far, "--tolerance", 0.1), far)
        self.assertEqual(self.brief(listed(part(0, A=1, B=1)), listed(part(0, A=1.05, B=2)), "--tolerance", 0.1),
                         ["changed c/[0]#0 attributes.B"])

    def test_a_missing_value_is_null_and_an_empty_set_is_none(self):
        self.assertEqual(self.brief(listed(Thing(), 1), listed(None, part(1))), [])

    def test_a_line_says_what_changed(self):
        a = listed(Thing(type="int32", value=1, attributes={"Gone": True, "Layer": "A", "Same": 1}))
        b = listed(Thing(type="double", value=1.5, attributes={"Same": 1, "New": [1], "Layer": "B"}))
        self.assertEqual(self.text(a, b), ["changed  c/[0] #0  type: int32 -> double; value: 1 -> 1.5; "
                                           'Gone: true -> (none); Layer: "A" -> "B"; New: (none) -> [1]'])

    def test_of_a_long_value_the_first_difference_is_shown(self):
        points, words = [[n, 0, 0] for n in range(40)], "word " * 30
        self.assertEqual(self.text(listed({"p": points}, words + "one"), listed({"p": points[:39] + [[39, 0, 5]]},
                                                                                words + "two")),
                         ["changed  c/[0] #0  value.p[39]: [39,0,0] -> [39,0,5]",
                          'changed  c/[0] #1  value: "...one" -> "...two"'])

    def test_values_nest_to_any_depth(self):
        a, b = (asset(listed(raw('[{"a":' * 3000 + leaf + "}]" * 3000))) for leaf in "12")
        self.assertEqual(self.text(a, a, "--max-depth", "unlimited"), [])
        self.assertEqual(len(self.text(a, b, "--max-depth", "unlimited")), 1)
        self.assertIn(b"--max-depth", self.run_diff(a, b, status=1).stderr)


class Views(Diffs):
    def test_compression_and_guids_of_accessors_do_not_count(self):
        a, b = (listed(Thing(view=b"x" * 100, id=str(uuid.uuid4()), attributes={"P": Thing(view=b"y")})) for _ in "ab")
        self.assertEqual(self.brief(a, asset(b, compress=True)), [])

    def test_each_byte_counts_as_do_the_content_type_and_other_ids(self):
        data = bytes(77)
        others = [Thing(view=data[:n] + b"\1" + data[n + 1:]) for n in range(77)]
        others += [Thing(view=data + b"\0"), Thing(view=data, contentType="a/b"), Thing(view=data, id="7"), Thing()]
        found = self.changes(listed(*[Thing(view=data)] * len(others)), listed(*others))
        self.assertEqual([each["fields"] for each in found], [["bytes"]] * len(others))
        self.assertEqual(self.brief(listed(part(0, P=Thing(view=b"a"))), listed(part(0, P=Thing(view=b"b")))),
                         ["changed c/[0]#0 attributes.P"])

    def test_a_damaged_view_is_an_error_and_an_unknown_encoding_is_said(self):
        good = asset(listed(Thing(view=b"x" * 100)), compress=True)
        self.assertRegex(self.run_diff(good, good[:-8] + bytes(8), status=1).stderr, b"/b: /bufferViews/0")
        other = good.replace(b'"gzip"', b'"zstd"')
        done = self.run_diff(other, other)
        self.assertEqual(done.stdout, b"")
        self.assertIn(b"view 0: its encoding is unknown", done.stderr)
        self.assertEqual(self.brief(other, other[:-1] + b"\1"), ["changed c/[0]#0 bytes"])

    def test_views_that_overlap_cannot_multiply_the_work(self):
        count, size = 200, 100_000
        view = {"buffer": 0, "byteOffset": 0, "byteLength": size, "contentType": "a/b"}
        data = binary({"chunks": [{"items": list(range(count))}], "items": [{"accessor": n} for n in range(count)],
                       "accessors": [{"bufferView": n} for n in range(count)], "buffers": [{"byteLength": size}],
                       "bufferViews": [view] * count}, bytes(size))
        self.assertIn(b"--max-visits", self.run_diff(data, data, "--max-visits", 10000, status=1).stderr)


if __name__ == "__main__":
    unittest.main()
