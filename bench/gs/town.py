"""A generated gs-JSON model: a town of boxes, with a face and an object attribute and a group for each street."""

import json
import math
import random
from pathlib import Path
from typing import Any

FACES = [(0, 3, 2, 1), (0, 1, 5, 4), (1, 2, 6, 5), (2, 3, 7, 6), (3, 0, 4, 7), (4, 5, 6, 7)]
CORNERS = [(0, 0, 0), (1, 0, 0), (1, 1, 0), (0, 1, 0), (0, 0, 1), (1, 0, 1), (1, 1, 1), (0, 1, 1)]
STREET = 100


def attribute(level: str, name: str, data_type: str, numbers: list[Any], values: list[Any]) -> dict[str, Any]:
    return {"data_type": data_type, "geom_type": level, "name": name, "values": [numbers, [None, *values]]}


def town(boxes: int) -> dict[str, Any]:
    """Plan coordinates have all their digits, as computed geometry does, and heights are round."""
    chance = random.Random(7)
    positions: list[Any] = [None]
    objects = []
    for box in range(boxes):
        x, y = box % STREET * 30 + chance.random(), box // STREET * 30 + chance.random()
        width, depth, height = chance.uniform(5, 25), chance.uniform(5, 25), chance.randint(1, 20) * 3
        positions += [[x + i * width, y + j * depth, k * height] for i, j, k in CORNERS]
        objects.append([[], [[box * 8 + corner for corner in face] + [-1] for face in FACES], [200]])
    streets = [list(range(first, min(first + STREET, boxes))) for first in range(0, boxes, STREET)]
    uses = [chance.randint(1, 3) for _ in range(boxes)]
    return {
        "metadata": {"filetype": "gs-json", "version": "0.1.8", "uuid": "0d7c3f0e-51b6-4c0a-8f55-2f1f6b1de7a3"},
        "geom": {"points": [list(range(1, len(positions))), positions], "objs": objects},
        "attribs": {
            "points": [], "vertices": [], "edges": [], "wires": [],
            "faces": [attribute("faces", "part", "string", [[1, 2, 2, 2, 2, 3]] * boxes, ["floor", "wall", "roof"])],
            "objs": [attribute("objs", "use", "string", uses, ["homes", "offices", "shops"])],
        },
        "groups": [{"name": f"street {number}", "parent": None, "props": [], "points": [], "objs": street, "topos": []}
                   for number, street in enumerate(streets)],
    }


def generated(folder: Path, boxes: int, indented: bool) -> tuple[Path, float]:
    """The file, made on first use, and the sum of the coordinates at the corners of its faces."""
    folder.mkdir(parents=True, exist_ok=True)
    path = folder / f"town-{boxes}-{'indented' if indented else 'compact'}.gs"
    facts = path.with_suffix(".json")
    if not (path.is_file() and facts.is_file()):
        model = town(boxes)
        with path.open("w") as file:
            if indented:
                json.dump(model, file, indent=4)
            else:
                file.write(json.dumps(model, separators=(",", ":")))
        # Three faces meet at each corner of a box.
        facts.write_text(json.dumps(3 * math.fsum(map(sum, model["geom"]["points"][1][1:]))))
    return path, json.loads(facts.read_text())
