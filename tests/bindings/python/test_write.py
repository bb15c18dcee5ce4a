"""What sdtf.write stores, as json.loads and the official SDK read it."""

import datetime
import gzip
import io
import json
import math
import os
import unittest
import uuid
from decimal import Decimal

import sdtf
import support
import tables
from sdtf import Value
from support import CORPUS, SAMPLES, Case, needs_peers, needs_samples

# The sanitizer is preloaded for the extension. The command has its own.
os.environ.pop("LD_PRELOAD", None)


def rows_of(data):
    """(chunk, branch, type, value, attributes) for each place, with the bytes of a view as its value."""
    content = tables.content_of(data)

    def value_of(item):
        if tables.hint_of(content, item) == "color":
            return tables.typed(item["value"], "color")
        if "accessor" not in item:
            return tables.loaded(item.get("value"))
        view = tables.loaded(content["bufferViews"][int(content["accessors"][int(item["accessor"])]["bufferView"])])
        stored = support.split(data)[1][view.get("byteOffset", 0):][:view["byteLength"]]
        return gzip.decompress(stored) if view.get("contentEncoding") else stored

    return [(chunk, branch, tables.hint_of(content, item), value_of(item),
             {name: value_of(each) for name, each in attributes.items()})
            for chunk, branch, _, _, item, attributes in tables.places(content)]


def written(data, **options):
    file = io.BytesIO()
    sdtf.write(file, data, **options)
    return rows_of(file.getvalue())


class Values(Case):
    def test_each_kind_of_value_has_its_type(self):
        guid = uuid.UUID(int=7)
        for values, kind, stored in (
                ([True, None], "boolean", None), ([1, -2**31], "int32", None), ([1, 2**31], "int64", None),
                ([2**63, 0], "uint64", None), ([2**64], "decimal", None), ([1, 0.5, None], "double", [1.0, 0.5, None]),
                ([math.nan, -math.inf], "double", ["NaN", "-Infinity"]), (["é\0\"", ""], "string", None),
                ([Decimal("19.90")], "decimal", [19.9]), ([guid], "guid", [str(guid)]), ([None], "data", None),
                ([(1, 2, 3.5), None], "geometry.point3d", [[1, 2, 3.5], None]), ([{"a": [1]}], "json", None),
                ([datetime.date(2024, 2, 29)], "string", ["2024-02-29"]), ([b"\0\1", b""], "data", None),
                ([Value(b"x", content_type="image/png")], "image", [b"x"]), ([Value([1, 2])], "json", [[1, 2]]),
                ([Value("x", "my.own")], "my.own", ["x"])):
            with self.subTest(values):
                self.assertEqual(repr([row[2:4] for row in written({"a": values})]),
                                 repr([(kind, each) for each in stored or values]))

    def test_a_mixed_list_keeps_each_value_as_it_is(self):
        self.assertEqual([row[2:4] for row in written({"a": [2**53 + 1, 0.5, "x"]})],
                         [("int64", 2**53 + 1), ("double", 0.5), ("string", "x")])

    def test_types_can_be_set(self):
        rows = written({"a": [1], "b": [7], "c": [[1, 2, 3]], "d": [5]},
                       types={"a": float, "b": "uint8", "c": "geometry.vector3d", "d": str})
        self.assertEqual([row[2:4] for row in rows],
                         [("double", 1), ("uint8", 7), ("geometry.vector3d", [1, 2, 3]), ("string", "5")])

    def test_lists_and_paths_make_trees(self):
        for data, wanted in ((5, [("[0]", 5)]), (range(2), [("[0]", 0), ("[0]", 1)]),
                             ([[1], [], [[2], [3]]], [("[0]", 1), ("[2,0]", 2), ("[2,1]", 3)]),
                             ({(0, 10): [1], "{0;2}": [2, 3], 1: 4, "[0, 2]": [5]},
                              [("[0,2]", 2), ("[0,2]", 3), ("[0,2]", 5), ("[0,10]", 1), ("[1]", 4)])):
            self.assertEqual([(row[1], row[3]) for row in written({"a": data})], wanted)

    def test_columns_make_branches_and_attributes(self):
        data = {"Area": [1.5, None, 3], "Layer": ["b", "a", "b"], "Path": ["{1}", "{0;4}", "{1}"],
                "Tag": [None, 1, None]}
        self.assertEqual(written(data, items="Area", branch_by="Layer"), [
            ("Area", "[0]", "double", 1.5, {"Layer": "b", "Path": "{1}"}),
            ("Area", "[0]", "double", 3, {"Layer": "b", "Path": "{1}"}),
            ("Area", "[1]", "double", None, {"Layer": "a", "Path": "{0;4}", "Tag": 1})])
        self.assertEqual([row[:2] for row in written(data, branch_by=["Path", "Layer"])],
                         [(name, branch) for name in data for branch in ("[0,4,1]", "[1,0]", "[1,0]")])

    def test_a_refused_asset_names_the_cause_and_leaves_the_old_file(self):
        path = self.write("a.sdtf", b"old")
        for data, options, kind, words in (
                ({"a": [1, [2]]}, {}, ValueError, "both values and lists"), ([1], {}, TypeError, "dict of chunks"),
                ({"a": {(0,): [1], "{0;x}": [2]}}, {}, ValueError, "is no path"),
                ({"a": [object()]}, {}, TypeError, "cannot hold a"), ({"a": ["\ud800"]}, {}, UnicodeError, "surrogate"),
                ({"a": [1]}, {"items": "b"}, ValueError, "nothing is named 'b'"),
                ({"a": [1], "b": []}, {"items": "a"}, ValueError, "one length"),
                ({"a": [1, 300]}, {"types": {"a": "uint8"}}, sdtf.Error, "/items/1.*uint8"),
                ({"a": [Value([1], "geometry.plane")]}, {}, sdtf.Error, "plane")):
            with self.subTest(words), self.assertRaisesRegex(kind, words):
                sdtf.write(path, data, **options)
        self.assertEqual((list(self.folder.iterdir()), path.read_bytes()), ([path], b"old"))

    def test_a_file_may_take_parts_and_its_failure_is_raised(self):
        class Slow(io.BytesIO):
            def write(self, data):
                if self.tell() > 1000:
                    raise BrokenPipeError
                return super().write(data[:7])

        sdtf.write(file := Slow(), {"a": [1]})
        self.assertEqual(rows_of(file.getvalue()), [("a", "[0]", "int32", 1, {})])
        self.assertRaises(BrokenPipeError, sdtf.write, Slow(), {"a": range(999)})


class Copies(Case):
    def check(self, path):
        asset = sdtf.open(path)
        names = [f"{number} {chunk.name}" for number, chunk in enumerate(asset.chunks)]
        self.assertEqual(repr([row[1:] for row in written(dict(zip(names, asset.chunks)))]),
                         repr([row[1:] for row in rows_of(path.read_bytes())]))

    def test_chunks_of_the_corpus_are_copied_whole(self):
        for name in ("tower", "types", "views", "shared-nodes"):
            self.check(CORPUS / f"{name}.sdtf")

    @needs_samples
    def test_those_of_the_specification_too(self):
        self.check(SAMPLES / "sdtf/sdTF_spec_example.sdtf")

    def test_items_can_get_other_attributes_and_replace_their_own_file(self):
        path = self.write("a.sdtf", (CORPUS / "tower.sdtf").read_bytes())
        old = [row for row in rows_of(path.read_bytes()) if row[0] == "Floors"]
        items = sdtf.open(path).items(chunk="Floors")
        sdtf.write(path, {"a": [Value(each, attributes={"Twice": 2 * each.attributes["Area"]}) for each in items]})
        self.assertEqual([row[3:] for row in rows_of(path.read_bytes())],
                         [(row[3], {"Twice": 2 * row[4]["Area"]}) for row in old])

    @needs_peers
    def test_the_official_sdk_and_the_validator_take_the_result(self):
        for name in ("a.sdtf", "a.jsdtf"):
            sdtf.write(self.folder / name, {"n": {(0, 1): [Value(1.5, attributes={"Tag": "x"})]}, "blob": [b"y" * 99]},
                       attributes={"n": {"Unit": "m"}}, gzip=True, copyright="ours")
            support.sdtf("validate", self.folder / name)
        self.assertEqual(support.peer("exchange.js", "read", self.folder / "a.sdtf")["items"][0], ["double", 1.5])
        content = json.loads((self.folder / "a.jsdtf").read_text())
        self.assertEqual((content["asset"]["copyright"], content["bufferViews"][0]["contentEncoding"],
                          content["attributes"][content["chunks"][0]["attributes"]]["Unit"]["value"]),
                         ("ours", "gzip", "m"))


if __name__ == "__main__":
    unittest.main()
