"""Converting whole assets."""

import gzip
import json
import os
import random
import resource
import subprocess
import tempfile
import unittest

from forms import decoded, exact, load, make, message, stored, with_views
from support import COMMAND, CORPUS, SAMPLES, Case, binary, needs_samples, sdtf

TOWER = CORPUS / "tower.sdtf"
GZIP = {"contentEncoding": "gzip"}


class Conversion(Case):
    def convert(self, source, name, *flags):
        sdtf("convert", source, self.folder / name, *flags)
        sdtf("validate", self.folder / name)
        return load(self.folder / name)

    def files(self):
        return {path.name: path.read_bytes() for path in self.folder.iterdir()}


class NothingIsLost(Conversion):
    @needs_samples
    def test_every_sample_survives_both_json_forms(self):
        paths = sorted((SAMPLES / "sdtf").glob("*.sdtf"))
        self.assertEqual(len(paths), 50)
        for path in paths:
            original = load(path)
            for name, flags in ((f"{path.stem}-external", []), (f"{path.stem}-embedded", ["--embed"])):
                with self.subTest(name):
                    middle = self.convert(path, f"{name}.jsdtf", *flags)
                    back = self.convert(self.folder / f"{name}.jsdtf", f"{name}.sdtf")
                    self.assertEqual([middle.root, back.root], [original.root] * 2)
                    self.assertEqual([stored(middle), stored(back)], [stored(original)] * 2)

    def test_unknown_properties_digits_and_bytes_between_views_stay(self):
        content = rb"""{ "x": {"n": 1.000, "big": 123456789012345678901234567890},
          "b\u0075ffers": [{"note": "\u00e9", "byteLength": 9}], "asset": {"version": "1.3", "y": -0},
          "bufferViews": [{"z": [1E+2], "buffer": 0, "byteOffset": 3, "byteLength": 2, "contentType": "a/b",
                           "contentEncoding": "br"}], "items": [{"value": 0.10, "w": null}], "nodes": [] }"""
        source = self.write("in.sdtf", binary(content, b"123456789"))
        for name, flags in (("a.sdtf", []), ("b.jsdtf", ["--gzip"]), ("c.jsdtf", ["--embed", "--no-gzip"])):
            result = self.convert(source, name, *flags)
            self.assertEqual((result.root, result.attached), (exact(content), b"123456789"))

    def test_several_buffers_become_one(self):
        self.write("part one.bin", b"..abc")
        views = [{"buffer": buffer, "byteOffset": offset, "byteLength": 3, "contentType": "a/b"}
                 for buffer, offset in ((2, 0), (1, 2), (0, 1))]
        buffers = [{"byteLength": 5}, {"byteLength": 5, "uri": "part%20one.bin"},
                   {"byteLength": 3, "uri": "data:,xyz", "author": "me"}]
        source = self.write("in.sdtf", make(attached=b"01234", bufferViews=views, buffers=buffers))
        result = self.convert(source, "out.sdtf")
        self.assertEqual(stored(result), [b"xyz", b"abc", b"123"])
        self.assertEqual({view["buffer"] for view in result["bufferViews"]}, {0})
        self.assertEqual([buffer.get("author") for buffer in result["buffers"]], [None, "me"])

    def test_of_repeated_keys_the_last_counts(self):
        content = b"""{"buffers":[{"byteLength":99}],"asset":{"version":"1.0"},
          "buffers":[{"uri":"gone.bin","byteLength":7,"byteLength":2,"uri":"data:,hi"}]}"""
        result = self.convert(self.write("in.jsdtf", content), "out.sdtf")
        self.assertEqual((result["buffers"], result.attached), ([{"byteLength": 2}], b"hi"))

    def test_pipes_give_the_same_bytes_as_paths(self):
        self.assertEqual(sdtf("convert", "-", "-", input=TOWER.read_bytes()).stdout, TOWER.read_bytes())
        text = sdtf("convert", CORPUS / "views.sdtf", "-", "--to", "jsdtf").stdout
        self.assertEqual(text, (CORPUS / "embedded.jsdtf").read_bytes())


class Recoding(Conversion):
    def test_views_are_compressed_and_inflated(self):
        plain = [b"a" * 1001, b"b" * 2002, b""]
        two_members = gzip.compress(plain[1][:5]) + gzip.compress(plain[1][5:])
        source = self.write("in.sdtf", with_views((plain[0], {"x": 1}), (two_members, GZIP), (b"", {})))
        packed = self.convert(source, "packed.jsdtf", "--gzip", "--level", 12)
        self.assertEqual([gzip.decompress(each) for each in stored(packed)], plain)
        self.assertEqual((packed.stored(1), decoded(packed)), (two_members, plain))
        unpacked = self.convert(self.folder / "packed.jsdtf", "unpacked.sdtf", "--no-gzip")
        self.assertEqual((stored(unpacked), decoded(unpacked)), (plain, plain))
        self.assertEqual([view["byteOffset"] for view in unpacked["bufferViews"]], [0, 1004, 3008])
        self.assertEqual(unpacked["bufferViews"][0]["x"], 1)

    def test_random_overlapping_views_keep_their_bytes(self):
        rng = random.Random(6)
        member = gzip.compress(b"inside")
        for number in range(20):
            body = rng.randbytes(20) + member + rng.randbytes(20)
            views = []
            for _ in range(8):
                offset = rng.randrange(len(body))
                place = {"byteOffset": offset, "byteLength": rng.randrange(min(30, len(body) - offset))}
                if rng.random() < 0.3:
                    place = {"byteOffset": 20, "byteLength": len(member), **GZIP}
                views.append({"buffer": 0, "contentType": "a/b", **place})
            source = self.write("in.sdtf", make(attached=body, bufferViews=views))
            for flag in ("--gzip", "--no-gzip"):
                self.assertEqual(decoded(self.convert(source, f"{number}{flag}.sdtf", flag)), decoded(load(source)))

    def test_overlapping_views_cannot_multiply_the_work(self):
        views = [{"buffer": 0, "byteOffset": n, "byteLength": 9000, "contentType": "a/b"} for n in range(1000)]
        source = self.write("in.sdtf", make(attached=bytes(10000), bufferViews=views))
        self.assertIn("overlap", message("convert", source, self.folder / "a.sdtf", "--gzip", "--max-inflated", "1M"))

    def test_gzip_views_that_cover_their_buffer_many_times_are_refused_unless_they_are_the_same(self):
        member = gzip.compress(random.Random(1).randbytes(100_000))

        def asset(step):
            views = [{"buffer": 0, "byteOffset": 0, "byteLength": len(member) + n * step, "contentType": "a/b", **GZIP}
                     for n in range(20)]
            return self.write("in.sdtf", make(attached=member + bytes(20), bufferViews=views))

        self.assertIn("twice over", message("convert", asset(1), self.folder / "a.sdtf"))
        self.assertEqual(stored(self.convert(asset(0), "a.sdtf")), [member] * 20)

    def test_a_damaged_view_is_not_inflated_to_nothing(self):
        source = self.write("in.sdtf", with_views((b"plain", {}), (gzip.compress(b"abc")[:-5], GZIP)))
        self.assertIn("/bufferViews/1", message("convert", source, self.folder / "a.sdtf", "--no-gzip"))


class Models(Conversion):
    def test_a_gs_json_model_takes_every_form_and_filter(self):
        house = CORPUS / "gs" / "house.gs"
        lines = self.convert(house, "a.sdtf").lines()
        self.assertEqual(self.convert(house, "b.jsdtf", "--embed").lines(), lines)
        circles = [line["value"] for line in lines if line["type"] == "geometry.circle"]
        self.assertTrue(circles)
        piece = self.convert(house, "c.sdtf", "--type", "geometry.circle")
        self.assertEqual([line["value"] for line in piece.lines()], circles)
        sdtf("convert", house, self.folder / "a.OBJ")
        self.assertIn(b"\nf ", self.files()["a.OBJ"])


class Failures(Conversion):
    def test_in_may_be_out(self):
        for name in ("a.sdtf", "a.jsdtf"):
            self.convert(TOWER, name)
            for flag in ("--gzip", "--no-gzip"):
                result = self.convert(self.folder / name, name, flag)
                self.assertEqual((result.lines(), decoded(result)), (load(TOWER).lines(), decoded(load(TOWER))))
        self.assertEqual(set(self.files()), {"a.sdtf", "a.jsdtf", "a.bin"})

    def test_a_full_disk_leaves_every_file_as_it_was(self):
        elsewhere = tempfile.TemporaryDirectory()
        self.addCleanup(elsewhere.cleanup)
        for name in ("a.sdtf", "a.jsdtf"):
            self.convert(TOWER, name)
            before, path = self.files(), self.folder / name
            for room in (0, 1000, 20000):
                def limit():
                    resource.setrlimit(resource.RLIMIT_FSIZE, (room, room))
                self.assertIn("cannot write", message("convert", path, path, "--gzip", preexec_fn=limit))
                self.assertEqual(self.files(), before)
        self.assertIn("No space left", message("convert", TOWER, "/dev/full", "--to", "sdtf"))
        # The temporary file takes its first megabytes, and then no more.
        room = 3 << 20
        large = self.write("large.sdtf", binary({"chunks": [{"items": list(range(6000))}],
                                                 "items": [{"value": f"{n:1000}"} for n in range(6000)]}))
        said = message("convert", large, "-", "--limit", 5000, preexec_fn=limit,
                       env={**os.environ, "TMPDIR": elsewhere.name})
        self.assertIn(f"temporary file in {elsewhere.name}:", said)

    def test_a_closed_pipe_ends_quietly(self):
        for restore_signals in (True, False):
            reader, writer = os.pipe()
            os.close(reader)
            done = subprocess.run([COMMAND, "convert", TOWER, "-"], stdout=writer, stderr=subprocess.PIPE,
                                  restore_signals=restore_signals)
            os.close(writer)
            self.assertEqual(done.stderr, b"")

    def test_a_bad_asset_is_refused_and_the_old_output_stays(self):
        def external(uri):
            return json.dumps({"asset": {"version": "1.0"}, "buffers": [{"byteLength": 5, "uri": uri}]}).encode()

        old = self.write("out.sdtf", b"old")
        for data, words in (
            (make([{"accessor": 3}]), "/items/0/accessor"),
            (make([{"value": "x", "typeHint": 0}], typeHints=[{"name": "double"}]), "/items/0/value"),
            (with_views((gzip.compress(b"abc")[:-5], GZIP)), "/bufferViews/0"),
            (external("missing.bin"), "missing.bin"),
            (external("data:,abc"), "/buffers/0"),
        ):
            self.assertIn(words, message("convert", self.write("in", data), old))
        self.assertEqual(old.read_bytes(), b"old")

    def test_wrong_calls_write_nothing(self):
        for name, *flags in (["a.txt"], ["a"], ["a.sdtf", "--embed"], ["a.sdtf", "--gzip", "--no-gzip"],
                             ["a.sdtf", "--level", 3], ["a.sdtf", "--to", "zip"], ["a.obj", "--gzip"]):
            message("convert", TOWER, self.folder / name, *flags, status=2)
        self.assertEqual(self.files(), {})


if __name__ == "__main__":
    unittest.main()
