// make.js NAME FILE COUNT LIST: Rhino objects, stored as the Grasshopper plug-in stores them: in gzip
// 3dm views, one for each of ten chunks, and without render meshes.
//
// facade   a twisted tower of curved mesh panels at map coordinates
// solids   boxes, cylinders, spheres, cones and plates with a hole. LIST gets their numbers
const { writeFileSync } = require("node:fs");
const { gzipSync } = require("node:zlib");

const [name, path, count, listPath] = process.argv.slice(2);
const [ZONES, BAYS, CELLS] = [10, 250, 8];
const MATERIALS = ["Glass", "Steel", "Timber", "Concrete"];

let seed = 1;
const random = () => {
  seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0;
  return seed / 2 ** 32;
};

const between = (low, high) => low + (high - low) * random();

function panel(rhino, item) {
  const [bay, floor] = [item % BAYS, Math.floor(item / BAYS)];
  const mesh = new rhino.Mesh();
  const [vertices, faces] = [mesh.vertices(), mesh.faces()];
  const bulge = 0.4 * random();
  vertices.useDoublePrecisionVertices = true;
  for (let corner = 0; corner < (CELLS + 1) ** 2; corner++) {
    const u = (corner % (CELLS + 1)) / CELLS;
    const v = Math.floor(corner / (CELLS + 1)) / CELLS;
    const z = floor + 0.95 * v;
    const turn = (2 * Math.PI * (bay + 0.95 * u)) / BAYS + z / 90;
    const r = 40 + 8 * Math.sin(z / 25) + bulge * Math.sin(Math.PI * u) * Math.sin(Math.PI * v);
    vertices.addPoint3d(
      2.6e6 + r * Math.cos(turn),
      1.2e6 + 0.7 * r * Math.sin(turn),
      400 + 1.5 * z,
    );
    if (u < 1 && v < 1)
      faces.addQuadFace(corner, corner + 1, corner + CELLS + 2, corner + CELLS + 1);
  }
  for (const handle of [vertices, faces]) handle.delete();
  return mesh;
}

const SOLIDS = [
  (rhino, r, h) => prism(rhino, r, h).toBrep(true),
  (rhino, r, h) =>
    rhino.Brep.createFromCylinder(new rhino.Cylinder(new rhino.Circle(r), h), true, true),
  (rhino, r) => rhino.Brep.createFromSphere(new rhino.Sphere([0, 0, 0], r)),
  (rhino, r, h) => {
    const [slant, axis] = [
      new rhino.LineCurve([r, 0, 0], [0, 0, h]),
      new rhino.Line([0, 0, 0], [0, 0, 1]),
    ];
    return rhino.Brep.createFromRevSurface(
      rhino.RevSurface.create(slant, axis, 0, 2 * Math.PI),
      true,
      true,
    );
  },
  (rhino, r, h) => {
    const [plate, hole] = [prism(rhino, r, h), new rhino.Circle(r / 2).toNurbsCurve()];
    hole.translate([r, r, 0]); // a profile counts from the outer one's first point
    plate.addInnerProfile(hole);
    return plate;
  },
];

function prism(rhino, r, h) {
  const corners = [0, 1, 2, 3, 0].map((i) => [i === 1 || i === 2 ? r : -r, i < 2 ? -r : r, 0]);
  return rhino.Extrusion.create(new rhino.PolylineCurve(corners), h, true);
}

const list = [];

function solid(rhino, item) {
  const [kind, r, h] = [item % SOLIDS.length, between(0.3, 1), between(0.5, 2)];
  const shape = SOLIDS[kind](rhino, r, h);
  const turn = rhino.Transform.rotation(
    between(0, Math.PI),
    [between(-1, 1), between(-1, 1), 1],
    [0, 0, 0],
  );
  const shift = [item % 25, Math.floor(item / 25) % 25, Math.floor(item / 625)].map((x) => 5 * x);
  shape.transform(turn);
  shape.translate(shift);
  list.push(
    kind,
    r,
    h,
    ...shift.flatMap((x, row) => [...[0, 1, 2].map((i) => turn[`m${row}${i}`]), x]),
  );
  return shape;
}

const { make, perFloor } = {
  facade: { make: panel, perFloor: BAYS },
  solids: { make: solid, perFloor: 625 },
}[name];
const HINTS = ["string", "int32", "rhino.mesh", "rhino.brep", "rhino.extrusion"];

/** Adds a chunk with a branch for each floor, and returns the bytes of its view. */
function addZone(rhino, content, end) {
  const model = new rhino.File3dm();
  const objects = model.objects();
  const chunk = { name: `Zone ${content.chunks.length}`, nodes: [] };
  for (let item = content.items.length; item < end; item++) {
    const floor = Math.floor(item / perFloor);
    if (chunk.nodes.length === 0 || item % perFloor === 0)
      chunk.nodes.push(content.nodes.push({ name: `[0,${floor}]`, items: [] }) - 1);
    content.nodes.at(-1).items.push(item);
    const shape = make(rhino, item);
    const typeHint = HINTS.indexOf(`rhino.${shape.constructor.name.toLowerCase()}`);
    const id = objects.add(shape, null);
    shape.delete();
    content.accessors.push({ bufferView: content.chunks.length, id });
    content.attributes.push({
      Material: { value: MATERIALS[Math.floor(MATERIALS.length * random())], typeHint: 0 },
      Level: { value: floor, typeHint: 1 },
    });
    content.items.push({ accessor: item, typeHint, attributes: item });
  }
  content.chunks.push(chunk);
  const options = new rhino.File3dmWriteOptions();
  options.version = 6;
  const bytes = gzipSync(model.toByteArrayOptions(options));
  model.delete();
  return bytes;
}

require("rhino3dm")().then((rhino) => {
  const content = {
    asset: { version: "1.0" },
    typeHints: HINTS.map((hint) => ({ name: hint })),
    ...{ chunks: [], nodes: [], items: [], attributes: [], accessors: [], bufferViews: [] },
    buffers: [{ byteLength: 0 }],
  };
  const views = [];
  for (let zone = 1; zone <= ZONES; zone++) {
    const bytes = addZone(rhino, content, Math.round((zone * count) / ZONES));
    content.bufferViews.push({
      buffer: 0,
      byteOffset: content.buffers[0].byteLength,
      byteLength: bytes.length,
      contentType: "model/vnd.3dm",
      contentEncoding: "gzip",
    });
    content.buffers[0].byteLength += bytes.length;
    views.push(bytes);
  }
  const text = Buffer.from(JSON.stringify(content));
  const file = Buffer.concat([Buffer.from("sdtf\x01".padEnd(20, "\0")), text, ...views]);
  file.writeUInt32LE(file.length, 8);
  file.writeUInt32LE(text.length, 12);
  if (list.length > 0) writeFileSync(listPath, Float64Array.from(list));
  writeFileSync(path, file);
});
