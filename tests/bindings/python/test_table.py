"""The rules of tables, against what tests/support/tables.py makes of the same JSON."""

import gc
import json
import math
import unittest
import warnings

import arrow
import sdtf
import tables
from support import CORPUS, SAMPLES, Case, needs_samples


def asset_of(*sets, **options):
    """An item for each set, which is JSON text or has plain values."""
    texts = [each if isinstance(each, str) else json.dumps({name: {"value": value} for name, value in each.items()})
             for each in sets]
    content = {"chunks": [{"name": "c", "items": list(range(len(sets)))}],
               "items": [{"attributes": n} for n in range(len(sets))], "attributes": "SETS"}
    return sdtf.open(json.dumps(content).replace('"SETS"', f"[{','.join(texts)}]").encode(), **options)


class Tables(Case):
    def setUp(self):
        super().setUp()
        self.enterContext(warnings.catch_warnings(action="ignore", category=sdtf.Note))

    def check_file(self, path):
        with self.subTest(path.name):
            table = sdtf.open(path).table()
            tables.assert_holds(self, table.types, arrow.read(table),
                                tables.expected(tables.content_of(path.read_bytes())))

    def test_the_corpus(self):
        for name in ("tower.sdtf", "types.sdtf", "views.sdtf", "shared-nodes.sdtf", "empty.sdtf", "embedded.jsdtf"):
            self.check_file(CORPUS / name)

    @needs_samples
    def test_the_public_samples(self):
        for path in sorted(SAMPLES.glob("sdtf/*.sdtf")):
            self.check_file(path)

    def test_random_assets_whole_and_by_chosen_columns(self):
        for seed in range(48):
            with self.subTest(seed=seed):
                data = tables.random_asset(seed)
                asset = sdtf.open(data, threads=1 + seed % 5)
                table = asset.table(batch_rows=[0, 7, 64][seed % 7 % 3])
                whole = arrow.read(table)
                tables.assert_holds(self, table.types, whole, tables.expected(tables.content_of(data)))
                # A few names are skimmed for, and many are not.
                for step in (1, 5):
                    chosen = [name for name in table.columns[::-step] if "\ufffd" not in name]
                    found = arrow.read(asset.table(chosen))
                    self.assertEqual(repr(found), repr({name: whole[name] for name in chosen}))

    def test_rows_that_the_tape_has_no_room_for_are_read_again(self):
        # The tape gets a sixteenth of the memory, which is two of these five blocks of rows.
        sets = [{"a": n, **({"b": f"text {n}"} if n % 3 else {})} for n in range(10000)]
        columns = arrow.read(asset_of(*sets, max_memory=2400000, threads=2).table(batch_rows=700))
        self.assertEqual([columns["a"], columns["b"]], [[each.get(name) for each in sets] for name in "ab"])

    def test_filters_keep_the_places_of_the_whole(self):
        asset = sdtf.open(CORPUS / "tower.sdtf")
        rows = [dict(zip(whole, row)) for whole in [arrow.read(asset.table())] for row in zip(*whole.values())]
        wanted = [(row["branch"], row["position"]) for row in rows if row["chunk"] == "Floors" and row["Floor"] > 6]
        found = arrow.read(asset.table(["branch", "position"], chunk="Floors", where="Floor>6", limit=5))
        self.assertEqual(list(zip(*found.values())), wanted[:5])
        self.assertEqual(asset.table(chunk="Floors", branch=(0, 1)).types["value"], "string")
        with self.assertWarnsRegex(sdtf.Note, "Floor"):
            self.assertEqual(len(asset.table(where="Floor>600")), 0)

    def test_names_that_collide_in_any_case_get_prefixes(self):
        asset = asset_of({"Id": 1, "id": 2, "ID": 3, "Item": 4, "type": 5, "Ärm": 6, "äRM": 7, "Σ": 8, "σ": 9, "Я": 0,
                          "я": 1, "Attributes2.ID": 2, "shape_area": 3, "": 4})
        self.assertEqual(asset.table().columns[6:], [
            "Id", "attributes.id", "attributes2.ID", "attributes.Item", "attributes.type", "Ärm", "attributes.äRM", "Σ",
            "attributes.σ", "Я", "attributes.я", "attributes.Attributes2.ID", "attributes.shape_area", "attributes."])
        self.assertEqual(arrow.read(asset.table(["ID", "Item"])), {"ID": [3], "Item": [4]})
        self.assertEqual(arrow.read(asset.table(["Item", "item"])), {"attributes.Item": [4], "item": [0]})

    def test_the_last_of_a_repeated_name_counts_on_both_paths(self):
        for count in (1, 600):
            asset = asset_of(*['{"a":{"value":"first"},"b":{"value":1},"\\u0061":{"value":2.5}}'] * count)
            for columns in (None, ["a"]):
                self.assertEqual(arrow.read(asset.table(columns))["a"], [2.5] * count)

    def test_no_integer_is_rounded(self):
        for values, kind in (([2**53, 0.5], "double"), ([2**53 + 1, 0.5], "string"), ([2**63, 1], "uint64"),
                             ([2**63, -1], "string"), ([2**64], "string"), ([[2**53 + 1]], "string"),
                             ([[0.12345678901234568, 1e22]], "list")):
            self.assertEqual(asset_of(*({"n": each} for each in values)).table().types["n"], kind, values)

    def test_a_mix_is_text_and_is_told_of(self):
        with self.assertWarnsRegex(sdtf.Note, 'attribute "n", so its column is text') as caught:
            table = asset_of({"n": 1.50}, {"n": "n/a"}, {"n": {"a": [1, 2]}}, {}, {"n": True}).table()
        self.assertEqual(caught.filename, __file__)
        self.assertEqual(arrow.read(table)["n"], ["1.5", "n/a", '{"a":[1,2]}', None, "true"])

    def test_types_can_be_set(self):
        asset = asset_of({"n": "12", "p": [[1, 2], [3]], "d": 0.10}, {"n": 7.0, "p": None})
        table = asset.table(types={"n": int, "p": list, "d": str, "none": float})
        self.assertEqual(list(arrow.read(table).items())[6:], [
            ("n", [12, 7]), ("p", [[1, 2, 3], None]), ("d", ["0.1", None]), ("none", [None, None])])
        for value, kind in (("12 m", float), ("", int), (2**53 + 1, float), (-1, "uint64"), (2**63, int), (1, bool),
                            ([1, None], list), (0, "null"), (1.5, int)):
            with self.subTest(value), self.assertRaises(sdtf.Error) as caught:
                asset_of({"n": None}, {"n": value}).table(types={"n": kind})._read(arrow.read)
            self.assertEqual((caught.exception.status, caught.exception.pointer), ("type", "/attributes/1/n/value"))

    def test_wrong_columns_are_named(self):
        asset = asset_of({"Area": 1})
        self.assertRaisesRegex(sdtf.Error, 'named "area"; the asset has "Area"', asset.table, ["area"])
        self.assertRaisesRegex(ValueError, "not among", asset.table, ["Area"], types={"area": int})
        self.assertRaisesRegex(ValueError, "there are null, boolean", asset.table, types={"Area": "real"})
        self.assertRaisesRegex(ValueError, "must name a column", asset.table, [])

    def test_very_many_names_are_refused_until_columns_are_chosen(self):
        asset = asset_of(*({f"n{n}": n} for n in range(17000)))
        self.assertRaisesRegex(sdtf.Error, "choose columns", asset.table)
        self.assertEqual(arrow.read(asset.table("n16999"))["n16999"][-2:], [None, 16999])

    def test_the_first_bad_record_is_the_one_told(self):
        sets = ['{"a":{"value":1}}'] * 9000
        sets[5000] = sets[8000] = '{"a":{"value":01}}'
        with self.assertRaises(sdtf.Error) as caught:
            asset_of(*sets).table()
        self.assertEqual(caught.exception.pointer, "/attributes/5000/a/value")

    def test_measures_are_null_without_a_shape(self):
        plane = [[0, 0, 0], [1, 0, 0], [0, 1, 0]]
        sdtf.write(self.folder / "a.sdtf", {"parts": [
            sdtf.Value([[0, 0, 0], [3, 4, 0]], "geometry.line"), 5,
            sdtf.Value({"plane": plane, "extents": [[0, 2], [0, 3], [0, 4]]}, "geometry.box"),
            sdtf.Value({"center": [0, 0, 0], "radius": 1}, "geometry.sphere")]})
        asset = sdtf.open(self.folder / "a.sdtf")
        with self.assertWarnsRegex(sdtf.Note, "left out 1 item"):
            rows = list(zip(*arrow.read(asset.table("position", measures=True, tolerance=1e-4)).values()))
        self.assertEqual(rows[:2], [(0, 5, 0, 0), (1, None, None, None)])
        for found, exact in zip([*rows[2][2:], *rows[3][2:]], [52, 24, 4 * math.pi, 4 * math.pi / 3]):
            self.assertAlmostEqual(found, exact, delta=exact / 1000)
        self.assertEqual(asset.table("shape_volume").columns, ["shape_volume"])

    def test_a_stream_keeps_its_asset_and_its_bytes_alive(self):
        with sdtf.open(bytearray((CORPUS / "tower.sdtf").read_bytes())) as asset:
            capsule = asset.table("item").__arrow_c_stream__()
        del asset
        gc.collect()
        self.assertEqual(len(arrow.read(capsule)["item"]), 203)


if __name__ == "__main__":
    unittest.main()
