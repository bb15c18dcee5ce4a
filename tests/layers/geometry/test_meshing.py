"""The meshes that we make: against rhino3dm's points, Rhino's stored meshes, and formulas."""

import json
import math
import os
import struct
import subprocess
import unittest

from assets import measures, shapes, wrapped
from support import BUILD, CORPUS, PEERS, SAMPLES, SOURCE, Case, needs_peers, needs_samples, peer, sdtf

CURVED = CORPUS / "rhino" / "curved" / "curved.3dm"


def compared(path, tolerance=0, points=()):
    text = " ".join(f"{len(own)} " + " ".join(str(x) for point in own for x in point) for own in points)
    done = subprocess.run([BUILD / "tests/layers/geometry/geometry-compare", path, str(tolerance)],
                          input=text.encode(), stdout=subprocess.PIPE, check=True, timeout=200)
    return [json.loads(line) for line in done.stdout.splitlines()]


@needs_peers
class Agreement(Case):
    def check(self, files, tolerance=0):
        """Returns the kinds of object, and of those that had a stored mesh."""
        kinds = set()
        models = peer("rhino_breps.js", self.write("files.json", json.dumps(list(map(str, files))).encode()))
        for file, model in zip(files, models):
            objects = {f"#{i}": each for i, each in enumerate(model["objects"]) if each}
            path = self.write("a.sdtf", wrapped(file.read_bytes(), objects))
            results = compared(path, tolerance, [each["points"] for each in objects.values()])
            self.assertEqual(len(results), len(objects))
            for (name, expected), result in zip(objects.items(), results):
                with self.subTest(file=file.name, object=name):
                    self.check_object(expected, result, tolerance, model["tolerance"])
                    kinds.add(expected["kind"] + " with a mesh" * expected["stored"])
        return kinds

    def check_object(self, expected, result, tolerance, model_tolerance):
        self.assertEqual(result["skips"], [])
        ours, stored = result["ours"], result["stored"]
        allowed = (tolerance or ours["size"] / 500) + model_tolerance
        # A SubD's vertices lie on its limit surface, and rhino3dm's points are some of those.
        self.assertLessEqual(result["given"], ours["size"] * 1e-4 if expected["kind"] == "SubD" else allowed)
        self.assertLessEqual(ours["askew"], ours["area"] * 0.002)
        if expected["closed"]:
            self.assertEqual((ours["open"], ours["crowded"]), (0, 0))
            self.assertGreater(ours["volume"], 0)
        if expected["stored"]:
            self.assertLessEqual(result["farthest"], allowed)
            self.assertAlmostEqual(ours["area"] / stored["area"], 1, delta=0.02)
        if expected["stored"] and expected["closed"]:
            self.assertAlmostEqual(ours["volume"] / stored["volume"], 1, delta=0.02)

    def test_the_corpus_at_two_tolerances(self):
        for tolerance in (0, 0.001):
            self.assertEqual(self.check([CURVED], tolerance),
                             {"Brep", "Extrusion", "NurbsSurface", "RevSurface", "Surface", "SubD"})

    @needs_samples
    def test_every_face_of_every_sample(self):
        files = [file for file in sorted((SAMPLES / "3dm").glob("*.3dm")) if int(file.read_bytes()[24:32]) >= 50]
        self.assertLessEqual({"Brep", "Brep with a mesh", "Extrusion", "Extrusion with a mesh", "SubD"},
                             self.check(files))

    def test_each_of_the_benchmarks_solids_has_its_area_and_volume_on_any_number_of_threads(self):
        path, numbers = self.folder / "a.sdtf", self.folder / "a.list"
        subprocess.run(["node", SOURCE / "bench/geometry/make.js", "solids", path, "100", numbers], check=True,
                       env={**os.environ, "NODE_PATH": PEERS / "node_modules"})
        solids = struct.iter_unpack("=3d96x", numbers.read_bytes())
        for result, (kind, r, h) in zip(compared(path), solids, strict=True):
            disc, plate = math.pi * r * r, r * r * (4 - math.pi / 4)
            area, volume = [(8 * r * (r + h), 4 * r * r * h), (2 * disc * (1 + h / r), disc * h),
                            (4 * disc, 4 * disc * r / 3), (disc * (1 + math.hypot(1, h / r)), disc * h / 3),
                            (2 * plate + (8 + math.pi) * r * h, plate * h)][int(kind)]
            self.assertEqual((result["ours"]["open"], result["ours"]["crowded"]), (0, 0))
            self.assertAlmostEqual(result["ours"]["area"] / area, 1, delta=0.005)
            self.assertAlmostEqual(result["ours"]["volume"] / volume, 1, delta=0.01)
            self.assertTrue(kind > 0 or result["ours"]["triangles"] == 12)
        for threads in (1, 3):
            sdtf("convert", path, self.folder / f"{threads}.glb", "--threads", threads, "--edges")
        self.assertEqual((self.folder / "1.glb").read_bytes(), (self.folder / "3.glb").read_bytes())


class Options(Case):
    def setUp(self):
        super().setUp()
        self.path = self.folder / "curved.sdtf"
        sdtf("pack", self.path, CURVED, "--objects")

    def of(self, name, *arguments):
        return measures(self.path, "--where", f"Name={name}", *arguments)

    def lines(self, path, *arguments):
        sdtf("convert", path, self.folder / "a.obj", *arguments)
        return sum(line.startswith("l ") for line in (self.folder / "a.obj").read_text().splitlines())

    def test_a_finer_tolerance_comes_nearer_to_the_formulas(self):
        for name, area, volume in (("inward ball", 16 * math.pi, 32 * math.pi / 3),
                                   ("steps", 16 * math.pi, 6 * math.pi),
                                   ("rounded block", 26 + 1.5 * math.pi, 10 + math.pi / 2),
                                   ("mitred pipe", 18 * math.pi + 0.75 * math.pi * (1 / 0.8 + 1 / 0.6), 4.5 * math.pi)):
            own = self.of(name, "--tolerance", 1e-4)
            self.assertAlmostEqual(own["area"] / area, 1, delta=1e-4, msg=name)
            self.assertAlmostEqual(own["volume"] / volume, 1, delta=1e-4, msg=name)

    def test_the_angle_decides_where_the_tolerance_is_wide(self):
        self.assertEqual(self.of("inward ball", "--tolerance", 9, "--angle", 30)["triangles"], 12 * (2 * 6 - 2))

    def test_a_subd_has_four_times_the_faces_a_level(self):
        self.assertEqual([self.of("smooth cube", "--subd-level", level)["triangles"] for level in (1, 3)], [48, 768])

    def test_edges_are_drawn_if_asked_for_and_never_measured(self):
        self.assertEqual(self.lines(self.path), 0)
        self.assertEqual(self.lines(self.path, "--edges", "--where", "Name=rounded block"), 4 + 2 * (4 + 90 / 7.5))
        self.assertEqual(measures(self.path, "--edges"), measures(self.path))

    def test_an_object_past_the_limit_is_reported_and_shows_its_edges(self):
        done = sdtf("convert", self.path, self.folder / "a.obj", "--max-triangles", 1000, "--where", "Name=inward ball")
        self.assertRegex(done.stderr, rb"skipped 1 object .* more than 1,000 triangles.*--max-triangles")
        self.assertRegex((self.folder / "a.obj").read_text(), r"\nl ")

    def test_a_tolerance_that_cannot_be_met_ends_at_the_limit(self):
        own = measures(self.path, "--tolerance", 1e-12, "--max-triangles", 100000, "--type", "rhino.brep")
        self.assertEqual(own["skipped"], 3)

    def test_a_damaged_surface_costs_only_its_face(self):
        file = CURVED.read_bytes()
        revolved = bytes.fromhex("d32062a13b16d411")
        at = file.index(revolved, file.index(revolved) + 1) + 40
        whole, damaged = (shapes(self.write("b.sdtf", wrapped(each, ["#4"])))[0]
                          for each in (file, file[:at] + b"\x55" + file[at + 1:]))
        self.assertEqual(damaged["skips"], ["face 0 of the brep is left out: damaged 3dm data: "
                                            "a chunk does not match its CRC"])
        self.assertEqual([shape["kind"] for shape in damaged["shapes"]], ["triangles", "lines"])
        self.assertEqual(len(damaged["shapes"][0]["indices"]), 2 * 3 * (48 - 2))
        self.assertEqual(whole["skips"], [])

    def test_a_stored_mesh_is_used_unless_remesh_is_given(self):
        sdtf("pack", self.path, CORPUS / "rhino" / "parts-8.3dm", "--objects")
        stored, own = (measures(self.path, "--type", "rhino.brep", *more) for more in ([], ["--remesh"]))
        self.assertNotEqual(stored["triangles"], own["triangles"])
        self.assertEqual(own["triangles"], 2)
        self.assertEqual(self.lines(self.path, "--edges", "--type", "rhino.brep"), 4)

    @needs_samples
    def test_the_plug_ins_brep_is_two_balls_in_one_closed_mesh(self):
        path = SAMPLES / "sdtf" / "rhinoTypesGzipped.sdtf"
        self.assertEqual(measures(path)["skipped"], 0)
        brep = compared(path)[19]["ours"]
        self.assertEqual((brep["open"], brep["askew"]), (0, 0))
        self.assertGreater(brep["volume"], 0)


if __name__ == "__main__":
    unittest.main()
