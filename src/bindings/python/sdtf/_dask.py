"""Many assets as one Dask data frame. Dask runs two kinds of task: surveys, which find each asset's columns, and then
a read for each partition, which is told every column's type."""

import glob
import os
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Literal

from ._asset import Asset
from ._errors import Error, need, tell
from ._open import FilePath, is_url, open, public_name
from ._table import MEASURES, TYPES, Table, Types, ask_for

NO_ASSET = b'{"asset":{"version":"1.0"}}'
ERROR = "error"
MOST_NOTES = 5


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
        return [Source(str(name), str(each) if "://" in str(each) else os.path.abspath(each))
                for name, each in given.items()]
    patterns = [given] if isinstance(given, str | os.PathLike) else given
    places = list(dict.fromkeys(place for pattern in patterns for place in expand(pattern, storage)))
    names = [public_name(place) if is_url(place) else place for place in places]
    uses = Counter(names)
    return [Source(name if uses[name] == 1 else f"{name}#{number}", place)
            for number, (name, place) in enumerate(zip(names, places))]


def key_of(name: str, attribute: str | None) -> str:
    """What asks for the column in any asset, whichever others that has."""
    return name if attribute is None else f"attributes.{attribute}"


@dataclass
class Survey:
    types: dict[str, str] = field(default_factory=dict)  # by key
    failures: dict[str, Exception] = field(default_factory=dict)  # by source
    notes: list[str] = field(default_factory=list)
    misfit: Error | None = None  # of a filter that names what an asset lacks

    def add_types(self, types: Iterable[tuple[str, str]]) -> None:
        for key, kind in types:
            both = {kind, self.types.get(key, kind)} - {"null"} or {"null"}
            self.types[key] = both.pop() if len(both) == 1 else "double" if both == {"int64", "double"} else "string"


@dataclass(frozen=True, repr=False)
class Reader:
    storage: Mapping[str, Any]
    opening: Mapping[str, Any]
    options: Mapping[str, Any]  # of Asset.table
    source_column: str
    keeps_errors: bool
    columns: Sequence[tuple[str, str, str]] = ()  # name, key, type
    surveyed: bool = False  # so the notes have been told, but for those of measuring

    def open(self, source: Source) -> Asset:
        place: str | bytes = source.place
        if "://" in source.place and not is_url(place):
            system, path = need("fsspec", f"reading {source.name}").url_to_fs(place, **self.storage)
            # Through a signed URL only what is needed is fetched.
            try:
                place = system.sign(path, expiration=3600)
            except NotImplementedError:
                place = system.cat_file(path)
        options: dict[str, Any] = {"threads": 1, **self.opening, "name": source.name}
        return open(place, **options)

    def table(self, source: Source, notes: list[str], **options: Any) -> Table | Error:
        """The error if the filter names what this asset lacks. That no item passes is no news either."""
        asset = self.open(source)
        asset._tell = lambda name, own: notes.extend(
            f"{name}: {each}" for each in own if not each.startswith("no item passes") or "is text, not a" in each)
        try:
            return asset.table(**options, **self.options)
        except Error as error:
            if error.status != "not-found" or "the server answered" in error.cause:
                raise
            return error

    def survey(self, sources: list[Source]) -> Survey:
        found = Survey()
        for source in sources:
            try:
                table = self.table(source, found.notes)
            except (Error, OSError) as error:
                found.failures[source.name] = error
                continue
            if isinstance(table, Error):
                found.misfit = table
            else:
                found.add_types((key_of(name, own), TYPES[number]) for name, number, own in table._columns)
        return found

    def rows(self, source: Source | None, wanted: Sequence[tuple[str, str, str]]) -> Any:
        """A pyarrow.Table; an empty one without a source."""
        types = {key: kind for _, key, kind in wanted} or {"item": "int64"}
        notes: list[str] = []
        table = self.table(source, notes, columns=list(types), types=types) if source else None
        tell("read_dask", [] if self.surveyed and types.keys().isdisjoint(MEASURES) else notes)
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
                parts.append(part([arrow.nulls(1, each.type) for each in empty.schema], 1, source.name, failure))
        frame = arrow.concat_tables(parts).to_pandas(types_mapper=pandas.ArrowDtype)
        return frame if columns is None else frame[list(columns)]


def run_survey(reader: Reader, groups: list[list[Source]]) -> Survey:
    dask = need("dask", "read_dask")
    whole, count = Survey(), sum(map(len, groups))
    for part in dask.compute(*(dask.delayed(reader.survey)(dask.delayed(each, traverse=False)) for each in groups)):
        whole.add_types(part.types.items())
        whole.failures.update(part.failures)
        whole.notes += part.notes
        whole.misfit = whole.misfit or part.misfit
    failed = f"{len(whole.failures):,} of {count:,} assets cannot be read"
    if len(whole.failures) == count or (whole.failures and not reader.keeps_errors):
        first = next(iter(whole.failures.values()))
        first.add_note(failed + '; with errors="column" the others are' * (len(whole.failures) < count))
        raise first
    if whole.misfit and not whole.types:
        raise whole.misfit
    if len(whole.notes) > MOST_NOTES:
        whole.notes[MOST_NOTES:] = [f"and {len(whole.notes) - MOST_NOTES:,} more notes"]
    tell("read_dask", whole.notes + [f'{failed}; see the column "{ERROR}"'] * bool(whole.failures))
    return whole


def name_columns(asked: dict[str, str], all_columns: bool, measures: bool,
                 taken: set[str]) -> list[tuple[str, str, str]]:
    """The library names them, as it would for one asset that had them all."""
    named = []
    for name, number, own in open(NO_ASSET).table(None if all_columns else list(asked), types=asked,
                                                  measures=measures)._columns:
        key = key_of(name, own)
        while name.casefold() in taken:
            name = f"attributes.{name}"
        taken.add(name.casefold())
        named.append((name, key, TYPES[number]))
    return named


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

    asked, fixed = ask_for(columns, types, measures), open(NO_ASSET).table(measures=True).types
    # By key. Only `value` and attributes can lack a type.
    keys = [key for _, key, _ in name_columns({name: fixed.get(name, "null") for name in asked}, False, False, set())
            ] if asked else []
    kinds = {key: fixed[key] if kind == "auto" and key in fixed and key != "value" else kind
             for key, kind in zip(keys, asked.values())}
    if columns is None or "auto" in kinds.values():
        found = run_survey(reader, groups)
        for name, key in zip(asked, keys):
            if kinds[key] == "auto" and key not in found.types:
                raise Error(f"no item of these assets has an attribute {name!r}", status="not-found")
        kinds = {**found.types, **{key: kind for key, kind in kinds.items() if kind != "auto"}}
        reader = replace(reader, surveyed=True)
        groups = [[replace(each, failure=str(found.failures[each.name])) if each.name in found.failures else each
                   for each in group] for group in groups]
    typed = kinds if columns is None else {name: kinds[key] for name, key in zip(asked, keys)}
    taken = {source_column.casefold(), *([ERROR] if reader.keeps_errors else [])}
    reader = replace(reader, columns=name_columns(typed, columns is None, measures, taken))
    return frames.from_map(reader, groups, meta=reader([]), label="read-sdtf", enforce_metadata=False)
