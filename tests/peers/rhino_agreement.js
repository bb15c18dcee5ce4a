// rhino_agreement.js JOBS: holds our shapes of binary assets' Rhino items to what rhino3dm reads.
const { readFileSync } = require("node:fs");
const { gunzipSync } = require("node:zlib");

const SAMPLES = 400;
const IDENTITY = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1];
const range = (count, make) => Array.from({ length: count }, (_, i) => make(i));
const triples = (flat) => range(flat.length / 3, (i) => flat.slice(3 * i, 3 * i + 3));
const minus = (a, b) => a.map((x, i) => x - b[i]);
const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const distance = (a, b) => Math.hypot(...minus(a, b));
const length = (points) => points.slice(1).reduce((sum, p, i) => sum + distance(p, points[i]), 0);

/** Both column by column. */
const times = (a, b) =>
  range(16, (i) => range(4, (k) => a[4 * k + (i % 4)] * b[(i & 12) + k]).reduce((x, y) => x + y));

function distanceToPolyline(point, vertices) {
  let least = Number.POSITIVE_INFINITY;
  for (let i = 1; i < vertices.length; i++) {
    const [way, to] = [minus(vertices[i], vertices[i - 1]), minus(point, vertices[i - 1])];
    const along = Math.min(Math.max(dot(way, to) / dot(way, way) || 0, 0), 1);
    least = Math.min(least, Math.hypot(...to.map((x, k) => x - along * way[k])));
  }
  return least;
}

function curveAgrees(curve, shape, tolerance) {
  const [from, to] = curve.domain;
  const samples = range(SAMPLES + 1, (i) => curve.pointAt(from + ((to - from) * i) / SAMPLES));
  const ours = triples(shape.vertices);
  return (
    shape.kind === "lines" &&
    distance(ours[0], samples[0]) + distance(ours.at(-1), samples.at(-1)) < 1e-8 &&
    samples.every((point) => distanceToPolyline(point, ours) <= tolerance) &&
    Math.abs(length(ours) / length(samples) - 1) < 0.05
  );
}

/** The same vertices, bit for bit, and each face as its triangles on either diagonal. */
function meshesAgree(meshes, shape) {
  let [first, at] = [0, 0];
  const same = (corners) => corners.every((corner, i) => shape.indices[at + i] === first + corner);
  for (const mesh of meshes) {
    const [vertices, faces] = [mesh.vertices(), mesh.faces()];
    for (let i = 0; i < vertices.count; i++)
      if (vertices.point3dAt(i).some((x, k) => x !== shape.vertices[3 * (first + i) + k]))
        return false;
    for (let i = 0; i < faces.count; i++) {
      const [a, b, c, d] = faces.get(i);
      if (!(c === d ? same([a, b, c]) : same([a, b, c, a, c, d]) || same([a, b, d, b, c, d])))
        return false;
      at += c === d ? 3 : 6;
    }
    first += vertices.count;
  }
  return 3 * first === shape.vertices.length && at === shape.indices.length;
}

/** A test for the shape of an object, or null if rhino3dm has no shape for it. */
function testFor(rhino, geometry, tolerance) {
  const render = (owner) => owner.getMesh(rhino.MeshType.Render);
  let meshes = geometry instanceof rhino.Mesh ? [geometry] : [];
  if (geometry instanceof rhino.Extrusion) meshes = [render(geometry)];
  if (geometry instanceof rhino.Brep)
    meshes = range(geometry.faces().count, (i) => render(geometry.faces().get(i)));
  if (meshes.some(Boolean)) return (shape) => meshesAgree(meshes.filter(Boolean), shape);
  if (geometry instanceof rhino.Curve) return (shape) => curveAgrees(geometry, shape, tolerance);
  let points = geometry instanceof rhino.Point ? [geometry.location] : null;
  if (geometry instanceof rhino.PointCloud) points = geometry.getPoints();
  return points && ((shape) => `${shape.vertices}` === `${points.flat()}`);
}

function leaves(rhino, model, id, transform) {
  const geometry = model.objects().findId(id).geometry();
  if (!(geometry instanceof rhino.InstanceReference)) return [{ geometry, transform }];
  const own = range(16, (i) => geometry.xform[`m${i % 4}${i >> 2}`]);
  return model
    .instanceDefinitions()
    .findId(geometry.parentIdefId)
    .getObjectIds()
    .flatMap((member) => leaves(rhino, model, member, times(transform, own)));
}

function compareItem(rhino, expected, item, tolerance, report) {
  const left = item.shapes.flatMap((shape) =>
    range(shape.instances.length / 16, (i) => ({
      shape,
      at: shape.instances.slice(16 * i, 16 * i + 16),
    })),
  );
  let meshed = false;
  for (const { geometry, transform } of expected) {
    const test = testFor(rhino, geometry, tolerance);
    if (!test && [rhino.Brep, rhino.Surface, rhino.SubD].some((kind) => geometry instanceof kind)) {
      meshed = true;
      continue;
    }
    const name = geometry.constructor.name;
    const near = (at) => at.every((x, i) => Math.abs(x - transform[i]) < 1e-9);
    const found = test ? left.findIndex(({ shape, at }) => near(at) && test(shape)) : -1;
    if (found >= 0) report.agreed[name] = (report.agreed[name] ?? 0) + left.splice(found, 1).length;
    else if (test || item.skips.length === 0) return `its ${name} differs: ${item.skips}`;
  }
  return left.length > 0 && !meshed ? "we have a shape too many" : null;
}

require("rhino3dm")().then((rhino) => {
  const report = { agreed: {}, differences: [] };
  for (const { asset, items, tolerance } of JSON.parse(readFileSync(process.argv[2], "utf8"))) {
    const file = readFileSync(asset);
    const attached = 20 + file.readUInt32LE(12);
    const root = JSON.parse(file.toString("utf8", 20, attached));
    const models = (root.bufferViews ?? []).map((view) => {
      const bytes = file.subarray(attached + view.byteOffset).subarray(0, view.byteLength);
      if (view.contentType !== "model/vnd.3dm") return null;
      return rhino.File3dm.fromByteArray(view.contentEncoding ? gunzipSync(bytes) : bytes);
    });
    root.items.forEach(({ accessor }, index) => {
      const { bufferView, id } = root.accessors?.[accessor] ?? {};
      if (!models[bufferView] || !id) return;
      const ours = items.find((each) => each.item === index) ?? { shapes: [], skips: [] };
      const expected = leaves(rhino, models[bufferView], id, IDENTITY);
      const difference = compareItem(rhino, expected, ours, tolerance, report);
      if (difference) report.differences.push(`${asset}, item ${index}: ${difference}`);
    });
  }
  console.log(JSON.stringify(report));
});
