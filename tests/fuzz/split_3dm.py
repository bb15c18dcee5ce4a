"""split_3dm.py FOLDER LONGEST FILE...: a file for each small brep, surface, extrusion and SubD. Missing files pass."""

import struct
import sys
from pathlib import Path

OBJECT_TABLE = 0x10000013
MESHED = 0x8 | 0x10 | 0x40000 | 0x40000000


def chunks(data):
    while len(data) >= 12:
        kind, size = struct.unpack_from("<Iq", data)
        size = 12 + (0 if kind & 0x80000000 else size)
        yield kind, data[:size]
        data = data[size:]


folder, longest = Path(sys.argv[1]), int(sys.argv[2])
folder.mkdir(parents=True, exist_ok=True)
for path in filter(Path.is_file, map(Path, sys.argv[3:])):
    file = memoryview(path.read_bytes())
    tables = chunks(file[32:]) if int(bytes(file[24:32])) >= 50 else []
    records = (each for kind, table in tables if kind == OBJECT_TABLE for _, each in chunks(table[12:]))
    for number, record in enumerate(records):
        if 24 < len(record) < longest - 64 and struct.unpack_from("<I", record, 16)[0] & MESHED:
            (folder / f"{path.stem}-{number}").write_bytes(
                b"".join([file[:32], struct.pack("<Iq", OBJECT_TABLE, len(record) + 12), record,
                          struct.pack("<Iq", 0xFFFFFFFF, 0)]))
