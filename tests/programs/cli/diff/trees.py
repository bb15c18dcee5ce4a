"""Assets from plain trees, and what `diff` says of two.

A node is a dict that may have `name`, `type`, `attributes`, `items` and `nodes`. An item or attribute is a bare value,
or a Thing. What `raw` gives stands for its own text in the JSON."""

import gzip
import json
import re
import uuid

from support import Case, binary, sdtf


class Thing(dict):
    """It may have `type`, `value`, `attributes`, and `view` (its bytes) with `contentType` and `id`."""


def raw(text):
    return f"@raw{text.encode().hex()}@"


def thing(value):
    return value if isinstance(value, Thing) else Thing(value=value)


def part(value, **attributes):
    return Thing(value=value, attributes=attributes)


def chunk(label, *nodes, **more):
    """As the plug-in writes it, with a fresh GUID."""
    return {"name": str(uuid.uuid4()), "nodes": nodes, **more,
            "attributes": {"Name": label, **more.get("attributes", {})}}


def branch(name, *items, **more):
    return {"name": name, "items": items, **more}


def listed(*items):
    return [chunk("c", branch("[0]", *items))]


def asset(chunks, rng=None, compress=False):
    """With `rng`, all that a writer may choose is chosen at random."""
    root = {name: [] for name in ("chunks", "nodes", "items", "attributes", "accessors", "bufferViews", "typeHints")}
    known, attached = {}, bytearray()

    def add(array, record):
        key = array, repr(record)
        if array == "chunks" or key not in known or (rng and rng.random() < 0.5):
            known[key] = len(root[array])
            root[array].append(dict(rng.sample(list(record.items()), len(record))) if rng else record)
        return known[key]

    def view(own):
        key = own["view"], own.get("contentType", "application/octet-stream")
        if key not in known:
            stored = gzip.compress(own["view"]) if compress else own["view"]
            kind = {"contentType": key[1], **({"contentEncoding": "gzip"} if compress else {})}
            known[key] = add("bufferViews", {"buffer": 0, "byteOffset": len(attached), "byteLength": len(stored),
                                             **kind})
            attached.extend(stored)
        return known[key]

    def record(own):
        out = {key: own[key] for key in ("name", "value") if key in own}
        if "type" in own:
            out["typeHint"] = add("typeHints", {"name": own["type"]})
        if "view" in own:
            out["accessor"] = add("accessors", {"bufferView": view(own), **({"id": own["id"]} if "id" in own else {})})
        if "attributes" in own:
            out["attributes"] = add("attributes", {key: record(thing(one)) for key, one in own["attributes"].items()})
        if "items" in own:
            out["items"] = [add("items", record(thing(each))) for each in own["items"]]
        if "nodes" in own:
            out["nodes"] = [add("nodes", record(each)) for each in own["nodes"]]
        return out

    for each in chunks:
        add("chunks", record(each))
    text = json.dumps({**root, "asset": {"version": "1.0"}, "buffers": [{"byteLength": len(attached)}]},
                      indent=rng and rng.choice([None, 1]), ensure_ascii=not rng or rng.random() < 0.5)
    return binary(re.sub(r'"@raw(\w*)@"', lambda found: bytes.fromhex(found[1]).decode(), text).encode(), attached)


def place(record):
    return "/".join(map(str, record["path"])) + (f"#{record['position']}" if "position" in record else "")


class Diffs(Case):
    def run_diff(self, a, b, *flags, **options):
        paths = [self.write(name, each if isinstance(each, bytes) else asset(each)) for name, each in zip("ab", (a, b))]
        return sdtf("diff", *paths, *flags, **options)

    def changes(self, a, b, *flags):
        return [json.loads(line) for line in self.run_diff(a, b, "--json", *flags).stdout.splitlines()]

    def brief(self, a, b, *flags):
        """Each change as its verb, its old place unless it was added, its new one if that differs, and its fields."""
        return [" ".join([each["change"], *dict.fromkeys(place(each[side]) for side in ("old", "new") if side in each),
                          *each.get("fields", [])]) for each in self.changes(a, b, *flags)]

    def text(self, a, b, *flags):
        return self.run_diff(a, b, *flags).stdout.decode().splitlines()
