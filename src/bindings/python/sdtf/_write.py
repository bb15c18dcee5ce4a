"""Lists, trees and data frames to an asset."""

import operator
import os
from array import array
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import IO, Any, TypeAlias

from . import _native
from ._asset import Node, parse_path
from ._cells import HINTS, NO_INDEX, Encoder, plain
from ._errors import need, tell
from ._open import FilePath

Path: TypeAlias = tuple[int, ...]


def as_path(key: Any) -> Path | None:
    try:
        path = parse_path(key) if isinstance(key, str) else tuple(
            map(operator.index, key if isinstance(key, tuple) else [key]))
    except TypeError:
        return None
    return path if path and all(-2**31 <= level < 2**31 for level in path) else None


def as_list(data: Any) -> list[Any] | None:
    """None for one value. A tuple is a value, such as a point."""
    if hasattr(data, "notna"):  # pandas marks what is missing in several ways
        return [plain(each) if present else None for each, present in zip(data.tolist(), data.notna().tolist())]
    to_list = getattr(data, "to_pylist", None) or getattr(data, "to_list", None)  # pyarrow, Polars
    data = to_list() if to_list else plain(data)
    single = isinstance(data, str | bytes | bytearray | memoryview | tuple | Mapping) or not isinstance(data, Iterable)
    return None if single else list(data)


def branches_of(data: Any, nests: bool, path: Path = ()) -> Iterator[tuple[Path, list[Any]]]:
    if not path and isinstance(data, Mapping) and (not data or any(map(as_path, data))):
        for key, values in data.items():
            if (own := as_path(key)) is None:
                raise ValueError(f"{key!r} is no path, such as (0, 1) or '{{0;1}}'")
            yield own, [values] if (found := as_list(values)) is None else found
        return
    values = [data] if (found := as_list(data)) is None else found
    lists = [isinstance(each, list) or getattr(each, "ndim", 0) > 0 for each in values] if nests and not set(
        map(type, values)) <= HINTS.keys() else []
    if not any(lists):
        yield path or (0,), values
    elif all(lists):
        for number, each in enumerate(values):
            yield from branches_of(each, nests, (*path, number))
    else:
        raise ValueError("a list holds both values and lists; put a list that is one value in sdtf.Value")


def frame_columns(frame: Any) -> list[tuple[Any, Any]]:
    if hasattr(frame, "iloc"):
        named = [name for name in frame.index.names if name is not None and name not in frame.columns]
        return list((frame.reset_index(named) if named else frame).items())
    if hasattr(frame, "get_columns"):
        return [(column.name, column) for column in frame.get_columns()]
    if not hasattr(frame, "__arrow_c_stream__"):
        raise TypeError(f"expected a dict of chunks or a data frame, not {type(frame).__name__}")
    table = need("pyarrow", "writing an Arrow stream").table(frame)
    return list(zip(table.column_names, table.columns))


def paths_of(keys: Sequence[list[Any]]) -> list[Path]:
    """For each row. A column's values are numbered as they first appear, unless they all are paths."""
    levels: list[list[Path]] = []
    for column in keys:
        distinct = list(dict.fromkeys(column))
        spelled = [as_path(each) if isinstance(each, str) else None for each in distinct]
        by_value = {each: path if path and all(spelled) else (number,)
                    for number, (each, path) in enumerate(zip(distinct, spelled))}
        levels.append([by_value[each] for each in column])
    return [sum(row, ()) for row in zip(*levels)]


class Writer(Encoder):
    def node(self, is_chunk: bool, name: str | None, nodes: Iterable[int], items: Iterable[int],
             attributes: Mapping[str, Any]) -> int:
        return _native.add_node(self.writer, is_chunk, name, array("I", nodes), array("I", items),
                                self.attribute_set(attributes) if attributes else NO_INDEX)

    def tree(self, name: str, places: Iterable[tuple[Path, Iterable[int]]], attributes: Mapping[str, Any]) -> None:
        joined: dict[Path, "array[int]"] = {}
        for path, items in places:
            joined.setdefault(path, array("I")).extend(items)
        nodes = [self.node(False, f"[{','.join(map(str, path))}]", (), joined[path], {}) for path in sorted(joined)]
        self.node(True, name, nodes, (), attributes)

    def copy(self, node: Node, name: str | None, hint: str | None, attributes: Mapping[str, Any],
             copied: dict[int, int | None]) -> int:
        """A chunk if `name` is set. `copied` has each node below it, with None while it is being copied."""
        for branch in node.branches:
            if branch.index not in copied:
                copied[branch.index] = None
                copied[branch.index] = self.copy(branch, None, hint, {}, copied)
        nodes = [index for branch in node.branches if (index := copied[branch.index]) is not None]
        if len(nodes) < len(node.branches):
            raise ValueError(f"{node.asset.name}: node {node.index} is its own descendant")
        own: dict[str, Any] = node.attribute_items
        if name is not None and node.name != node.stored_name:
            own["Name"] = name
        return self.node(name is not None, node.stored_name if name is None else name, nodes,
                         self.items(list(node.items), hint), {**own, **attributes})

    def chunk(self, name: str, data: Any, hint: str | None, attributes: Mapping[str, Any]) -> None:
        if isinstance(data, Node):
            self.copy(data, name, hint, attributes, {})
            return
        # Under these hints a value is itself a list.
        nests = hint is None or not hint.startswith(("geometry.", "color", "json"))
        branches = list(branches_of(data, nests))
        indices = iter(self.items([each for _, values in branches for each in values], hint))
        self.tree(name, [(path, [index for _, index in zip(values, indices)]) for path, values in branches], attributes)

    def table(self, data: dict[str, Any], hints: Mapping[str, str], branch_by: Sequence[str], items: str | None,
              attributes: Mapping[str, Mapping[str, Any]]) -> None:
        columns = {name: found for name, column in data.items() if (found := as_list(column)) is not None}
        if len(columns) < len(data) or len(set(map(len, columns.values()))) > 1:
            raise ValueError("the columns must be lists of one length")
        rows: dict[Path, list[int]] = {}
        for row, path in enumerate(paths_of([columns[name] for name in branch_by])):
            rows.setdefault(path, []).append(row)
        others = [self.column(name, values, hints.get(name))
                  for name, values in columns.items() if items not in (None, name)]
        for name in columns if items is None else [items]:
            indices = self.items(columns[name], hints.get(name), others)
            places: list[tuple[Path, Iterable[int]]] = [(path, map(indices.__getitem__, own))
                                                        for path, own in rows.items()]
            self.tree(name, places if branch_by else [((0,), indices)], attributes.get(name, {}))


def target_of(target: FilePath | IO[bytes]) -> bytes | Callable[[bytes], None]:
    def put(piece: bytes) -> None:
        file: Any = target
        while piece:  # an unbuffered file may take only a part
            taken = file.write(piece)
            piece = piece[taken:] if isinstance(taken, int) else b""

    return os.fsencode(target) if isinstance(target, str | os.PathLike) else put


def write(target: FilePath | IO[bytes], data: Any, *, types: Mapping[str, str | type] | None = None,
          branch_by: str | Sequence[str] = (), items: str | None = None,
          attributes: Mapping[str, Mapping[str, Any]] | None = None, gzip: bool = False, index: bool = False,
          copyright: str | None = None) -> None:
    """Writes an asset. A file is replaced atomically, and is JSON if its name ends in .jsdtf.

    data: a data frame, of which each column becomes a chunk; or a dict from a chunk's name to a list (one branch),
        nested lists or a dict of paths (a tree), or a chunk of an open asset. A value is None, a bool, int, float,
        Decimal, str or UUID, a tuple (a point), a dict (JSON), bytes (a view), an Item or a Value.
    types: by chunk or column, a type hint such as "int64" or "geometry.plane".
    branch_by: the columns whose values put the rows into branches.
    items: the column to make the only chunk of. The others become its items' attributes.
    attributes: by chunk, its own attributes.
    gzip: compress the views. index: store an index, with which a large asset opens at once.
    """
    pairs = list(data.items()) if isinstance(data, Mapping) else frame_columns(data)
    named = {str(name): each for name, each in pairs}
    if len(named) < len(pairs):
        raise ValueError("two columns have the same name")
    keys = [branch_by] if isinstance(branch_by, str) else list(branch_by)
    hints = {name: hint if isinstance(hint, str) else HINTS.get(hint, "json") for name, hint in (types or {}).items()}
    for name in (*keys, *hints, *(attributes or {}), *([] if items is None else [items])):
        if name not in named:
            raise ValueError(f"nothing is named {name!r}; there are {', '.join(map(repr, named))}")
    notes: list[str] = []
    output = target_of(target)
    source = os.fsdecode(output) if isinstance(output, bytes) else str(getattr(target, "name", "<file>"))
    handle = _native.writer(output, source, notes, gzip, index, copyright)
    writer = Writer(handle)
    if keys or items is not None or not isinstance(data, Mapping):
        writer.table(named, hints, keys, items, attributes or {})
    else:
        for name, each in named.items():
            writer.chunk(name, each, hints.get(name), (attributes or {}).get(name, {}))
    _native.finish(handle)
    tell(source, notes)
