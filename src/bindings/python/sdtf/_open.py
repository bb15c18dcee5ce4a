"""Opening a path, a URL, bytes or a file."""

import operator
import os
import re
from collections.abc import Mapping
from typing import IO, Any, TypeAlias

from . import _native
from ._asset import Asset
from ._errors import tell

FilePath: TypeAlias = str | os.PathLike[str]
Source: TypeAlias = FilePath | bytes | bytearray | memoryview | IO[bytes]
ALL_CORES = 2**32 - 1


def is_url(source: object) -> bool:
    return isinstance(source, str) and source[:8].lower().startswith(("http://", "https://"))


def public_name(url: str) -> str:
    """A URL without its user, password and query, which often are secrets."""
    return re.sub(r"(?s)//(?:[^/?#]*@)?([^?#]*).*", r"//\1", url, count=1)


def locate(source: Source, name: str | None) -> tuple[str | bytes | memoryview, str]:
    given: Any = source
    place: str | bytes | memoryview
    if is_url(given):
        place, known = given, public_name(given)
    elif isinstance(given, str | os.PathLike):
        place, known = os.fsencode(given), os.fsdecode(given)
    else:
        try:
            place = memoryview(given)
        except TypeError:
            if not hasattr(given, "read"):
                raise TypeError(f"expected a path, a URL, bytes or a file, not {type(given).__name__}") from None
            if isinstance(data := given.read(), str):
                raise TypeError("the file must be opened in binary mode") from None
            place = memoryview(data)
        # The library relies on what it has checked, so it gets a copy of bytes that could change.
        if not (place.c_contiguous and memoryview(place.obj).readonly):
            place = memoryview(place.tobytes())
        known = str(getattr(given, "name", "<bytes>"))
    return place, known if name is None else name


def told(name: str, handle: _native.Handle, omissions: int) -> _native.Handle:
    if omissions:
        tell(name, [f"something is missing or left out in {omissions:,} of its places; 'sdtf validate' lists them"])
    return handle


def open(source: Source, *, name: str | None = None,
         threads: int | None = None, mmap: bool = True, folder: FilePath | None = None, allow_outside: bool = False,
         token: str | None = None, headers: Mapping[str, str] | None = None, ca_file: FilePath | None = None,
         max_inflated: int = 0, max_memory: int = 0, max_visits: int = 0) -> Asset:
    """Opens an sdTF, or a gs-JSON model as the sdTF that it converts to.

    source: a path, an http(s) URL that is then read by ranges, the file's bytes, or a binary file object.
    name: what errors call it.
    threads: for long calls; all cores by default.
    mmap: False reads the file instead. A mapped file that another program shortens ends the process.
    folder, allow_outside: where external buffers are, and whether they may lie outside that folder.
    token, headers, ca_file: for a URL: a bearer token, more headers, and the certificates to trust.
    max_inflated, max_memory, max_visits: the library's limits; 0 for its defaults.
    """
    place, name = locate(source, name)
    limits = tuple(map(operator.index, (max_inflated, max_memory, max_visits)))
    return Asset(told(name, *_native.open(
        place, name, False, ALL_CORES if threads is None else max(threads, 1), mmap, allow_outside,
        None if folder is None else os.fsencode(folder), limits, token,
        tuple(f"{key}: {value}" for key, value in (headers or {}).items()),
        None if ca_file is None else os.fsencode(ca_file))), name)


def open_model(source: Source, name: str | None) -> tuple[_native.Handle, str]:
    place, name = locate(source, name)
    return told(name, *_native.open(place, name, True, 1, True, False, None, (0, 0, 0), None, (), None)), name
