import { SdtfError } from "./error.js";
import type { Handle } from "./handle.js";
import type { Shape, ShapeOptions, Shapes } from "./types.js";

const [DOUBLES, REMESH, EDGES] = [1, 2, 4]; // as in sdtf_geometry.h

// In the order of native/shapes.c.
function toShape(members: unknown[]): Shape {
  const [kind, origin, name, color, positions, doubles, normals, colors, uvs] = members;
  const [triangles, starts, instances] = members.slice(9);
  // biome-ignore format: a line for each kind of member
  return {
    kind, origin, name, color,
    positions, doubles, normals, colors, uvs, triangles, starts, instances,
  } as Shape;
}

export function readShapes(handle: Handle, item: number | null, options: ShapeOptions): Shapes {
  if (item === null) throw new SdtfError("argument", "an attribute has no shapes");
  const { doubles, remesh, edges, tolerance = 0 } = options;
  if (!(tolerance >= 0)) throw new SdtfError("argument", "the tolerance must be 0 or more");
  const flags = (doubles ? DOUBLES : 0) | (remesh ? REMESH : 0) | (edges ? EDGES : 0);
  type Results = [unknown[][], [string, string, string][]];
  const [shapes, skips] = handle.shapes<Results>(item, flags, Number(tolerance));
  return {
    shapes: shapes.map(toShape),
    skips: skips.map(([status, cause, id]) => ({ status, cause, id: id || null })),
  };
}
