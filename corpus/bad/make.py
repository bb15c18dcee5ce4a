#!/usr/bin/env python3
"""Write the files of this folder: one for each finding of the validator, named after its code.

Each is the same small asset with one fault. The library's writer cannot make them.
"""

import json
import struct
import sys
import zlib
from pathlib import Path
from typing import Any

NOTE = b"a small note"
# One stored block, so that the bytes do not depend on the version of zlib.
GZIP = (
    b"\x1f\x8b\x08\0\0\0\0\0\0\xff"
    + struct.pack("<BHH", 1, len(NOTE), len(NOTE) ^ 0xFFFF)
    + NOTE
    + struct.pack("<II", zlib.crc32(NOTE), len(NOTE))
)
VIEW = {"buffer": 0, "byteOffset": 0, "byteLength": len(GZIP), "contentType": "text/plain", "contentEncoding": "gzip"}
BRANCH = {"name": "[0]", "items": [0], "typeHint": 0}
SOUND = {
    "asset": {"version": "1.0"},
    "typeHints": [{"name": "double"}, {"name": "data"}, {"name": "grasshopper.path"}],
    "chunks": [{"name": "Heights", "nodes": [0]}],
    "nodes": [BRANCH],
    "items": [{"value": 2.5, "typeHint": 0}, {"accessor": 0, "typeHint": 1}],
    "accessors": [{"bufferView": 0}],
    "bufferViews": [VIEW],
    "buffers": [{"byteLength": len(GZIP)}],
}


def text(**changes: Any) -> bytes:
    return json.dumps(SOUND | changes, separators=(",", ":")).encode()


def binary(content: bytes, attached: bytes = GZIP, **fields: int) -> bytes:
    header = {"version": 1, "total": 20 + len(content) + len(attached), "length": len(content), "format": 0}
    return struct.pack("<4sIIiI", b"sdtf", *(header | fields).values()) + content + attached


def changed(**changes: Any) -> bytes:
    return binary(text(**changes))


def with_value(value: bytes) -> bytes:
    return binary(text().replace(b"2.5", value))


def with_item(**item: Any) -> bytes:
    return changed(items=[{"value": 2.5, "typeHint": 0}, item])


def with_index_of_zeros() -> bytes:
    size = 256 + (252 - len(changed())) % 256
    return binary(text(), GZIP + bytes(size - 16) + struct.pack("<II8s", size, 1, b"sdtf-idx"))


def with_uri(uri: str) -> bytes:
    return binary(text(buffers=[{"byteLength": len(GZIP), "uri": uri}]), b"")


def overlapping_views() -> bytes:
    """300 views of one gzip member, which a long file name makes 4 KB."""
    member = GZIP[:3] + b"\x08" + GZIP[4:10] + b"n" * 4000 + b"\0" + GZIP[10:]
    views = [VIEW | {"byteLength": len(member)}] * 300
    return binary(text(bufferViews=views, buffers=[{"byteLength": len(member)}]), member)


FILES = {
    "FILE_FORMAT_UNKNOWN": b"<!DOCTYPE html><title>404 Not Found</title>\n",
    "FILE_CUT_SHORT": binary(text(), total=4096),
    "HEADER_INCOMPLETE": changed()[:12],
    "HEADER_VERSION": binary(text(), version=2),
    "HEADER_CONTENT_FORMAT": binary(text(), format=1),
    "HEADER_TOTAL_LENGTH": binary(text(), total=20),
    "HEADER_CONTENT_LENGTH": binary(text(), length=-1),
    "TRAILING_BYTES": changed() + b"\r\n",
    "STORED_INDEX_INVALID": with_index_of_zeros(),
    "BYTE_ORDER_MARK": binary(b"\xef\xbb\xbf" + text()),
    "NUL_PADDING": binary(text() + b"\0\0"),
    "JSON_INVALID": with_value(b"2."),
    "UTF8_INVALID": binary(text().replace(b"Heights", "Höhen".encode("cp1252"))),
    "LIMIT_EXCEEDED": with_value(b"[" * 300 + b"]" * 300),
    "KEY_REPEATED": with_value(b'1.5,"value":2.5'),
    "VERSION_UNSUPPORTED": changed(asset={"version": "2.0"}),
    "PROPERTY_MISSING": changed(accessors=[{"id": "a"}]),
    "PROPERTY_WRONG_TYPE": changed(nodes=[BRANCH | {"name": 7}]),
    "PROPERTY_NULL": changed(nodes=[BRANCH | {"name": None}]),
    "INDEX_OUT_OF_RANGE": changed(nodes=[BRANCH | {"items": [0, 2]}]),
    "TYPE_HINT_MISSING": with_item(accessor=0),
    "VALUE_TYPE_MISMATCH": with_value(b'"tall"'),
    "PATH_UNREADABLE": with_item(value="first branch", typeHint=2),
    "ACCESSOR_MISSING": with_item(value="a preview", typeHint=1),
    "NODE_HINT_MISMATCH": changed(nodes=[BRANCH | {"items": [0, 1]}]),
    "NODE_SELF_REFERENCE": changed(nodes=[BRANCH | {"nodes": [0]}]),
    "NODE_CYCLE": changed(nodes=[BRANCH | {"nodes": [1]}, {"nodes": [0]}]),
    "BUFFER_WITHOUT_DATA": changed(buffers=[{"byteLength": len(GZIP)}, {"byteLength": 8}]),
    "BUFFER_URI_INVALID": with_uri("data:application/octet-stream;base64,@@@@"),
    "BUFFER_UNREADABLE": with_uri("missing.bin"),
    "BUFFER_NOT_CHECKED": with_uri("../outside.bin"),
    "BUFFER_TOO_SHORT": changed(buffers=[{"byteLength": 100}]),
    "VIEW_OUT_OF_RANGE": changed(bufferViews=[VIEW | {"byteOffset": 4}]),
    "ENCODING_UNKNOWN": changed(bufferViews=[VIEW | {"contentEncoding": "br"}]),
    "GZIP_DAMAGED": binary(text(), GZIP.replace(b"small", b"large")),
    "GZIP_NOT_CHECKED": overlapping_views(),
}

if __name__ == "__main__":
    folder = Path(sys.argv[1]) if len(sys.argv) > 1 else Path(__file__).parent
    for code, data in FILES.items():
        (folder / f"{code}.sdtf").write_bytes(data)
