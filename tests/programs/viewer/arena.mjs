// Makes the model in the README's picture: an arena whose skin is of perforated plates. Their holes
// narrow where the sun is strong.

import { gzipSync } from "node:zlib";
import { asset, text } from "./assets.mjs";

const [BAYS, RINGS] = [64, 17];
const SUN = [0.88, 0.08, 0.47];
const TIERS = 9;

const minus = (a, b) => a.map((x, axis) => x - b[axis]);
const dot = (a, b) => a.reduce((sum, x, axis) => sum + x * b[axis], 0);
const unit = (a) => a.map((x) => x / Math.hypot(...a));
const cross = ([a, b, c], [x, y, z]) => [b * z - c * y, c * x - a * z, a * y - b * x];
const count = (length, make) => Array.from({ length }, (_, at) => make(at));
const number = (value) => ({ type: "double", value: Number(value.toFixed(2)) });

/** A ring that swells twice on its way round. */
function skin(bay, ring) {
  const [turn, rise] = [(2 * Math.PI * bay) / BAYS, -0.62 + (2.75 * ring) / RINGS];
  const tube = 19 + 3.5 * Math.cos(2 * turn + 1);
  const radius = 52 + tube * Math.cos(rise);
  return [radius * Math.cos(turn), radius * Math.sin(turn), tube * (Math.sin(rise) + 0.68) * 1.1];
}

function plate(rhino, bay, ring) {
  const middle = bay + (ring % 2) / 2;
  const corners = count(6, (at) => {
    const angle = ((2 * at + 1) * Math.PI) / 6;
    return skin(middle + 0.55 * Math.cos(angle), ring + 0.63 * Math.sin(angle));
  });
  const zAxis = unit(cross(minus(corners[0], corners[3]), minus(corners[1], corners[4])));
  const yAxis = unit(cross(zAxis, minus(corners[1], corners[0])));
  const xAxis = cross(yAxis, zAxis);
  const flat = corners.map((it) => [xAxis, yAxis].map((axis) => dot(minus(it, corners[0]), axis)));
  const centre = [0, 1].map((axis) => flat.reduce((sum, it) => sum + it[axis] / 6, 0));
  const outline = (scale) =>
    new rhino.PolylineCurve(
      [...flat, flat[0]].map((it) => [...it.map((x, i) => centre[i] + scale * (x - centre[i])), 0]),
    );
  const sun = (1 + dot(zAxis, SUN)) / 2;
  const opening = 0.86 - 0.66 * sun ** 2;
  const shape = rhino.Extrusion.create(outline(1), 0.5, true);
  shape.addInnerProfile(outline(opening));
  const to = { origin: corners[0], xAxis, yAxis, zAxis };
  shape.transform(rhino.Transform.planeToPlane(rhino.Plane.worldXY(), to));
  const attributes = {
    Name: text(`Plate ${ring}.${bay}`),
    Sun: number(1400 * sun),
    Opening: number(opening),
  };
  return { shape, type: "rhino.extrusion", attributes };
}

function tier(rhino, at, sector) {
  const [inner, top] = [22 + 2.6 * at, 1 + 1.5 * at + 0.06 * at ** 2];
  const section = [
    [inner, 0],
    [inner, top],
    [inner + 2.6, top],
    [inner + 2.6, 0],
    [inner, 0],
  ];
  const profile = new rhino.PolylineCurve(section.map(([radius, z]) => [radius, 0, z]));
  const axis = new rhino.Line([0, 0, 0], [0, 0, 1]);
  const shape = rhino.RevSurface.create(profile, axis, 0, Math.PI / 6 - 0.04);
  shape.rotate((sector * Math.PI) / 6, [0, 0, 1], [0, 0, 0]);
  return { shape, type: "rhino.revsurface", attributes: { Name: text(`Tier ${sector}.${at}`) } };
}

export function arena(rhino) {
  const file = new rhino.File3dm();
  const branches = (outer, inner, make) =>
    Object.fromEntries(
      count(outer, (branch) => [
        `[0,${branch}]`,
        count(inner, (at) => {
          const { shape, ...item } = make(rhino, at, branch);
          return { ...item, view: 0, id: file.objects().add(shape, null) };
        }),
      ]),
    );
  const chunks = { Stands: branches(12, TIERS, tier), Skin: branches(RINGS, BAYS, plate) };
  const bytes = gzipSync(file.toByteArray());
  return asset(chunks, [{ bytes, contentType: "model/vnd.3dm", contentEncoding: "gzip" }]);
}
