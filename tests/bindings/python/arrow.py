"""Reads an Arrow C stream with ctypes alone, as Arrow's specification lays it out."""

from ctypes import (CFUNCTYPE, POINTER, Structure, byref, c_char_p, c_double, c_int, c_int32, c_int64, c_uint8,
                    c_uint64, c_void_p, cast, py_object, pythonapi, string_at)


class Schema(Structure):
    pass


class Array(Structure):
    pass


class Stream(Structure):
    pass


Schema._fields_ = [("format", c_char_p), ("name", c_char_p), ("metadata", c_char_p), ("flags", c_int64),
                   ("n_children", c_int64), ("children", POINTER(POINTER(Schema))), ("dictionary", c_void_p),
                   ("release", CFUNCTYPE(None, POINTER(Schema))), ("private", c_void_p)]
Array._fields_ = [*((name, c_int64) for name in ("length", "null_count", "offset", "n_buffers", "n_children")),
                  ("buffers", POINTER(c_void_p)), ("children", POINTER(POINTER(Array))), ("dictionary", c_void_p),
                  ("release", CFUNCTYPE(None, POINTER(Array))), ("private", c_void_p)]
Stream._fields_ = [("get_schema", CFUNCTYPE(c_int, POINTER(Stream), POINTER(Schema))),
                   ("get_next", CFUNCTYPE(c_int, POINTER(Stream), POINTER(Array))),
                   ("get_last_error", CFUNCTYPE(c_char_p, POINTER(Stream))),
                   ("release", CFUNCTYPE(None, POINTER(Stream))), ("private", c_void_p)]
pythonapi.PyCapsule_GetPointer.argtypes = [py_object, c_char_p]
pythonapi.PyCapsule_GetPointer.restype = POINTER(Stream)


def values_of(schema, array):
    def buffer(number, kind):
        return cast(array.buffers[number], POINTER(kind))

    def bits(number):
        return [bool(byte >> bit & 1) for byte in buffer(number, c_uint8)[:(rows + 7) // 8] for bit in range(8)][:rows]

    rows, kind = array.length, schema.format.decode()
    if kind == "n":
        return [None] * rows
    if kind in ("u", "+l"):
        ends = buffer(1, c_int32)[:rows + 1]
        whole = string_at(array.buffers[2], ends[-1]) if kind == "u" else values_of(schema.children[0][0],
                                                                                    array.children[0][0])
        values = [whole[a:b].decode() if kind == "u" else whole[a:b] for a, b in zip(ends, ends[1:])]
    else:
        values = bits(1) if kind == "b" else buffer(1, {"l": c_int64, "L": c_uint64, "g": c_double}[kind])[:rows]
    return [each if valid else None for each, valid in zip(values, bits(0))] if array.null_count else values


def read(table):
    """A list of values by column. Takes a table, or the capsule of its stream."""
    capsule = table.__arrow_c_stream__() if hasattr(table, "__arrow_c_stream__") else table
    stream, schema, batch = pythonapi.PyCapsule_GetPointer(capsule, b"arrow_array_stream"), Schema(), Array()
    assert stream[0].get_schema(stream, byref(schema)) == 0
    fields = [each[0] for each in schema.children[:schema.n_children]]
    columns = {field.name.decode(): [] for field in fields}
    while not (failed := stream[0].get_next(stream, byref(batch))) and batch.release:
        for number, values in enumerate(columns.values()):
            values += values_of(fields[number], batch.children[number][0])
        batch.release(byref(batch))
    schema.release(byref(schema))
    if failed:
        raise RuntimeError(stream[0].get_last_error(stream).decode())
    return columns
