"""Python's values as the writer takes them."""

import datetime
import json
import math
import numbers
import uuid
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Any, TypeAlias

from . import _native
from ._asset import Item, View

NO_INDEX = 2**32 - 1
INTEGERS = {"int32": range(-2**31, 2**31), "int64": range(-2**63, 2**63), "uint64": range(2**64)}
POINTS = {2: "geometry.point2d", 3: "geometry.point3d", 4: "geometry.point4d"}
HINTS = {bool: "boolean", int: "int64", float: "double", str: "string"}
WORDS = {math.inf: '"Infinity"', -math.inf: '"-Infinity"'}

Cell: TypeAlias = tuple[str, str | None, int]  # type, JSON, accessor


@dataclass(frozen=True)
class Value:
    """An item or attribute to write, with what its plain value cannot say.

    `type` is a type hint such as "geometry.plane". Bytes become a view with that `content_type` and `name`.
    """

    value: Any
    type: str | None = None
    attributes: Mapping[str, Any] | None = None
    content_type: str | None = None
    name: str | None = None


def plain(value: Any) -> Any:
    """NumPy's arrays and numbers as Python's own."""
    if getattr(getattr(value, "dtype", None), "kind", "") == "M":  # its tolist can give nanoseconds
        value = value.astype("datetime64[us]")
    return value.tolist() if hasattr(value, "tolist") and not isinstance(value, memoryview) else value


def spelled(value: Any) -> Any:
    """For json.dumps, what it does not know."""
    if isinstance(value, datetime.date | datetime.time):
        return value.isoformat()
    if isinstance(value, uuid.UUID):
        return str(value)
    if plain(value) is value:
        raise TypeError(f"sdTF cannot hold a {type(value).__name__}")
    return plain(value)


def integer_type(low: int, high: int) -> str:
    return next((name for name, held in INTEGERS.items() if low in held and high in held), "decimal")


def type_of(value: Any) -> str:
    if type(value) is not bool and isinstance(value, int):
        return integer_type(int(value), int(value))
    if isinstance(value, tuple) and len(value) in POINTS and all(
            isinstance(each, numbers.Real) and not isinstance(each, bool) for each in value):
        return POINTS[len(value)]
    kinds = (bool, "boolean"), (float, "double"), (Decimal, "decimal"), (uuid.UUID, "guid"), (type(None), "data")
    return next((name for kind, name in kinds if isinstance(value, kind)),
                "json" if isinstance(value, list | tuple | dict) else "string")


def json_of(value: Any, hint: str) -> str | None:
    if value is None:
        return None
    if isinstance(value, float | Decimal) and not Decimal(value).is_finite():
        return WORDS.get(float(value), '"NaN"')
    if isinstance(value, Decimal) or (hint == "string" and type(value) in (int, float)):
        return json.dumps(str(value)) if hint == "string" else str(value)
    return json.dumps(value, separators=(",", ":"), ensure_ascii=False, allow_nan=False, default=spelled)


def plain_type(values: Sequence[Any], hint: str | None) -> str | None:
    """The type of values that the extension takes as they are."""
    kinds = set(map(type, values)) - {type(None)}
    if len(kinds) != 1 or (kind := kinds.pop()) not in HINTS:
        return None
    if kind is not int:
        return HINTS[kind] if hint in (None, HINTS[kind]) else None
    present = [each for each in values if each is not None]
    low, high = min(present), max(present)
    hint = hint or integer_type(low, high)
    return hint if hint in INTEGERS and low in INTEGERS[hint] and high in INTEGERS[hint] else None


class Encoder:
    """Adds items, attributes and views to a writer. What is copied from an asset is stored once."""

    def __init__(self, writer: _native.Handle) -> None:
        self.writer = writer
        self.views: dict[tuple[object, int], int] = {}

    def accessor(self, view: View) -> int:
        key = view.asset, view.index
        if key not in self.views:
            gzipped = view.content_encoding == "gzip"
            self.views[key] = _native.add_view(self.writer, view.read(decode=not gzipped), view.content_type,
                                               view.name, gzipped)
        return _native.add_accessor(self.writer, self.views[key], view.id)

    def cell(self, given: Any, hint: str | None) -> Cell:
        own = given if isinstance(given, Value) else Value(given)
        value, hint, view = plain(own.value), own.type or hint, None
        if isinstance(value, Item):
            value, hint, view = value.value, hint or value.type, value.view
        elif isinstance(value, View):
            value, view = None, value
        elif isinstance(value, bytes | bytearray | memoryview):
            index = _native.add_view(self.writer, memoryview(value), own.content_type, own.name, False)
            hint = hint or ("image" if (own.content_type or "").startswith("image/") else "data")
            return hint, None, _native.add_accessor(self.writer, index, None)
        hint = hint or type_of(value)
        return hint, json_of(value, hint), self.accessor(view) if view else NO_INDEX

    def column(self, name: str, values: Sequence[Any], hint: str | None) -> "_native.Column":
        """Numbers share the type that holds them all, and a None gets the type of the rest."""
        if hint in (None, "double") and set(map(type, values)) - {type(None)} == {int, float} and all(
                type(each) is not int or abs(each) <= 2**53 for each in values):
            values = [each if each is None else float(each) for each in values]
        if found := plain_type(values, hint):
            return name, found, tuple(values)
        cells = tuple(each if each is None else self.cell(each, hint) for each in values)
        first: str = next((each[0] for each in cells if each), "data")
        return name, hint or first, cells

    def attributes(self, values: Mapping[str, Any]) -> "tuple[_native.Column, ...]":
        """Of one row, in which a None is kept as a null."""
        return tuple((name, "data", (self.cell(value, None),)) for name, value in values.items())

    def attribute_set(self, values: Mapping[str, Any]) -> int:
        index = _native.add_rows(self.writer, 1, None, self.attributes(values))
        return NO_INDEX if index is None else index

    def items(self, values: Sequence[Any], hint: str | None, columns: "Iterable[_native.Column]" = ()) -> range:
        """Adds the values, each with its own attributes and its row of the columns. Returns their indices."""
        name, hint, cells = self.column("", values, hint)
        shared, last = tuple(columns), None
        if not any(issubclass(kind, Value | Item) for kind in set(map(type, values))):
            last = _native.add_rows(self.writer, len(cells), (name, hint, cells), shared)
        else:
            for row, each in enumerate(values):
                own = self.attributes(own_attributes(each))
                own += tuple((key, kind, (column[row],)) for key, kind, column in shared)
                last = _native.add_rows(self.writer, 1, (name, hint, (cells[row],)), own)
        return range(0) if last is None else range(last + 1 - len(cells), last + 1)


def own_attributes(value: Any) -> Mapping[str, Any]:
    if isinstance(value, Value):
        return own_attributes(value.value) if value.attributes is None else value.attributes
    return value.attribute_items if isinstance(value, Item) else {}
