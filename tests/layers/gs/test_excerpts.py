"""get, tree and items --limit on a large model print what they print for its whole conversion."""

import json
import random
import unittest

from support import CORPUS, Case, sdtf

AXES = [[1, 0, 0], [0, 2, 0], [0, 0, 1]]


def model(seed, points=24000, objects=3000, groups=60):
    """Every type of object, deleted entities, attributes on each level, and nested groups."""
    rng = random.Random(seed)
    numbers = [None if rng.random() < 0.1 else rng.randrange(1, points) for _ in range(points)]
    live = [i for i, number in enumerate(numbers) if number]

    def loop(count, closed):
        return rng.sample(live, count) + [-1] * closed

    makers = [
        lambda: None,
        lambda: [[loop(rng.randint(1, 5), rng.random() < 0.5)], [], [100]],
        lambda: [[loop(4, True)], [loop(3, True), loop(4, True)], [200]],
        lambda: [[loop(1, False)], [], rng.choice([[0], [1, AXES[1]], [2, *AXES], [3, *AXES, None], [3, *AXES, [0, 90]],
                                                   [4, *AXES, None], [4, *AXES, [0, 90]]])],
    ]
    objs = [makers[2 if i < 40 else rng.randrange(4)]() for i in range(objects)]

    def values(loops, each=lambda loop: rng.randrange(4)):
        return [each(loop) for loop in loops]

    def corners(loop):
        return [rng.randrange(4) for point in loop if point >= 0]

    lists = {
        "points": values(numbers),
        "objs": values(objs),
        "faces": [each and values(each[1]) for each in objs],
        "wires": [each and values(each[0]) for each in objs],
        "vertices": [each and [values(each[0], corners), values(each[1], corners)] for each in objs],
    }
    drawn = [i for i, each in enumerate(objs) if each]
    return {
        "metadata": {"filetype": "gs-json"},
        "geom": {"points": [numbers, [None] + [[rng.random() for _ in range(3)] for _ in range(points)]], "objs": objs},
        "attribs": {level: [{"name": "on " + level, "geom_type": level, "data_type": "string",
                             "values": [each, [None, "a", "b", "c"]]}] for level, each in lists.items()},
        "groups": [{"name": f"g{n}", "parent": f"g{rng.randrange(min(n, 3))}" if n and n % 3 else None,
                    "props": [["Name", "labelled"]] if n == 6 else [],
                    "objs": rng.choices(drawn[:40] if n % 2 else drawn, k=rng.choice([0, 3, 10, 25])),
                    "points": rng.sample(live, rng.choice([0, 0, 12])), "topos": []} for n in range(groups)],
    }


class Excerpts(Case):
    def assert_as_whole(self, data, more=()):
        self.assertGreater(len(data), 1 << 20)
        self.write("a/m", data)
        (self.folder / "b").mkdir(exist_ok=True)
        sdtf("convert", self.folder / "a/m", self.folder / "b/m", "--to", "sdtf")
        count = json.loads(sdtf("info", self.folder / "b/m", "--json").stdout)["counts"]["items"]
        calls = [["tree"], ["tree", "--depth", 2], ["tree", "--chunk", "objects"], ["items", "--limit", 7],
                 ["items", "--limit", count + 50], ["items", "--limit", 50, "--chunk", "objects", "--csv"], *more]
        calls += [["get", "--item", item] for item in (0, count // 2, count - 3, count - 2, count - 1)]
        for call in calls:
            with self.subTest(call):
                part, whole = (sdtf(*call, "m", cwd=self.folder / name).stdout for name in "ab")
                self.assertTrue(part)
                self.assertEqual(part, whole)
        beyond = sdtf("get", self.folder / "a/m", "--item", count, status=1)
        self.assertIn(f"has {count:,} items", beyond.stderr.decode())

    def test_a_model_in_any_order_and_indentation(self):
        groups = [["items", "--limit", 90, "--chunk", "groups"], ["items", "--limit", 30, "--branch", "g1"]]
        self.assert_as_whole(json.dumps(model(1), separators=(",", ":")).encode(), groups)
        self.assert_as_whole(json.dumps(model(2), indent=2, sort_keys=True).encode(), groups)
        self.assertIn(b"these exist", sdtf("items", self.folder / "a/m", "--limit=1", "--branch=x", status=1).stderr)

    def test_a_model_with_lost_positions_and_a_draft_are_loaded_whole(self):
        damaged = model(3)
        damaged["geom"]["points"][1][5::100] = [None] * len(damaged["geom"]["points"][1][5::100])
        self.assert_as_whole(json.dumps(damaged).encode())
        self.assertIn(b"left out", sdtf("get", self.folder / "a/m", "--item", 0).stderr)
        self.assert_as_whole((CORPUS / "gs/draft.gs").read_bytes().replace(b"{", b"{" + b" " * (1 << 20), 1))

    def test_memory_is_far_below_that_of_loading(self):
        path = self.write("m.gs", json.dumps(model(4)).encode())
        self.assertIn(b"memory limit", sdtf("info", path, "--max-memory", "600K", status=1).stderr)
        for call in (["get", "--item", 23000], ["items", "--limit", 5], ["tree", "--chunk", "objects"]):
            sdtf(*call, path, "--max-memory", "600K")


if __name__ == "__main__":
    unittest.main()
