"""What the package raises and warns of."""

import importlib
import os
import sys
import warnings
from typing import Any


class Error(Exception):
    """A failure of the library. A file that the system refuses raises OSError instead.

    `status` is a stable word such as "json", "range" or "not-found". `pointer` is a JSON pointer such as
    "/items/17/accessor", and `offset` a byte's place in the file; each is None where there is none.
    """

    __module__ = "sdtf"

    def __init__(self, message: str, source: str = "", status: str = "argument", cause: str = "",
                 pointer: str | None = None, offset: int | None = None) -> None:
        super().__init__(message)
        self.source, self.status, self.cause, self.pointer, self.offset = source, status, cause, pointer, offset


class Note(UserWarning):
    """Something was left out, mended or not found, and the call went on."""


def from_library(source: str, status: str, number: int, message: str, cause: str, pointer: str,
                 offset: int) -> Exception:
    if status == "io" and number:
        return OSError(number, message, source)
    return Error(f"{source}: {message}", source, status, cause, pointer or None, offset if offset >= 0 else None)


def tell(source: str, notes: list[str]) -> None:
    """Warns of the notes, at the first line outside this package."""
    frame, level = sys._getframe(), 1
    while notes and frame.f_back and os.path.dirname(frame.f_code.co_filename) == os.path.dirname(__file__):
        frame, level = frame.f_back, level + 1
    while notes:
        warnings.warn(f"{source}: {notes.pop(0)}", Note, stacklevel=level)


def need(module: str, user: str) -> Any:
    """A package that only some calls need."""
    try:
        return importlib.import_module(module)
    except ImportError as error:
        raise ImportError(f"{user} needs {module}: {error}", name=module) from error
