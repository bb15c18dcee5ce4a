"""Building and editing a gs-JSON model."""

import io
import itertools
import json
import operator
from array import array
from collections.abc import Iterable, Sequence
from typing import IO, Any, TypeAlias

from . import _native
from ._asset import Asset
from ._cells import spelled
from ._contents import LEVELS, TYPES, Contents, Entity
from ._errors import tell
from ._open import FilePath, Source, open_model
from ._write import target_of

Vector: TypeAlias = Sequence[float]
DATA_TYPES = ("string", "number", "boolean", "string[]", "number[]", "boolean[]")


def unpacked(numbers: Any) -> Any:
    """Those of a NumPy array or a memoryview as lists."""
    return numbers.tolist() if hasattr(numbers, "tolist") else numbers


def position_in(names: Sequence[str], name: str) -> int:
    if name not in names:
        raise ValueError(f"expected one of {', '.join(names)}, not {name!r}")
    return names.index(name)


def indices(numbers: Iterable[int]) -> bytes:
    try:
        return array("I", iter(unpacked(numbers))).tobytes()
    except OverflowError:
        raise ValueError("points, objects and their parts are numbered from 0 to 2**32 - 1") from None


def doubles(rows: Iterable[Vector], width: int) -> bytes:
    listed = list(unpacked(rows))
    if any(len(row) != width for row in listed):
        raise ValueError(f"expected {width} numbers at a time")
    return array("d", itertools.chain.from_iterable(listed)).tobytes()


def entity_of(level: str, entity: Entity) -> tuple[int, int, int]:
    whole = level in ("points", "objects")
    number = position_in(LEVELS, level)
    if whole == isinstance(entity, Sequence):
        raise TypeError(f"one of the {level} is named by {'its number' if whole else '(object, part)'}")
    index, part = memoryview(indices(entity if isinstance(entity, Sequence) else (entity, 0))).cast("I")
    return number, index, part


def as_json(value: Any) -> str:
    return json.dumps(value, default=spelled, allow_nan=False, ensure_ascii=False)


class Model:
    """A gs-JSON model that can change. A call that raises changes nothing.

    Points and objects are named by numbers, which they keep. A vertex, edge, wire or face is named by (object, part),
    with the parts counted from 0 in their object. A level is "points", "vertices", "edges", "wires", "faces" or
    "objects".
    """

    def __init__(self, source: "Source | Asset | Model | None" = None) -> None:
        """Empty, or a copy of a model, or of an Asset as `sdtf convert` makes one."""
        self._notes: list[str] = []
        model, self.name = (None, "<model>") if source is None else opened(source)
        self._editor = _native.editor(model, self.name, self._notes)
        tell(self.name, self._notes)

    def save(self, target: FilePath | IO[bytes]) -> None:
        """A file is replaced atomically."""
        _native.save(self._editor, target_of(target))

    def __bytes__(self) -> bytes:
        """The file. sdtf.open takes it too."""
        self.save(file := io.BytesIO())
        return file.getvalue()

    def __reduce__(self) -> tuple[Any, ...]:
        return Model, (bytes(self),)

    def contents(self) -> Contents:
        """A copy of all that it has now, to read. It takes as long as saving and parsing."""
        return Contents.of(json.loads(bytes(self)))

    def merge(self, other: "Source | Asset | Model") -> tuple[int, int]:
        """Adds its live points and objects in their order, and gives the numbers of the first of each.

        Attributes and groups of one name become one. The other's parents and properties win.
        """
        first = _native.merge(self._editor, opened(other)[0])
        tell(self.name, self._notes)
        return first

    def add_points(self, positions: Iterable[Vector]) -> range:
        """Each position is (x, y, z)."""
        data = doubles(positions, 3)
        first = _native.add_points(self._editor, data)
        return range(first, first + len(data) // 24)

    def add_polyline(self, points: Iterable[int], closed: bool = False) -> int:
        return _native.add_object(self._editor, TYPES["polyline"], indices(points), closed, b"", b"", b"")

    def add_polymesh(self, faces: Iterable[Sequence[int] | Sequence[Sequence[int]]]) -> int:
        """A face is its points, or a list of its outline and its holes, which then becomes triangles."""
        rings: list[Any] = []
        holes = bytearray()
        for face in map(unpacked, unpacked(faces)):
            own = face if len(face) > 0 and isinstance(unpacked(face[0]), Sequence) else [face]
            rings += own
            holes += b"\0" + b"\1" * (len(own) - 1)
        return _native.add_object(self._editor, TYPES["polymesh"], indices(itertools.chain.from_iterable(rings)),
                                  False, indices(map(len, rings)), bytes(holes), b"")

    def _add_framed(self, kind: str, origin: int, axes: list[Vector], angles: Vector | None = None) -> int:
        frame = doubles(axes, 3) + (b"" if angles is None else doubles([angles], 2))
        return _native.add_object(self._editor, TYPES[kind], indices([origin]), False, b"", b"", frame)

    def add_ray(self, origin: int, direction: Vector) -> int:
        return self._add_framed("ray", origin, [direction, (0, 0, 0)])

    def add_plane(self, origin: int, x: Vector, y: Vector) -> int:
        """`y` is any other direction in the plane."""
        return self._add_framed("plane", origin, [x, y])

    def add_circle(self, origin: int, x: Vector, y: Vector, angles: Vector | None = None) -> int:
        """The length of `x` is the radius. An arc has two angles, in degrees from `x` towards `y`."""
        return self._add_framed("circle", origin, [x, y], angles)

    def add_ellipse(self, origin: int, x: Vector, y: Vector, angles: Vector | None = None) -> int:
        """The lengths of `x` and `y` are the radii."""
        return self._add_framed("ellipse", origin, [x, y], angles)

    def delete_points(self, points: Iterable[int]) -> None:
        """Their vertices go too, and so does a face or object that then has too few."""
        _native.delete(self._editor, LEVELS.index("points"), indices(points))

    def delete_objects(self, objects: Iterable[int]) -> None:
        """Their points stay, until `purge`."""
        _native.delete(self._editor, LEVELS.index("objects"), indices(objects))

    def move_points(self, points: Iterable[int], positions: Iterable[Vector]) -> None:
        _native.move(self._editor, False, indices(points), doubles(positions, 3))

    def transform(self, objects: Iterable[int], matrix: Iterable[Vector]) -> None:
        """`matrix` is 4 rows, with the translation in the last column. Shared points move for all their objects."""
        _native.move(self._editor, True, indices(objects), doubles(zip(*unpacked(matrix), strict=True), 4))

    def weld(self, tolerance: float = 0) -> int:
        """Replaces each point by the first remaining one within the tolerance. Gives how many went."""
        return _native.thin_out(self._editor, tolerance)

    def purge(self) -> int:
        """Deletes the points that no object uses. Gives how many went."""
        return _native.thin_out(self._editor)

    def define_attribute(self, level: str, name: str, data_type: str) -> None:
        """The type is "string", "number" or "boolean", or one of them with [] for lists."""
        _native.set_attribute(self._editor, position_in(LEVELS, level), name, 1 + position_in(DATA_TYPES, data_type))

    def delete_attribute(self, level: str, name: str) -> None:
        _native.set_attribute(self._editor, position_in(LEVELS, level), name, 0)

    def set_value(self, level: str, name: str, entity: Entity, value: Any) -> None:
        """None takes the value away."""
        _native.set_entity(self._editor, entity_of(level, entity), name, as_json(value))

    def set_group(self, name: str, parent: str | None = None) -> None:
        """Adds the group if it is new, and puts it in the parent, or else at the top."""
        _native.set_group(self._editor, name, parent, True)

    def delete_group(self, name: str) -> None:
        """Its members stay in the model, and its children go to its parent."""
        _native.set_group(self._editor, name, None, False)

    def set_member(self, group: str, level: str, entity: Entity, member: bool = True) -> None:
        """Puts an entity in a group, or takes it out."""
        _native.set_entity(self._editor, entity_of(level, entity), group, operator.truth(member))

    def set_property(self, group: str | None, name: str, value: Any) -> None:
        """The value is any JSON. With None for the group, it is one of the metadata."""
        _native.set_property(self._editor, group, name, as_json(value))

    def delete_property(self, group: str | None, name: str) -> None:
        _native.set_property(self._editor, group, name, None)


def opened(source: Source | Asset | Model) -> tuple[_native.Handle, str]:
    if isinstance(source, Model):
        return open_model(bytes(source), source.name)
    if not isinstance(source, Asset):
        return open_model(source, None)
    notes: list[str] = []
    file = io.BytesIO()
    _native.write_gs(_native.geometry(source._handle, notes, 0, False, False, False), file.write)
    tell(source.name, notes)
    return open_model(file.getvalue(), source.name)
