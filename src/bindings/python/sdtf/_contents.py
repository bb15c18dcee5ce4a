"""What a gs-JSON model has, from the JSON that the editor saves."""

from collections.abc import Iterator
from typing import Any, NamedTuple, TypeAlias

Entity: TypeAlias = int | tuple[int, int]
LEVELS = ("points", "vertices", "edges", "wires", "faces", "objects")
TYPES = {"acorn": 0, "ray": 1, "plane": 2, "circle": 3, "ellipse": 4, "polyline": 100, "nurbs-curve": 120,
         "bezier-curve": 121, "polymesh": 200, "nurbs-surface": 220, "bezier-surface": 221}
TYPE_NAMES = {number: name for name, number in TYPES.items()}
# The trees of a group's topos: the level of each, and whether it leads through the faces.
TREES = (("faces", 1), ("wires", 0), ("edges", 1), ("vertices", 1), ("edges", 0), ("vertices", 0))


class Object(NamedTuple):
    type: str | int  # such as "polymesh"; the number of one that is unknown
    wires: list[list[int]]  # the points of each
    closed: list[bool]  # for each wire
    faces: list[list[int]]
    parameters: list[Any]  # such as a circle's three axes, and its angles


class Group(NamedTuple):
    parent: str | None
    properties: dict[str, Any]
    members: dict[str, list[Entity]]  # by level


def flat(nested: Any) -> Iterator[int]:
    for each in nested:
        yield from flat(each) if isinstance(each, list) else [each]


def object_of(wires: list[list[int]], faces: list[list[int]], parameters: list[Any]) -> Object:
    return Object(TYPE_NAMES.get(parameters[0], parameters[0]), [[*filter((-1).__ne__, wire)] for wire in wires],
                  [-1 in wire for wire in wires], [face[:-1] for face in faces], parameters[1:])


def values_of(cells: list[Any], values: list[Any]) -> dict[Entity, Any]:
    found: dict[Entity, Any] = {}
    for index, cell in enumerate(cells):
        if isinstance(cell, list):
            found.update(((index, part), values[each]) for part, each in enumerate(flat(cell)) if each)
        elif cell:
            found[index] = values[cell]
    return found


def ring_starts(stored: list[Any], level: str) -> list[int]:
    """Where the vertices or edges of each of an object's wires, and then faces, begin."""
    starts = [0]
    for ring in stored[0] + stored[1]:
        starts.append(starts[-1] + len(ring) - (level == "edges" or ring[-1] == -1))
    return starts


def group_of(group: dict[str, Any], objects: list[Any]) -> Group:
    members: dict[str, list[Entity]] = {level: [] for level in LEVELS}
    members.update(points=group["points"], objects=group["objs"])
    for (level, of_faces), tree in zip(TREES, group["topos"]):
        for index, branches in tree:
            if level in ("faces", "wires"):
                members[level] += [(index, part) for part in branches]
                continue
            starts = ring_starts(objects[index], level)[of_faces * len(objects[index][0]):]
            members[level] += [(index, starts[ring] + part) for ring, parts in branches for part in parts]
    return Group(group["parent"], dict(group["props"]), members)


class Contents(NamedTuple):
    """What is deleted is left out, and so is an entity without a value."""

    metadata: dict[str, Any]
    points: dict[int, tuple[float, ...]]
    objects: dict[int, Object]
    attributes: dict[str, dict[str, dict[Entity, Any]]]  # by level, name and entity
    groups: dict[str, Group]

    @classmethod
    def of(cls, model: dict[str, Any]) -> "Contents":
        (numbers, positions), objects = model["geom"]["points"], model["geom"]["objs"]
        return cls(model["metadata"],
                   {point: tuple(map(float, positions[number])) for point, number in enumerate(numbers) if number},
                   {index: object_of(*each) for index, each in enumerate(objects) if each},
                   {level: {each["name"]: values_of(*each["values"]) for each in attributes}
                    for level, attributes in zip(LEVELS, model["attribs"].values())},
                   {group["name"]: group_of(group, objects) for group in model["groups"]})
