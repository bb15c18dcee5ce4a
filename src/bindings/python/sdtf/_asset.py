"""An open asset and its records. Each is read when it is asked for."""

import operator
import re
from collections.abc import Callable, Iterator, Sequence
from typing import Any, Generic, Self, TypeVar, overload

from . import _native
from ._errors import tell
from ._shapes import Shape, from_record
from ._table import MEASURES, TYPES, Table, Types, ask_for

T = TypeVar("T")
CHUNKS, ITEMS, VIEWS = 0, 2, 5  # as in sdtf_array
PATH = re.compile(r"\s*(?:\[([-\d\s,]*)\]|\{([-\d\s;]*)\})\s*", re.ASCII)


def parse_path(name: str) -> tuple[int, ...] | None:
    """The levels of "[0,1]" or "{0;1}"."""
    found = PATH.fullmatch(name)
    try:
        return tuple(map(int, re.split("[,;]", found[1] or found[2] or ""))) if found else None
    except ValueError:
        return None


def make_filter(chunk: str | int | None, branch: str | Sequence[int] | None, type: str | None,
                where: str | Sequence[str], limit: int | None) -> "_native.Filter":
    if limit is not None and limit < 1:
        raise ValueError("`limit` must be 1 or more")
    if not (branch is None or isinstance(branch, str)):
        branch = f"[{','.join(map(str, branch))}]"
    return (None if chunk is None else str(chunk), branch, type,
            (where,) if isinstance(where, str) else tuple(where), limit or 0, [])


class Records(Sequence[T], Generic[T]):
    """A list that reads a record when it is asked for it."""

    def __init__(self, indices: Sequence[int], read: Callable[[int], T]) -> None:
        self._indices, self._read = indices, read

    def __len__(self) -> int:
        return len(self._indices)

    @overload
    def __getitem__(self, at: int) -> T: ...

    @overload
    def __getitem__(self, at: slice) -> "Records[T]": ...

    def __getitem__(self, at: int | slice) -> "T | Records[T]":
        return Records(self._indices[at], self._read) if isinstance(at, slice) else self._read(self._indices[at])

    def __iter__(self) -> Iterator[T]:
        return map(self._read, self._indices)

    def __repr__(self) -> str:
        return f"[{', '.join(map(repr, self[:20]))}{f', ... {len(self):,} in all' if len(self) > 20 else ''}]"


class View:
    """A buffer view: a stored file, such as a picture or a 3dm model. `id` names an object inside it."""

    def __init__(self, asset: "Asset", index: int, id: str | None = None) -> None:
        self.asset, self.index, self.id = asset, index, id
        self.name, self.content_type, self.content_encoding, self.stored_size = _native.view(asset._handle, index)

    def read(self, *, decode: bool = True) -> memoryview:
        """Its bytes, read-only. They are inflated if need be, else not copied. They keep the asset open."""
        return _native.view_bytes(self.asset._handle, self.index, decode)

    def __repr__(self) -> str:
        return f"<sdtf.View {self.index}: {self.content_type!r}, {self.stored_size:,} bytes stored>"


class Attributed:
    asset: "Asset"
    _attributes: int | None

    def _records(self) -> "dict[str, _native.ItemRecord]":
        return {} if self._attributes is None else _native.attributes(self.asset._handle, self._attributes)

    @property
    def attribute_items(self) -> "dict[str, Item]":
        """The attributes with their types and views."""
        return {name: Item(self.asset, record) for name, record in self._records().items()}

    @property
    def attributes(self) -> dict[str, Any]:
        """Their values. One that has only an accessor is a View."""
        return {name: Item(self.asset, record).view if record[2] is None else record[2]
                for name, record in self._records().items()}


class Item(Attributed):
    """`value` is as json.loads gives it, but a number is the int, float or Decimal that `type` says.

    An item from Asset.items also has its place: `chunk` (the name), `branch` and `position`.
    """

    chunk: str | None = None
    branch: str | None = None
    position: int | None = None

    def __init__(self, asset: "Asset", record: "_native.ItemRecord") -> None:
        self.asset = asset
        self.index, self.type, self.value, self._accessor, self._attributes = record

    @property
    def view(self) -> View | None:
        """What its accessor names, if it has one."""
        if self._accessor is None:
            return None
        return View(self.asset, *_native.accessor(self.asset._handle, self._accessor))

    def shapes(self, *, tolerance: float = 0, doubles: bool = False, remesh: bool = False,
               edges: bool = False) -> list[Shape]:
        """Its points, lines and triangles; none if it is no geometry. A Note tells of what cannot be drawn.

        tolerance: how far they may lie from a curved shape. doubles: fill Shape.doubles too. remesh: ignore the
        meshes that Rhino stored with breps. edges: give the edges of breps too.
        """
        if self.index is None:
            raise ValueError("an attribute has no shapes")
        found = _native.shapes(self.asset._geometry(tolerance, doubles, remesh, edges), self.index)
        tell(self.asset.name, [f"item {self.index}: skipped {each}" for each in found if isinstance(each, str)])
        return [from_record(each) for each in found if not isinstance(each, str)]

    def __repr__(self) -> str:
        shown = repr(self.value) if self._accessor is None else "in a view"
        return f"<sdtf.Item {self.index}: {self.type!r}, {shown[:80]}{'...' if len(shown) > 80 else ''}>"


class Node(Attributed):
    """A chunk, or a branch below one. `name` is the one that people know; `stored_name` may be a GUID."""

    def __init__(self, asset: "Asset", record: "_native.NodeRecord") -> None:
        self.asset = asset
        self.index, self.stored_name, self.name, self.type, self._attributes, self._nodes, self._items = record

    @property
    def path(self) -> tuple[int, ...] | None:
        """(0, 1) for a branch named [0,1]."""
        return parse_path(self.stored_name or "")

    @property
    def branches(self) -> "Sequence[Node]":
        asset = self.asset
        return Records(memoryview(self._nodes).cast("I"),
                       lambda index: Node(asset, _native.node(asset._handle, False, index, None)))

    @property
    def items(self) -> Sequence[Item]:
        """Its own, without those of its branches."""
        return Records(memoryview(self._items).cast("I"), self.asset.item)

    def __repr__(self) -> str:
        return f"<sdtf.Node {self.name!r}: {len(self.branches):,} branches, {len(self.items):,} items>"


class Asset:
    """What sdtf.open gives. Threads can share it.

    `items` and `table` take the command's filters: `chunk` (a name or index), `branch` ("[0,*]" or (0, 1)), `type`
    ("rhino.*"), `where` ("Floor>3 and Layer=Walls*") and `limit`.
    """

    def __init__(self, handle: _native.Handle, name: str) -> None:
        self._open: _native.Handle | None = handle
        self._last_geometry: tuple[object, _native.Handle] | None = None
        self.name = name
        self._tell: Callable[[str, list[str]], None] = tell

    @property
    def _handle(self) -> _native.Handle:
        if (handle := self._open) is None:
            raise ValueError(f"{self.name}: the asset is closed")
        return handle

    def _geometry(self, *options: Any) -> _native.Handle:
        """It is kept, since it holds the views that it has inflated."""
        last = self._last_geometry
        if last is None or last[0] != options:
            last = self._last_geometry = options, _native.geometry(self._handle, [], *options)
        return last[1]

    def close(self) -> None:
        """The file is let go once no memoryview, table or stream needs it."""
        self._open = self._last_geometry = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def __repr__(self) -> str:
        return f"<sdtf.Asset {self.name!r}: {f'{len(self.chunks):,} chunks' if self._open else 'closed'}>"

    @property
    def info(self) -> dict[str, Any]:
        """The `asset` property: version, generator and copyright."""
        return dict(_native.info(self._handle) or {})

    @property
    def chunks(self) -> Sequence[Node]:
        return Records(range(_native.count(self._handle, CHUNKS)),
                       lambda index: Node(self, _native.node(self._handle, True, index, None)))

    @property
    def views(self) -> Sequence[View]:
        return Records(range(_native.count(self._handle, VIEWS)), lambda index: View(self, index))

    def chunk(self, name: str | int) -> Node:
        """The first chunk of that name, or the one of that index."""
        return Node(self, _native.node(self._handle, True, 0, str(name)))

    def item(self, index: int) -> Item:
        count = _native.count(self._handle, ITEMS)
        if not 0 <= operator.index(index) < count:
            raise IndexError(f"{self.name}: there is no item {index}; the asset has {count:,}")
        return Item(self, _native.item(self._handle, index))

    def items(self, *, chunk: str | int | None = None, branch: str | Sequence[int] | None = None,
              type: str | None = None, where: str | Sequence[str] = (), limit: int | None = None) -> Iterator[Item]:
        """The item in each place of the trees, in order."""
        conditions = make_filter(chunk, branch, type, where, limit)
        return self._places(_native.walk(self._handle, conditions), conditions[-1])

    def _places(self, walk: _native.Handle, notes: list[str]) -> Iterator[Item]:
        last, name = None, None
        more: bool | Exception = True
        while more is True:
            places, more = _native.places(walk)
            for record, chunk, branch, position in places:
                if chunk != last:
                    last, name = chunk, self.chunks[chunk].name
                item = Item(self, record)
                item.chunk, item.branch, item.position = name, branch, position
                yield item
        tell(self.name, notes)
        if isinstance(more, Exception):
            raise more

    def table(self, columns: Sequence[str] | str | None = None, *, types: Types | None = None, measures: bool = False,
              tolerance: float = 0, batch_rows: int = 0, chunk: str | int | None = None,
              branch: str | Sequence[int] | None = None, type: str | None = None, where: str | Sequence[str] = (),
              limit: int | None = None) -> Table:
        """A row for each place: chunk, branch, position, item, type, value, and a column for each attribute.

        columns: only these, which is faster.
        types: by column, in place of the type that its values suggest: bool, int, "uint64", float, list or str.
        measures: add shape_length, shape_area and shape_volume, of shapes that are meshed to `tolerance`.
        """
        conditions = make_filter(chunk, branch, type, where, limit)
        notes, asked = conditions[-1], ask_for(columns, types, measures)
        measured = measures or not asked.keys().isdisjoint(MEASURES)
        geometry = _native.geometry(self._handle, notes, tolerance, True, False, False) if measured else None
        numbered = tuple((name, TYPES.index(kind)) for name, kind in asked.items())
        handle = _native.table(self._handle, conditions, numbered, columns is None, geometry, max(batch_rows, 0))
        self._tell(self.name, notes)
        return Table(handle)
