// facade.js FILE PANELS: a twisted tower of curved mesh panels at map coordinates, stored as the
// Grasshopper plug-in stores meshes: in gzip 3dm views, one for each of ten chunks.
const { writeFileSync } = require("node:fs");
const { gzipSync } = require("node:zlib");

const [path, panels] = process.argv.slice(2);
const [ZONES, BAYS, CELLS] = [10, 250, 8];
const MATERIALS = ["Glass", "Steel", "Timber", "Concrete"];

let seed = 1;
const random = () => {
  seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0;
  return seed / 2 ** 32;
};

function addPanel(rhino, objects, bay, floor) {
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
  const id = objects.add(mesh, null);
  for (const handle of [vertices, faces, mesh]) handle.delete();
  return id;
}

/** Adds a chunk with a branch for each floor, and returns the bytes of its view. */
function addZone(rhino, content, end) {
  const model = new rhino.File3dm();
  const objects = model.objects();
  const chunk = { name: `Zone ${content.chunks.length}`, nodes: [] };
  for (let item = content.items.length; item < end; item++) {
    const floor = Math.floor(item / BAYS);
    if (chunk.nodes.length === 0 || item % BAYS === 0)
      chunk.nodes.push(content.nodes.push({ name: `[0,${floor}]`, items: [] }) - 1);
    content.nodes.at(-1).items.push(item);
    const id = addPanel(rhino, objects, item % BAYS, floor);
    content.accessors.push({ bufferView: content.chunks.length, id });
    content.attributes.push({
      Material: { value: MATERIALS[Math.floor(MATERIALS.length * random())], typeHint: 0 },
      Level: { value: floor, typeHint: 1 },
    });
    content.items.push({ accessor: item, typeHint: 2, attributes: item });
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
    typeHints: ["string", "int32", "rhino.mesh"].map((name) => ({ name })),
    ...{ chunks: [], nodes: [], items: [], attributes: [], accessors: [], bufferViews: [] },
    buffers: [{ byteLength: 0 }],
  };
  const views = [];
  for (let zone = 1; zone <= ZONES; zone++) {
    const bytes = addZone(rhino, content, Math.round((zone * panels) / ZONES));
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
  writeFileSync(path, file);
});
