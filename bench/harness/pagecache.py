"""Puts a file into a known state in the page cache, which can matter more than the reader does."""

import ctypes
import mmap
import os
import re
from pathlib import Path

from .results import Skip

HUGE_PAGE = 2 << 20


def evict(path: Path) -> None:
    """Drop the file's pages. Those that a process has mapped stay."""
    with path.open("rb") as file:
        os.fsync(file.fileno())
        os.posix_fadvise(file.fileno(), 0, 0, os.POSIX_FADV_DONTNEED)


def cached_bytes(path: Path) -> int:
    with path.open("rb") as file, mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_COPY) as mapping:
        pages = ctypes.create_string_buffer(-(-len(mapping) // mmap.PAGESIZE))
        address = ctypes.addressof(ctypes.c_char.from_buffer(mapping))
        libc = ctypes.CDLL(None, use_errno=True)
        if libc.mincore(ctypes.c_void_p(address), ctypes.c_size_t(len(mapping)), pages):
            raise OSError(ctypes.get_errno(), "mincore failed", str(path))
        return (len(pages) - pages.raw.count(0)) * mmap.PAGESIZE


def make_cold(path: Path) -> None:
    evict(path)
    if cached_bytes(path):
        raise Skip(f"{path} stays in the page cache: it is in use, or on a file system in memory")


def load(path: Path, size: int) -> None:
    """Cache the first `size` bytes, in huge pages where the file system has them.

    How a file was last written or read decides the size of its pages, and small ones make every
    fresh mapping several times as slow."""
    if size and _touch(path, size) < size - HUGE_PAGE:
        evict(path)
        _touch(path, size)


def load_in_small_pages(path: Path, size: int) -> None:
    evict(path)
    with path.open("rb") as file:
        os.posix_fadvise(file.fileno(), 0, 0, os.POSIX_FADV_RANDOM)
        while file.tell() < size and file.read(1 << 20):
            pass


def _touch(path: Path, size: int) -> int:
    """Returns how many bytes were mapped as huge pages."""
    with path.open("rb") as file, mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as mapping:
        if Path("/sys/kernel/mm/transparent_hugepage").is_dir():
            mapping.madvise(mmap.MADV_HUGEPAGE)
        for at in range(0, min(size, len(mapping)), 16 * mmap.PAGESIZE):
            mapping[at]
        found = re.search(r"FilePmdMapped:\s*(\d+)", Path("/proc/self/smaps_rollup").read_text())
        return int(found[1]) * 1024 if found else 0
