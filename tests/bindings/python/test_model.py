"""sdtf.Model: the edits that the gs-json library cannot judge, against plain Python and against geometry."""

import collections
import copy
import io
import itertools
import json
import math
import os
import pickle
import random
import unittest
import warnings

import sdtf
import support
from support import CORPUS, SAMPLES, Case, gs_dump, needs_samples

os.environ.pop("LD_PRELOAD", None)
HOUSE = CORPUS / "gs" / "house.gs"
PARTS = ("vertices", "edges", "wires", "faces")
SQUARE = [(0, 0, 0), (4, 0, 0), (4, 4, 0), (0, 4, 0)]


def edges_of(rings):
    return collections.Counter(edge for ring in rings for edge in zip(ring, ring[1:] + ring[:1]))


def naked_edges(faces):
    edges = edges_of(faces)
    return edges - collections.Counter({(b, a): count for (a, b), count in edges.items()})


def area_of(points, faces):
    """As seen from above."""
    return sum(points[a][0] * points[b][1] - points[a][1] * points[b][0] for a, b in edges_of(faces).elements()) / 2


class Plain:
    """Points, polylines and the faces of meshes, by the rules of sdtf_gs.h. Each part is (its value, what it has)."""

    def __init__(self, chance):
        self.model, self.labels = sdtf.Model(), itertools.count(1)
        self.points = dict(enumerate(tuple(chance.randrange(5) / 2 for _ in "xyz") for _ in range(30)))
        self.model.add_points(self.points.values())
        self.model.set_group("odd")
        for level in "points", *PARTS:
            self.model.define_attribute(level, "label", "number")
        self.values = {point: self.label("points", point) for point in chance.sample(range(30), 12)}
        self.members = {point for point, value in self.values.items() if value % 2}
        self.objects = dict(self.add(chance) for _ in range(6))

    def label(self, level, entity):
        self.model.set_value(level, "label", entity, value := next(self.labels))
        self.model.set_member("odd", level, entity, value % 2)
        return value

    def add(self, chance):
        mesh, closed = chance.random() < 0.5, chance.random() < 0.5
        rings = [chance.sample(range(12 if mesh else 30), chance.randint(3, 6)) for _ in range(5 if mesh else 1)]
        index = self.model.add_polymesh(rings) if mesh else self.model.add_polyline(rings[0], closed)
        part = itertools.count(naked_edges(rings).total() if mesh else 0)
        return index, (mesh, closed or mesh, [
            (self.label("faces" if mesh else "wires", (index, i)),
             [(self.label("vertices", (index, next(part))), point) for point in ring]) for i, ring in enumerate(rings)])

    def replace(self, twins):
        """A twin of None deletes the point."""
        for index, (mesh, closed, rings) in list(self.objects.items()):
            if not any(point in twins for _, ring in rings for _, point in ring):
                continue
            left = []
            for value, ring in rings:
                ring = [(own, twins.get(point, point)) for own, point in ring if twins.get(point, point) is not None]
                after = ring[1:] + (ring[:1] if closed else [(0, None)])
                ring = [each for each, (_, point) in zip(ring, after) if each[1] != point]
                left += [(value, ring)] * (len(ring) >= 2 + mesh)
            self.objects[index] = mesh, closed, left
            if not left:
                del self.objects[index]
        for point, twin in twins.items():
            del self.points[point]
            if point in self.values:
                self.values.setdefault(twin, self.values.pop(point))
            self.members = {twin if each == point else each for each in self.members} - {None}
        self.values.pop(None, None)

    def edit(self, chance):
        kind = chance.choice(["point"] * 6 + ["object", "weld", "weld", "purge"])
        if kind == "point" and self.points:
            self.model.delete_points(points := chance.choices(list(self.points), k=2))
            self.replace(dict.fromkeys(points))
        elif kind == "object" and self.objects:
            self.model.delete_objects([index := chance.choice(list(self.objects))])
            del self.objects[index]
        elif kind == "weld":
            tolerance, twins = chance.choice([0, 0.5, 0.75]), {}
            for point, at in self.points.items():
                near = (other for other in self.points
                        if other not in twins and math.dist(self.points[other], at) <= tolerance)
                twins.update({point: twin for twin in [next(near)] if twin != point})
            assert self.model.weld(tolerance) == len(twins)
            self.replace(twins)
        elif kind == "purge":
            unused = self.points.keys() - {point for _, _, rings in self.objects.values() for _, ring in rings
                                           for _, point in ring}
            assert self.model.purge() == len(unused)
            self.replace(dict.fromkeys(unused))


class RandomEdits(Case):
    def test_values_and_members_stay_with_what_deleting_welding_and_purging_leave(self):
        for seed in range(300):
            plain = Plain(chance := random.Random(seed))
            for _ in range(chance.randrange(8)):
                plain.edit(chance)
            with self.subTest(seed):
                self.assert_same(plain, plain.model.contents())

    def assert_same(self, plain, found):
        self.assertEqual(found.points, plain.points)
        self.assertEqual(found.objects.keys(), plain.objects.keys())
        values = {level: {} for level in PARTS}
        for index, (mesh, closed, rings) in plain.objects.items():
            own, points = found.objects[index], [[point for _, point in ring] for _, ring in rings]
            self.assertEqual(own.faces if mesh else own.wires, points)
            self.assertEqual(own.closed, [closed] * len(own.wires))
            if mesh:
                self.assertEqual(edges_of(own.wires), naked_edges(points))
            corners = enumerate((value for _, ring in rings for value, _ in ring), mesh * sum(map(len, own.wires)))
            values["vertices"].update(((index, part), value) for part, value in corners)
            values["faces" if mesh else "wires"].update(((index, i), value) for i, (value, _) in enumerate(rings))
        self.assertEqual(found.attributes["points"]["label"], plain.values)
        self.assertCountEqual(found.groups["odd"].members["points"], plain.members)
        for level in PARTS:
            self.assertEqual(found.attributes[level]["label"], values[level])
            self.assertCountEqual(found.groups["odd"].members[level],
                                  [key for key, value in values[level].items() if value % 2])


class Geometry(Case):
    def setUp(self):
        super().setUp()
        self.model = sdtf.Model()
        self.model.add_points(SQUARE + [(1, 1, 0), (2, 1, 0), (2, 2, 0), (1, 2, 0), (5, 5, 0), (6, 5, 0), (6, 6, 0)])

    def test_a_face_with_a_hole_has_its_area_and_a_wire_for_each_border(self):
        for hole in [4, 5, 6, 7], [7, 6, 5, 4]:
            index = self.model.add_polymesh([[8, 9, 10], [[0, 1, 2, 3], hole]])
            found = self.model.contents()
            self.assertEqual(area_of(found.points, found.objects[index].faces), 0.5 + 16 - 1)
            self.assertEqual(edges_of(found.objects[index].wires), edges_of([[8, 9, 10], [0, 1, 2, 3], [7, 6, 5, 4]]))

    def test_a_hole_outside_its_face_or_across_its_border_is_refused(self):
        before = bytes(self.model)
        for hole in [8, 9, 10], [4, 5, 9]:
            self.assertRaisesRegex(sdtf.Error, "holes of ring 0 must lie inside", self.model.add_polymesh,
                                   [[[0, 1, 2, 3], hole]])
        self.assertEqual(bytes(self.model), before)

    def test_a_wire_keeps_its_values_when_its_mesh_loses_a_point(self):
        mesh = self.model.add_polymesh([[8, 9, 10], [0, 1, 2, 3]])
        for level in "wires", "vertices", "edges":
            self.model.define_attribute(level, "a", "string")
        self.model.set_value("wires", "a", (mesh, 1), "square")
        self.model.set_value("vertices", "a", (mesh, 5), "at 2")
        self.model.set_value("edges", "a", (mesh, 6), "from 3")
        self.model.delete_points([8, 1])
        found = self.model.contents()
        self.assertEqual(found.objects[mesh].wires, [[0, 2, 3]])
        self.assertEqual([found.attributes[level]["a"] for level in ("wires", "vertices", "edges")],
                         [{(mesh, 0): "square"}, {(mesh, 1): "at 2"}, {(mesh, 2): "from 3"}])

    def test_welding_loose_faces_closes_a_solid(self):
        corners, model = [(0, 0, 0), (1, 0, 0), (0, 1, 0), (0, 0, 1)], sdtf.Model()
        model.add_polymesh([model.add_points([[part + i * 1e-5 for part in corners[each]] for each in face])
                            for i, face in enumerate([[0, 2, 1], [0, 1, 3], [1, 2, 3], [2, 0, 3]])])
        self.assertEqual((len(model.contents().objects[0].wires), model.weld(1e-6), model.weld(1e-4)), (4, 0, 8))
        self.assertEqual(model.contents().objects[0].wires, [])

    def test_welding_works_at_any_distance_from_the_origin_and_any_tolerance(self):
        for far, tolerance, count in (1e300, 1e-300, 1), (-1e15, 0.5, 2), (1e-300, 0, 1), (-1.7e308, 1.7e308, 2):
            model = sdtf.Model()
            model.add_points([(far, 0, 0), (far, -0.0, 0), (math.nextafter(far, 0), 0, 0)])
            self.assertEqual(model.weld(tolerance), count, far)

    def test_a_sheared_and_mirrored_arc_passes_through_the_images_of_its_points(self):
        def along(origin, x, y, _, angles, share):
            angle = math.radians(angles[0] + (angles[1] - angles[0]) % 360 * share)
            return [o + a * math.cos(angle) + b * math.sin(angle) for o, a, b in zip(origin, x, y)]

        matrix = [[-2, 1, 0, 5], [0.5, 1, 0, 6], [0, 1, 3, 7], [0, 0, 0, 1]]
        arc = self.model.add_circle(1, (0, 2, 0), (1, 1, 1), (300, 45))
        before = self.model.contents()
        self.model.transform([arc, arc], matrix)
        after = self.model.contents()
        x, y, z, _ = after.objects[arc].parameters
        self.assertEqual(after.objects[arc].type, "ellipse")
        for a, b in (x, y), (y, z), (z, x):
            self.assertAlmostEqual(sum(p * q for p, q in zip(a, b)), 0)
        for share in 0, 0.3, 1:
            old = along(before.points[1], *before.objects[arc].parameters, share)
            image = [sum(a * b for a, b in zip(row, [*old, 1])) for row in matrix[:3]]
            self.assertLess(math.dist(along(after.points[1], *after.objects[arc].parameters, share), image), 1e-12)

    def test_rounding_leaves_a_circle_round_and_a_whole_turn_whole(self):
        circles = [self.model.add_circle(0, (1, 0, 0), (0, 1, 0), (i / 10, i / 10 + 360)) for i in range(100)]
        cos, sin = 0.8775826, 0.4794255
        self.model.transform(circles, [[1, 0, 0, 0], [0, cos, -sin, 0], [0, sin, cos, 0], [0, 0, 0, 1]])
        self.assertEqual({(each.type, *each.parameters[3]) for each in self.model.contents().objects.values()},
                         {("circle", 0, 360)})

    def test_the_arrays_of_a_shape_are_taken_as_they_are(self):
        box, = next(sdtf.open(CORPUS / "tower.sdtf").items(type="geometry.box")).shapes(doubles=True)
        model = sdtf.Model()
        model.add_points(box.doubles)
        model.add_polymesh(box.triangles)
        self.assertEqual((model.weld(), model.contents().objects[0].wires), (24 - 8, []))

    def test_equal_positions_and_values_are_stored_once_and_unused_ones_not_at_all(self):
        model = sdtf.Model()
        model.define_attribute("points", "a", "number[]")
        for point, value in zip(model.add_points([(0, 0, 0), (1, 2, 3), (-0.0, 0, 0), (7, 7, 7)]),
                                ([1, 0], [9], [1.0, -0.0], [8])):
            model.set_value("points", "a", point, value)
        model.move_points([1], [(0, 0, 0)])
        model.set_value("points", "a", 1, None)
        model.delete_points([3])
        saved = json.loads(bytes(model))
        self.assertEqual(saved["geom"]["points"], [[1, 1, 1, None], [None, [0, 0, 0]]])
        self.assertEqual(saved["attribs"]["points"][0]["values"], [[1, 0, 1, None], [None, [1, 0]]])


class Files(Case):
    def test_an_unedited_model_is_saved_as_it_was_with_all_that_is_unknown(self):
        house = json.loads(HOUSE.read_text())
        for i, holder in enumerate([house, house["geom"], house["attribs"], house["attribs"]["wires"][0],
                                    house["groups"][2]]):
            holder["extra"] = {"deep": [i, None]}
        house["skins"], house["attribs"]["faces"][0]["data_type"] = [], "decimal"
        house["geom"]["objs"][5][2] += ["more", [1]]
        house["geom"]["objs"][3][2] = [777, {"a": 1}]
        self.assertEqual(json.loads(bytes(sdtf.Model(json.dumps(house).encode()))), house)

    @needs_samples
    def test_every_sample_reads_the_same_after_saving(self):
        for path in (SAMPLES / "gs-json").glob("*.gs"):
            sdtf.Model(path).save(self.folder / "saved.gs")
            self.assertTrue(gs_dump(self.folder / "saved.gs") == gs_dump(path), path)

    def test_a_model_comes_from_a_file_an_asset_another_model_or_a_pickle(self):
        model = sdtf.Model(HOUSE)
        for other in (sdtf.Model(io.BytesIO(bytes(model))), sdtf.Model(sdtf.open(HOUSE)), sdtf.Model(model),
                      copy.deepcopy(model),
                      pickle.loads(pickle.dumps(model))):
            self.assertEqual(json.loads(bytes(other)), json.loads(HOUSE.read_text()))
        with self.assertWarnsRegex(sdtf.Note, "left out 23 items that are no geometry"):
            self.assertIn("Floors", sdtf.Model(sdtf.open(CORPUS / "tower.sdtf")).contents().groups)
        self.assertRaisesRegex(sdtf.Error, "binary sdTF", sdtf.Model, CORPUS / "tower.sdtf")

    def test_contents_name_parts_as_the_edits_do(self):
        south = sdtf.Model(HOUSE).contents().groups["south side"].members
        self.assertEqual(south, {"points": [], "vertices": [(1, 6), (1, 7), (4, 1)], "edges": [(0, 10), (3, 0)],
                                 "wires": [(1, 0)], "faces": [(0, 1), (1, 0)], "objects": []})

    def test_merging_renumbers_values_and_members_and_upgrades_a_draft(self):
        model = sdtf.Model(HOUSE)
        before = model.contents()
        self.assertEqual(model.merge(model), (19, 9))
        after = model.contents()
        new = dict(zip(before.objects, itertools.count(9)))
        for level, name in ("faces", "u_value"), ("edges", "fittings"), ("vertices", "uv"):
            old = before.attributes[level][name]
            self.assertEqual(after.attributes[level][name],
                             {**old, **{(new[i], part): old[i, part] for i, part in old}})
        self.assertEqual(after.groups["garden"].members["objects"], [4, 5, 12, 13])
        self.assertEqual(after.groups["site"].members["points"], [11, 12, 13, 14, 29, 30, 31, 32])
        self.assertEqual(after.groups["south side"].members["faces"], [(0, 1), (1, 0), (9, 1), (10, 0)])
        with warnings.catch_warnings(record=True) as notes:
            warnings.simplefilter("always")
            self.assertEqual(model.merge(CORPUS / "gs" / "draft.gs"), (37, 17))
        self.assertIn("1 face with holes", "".join(str(each.message) for each in notes))
        self.assertEqual(model.contents().groups["pavilion"].members["objects"], [24, 20, 21])

    def test_merging_tells_of_another_coordinate_system(self):
        other = sdtf.Model(HOUSE)
        other.set_property(None, "crs", {"epsg": 4326})
        with self.assertWarnsRegex(sdtf.Note, "1 of the merged model's own properties: \"crs\"$"):
            sdtf.Model(HOUSE).merge(other)

    def test_a_new_model_has_the_librarys_metadata_and_takes_more(self):
        model = sdtf.Model()
        model.set_property(None, "crs", {"epsg": 3857})
        metadata = model.contents().metadata
        self.assertRegex(metadata.pop("uuid"), r"^[0-9a-f]{8}-[0-9a-f]{4}-8[0-9a-f]{3}-[89ab][0-9a-f]{3}-[0-9a-f]{12}$")
        self.assertEqual(metadata, {"filetype": "gs-json", "version": "0.1.8", "crs": {"epsg": 3857}})

    def test_any_text_stays_text(self):
        model, texts = sdtf.Model(), ['"],\\ \n\x1b😀', "x" * 200_000]
        for text in texts:
            model.set_group(text)
            model.set_property(text, text, text + "\0")
        self.assertEqual({name: group.properties for name, group in model.contents().groups.items()},
                         {text: {text: text + "\0"} for text in texts})

    def test_a_wrong_call_is_explained_and_changes_nothing(self):
        model = sdtf.Model(HOUSE)
        before = bytes(model)
        for words, call, *arguments in (
                ("3 numbers", model.add_points, [(1, 2)]),
                ("numbered from 0", model.delete_points, [0, 2**32]),
                ("numbered from 0", model.set_value, "objects", "name", -1, "a"),
                ("object, part", model.set_value, "faces", "u_value", 0, 1),
                ("not 'objs'", model.define_attribute, "objs", "a", "string"),
                ("not JSON compliant", model.set_value, "faces", "u_value", (0, 0), math.nan),
                ("one position", model.move_points, [0, 1], [(0, 0, 0)]),
                ("4 by 4", model.transform, [0], [[1, 0, 0, 0, 0]] * 4),
                ("point 10 is deleted", model.add_polyline, [9, 10])):
            self.assertRaisesRegex((ValueError, TypeError, sdtf.Error), words, call, *arguments)
        self.assertEqual(bytes(model), before)

    def test_a_file_cannot_edit_the_model_that_is_being_saved_to_it(self):
        model = sdtf.Model(HOUSE)
        meddler = type("Meddler", (), {"write": lambda self, data: model.purge()})()
        self.assertRaisesRegex(RuntimeError, "in use", model.save, meddler)
        self.assertEqual(model.purge(), 0)

    def test_long_runs_of_edits_end_although_quadratic_work_would_not(self):
        model, count = sdtf.Model(), 100_000
        model.add_points([(math.cos(i), math.sin(i), i) for i in range(count)])
        model.add_polymesh([0, i, i + 1] for i in range(1, count - 1))
        for i in range(count):
            model.set_group(str(i))
            model.set_group(str(i), str(i - 1) if i else None)
            model.set_member("0", "points", i)
        for i in range(1, count - 2):
            model.delete_points([i])
            model.delete_group(str(i))
        model.save(self.folder / "left.gs")
        found = json.loads(support.sdtf("info", self.folder / "left.gs", "--json").stdout)["counts"]
        self.assertEqual((found["points"], found["faces"], found["groups"]), (3, 1, 3))


if __name__ == "__main__":
    unittest.main()
