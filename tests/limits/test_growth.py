"""A million of one thing, in 512 MiB. At that size, work that grew with the square would never end."""

import json
import unittest

import shapes
import support
from shapes import capped

# A sanitizer looks for faults of memory, which a tenth shows as well.
COUNT = shapes.MILLION // 10 if shapes.SANITIZED else shapes.MILLION


class Growth(support.Case):
    def test_a_chain_of_a_million_nodes(self):
        path = self.write("chain.sdtf", shapes.chain(COUNT))
        line = json.loads(capped("items", path).stdout)
        self.assertEqual(line["path"], ["c"] + [None] * (COUNT - 1) + ["last"])
        self.assertEqual(json.loads(capped("stats", path, "--json", "--branch", "last").stdout)["sum"], 1.5)
        self.assertEqual(json.loads(capped("validate", path, "--json").stdout)["findings"], [])
        self.assertIn(b"last", capped("tree", path).stdout[-1000:])
        part = capped("convert", path, "-", "--branch", "last").stdout
        self.assertEqual(support.split(part)[0].count(b'{"nodes":['), COUNT - 1)

    def test_a_million_attributes_on_one_item(self):
        path = self.write("attributes.sdtf", shapes.many_attributes(COUNT))
        line = capped("get", path, "--item", 0).stdout
        self.assertEqual(line.count(b'{"type":"double","value":'), COUNT)
        self.assertTrue(line.endswith(b'"a%d":{"type":"double","value":%d}}}\n' % (COUNT - 1, COUNT - 1)))
        stats = capped("stats", path, "--json", "--where", "a7=7", "--attribute", "a76543").stdout
        self.assertEqual(json.loads(stats)["sum"], 76543)
        self.assertEqual(json.loads(capped("validate", path, "--json").stdout)["findings"], [])

    def test_one_name_a_million_times(self):
        members = shapes.listed('"a":{"value":#,"typeHint":0}', range(COUNT))
        path = self.write("repeats.sdtf", shapes.asset(f'"items":[{{"attributes":0}}],"attributes":[{{{members}}}]'))
        item = json.loads(capped("get", path, "--item", 0).stdout)
        self.assertEqual(item["attributes"], {"a": {"type": "double", "value": COUNT - 1}})

    def test_many_items_that_share_one_huge_set(self):
        path = self.write("shared.sdtf", shapes.many_attributes(COUNT // 10, items=COUNT // 10))
        stats = capped("stats", path, "--json", "--where", "a7=7", "--attribute", "a9999").stdout
        self.assertEqual(json.loads(stats)["sum"], 9999 * COUNT // 10)
        self.assertEqual(json.loads(capped("validate", path, "--json").stdout)["findings"], [])


if __name__ == "__main__":
    unittest.main()
