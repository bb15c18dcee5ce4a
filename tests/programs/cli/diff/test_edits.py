"""Random edits: the changes that are reported, applied to A, give B."""

import copy
import json
import random
import unittest
from collections import defaultdict

from trees import Diffs, Thing, asset, branch, chunk, listed


def content(record):
    """Of a Thing or node of the test's, or of a record that was printed."""
    own = {key: record[key] for key in ("type", "value") if key in record}
    attributes = {name: each["value"] for name, each in record.get("attributes", {}).items() if name != "Name"}
    return {**own, "attributes": attributes}


def flat(model):
    return {path: (content(node), [content(item) for item in node["items"]]) for path, node in model.items()}


def written(model, rng):
    def below(label):
        return [{"name": path[1], **node} for path, node in model.items() if path[1:] and path[0] == label]

    return asset([chunk(path[0], *below(path[0]), **node) for path, node in model.items() if not path[1:]], rng)


def apply(before, changes):
    nodes = {path: own for path, (own, _) in before.items()}
    taken, put = defaultdict(set), defaultdict(dict)
    for change in changes:
        old, new = change.get("old"), change.get("new")
        if old:
            own, items = before[tuple(old["path"])]
            assert content(old) == (items[old["position"]] if change["what"] == "item" else own), change
        if change["what"] != "item":
            if old:
                del nodes[tuple(old["path"])]
            if new:
                nodes[tuple(new["path"])] = content(new)
            continue
        if old:
            taken[tuple(old["path"])].add(old["position"])
        if new:
            put[tuple(new["path"])][new["position"]] = content(new)
        assert change["change"] != "changed" or (change["fields"] and content(old) != content(new)), change
    after = {}
    for path in {*before, *nodes}:
        items = [each for n, each in enumerate(before.get(path, (None, []))[1]) if n not in taken[path]]
        for position in sorted(put[path]):
            items.insert(position, put[path][position])
        if path in nodes or items:
            after[path] = nodes.get(path), items
    return after


def random_item(rng, variety):
    number = rng.randrange(variety)
    item = Thing(value=rng.choice([number, f"é{number}", [number, 0.5]]))
    if rng.random() < 0.5:
        item["type"] = rng.choice(["json", "other"])
    if rng.random() < 0.6:
        item["attributes"] = {name: Thing(value=rng.randrange(variety)) for name in rng.sample(["K", "L", "M"], 2)}
    return item


def edit(model, rng, variety):
    path = rng.choice(list(model))
    items = model[path]["items"]
    at = rng.randrange(len(items) + 1)
    kind = rng.randrange(9)
    if kind < 4:
        items[at:at + rng.choice([0, 1, 1, 40])] = [random_item(rng, variety) for _ in range(rng.choice([0, 1, 1, 40]))]
    elif kind == 4 and at < len(items):
        rng.choice(list(model.values()))["items"].append(items.pop(at))
    elif kind == 5:
        rng.shuffle(items)
    elif kind == 6:
        model[path] |= {"type": rng.choice("ab"), "attributes": {"N": Thing(value=rng.randrange(2))}}
    elif kind == 7 and path[1:]:
        del model[path]
    else:
        label = rng.choice("xyz")
        model.setdefault((label,), {"items": []})
        model.setdefault((label, f"[{rng.randrange(5)}]"), {"items": [random_item(rng, variety)]})


def distance(a, b):
    """The fewest removals, insertions and replacements, by the textbook's table."""
    row = list(range(len(b) + 1))
    for i, one in enumerate(a, 1):
        last, row = row, [i]
        for j, other in enumerate(b):
            row.append(min(last[j] + (one != other), last[j + 1] + 1, row[j] + 1))
    return row[-1]


class Edits(Diffs):
    def test_the_changes_turn_a_into_b(self):
        for seed in range(30):
            rng = random.Random(seed)
            variety = rng.choice([2, 10, 10000])
            a = {path: {"items": [random_item(rng, variety) for _ in range(rng.choice([0, 3, 20, 200]))]}
                 for path in [("x",), ("x", "[0]"), ("x", "[1]"), ("y",), ("y", "[0]")]}
            a["x",]["items"].append(Thing(value=0, attributes={"K": Thing(value=0)}))
            b = copy.deepcopy(a)
            for _ in range(rng.choice([0, 1, 5, 30])):
                edit(b, rng, variety)
            files = written(a, rng), written(b, rng)
            with self.subTest(seed):
                # No two of these numbers are within the tolerance.
                for flags in ([], ["--tolerance", 0.25]):
                    self.assertEqual(apply(flat(a), self.changes(*files, *flags)), flat(b))
                keyed = apply(flat(a), self.changes(*files, "--key", "K"))
                self.assertEqual(keyed.keys(), b.keys())
                for path, (own, items) in flat(b).items():
                    self.assertEqual(keyed[path][0], own)
                    self.assertCountEqual(*([json.dumps(each, sort_keys=True) for each in side]
                                            for side in (keyed[path][1], items)))

    def test_short_lists_get_the_fewest_lines(self):
        rng = random.Random(7)
        pairs = [[[rng.randrange(variety) for _ in range(rng.randrange(25))] for _ in "ab"]
                 for variety in (2, 3, 20) for _ in range(100)]
        a, b = ([{"name": "c", "nodes": [branch(str(n), *pair[side]) for n, pair in enumerate(pairs)]}]
                for side in (0, 1))
        counts = [0] * len(pairs)
        for each in self.changes(a, b):
            counts[int((each.get("old") or each["new"])["path"][1])] += 1
        self.assertEqual(counts, [distance(*pair) for pair in pairs])

    def test_long_lists_that_have_little_in_common_are_still_turned_into_each_other(self):
        rng = random.Random(3)
        values = list(range(3000))
        for a, b in ((values, rng.sample(values, 3000)), (values, values[::-1]), (values, values[::7]),
                     (rng.choices(range(3), k=3000), rng.choices(range(3), k=2000))):
            before, after = ({("c", "[0]"): ({}, [content({"value": n}) for n in each])} for each in (a, b))
            self.assertEqual(apply(before, self.changes(listed(*a), listed(*b))), after)


if __name__ == "__main__":
    unittest.main()
