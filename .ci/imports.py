#!/usr/bin/env python3
"""imports.py CHECKOUT: holds the C source to the rules in docs/architecture.md, and lists what breaks them."""

import re
import sys
from collections.abc import Iterator
from graphlib import CycleError, TopologicalSorter
from pathlib import Path

# A folder may use those before it.
ORDER = [f"{tier}/{name}" for tier, names in {
    "reader": "os base json source asset buffers values query",
    "layers": "validate write geometry table gs http",
    "programs": "system common viewer serve cli",
    "bindings": "python js",
}.items() for name in names.split()]

# All that the users of the public headers may share with the library.
SHARED = re.compile(r"reader/(os/\w+|os/windows/win32|base/(utf8|hex))\.h")
PORTABLE = re.compile(r"(assert|ctype|errno|float|inttypes|limits|math|std\w+|string|time|libdeflate|jsmn"
                      r"|curl/curl|\w+intrin|arm_neon|wasm_simd128)\.h")
EXTENSION = re.compile(r"__attribute__|__builtin_(?!cpu_)|__asm|__typeof|__u?int128|#pragma|_Pragma")
# Comments and literals, but for the names of headers.
PROSE = re.compile(r"""(#include "[^"]*")|/\*.*?\*/|"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'""", re.DOTALL)
DEFINITION = re.compile(r"^(?!(?:\w+ )?static|typedef|SDTF_INLINE)\w[^;{}()=]*?\b(\w+)\([^;{}]*\)\n\{", re.MULTILINE)


def rank(name: str) -> int:
    return next((i for i, folder in enumerate(ORDER) if name.startswith(folder + "/")), -1)


def includes(text: str, opener: str) -> list[str]:
    return re.findall(f'^#include {opener}([^">]+)', text, re.MULTILINE)


def file_faults(name: str, text: str) -> Iterator[str]:
    outside = name.startswith(("programs/", "bindings/", "layers/http/"))
    if rank(name) < 0:
        yield "is in no folder that the order has"
    for header in includes(text, '"'):
        if rank(header) < 0 and not re.fullmatch(r"sdtf(_\w+)?\.h", header):
            yield f"includes {header}, which is neither public nor named from src/"
        elif rank(header) > rank(name):
            yield f"includes {header}, from a later folder"
        elif outside and 0 <= rank(header) < rank("layers/http/") and not SHARED.fullmatch(header):
            yield f"includes {header}, but may use the library only through its public headers"
    if not name.startswith(("reader/os/", "programs/", "bindings/")):
        yield from (f"includes <{each}>, but only reader/os knows the system"
                    for each in includes(text, "<") if not PORTABLE.fullmatch(each))
    if name != "reader/os/compiler.h":
        yield from (f"has {each}, which belongs in reader/os/compiler.h" for each in EXTENSION.findall(text))


def graph_faults(files: dict[str, str]) -> Iterator[str]:
    """x.c and x.h are one module, which uses those whose header it includes or whose function it names."""
    homes = {function: name for name, text in files.items() if name.endswith(".c") and "os/wasm/" not in name
             for function in DEFINITION.findall(text)}
    uses: dict[str, set[str]] = {}
    for name, text in files.items():
        words = set(re.findall(r"\w+", text)) if name.endswith(".c") else set()
        called = {homes[word] for word in words & homes.keys() - set(DEFINITION.findall(text))}
        yield from (f"{name}: calls into {other}, from a later folder" for other in called if rank(other) > rank(name))
        used = {other[:-2] for other in [*called, *includes(text, '"')] if other in files}
        uses.setdefault(name[:-2], set()).update(used - {name[:-2]})
    try:
        TopologicalSorter(uses).prepare()
    except CycleError as circle:
        yield "a circle: " + " uses ".join(reversed(circle.args[1]))


def faults(checkout: Path) -> Iterator[str]:
    def read(folder: Path) -> dict[str, str]:
        return {path.relative_to(folder).as_posix(): PROSE.sub(lambda found: found[1] or "", path.read_text())
                for path in sorted(folder.rglob("*.[ch]*"))
                if path.suffix in (".c", ".h", ".cpp") and "node_modules" not in path.parts}

    files = read(checkout / "src")
    yield from (f"{name}: {fault}" for name, text in files.items() for fault in file_faults(name, text))
    yield from graph_faults(files)
    for name, text in read(checkout / "bench").items():
        yield from (f"bench/{name}: includes {each}, which is not public" for each in includes(text, '"')
                    if rank(each) >= 0)


if __name__ == "__main__":
    sys.exit("\n".join(faults(Path(sys.argv[1]))) or 0)
