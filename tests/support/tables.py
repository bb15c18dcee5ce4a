"""What a table should hold, worked out from an asset's JSON by the rules of docs/tables.md, and random assets."""

import json
import math
import random

from support import split

REAL, WHOLE = ("double", "single", "decimal"), tuple(f"{u}int{bits}" for u in ("", "u") for bits in (8, 16, 32, 64))
FIXED = ["chunk", "branch", "position", "item", "type", "value"]
WORDS = {"NaN": math.nan, "Infinity": math.inf, "-Infinity": -math.inf}


class Number(str):
    """As the file spells it."""


def content_of(data):
    return json.loads(split(data)[0].rstrip(b"\0") if data[:4].lower() == b"sdtf" else data,
                      parse_int=Number, parse_float=Number)


def loaded(value):
    if isinstance(value, (list, dict)):
        return [*map(loaded, value)] if isinstance(value, list) else {key: loaded(each) for key, each in value.items()}
    return json.loads(value) if isinstance(value, Number) else value


def places(content):
    """Yields (chunk's label, branch, position, index, item, attributes)."""
    def record(array, index):
        return {} if index is None else content[array][int(index)]

    def below(label, node, branch):
        for position, index in enumerate(node.get("items", [])):
            item = record("items", index)
            yield label, branch, position, int(index), item, record("attributes", item.get("attributes"))
        for child in node.get("nodes", []):
            yield from below(label, record("nodes", child), record("nodes", child).get("name"))

    for chunk in content.get("chunks", []):
        name = record("attributes", chunk.get("attributes")).get("Name", {}).get("value")
        yield from below(name if type(name) is str else chunk.get("name"), chunk, None)


def hint_of(content, item):
    return None if item.get("typeHint") is None else content["typeHints"][int(item["typeHint"])]["name"]


def typed(value, hint):
    """As a bool, int, float or list of floats, if it is one."""
    if isinstance(value, Number):
        plain = loaded(value)
        return float(value) if hint in REAL else int(plain) if hint in WHOLE and plain == int(plain) else plain
    if hint in REAL and type(value) is str and value in WORDS:
        return WORDS[value]
    if hint == "color" and type(value) is str:
        return [int(part) / 255 for part in (value + ",255").split(",")[:4]]
    if isinstance(value, list) and all(isinstance(each, Number) for each in value):
        return [*map(float, value)]
    return value if isinstance(value, bool) else object


def column(cells):
    """The type and values of a column of (value, hint). JSON in a text column is left as ("json", value)."""
    values = [None if value is None else typed(value, hint) for value, hint in cells]
    kinds, whole = {type(each) for each in values} - {type(None)}, [each for each in values if type(each) is int]
    for name, fits in (("null", not kinds), ("boolean", kinds == {bool}), ("list", kinds == {list}),
                       ("int64", kinds == {int} and all(-2**63 <= each < 2**63 for each in whole)),
                       ("uint64", kinds == {int} and all(0 <= each < 2**64 for each in whole)),
                       ("double", kinds <= {int, float} and all(abs(each) <= 2**53 for each in whole))):
        if fits:
            return name, [float(each) if name == "double" and each is not None else each for each in values]
    return "string", [value if value is None or type(value) is str else ("json", loaded(value)) for value, _ in cells]


def expected(content):
    """By column, with an attribute's under ("attribute", name): its type and values."""
    rows = list(places(content))
    result = {name: (kind, [row[at] for row in rows])
              for at, (name, kind) in enumerate(zip(FIXED, ("string", "string", "int64", "int64")))}
    result["type"] = "string", [hint_of(content, row[4]) for row in rows]
    result["value"] = column([(row[4].get("value"), hint_of(content, row[4])) for row in rows])
    for name in dict.fromkeys(name for row in rows for name in row[5]):
        found = [row[5].get(name, {}) for row in rows]
        result["attribute", name] = column([
            (each if each.get("value") is None and "accessor" in each else each.get("value"), hint_of(content, each))
            for each in found])
    return result


def assert_holds(case, types, columns, wanted):
    """`columns` has a list of values by name."""
    case.assertEqual(len({name.lower() for name in types}), len(wanted))
    for name, (key, (kind, values)) in zip(types, wanted.items()):
        case.assertTrue(name == key if key in FIXED else name.endswith(key[1].replace("\0", "\ufffd")), (name, key))
        case.assertEqual(types[name], kind, name)
        found = [("json", json.loads(got)) if type(want) is tuple else got for got, want in zip(columns[name], values)]
        case.assertEqual((len(columns[name]), repr(found)), (len(values), repr(values)), name)


KINDS = [
    ("double", lambda r: r.choice([r.uniform(-9, 9), r.randrange(9), 1e300, "NaN", "-Infinity", -0.0])),
    ("int32", lambda r: r.choice([r.randrange(-99, 99), 7.0])),
    ("int64", lambda r: r.choice([-2**63, 2**63 - 1, 2**53 + 1, 5])),
    ("uint64", lambda r: r.choice([2**64 - 1, 0])),
    ("boolean", lambda r: r.random() < 0.5),
    ("string", lambda r: "".join(r.choices(["a", "12", '"', "\\", "\n", "é", "🏗", "\0", "NaN"], k=r.randrange(4)))),
    ("color", lambda r: r.choice([[r.random(), 0, 1, 1], "255, 51, 0"])),
    ("geometry.point3d", lambda r: [r.uniform(-1e3, 1e3), r.randrange(9), 1e-7]),
    ("json", lambda r: r.choice([{"a b": [1, " x "]}, [[1, 2], []], [True], [], [None, 1], ["7"]])),
    (None, lambda r: r.choice([3, 2.5, -4])),
]
NAMES = ["Layer", "layer", "LAYER", "Id", "item", "Type", "é", "É", 'q"', "", "attributes.Id", "a\0", "x" * 70,
         *(f"n{n}" for n in range(12))]


def random_asset(seed):
    """JSON in one of several layouts. Every third is large enough for the fast path, and some for threads."""
    r = random.Random(seed)

    def maker():
        kinds = r.sample(range(len(KINDS)), r.choice([1, 1, 1, 2]))

        def make():
            number = r.choice(kinds)
            members = [("value", None if r.random() < 0.05 else KINDS[number][1](r))]
            members += [("typeHint", number)] if KINDS[number][0] else []
            return dict(r.sample(members, len(members)) if seed % 2 else members)
        return make

    count = r.randrange(1, 30) if seed % 3 else 300 if seed % 12 else 2500
    makers, value = {name: maker() for name in r.sample(NAMES, r.randrange(len(NAMES)))}, maker()
    lacking = r.choice([0, 0, 0.3])
    sets = [{name: make() for name, make in makers.items() if r.random() >= lacking} for _ in range(count)]
    items = [{**value(), **({"attributes": r.choice([n, n, 0])} if r.random() < 0.9 else {})} for n in range(count)]
    nodes = [{"name": f"[0,{n}]", "items": r.choices(range(count), k=r.randrange(count)), "nodes": [0] * (n == 3)}
             for n in range(4)]
    chunks = [{"name": "a\tb", "nodes": [1, 3]}, {"name": "id", "attributes": count, "items": [0], "nodes": [2, 0]}]
    content = {"asset": {"version": "1.0"}, "chunks": chunks, "nodes": nodes, "items": items,
               "attributes": [*sets, {"Name": {"value": "Known"}}],
               "typeHints": [{"name": name} for name, _ in KINDS if name]}
    return json.dumps(content, indent=r.choice([None, None, 2]), ensure_ascii=r.random() < 0.5).encode()
