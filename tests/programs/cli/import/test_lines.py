"""The lines of items as the input of convert."""

import json
import random
import unittest

from importing import Asset, Importing, exact, make, trees, with_views
from support import CORPUS, SAMPLES, needs_peers, needs_samples, peer, sdtf

TOWER = CORPUS / "tower.sdtf"


def text_of(*records):
    return "".join(json.dumps(each) + "\n" for each in records)


def line(value, *path, **more):
    return {"path": list(path or ["a", "[0]"]), "type": "int32", "value": value, **more}


def outline(asset):
    """The trees with all that they hold, and no index."""
    def content(item):
        found = asset.content_of(item)
        if "accessor" in found:
            index = found["accessor"]["bufferView"]
            view = asset["bufferViews"][index]
            found["accessor"]["bufferView"] = asset.stored(index), *map(view.get, [
                "contentType", "contentEncoding", "name"])
        return found

    def attributes(record):
        found = asset["attributes"][record["attributes"]] if "attributes" in record else {}
        return {name: content(each) for name, each in found.items()}

    def below(node):
        items = [asset["items"][index] for index in node.get("items", [])]
        return (node.get("name"), attributes(node), [(content(each), attributes(each)) for each in items],
                [below(asset["nodes"][index]) for index in node.get("nodes", [])])

    return [below(chunk) for chunk in asset["chunks"]]


class Lines(Importing):
    NAME = "in.jsonl"

    def round_trip(self, path):
        with self.subTest(path=path.name):
            made = self.convert(sdtf("items", path).stdout, "--base", path, parse=exact)
            self.assertEqual(outline(made), outline(Asset(path.read_bytes())))

    def test_the_corpus_comes_back_with_its_base(self):
        for path in sorted(CORPUS.glob("*.sdtf")):
            self.round_trip(path)

    @needs_samples
    def test_the_samples_come_back_with_their_base(self):
        for path in sorted(SAMPLES.glob("sdtf/*.sdtf")):
            self.round_trip(path)

    def test_items_keep_their_numbers_and_stay_shared(self):
        for path, flags in (TOWER, ["--base", TOWER]), (CORPUS / "shared-nodes.sdtf", []):
            made = self.convert(sdtf("items", path).stdout, *flags, parse=exact)
            self.assertEqual((made.lines(), self.said), (Asset(path.read_bytes()).lines(), ""))
        made = self.convert(text_of(line(1, item=5), line(1, item=5), line(2, item=5), line(2), line(2)))
        self.assertEqual((trees(made), len(made["items"])), ([("a", [("[0]", [1, 1, 2, 2, 2])])], 4))

    def test_random_trees_come_back(self):
        chance = random.Random(3)

        def grow(name, depth):
            node = {"name": name} if name is not None else {}
            children = chance.sample([None, "", "[0]", "[0,1]", 'é"\n'], chance.randrange(3) if depth else 0)
            node["items"] = chance.choices(range(len(items)), k=chance.randrange(not children, 4))
            node["nodes"] = []
            for child in children:
                nodes.append(grow(child, depth - 1))
                node["nodes"].append(len(nodes) - 1)
            return node

        hints = [{"name": name} for name in ["uint64", "string", "own", "geometry.point3d"]]
        items = [{"typeHint": 0, "value": 2**64 - 1}, {"typeHint": 1, "value": "\0😀}", "attributes": 0},
                 {"typeHint": 2, "value": {"a": [1.0, None]}}, {"typeHint": 3, "value": None}, {"typeHint": 1}]
        for _ in range(40):
            nodes = []
            chunks = [grow(chance.choice("ab"), 3) for _ in range(chance.randrange(1, 4))]
            data = make(items, chunks=chunks, nodes=nodes, typeHints=hints, attributes=[{"\\": items[2]}])
            made = self.convert(sdtf("items", "-", input=data).stdout, parse=exact)
            self.assertEqual(outline(made), outline(Asset(data)))

    def test_any_layout_and_encoding_gives_the_same_bytes(self):
        records = [{"chunk": 0, "path": ["é", "[0]"], "type": "geometry.point3d", "value": [1, 2, i],
                    "attributes": {"A": {"type": "json", "value": {"b": ["]}"]}}}} for i in range(3)]
        text = "".join(json.dumps(each, ensure_ascii=False) + "\n" for each in records)
        self.call(text)
        clean = self.out.read_bytes()
        for data in ["\n".join(json.dumps(each, indent=2, sort_keys=True) for each in records),
                     json.dumps(records, indent="\t"), text.replace("\n", "\r\n\r\n"), text.replace("\n", ""),
                     text.replace("\n", "\n\x1e"), text.encode("utf-8-sig"), text.encode("utf-16")]:
            self.call(data)
            self.assertEqual(self.out.read_bytes(), clean, data)

    def test_lines_give_the_order_of_items_and_numbers_that_of_chunks(self):
        made = self.convert(text_of(line(1, "b", "[1]", chunk=7, position=9), line(2, "a", "[0]", chunk=2),
                                    line(3, "b", "[0]", chunk=7), line(4, "b", "[1]", position=0), line(5, "c", "x")))
        self.assertEqual(trees(made), [("a", [("[0]", [2])]), ("b", [("[1]", [1, 4]), ("[0]", [3])]),
                                       ("c", [("x", [5])])])

    def test_a_second_position_0_begins_a_sibling_unless_the_name_is_a_path(self):
        for name, expected, note in [("[0]", [[1, 2]], "joined 1 list"), ("x", [[1], [2]], "made 1 node"),
                                     (None, [[1], [2]], "")]:
            made = self.convert(text_of(line(1, "a", name, position=0), line(2, "a", name, position=0)))
            self.assertEqual(trees(made), [("a", [(name, values) for values in expected])])
            self.assertIn(note, self.said)

    def test_the_base_gives_empty_branches_and_twins_but_not_what_was_removed(self):
        nodes = [{"name": "[0]"}, {"name": "[0]", "items": [0]}, {"name": "[0]", "items": [0], "attributes": 0},
                 {"name": "[1]", "items": [0]}]
        base = self.write("base.sdtf", make(
            [{"value": 1, "typeHint": 0}], typeHints=[{"name": "int32"}], nodes=nodes,
            attributes=[{"A": {"value": 2, "typeHint": 0}}], chunks=[{"name": "a", "nodes": [0, 1, 2, 3]}]))
        self.round_trip(base)
        kept = Asset(base.read_bytes()).lines()[:1]
        self.assertEqual(trees(self.convert(text_of(line(7, "a", "[9]"), *kept), "--base", base)),
                         [("a", [("[0]", []), ("[0]", [1]), ("[9]", [7])])])

    def test_a_chunk_that_loses_its_known_name_is_told_of(self):
        self.call(sdtf("items", TOWER, "--chunk", "Areas").stdout)
        self.assertRegex(self.said, "1 chunk named only by a GUID.*--base")

    def test_only_the_views_that_are_named_are_copied(self):
        base = self.write("base.sdtf", with_views((b"secret", {}), (b"public", {"name": "p"})))
        made = self.convert(text_of({"path": ["a"], "accessor": {"bufferView": 1}}), "--base", base)
        self.assertEqual((made.stored(0), made["bufferViews"][0]["name"]), (b"public", "p"))
        self.assertNotIn(b"secret", self.out.read_bytes())

    def test_an_asset_can_be_edited_in_place_through_a_pipe(self):
        path = self.write("t.sdtf", TOWER.read_bytes())
        printed = sdtf("items", path).stdout
        self.assertIn(b"--from jsonl", sdtf("convert", "-", path, input=printed, status=1).stderr)
        sdtf("convert", "-", path, "--from", "jsonl", "--base", path, input=b"", status=1)
        sdtf("convert", "-", path, "--from", "jsonl", "--base", path, input=printed.replace(b'"Slabs"', b'"Decks"'))
        self.assertEqual(repr(outline(Asset(path.read_bytes()))),
                         repr(outline(Asset(TOWER.read_bytes()))).replace("'Slabs'", "'Decks'"))

    def test_what_is_missing_is_filled_in_and_told(self):
        values = {"double": 1, "int64": -2**53 - 1, "uint64": 2**63, "string": "x", "boolean": True, "json": [1]}
        found = self.convert(text_of({"chunk": 3, "path": [None], "value": 0.5, "attributes": values})).lines()[0]
        self.assertEqual((found["path"], found["type"]), (["Chunk 3"], "double"))
        self.assertEqual(found["attributes"], {kind: {"type": kind, "value": each} for kind, each in values.items()})
        self.assertIn("the type of 7 values", self.said)
        self.assertIn("a name to 1 chunk", self.said)

    def test_a_bad_line_is_refused_with_its_number(self):
        view = {"bufferView": 2}
        for bad, *words in [
            (line(1, accessor=view), "--base"), (line(1, attributes={"A": {"accessor": view}}), "--base"),
            (line(1, accessor=2), "bufferView"), (line("x"), "int32"), (line(1, vaule=2), '"vaule" is unknown'),
            (line(1, attributes={"A": {"type": "int8", "value": 300}}), '"A"', "int8"), (line(1, type=3), "string"),
            (line(1, attributes={"A": {"b": 1}}), '"b" is unknown'), (line(1, attributes=[]), "object"),
            (line(1, attributes={"A\0": 1}), "u0000"), (line(1, chunk=-1), '"chunk"'), (line(1, 5), '"path"'),
            ({"value": 1}, '"path"'), ({"path": []}, '"path"'), (7, "not an object"),
        ]:
            self.refuses(text_of(line(1), bad), [], "line 2: ", *words)
        self.refuses(text_of(line(1, accessor=view)), ["--base", TOWER], "line 1: ", "view 2", "has 2")
        self.refuses(text_of(line(1)) + '{\n"path":\n["a"] "value":1}', [], "line 4: invalid JSON", "starts on line 2")
        self.refuses(text_of(line(1)) + '{"path":["a\\', [], "line 2: invalid JSON")
        self.refuses(text_of(line(1)), ["--base", self.folder / "none"], "cannot open")
        self.refuses(text_of(line(1)), ["--items", "a"], "--items is for a table", status=2)

    def test_a_path_can_be_deeper_than_the_stack(self):
        self.assertEqual(len(self.convert(text_of(line(1, *["n"] * 50000)))["nodes"]), 49999)

    @needs_peers
    def test_the_official_sdk_reads_what_it_read_before(self):
        self.call(sdtf("items", TOWER).stdout, "--base", TOWER)
        before = peer("trees.js", TOWER)
        self.assertEqual((peer("trees.js", self.out), len(before)), (before, 8))


if __name__ == "__main__":
    unittest.main()
