"""The page's packets, read as docs/viewer.md describes them, against formulas and against OBJ files."""

import json
import math
import struct
import unittest
from collections import defaultdict
from urllib.parse import quote

import serving
import support

FAR = 2_600_000.25


def packet(server, target):
    reply = server.get(target)
    assert reply.status == 200, reply.body
    length, = struct.unpack("<I", reply.body[-4:])
    return json.loads(reply.body[-4 - length:-4]), reply.body


def records(data, span, layout):
    offset, count = span
    return list(struct.iter_unpack(layout, data[offset:offset + count * struct.calcsize(layout)]))


def unpack_normal(u, v):
    x, y = u / 127, v / 127
    z = 1 - abs(x) - abs(y)
    if z < 0:
        x, y = math.copysign(1 - abs(y), x), math.copysign(1 - abs(x), y)
    return [each / math.hypot(x, y, z) for each in (x, y, z)]


class Scene:
    """`drawn[kind, item]` has the corners of the item's primitives, each with its normal."""

    def __init__(self, server, name, limit=1000, detail="fine"):
        self.about, data = packet(server, f"/api/{name}/page/parts")
        self.items = [item for item, in records(data, (0, self.about["count"]), "<I")]
        self.drawn, self.bounds, self.batches, self.skips = defaultdict(list), {}, [], []
        offset = self.slices = 0
        while offset < len(self.items):
            self.slices += 1
            about, data = packet(server, f"/api/{name}/page/batches?offset={offset}&limit={limit}")
            items = self.items[offset:offset + about["count"]]
            self.bounds.update(zip(items, records(data, (about["bounds"], len(items)), "<6d")))
            for batch in about["batches"]:
                self.read(batch, data, items, detail)
            self.batches += about["batches"]
            self.skips += about["skips"]
            offset += about["count"]

    def read(self, batch, data, items, detail):
        vertices = records(data, batch["vertices"], "<3f2bH")
        indices = [index for index, in records(data, batch[detail], "<H" if batch["indexSize"] == 2 else "<I")]
        for instance in records(data, batch["instances"], "<12fI") or [None]:
            for x, y, z, u, v, part in vertices if batch["kind"] == "points" else (vertices[i] for i in indices):
                at = [x, y, z]
                if instance:
                    at = [sum(a * b for a, b in zip(instance[4 * row:], (x, y, z, 1))) for row in range(3)]
                    part = instance[12]
                assert batch["parts"][0] <= part <= batch["parts"][1]
                point = [a + b for a, b in zip(at, batch["origin"])]
                self.drawn[batch["kind"], items[part]].append((point, unpack_normal(u, v)))


def values(*items, attributes=()):
    names = ["geometry.transformlist", *sorted({name for name, *_ in items})]
    return support.binary({
        "asset": {"version": "1.0"}, "typeHints": [{"name": name} for name in names], "attributes": attributes,
        "items": [{"typeHint": names.index(name), "value": value, **dict(rest)} for name, value, *rest in items],
        "chunks": [{"items": list(range(len(items)))}]})


def ball(center, radius=1, *rest):
    return "geometry.sphere", {"center": center, "radius": radius}, *rest


def area(corners):
    total = 0
    for at in range(0, len(corners), 3):
        a, b, c = (math.dist(corners[at + i][0], corners[at + (i + 1) % 3][0]) for i in range(3))
        total += math.sqrt(max((a + b + c) * (b + c - a) * (a + c - b) * (a + b - c), 0)) / 4
    return total


class Batches(serving.Case):
    def scene(self, data, **options):
        """From one reply, so that batches can be counted. On a busy machine its deadline may end one early."""
        self.put("s.sdtf", data)
        tries = (Scene(self.serve(), "s.sdtf", **options) for _ in range(20))
        return next(scene for scene in tries if scene.slices == 1)

    def test_balls_keep_their_shape_and_normals_beside_the_origin_and_on_the_map(self):
        centers = [[FAR * (at % 2) + at, 5, 0] for at in range(8)]
        scene = self.scene(values(*(ball(center, 0.01) for center in centers)))
        self.assertEqual(len(scene.batches), 2)
        for item, center in enumerate(centers):
            for point, normal in scene.drawn["faces", item]:
                self.assertAlmostEqual(math.dist(point, center), 0.01, delta=1e-6)
                self.assertLess(math.dist(normal, [(a - b) / 0.01 for a, b in zip(point, center)]), 0.02)
            self.assertAlmostEqual(area(scene.drawn["faces", item]) / (4 * math.pi * 1e-4), 1, delta=0.01)

    def test_copies_and_instances_lie_where_their_transforms_put_them(self):
        def turned(at):  # by columns: a quarter turn about z, twice the height, and a shift
            return [[0, 1, 0, 0], [-1, 0, 0, 0], [0, 0, 2, 0], [FAR, 10 * at, 0, 1]]

        for count, instanced in [(2, False), (20, True)]:
            attributes = [{"transform": {"typeHint": 0, "value": [turned(at) for at in range(count)]}}]
            scene = self.scene(values(ball([3, 0, 0], 1, ("attributes", 0)), attributes=attributes))
            self.assertEqual([batch["instances"][1] for batch in scene.batches], [count * instanced])
            for (x, y, z), normal in scene.drawn["faces", 0]:
                own = [x - FAR, (y + 2) % 10 - 5, z / 2]
                self.assertAlmostEqual(math.hypot(*own), 1, delta=1e-4)
                slope = [own[0], own[1], own[2] / 2]
                self.assertTrue(instanced or math.dist(normal, [a / math.hypot(*slope) for a in slope]) < 0.02)
            for found, wanted in zip(scene.bounds[0], [FAR - 1, 2, -2, FAR + 1, 10 * count - 6, 2]):
                self.assertAlmostEqual(found, wanted, delta=1e-6)

    def test_a_long_line_gets_wide_indices_and_its_draft_keeps_both_ends(self):
        line = "geometry.polyline", [[x, x % 7, 0] for x in range(70_001)]
        data = values(("geometry.line", [[0, 0, 1], [1, 0, 1]]), line, ("geometry.point3d", [1, 2, 3]))
        fine, coarse = self.scene(data), self.scene(data, detail="coarse")
        self.assertEqual(sorted(batch["indexSize"] for batch in fine.batches), [2, 2, 4])
        self.assertEqual([point for point, _ in fine.drawn["lines", 1][::2]], line[1][:-1])
        self.assertEqual([point for point, _ in coarse.drawn["lines", 1][::2]], line[1][:-1:8])
        self.assertEqual(coarse.drawn["lines", 1][-1][0], line[1][-1])
        self.assertEqual(fine.drawn["points", 2][0][0], [1, 2, 3])

    def test_a_draft_has_a_fraction_of_the_triangles_and_most_of_the_area(self):
        slant = [[0, 0, 0], [0.707, -0.707, 0], [0.408, 0.408, -0.816]]
        rod = "geometry.cylinder", {"baseCircle": {"plane": slant, "radius": 1}, "height": 30}
        data = values(ball([0, 0, 0]), rod)
        fine, coarse = self.scene(data).drawn, self.scene(data, detail="coarse").drawn
        self.assertLess(len(coarse["faces", 0]), len(fine["faces", 0]) / 10)
        self.assertGreater(area(coarse["faces", 0]), 0.85 * 4 * math.pi)
        self.assertGreater(area(coarse["faces", 1]), 0.3 * 60 * math.pi)

    def test_rhino_objects_have_the_triangles_of_their_obj_in_slices_of_any_length(self):
        path = self.assets / "r.sdtf"
        support.sdtf("pack", path, support.SOURCE / "corpus/rhino/parts-8.3dm",
                     support.SOURCE / "corpus/rhino/curved/curved.3dm", "--objects")
        lines = [line.split() for line in support.sdtf("convert", path, "-", "--to", "obj").stdout.splitlines()]
        points = [[float(word) for word in line[1:4]] for line in lines if line[:1] == [b"v"]]
        wanted = [points[int(word.split(b"/")[0]) - 1] for line in lines if line[:1] == [b"f"] for word in line[1:]]
        server = self.serve()
        for limit in (1, 1000):
            scene = Scene(server, "r.sdtf", limit)
            found = [corner for (kind, _), corners in scene.drawn.items() if kind == "faces" for corner in corners]
            self.assertEqual(len(found), len(wanted))
            for axis in range(3):
                for a, b in zip(sorted(point[axis] for point, _ in found), sorted(point[axis] for point in wanted)):
                    self.assertAlmostEqual(a, b, delta=1e-3)
            self.assertTrue(any(kind == "edges" for kind, _ in scene.drawn))
            self.assertEqual([(skip["item"], skip["cause"]) for skip in scene.skips],
                             [(2, "a text dot cannot be drawn")])

    def test_a_whole_models_objects_keep_their_own_colours(self):
        model = support.CORPUS / "rhino/parts-8.3dm"
        support.sdtf("pack", self.assets / "whole.sdtf", model)
        lines = support.sdtf("convert", self.assets / "whole.sdtf", "-", "--to", "obj").stdout.splitlines()
        wanted = {tuple(round(255 * float(word)) for word in line.split()[4:])
                  for line in lines if line.startswith(b"v ")} - {()}
        about, data = packet(self.serve(), "/api/whole.sdtf/page/batches")
        found = {color for batch in about["batches"] for color in records(data, batch["colors"], "<3Bx")}
        self.assertGreater(len(wanted), 2)
        self.assertEqual(found, wanted)

    def test_a_missing_buffer_and_a_cycle_cost_only_their_own_items(self):
        scene = self.scene(json.dumps({
            "asset": {"version": "1.0"}, "typeHints": [{"name": "rhino.mesh"}, {"name": "geometry.point3d"}],
            "buffers": [{"byteLength": 9, "uri": "gone.bin"}], "accessors": [{"bufferView": 0}],
            "bufferViews": [{"buffer": 0, "byteOffset": 0, "byteLength": 9, "contentType": "model/vnd.3dm"}],
            "items": [*[{"typeHint": 0, "accessor": 0}] * 2, *[{"typeHint": 1, "value": [1, 2, 3]}] * 2],
            "nodes": [{"nodes": [0], "items": [0, 1, 2, 2]}], "chunks": [{"nodes": [0]}]}).encode())
        self.assertEqual((scene.items, list(scene.drawn)), ([2, 0, 1], [("points", 2)]))
        self.assertIn("cycle", scene.about["damage"])
        self.assertEqual([(skip["count"], "gone.bin" in skip["cause"]) for skip in scene.skips], [(2, True)])


class Legend(serving.Case):
    def legend(self, *given):
        """Each is an attribute's value, or that and whether it is a colour."""
        attributes = [{"A": {"value": each[0], "typeHint": 1} if isinstance(each, tuple) else {"value": each}}
                      for each in given]
        self.put("l.sdtf", support.binary({
            "asset": {"version": "1.0"}, "typeHints": [{"name": "geometry.point2d"}, {"name": "color"}],
            "items": [{"typeHint": 0, "value": [0, 0], "attributes": at} for at in range(len(given))],
            "attributes": attributes, "chunks": [{"items": list(range(len(given)))}]}))
        about, data = packet(self.serve(), "/api/l.sdtf/page/legend?by=A")
        return about, [None if math.isnan(figure) else figure for figure, in records(data, (0, len(given)), "<d")]

    def test_numbers_and_their_lists_are_figures_and_colours_are_packed(self):
        self.assertEqual(self.legend(1.5, [1, None, [2, 6]], None, []), ({"kind": "numbers"}, [1.5, 3, None, None]))
        self.assertEqual(self.legend(([1, 0, 0, 1], True), ("0, 16, 32", True)), ({"kind": "colors"}, [255, 0x201000]))

    def test_all_else_is_categories_in_the_order_of_the_parts(self):
        about, figures = self.legend("b", ["a", "c", "c", "a", "c"], 7, ["a", "b"], "x" * 600, [None])
        self.assertEqual([(each.get("json"), each["count"]) for each in about["categories"]],
                         [('"b"', 2), ('"a"', 2), ('"c"', 1), ("7", 1), (None, 1)])
        self.assertEqual(figures, [0, 2, 3, 0, 4, None])


class Samples(serving.Case):
    def test_every_route_answers_for_every_file_of_the_corpus(self):
        server = self.start("serve", support.CORPUS)
        routes = ["page/parts", "page/batches", "page/columns", "page/legend?by=Name", "page/matches?text=é",
                  "totals?geometry&at=0", "items.csv?facet=type&is=null", "geometry.glb"]
        statuses = {server.get(f"/api/{quote(asset['path'])}/{quote(route, '/?=&')}").status
                    for asset in server.entries("/api/?limit=1000", "assets") for route in routes}
        self.assertTrue({200, 422} <= statuses <= {200, 403, 404, 422}, statuses)


if __name__ == "__main__":
    unittest.main()
