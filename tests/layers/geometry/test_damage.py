"""3dm files that are damaged, or built to do harm. One bad object costs only itself."""

import unittest

from assets import (ident, instance, line, measures, mesh, model, of_class, point, polycurve, record, shapes, wrapped)
from support import Case, binary, sdtf

SQUARE = [(0, 0, 0), (1, 0, 0), (1, 1, 0), (0, 1, 0)]
QUAD = [(0, 1, 2, 3)]


class Damage(Case):
    def draw(self, objects, blocks=None, ids=(None,)):
        return shapes(self.write("a.sdtf", wrapped(model(objects, blocks), ids)))

    def assert_skipped(self, objects, words, blocks=None):
        """A good point follows the objects."""
        item, = self.draw([*objects, record(999_999, point(7))], blocks)
        self.assertEqual([shape["vertices"] for shape in item["shapes"]], [[7, 0, 0]])
        self.assertEqual(len(item["skips"]), 1)
        self.assertIn(words, item["skips"][0])

    def test_a_mesh_that_lies(self):
        for body, words in (
            (mesh(SQUARE, [(0, 1, 2, 4)]), "names a vertex that it does not have"),
            (mesh(SQUARE, QUAD, count=5), "does not have the size that its count asks for"),
            (mesh(SQUARE, QUAD, count=40_000_000, size=480_000_000), "does not have the size"),
            (mesh(SQUARE, QUAD, count=5, size=60), "does not inflate to its size"),
            (mesh(SQUARE * 2, QUAD, count=4, size=48), "does not inflate to its size"),
            (mesh(SQUARE, QUAD, crc=1), "an array does not match its CRC"),
            (mesh([(float("nan"), 0, 0), *SQUARE[1:]], QUAD), "not a number"),
            (mesh(SQUARE, []), "the mesh is empty"),
        ):
            with self.subTest(words):
                self.assert_skipped([record(1, body)], words)

    def test_a_changed_byte_and_an_unknown_class(self):
        self.assert_skipped([record(1, point(1)).replace(b"\xf0\x3f", b"\xf0\x40")], "does not match its CRC")
        self.assert_skipped([record(1, of_class(str(ident(5)), b"data"))], "an object of an unknown class")

    def test_doubles_count_only_while_the_floats_agree_with_them(self):
        for shift, expected in ((1e-8, 1 + 1e-8), (1e-7, 1 + 1e-7), (0.5, 1)):
            doubles = [SQUARE[0], (1 + shift, 0, 0), *SQUARE[2:]]
            item, = self.draw([record(1, mesh(SQUARE, QUAD, doubles))])
            self.assertEqual(item["shapes"][0]["vertices"][3], expected)

    def test_a_concave_quad_is_cut_along_its_inner_diagonal(self):
        dart = [(0, 0, 0), (2, 1, 0), (4, 0, 0), (2, 3, 0)]
        for first in range(4):
            body = mesh(dart, [[(first + i) % 4 for i in range(4)]])
            self.assertEqual(measures(self.write("a.sdtf", wrapped(model([record(1, body)]))))["area"], 4)

    def test_blocks_in_a_circle(self):
        objects = [record(1, instance(20), True), record(2, instance(10), True), record(3, instance(10))]
        self.assert_skipped(objects, "a block holds itself", {10: [1], 20: [2]})

    def nest(self, depth, copies):
        objects = [record(level, instance(1000 + level - 1, 1), True) for level in range(2, depth + 1)]
        blocks = {1000 + level: [level] * copies for level in range(1, depth + 1)}
        return [record(1, point(), True), *objects, record(900, instance(1000 + depth))], blocks

    def test_blocks_that_multiply_or_nest_without_end(self):
        for depth, copies, words in ((60, 10, "more than 1,000,000 instances"), (800, 1, "nest more than 64 deep")):
            objects, blocks = self.nest(depth, copies)
            self.assert_skipped(objects, words, blocks)

    def test_blocks_within_the_limits_are_instances_of_one_shape(self):
        item, = self.draw(*self.nest(3, 10))
        shape, = item["shapes"]
        self.assertEqual((shape["vertices"], shape["instances"][12::16]), ([0, 0, 0], [2] * 1000))

    def test_many_items_on_a_large_block_meet_the_limit_on_visits(self):
        path = self.write("a.sdtf", wrapped(model(*self.nest(5, 10)), [ident(900)] * 2000))
        self.assertIn(b"--max-visits", sdtf("totals", path, "--geometry", "--max-visits", "100K", status=1).stderr)

    def test_items_share_the_shapes_of_a_block(self):
        objects = [record(1, point(), True), record(2, instance(10, 2)), record(3, instance(10, 3))]
        first, second = (item["shapes"][0] for item in self.draw(objects, {10: [1]}, [ident(2), ident(3)]))
        self.assertEqual((first["key"], first["instances"][12], second["instances"][12]), (second["key"], 2, 3))

    def test_a_block_that_is_missing_incomplete_or_in_perspective(self):
        self.assert_skipped([record(1, instance(10))], "its block is not in the 3dm file")
        self.assert_skipped([record(1, instance(10))], "lacks an object", {10: [5]})
        self.assert_skipped([record(1, instance(10, 0, (1, 0, 0, 1))), record(2, point(), True)], "perspective",
                            {10: [2]})

    def test_polycurves_without_end(self):
        curve = line()
        for _ in range(70):
            curve = polycurve(curve)
        self.assert_skipped([record(1, curve)], "nest more than 64 deep")
        self.assert_skipped([record(1, polycurve(line(), point()))], "a curve in it is of an unknown class")

    def test_what_stands_before_a_cut_is_still_read(self):
        file = model([record(1, point(1)), record(2, point(2))])
        first, second, whole = shapes(self.write("a.sdtf", wrapped(file[:-40], [ident(1), ident(2), None])))
        self.assertEqual((len(first["shapes"]), first["skips"], second["shapes"]), (1, [], []))
        self.assertEqual((len(whole["shapes"]), whole["skips"]), (1, second["skips"]))
        self.assertIn("damaged 3dm data", second["skips"][0])

    def test_an_id_that_is_not_there_an_old_version_and_other_bytes(self):
        for file, words in ((model([record(1, point())]), "has the accessor's id"),
                            (model([], version=4), "has version 4, and the oldest that can be read is 50; save"),
                            (b"\x89PNG" * 20, "do not start as a 3dm file")):
            item, = shapes(self.write("a.sdtf", wrapped(file, [ident(2)])))
            self.assertIn(words, item["skips"][0])

    def test_objects_with_one_id_or_none_are_all_packed(self):
        file = self.write("a.3dm", model([record(number, point(x)) for x, number in enumerate((1, 1, 0))]))
        sdtf("pack", self.folder / "a.sdtf", file, "--objects")
        self.assertEqual([item["shapes"][0]["vertices"][0] for item in shapes(self.folder / "a.sdtf")], [0, 1, 2])

    def test_a_skip_is_told_with_its_count_item_id_and_byte(self):
        objects = [record(1, point()), *(record(n, mesh(SQUARE, [(0, 1, 2, 9)])) for n in (2, 3))]
        file = model(objects)
        done = sdtf("totals", self.write("a.sdtf", wrapped(file, [ident(n) for n in (1, 2, 3)])), "--geometry")
        byte = file.index(b"\xfc\xff\x02\x00", file.index(objects[1]))
        self.assertIn(f"skipped 2 objects, the first in item 1, id {ident(2)}, byte {byte} of view 0: damaged",
                      done.stderr.decode())

    def test_a_damaged_gzip_view_costs_only_its_items(self):
        path = self.write("a.sdtf", binary({
            "chunks": [{"items": [0, 1]}], "items": [{"accessor": 0}, {"value": [1, 2, 3], "typeHint": 0}],
            "typeHints": [{"name": "geometry.point3d"}], "accessors": [{"bufferView": 0}],
            "bufferViews": [{"buffer": 0, "byteOffset": 0, "byteLength": 30, "contentType": "model/vnd.3dm",
                             "contentEncoding": "gzip"}], "buffers": [{"byteLength": 30}]}, bytes(30)))
        total = measures(path)
        self.assertEqual((total["items"], total["skipped"]), (1, 1))


if __name__ == "__main__":
    unittest.main()
