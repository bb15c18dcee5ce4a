"""Inputs, filters, exit statuses and bad input."""

import json
import unittest

from ranges import counted, from_bytes
from support import CORPUS, Case, binary, sdtf
from trees import Diffs, Thing, asset, branch, chunk, listed, part

A = [chunk("x", branch("[0]", part(1, L="a"), part(2, L="b")), branch("[1]", 3), branch("[2]"))]
B = [chunk("x", branch("[0]", part(4, L="a"), part(5, L="b")), branch("[1]", 6), attributes={"N": 1}),
     chunk("y", branch("[0]", Thing(type="int32", value=7)))]


class Calls(Diffs):
    def test_the_exit_status_tells_of_changes_only_when_asked(self):
        self.run_diff(A, B, status=0)
        self.run_diff(A, A, "--exit-code", status=0)
        self.assertEqual(self.run_diff(A, B, "--exit-code", status=1).stderr, b"")

    def test_filters_choose_from_both_assets(self):
        for flags, expected in [
            (["--chunk", "y"], ["added y", "added y/[0]", "added y/[0]#0"]),
            (["--branch", "{1}"], ["changed x/[1]#0 value"]),
            (["--branch", "{2}"], ["removed x/[2]"]),
            (["--where", "L=b"], ["changed x/[0]#1 value"]),
            (["--type", "int32"], ["added y/[0]#0"]),
            (["--limit", 2], ["changed x attributes.N", "changed x/[0]#0 value"]),
        ]:
            self.assertEqual(self.brief(A, B, *flags), expected)
        self.assertIn(b"--limit leaves out 6 changes", self.run_diff(A, B, "--limit", 2).stderr)
        self.assertIn(b"these exist", self.run_diff(A, B, "--chunk", "z", status=1).stderr)
        self.run_diff(A, B, "--where", "=", status=2)

    def test_either_asset_can_be_piped(self):
        a, b = (asset(listed(Thing(view=data)), compress=True) for data in (b"old", b"new"))
        expected = b"changed  c/[0] #0  bytes: view 0 -> view 0\n"
        self.assertEqual(sdtf("diff", "-", self.write("b", b), input=a).stdout, expected)
        self.assertEqual(sdtf("diff", self.write("a", a), "-", input=b).stdout, expected)

    def test_an_asset_can_be_a_url(self):
        with counted(from_bytes(asset(listed(1, Thing(view=b"x"))))) as (origin, _):
            done = sdtf("diff", f"{origin}/a.sdtf", self.write("b", asset(listed(Thing(view=b"x")))))
        self.assertEqual(done.stdout, b"removed  c/[0] #0  item 0  1\n")

    def test_an_asset_equals_its_other_forms(self):
        for name, target in (("tower.sdtf", "a.jsdtf"), ("types.sdtf", "b.jsdtf"), ("gs/house.gs", "c.sdtf")):
            sdtf("convert", CORPUS / name, self.folder / target)
            self.assertEqual(sdtf("diff", CORPUS / name, self.folder / target).stdout, b"")

    def test_a_moved_point_of_a_gs_json_model_is_found(self):
        def model(x):
            return json.dumps({"metadata": {"filetype": "gs-json"},
                               "geom": {"points": [[1, 2], [None, [0, 0, 0], [x, 0, 0]]], "objs": []}}).encode()

        self.assertEqual(self.brief(model(1), model(2)), ["changed points#1 value"])

    def test_items_in_no_tree_are_counted(self):
        data = binary({"chunks": [{"items": [1]}], "items": [{}, {}, {}]})
        self.assertIn(b"/a: 2 items in no tree", self.run_diff(data, data).stderr)

    def test_control_characters_are_spelled_out(self):
        text = "\x1b[2J\n\x9b"
        a = [chunk(text, branch(text, Thing(type=text, value=text, attributes={text: text, "K": text})))]
        b = [chunk(text, branch(text, part({text: 1}, K=text)), branch(text + "2", text))]
        for flags in ([], ["--json"], ["--key", "K"]):
            self.assertRegex(self.run_diff(a, b, *flags).stdout.decode(), r"\A([ -~]+\n){3}\Z")

    def test_a_long_chain_of_nodes_is_compared(self):
        a, b = (binary({"chunks": [{"nodes": [0]}], "items": [{"value": value}],
                        "nodes": [*({"nodes": [n + 1]} for n in range(50000)), {"items": [0]}]}) for value in (1, 2))
        self.assertEqual([len(each["new"]["path"]) for each in self.changes(a, b)], [50002])


class BadInput(Case):
    def test_a_fault_names_its_file_and_place_and_nothing_is_listed(self):
        for name, words in (("NODE_CYCLE", "/nodes/"), ("INDEX_OUT_OF_RANGE", ": /"), ("FILE_CUT_SHORT", "cut short"),
                            ("missing", "No such file")):
            files = [CORPUS / "tower.sdtf", CORPUS / f"bad/{name}.sdtf"]
            for order in (files, files[::-1]):
                done = sdtf("diff", *order, status=1)
                self.assertEqual(done.stdout, b"")
                self.assertRegex(done.stderr.decode(), rf"\Asdtf: .*{name}.sdtf.*{words}.*\n\Z")

    def test_nodes_that_multiply_end_at_the_limit(self):
        nodes = [{"nodes": [n + 1, n + 1]} for n in range(60)]
        path = self.write("a", binary({"chunks": [{"nodes": [0]}], "nodes": [*nodes, {}]}))
        self.assertIn(b"--max-visits", sdtf("diff", path, path, "--max-visits", "10K", status=1).stderr)


if __name__ == "__main__":
    unittest.main()
