"""The command on gs-JSON files, and what conversions make of what no public sample has."""

import csv
import gzip
import io
import itertools
import json
import math
import random
import unittest

from models import DRAFT, HOUSE, ModelCase, changed, drafted, items, released, statements, values_of
from support import sdtf

SQUARE = [[0, 0, 0], [1, 0, 0], [1, 1, 0], [0, 1, 0]]


def shuffled(value, chance):
    if isinstance(value, dict):
        return {key: shuffled(value[key], chance) for key in chance.sample(list(value), len(value))}
    return [shuffled(each, chance) for each in value] if isinstance(value, list) else value


class Reading(ModelCase):
    def test_info_counts_each_level_and_gives_the_bounding_box(self):
        info = json.loads(sdtf("info", HOUSE, "--json").stdout)
        self.assertEqual(info["counts"], {"points": 18, "vertices": 52, "edges": 47, "wires": 8, "faces": 7,
                                          "objects": 8, "attributes": 6, "groups": 4})
        self.assertEqual(info["deleted"], {"points": 1, "objects": 1})
        self.assertEqual(info["boundingBox"], {"min": [-2, -4, 0], "max": [14, 8, 5]})
        self.assertEqual((info["format"], info["crs"], info["location"]),
                         ("gs-json", {"epsg": 3857}, "+48.2082+016.3738"))
        self.assertIsNone(json.loads(sdtf("info", self.save(released([], [])), "--json").stdout)["boundingBox"])

    def test_a_model_is_told_by_its_content_however_it_arrives(self):
        text, expected = HOUSE.read_text(), sdtf("items", HOUSE).stdout
        for data in gzip.compress(text.encode()), text.encode("utf-16"), text.replace("\n", "\r\n").encode("utf-8-sig"):
            self.assertEqual(sdtf("items", self.write("model.sdtf", data)).stdout, expected)
            self.assertEqual(sdtf("items", "-", input=data).stdout, expected)

    def test_the_order_of_keys_does_not_matter(self):
        chance = random.Random(3)
        for path in HOUSE, DRAFT:
            expected = items(path)
            for _ in range(10):
                self.assertEqual(items(self.save(shuffled(changed(path, {}), chance))), expected)

    def test_of_a_repeated_key_the_last_counts_however_it_is_spelled(self):
        text = HOUSE.read_text().replace('"geom": {', '"geom": {"objs": [7]}, "ge\\u006fm": {"points": [[], []],', 1)
        self.assertEqual(items(self.write("model.gs", text.encode())), items(HOUSE))

    def test_json_prints_the_model(self):
        self.assertEqual(json.loads(sdtf("json", DRAFT, "--pretty").stdout), changed(DRAFT, {}))

    def test_filters_and_csv_work_on_objects_and_groups(self):
        def names(*filters):
            return [values_of(item).get("name") for item in items(HOUSE, *filters)]

        self.assertEqual(names("--chunk", "objects", "--type", "geometry.polyline"), ["fence", "path"])
        self.assertEqual(names("--branch", "garden"), ["path", "pond"])
        self.assertEqual(names("--chunk", "objects", "--where", "gs:type=3"), ["pond", "door swing"])
        table = sdtf("items", HOUSE, "--branch", "garden", "--csv").stdout.decode("utf-8-sig")
        rows = csv.DictReader(io.StringIO(table))
        self.assertEqual([row["name"] for row in rows], ["path", "pond"])

    def test_names_never_reach_a_terminal_raw(self):
        path = self.save(changed(HOUSE, {"/groups/2/name": "\x1b[2J", "/attribs/faces/0/name": "\x9b\x07"}))
        for command in "info", "tree":
            self.assertNotRegex(sdtf(command, path).stdout.decode(), "[\x1b\x9b\x07]")


class ToSdtf(ModelCase):
    def object_item(self, wires, faces, parameters):
        path = self.convert(self.save(released(SQUARE, [[wires, faces, parameters]])), ".jsdtf")
        sdtf("validate", path)
        return items(path, "--chunk", "objects")[0]

    def nodes(self, path):
        content = json.loads(sdtf("json", self.convert(path, ".jsdtf")).stdout)
        return {node["name"]: values_of({"attributes": content["attributes"][node["attributes"]]})
                for node in content["nodes"] if "attributes" in node}

    def test_an_ellipse_has_the_lengths_of_its_axes_as_radii(self):
        item = self.object_item([[2]], [], [4, [0, 3, 0], [0, 0, 2], [1, 0, 0], None])
        self.assertEqual((item["type"], item["value"]),
                         ("geometry.ellipse", {"plane": [[1, 1, 0], [0, 1, 0], [0, 0, 1]], "r1": 3, "r2": 2}))

    def test_an_arc_starts_on_its_x_axis_and_may_be_whole(self):
        for angles, x_axis, sweep in ([90, 0], [0, 1, 0], 1.5), ([0, 360], [1, 0, 0], 2), ([-90, 90], [0, -1, 0], 1):
            arc = self.object_item([[0]], [], [3, [2, 0, 0], [0, 2, 0], [0, 0, 1], angles])["value"]
            self.assertEqual((arc["plane"][1], arc["radius"], arc["angle"]), (x_axis, 2, sweep * math.pi))

    def test_what_has_no_sdtf_type_is_json_with_its_points_and_parameters(self):
        for wires, faces, parameters, name in [
            ([[0]], [], [4, [3, 0, 0], [0, 2, 0], [0, 0, 1], [10, 80]], "ellipse"),
            ([[0]], [], [3, [0, 0, 0], [0, 0, 0], [0, 0, 1], None], "circle"),
            ([[0, 1, 2]], [], [120, 2, [0, 0, 0, 1, 1, 1]], "nurbs-curve"),
            ([], [[0, 1, 2, 3, -1]], [221, {"u": 1}], "bezier-surface"),
            ([[0, 1], [2, 3]], [], [100, "two wires"], "polyline"),
            ([[3, 1]], [], [4711, "anything"], "unknown"),
        ]:
            item = self.object_item(wires, faces, parameters)
            self.assertEqual((item["type"], item["value"]["type"]), ("json", name))
            self.assertEqual(values_of(item)["gs:parameters"], parameters)
            self.assertEqual(item["value"]["positions"], [SQUARE[i] for i in sum(wires + faces, []) if i >= 0])

    def test_a_face_keeps_its_holes(self):
        self.assertEqual(items(DRAFT, "--where", "gs:object=6")[0]["value"]["faces"], [[[0, 1, 2, 3], [4, 5, 6, 7, 8]]])

    def test_groups_keep_their_properties_and_topos(self):
        nodes = self.nodes(HOUSE)
        self.assertEqual(nodes["house"], {"storeys": 1, "use": "dwelling"})
        self.assertEqual(nodes["south side"], {"gs:faces": [[0, 1], [1, 0]], "gs:wires": [[1, 0]],
                                               "gs:edges": [[0, 10], [3, 0]], "gs:vertices": [[1, 6], [1, 7], [4, 1]]})
        self.assertEqual(self.nodes(DRAFT)["courtyard"],
                         {"open": True, "hours": [8, 20], "keeper": None, "gs:uuid": "c3"})

    def test_names_that_would_clash_or_be_cut_stay_apart(self):
        props = {"gs:uuid": 1, "a\0b": 2, "a": 3, "": "white  space"}
        path = self.save(released([], [], groups=[{"name": "g", "props": props}]))
        self.assertEqual(self.nodes(path)["g"], {"gs:own:gs:uuid": 1, "a\\u0000b": 2, "a": 3, "": "white  space"})

    def test_metadata_skins_and_unknown_properties_are_kept(self):
        source = changed(DRAFT, {"/notes": ["kept"], "/semantics/collections/0/color": "blue"})
        rest = items(self.save(source), "--chunk", "model")[0]["value"]
        self.assertEqual((rest["metadata"], rest["skins"]), (source["metadata"], source["skins"]))
        self.assertEqual([(each["name"], each["value"]) for each in rest["unknown"]],
                         [("color", "blue"), ("notes", ["kept"])])

    def test_a_point_sets_transform_is_written_by_column_with_the_translation_last(self):
        numbers = changed(DRAFT, {})["geometry"]["pointsets"][1][1]
        columns = items(DRAFT, "--chunk", "model")[0]["value"]["pointSets"][1]["transform"]
        self.assertEqual(columns, [numbers[i::4] for i in range(4)])
        self.assertEqual(columns[3], [14, 2, 0, 1])

    def test_a_long_chain_of_groups_needs_no_recursion(self):
        groups = [{"name": str(n), "parent": str(n + 1)} for n in range(50_000)] + [{"name": "50000"}]
        out = self.convert(self.save(released([], [], groups=groups)), ".sdtf")
        self.assertEqual(json.loads(sdtf("info", out, "--json").stdout)["counts"]["nodes"], len(groups))


def turn(a, b, c):
    return (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])


def edges(ring):
    return list(zip(ring, ring[1:] + ring[:1]))


def area(ring):
    return sum(turn((0, 0), a, b) for a, b in edges(ring)) / 2


def star(chance, x, y, least, most, corners):
    """A polygon that is seldom convex, in either sense."""
    angles = [(i + chance.random() / 2) * 2 * math.pi / corners for i in range(corners)]
    radii = [chance.uniform(least, most) for _ in angles]
    return [(x + r * math.cos(a), y + r * math.sin(a)) for r, a in zip(radii, angles)][::chance.choice((1, -1))]


class ToObj(ModelCase):
    def test_objects_and_groups_go_by_name(self):
        text = self.convert(HOUSE, ".obj").read_text()
        self.assertIn("o roof\ng house south_side\nf 5 6 10 9\ng house\nf 7 8 9 10\n", text)
        self.assertIn("o fence\ng site\nl 11 12 13 14 11\n", text)
        self.assertIn("o o8\n# type 1 (ray): only its points are written\ng default\np 10\n", text)

    def test_a_name_stays_one_word_on_one_line(self):
        name = "a\nf 1 2 3\r#\u2028\x85\x1bé\\"
        names = {"name": "name", "data_type": "string", "values": [[1], [None, name]]}
        text = self.obj(released(SQUARE, [[[[0, 1]], [], [100]]], attribs={"objs": [names]},
                                 groups=[{"name": name, "objs": [0]}, {"name": "", "objs": [0]}]))
        self.assertEqual(text.splitlines()[4:], ["o a_f_1_2_3_____é_", "g a_f_1_2_3_____é_ _", "l 1 2"])

    def test_a_face_with_holes_is_triangles_that_cover_it_once(self):
        chance = random.Random(11)
        cells = list(itertools.product(range(-4, 5, 2), repeat=2))
        faces = [[star(chance, 0, 0, 10, 30, 14)] + [star(chance, x, y, 0.3, 0.95, chance.randint(4, 7))
                                                     for x, y in chance.sample(cells, chance.randint(1, 12))]
                 for _ in range(25)]
        windows = [[(x, y), (x + 1, y), (x + 1, y + 1), (x, y + 1)] for x, y in cells]
        faces.append([[(-6, -6), (6, -6), (6, 6), (-6, 6)], *windows])
        points = [point for face in faces for ring in face for point in ring]
        numbers = itertools.count()
        entities = [[200, [[[0, next(numbers)] for _ in ring] for ring in face]] for face in faces]
        written = statements(self.obj(drafted(points, entities)), "f")
        for outer, *holes in faces:
            # Euler's formula gives their number.
            triangles = [written.pop(0) for _ in range(len(outer) - 2 + sum(len(hole) + 2 for hole in holes))]
            areas = [area([points[int(number) - 1] for number in corners]) for corners in triangles]
            self.assertTrue(all(each * area(outer) > 0 for each in areas))
            self.assertAlmostEqual(abs(sum(areas)), abs(area(outer)) - sum(abs(area(hole)) for hole in holes))
        self.assertEqual(written, [])


if __name__ == "__main__":
    unittest.main()
