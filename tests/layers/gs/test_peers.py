"""Models against the gs-json library, the OBJ files that it exported, and the official sdTF SDK."""

import functools
import json
import math
import os
import unittest
from pathlib import Path

from models import DRAFT, HOUSE, ModelCase, items, statements, values_of
from support import SAMPLES, gs_dump, needs_peers, needs_samples, peer, sdtf

PUBLIC = tuple(sorted((SAMPLES / "gs-json").glob("*.gs")))
# These are random, and the OBJ beside each is of another model: it has positions that the model lacks.
REGENERATED = ("groups", "obj_with_attribs")


@functools.cache
def library_reads(paths):
    read = peer("gs_model.js", *paths)
    return [(path, read[str(path)]) for path in paths]


def vertices(text):
    return [list(map(float, each[:3])) for each in statements(text, "v")]


def area_vector(ring):
    return [sum(a[i - 2] * b[i - 1] - a[i - 1] * b[i - 2] for a, b in zip(ring, ring[1:] + ring[:1])) / 2
            for i in range(3)]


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
        ours = gs_dump(path)
        for part in "counts", "positions", "objects", "attributes":
            self.assertEqual(ours[part], theirs[part], part)
        for point, vertices in theirs["users"].items():
            self.assertCountEqual(ours["users"][point], vertices)
        self.assertCountEqual(ours["groups"], theirs["groups"])
        for name, group in theirs["groups"].items():
            for unordered in "topos", "children":
                self.assertCountEqual(ours["groups"][name].pop(unordered), group[unordered])
            self.assertEqual({**group, **ours["groups"][name]}, group)

    def assert_same_object(self, item, number, theirs):
        expected, value, own = theirs["objects"][number], item["value"], values_of(item)
        self.assertEqual(own["gs:type"], expected["type"])
        positions = [theirs["positions"][str(point)] for point in own["gs:points"]]
        if item["type"] == "json":
            self.assertEqual(value["positions"], positions)
            self.assertEqual([[own["gs:points"][i] for i in outer] for outer, in value["faces"]],
                             [face["points"] for face in expected["faces"]])
            self.assertEqual([([own["gs:points"][i] for i in wire["points"]], wire["closed"])
                              for wire in value["wires"]],
                             [(wire["points"], wire["closed"]) for wire in expected["wires"]])
            # Only a mesh has no type in sdTF, or what has too few points or a null among its numbers.
            self.assertTrue(expected["type"] == 200 or len(positions) < 1 + (expected["type"] == 100) or
                            "null" in json.dumps(own["gs:parameters"]))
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
                written = "gs:own:" + name if name.startswith("gs:") else name
                self.assertEqual({label: own[label].get(written) for label in by_label}, by_label)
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

    def assert_same_faces(self, text, faces):
        """Each is there as it is, or as triangles on its corners that add up to the same area."""
        written, at = statements(text, "f"), vertices(text)
        for face in faces:
            if written[0] == face:
                del written[0]
                continue
            # Seen from the front, that is: the triangles leave out a corner that hides behind another.
            whole = area_vector([at[int(number) - 1] for number in face])
            left = math.hypot(*whole)
            while left > 1e-6 * math.hypot(*whole):
                triangle = written.pop(0)
                self.assertTrue(len(triangle) == 3 and set(triangle) <= set(face))
                own = area_vector([at[int(number) - 1] for number in triangle])
                left -= abs(sum(a * b for a, b in zip(own, whole))) / math.hypot(*whole)
            self.assertAlmostEqual(left / math.hypot(*whole), 0, 6)
        self.assertEqual(written, [])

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


def put_at_the_top(groups):
    """Each group whose parent is gone, and of each cycle the first group that is reached from the list."""
    for name in groups:
        way = []
        while name in groups and name not in way:
            way.append(name)
            name = groups[name]["parent"]
        if name is not None:
            groups[name if name in groups else way[-1]]["parent"] = None
    for name, group in groups.items():
        group["children"] = [child for child in group["children"] if groups[child]["parent"] == name]


@needs_peers
class RandomEdits(Agreement):
    """Set SDTF_GS_SEEDS to "FIRST COUNT" for other models."""

    def assert_obj_has(self, path, theirs):
        text = self.convert(path, ".obj").read_text()
        self.assertEqual(vertices(text), list(theirs["positions"].values()))
        numbers = {int(point): str(number) for number, point in enumerate(theirs["positions"], 1)}
        faces = [face["points"] for each in theirs["objects"].values() for face in each["faces"]]
        self.assert_same_faces(text, [[numbers[point] for point in face] for face in faces if len(face) > 2])

    def test_what_the_library_saves_and_loads_again_reads_and_converts_as_it_shows_it(self):
        first, count = map(int, os.environ.get("SDTF_GS_SEEDS", "0 150").split())
        paths = tuple(map(Path, peer("gs_edits.js", self.folder, first, count)))
        self.assertGreater(len(paths), 0.9 * count)
        for path, theirs in library_reads(paths):
            with self.subTest(path.name):
                last = {group["name"]: place for place, group in enumerate(json.loads(path.read_text())["groups"])}
                theirs["groups"] = {name: theirs["groups"][name] for name in sorted(last, key=last.get)}
                put_at_the_top(theirs["groups"])
                self.assert_reads_alike(path, theirs)
                self.assert_converts(path, theirs)
                self.assert_obj_has(path, theirs)
        self.assertNotIn(b"warning", sdtf("validate", *(path.with_suffix(".sdtf") for path in paths)).stdout)
        # Each can be opened, so none has an error; and the edits reach every oddity that they can.
        found = sdtf("validate", *paths).stdout.decode()
        for code in ("ENTITY_DELETED", "POSITION_LOST", "WIRE_BROKEN", "ATTRIBUTE_MISALIGNED", "ATTRIBUTE_TYPE",
                     "NAME_REUSED", "PARENT_INVALID"):
            self.assertIn(f"[GS_{code},", found)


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
        self.assert_same_faces(texts[0], statements(exported, "f"))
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
