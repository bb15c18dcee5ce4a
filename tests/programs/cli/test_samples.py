"""The public samples read as Python's json and gzip read them."""

import json
import math
import subprocess
import unittest

from reader import ARRAYS, Asset, exact, lines, message, numbers_in, pick, with_value
from support import BUILD, SAMPLES, Case, needs_samples, sdtf

EXAMPLE = SAMPLES / "sdtf" / "sdTF_spec_example.sdtf"
PROPERTIES = {
    "chunks": ("name", "typeHint", "attributes", "nodes", "items"),
    "nodes": ("name", "typeHint", "attributes", "nodes", "items"),
    "items": ("typeHint", "accessor", "attributes", "value"),
    "attributes": (),
    "accessors": ("bufferView", "id"),
    "bufferViews": ("buffer", "byteOffset", "byteLength", "contentType", "contentEncoding", "name"),
    "buffers": ("byteLength", "uri"),
    "typeHints": ("name",),
}


def dumped(asset, array, index):
    """What dump.c must print for a record."""
    record = asset[array][index]
    expected = {"json": record, **pick(record, *PROPERTIES[array])}
    if array in ("chunks", "nodes"):
        return {"nodes": [], "items": [], **expected}
    if array == "attributes":
        expected["members"] = [
            {"name": name, "json": each, **pick(each, *PROPERTIES["items"])} for name, each in record.items()
        ]
    if array == "bufferViews":
        expected.update(stored=asset.stored(index).hex(), decoded=asset.decoded(index).hex())
    return expected


@needs_samples
class Samples(Case):
    def samples(self, parse=exact):
        paths = sorted((SAMPLES / "sdtf").glob("*.sdtf"))
        self.assertEqual(len(paths), 50)
        return [(path, Asset(path.read_bytes(), parse)) for path in paths]

    def test_the_library_finds_every_record_value_and_view_by_index(self):
        for path, asset in self.samples(json.loads):
            about = asset.root["asset"]
            expected = {array: [dumped(asset, array, i) for i in range(len(asset[array]))] for array in ARRAYS}
            expected["asset"] = {"json": about, **pick(about, "version", "generator", "copyright")}
            for mode in [], ["paged"]:
                found = json.loads(subprocess.check_output([BUILD / "tests" / "programs/cli" / "dump", path, *mode]))
                self.assertEqual(found, expected, (path, mode))

    def test_items_gives_every_place_with_the_files_digits(self):
        for path, asset in self.samples():
            self.assertEqual(lines("items", path, parse=exact), asset.lines(), path)

    def test_get_gives_every_item(self):
        for path, asset in self.samples():
            for index in range(len(asset["items"])):
                line, = lines("get", path, "--item", index, parse=exact)
                self.assertEqual(line.pop("rhino", None) is not None, line.get("type", "").startswith("rhino."), path)
                self.assertEqual(line, asset.line(index), path)

    def test_json_gives_the_content(self):
        for path, asset in self.samples():
            self.assertEqual(sdtf("json", path).stdout, asset.content.strip() + b"\n", path)
            self.assertEqual(exact(sdtf("json", path, "--pretty").stdout), asset.root, path)

    def test_info_counts_every_array(self):
        for path, asset in self.samples():
            [info] = lines("info", path, "--json")
            self.assertEqual(info["format"], "sdtf")
            self.assertEqual(info["counts"], {array: len(asset[array]) for array in ARRAYS}, path)
            for key in "version", "generator", "copyright":
                self.assertEqual(info[key], asset.root["asset"].get(key), path)

    def test_stats_add_up_every_number(self):
        for path, asset in self.samples(json.loads):
            numbers = [number for item in asset["items"] for number in numbers_in(item.get("value"))]
            [stats] = lines("stats", path, "--json", parse=lambda text: json.loads(text, parse_int=float))
            extremes = {"min": min(numbers, default=None), "max": max(numbers, default=None)}
            self.assertEqual(stats, {"count": len(numbers), "sum": math.fsum(numbers), **extremes}, path)

    def test_cat_and_extract_give_every_view(self):
        for path, asset in self.samples():
            views = range(len(asset["bufferViews"]))
            for index in views:
                self.assertEqual(sdtf("cat", path, "--view", index).stdout, asset.decoded(index))
                self.assertEqual(sdtf("cat", path, "--view", index, "--raw").stdout, asset.stored(index))
            if views:
                sdtf("extract", path, self.folder / path.stem)
                files = sorted((self.folder / path.stem).iterdir())
                self.assertEqual([file.read_bytes() for file in files], [asset.decoded(index) for index in views])

    def test_all_validate(self):
        paths = [path for path, _ in self.samples()]
        reports = lines("validate", *paths, "--json")
        self.assertEqual([(each["file"], each["errors"]) for each in reports], [(str(path), 0) for path in paths])

    def test_the_specifications_example_sums_to_479(self):
        self.assertIn(b"\nsum    479\n", sdtf("stats", EXAMPLE).stdout)

    def test_the_specifications_example_holds_a_3dm_file_and_two_pngs(self):
        sdtf("extract", EXAMPLE, self.folder)
        starts = [(file.suffix, file.read_bytes()[:8]) for file in sorted(self.folder.iterdir())]
        self.assertEqual(starts, [(".3dm", b"3D Geome")] + [(".png", b"\x89PNG\r\n\x1a\n")] * 2)


@needs_samples
class JsonSuite(Case):
    def cases(self, prefix, count):
        paths = sorted((SAMPLES / "json").glob(prefix + "*.json"))
        self.assertEqual(len(paths), count)
        return [(path.read_bytes(), self.write(path.stem + ".sdtf", with_value(path.read_bytes()))) for path in paths]

    def test_get_prints_each_valid_value_on_one_line(self):
        for text, path in self.cases("y_", 95):
            self.assertEqual(lines("get", path, "--item", 0, parse=exact), [{"item": 0, "value": exact(text)}], path)

    def test_get_refuses_each_invalid_value(self):
        for _, path in self.cases("n_", 188):
            self.assertIn("byte ", message("get", path, "--item", 0))

    def test_validate_agrees(self):
        for prefix, count, status in ("y_", 95, 0), ("n_", 188, 1):
            reports = lines("validate", *(path for _, path in self.cases(prefix, count)), "--json", status=status)
            self.assertEqual([each["valid"] for each in reports], [status == 0] * count)


if __name__ == "__main__":
    unittest.main()
