"""sdtf index and --index, against docs/index.md and against files without an index."""

import gzip
import json
import math
import os
import random
import re
import struct
import unittest
import zlib

from support import CORPUS, Case, binary, needs_peers, peer, sdtf, split

PAGE = 32768
MEMBERS = ("chunks", "nodes", "items", "attributes", "accessors", "bufferViews", "buffers", "typeHints", "asset")
COUNT = 9000


def root(count=COUNT, view=b"bytes"):
    rng = random.Random(count)
    return {
        "typeHints": [{"name": "double"}, {"name": "string"}, {"name": "data"}],
        "chunks": [{"name": "all", "items": list(range(count + 1))}],
        "items": [{"value": rng.uniform(-1, 1) * 10 ** rng.randrange(9), "typeHint": 0, "attributes": n}
                  for n in range(count)] + [{"accessor": 0, "typeHint": 2}],
        "attributes": [{"Note": {"value": '\\"],' * rng.randrange(9), "typeHint": 1}} for _ in range(count)],
        "accessors": [{"bufferView": 0}],
        "bufferViews": [{"buffer": 0, "byteOffset": 0, "byteLength": len(view), "contentType": "a/b"}],
        "buffers": [{"byteLength": len(view)}],
        "asset": {"version": "1.0"},
    }


def as_documented(content, offset, size, spread):
    """The index of a file of `size` bytes, byte by byte."""
    entries, members = [], {}
    depth = commas = begin = quote = 0
    in_string = escaped = False
    for at, byte in enumerate(content):
        if at % PAGE == 0:
            inside = depth >= 2 and content[begin] == ord("[")
            state = (commas, 4 * (depth - 2) + 2 * escaped + in_string) if inside else (0, 0)
            entries.append(struct.pack("<3I", *state, zlib.crc32(content[at:at + 256])))
        if in_string:
            in_string, escaped = escaped or byte != ord('"'), not escaped and byte == ord("\\")
        elif byte == ord('"'):
            in_string, quote = True, at if depth == 1 else quote
        elif byte in b"[{":
            depth += 1
            begin, commas = (at, 0) if depth == 2 else (begin, commas)
        elif byte in b"]}":
            depth -= 1
            if depth == 1:
                count = commas + 1 if byte == ord("]") and content[begin + 1:at].strip() else 0
                members[content[quote:begin].split(b'"')[1].decode()] = (begin, at + 1, count)
        else:
            commas += byte == ord(",") and depth == 2
    leaves = b"".join(entries[n][:4] + struct.pack("<I", zlib.crc32(b"".join(entries[n:n + 256])))
                      for n in range(0, len(entries), 256))
    plain = (12 * len(entries) + len(leaves) + 144) * spread
    padding = (252 - size - plain) % 256
    numbers = [number for name in MEMBERS for number in members.get(name, (0, 0, 0))]
    checked = leaves + struct.pack("<31I", *numbers, offset, len(content), zlib.crc32(content[:4096] + content[-4096:]),
                                   size + padding + plain)
    index = b"".join(entries) + checked + struct.pack("<3I8s", zlib.crc32(checked), padding + plain, 1, b"sdtf-idx")
    spelled = index if spread == 1 else bytes(b" \t"[byte >> bit & 1] for byte in index for bit in range(8))
    return b" " * padding + spelled


def index_size(path):
    return json.loads(sdtf("info", path, "--json").stdout)["sizes"].get("index", 0)


def codes(path):
    return [finding["code"] for finding in json.loads(sdtf("validate", path, "--json").stdout)["findings"]]


class Index(Case):
    def indexed(self, name="a.sdtf", data=None):
        path = self.write(name, data or binary(root(), b"bytes"))
        sdtf("index", path)
        return path

    def test_the_bytes_are_as_documented_and_removing_gives_the_file_back(self):
        text = json.dumps(root(), indent=1).encode() + b"\r\n"
        for data, content, offset in ((binary(text, b"bytes"), text, 20), (b"\xef\xbb\xbf" + text, text, 3)):
            path = self.indexed("a", data)
            index = as_documented(content, offset, len(data), 1 if offset == 20 else 8)
            total = struct.pack("<I", len(data + index)) if offset == 20 else data[8:12]
            self.assertEqual(path.read_bytes(), data[:8] + total + data[12:] + index)
            self.assertEqual(index_size(path), len(index))
            self.assertLess(len(index), len(content) / 100)
            self.assertEqual(sdtf("json", path, "--raw").stdout, content)
            before = path.stat()
            sdtf("index", path)
            self.assertEqual(path.stat().st_ino, before.st_ino)
            sdtf("index", path, "--remove")
            self.assertEqual(path.read_bytes(), data)

    def test_the_writer_stores_the_same_index_in_every_form(self):
        plain = self.write("plain.sdtf", binary(root(), b"bytes"))
        listing = sdtf("items", plain).stdout
        for name, flags in (("a.sdtf", []), ("a.jsdtf", []), ("b.jsdtf", ["--embed"])):
            path = self.folder / name
            sdtf("convert", plain, path, *flags)
            sdtf("index", path)
            expected = path.read_bytes()
            sdtf("convert", plain, path, "--index", *flags)
            self.assertEqual(path.read_bytes(), expected)
            self.assertTrue(index_size(path))
            self.assertEqual(codes(path), [])
            for how in ([], ["--no-map"], ["--no-index"]):
                self.assertEqual(sdtf("items", path, *how).stdout, listing)
                self.assertEqual(sdtf("cat", path, "--view", 0, *how).stdout, b"bytes")
        self.assertEqual(json.loads((self.folder / "b.jsdtf").read_bytes())["items"], root()["items"])
        data = sdtf("convert", plain, "-", "--index").stdout
        self.assertEqual(data, (self.folder / "a.sdtf").read_bytes())
        for piped in (data, gzip.compress(data)):
            self.assertEqual(sdtf("items", "-", input=piped).stdout, listing)
        self.assertIn(b"the output has none", sdtf("convert", self.folder / "a.sdtf", plain).stderr)
        self.assertEqual(index_size(plain), 0)

    def test_a_sum_through_the_index_is_exact(self):
        found = json.loads(sdtf("stats", self.indexed(), "--json").stdout)
        self.assertEqual(found["sum"], math.fsum(item.get("value", 0) for item in root()["items"]))

    @needs_peers
    def test_the_official_sdk_reads_an_indexed_file(self):
        values = [content for _, content in peer("exchange.js", "read", self.indexed())["items"]]
        self.assertEqual(values, [item.get("value", {"hex": b"bytes".hex()}) for item in root()["items"]])

    def test_an_index_that_another_tool_carried_over_is_ignored_and_replaced(self):
        content, attached = split(self.indexed().read_bytes())
        edited = root()
        edited["items"][0:2] = edited["items"][1::-1]
        del edited["attributes"][-1]["Note"]
        text = json.dumps(edited).encode()
        for text in (text, text.ljust(len(content))):
            path = self.write("b.sdtf", binary(text, attached))
            self.assertEqual((index_size(path), codes(path)), (0, ["STORED_INDEX_INVALID"]))
            self.assertEqual(json.loads(sdtf("get", path, "--item", 0).stdout)["value"], edited["items"][0]["value"])
            sdtf("index", path)
            self.assertEqual(path.read_bytes(), self.indexed("c.sdtf", binary(text, b"bytes")).read_bytes())

    def test_a_later_version_is_ignored(self):
        data = self.indexed().read_bytes()
        path = self.write("b.sdtf", data[:-12] + b"\2" + data[-11:])
        self.assertEqual(index_size(path), 0)
        self.assertIn(b"version that this library does not know", sdtf("validate", path).stdout)

    def test_an_edit_in_place_is_noticed_whatever_is_read(self):
        path = self.indexed("copy.sdtf", self.indexed().read_bytes())
        if os.environ.get("SDTF_OS") == "posix" or not os.listxattr(path):
            self.skipTest("the file has no extended attributes")
        data = path.read_bytes()
        gone = re.search(rb', {[^}]*"attributes": 3000}', data)
        path.write_bytes(data.replace(gone[0], b" " * len(gone[0])))
        self.assertEqual(json.loads(sdtf("get", path, "--item", 8000).stdout)["value"], root()["items"][8001]["value"])

    def test_an_indexed_file_in_the_last_view_is_not_taken_for_an_index(self):
        inner = self.indexed().read_bytes()
        data = binary(root(COUNT + 1, inner), inner)
        path = self.write("b.sdtf", data)
        self.assertEqual(codes(path), [])
        for flags in (["--remove"], [], ["--remove"]):
            sdtf("index", path, *flags)
            self.assertEqual(sdtf("cat", path, "--view", 0).stdout, inner)
        self.assertEqual(path.read_bytes(), data)

    def test_what_can_have_no_index_is_told_and_left_alone(self):
        data = binary(root(), b"bytes")
        for bad, words in ((gzip.compress(data), "gzip"), (data + b"\n", "goes on after"), (data[:-9], "cut short"),
                           (binary(root(), b"byte"), "only 4 are attached"),
                           ((CORPUS / "gs/house.gs").read_bytes(), "gs-JSON")):
            path = self.write("bad", bad)
            self.assertIn(words, sdtf("index", path, status=1).stderr.decode())
            self.assertEqual(path.read_bytes(), bad)
        small = self.write("small.sdtf", (CORPUS / "tower.sdtf").read_bytes())
        self.assertIn(b"needs no index", sdtf("index", small).stdout)
        self.assertEqual(small.read_bytes(), (CORPUS / "tower.sdtf").read_bytes())
        self.assertIn(b"convert --index", sdtf("index", "-", status=2).stderr)
        sdtf("convert", small, self.folder / "a.glb", "--index", status=2)


if __name__ == "__main__":
    unittest.main()
