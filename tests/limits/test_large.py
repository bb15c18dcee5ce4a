"""Files at the format's own limits: 4 GiB in all, and 2 GiB of content."""

import gzip
import json
import os
import subprocess
import unittest

import shapes
import support
from support import sdtf

LARGEST_FILE = 2**32 - 1
LARGEST_CONTENT = 2**31 - 1

slow = unittest.skipUnless(os.environ.get("SDTF_LARGE"), "it moves gibibytes; set SDTF_LARGE=1")


def piped(path, name, *rest):
    with subprocess.Popen(["cat", path], stdout=subprocess.PIPE) as feeder:
        return sdtf(name, "-", *rest, stdin=feeder.stdout, timeout=None).stdout


class SparseFile(support.Case):
    def setUp(self):
        """Views at the start, across 2^31 and at the very end, with holes between them."""
        super().setUp()
        start = 4096
        size = LARGEST_FILE - start
        self.plain = [b"the first", b"across the sign bit", b"the last"]
        stored = self.plain[:2] + [gzip.compress(self.plain[2])]
        offsets = [0, 2**31 - start - 7, size - len(stored[2])]
        views = [{"buffer": 0, "byteOffset": offset, "byteLength": len(data), "contentType": "text/plain"}
                 for offset, data in zip(offsets, stored)]
        views[2]["contentEncoding"] = "gzip"
        text = shapes.content(f'"bufferViews":{json.dumps(views)},"buffers":[{{"byteLength":{size}}}]')
        self.path = self.write("sparse.sdtf", shapes.header(LARGEST_FILE, start - 20) + text.ljust(start - 20))
        with self.path.open("r+b") as file:
            for offset, data in zip(offsets, stored):
                file.seek(start + offset)
                file.write(data)

    def test_reads_mapped_and_not(self):
        for flags in ([], ["--no-map"]):
            info = json.loads(sdtf("info", self.path, "--json", *flags).stdout)
            self.assertEqual(info["sizes"]["file"], LARGEST_FILE)
            self.assertEqual(json.loads(sdtf("validate", self.path, "--json", *flags).stdout)["findings"], [])
            for view, data in enumerate(self.plain):
                self.assertEqual(sdtf("cat", self.path, "--view", view, *flags).stdout, data)

    def test_reads_in_less_address_space_than_its_size(self):
        self.assertEqual(shapes.capped("cat", self.path, "--view", 2).stdout, self.plain[2])

    @slow
    def test_passes_through_a_pipe(self):
        self.assertEqual(piped(self.path, "cat", "--view", 2), self.plain[2])


class LargeContent(support.Case):
    def test_a_byte_more_than_2_gib_is_refused(self):
        path = self.write("over.jsdtf", b'{"items":[' + b" " * 4096)
        with path.open("r+b") as file:
            file.truncate(LARGEST_CONTENT + 1)
        self.assertIn(b"more than the 2 GiB", shapes.capped("info", path, status=1).stderr)

    @slow
    def test_endless_json_is_read_no_further(self):
        with subprocess.Popen(["yes", "{"], stdout=subprocess.PIPE) as feeder:
            self.assertIn(b"more than the 2 GiB", sdtf("info", "-", stdin=feeder.stdout, status=1).stderr)

    @slow
    def test_content_of_the_largest_size(self):
        start = shapes.content('"items":[')[:-1]
        block = b'{"value":0.5,"typeHint":0},' * 100_000
        blocks = (LARGEST_CONTENT - 1000) // len(block)
        last = blocks * 100_000
        end = b'{"value":7,"typeHint":0}],"chunks":[{"name":"end","items":[%d]}]}' % last
        path = self.write("large.sdtf", shapes.header(20 + LARGEST_CONTENT, LARGEST_CONTENT) + start)
        with path.open("ab") as file:
            for _ in range(blocks):
                file.write(block)
            file.write(end.rjust(LARGEST_CONTENT - len(start) - blocks * len(block)))
        for flags in ([], ["--no-map"]):
            line = json.loads(sdtf("items", path, *flags, timeout=None).stdout)
            self.assertEqual((line["item"], line["value"]), (last, 7))
        self.assertEqual(json.loads(piped(path, "stats", "--json")),
                         {"count": last + 1, "sum": last / 2 + 7, "min": 0.5, "max": 7})
        self.assertEqual(json.loads(sdtf("validate", path, "--json", timeout=None).stdout)["findings"], [])


if __name__ == "__main__":
    unittest.main()
