"""Points, lines and triangles."""

import math
from typing import Any, NamedTuple

from . import _native

KINDS = ("points", "lines", "triangles")
# The format of each array, and the shape of one of its rows.
LAYOUTS: tuple[tuple[str, list[int]], ...] = (
    ("f", [3]), ("d", [3]), ("f", [3]), ("B", [4]), ("f", [2]), ("I", [3]), ("I", []), ("d", [4, 4]))


class Shape(NamedTuple):
    """Each array is a read-only memoryview, which numpy.asarray takes without a copy, or None.

    Vertex i lies at origin + positions[i], moved by each of the instances. Z is up.
    """

    kind: str  # "points", "lines" or "triangles"
    origin: tuple[float, float, float]
    name: str  # of the Rhino object
    color: tuple[float, float, float, float] | None
    positions: memoryview  # float32, n by 3
    doubles: memoryview | None  # float64, n by 3, with the origin added; only if asked for
    normals: memoryview | None  # float32, n by 3
    colors: memoryview | None  # uint8, n by 4
    uvs: memoryview | None  # float32, n by 2
    triangles: memoryview | None  # uint32, m by 3
    starts: memoryview | None  # uint32: polyline i has the vertices from starts[i] to starts[i + 1] - 1
    instances: memoryview  # float64, k by 4 by 4: [x, y, z, 1] @ instances[j] moves a vertex


def shaped(data: Any, code: str, row: list[int]) -> Any:
    return None if data is None else data.cast(code, [len(data.cast(code)) // math.prod(row), *row])


def from_record(record: "_native.ShapeRecord") -> Shape:
    kind, origin, name, color, arrays = record
    return Shape(KINDS[kind], origin, name, color, *(shaped(data, *layout) for data, layout in zip(arrays, LAYOUTS)))
