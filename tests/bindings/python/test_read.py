"""Opening, records, views and shapes, against json.loads and gzip."""

import gc
import gzip
import io
import json
import os
import pickle
import sys
import threading
import tracemalloc
import unittest
import warnings
from decimal import Decimal
from pathlib import Path

import ranges
import sdtf
import tables
from support import CORPUS, SAMPLES, Case, binary, needs_samples, split

TOWER, MAPS = CORPUS / "tower.sdtf", Path("/proc/self/maps")
needs_http = unittest.skipIf("SDTF_WITHOUT_HTTP" in os.environ, "built without HTTP")


def value_of(content, item):
    value, hint = item.get("value"), tables.hint_of(content, item)
    if hint == "decimal" and value is not None:
        return Decimal(value)
    typed = tables.typed(value, hint)
    return tables.loaded(value) if typed is object or isinstance(value, list) else typed


class Opening(Case):
    def test_every_kind_of_source_gives_the_same(self):
        data = TOWER.read_bytes()
        with TOWER.open("rb") as file:
            for source in (TOWER, str(TOWER), data, bytearray(data), memoryview(b"x" + data)[1:], io.BytesIO(data),
                           file, gzip.compress(data), self.write("é\udcff.sdtf", data)):
                self.assertEqual(sdtf.open(source).item(180).value, 810)

    def test_bytes_that_can_change_are_copied(self):
        data = bytearray(TOWER.read_bytes())
        assets = sdtf.open(data), sdtf.open(memoryview(data).toreadonly())
        data[:] = bytes(len(data))
        self.assertEqual([asset.item(180).value for asset in assets], [810, 810])

    @needs_samples
    def test_a_gs_json_model_is_an_asset(self):
        path = SAMPLES / "gs-json/two_boxes.gs"
        objects = [each for each in json.loads(path.read_text())["geom"]["objs"] if each]
        self.assertEqual(len(sdtf.open(path).table(chunk="objects")), len(objects))

    def test_what_a_model_leaves_out_is_told_of(self):
        model = {"metadata": {"filetype": "gs-json"}, "geom": {"points": [[], [None]], "objs": []},
                 "groups": [{"name": "b", "parent": "gone"}]}
        self.assertWarnsRegex(sdtf.Note, "left out in 1 of", sdtf.open, json.dumps(model).encode())

    @needs_http
    def test_a_url_is_read_by_ranges_without_the_gil(self):
        # The server is a thread of this process, so it answers only while the GIL is free.
        blob = os.urandom(3 << 20)
        sdtf.write(self.folder / "a.sdtf", {"n": list(range(40000)), "blob": [blob]}, index=True)
        with ranges.counted(ranges.from_bytes((self.folder / "a.sdtf").read_bytes())) as (origin, sizes):
            asset = sdtf.open(origin.replace("//", "//user:secret@") + "/a.sdtf?signature=secret")
            self.assertEqual(asset.name, origin + "/a.sdtf")
            self.assertEqual(asset.chunk("n").branches[0].items[31000].value, 31000)
            self.assertEqual(len(asset.table()), 40001)
            self.assertLess(sum(sizes), len(blob))
            self.assertEqual(asset.item(40000).view.read(), blob)

    @needs_http
    def test_a_refused_url_is_named_without_its_secret(self):
        with ranges.counted(lambda *_: (404, {}, b"")) as (origin, _), self.assertRaises(sdtf.Error) as caught:
            sdtf.open(origin + "/a.sdtf?signature=secret")
        self.assertEqual(str(caught.exception), f"{origin}/a.sdtf: the server answered 404 Not Found")

    def test_errors_have_the_pointer_and_survive_pickling(self):
        data = binary({"items": [{}, {"accessor": 9}], "accessors": []})
        with self.assertRaises(sdtf.Error) as caught:
            sdtf.open(self.write("bad.sdtf", data)).item(1)
        error = pickle.loads(pickle.dumps(caught.exception))
        self.assertEqual((error.status, error.pointer, error.offset), ("range", "/items/1/accessor", data.index(b"9")))
        self.assertRegex(str(error), r"bad\.sdtf: /items/1/accessor")

    def test_wrong_calls_raise_what_python_would(self):
        self.assertRaises(FileNotFoundError, sdtf.open, self.folder / "none.sdtf")
        self.assertRaises(IsADirectoryError, sdtf.open, self.folder)
        self.assertRaisesRegex(sdtf.Error, "empty", sdtf.open, b"")
        self.assertRaisesRegex(TypeError, "not int", sdtf.open, 3)
        self.assertRaisesRegex(TypeError, "binary mode", sdtf.open, io.StringIO("{}"))
        self.assertRaisesRegex(ValueError, "null byte", sdtf.open, f"{TOWER}\0")
        with sdtf.open(TOWER) as asset:
            for index in (-1, 203, 2**32):
                self.assertRaises(IndexError, asset.item, index)
            self.assertRaisesRegex(sdtf.Error, '"Floors"', asset.chunk, "Flors")
            self.assertRaisesRegex(sdtf.Error, '"Floors"', asset.items, chunk="Flors")
            item = asset.item(0)
        self.assertRaisesRegex(ValueError, "closed", lambda: item.attributes)


class Records(Case):
    def check(self, data):
        content, asset = tables.content_of(data), sdtf.open(data)
        wanted = [(chunk, branch, position, index, tables.hint_of(content, item), value_of(content, item),
                   {name: value_of(content, each) for name, each in attributes.items()})
                  for chunk, branch, position, index, item, attributes in tables.places(content)]
        found = [(item.chunk, item.branch, item.position, item.index, item.type, item.value,
                  {name: each.value for name, each in item.attribute_items.items()}) for item in asset.items()]
        self.assertEqual(repr(found), repr(wanted))

        def below(node):
            return [item.index for item in node.items] + [index for each in node.branches for index in below(each)]
        self.assertEqual([index for chunk in asset.chunks for index in below(chunk)], [each[3] for each in wanted])
        for view, record in zip(asset.views, tables.loaded(content.get("bufferViews", [])), strict=True):
            stored = split(data)[1][record.get("byteOffset", 0):][:record["byteLength"]]
            self.assertEqual(view.read(decode=False), stored)
            self.assertEqual(view.read(), gzip.decompress(stored) if record.get("contentEncoding") else stored)

    def test_the_corpus_and_random_assets(self):
        for name in ("tower", "types", "views", "shared-nodes", "empty"):
            self.check((CORPUS / f"{name}.sdtf").read_bytes())
        for seed in range(1, 12):
            self.check(tables.random_asset(seed))

    @needs_samples
    def test_the_public_samples(self):
        for path in sorted(SAMPLES.glob("sdtf/*.sdtf")):
            with self.subTest(path.name):
                self.check(path.read_bytes())

    def test_a_walk_gives_the_items_before_a_fault(self):
        items = sdtf.open(binary({"chunks": [{"nodes": [0]}], "nodes": [{"items": [0], "nodes": [0]}],
                                  "items": [{"value": 1}]})).items()
        self.assertEqual(next(items).value, 1)
        self.assertRaisesRegex(sdtf.Error, "cycle", next, items)

    def test_branches_have_paths_and_lists_take_slices(self):
        floors = sdtf.open(TOWER).chunk("Floors")
        self.assertEqual([each.path for each in floors.branches[::-2]], [(0, 3), (0, 1)])
        self.assertEqual(floors.branches[-1].items[-1].attributes["Floor"], 19)

    def test_a_view_is_read_only_and_keeps_its_asset(self):
        sdtf.write(self.folder / "a.sdtf", {"blob": [bytes(range(256)) * 4096]})
        for source in (Path.read_bytes, str):
            with sdtf.open(source(self.folder / "a.sdtf")) as asset:
                view = asset.views[0].read()[256:512]
            del asset
            gc.collect()
            self.assertEqual((view.readonly, view), (True, bytes(range(256))))
        self.assertIn(str(self.folder), MAPS.read_text())
        del view
        self.assertNotIn(str(self.folder), MAPS.read_text())

    def test_threads_share_an_asset(self):
        asset, sums = sdtf.open(TOWER), []

        def work():
            sums.append(sum(len(item.shapes()) + item.attributes.get("Floor", 0) for item in asset.items()))
        threads = [threading.Thread(target=work) for _ in range(4)]
        for step in (threading.Thread.start, threading.Thread.join):
            list(map(step, threads))
        work()
        self.assertEqual(sums, sums[-1:] * 5)

    def test_nothing_leaks(self):
        def work():
            asset = sdtf.open(TOWER.read_bytes())
            items = [(item.attributes, item.shapes(), item.view and item.view.read()) for item in asset.items(limit=30)]
            table = asset.table(measures=True, where="Floor>3")
            sdtf.write(io.BytesIO(), {"a": asset.chunks[0], "b": [1, None], "c": [b"x"]})
            self.assertRaises(sdtf.Error, asset.table, ["none"])
            return items, table.__arrow_c_stream__(), table.__arrow_c_schema__()

        tracemalloc.start()
        self.addCleanup(tracemalloc.stop)
        sizes = []
        for _ in range(2):
            for _ in range(40):
                work()
            gc.collect()
            sys._clear_type_cache()
            sizes.append(tracemalloc.get_traced_memory()[0])
        self.assertLess(sizes[1] - sizes[0], 40 * 16)


class Shapes(Case):
    def test_a_box_has_its_corners_and_outlives_its_asset(self):
        box = {"plane": [[10, 0, 0], [1, 0, 0], [0, 1, 0]], "extents": [[0, 2], [0, 3], [0, 4]]}
        sdtf.write(self.folder / "a.sdtf", {"a": [sdtf.Value(box, "geometry.box", {"Color": sdtf.Value(
            [1, 0, 0, 1], "color")}), sdtf.Value([[0, 0, 0], [1, 1, 1], [2, 0, 0]], "geometry.polyline"), 5]})
        with sdtf.open(self.folder / "a.sdtf") as asset:
            (box,), (line,), none = (item.shapes(doubles=True) for item in asset.items())
        gc.collect()
        corners = {(x, y, z) for x in (10, 12) for y in (0, 3) for z in (0, 4)}
        self.assertEqual({*map(tuple, box.doubles.tolist())}, corners)
        self.assertEqual({tuple(a + b for a, b in zip(box.origin, each)) for each in box.positions.tolist()}, corners)
        self.assertEqual((box.kind, box.color, box.triangles.shape, box.instances.shape, box.positions.readonly),
                         ("triangles", (1, 0, 0, 1), (12, 3), (1, 4, 4), True))
        self.assertEqual((line.kind, line.starts.tolist(), line.triangles, none), ("lines", [0, 3], None, []))

    def test_what_cannot_be_drawn_is_told_of(self):
        asset = sdtf.open(binary({"items": [{"value": [1], "typeHint": 0}], "typeHints": [{"name": "geometry.line"}]}))
        with warnings.catch_warnings(action="error"):
            self.assertRaisesRegex(sdtf.Note, "item 0: skipped", asset.item(0).shapes)


if __name__ == "__main__":
    unittest.main()
