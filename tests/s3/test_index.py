"""The workload `numbers` in a private bucket, with and without a stored index."""

import json
import subprocess
import sys
import unittest

import ranges
import s3
from support import SOURCE, Case, sdtf, split


class Bucket(Case):
    def cost(self, port, key, *call):
        with ranges.counted(ranges.from_port(port)) as (origin, sizes):
            answer = json.loads(sdtf(*call, origin + s3.signed(port, "GET", key)).stdout)
        print(f"\n{call[0]} of {key}: {len(sizes)} requests, {sum(sizes):,} bytes", file=sys.stderr)
        return answer, len(sizes), sum(sizes)

    def test_one_item_takes_at_most_eight_requests_and_a_hundredth_of_the_file(self):
        subprocess.run([sys.executable, SOURCE / "bench/make-workloads", self.folder, "numbers"], check=True)
        path = self.folder / "numbers.sdtf"
        facts, plain = json.loads(path.with_suffix(".json").read_text()), path.read_bytes()
        items = json.loads(split(plain)[0])["items"]
        sdtf("index", path)
        with s3.serving() as port:
            s3.put(port, "/assets")
            s3.put(port, "/assets/plain.sdtf", plain)
            s3.put(port, "/assets/indexed.sdtf", path.read_bytes())
            for item in (0, len(items) // 2, len(items) - 1):
                answer, requests, size = self.cost(port, "/assets/indexed.sdtf", "get", "--item", item)
                self.assertEqual(answer["value"], items[item]["value"])
                self.assertLessEqual(requests, 8)
                self.assertLess(size, len(plain) / 100)
            answer, requests, _ = self.cost(port, "/assets/plain.sdtf", "get", "--item", 7)
            self.assertEqual(answer["value"], items[7]["value"])
            self.assertLessEqual(requests, 3)
            answer, requests, size = self.cost(port, "/assets/indexed.sdtf", "stats", "--json", "--threads", 1)
            self.assertEqual(answer["sum"], facts["sum_of_values"])
            self.assertLess(requests, 30)
            self.assertLess(size, len(plain))


if __name__ == "__main__":
    unittest.main()
