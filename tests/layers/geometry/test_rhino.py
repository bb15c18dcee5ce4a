"""Rhino objects, against rhino3dm and against what corpus/rhino/make.js put in."""

import json
import math
import unittest

from assets import measures, shapes, wrapped
from support import CORPUS, SAMPLES, Case, needs_peers, needs_samples, peer, sdtf

PARTS = sorted((CORPUS / "rhino").glob("*.3dm"))
TOLERANCE = 0.002


@needs_peers
class Agreement(Case):
    def compare(self, assets):
        """Returns how many shapes of each class agreed. What we would mesh is cut short: see test_meshing.py."""
        jobs = [{"asset": str(path), "items": shapes(path, TOLERANCE, 1), "tolerance": TOLERANCE} for path in assets]
        report = peer("rhino_agreement.js", self.write("jobs.json", json.dumps(jobs).encode()))
        self.assertEqual(report["differences"], [])
        return report["agreed"]

    def packed(self, files):
        for file in files:
            sdtf("pack", self.folder / f"{file.stem}.sdtf", file, "--objects")
        return [self.folder / f"{file.stem}.sdtf" for file in files]

    def test_the_corpus(self):
        self.assertEqual(self.compare(self.packed(PARTS)), {
            "Mesh": 6, "Brep": 2, "PolyCurve": 2, "NurbsCurve": 4, "PointCloud": 2, "Point": 4})

    @needs_samples
    def test_every_3dm_sample(self):
        files = [file for file in sorted((SAMPLES / "3dm").glob("*.3dm")) if int(file.read_bytes()[24:32]) >= 50]
        self.assertLessEqual({"Mesh", "Brep", "Extrusion", "Point", "PointCloud", "LineCurve", "ArcCurve",
                              "PolylineCurve", "PolyCurve", "NurbsCurve"}, set(self.compare(self.packed(files))))

    @needs_samples
    def test_every_sdtf_sample(self):
        self.assertLessEqual({"Mesh", "NurbsCurve"}, set(self.compare(sorted((SAMPLES / "sdtf").glob("*.sdtf")))))


class Parts(Case):
    def each_version(self):
        for file in PARTS:
            sdtf("pack", self.folder / "a.sdtf", file, "--objects")
            with self.subTest(file.name):
                yield self.folder / "a.sdtf"

    def test_a_mesh_keeps_its_doubles_normals_colours_and_uvs(self):
        for path in self.each_version():
            sheet, = shapes(path)[0]["shapes"]
            self.assertEqual(sheet["vertices"][:6], [2600000.125, 1200000.25, 400, 2600001.125, 1200000.25, 400])
            self.assertEqual(sheet["colors"], [part for i in range(9) for part in (255, 30 * i, 0, 255)])
            self.assertEqual(sheet["uvs"], [part for i in range(9) for part in (i / 8, 0.25)])
            self.assertEqual([round(part, 6) for part in sheet["normals"]], [0, 0.6, 0.8] * 9)

    def test_missing_normals_are_made_and_a_cloud_has_its_colours(self):
        for path in self.each_version():
            items = shapes(path)
            self.assertEqual(items[1]["shapes"][0]["normals"], [0, 0, 1] * 9)
            self.assertEqual(items[6]["shapes"][0]["colors"], [10, 20, 30, 255, 40, 50, 60, 255])

    def test_a_colour_comes_from_the_object_its_parent_or_its_layer_unless_that_is_black(self):
        for path in self.each_version():
            items = shapes(path)
            colors = [[[round(255 * part) for part in shape["color"]] for shape in item["shapes"]] for item in items]
            self.assertEqual((colors[3], colors[4]), ([[]], [[100, 0, 0, 255]]))
            self.assertEqual(sorted(colors[7]), [[0, 0, 255, 255], [0, 255, 0, 255]])

    def test_a_block_is_one_shape_an_object_with_an_instance_for_each_use(self):
        for path in self.each_version():
            self.assertEqual([len(shape["instances"]) // 16 for shape in shapes(path)[7]["shapes"]], [2, 2])
            gate = measures(path, "--where", "Name=Gate")
            self.assertAlmostEqual(gate["area"], 2 * 4 * 2**2)
            self.assertEqual([round(x, 9) for x in gate["bounds"]["min"] + gate["bounds"]["max"]], [0, -2, 0, 24, 4, 4])

    def test_closed_curves_end_where_they_start_and_have_their_length(self):
        for path in self.each_version():
            for item in shapes(path)[4:6]:
                self.assertEqual(item["shapes"][0]["vertices"][:3], item["shapes"][0]["vertices"][-3:])
            for name, length in (("Ring", 10 * math.pi), ("Rail", 9 + math.pi / 2)):
                self.assertAlmostEqual(measures(path, "--where", f"Name={name}", "--tolerance", 1e-7)["length"],
                                       length, 5)

    def test_an_accessor_without_an_id_is_the_whole_model(self):
        for path, file in zip(self.each_version(), PARTS):
            whole, parts = measures(self.write("b.sdtf", wrapped(file.read_bytes()))), measures(path)
            for key in ("skipped", "triangles", "length", "area", "bounds"):
                self.assertEqual(whole[key], parts[key])


if __name__ == "__main__":
    unittest.main()
