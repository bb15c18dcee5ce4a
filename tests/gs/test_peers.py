"""Models against the gs-json library, the OBJ files that it exported, and the official sdTF SDK."""

import functools
import json
import math
import subprocess
import unittest

from models import DRAFT, HOUSE, ModelCase, items, statements, values_of
from support import BUILD, SAMPLES, needs_peers, needs_samples, peer, sdtf

PUBLIC = tuple(sorted((SAMPLES / "gs-json").glob("*.gs")))
# These are random, and the OBJ beside each is of another model: it has positions that the model lacks.
REGENERATED = ("groups", "obj_with_attribs")


@functools.cache
def library_reads(paths):
    read = peer("gs_model.js", *paths)
    return [(path, read[str(path)]) for path in paths]


def vertices(text):
    return [list(map(float, each[:3])) for each in statements(text, "v")]


def on_circle(shape, share):
    origin, x, y = shape["plane"]
    angle = shape.get("angle", 2 * math.pi) * share
    return [o + shape["radius"] * (a * math.cos(angle) + b * math.sin(angle)) for o, a, b in zip(origin, x, y)]


class Agreement(ModelCase):
    def setUp(self):
        super().setUp()
        self.addTypeEqualityFunc(list, self.assert_same)
        self.addTypeEqualityFunc(dict, self.assert_same)

    def assert_same(self, ours, theirs, msg=None):
        """Shows the first difference only: unittest takes minutes to compare two large models line by line."""
        if ours == theirs:
            return
        keys = sorted({*ours, *theirs}) if isinstance(ours, dict) else range(min(len(ours), len(theirs)))
        self.assertEqual(len(ours), len(theirs), msg)
        for key in keys:
            self.assertEqual(ours[key], theirs[key], f"{msg or ''}/{key}")

    def assert_reads_alike(self, path, theirs):
        ours = json.loads(subprocess.run([BUILD / "tests/gs/gs-dump", path], capture_output=True, check=True).stdout)
        for part in "counts", "positions", "objects", "attributes":
            self.assertEqual(ours[part], theirs[part], part)
        for point, vertices in theirs["users"].items():
            self.assertCountEqual(ours["users"][point], vertices)
        self.assertEqual(list(ours["groups"]), list(theirs["groups"]))
        for name, group in theirs["groups"].items():
            self.assertCountEqual(ours["groups"][name]["topos"], group["topos"])
            self.assertEqual({**ours["groups"][name], "topos": 0}, {**group, "topos": 0})

    def assert_same_object(self, item, number, theirs):
        expected, value, own = theirs["objects"][number], item["value"], values_of(item)
        self.assertEqual(own["gs:type"], expected["type"])
        positions = [theirs["positions"][str(point)] for point in own["gs:points"]]
        if expected["type"] == 200:
            self.assertEqual(value["positions"], positions)
            self.assertEqual([[own["gs:points"][i] for i in outer] for outer, in value["faces"]],
                             [face["points"] for face in expected["faces"]])
            return
        wire, = expected["wires"]
        self.assertEqual(own["gs:points"], wire["points"])
        if expected["type"] == 100:
            self.assertEqual(value, positions + positions[:wire["closed"]])
        elif expected["type"] == 3:
            for share, point in zip((0, 0.5, 1), theirs["circles"][number]):
                self.assertLess(math.dist(on_circle(value, share), point), 1e-9)
        else:
            self.assertEqual((item["type"], value[0]), ({1: "geometry.ray", 2: "geometry.plane"}[expected["type"]],
                                                        positions[0]))

    def assert_same_attributes(self, own, theirs):
        for key, by_label in theirs["attributes"].items():
            level, name = key.split("/", 1)
            if level in ("points", "objects"):
                self.assertEqual({label: own[label].get(name) for label in by_label}, by_label)
                continue
            # Wires come before faces, and the library lists each kind in order.
            for owner in {label.split(":")[0] for label in by_label}:
                expected = [value for kind in (":w", ":f") for label, value in by_label.items()
                            if label.startswith(owner + kind)]
                self.assertEqual(own[owner].get(f"gs:{level}:{name}", [None] * len(expected)), expected)

    def assert_converts(self, path, theirs):
        lines = items(self.convert(path, ".sdtf"))
        points = {str(values_of(item)["gs:point"]): item for item in lines if item["path"] == ["points"]}
        objects = {str(values_of(item)["gs:object"]): item for item in lines if item["path"] == ["objects"]}
        self.assertEqual({number: item["value"] for number, item in points.items()}, theirs["positions"])
        self.assertEqual(objects.keys(), theirs["objects"].keys())
        for number, item in objects.items():
            self.assert_same_object(item, number, theirs)
        self.assert_same_attributes({kind + number: values_of(item) for kind, level in (("p", points), ("o", objects))
                                     for number, item in level.items()}, theirs)
        for name, group in theirs["groups"].items():
            held = [item for item in lines if item["path"][-2:] == [group["parent"] or "groups", name]]
            self.assertEqual([item["item"] for item in held], [objects[str(n)]["item"] for n in group["objects"]] +
                             [points[str(n)]["item"] for n in group["points"]])

    def assert_sdk_reads(self, paths):
        converted = [self.convert(path, ".sdtf") for path in paths]
        self.assertNotIn(b"warning", sdtf("validate", *converted).stdout)
        read = peer("typed_values.js", *converted)
        for path in converted:
            written = json.loads(sdtf("json", path).stdout)
            records = written["items"] + [each for attributes in written["attributes"] for each in attributes.values()]
            self.assertEqual([each.get("value") for each in read[str(path)]], [each.get("value") for each in records])


@needs_peers
class Corpus(Agreement):
    def test_every_level_data_type_and_kind_of_topo_reads_as_in_the_library(self):
        self.assert_reads_alike(*library_reads((HOUSE,))[0])

    def test_the_sdtf_holds_what_the_library_reads(self):
        self.assert_converts(*library_reads((HOUSE,))[0])

    def test_both_layouts_convert_to_sdtf_that_validates_and_that_the_sdk_reads(self):
        self.assert_sdk_reads([HOUSE, DRAFT])


@needs_samples
class Samples(Agreement):
    def test_all_twenty_validate_without_a_finding(self):
        self.assertEqual(sdtf("validate", *PUBLIC).stdout.count(b": valid\n"), 20)

    @needs_peers
    def test_counts_positions_topology_attributes_and_groups_equal_the_librarys(self):
        for path, theirs in library_reads(PUBLIC):
            with self.subTest(path.name):
                self.assert_reads_alike(path, theirs)

    @needs_peers
    def test_the_sdtf_holds_what_the_library_reads(self):
        for path, theirs in library_reads(PUBLIC):
            with self.subTest(path.name):
                self.assert_converts(path, theirs)

    @needs_peers
    def test_each_converts_to_sdtf_that_validates_and_that_the_sdk_reads(self):
        self.assert_sdk_reads(PUBLIC)

    def assert_same_obj(self, path, exported):
        texts = self.convert(path, ".obj").read_text(), exported
        self.assertEqual(*map(vertices, texts))
        self.assertEqual(*(statements(text, "f") for text in texts))
        # The library leaves closed polylines open.
        objects = json.loads(path.read_text())["geom"]["objs"]
        closed = [each[0][0][-1] == -1 for each in objects if each and each[2][0] == 100]
        self.assertEqual(statements(texts[0], "l"),
                         [line + line[:shut] for line, shut in zip(statements(exported, "l"), closed)])

    def test_the_obj_has_the_vertices_faces_and_lines_of_the_one_beside_the_model(self):
        paths = [path for path in PUBLIC if path.with_suffix(".obj").exists() and path.stem not in REGENERATED]
        self.assertEqual(len(paths), 17)
        for path in paths:
            with self.subTest(path.name):
                self.assert_same_obj(path, path.with_suffix(".obj").read_text())

    @needs_peers
    def test_the_obj_has_the_vertices_faces_and_lines_that_the_library_exports(self):
        for path, theirs in library_reads(PUBLIC):
            with self.subTest(path.name):
                self.assert_same_obj(path, theirs["exported"])
                if path.stem in REGENERATED:
                    self.assertNotEqual(vertices(theirs["exported"]), vertices(path.with_suffix(".obj").read_text()))


if __name__ == "__main__":
    unittest.main()
