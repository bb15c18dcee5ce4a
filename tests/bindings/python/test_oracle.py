"""The same edits through the gs-json library and through sdtf.Model; and where that library goes wrong."""

import functools
import json
import math
import os
import unittest

import sdtf
import support
from support import Case, gs_dump, needs_peers, peer

os.environ.pop("LD_PRELOAD", None)
FIRST, SEEDS = map(int, os.environ.get("SDTF_GS_SEEDS", "0 150").split())
STRETCH = [[2, 0, 0, 0], [0, 1, 0, 0], [0, 0, 1, 0], [0, 0, 0, 1]]


def replay(calls):
    model = sdtf.Model()
    for name, *arguments in calls:
        getattr(model, name)(*([replay(arguments[0])] if name == "merge" else arguments))
    return model


def differences(ours, theirs, place=""):
    if isinstance(ours, dict) and isinstance(theirs, dict) and ours.keys() == theirs.keys():
        return [each for key in ours for each in differences(ours[key], theirs[key], f"{place}/{key}")]
    if isinstance(ours, list) and isinstance(theirs, list) and len(ours) == len(theirs):
        return differences(dict(enumerate(ours)), dict(enumerate(theirs)), place)
    # The two multiply matrices in different orders.
    near = {type(ours), type(theirs)} <= {int, float} and math.isclose(ours, theirs, abs_tol=1e-9)
    return [] if near or (type(ours) is type(theirs) and ours == theirs) else [(place, ours, theirs)]


def parameters_of(model):
    """The length of the third axis is no part of the shape: the library's is a sine, and ours 1."""
    return [each and [[part / math.hypot(*axis) for part in axis] if i == 3 else axis for i, axis in enumerate(each[2])]
            for each in model["geom"]["objs"]]


@needs_peers
class RandomEdits(Case):
    def test_both_end_with_the_same_model_and_the_library_loads_ours(self):
        runs = peer("gs_replay.js", FIRST, SEEDS)
        paths = [self.folder / f"{seed}.gs" for seed in range(FIRST, FIRST + SEEDS)]
        for path, run in zip(paths, runs):
            replay(run["calls"]).save(path)
        self.assertNotIn(b"warning", support.sdtf("validate", *paths).stdout)
        loaded = peer("gs_model.js", *paths)
        for path, run in zip(paths, runs):
            with self.subTest(path.name):
                saved = json.loads(path.read_text())
                theirs = gs_dump(self.write("theirs.gs", json.dumps(run["saved"]).encode()))
                ours = loaded[str(path)]
                for name, group in theirs["groups"].items():
                    self.assertCountEqual(ours["groups"][name].pop("topos"), run["topos"][name])
                    del group["topos"]
                for part in "counts", "positions", "objects", "attributes", "groups":
                    self.assertEqual(differences(ours[part], theirs[part], part), [])
                self.assertEqual(differences(parameters_of(saved), parameters_of(run["saved"])), [])
                self.assertEqual(len(saved["geom"]["points"][0]), len(run["saved"]["geom"]["points"][0]))
                for values in [saved["geom"]["points"],
                               *(each["values"] for each in sum(saved["attribs"].values(), []))]:
                    self.assertEqual(len(values[1]), len(set(map(json.dumps, values[1]))))
        every = {name for name in vars(sdtf.Model) if name.startswith(("add_", "delete_", "set_", "define_", "move_"))}
        self.assertEqual({call[0] for run in runs for call in run["calls"]},
                         every - {"add_ellipse"} | {"transform", "merge"})


@functools.cache
def bugs():
    return peer("gs_bugs.js")


@needs_peers
class Differences(Case):
    """Where the edits of the gs-json library, 0.1.70, differ from ours. The library:

    - loses its way along the wires of a mesh whose borders touch;
    - has no call to add an ellipse, and cannot list one, or an acorn;
    - throws when it transforms a ray, and keeps a stretched circle;
    - when a point is deleted, gives a mesh wrong wires, throws at a circle, and misses what follows a deleted object;
    - welds the points that are not near, loses all positions in a purge, and drops the attributes in a merge;
    - drops the topos of groups when it saves;
    - leaves orphans when a group is deleted, and takes a cycle of groups, or a value of another type.

    Each test shows the library's result, and then the right one.
    """

    def setUp(self):
        super().setUp()
        self.model = sdtf.Model()
        self.model.add_points([(x, y, 0) for y in range(3) for x in range(3)])

    def only_object(self):
        found, = self.model.contents().objects.values()
        return found

    def test_wires_that_touch_at_a_point_stay_apart(self):
        self.assertNotIn([0, 1, 4, -1], bugs()["pinch"]["geom"]["objs"][0][0])
        self.model.add_polymesh([[4, 5, 8], [0, 1, 4]])
        self.assertEqual(self.only_object().wires, [[4, 5, 8], [0, 1, 4]])

    def test_an_ellipse_can_be_added_and_listed(self):
        self.assertIn("does not exist", bugs()["listing"])
        self.model.add_ellipse(0, (2, 0, 0), (0, 1, 0))
        self.assertEqual(self.only_object().parameters, [[2, 0, 0], [0, 1, 0], [0, 0, 1], None])

    def test_a_stretched_circle_is_an_ellipse(self):
        self.assertEqual(bugs()["stretch"]["geom"]["objs"][0][2][:3], [3, [2, 0, 0], [0, 1, 0]])
        self.model.transform([self.model.add_circle(0, (1, 0, 0), (0, 1, 0))], STRETCH)
        self.assertEqual(self.only_object().type, "ellipse")

    def test_a_ray_can_be_transformed(self):
        self.assertIn("not iterable", bugs()["ray"])
        self.model.transform([self.model.add_ray(0, (1, 0, 0))], STRETCH)
        self.assertEqual(self.only_object().parameters, [[2, 0, 0]])

    def test_a_mesh_that_loses_a_point_gets_its_new_border(self):
        self.assertEqual(bugs()["meshPoint"]["geom"]["objs"][0][0][0], [1, 4, 3, -1])  # through the shared edge
        self.model.add_polymesh([[0, 1, 4, 3], [1, 2, 5, 4]])
        self.model.delete_points([0])
        self.assertEqual(self.only_object().wires, [[4, 3, 1, 2, 5]])

    def test_a_circle_goes_with_its_origin(self):
        self.assertIn("not found", bugs()["circlePoint"])
        self.model.add_circle(0, (1, 0, 0), (0, 1, 0))
        self.model.delete_points([0])
        self.assertEqual(self.model.contents().objects, {})

    def test_a_point_leaves_a_polyline_that_follows_a_deleted_object(self):
        self.assertEqual(bugs()["laterPoint"]["geom"]["objs"][1][0], [[3, 4, 5]])
        self.model.delete_objects([self.model.add_polyline([0, 1])])
        self.model.add_polyline([3, 4, 5])
        self.model.delete_points([4])
        self.assertEqual(self.only_object().wires, [[3, 5]])

    def test_welding_leaves_points_that_are_far_apart(self):
        self.assertEqual(bugs()["weld"]["geom"]["points"][0][:9], [None] * 9)
        self.assertEqual(self.model.weld(0.1), 0)

    def test_purging_keeps_the_positions_that_are_used(self):
        self.assertEqual(len(bugs()["purge"]["geom"]["points"]), 1)
        self.model.add_polyline([0, 1])
        self.assertEqual(self.model.purge(), 7)
        self.assertEqual(self.model.contents().points, {0: (0, 0, 0), 1: (1, 0, 0)})

    def test_merging_brings_the_attributes_along(self):
        self.assertEqual(bugs()["merge"]["attribs"]["points"], [])
        other = sdtf.Model()
        other.define_attribute("points", "a", "number")
        other.set_value("points", "a", other.add_points([(5, 5, 5)])[0], 7)
        self.assertEqual(self.model.merge(other), (9, 0))
        self.assertEqual(self.model.contents().attributes["points"], {"a": {9: 7}})

    def test_the_parts_in_a_group_are_saved(self):
        self.assertEqual(bugs()["topos"]["groups"][0]["topos"], [])
        self.model.set_group("a")
        self.model.set_member("a", "wires", (self.model.add_polyline([0, 1]), 0))
        self.assertEqual(json.loads(bytes(self.model))["groups"][0]["topos"], [[], [[0, [0]]], [], [], [], []])

    def test_the_children_of_a_deleted_group_go_to_its_parent(self):
        self.assertEqual([(each["name"], each["parent"]) for each in bugs()["orphan"]["groups"]],
                         [("a", None), ("c", "b")])
        for name, parent in ("a", None), ("b", "a"), ("c", "b"):
            self.model.set_group(name, parent)
        self.model.delete_group("b")
        self.assertEqual(self.model.contents().groups["c"].parent, "a")

    def test_a_cycle_of_groups_is_refused(self):
        self.assertEqual([each["parent"] for each in bugs()["cycle"]["groups"]], ["b", "a"])
        self.model.set_group("a")
        self.model.set_group("b", "a")
        self.assertRaisesRegex(sdtf.Error, "inside itself", self.model.set_group, "a", "b")

    def test_a_value_of_another_type_is_refused(self):
        self.assertEqual(bugs()["type"]["attribs"]["points"][0]["values"][1], [None, "text"])
        self.model.define_attribute("points", "a", "number")
        self.assertRaisesRegex(sdtf.Error, "needs a number", self.model.set_value, "points", "a", 0, "text")


if __name__ == "__main__":
    unittest.main()
