"""Record what the shared libraries promise, one fact a line, or check that every recorded fact still holds.

abidw reads the sonames and symbols from the libraries, and the types from a probe that is compiled from the public
headers alone. abidiff is not used: it takes a member put in `reserved` for a break, and does not see macros.
"""

import argparse
import re
import subprocess
import sys
import tempfile
from pathlib import Path
from xml.etree import ElementTree

FREE_MACROS = {"SDTF_API", "SDTF_VERSION_MINOR", "SDTF_VERSION_PATCH"}


def abidw(*arguments):
    return ElementTree.fromstring(subprocess.check_output(["abidw", *arguments]))


class Types:
    """The public types in abidw's description of the probe."""

    def __init__(self, corpus, include):
        self.by_id = {node.get("id"): node for node in corpus.iterfind(".//*[@id]")}
        self.headers = {str(path): path.read_text().splitlines() for path in include.iterdir()}

    def target(self, node):
        return self.by_id[node.get("type-id")]

    def spell(self, node):
        """A type without its typedefs, which abidw does not keep apart, and with integers named by their width."""
        if node.tag == "typedef-decl":
            return self.spell(self.target(node))
        if node.tag == "type-decl" and re.search("int|signed", node.get("name")):
            return f"{'u' if 'unsigned' in node.get('name') else ''}int{node.get('size-in-bits')}"
        if node.tag == "pointer-type-def":
            return self.spell(self.target(node)) + " *"
        if node.tag == "qualified-type-def":
            return self.spell(self.target(node)) + (" const" if node.get("const") else "")
        if node.tag == "array-type-def":
            return self.spell(self.target(node)) + "".join(f"[{each.get('length')}]" for each in node)
        if node.tag == "function-type":
            parameters = ["..." if each.get("is-variadic") else self.spell(self.target(each))
                          for each in node.iterfind("parameter")]
            return f"{self.spell(self.target(node.find('return')))} ({', '.join(parameters)})"
        return "anonymous" if node.get("is-anonymous") else node.get("name")

    def is_free(self, member):
        line = self.headers[member.get("filepath")][int(member.get("line")) - 1]
        return member.get("name") == "reserved" or "/* private" in line

    def layout(self, name, node):
        yield f"size {name}: {int(node.get('size-in-bits')) // 8}"
        for slot in node.iterfind("data-member"):
            member = slot.find("var-decl")
            kind, path = self.target(member), f"{name}.{member.get('name')}"
            if member.get("name") and not self.is_free(member):
                yield f"member {path}: {self.spell(kind)} at {int(slot.get('layout-offset-in-bits', 0)) / 8:g}"
            if kind.get("is-anonymous"):
                yield from self.layout(path, kind)

    def facts(self):
        for node in self.by_id.values():
            name = node.get("name")
            if node.get("filepath") not in self.headers or node.get("is-declaration-only"):
                continue
            if node.tag == "enum-decl":
                yield from (f"constant {each.get('name')}: {each.get('value')}" for each in node.iterfind("enumerator"))
            elif node.tag == "typedef-decl":
                if self.spell(node) != name:
                    yield f"typedef {name}: {self.spell(node)}"
            elif not node.get("is-anonymous"):
                yield from self.layout(name, node)


def describe(include, libraries):
    """The set of facts. Each is a subject, a colon and what holds for it."""
    corpora = [abidw(library) for library in libraries]
    homes = {symbol.get("name"): corpus.get("soname") for corpus in corpora for symbol in corpus.iter("elf-symbol")}
    includes = "".join(f'#include "{path}"\n' for path in sorted(include.iterdir()))
    declared = subprocess.check_output(["gcc", "-E", "-dD", "-xc", "-"], input=includes, text=True)
    functions = homes.keys() & set(re.findall(r"\b(\w+)\(", declared))
    with tempfile.NamedTemporaryFile() as probe:
        source = includes + "".join(f"__typeof__({name}) *probe_{name};\n" for name in sorted(functions))
        options = ["-g", "-fno-eliminate-unused-debug-types", "-shared", "-fPIC", "-o", probe.name]
        subprocess.run(["gcc", *options, "-xc", "-"], input=source, text=True, check=True)
        corpus = abidw("--load-all-types", probe.name)

    types = Types(corpus, include)
    facts = set(types.facts())
    for pointer in corpus.iterfind("abi-instr/var-decl"):
        name = pointer.get("name").removeprefix("probe_")
        facts.add(f"function {name}: {types.spell(types.target(types.target(pointer)))} in {homes[name]}")
    macros = re.findall(r"^#define (SDTF_\w+) (\S.*)", declared, re.MULTILINE)
    return facts | {f"constant {name}: {value}" for name, value in macros if name not in FREE_MACROS}


def breaks(recorded, found):
    now = dict(fact.split(": ", 1) for fact in found)
    for subject, was in (fact.split(": ", 1) for fact in sorted(recorded - found)):
        yield f"{subject} was {was}, and is {now.get(subject, 'gone')}"


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--record", action="store_true", dest="rewrite")
    parser.add_argument("record", type=Path)
    parser.add_argument("include", type=Path)
    parser.add_argument("libraries", nargs="+")
    arguments = parser.parse_args()
    found = describe(arguments.include.resolve(), arguments.libraries)
    if arguments.rewrite:
        arguments.record.write_text("".join(f"{fact}\n" for fact in sorted(found)))
    recorded = set(arguments.record.read_text().splitlines())
    if recorded - found:
        sys.exit("\n".join(["abi: these changes break programs that use the library:", *breaks(recorded, found)]))
    print(f"abi: all {len(recorded)} recorded facts hold")
    if found - recorded:
        print(f"abi: {len(found - recorded)} more are new; ./dev abi --record adds them")


if __name__ == "__main__":
    main()
