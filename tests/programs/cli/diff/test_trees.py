"""Which chunks, branches and items are taken for the same."""

import random
import unittest
import uuid

from trees import Diffs, Thing, branch, chunk, listed, part


class Nodes(Diffs):
    def test_chunks_and_branches_are_matched_by_label_and_path_in_any_order(self):
        a = [chunk("x", branch("[0,1]", 1), branch("[0,2]", 2)), chunk("y", branch("[0]", 3))]
        b = [chunk("y", branch("{0}", 3)), chunk("x", branch("{0;2}", 2), branch("[0,1]", 4))]
        self.assertEqual(self.brief(a, b), ["changed x/[0,1]#0 value"])

    def test_a_chunk_with_only_a_guid_has_no_name(self):
        a, b = ([{"name": str(uuid.uuid4()), "items": [1, n]}] for n in (2, 3))
        self.assertEqual([(each["change"], each["new"]["value"]) for each in self.changes(a, b)], [("changed", 3)])

    def test_of_chunks_with_one_label_the_most_alike_are_matched(self):
        a = [chunk("x", items=[n, n + 1]) for n in (10, 20, 30)]
        b = [chunk("x", items=[30, 31]), chunk("x", items=[20, 0])]
        self.assertEqual(self.text(a, b), ["removed  x (chunk 0)  chunk", "removed  x (chunk 0) #0  item 0  10",
                                           "removed  x (chunk 0) #1  item 1  11",
                                           "changed  x (chunk 1) #1  value: 21 -> 0"])
        self.assertEqual([each["old"]["chunk"] for each in self.changes(a, [{**a[1], "items": [0, 21]}])
                          if each["change"] == "changed"], [1])

    def test_empty_branches_and_the_types_attributes_and_names_of_nodes_count(self):
        a = [chunk("x", branch("[0]"), branch("[1]", type="double"), attributes={"Unit": "m"}, name="first")]
        b = [chunk("x", branch("[1]", type="int32", attributes={"N": 1}), branch("[2]"), name="second")]
        self.assertEqual(self.brief(a, b), ["changed x name attributes.Unit", "removed x/[0]",
                                            "changed x/[1] type attributes.N", "added x/[2]"])
        self.assertEqual(self.changes(a, b)[2], {
            "change": "changed", "what": "branch", "fields": ["type", "attributes.N"],
            "old": {"chunk": 0, "path": ["x", "[1]"], "type": "double"},
            "new": {"chunk": 0, "path": ["x", "[1]"], "type": "int32", "attributes": {"N": {"value": 1}}}})

    def test_a_branch_is_known_by_its_whole_path(self):
        a = [chunk("c", {"name": "p", "nodes": [branch("leaf", 1)]}, {"name": "q"})]
        b = [chunk("c", {"name": "p"}, {"name": "q", "nodes": [branch("leaf", 1)]})]
        self.assertEqual(self.brief(a, b), ["removed c/p/leaf", "removed c/p/leaf#0", "added c/q/leaf",
                                            "added c/q/leaf#0"])


class Lists(Diffs):
    def test_one_edit_is_one_line(self):
        a = listed(1, 2, 3, 4)
        self.assertEqual(self.brief(a, listed(1, 3, 4)), ["removed c/[0]#1"])
        self.assertEqual(self.brief(a, listed(0, 1, 2, 3, 4)), ["added c/[0]#0"])
        self.assertEqual(self.brief(a, listed(1, 2, "x", 4)), ["changed c/[0]#2 value"])

    def test_of_two_ways_with_as_many_lines_the_one_that_keeps_more_is_taken(self):
        self.assertEqual(self.brief(listed(1, 2), listed(2, 3)), ["removed c/[0]#0", "added c/[0]#1"])

    def test_an_item_is_followed_by_what_it_kept_when_all_changed(self):
        for changed in (lambda n: part(n, Id=-n), lambda n: part(-n, Id=n)):
            found = self.changes(listed(*(part(n, Id=n) for n in range(1, 9))), listed(*map(changed, range(2, 9))))
            self.assertEqual([(each["change"], each["old"]["position"]) for each in found],
                             [("removed", 0), *(("changed", n) for n in range(1, 8))])

    def test_long_blocks_are_found_among_few_values_and_within_a_tolerance(self):
        rng = random.Random(1)
        for values, noise in (([rng.randrange(2) for _ in range(9000)], 0), (rng.sample(range(9000), 9000), 0.009)):
            edited = values[:1000] + values[2200:7000] + ["new"] * 1100 + values[7000:]
            edited = [each if each == "new" else each + rng.uniform(-noise, noise) for each in edited]
            self.assertLessEqual(len(self.text(listed(*values), listed(*edited), "--tolerance", noise and 0.01)), 2300)

    def test_changes_among_equal_values_are_a_line_each(self):
        changed = set(random.Random(2).sample(range(20000), 1500))
        found = self.changes(listed(*[0] * 20000), listed(*(int(n in changed) for n in range(20000))))
        self.assertEqual([(each["change"], each["new"]["position"]) for each in found],
                         [("changed", n) for n in sorted(changed)])


class Keys(Diffs):
    def test_order_is_no_change_and_another_branch_is_a_move(self):
        one, two, three = (part(n, Id=f"k{n}") for n in (1, 2, 3))
        a = [chunk("x", branch("[0]", one, two, three, part(4, Id="k4"))), chunk("y")]
        b = [chunk("x", branch("[0]", three, part(5, Id="k5"), one)), chunk("y", items=[part(7, Id="k2")])]
        self.assertEqual(self.text(a, b, "--key", "Id"), [
            'removed  x/[0] #3 ("k4")  item 3  4  Id="k4"', 'added    x/[0] #1 ("k5")  item 1  5  Id="k5"',
            'moved    x/[0] #1 -> y #0 ("k2")  value: 2 -> 7'])
        self.assertEqual([each["key"] for each in self.changes(a, b, "--key", "Id")], ["k4", "k5", "k2"])

    def test_of_repeated_keys_equal_items_are_matched_first_and_then_those_of_one_branch(self):
        a = [chunk("c", branch("p", part(1, K=0), part(2, K=0), part(3, K=0)), branch("q", part(4, K=0)))]
        b = [chunk("c", branch("p", part(3, K=0)), branch("q", part(5, K=0), part(2, K=0)))]
        self.assertEqual(self.brief(a, b, "--key", "K"), ["removed c/p#0", "changed c/q#0 value", "moved c/p#1 c/q#1"])
        self.assertIn(b"4 items with a key that another has too", self.run_diff(a, b, "--key", "K").stderr)

    def test_repeated_keys_are_aligned_within_a_tolerance(self):
        a, b = listed(*(part(n, K=0) for n in range(9))), listed(*(part(n + 0.01, K=0) for n in range(1, 9)))
        self.assertEqual(self.brief(a, b, "--key", "K", "--tolerance", 0.1), ["removed c/[0]#0"])

    def test_items_without_the_key_are_aligned_among_themselves_and_counted(self):
        a, b = listed(1, part(0, K=1), 2, part(3, K=None)), listed(part(0, K=1), 1, part(3, K=None))
        self.assertEqual(self.brief(a, b, "--key", "K"), ["removed c/[0]#2"])
        self.assertIn(b"a: 3 items without the key", self.run_diff(a, b, "--key", "K").stderr)

    def test_a_key_has_no_spelling_and_no_tolerance(self):
        guid = str(uuid.UUID(int=0xABCDEF))
        a = listed(part(0, K=guid), part(0, K=Thing(value=7, type="int32")), part(0, K=1.5))
        b = listed(part(0, K=Thing(value=7.0, type="double")), part(0, K=guid.upper()), part(0, K=1.51))
        self.assertEqual(self.brief(a, b, "--key", "K", "--tolerance", 0.1),
                         ["changed c/[0]#1 c/[0]#0 attributes.K", "removed c/[0]#2", "added c/[0]#2"])

    def test_a_key_that_neither_asset_has_is_an_error(self):
        a = listed(part(1, Id=1))
        self.assertIn(b'has a value for the key "id"', self.run_diff(a, a, "--key", "id", status=1).stderr)
        self.assertEqual(self.brief(a, listed(), "--key", "Id"), ["removed c/[0]#0"])


if __name__ == "__main__":
    unittest.main()
