"""Rhino objects."""

import sys
import unittest

from support import CORPUS, SAMPLES, SOURCE, needs_peers, needs_samples, peer, sdtf
from trees import Diffs, Thing, asset, listed, part

sys.path.insert(0, str(SOURCE / "tests/layers/geometry"))

from assets import ident, instance, line, mesh, model, of_class, point, record  # noqa: E402 (needs the path above)

SQUARE = [(0, 0, 0), (1, 0, 0), (1, 1, 0), (0, 1, 0)]
UNKNOWN = of_class("01234567-0123-0123-0123-0123456789ab", b"1234")


def objects(*bodies, first=1):
    """Items of one view, whose ids count from `first`."""
    file = model([record(first + n, body) for n, body in enumerate(bodies)])
    return [Thing(view=file, contentType="model/vnd.3dm", id=str(ident(first + n))) for n in range(len(bodies))]


def whole(file):
    return listed(Thing(view=file, contentType="model/vnd.3dm"))


class Objects(Diffs):
    def test_ids_compression_and_the_sharing_of_views_do_not_count(self):
        bodies = point(1), line(), mesh(SQUARE, [(0, 1, 2, 3)])
        apart = [objects(body, first=50)[0] for body in bodies]
        done = self.run_diff(listed(*objects(*bodies)), asset(listed(*apart), compress=True))
        self.assertEqual((done.stdout, done.stderr), (b"", b""))

    def test_one_object_of_a_view_is_one_line(self):
        a = listed(*objects(point(1), point(2), point(3)))
        self.assertEqual(self.brief(a, listed(*objects(point(1), point(3), first=9))), ["removed c/[0]#1"])
        moved = listed(*objects(point(1), point(2.001), point(3), first=9))
        self.assertEqual(self.brief(a, moved), ["changed c/[0]#1 geometry"])
        self.assertEqual(self.brief(a, moved, "--tolerance", 0.01), [])
        self.assertEqual(self.brief(a, moved, "--tolerance", 0.0001), ["changed c/[0]#1 geometry"])

    def test_the_faces_of_a_mesh_and_the_place_of_a_block_count(self):
        def block(x):
            return whole(model([record(1, point(), in_block=True), record(2, instance(7, x))], {7: [1]}))

        meshes = [listed(*objects(mesh(SQUARE, [face]))) for face in ((0, 1, 2, 2), (0, 2, 3, 3))]
        for a, b in (meshes, (block(1), block(2)), (whole(model([])), block(1))):
            for flags in ([], ["--tolerance", 0.1]):
                self.assertIn("geometry", self.changes(a, b, *flags)[0]["fields"])
                self.assertEqual(self.brief(a, a, *flags), [])

    def test_what_cannot_be_decoded_is_equal_only_by_its_bytes_and_is_said(self):
        def lost(first):
            return listed(Thing(objects(point(), first=first)[0], id=str(ident(99))))

        for make in (lambda first: listed(*objects(UNKNOWN, first=first)), lost, lambda first: whole(bytes([first]))):
            self.assertEqual(self.brief(make(1), make(2)), ["changed c/[0]#0 undecoded"])
            done = self.run_diff(make(1), asset(make(1), compress=True))
            self.assertEqual(done.stdout, b"")
            self.assertRegex(done.stderr, rb"/a: 1 object not decoded, .*\(item 0: \w")

    def test_an_object_in_an_attribute_is_compared_by_its_bytes_and_id(self):
        a, b = (listed(part(0, Shape=each)) for each in objects(point(1), point(2)))
        self.assertEqual(self.brief(a, b), ["changed c/[0]#0 attributes.Shape"])
        self.assertIn(b"1 object not decoded", self.run_diff(a, a).stderr)

    def test_two_versions_of_a_model_differ_only_in_what_cannot_be_decoded(self):
        """Both are from corpus/rhino/make.js, whose third object is a text dot."""
        a, b = (sdtf("pack", "-", CORPUS / f"rhino/parts-{version}.3dm", "--objects").stdout for version in (5, 8))
        self.assertEqual([(each["new"]["position"], each["fields"]) for each in self.changes(a, b)],
                         [(2, ["undecoded"])])

    @needs_peers
    def test_breps_and_what_rhino_shows_of_them_are_compared(self):
        files = {name: [Thing(view=bytes.fromhex(data), contentType="model/vnd.3dm") for data in models]
                 for name, models in peer("rhino_variants.js").items()}
        for flags in ([], ["--tolerance", 1e-4]):
            found = {name: [each["fields"] for each in self.changes(listed(*files["plain"]), listed(*models), *flags)]
                     for name, models in files.items()}
            count = len(files["plain"])
            self.assertEqual(found, {
                "plain": [], "again": [], "rounded": [] if flags else [["geometry"]] * count,
                **dict.fromkeys(["moved", "turned back"], [["geometry"]] * count),
                "flipped": [["geometry"]] * (count // 2),  # a closed brep is always drawn facing outwards
                **{name: [[f"rhino.{name}"]] * count for name in ("name", "layer", "color", "userStrings")}})

    @needs_samples
    def test_two_exports_of_one_definition_are_equal(self):
        done = sdtf("diff", SAMPLES / "sdtf/rhinoTypesGzipped.sdtf", SAMPLES / "sdtf/rhinoTypesWoGzip.sdtf",
                    "--exit-code")
        self.assertEqual((done.stdout, done.stderr), (b"", b""))


if __name__ == "__main__":
    unittest.main()
