"""totals --geometry, pack --objects, and what tree and get say of Rhino items."""

import csv
import json
import unittest

from assets import CUBE, asset, ident, measures, model, point, record, wrapped
from support import CORPUS, Case, binary, sdtf

PARTS = CORPUS / "rhino" / "parts-8.3dm"


class Totals(Case):
    def setUp(self):
        super().setUp()
        self.path = self.write("a.sdtf", asset(
            (*CUBE, {"Layer": ("string", "=A")}),
            ("geometry.line", [[0, 0, 0], [3, 4, 0]], {"Layer": ("string", "=A")}),
            ("geometry.sphere", "round", {"Layer": ("string", "B")}), ("double", 1)))

    def test_json_has_a_row_for_each_group(self):
        done = sdtf("totals", self.path, "--geometry", "--by", "Layer", "--json")
        nothing = {"items": 0, "triangles": 0, "length": 0, "area": 0, "volume": 0, "bounds": None}
        self.assertCountEqual([json.loads(line) for line in done.stdout.splitlines()], [
            {"group": "=A", "items": 2, "skipped": 0, "triangles": 12, "length": 5, "area": 6, "volume": 1,
             "bounds": {"min": [0, 0, 0], "max": [3, 4, 1]}},
            {"group": "B", "skipped": 1, **nothing}, {"group": None, "skipped": 0, **nothing}])
        self.assertRegex(done.stderr.decode(), r"skipped 1 object in item 2, byte \d+: .*\n.*left out 1 item")

    def test_csv_and_the_table(self):
        rows = list(csv.DictReader(sdtf("totals", self.path, "--geometry", "--by", "Layer", "--csv").stdout
                                   .decode("utf-8-sig").splitlines()))
        self.assertEqual({row["Layer"]: (row["area"], row["max_y"]) for row in rows},
                         {"'=A": ("6", "4"), "B": ("0", ""), "": ("0", "")})
        self.assertEqual(sdtf("totals", self.path, "--geometry").stdout.decode().splitlines()[1].split(),
                         "parts 2 1 12 5 6 1 0 0 0 3 4 1".split())

    def test_every_place_counts(self):
        path = self.write("b.sdtf", binary({"chunks": [{"items": [0, 0]}, {"items": [0]}],
                                            "typeHints": [{"name": CUBE[0]}],
                                            "items": [{"value": CUBE[1], "typeHint": 0}]}))
        self.assertEqual(json.loads(sdtf("totals", path, "--geometry", "--json").stdout)["volume"], 3)

    def test_a_model_counts_its_objects_once_whatever_groups_they_are_in(self):
        house = CORPUS / "gs" / "house.gs"
        sdtf("convert", house, self.path)
        self.assertEqual([measures(house), measures(self.path)], [measures(house, "--chunk", "objects")] * 2)

    def test_instances_that_turn_scale_and_shear(self):
        for columns, area, volume, high in (
            ([[3, 4, 0], [-4, 3, 0], [0, 0, 5]], 150, 125, [3, 7, 5]),
            ([[0, -2, 0], [0, 0, 2], [2, 0, 0]], 24, 8, [2, 0, 2]),
            ([[1, 0, 0], [3, 4, 0], [0, 0, 1]], 20, 4, [4, 4, 1]),
        ):
            transform = [[*column, 0] for column in columns] + [[0, 0, 0, 1]]
            found = measures(self.write("b.sdtf", asset((*CUBE, {"transform": ("geometry.transform", transform)}))))
            self.assertEqual((found["area"], found["volume"], found["bounds"]["max"]), (area, volume, high))

    def test_wrong_calls(self):
        out = self.folder / "out"
        for call, words in (
            (["totals", "--tolerance", 1], "need --geometry"), (["totals", "--geometry", "--attribute", "a"], "either"),
            (["totals", "--geometry", "--tolerance", "1mm"], "not '1mm'"),
            (["totals", "--geometry", "--angle", "nan"], "not 'nan'"),
            (["convert", f"{out}.obj", "--merge"], "--merge is for a .glb"),
            (["convert", f"{out}.glb", "--units", "rod"], "--units takes"),
            (["convert", f"{out}.sdtf", "--units", "m"], "are for a .glb or an .obj"),
        ):
            self.assertIn(words, sdtf(call[0], self.path, *call[1:], status=2).stderr.decode())

    def test_a_limit_is_named_by_its_flag(self):
        self.assertIn(b"(--max-vertices)", sdtf("totals", self.path, "--geometry", "--max-vertices", 5).stderr)


class Rhino(Case):
    def setUp(self):
        super().setUp()
        self.path = self.folder / "a.sdtf"
        self.packing = sdtf("pack", self.path, PARTS, CORPUS / "external.bin", "--objects", "--gzip")

    def test_an_object_has_its_name_layer_and_user_strings_as_attributes(self):
        items = [json.loads(line) for line in sdtf("items", self.path).stdout.splitlines()]
        self.assertEqual({name: each["value"] for name, each in items[0]["attributes"].items()}, {
            "Name": "Sheet \U0001f9f1", "Layer": "Walls::Outer", "Mark": "W-1", "user:Name": "=1+1", "Fire": "30 min"})
        self.assertIn(b"left out 1 user string", self.packing.stderr)
        self.assertEqual([(item["type"], item["path"][1]) for item in items[:2] + items[-1:]],
                         [("rhino.mesh", "[0]"), ("rhino.brep", "[0]"), ("data", "[1]")])
        self.assertEqual(sdtf("cat", self.path, "--item", 3).stdout, PARTS.read_bytes())
        sdtf("validate", self.path)

    def test_tree_says_what_each_is_from_a_file_and_from_a_pipe(self):
        lines = sdtf("tree", self.path).stdout.decode().splitlines()[1:]
        self.assertEqual([line.split("  ")[5] for line in lines[2:10]], [
            "mesh, 5 faces", "brep, 1 face", "text dot", "polycurve, 3 segments", "NURBS curve, 9 control points",
            "NURBS curve, 8 control points", "point cloud, 2 points", "block instance of Pair"])
        self.assertEqual(sdtf("tree", "-", input=self.path.read_bytes()).stdout.decode().splitlines()[1:], lines)

    def test_get_tells_all_of_it(self):
        rhino = json.loads(sdtf("get", self.path, "--item", 0).stdout)["rhino"]
        self.assertEqual([round(255 * part) for part in rhino.pop("color")], [200, 0, 0, 255])
        self.assertEqual(rhino, {
            "summary": "mesh, 5 faces", "name": "Sheet \U0001f9f1", "layer": "Walls::Outer",
            "userStrings": [["Mark", "W-1"], ["Name", "=1+1"], ["Mark", "of the mesh"], ["Fire", "30 min"]]})
        self.assertNotIn("rhino", json.loads(sdtf("get", self.path, "--item", 8).stdout))

    def test_a_3dm_file_as_input_points_to_pack(self):
        self.assertIn(b"'sdtf pack --objects'", sdtf("convert", PARTS, self.folder / "a.glb", status=1).stderr)

    def test_a_whole_model_and_a_missing_object(self):
        path = self.write("b.sdtf", wrapped(model([record(1, point()), record(2, point())]), [None, ident(3)]))
        tree = sdtf("tree", path).stdout.decode()
        self.assertIn("model, 2 objects", tree)
        self.assertIn("unreadable: no object in the 3dm file has the accessor's id", tree)

    def test_a_file_without_objects_is_one_item_and_a_bad_one_is_refused(self):
        sdtf("pack", self.path, "-", "--objects", input=model([]))
        self.assertEqual(sdtf("cat", self.path, "--item", 0).stdout, model([]))
        cut = self.write("cut.3dm", model([record(1, point()), record(2, point())])[:-40])
        done = sdtf("pack", self.path, cut, "--objects", status=1)
        self.assertRegex(done.stderr.decode(), r"cut\.3dm: .*the file is cut short")


if __name__ == "__main__":
    unittest.main()
