"""`convert IN OUT.gs`: from a model, from a draft, from the sdTF of either, and from any other asset."""

import collections
import gzip
import json
import math
import unittest
from pathlib import Path

from models import DRAFT, HOUSE, REMOVED, ModelCase, changed, drafted, items, values_of
from support import CORPUS, SAMPLES, binary, gs_dump, needs_peers, needs_samples, peer, sdtf

TOWER = CORPUS / "tower.sdtf"
XY = [[1, 2, 3], [1, 0, 0], [0, 1, 0]]


def column(model, level, name):
    cells, values = next(each["values"] for each in model["attribs"][level] if each["name"] == name)
    return [None if cell is None else values[cell] for cell in cells]


def positions(model):
    numbers, at = model["geom"]["points"]
    return [number and at[number] for number in numbers]


def groups(model):
    return {each["name"]: each for each in model["groups"]}


def edges_of(rings):
    return collections.Counter(edge for ring in rings for edge in zip(ring, ring[1:-1] + ring[:1]))


def asset(*values, **tree):
    """Each value is (type, value) or (type, value, {name: (type, value)})."""
    hints, sets, listed = [], [], []

    def typed(kind, value):
        hints.extend({kind} - set(hints))
        return {"typeHint": hints.index(kind), "value": value}

    for kind, value, *attributes in values:
        listed.append({**typed(kind, value), **({"attributes": len(sets)} if attributes else {})})
        sets += [{name: typed(*each) for name, each in own.items()} for own in attributes]
    return binary({"asset": {"version": "1.0"}, "items": listed, "attributes": sets,
                   "typeHints": [{"name": name} for name in hints],
                   **(tree or {"chunks": [{"name": "all", "items": list(range(len(listed)))}]})})


class Converting(ModelCase):
    def to_gs(self, source, *flags, clean=True):
        """Sets `out` and `notes`."""
        path = self.write("in", source) if isinstance(source, bytes) else source
        self.out = self.folder / "out.gs"
        self.notes = sdtf("convert", path, self.out, *flags).stderr.decode()
        self.assertFalse(clean and b"warning" in sdtf("validate", self.out).stdout)
        return json.loads(self.out.read_text())


class Models(Converting):
    def test_a_model_of_the_released_layout_keeps_its_text(self):
        for path in HOUSE, *(SAMPLES / "gs-json").glob("*.gs"):
            self.assertEqual(sdtf("convert", path, "-", "--to", "gs").stdout, path.read_bytes(), path)
        self.assertEqual(self.to_gs(gzip.compress(HOUSE.read_text().encode("utf-16"))), changed(HOUSE, {}))

    @needs_peers
    def test_a_model_that_the_library_could_not_load_is_written_so_that_it_can(self):
        for edits in ({"/groups/0/topos": None}, {"/attribs/faces": None}, {"/attribs": REMOVED}, {"/attribs": None},
                      {"/attribs/objs/0/values/0": None}):
            self.to_gs(path := self.save(changed(HOUSE, edits)))
            self.assertEqual(gs_dump(self.out), gs_dump(path))
            self.assertEqual(len(peer("gs_model.js", self.out)[str(self.out)]["groups"]), 4)

    def test_the_model_comes_back_from_its_sdtf_with_all_that_is_unknown(self):
        house = changed(HOUSE, {"/x": 1, "/geom/x": [2], "/attribs/x": None, "/attribs/wires/0/x": "4",
                                "/groups/2/x": {"a": 5},
                                "/skins": [], "/attribs/faces/0/data_type": "float", "/attribs/objs/0/name": "gs:type",
                                "/groups/1/props": [["gs:uuid", None], ["Name", "n"]],
                                "/geom/objs/3/2": [777, "own"], "/geom/objs/7/2/1": [None, 0, 0]})
        house["geom"]["points"][0] += [None, None]
        house["attribs"]["points"][0]["values"][0] += [None, None]
        for extension in ".sdtf", ".jsdtf":
            self.assertEqual(self.to_gs(self.convert(self.save(house), extension), clean=False), house)
            self.assertEqual(self.notes, "")

    def assert_comes_back(self, path):
        back, old = self.to_gs(self.convert(path, ".sdtf"), clean=False), json.loads(path.read_text())
        self.assertTrue(gs_dump(self.out) == gs_dump(path), path)
        self.assertEqual(back["metadata"], old["metadata"])
        self.assertEqual([each and each[2] for each in back["geom"]["objs"]],
                         [each and each[2] for each in old["geom"]["objs"]])

    @needs_samples
    def test_every_sample_comes_back_from_its_sdtf(self):
        for path in (SAMPLES / "gs-json").glob("*.gs"):
            self.assert_comes_back(path)

    @needs_peers
    def test_what_the_library_saves_after_random_edits_comes_back_from_its_sdtf(self):
        for path in peer("gs_edits.js", self.folder, 0, 60):
            with self.subTest(path):
                self.assert_comes_back(Path(path))

    def test_a_filter_keeps_numbers_the_points_that_are_needed_and_the_groups_that_have_something(self):
        part = self.folder / "part.sdtf"
        sdtf("convert", HOUSE, part, "--where", "name=roof")
        house, roof = changed(HOUSE, {}), self.to_gs(HOUSE, "--where", "name=roof")
        self.assertEqual(roof["geom"]["objs"], [None, house["geom"]["objs"][1], *[None] * 7])
        self.assertEqual(positions(roof), [at if 4 <= i <= 9 else None for i, at in enumerate(positions(house))])
        self.assertEqual([(name, each["objs"]) for name, each in groups(roof).items()],
                         [("site", []), ("house", [1]), ("south side", [])])
        self.assertEqual(groups(roof)["south side"]["topos"],
                         [[[1, [0]]], [[1, [0]]], [], [[1, [[0, [0, 1]]]]], [], []])
        self.assertEqual(self.to_gs(part)["geom"]["objs"], roof["geom"]["objs"][:2])
        self.assertEqual(column(self.to_gs(HOUSE, "--branch", "site"), "points", "surveyed")[11:15], [True] * 4)
        self.assertEqual(column(self.to_gs(HOUSE, "--branch", "garden"), "objs", "name")[3:7],
                         [None, "path", "pond", None])

    def edited(self, *changes):
        """The house from its sdTF with sorted keys, where each (old, new) replaces some text."""
        text = json.dumps(json.loads(self.convert(HOUSE, ".jsdtf").read_text()), sort_keys=True)
        for old, new in changes:
            self.assertEqual(text.count(old), 1, old)
            text = text.replace(old, new)
        return self.to_gs(text.encode())

    def test_the_order_of_keys_in_the_sdtf_does_not_matter(self):
        self.assertEqual(self.edited(), changed(HOUSE, {}))

    def test_an_object_that_was_moved_or_resized_in_the_sdtf_keeps_its_number_and_its_groups(self):
        model = self.edited(('"radius": 1.5', '"radius": 9'), ("[4.0, 0.0, 0.0]]", "[4, 0, 8]]"))
        self.assertEqual(self.notes.count("\n"), self.notes.count("added 1 point for objects"))
        self.assertEqual((model["geom"]["objs"][4][0], positions(model)[19:]), ([[17, 19]], [[4, 0, 8]]))
        self.assertEqual((model["geom"]["objs"][5][2][1], model["groups"]), ([9, 0, 0], changed(HOUSE, {})["groups"]))

    def test_an_object_that_has_other_vertices_in_the_sdtf_is_a_new_one_and_its_parts_are_counted(self):
        model = self.edited(("[4.0, 0.0, 0.0]]", "[4, 0, 0], [4, 0, 8]]"))
        self.assertEqual(column(model, "objs", "name")[4::5], [None, "path"])
        self.assertEqual((groups(model)["garden"]["objs"], len(model["attribs"]["objs"])), ([9, 5], 1))
        self.assertIn("gave new numbers to 1 item", self.notes)
        self.assertIn('1 value or member for parts that do not exist: "vertices"', self.notes)

    def test_units_scale_positions_and_radii(self):
        model = self.to_gs(HOUSE, "--units", "km")
        self.assertEqual((positions(model)[1], model["geom"]["objs"][5][2][1]), ([8000, 0, 0], [1500, 0, 0]))


class Drafts(Converting):
    def test_a_draft_is_upgraded(self):
        model = self.to_gs(DRAFT)
        objects = model["geom"]["objs"]
        self.assertEqual({**model["metadata"], "uuid": None},
                         {**changed(DRAFT, {})["metadata"], "filetype": "gs-json", "version": "0.1.8", "uuid": None})
        self.assertEqual(positions(model)[9:], [[14, 2, 0], [14, 6, 0], [14, 6, 3], [14, 2, 3], [14, 4, 5]])
        self.assertEqual([each[2] for each in objects],
                         [[0], [1, [0, 0, 1]], [2, [1, 0, 0], [0, 1, 0], [0, 0, 1]], [100], [100], [121, 3], [200],
                          [200]])
        self.assertEqual((objects[3][0], objects[6][0]), ([[1, 2, 10, 9, -1]], [[0, 1, 2, 3, -1], [4, 5, 6, 7, 8, -1]]))
        # The courtyard less its pool, and the wall.
        self.assertAlmostEqual(json.loads(sdtf("totals", self.out, "--geometry", "--json", "--type",
                                               "json").stdout)["area"], 108 - 29 + 12)
        self.assertEqual(set(gs_dump(self.out)["attributes"]["faces/material"].values()), {"stone", "glass"})
        self.assertEqual(groups(model)["pool edge"], {
            "name": "pool edge", "parent": "courtyard", "props": [["depth", 0.4]], "points": [], "objs": [],
            "topos": [[], [[6, [1]]], [], [], [], []], "uuid": "c1"})
        for note in "1 face with holes", "2 point sets", "1 attribute as text", '"kerb"':
            self.assertIn(note, self.notes)
        self.assertEqual(self.to_gs(self.convert(DRAFT, ".sdtf")), model)

    def test_what_the_released_layout_has_no_place_for_is_named(self):
        collections_ = [{"name": "leaf"}, *({"name": name, "collections": ["leaf"]} for name in "ab")]
        draft = drafted([[0, 0], [1, 0], [0, 1]], [[200, [0, [0, 1, 2]]]], collections=collections_,
                        attributes=[{"name": "n", "topology": "vertices", "values": [[5, [1]]]}])
        model = self.to_gs(self.save({**draft, "groups": 7}))
        self.assertEqual([each["parent"] for each in model["groups"]], ["a", None, None])
        self.assertEqual(model["attribs"]["vertices"], [{"data_type": "number", "geom_type": "vertices", "name": "n",
                                                         "values": [[[[[0, 1, 0]], [[0, 1, 0]]]], [None, 5]]}])
        self.assertIn('1 further parent of a group: "leaf"', self.notes)
        self.assertIn('1 unknown property with a name that the layout uses: "groups"', self.notes)

    @needs_peers
    @needs_samples
    def test_the_library_reads_the_samples_as_we_read_their_drafts(self):
        for path in (SAMPLES / "gs-draft").glob("*.gs"):
            self.to_gs(path)
            theirs, draft = peer("gs_model.js", self.out)[str(self.out)], gs_dump(path)
            self.assertEqual(theirs["positions"], draft["positions"])
            for kind in "wires", "faces":
                self.assertEqual(*([[ring["points"] for ring in each[kind]] for each in read["objects"].values()]
                                   for read in (theirs, draft)))


class Assets(Converting):
    def test_items_become_objects_in_their_order_and_trees_become_groups(self):
        model = self.to_gs(TOWER)
        lines = [line for line in items(TOWER) if line["type"].startswith("geometry.") and "point" not in line["type"]]
        self.assertEqual(column(model, "objs", "Area"), [values_of(line).get("Area") for line in lines])
        floors = groups(model)["Floors/[0,0]"]
        self.assertEqual((floors["parent"], dict(groups(model)["Floors"]["props"])["Type"]), ("Floors", "Curve"))
        self.assertEqual([[positions(model)[i] for i in model["geom"]["objs"][each][0][0][:-1]]
                          for each in floors["objs"]],
                         [line["value"][:-1] for line in items(TOWER, "--chunk", "Floors", "--branch", "[0,0]")])
        self.assertIn('left out 23 items that are no geometry: "double", "color", "image", "data"', self.notes)

    def test_a_filter_leaves_only_the_groups_that_lead_to_something(self):
        model = self.to_gs(TOWER, "--chunk", "Floors", "--where", "Floor<2")
        self.assertEqual((column(model, "objs", "Name"), list(groups(model))),
                         (["Floor 0", "Floor 1"], ["Floors", "Floors/[0,0]"]))
        before = self.out.read_bytes()
        self.assertIn(b"nothing to write", sdtf("convert", TOWER, self.out, "--where", "Floor>99", status=1).stderr)
        self.assertEqual(self.out.read_bytes(), before)

    def test_each_kind_of_value_becomes_what_gs_json_has_for_it(self):
        stretch = ("geometry.transform", [[2, 0, 0, 0], [0, 1, 0, 0], [0, 0, 1, 0], [0, 0, 0, 1]])
        turn = ("geometry.transform", [[0, 2, 0, 0], [-2, 0, 0, 0], [0, 0, 2, 0], [0, 0, 9, 1]])
        model = self.to_gs(asset(
            ("geometry.point3d", [7, 8, 9], {"n": ("int32", 1)}), ("geometry.vector3d", [1, 0, 0]),
            ("geometry.arc", {"plane": XY, "radius": 2, "angle": -math.pi / 2}),
            ("geometry.circle", {"plane": XY, "radius": 2}, {"transform": turn}),
            ("geometry.plane", XY), ("geometry.ray", XY[:2]), ("geometry.line", XY[:2]),
            ("geometry.circle", {"plane": XY, "radius": 2}, {"transform": stretch}),
            ("geometry.boundingbox", {"min": [0, 0, 0], "max": [1, 1, 1]})))
        objects = model["geom"]["objs"]
        self.assertEqual([each[2] for each in objects], [
            [3, [2, 0, 0], [0, 2, 0], [0, 0, 1], [270, 0]], [3, [0, 4, 0], [-4, 0, 0], [0, 0, 2], None],
            [2, [1, 0, 0], [0, 1, 0], [0, 0, 1]], [1, [1, 0, 0]], [100], [100], [200]])
        self.assertEqual(positions(model)[:3], [[7, 8, 9], [1, 2, 3], [-4, 2, 15]])
        self.assertEqual((objects[6][0], len({point for face in objects[6][1] for point in face[:-1]})), ([], 8))
        self.assertEqual((column(model, "points", "n")[:2], groups(model)["all"]["points"], model["attribs"]["objs"]),
                         ([1, None], [0], []))
        self.assertIn('1 item that gs-JSON has no object for: "geometry.vector3d"', self.notes)

    def test_what_leaves_nothing_to_write_is_named(self):
        path = self.write("vector.sdtf", asset(("geometry.vector3d", [1, 0, 0])))
        self.assertIn(b'"geometry.vector3d"', sdtf("convert", path, self.folder / "out.gs", status=1).stderr)

    def test_an_attribute_gets_the_type_of_its_values_or_becomes_text(self):
        pairs = {"n": [("int32", 1), ("double", 2.5)], "nan": [("double", "NaN"), ("double", 1)],
                 "list": [("json", []), ("color", [1, 0, 0, 1])], "mixed": [("string", "1"), ("int32", 1)],
                 "plane": [("geometry.plane", XY), ("geometry.plane", None)],
                 "flag": [("boolean", None), ("boolean", True)]}
        model = self.to_gs(asset(*(("geometry.line", XY[:2], {name: both[i] for name, both in pairs.items()})
                                   for i in range(2))))
        self.assertEqual({each["name"]: (each["data_type"], each["values"]) for each in model["attribs"]["objs"]}, {
            "n": ("number", [[1, 2], [None, 1, 2.5]]), "nan": ("number", [[0, 1], [None, 1]]),
            "list": ("number[]", [[1, 2], [None, [], [1, 0, 0, 1]]]), "mixed": ("string", [[1, 1], [None, "1"]]),
            "plane": ("string", [[1, 0], [None, "[[1,2,3],[1,0,0],[0,1,0]]"]]),
            "flag": ("boolean", [[0, 1], [None, True]])})
        self.assertRegex(self.notes,
                         '(?s)1 attribute value of NaN or infinity: "nan".*2 attributes as text.*: "mixed", "plane"')

    def test_a_shared_item_is_one_object_in_each_group_and_each_group_has_its_own_name(self):
        model = self.to_gs(asset(("geometry.line", XY[:2]), nodes=[{"name": "[0]", "items": [0, 0]}, {"nodes": [0]}],
                                 chunks=[{"name": "c", "nodes": [0, 1]}, {"name": "c", "nodes": [0]}]))
        self.assertEqual([(each["name"], each["parent"], each["objs"]) for each in model["groups"]], [
            ("c", None, []), ("c/[0]", "c", [0]), ("c/node 1", "c", []), ("c/node 1/[0]", "c/node 1", [0]),
            ("c #5", None, []), ("c #5/[0]", "c #5", [0])])

    def test_attributes_that_multiply_meet_the_limit(self):
        wide = asset(*(("geometry.line", XY[:2], {f"a{i}": ("int32", i)}) for i in range(1000)))
        done = sdtf("convert", self.write("wide.sdtf", wide), "-", "--to", "gs", "--max-visits", 10_000, status=1)
        self.assertEqual((done.stdout, b"visits" in done.stderr), (b"", True))

    def assert_keeps_the_shapes(self, path, *flags):
        model = self.to_gs(path, *flags)
        for wires, faces, parameters in model["geom"]["objs"]:
            edges = edges_of(faces)
            naked = edges - collections.Counter({(b, a): count for (a, b), count in edges.items()})
            self.assertTrue(parameters != [200] or edges_of(wires) == naked, path)
        ours, before = (json.loads(sdtf("totals", each, "--geometry", "--json", *flags).stdout)
                        for each in (self.out, path))
        self.assertAlmostEqual(ours["area"], before["area"], delta=1e-9 * before["area"])
        self.assertAlmostEqual(ours["length"], before["length"], delta=2e-3 * before["length"])
        size = math.dist(*before["bounds"].values())
        self.assertLess(max(math.dist(ours["bounds"][end], before["bounds"][end]) for end in ("min", "max")),
                        2e-3 * size)
        return model

    def packed(self, path):
        sdtf("pack", out := self.folder / (path.stem + ".sdtf"), path)
        return out

    @needs_peers
    def test_rhino_objects_keep_their_size_and_the_library_loads_them(self):
        for path in CORPUS / "rhino" / "parts-8.3dm", CORPUS / "rhino" / "curved" / "curved.3dm":
            self.assert_keeps_the_shapes(self.packed(path))
            self.assertEqual(peer("gs_model.js", self.out)[str(self.out)]["counts"], gs_dump(self.out)["counts"])

    @needs_samples
    def test_rhinos_arc_curves_become_circles(self):
        model = self.assert_keeps_the_shapes(self.packed(SAMPLES / "3dm" / "v7_my_curves.3dm"))
        self.assertCountEqual([each[2][0] for each in model["geom"]["objs"]], [3, 3, 100, 100])

    @needs_samples
    def test_a_solid_has_no_wires_unless_its_stored_mesh_is_cracked(self):
        gear = self.packed(SAMPLES / "3dm" / "resaved_Gear.3dm")
        self.assert_keeps_the_shapes(gear)
        self.assertIn("gave wires to 1 solid", self.notes)
        self.assertEqual(self.assert_keeps_the_shapes(gear, "--remesh")["geom"]["objs"][0][0], [])


if __name__ == "__main__":
    unittest.main()
