"""What a stored index, and looking for one, cost over HTTP."""

import json
import unittest

import ranges
from support import Case, binary, sdtf


class Requests(Case):
    def cost(self, data):
        with ranges.counted(ranges.from_bytes(data)) as (origin, sizes):
            self.assertEqual(json.loads(sdtf("get", origin + "/a", "--item", 100000).stdout)["value"], 100000)
        return len(sizes), sum(sizes)

    def test_an_item_takes_four_requests_and_an_absent_index_at_most_one_more(self):
        content = json.dumps({"items": [{"value": n} for n in range(200000)], "asset": {"version": "1.0"}}).encode()
        plain = binary(content, bytes(-len(content) % 256))
        self.assertEqual(self.cost(plain), (2, 20 + len(content)))
        self.assertEqual(self.cost(binary(content, bytes((232 - len(content)) % 256)))[0], 3)
        for data in (plain, content):
            path = self.write("a", data)
            sdtf("index", path)
            requests, size = self.cost(path.read_bytes())
            self.assertLessEqual(requests, 4)
            self.assertLessEqual(size, 256 << 10)


if __name__ == "__main__":
    unittest.main()
