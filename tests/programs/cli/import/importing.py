"""What the tests of import share: a call of convert, and its result as Python's json reads it."""

import json
import sys
from pathlib import Path

from support import Case, sdtf

sys.path.append(str(Path(__file__).resolve().parents[1]))
from reader import Asset, exact, lines, make, with_views  # noqa: E402, F401


class Importing(Case):
    NAME = ""

    def call(self, data, *flags, status=0):
        """Converts a file, and keeps what was said in `said`."""
        source = self.write(self.NAME, data if isinstance(data, bytes) else data.encode())
        self.out = self.folder / "out.sdtf"
        self.out.unlink(missing_ok=True)
        self.said = sdtf("convert", source, self.out, *flags, status=status).stderr.decode()

    def convert(self, data, *flags, parse=json.loads):
        self.call(data, *flags)
        return Asset(self.out.read_bytes(), parse)

    def refuses(self, data, flags, *words, status=1):
        with self.subTest(data=data[:80], flags=flags):
            self.call(data, *flags, status=status)
            self.assertFalse(self.out.exists())
            for each in words:
                self.assertIn(each, self.said.splitlines()[-1])


def trees(asset):
    """Each chunk's name and branches, and each branch's name and values."""
    def values(node):
        return [asset["items"][index].get("value") for index in node.get("items", [])]

    return [(chunk["name"], [(asset["nodes"][index].get("name"), values(asset["nodes"][index]))
                             for index in chunk.get("nodes", [])]) for chunk in asset["chunks"]]
