"""An asset's places as an Arrow stream."""

from collections.abc import Mapping, Sequence
from typing import Any, TypeAlias

from . import _native
from ._errors import need

# In the order of sdtf_column_type.
TYPES = ("auto", "null", "boolean", "int64", "uint64", "double", "list", "string")
SPELLINGS: dict[object, str] = {bool: "boolean", int: "int64", float: "double", list: "list", str: "string"}
MEASURES = ("shape_length", "shape_area", "shape_volume")

Types: TypeAlias = Mapping[str, str | type]


def type_name(column: str, spelling: str | type) -> str:
    if (name := SPELLINGS.get(spelling, spelling)) not in TYPES:
        raise ValueError(f"the column {column!r} cannot have the type {spelling!r}; there are {', '.join(TYPES[1:])}")
    return str(name)


def ask_for(columns: Sequence[str] | str | None, types: Types | None, measures: bool) -> dict[str, str]:
    """The columns to name to the library, each with its type."""
    typed = {name: type_name(name, spelling) for name, spelling in (types or {}).items()}
    if columns is None:
        return typed
    names = [columns] if isinstance(columns, str) else list(columns)
    names += [name for name in MEASURES if measures and name not in names]
    if not names or len(set(names)) < len(names):
        raise ValueError("`columns` must name a column, and none twice")
    if others := typed.keys() - names:
        raise ValueError(f"`types` names {min(others)!r}, which is not among `columns`")
    return {name: typed.get(name, "auto") for name in names}


class Table:
    """What Asset.table gives. pyarrow.table, polars.DataFrame and DuckDB's queries take it, any number of times.

    It holds no values: each reader gets a stream of its own, and the asset stays open for it.
    """

    def __init__(self, handle: _native.Handle) -> None:
        self._handle = handle
        self._rows, self._columns = _native.describe(handle)

    @property
    def columns(self) -> list[str]:
        return list(self.types)

    @property
    def types(self) -> dict[str, str]:
        """By column: "null", "boolean", "int64", "uint64", "double", "list" (of doubles) or "string"."""
        return {name: TYPES[number] for name, number, _ in self._columns}

    def __len__(self) -> int:
        return self._rows

    def __repr__(self) -> str:
        return f"<sdtf.Table: {self._rows:,} rows of {self.types}>"

    def __arrow_c_stream__(self, requested_schema: object = None) -> object:
        return _native.stream(self._handle)[0]

    def __arrow_c_schema__(self) -> object:
        return _native.schema(self._handle)

    def _read(self, reader: Any) -> Any:
        """A failure of the stream is raised as our own, not as the reader's."""
        capsule, stream = _native.stream(self._handle)
        try:
            return reader(OneStream(capsule))
        except Exception:
            _native.check(stream)
            raise

    def to_arrow(self) -> Any:
        """A pyarrow.Table."""
        return self._read(need("pyarrow", "to_arrow").table)

    def to_polars(self) -> Any:
        """A polars.DataFrame."""
        return self._read(need("polars", "to_polars").DataFrame)

    def to_pandas(self) -> Any:
        """A pandas.DataFrame, through pyarrow. Integers and booleans stay so where values are missing."""
        pandas, arrow = need("pandas", "to_pandas"), need("pyarrow", "to_pandas")
        nullable = {arrow.int64(): pandas.Int64Dtype(), arrow.uint64(): pandas.UInt64Dtype(),
                    arrow.bool_(): pandas.BooleanDtype()}
        return self.to_arrow().to_pandas(types_mapper=nullable.get)


class OneStream:
    def __init__(self, capsule: object) -> None:
        self.capsule = capsule

    def __arrow_c_stream__(self, requested_schema: object = None) -> object:
        return self.capsule
