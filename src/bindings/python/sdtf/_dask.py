"""Many assets as one Dask data frame. Dask runs two kinds of task: surveys, which find each asset's columns, and then
a read for each partition, which is told every column's type."""

import glob
import os
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, Literal

from ._asset import Asset
from ._errors import Error, need, tell
from ._open import FilePath, is_url, open, public_name
from ._table import TYPES, Table, Types, ask_for

NO_ASSET = b'{"asset":{"version":"1.0"}}'
ERROR = "error"


@dataclass(frozen=True, repr=False)  # `place` may hold a secret
class Source:
    name: str
    place: str
    failure: str | None = None  # that the survey met


def expand(pattern: FilePath, storage: Mapping[str, Any]) -> list[str]:
    text = os.fspath(pattern)
    if is_url(text):
        return [text]
    if "://" in text and glob.has_magic(text):
        system, path = need("fsspec", f"reading {public_name(text)}").url_to_fs(text, **storage)
        found = [system.unstrip_protocol(each) for each in system.glob(path)]
    elif "://" in text:
        found = [text]
    else:
        text = os.path.expanduser(text)
        literal = os.path.isfile(text) or not glob.has_magic(text)
        found = [os.path.abspath(each) for each in ([text] if literal else glob.glob(text, recursive=True))]
    if not found:
        raise FileNotFoundError(f"no file matches {public_name(text)}")
    return sorted(found)


def list_sources(given: FilePath | Iterable[FilePath] | Mapping[str, FilePath],
                 storage: Mapping[str, Any]) -> list[Source]:
    if isinstance(given, Mapping):
        places = [os.fspath(each) for each in given.values()]
        return [Source(str(name), each if "://" in each else os.path.abspath(each)) for name, each in zip(given, places)]
    patterns = [given] if isinstance(given, str | os.PathLike) else given
    places = list(dict.fromkeys(place for pattern in patterns for place in expand(pattern, storage)))
    names = [public_name(place) if is_url(place) else place for place in places]
    uses = Counter(names)
    return [Source(name if uses[name] == 1 else f"{name}#{number}", place)
            for number, (name, place) in enumerate(zip(names, places))]


def key_of(name: str, attribute: str | None) -> str:
    """What asks for the column in any asset, whichever others that has."""
    return name if attribute is None else f"attributes.{attribute}"


def widen(first: str, second: str) -> str:
    both = {first, second} - {"null"}
    return "null" if not both else both.pop() if len(both) == 1 else "double" if both == {"int64", "double"} else "string"


@dataclass(frozen=True, repr=False)
class Reader:
    storage: Mapping[str, Any]
    opening: Mapping[str, Any]
    options: Mapping[str, Any]  # of Asset.table
    source_column: str
    keeps_errors: bool
    columns: Sequence[tuple[str, str, str]] = ()  # name, key, type

    def open(self, source: Source) -> Asset:
        place: str | bytes = source.place
        if "://" in source.place and not is_url(place):
            system, path = need("fsspec", f"reading {source.name}").url_to_fs(place, **self.storage)
            # Through a signed URL only what is needed is fetched.
            try:
                place = system.sign(path, expiration=3600)
            except NotImplementedError:
                place = system.cat_file(path)
        return open(place, **{"threads": 1, **self.opening, "name": source.name})

    def table(self, asset: Asset, **options: Any) -> Table | Error:
        """The error if the filter names what this asset lacks."""
        try:
            return asset.table(**options, **self.options)
        except Error as error:
            if error.status != "not_found" or "the server answered" in error.cause:
                raise
            return error

    def survey(self, sources: list[Source]) -> tuple[dict[str, str], dict[str, Exception], Error | None]:
        """The types by key, the failures by source, and why the filter fits none of the assets, if so."""
        types: dict[str, str] = {}
        failures: dict[str, Exception] = {}
        misfit = None
        for source in sources:
            try:
                table = self.table(self.open(source))
            except (Error, OSError) as error:
                failures[source.name] = error
                continue
            if isinstance(table, Error):
                misfit = table
                continue
            for name, number, attribute in table._columns:
                key = key_of(name, attribute)
                types[key] = widen(types.get(key, "null"), TYPES[number])
        return types, failures, misfit

    def rows(self, source: Source | None, wanted: Sequence[tuple[str, str, str]]) -> Any:
        """A pyarrow.Table; an empty one without a source."""
        types = {key: kind for _, key, kind in wanted} or {"item": "int64"}
        table = self.table(self.open(source), columns=list(types), types=types) if source else None
        if not isinstance(table, Table):
            table = open(NO_ASSET).table(list(types), types=types)
        return table.to_arrow().rename_columns([name for name, _, _ in wanted] or ["item"]).select(range(len(wanted)))

    def __call__(self, sources: list[Source], columns: Sequence[str] | None = None) -> Any:
        """One partition. Dask sets `columns` to those that a query uses."""
        arrow, pandas = need("pyarrow", "read_dask"), need("pandas", "read_dask")
        # The errors are those of every column, whichever others are asked for.
        whole = columns is None or (self.keeps_errors and ERROR in columns)
        wanted = [each for each in self.columns if whole or each[0] in (columns or ())]
        empty = self.rows(None, wanted)

        def part(rows: Any, count: int, name: str | None, failure: str | None) -> Any:
            texts = {self.source_column: name, **({ERROR: failure} if self.keeps_errors else {})}
            own = [arrow.repeat(arrow.scalar(text, arrow.string()), count) for text in texts.values()]
            return arrow.table([own[0], *rows, *own[1:]], [self.source_column, *empty.column_names, *list(texts)[1:]])

        parts = [part(empty.columns, 0, None, None)]
        for source in sources:
            failure = source.failure
            try:
                if failure is None:
                    rows = self.rows(source, wanted)
                    parts.append(part(rows.columns, rows.num_rows, source.name, None))
            except (Error, OSError) as error:
                if not self.keeps_errors:
                    raise
                failure = str(error)
            if failure is not None:
                parts.append(part([arrow.nulls(1, field.type) for field in empty.schema], 1, source.name, failure))
        frame = arrow.concat_tables(parts).to_pandas(types_mapper=pandas.ArrowDtype)
        return frame if columns is None else frame[list(columns)]


def run_survey(reader: Reader, groups: list[list[Source]]) -> tuple[dict[str, str], dict[str, Exception]]:
    dask = need("dask", "read_dask")
    types: dict[str, str] = {}
    failures: dict[str, Exception] = {}
    misfit = None
    for own_types, own_failures, own_misfit in dask.compute(
            *(dask.delayed(reader.survey, pure=False)(dask.delayed(group, traverse=False)) for group in groups)):
        types.update({key: widen(types.get(key, "null"), kind) for key, kind in own_types.items()})
        failures.update(own_failures)
        misfit = misfit or own_misfit
    count = sum(map(len, groups))
    if failures and (not reader.keeps_errors or len(failures) == count):
        first = next(iter(failures.values()))
        first.add_note(f"{len(failures):,} of {count:,} assets cannot be read."
                       + ' With errors="column" the others are.' * (len(failures) < count))
        raise first
    if misfit and not types:
        raise misfit
    tell("read_dask", [f'{len(failures):,} of {count:,} assets cannot be read; see the column "error"'][:len(failures)])
    return types, failures


def read_dask(sources: FilePath | Iterable[FilePath] | Mapping[str, FilePath],
              columns: Sequence[str] | str | None = None, *, types: Types | None = None, measures: bool = False,
              errors: Literal["raise", "column"] = "raise", source_column: str = "source",
              assets_per_partition: int | None = None, storage_options: Mapping[str, Any] | None = None,
              open_options: Mapping[str, Any] | None = None, **options: Any) -> Any:
    """The tables of many assets as one Dask data frame, with a column that names each row's source.

    Unless `columns` and all their `types` are given, the assets are first read once, on the cluster, to find them.

    sources: a glob, or a list of paths, globs and http(s) URLs, or a dict of them by name. s3:// and the like go
        through fsspec, which gets `storage_options`.
    columns, types, measures, options: as for Asset.table. An asset that lacks what a filter names has no rows.
    errors: with "column", an asset that cannot be read is one row, with the message in the column "error".
    open_options: for sdtf.open.
    """
    frames = need("dask.dataframe", "read_dask")
    if errors not in ("raise", "column"):
        raise ValueError('`errors` must be "raise" or "column"')
    reader = Reader(storage_options or {}, open_options or {}, options, source_column, errors == "column")
    listed = list_sources(sources, reader.storage)
    if not listed:
        raise ValueError("no asset is named")
    size = assets_per_partition or min(len(listed) // 64 + 1, 64)
    groups = [listed[at:at + size] for at in range(0, len(listed), size)]

    # The library names the columns, as it would for one asset that had them all.
    nothing = open(NO_ASSET)
    fixed = nothing.table(measures=True).types
    asked = ask_for(columns, types, measures)
    probe = {name: fixed.get(name, "null") for name in asked}
    keys = [key_of(name, own) for name, _, own in nothing.table(list(asked), types=probe)._columns] if asked else []
    kinds = {key: fixed[key] if kind == "auto" and key in fixed and key != "value" else kind
             for key, kind in zip(keys, asked.values())}
    failures: dict[str, Exception] = {}
    if columns is None or "auto" in kinds.values():
        found, failures = run_survey(reader, groups)
        for name, key in zip(asked, keys):
            if kinds[key] == "auto" and key not in found:
                raise Error(f"no item of these assets has an attribute {name!r}", status="not_found")
        chosen = {key: found[key] if kind == "auto" else kind for key, kind in kinds.items()}
        kinds = {**found, **chosen} if columns is None else chosen
    shown = nothing.table(None if columns is None else list(asked), measures=measures,
                          types=kinds if columns is None else dict(zip(asked, kinds.values())))
    taken = {source_column.casefold(), *([ERROR] if reader.keeps_errors else [])}
    named = []
    for name, number, attribute in shown._columns:
        key = key_of(name, attribute)
        while name.casefold() in taken:
            name = f"attributes.{name}"
        taken.add(name.casefold())
        named.append((name, key, TYPES[number]))
    reader = replace(reader, columns=named)
    groups = [[replace(each, failure=str(failures[each.name])) if each.name in failures else each for each in group]
              for group in groups]
    return frames.from_map(reader, groups, meta=reader([]), label="read-sdtf", enforce_metadata=False)
