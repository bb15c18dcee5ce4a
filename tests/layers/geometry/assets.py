"""Assets with geometry, and 3dm files that no program would save, written from the format's facts."""

import json
import struct
import subprocess
import uuid
import zlib

from support import BUILD, binary, sdtf

IDENTITY = [[1, 0, 0, 0], [0, 1, 0, 0], [0, 0, 1, 0], [0, 0, 0, 1]]
PLANE = [[0, 0, 0], [1, 0, 0], [0, 1, 0]]
CUBE = ("geometry.boundingbox", {"min": [0, 0, 0], "max": [1, 1, 1]})
PLAIN = 0x40008000


def shapes(path, tolerance=0, max_triangles=0):
    done = subprocess.run([BUILD / "tests/layers/geometry/geometry-dump", path, str(tolerance), str(max_triangles)],
                          stdout=subprocess.PIPE, check=True, timeout=120)
    return [json.loads(line) for line in done.stdout.splitlines()]


def measures(path, *arguments):
    return json.loads(sdtf("totals", path, "--geometry", "--json", *arguments).stdout)


def moved(x, y, z):
    return [*IDENTITY[:3], [x, y, z, 1]]


def asset(*items):
    """One chunk of items, each a hint, a value and perhaps attributes of the same two."""
    hints, root = [], {"asset": {"version": "1.0"}, "items": [], "attributes": []}

    def typed(hint, value):
        hints.extend({hint} - set(hints))
        return {"value": value, "typeHint": hints.index(hint)}

    for hint, value, *more in items:
        root["items"].append(typed(hint, value))
        for attributes in more:
            root["items"][-1]["attributes"] = len(root["attributes"])
            root["attributes"].append({name: typed(*each) for name, each in attributes.items()})
    return binary({**root, "chunks": [{"name": "parts", "items": list(range(len(items)))}],
                   "typeHints": [{"name": hint} for hint in hints]})


def wrapped(file, ids=(None,)):
    """An item for each id of a 3dm file; None is the whole model."""
    return binary({
        "asset": {"version": "1.0"}, "chunks": [{"items": list(range(len(ids)))}],
        "items": [{"accessor": i} for i in range(len(ids))],
        "accessors": [{"bufferView": 0, **({"id": str(each)} if each else {})} for each in ids],
        "bufferViews": [{"buffer": 0, "byteOffset": 0, "byteLength": len(file), "contentType": "model/vnd.3dm"}],
        "buffers": [{"byteLength": len(file)}]}, file)


class Nested(bytes):
    """A chunk, which the CRC of the one around it leaves out."""


def chunk(kind, *parts):
    body = b"".join(parts)
    if kind & 0x8000:
        body += struct.pack("<I", zlib.crc32(b"".join(part for part in parts if not isinstance(part, Nested))))
    return Nested(struct.pack("<Iq", kind, len(body)) + body)


def short(kind, value=0):
    return Nested(struct.pack("<Iq", kind, value))


def ident(number):
    return uuid.UUID(int=number)


def of_class(name, *data):
    return chunk(0x27FFA, chunk(0x2FFFB, uuid.UUID(name).bytes_le), chunk(0x2FFFC, *data), short(0x80027FFF))


def record(number, body, in_block=False):
    attributes = chunk(0x02008072, b"\x21", ident(number).bytes_le, bytes(4), b"\x0c\x03" * in_block, b"\0")
    return chunk(0x20008070, short(0x82000071), body, attributes, short(0x8200007F))


def point(x=0):
    return of_class("c3101a1d-f157-11d3-bfe7-0010830122f0", struct.pack("<B3d", 0x10, x, 0, 0))


def instance(block, x=0, last_row=(0, 0, 0, 1)):
    rows = struct.pack("<16d", 1, 0, 0, x, 0, 1, 0, 0, 0, 0, 1, 0, *last_row)
    return of_class("f9cfb638-b9d4-4340-87e3-c56e7865d96a", b"\x10", ident(block).bytes_le, rows, bytes(48))


def polycurve(*segments):
    return of_class("4ed7d4e0-e947-11d3-bfe5-0010830122f0", struct.pack("<BI60x", 0x10, len(segments)), *segments)


def line():
    return of_class("4ed7d4db-e947-11d3-bfe5-0010830122f0", struct.pack("<B8dI", 0x10, 0, 0, 0, 1, 0, 0, 0, 1, 3))


def array(data, size=None, crc=None):
    head = struct.pack("<IIB", len(data) if size is None else size, zlib.crc32(data) if crc is None else crc, 1)
    return head, chunk(PLAIN, zlib.compress(data))


def mesh(vertices, faces, doubles=None, count=None, **stated):
    """Of version 3.7. `count`, `size` and `crc` replace the true ones."""
    def packed(letter, points):
        return b"".join(struct.pack(f"<3{letter}", *each) for each in points)

    exact = [b"\0"] if not doubles else [
        b"\1", chunk(PLAIN, struct.pack("<3I", 1, 0, len(doubles)), *array(packed("d", doubles)))]
    return of_class("4ed7d4e4-e947-11d3-bfe5-0010830122f0",
                    struct.pack("<BII153xI", 0x37, count or len(vertices), len(faces), 4),
                    *(struct.pack("<4I", *face) for face in faces), *array(packed("f", vertices), **stated),
                    bytes(16 + 4 + 16 + 4), chunk(PLAIN, bytes(8)), bytes(4), *exact)


def model(objects, blocks=None, version=60):
    """`blocks` has the numbers of each block's objects, by its own number."""
    definitions = [
        chunk(0x20008076, of_class("26f8bff6-2618-417f-a158-153d64a94989", b"\x16", ident(number).bytes_le,
                                   struct.pack("<I", len(members)), *(ident(each).bytes_le for each in members),
                                   bytes(4)))
        for number, members in (blocks or {}).items()]
    tables = [chunk(kind, *records, short(0xFFFFFFFF)) for kind, records in
              ((0x10000021, definitions), (0x10000013, objects))]
    return b"3D Geometry File Format %8d" % version + b"".join(tables)
