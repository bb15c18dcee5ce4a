"""What the workloads hold. The order of the random draws fixes their bytes."""

import gzip
import struct
from array import array
from collections.abc import Callable, Iterator

from .draft import Draft, Record

LAYERS = ["Façade::Glazing", "Structure::Columns", "Structure::Slabs", 'Services::Pipe 2"']
AWKWARD = ['"', "\\", "\n", "\t", "\x01", "é", "\U0001f3d7", "]}", "[{", ",", '\\"', "C:\\", "wall"]
PARTS_A_VIEW = 100


def numbers(draft: Draft, per_branch: int = 1000) -> None:
    values = array("d", (draft.rng.uniform(-1000, 1000) for _ in range(draft.scaled(2_000_000))))
    draft.add_hints("double")
    draft.add_copies("items", ({"value": value, "typeHint": 0} for value in values))
    draft.add_tree(per_branch, 0)
    draft.expect_sum("sum_of_values", values)


def one_branch(draft: Draft) -> None:
    numbers(draft, per_branch=1 << 32)


def awkward_text(draft: Draft) -> str:
    return "".join(draft.rng.choices(AWKWARD, k=draft.rng.randrange(4, 24)))


def mixed_items(draft: Draft) -> None:
    values = array("d")

    def number() -> float:
        values.append(draft.rng.uniform(-1000, 1000))
        return values[-1]

    shapes: dict[str, Callable[[], Record]] = {
        "double": lambda: {"value": number()},
        "string": lambda: {"value": awkward_text(draft)},
        "geometry.point3d": lambda: {"value": [number(), number(), number()]},
        "boolean": lambda: {"value": draft.rng.random() < 0.5},
        "json": lambda: {"value": {"note": awkward_text(draft), "at": [number()]}},
        "geometry.sphere": lambda: {"value": {"center": [number(), number(), number()], "radius": 1.0}},
        "data": dict,
    }
    makers = list(shapes.values())
    hints = [draft.rng.randrange(len(makers)) for _ in range(draft.scaled(1_300_000))]
    draft.add_hints(*shapes)
    draft.add("items", ({**makers[hint](), "typeHint": hint} for hint in hints))
    draft.add_tree(1000)
    radii = hints.count(list(shapes).index("geometry.sphere"))
    draft.expect_sum("sum_of_values", [*values, radii])


def part_attributes(draft: Draft, n: int) -> Record:
    rng = draft.rng
    return {
        "Name": {"value": f"Part {n}", "typeHint": 1},
        "Layer": {"value": rng.choice(LAYERS), "typeHint": 1},
        "Id": {"value": draft.guid(), "typeHint": 2},
        "Area": {"value": rng.uniform(0.1, 40), "typeHint": 3},
        "Floor": {"value": rng.randrange(60), "typeHint": 4},
        "Color": {"value": [rng.randrange(256) / 255 for _ in range(3)] + [1.0], "typeHint": 5},
    }


def mixed_attributes(draft: Draft, n: int) -> Record:
    attributes = part_attributes(draft, n) | {"Note": {"value": awkward_text(draft), "typeHint": 1}}
    return {name: each for name, each in attributes.items() if draft.rng.random() < 0.8}


def building(draft: Draft, describe: Callable[[Draft, int], Record] = part_attributes) -> None:
    count = draft.scaled(200_000)
    areas = array("d")

    def attribute_sets() -> Iterator[Record]:
        for n in range(count):
            attributes = describe(draft, n)
            if "Area" in attributes:
                areas.append(attributes["Area"]["value"])
            yield attributes

    def mesh() -> bytes:
        return gzip.compress(struct.pack("<8192f", *(draft.rng.randrange(512) / 8 for _ in range(8192))), 6, mtime=0)

    parts = range(count * draft.copies)
    draft.add_hints("data", "string", "guid", "double", "int32", "color")
    draft.add_copies("attributes", attribute_sets())
    draft.add_views((mesh() for _ in range(0, count, PARTS_A_VIEW)),
                    contentType="application/octet-stream", contentEncoding="gzip")
    draft.add("items", ({"accessor": n, "typeHint": 0, "attributes": n} for n in parts))
    draft.add("accessors", ({"bufferView": n // PARTS_A_VIEW, "id": draft.guid()} for n in parts))
    draft.add_tree(500, 0)
    draft.expect_sum("sum_of_area", areas)


def mixed_building(draft: Draft) -> None:
    building(draft, mixed_attributes)


def shapes(draft: Draft, sizes: list[int], per_branch: int) -> None:
    """An item for each size: a point for 1, a plane for 3, else a polyline of that many points."""
    coordinates = array("d")

    def item(size: int) -> Record:
        points = [[draft.rng.uniform(-50, 50) for _ in range(3)] for _ in range(size)]
        coordinates.extend(c for point in points for c in point)
        return {"value": points[0] if size == 1 else points, "typeHint": {1: 0, 3: 1}.get(size, 2)}

    draft.add_hints("geometry.point3d", "geometry.plane", "geometry.polyline")
    draft.add_copies("items", map(item, sizes))
    draft.add_tree(per_branch)
    draft.expect_sum("sum_of_values", coordinates)


def geometry(draft: Draft) -> None:
    shapes(draft, [(1, 3, 12)[n % 3] for n in range(draft.scaled(300_000))], 300)


def one_polyline(draft: Draft) -> None:
    shapes(draft, [draft.scaled(1_600_000), 1, 3], 3)


def blobs(draft: Draft) -> None:
    count = draft.scaled(1000)
    draft.add_hints("data")
    draft.add_views((draft.rng.randbytes(1 << 20) for _ in range(count)), contentType="application/octet-stream")
    draft.add("items", ({"accessor": n, "typeHint": 0} for n in range(count)))
    draft.add("accessors", ({"bufferView": n} for n in range(count)))
    draft.add_tree(100, 0)
