"""glb and OBJ, as Khronos' validator and three.js see them."""

import json
import struct
import unittest

from assets import (CUBE, IDENTITY, PLANE, asset, ident, instance, measures, mesh, model, moved, record, wrapped)
from support import CORPUS, SAMPLES, Case, needs_peers, needs_samples, peer, sdtf


def y_up(bounds):
    (x0, y0, z0), (x1, y1, z1) = bounds["min"], bounds["max"]
    return [x0, z0, -y1, x1, z1, -y0]


class Exports(Case):
    def convert(self, source, name="out.glb", *arguments):
        source = self.write("in.sdtf", source) if isinstance(source, bytes) else source
        sdtf("convert", source, self.folder / name, *arguments)
        return self.folder / name

    def gltf(self, source, *arguments):
        data = self.convert(source, "out.glb", *arguments).read_bytes()
        return json.loads(data[20:20 + struct.unpack_from("<I", data, 12)[0]])

    def load(self, *paths):
        scenes = peer("scenes.mjs", *paths)
        self.assertEqual([scene["problems"] for scene in scenes], [[]] * len(paths))
        return scenes

    def assert_close(self, found, expected, size=None):
        for a, b in zip(found, expected):
            self.assertAlmostEqual(a, b, delta=1e-5 * (size or abs(b)) + 1e-9)


@needs_peers
class Loading(Exports):
    def assert_all_forms_agree(self, sources):
        forms = [("a.glb",), ("b.glb", "--merge"), ("c.obj", "--angle", 7.5)]
        paths = [self.convert(source, f"{n}{name}", *flags)
                 for n, source in enumerate(sources) for name, *flags in forms]
        scenes = iter(self.load(*paths))
        for source in sources:
            total = measures(source)
            for (name, *_), scene in zip(forms, scenes):
                with self.subTest(source.name, form=name):
                    self.assertEqual(scene["triangles"], total["triangles"])
                    self.assert_close([scene["area"]], [total["area"]], size=100 * total["area"])

    def test_the_corpus_in_every_form(self):
        sdtf("pack", self.folder / "parts.sdtf", CORPUS / "rhino/parts-8.3dm", "--objects")
        self.assert_all_forms_agree([CORPUS / "tower.sdtf", CORPUS / "types.sdtf", CORPUS / "gs/house.gs"])
        parts = self.folder / "parts.sdtf"
        for scene in self.load(self.convert(parts), self.convert(parts, "b.glb", "--merge")):
            self.assert_close([scene["area"], scene["length"]], [40, measures(parts)["length"]])
            self.assert_close(scene["bounds"], y_up(measures(parts)["bounds"]), size=1)

    @needs_samples
    def test_the_samples_in_every_form(self):
        packed = []
        for name in ("resaved_Gear", "resaved_example_file", "my_mesh_with_material", "v5_my_points"):
            packed.append(self.folder / f"{name}.sdtf")
            sdtf("pack", packed[-1], SAMPLES / "3dm" / f"{name}.3dm")
        self.assert_all_forms_agree([*packed, SAMPLES / "sdtf/rhinoTypesGzipped.sdtf", SAMPLES / "gs-json/circles.gs"])

    @needs_samples
    def test_the_example_of_the_specification_gives_its_two_meshes(self):
        scene, = self.load(self.convert(SAMPLES / "sdtf/sdTF_spec_example.sdtf"))
        self.assertEqual(scene["meshes"], ["sdTF/Mesh/[0,0]/Mesh sphere", "sdTF/Mesh/[0,1]/item 1"])
        self.assertEqual(scene["colors"][0], "7e9cff")

    @needs_samples
    def test_a_concave_face_is_covered_once(self):
        """Seen from above it has 227.5. It is not flat, so no triangles on its corners have less than 235."""
        source = SAMPLES / "gs-json/difficult_polymesh.gs"
        whole, glb = self.load(self.convert(source, "a.obj"), self.convert(source))
        self.assertAlmostEqual(whole["shadow"], 227.5, 4)
        self.assertAlmostEqual(whole["area"], 235, delta=1)
        self.assertAlmostEqual(glb["area"], whole["area"], 3)

    def test_instances_that_mirror_shear_or_flatten_have_their_volume_and_face_outwards(self):
        mirror, shear = [[-2, 0, 0, 0], *IDENTITY[1:]], [[1, 0, 0, 0], [5, -3, 0, 0], *IDENTITY[2:]]
        turn = [[0, 0, 5, 0], [1, 0, 0, 0], [0, 1, 0, 0], [9, 9, 9, 1]]
        flat = [[0, 0, 0, 0], *IDENTITY[1:]]
        source = asset((*CUBE, {"transform": ("geometry.transformlist", [mirror, shear, turn, flat])}))
        paths = [self.convert(source, *form) for form in (["a.glb"], ["b.glb", "--merge"], ["c.obj"])]
        for scene, path in zip(self.load(*paths), paths):
            self.assertAlmostEqual(scene["volume"], 2 + 3 + 5, 4)
            self.assert_close(scene["bounds"], [-2, -3, 0, 10, 10, 14] if path.suffix == ".obj" else
                              [-2, 0, -10, 10, 14, 3], size=1)

    def test_units_scale_to_metres_also_at_map_coordinates(self):
        source = asset((*CUBE, {"transform": ("geometry.transform", moved(2_600_000.3, 1_200_000, 0))}))
        plain, feet = self.load(self.convert(source), self.convert(source, "b.glb", "--units", "ft"))
        self.assert_close(plain["bounds"], [2_600_000.3, 0, -1_200_001, 2_600_001.3, 1, -1_200_000], size=0.01)
        self.assert_close(feet["bounds"], [0.3048 * x for x in plain["bounds"]], size=0.01)

    def test_a_mesh_too_large_for_short_indices(self):
        vertices = [(x, y, 0) for x in range(32768) for y in (0, 1)]
        source = wrapped(model([record(1, mesh(vertices, [(0, 65534, 65535, 1)]))]))
        self.assertAlmostEqual(self.load(self.convert(source))[0]["area"], 32767)

    def test_any_number_of_colours_merges_into_few_meshes(self):
        source = asset(*((*CUBE, {"Color": ("color", [n / 255, 0, 1, 0.5 if n == 200 else 1])}) for n in range(256)))
        scene, = self.load(self.convert(source, "a.glb", "--merge"))
        self.assertEqual((len(scene["meshes"]), scene["triangles"]), (32 + 2, 256 * 12))
        self.assertEqual(set(scene["colors"]), {f"{n:02x}00ff" for n in range(256)})


class Contents(Exports):
    def test_nodes_have_names_and_attributes_and_lead_only_to_shapes(self):
        odd = 'a "b"\n\\ \U0001f9f1'
        root = self.gltf(asset(("double", 1), (*CUBE, {"Name": ("string", odd), "Sizes": ("json", {"a": [1.5, None]})}),
                               ("geometry.point3d", [1, 2, 3])))
        nodes = root["nodes"]
        top, = (nodes[n] for n in root["scenes"][0]["nodes"])
        chunk, = (nodes[n] for n in top["children"])
        cube, dot = (nodes[n] for n in chunk["children"])
        self.assertEqual((chunk["name"], cube["name"], dot["name"]), ("parts", odd, "item 2"))
        self.assertEqual(cube["extras"], {"Name": odd, "Sizes": {"a": [1.5, None]}})
        self.assertEqual((len(nodes), dot["translation"]), (4, [1, 2, 3]))
        self.assertNotIn("extensionsUsed", root)

    def test_transforms_and_blocks_share_one_mesh(self):
        root = self.gltf(asset((*CUBE, {"transform": ("geometry.transformlist", [moved(n, 0, 0) for n in range(50)])})))
        self.assertEqual((len(root["meshes"]), sum("mesh" in node for node in root["nodes"])), (1, 50))
        objects = [record(1, mesh(PLANE, [(0, 1, 2, 2)]), True), *(record(n, instance(10, n)) for n in range(2, 9))]
        root = self.gltf(wrapped(model(objects, {10: [1]}), [ident(n) for n in range(2, 9)]))
        self.assertEqual((len(root["meshes"]), sum("mesh" in node for node in root["nodes"])), (1, 7))

    def test_the_root_holds_the_offset_of_most_shapes_and_not_that_of_a_stray_one(self):
        for stray, rest in ((26e6, 0), (0, 26e5)):
            root = self.gltf(asset(*(("geometry.point3d", [x, 0, 0]) for x in (stray, rest, rest, rest))))
            self.assertEqual(root["nodes"][-1].get("translation", [0, 0, 0]), [rest, 0, 0])

    def test_characters_that_loaders_refuse_are_replaced(self):
        node = self.gltf(asset((*CUBE, {"Name": ("string", "a\0\ud800\\u0000\U0001f9f1")})))["nodes"][0]
        self.assertEqual([node["name"], node["extras"]["Name"]], ["a\ufffd\ufffd\\u0000\U0001f9f1"] * 2)

    def test_a_colour_may_be_text(self):
        material, = self.gltf(asset((*CUBE, {"colour": ("string", "255,0,16")})))["materials"]
        self.assertEqual(material["name"], "#ff0010")

    def test_a_filter_chooses_the_places(self):
        root = self.gltf(asset(*((*CUBE, {"Floor": ("int32", n)}) for n in range(5))), "--where", "Floor>2")
        self.assertEqual([node["extras"] for node in root["nodes"] if "mesh" in node], [{"Floor": 3}, {"Floor": 4}])

    def test_threads_change_no_byte(self):
        for name in ("a.glb", "a.obj"):
            files = {self.convert(CORPUS / "tower.sdtf", name, "--threads", n).read_bytes() for n in (1, 2, 7)}
            self.assertEqual(len(files), 1)

    def test_a_name_cannot_add_a_statement_to_an_obj(self):
        lines = self.convert(asset(("geometry.point3d", [1, 2, 0.1], {"Name": ("string", "a\nv 9 9 9 #\\")})),
                             "a.obj").read_text().splitlines()
        self.assertEqual(lines, ["g parts", "o a_v_9_9_9___", "v 1 2 0.1", "p 1"])

    def test_without_a_shape_the_old_file_stays(self):
        for name in ("a.glb", "a.obj"):
            old = self.write(name, b"old")
            done = sdtf("convert", self.write("a.sdtf", asset(("double", 1))), old, status=1)
            self.assertIn(b"none of the items has a shape", done.stderr)
            self.assertEqual(old.read_bytes(), b"old")


if __name__ == "__main__":
    unittest.main()
