// rhino3dm cannot build a SubD, but it reads one, mends its weights and saves it as its own.
const { crc32 } = require("node:zlib");

const CLASS_ID = Buffer.from("d9a49bf05b45c342ba3be6ccacef853b", "hex");
const [SMOOTH, CREASE, CORNER, DART] = [1, 2, 3, 4];

const bytesOf =
  (Type) =>
  (...numbers) =>
    Buffer.from(Type.from(numbers).buffer);
const [u8, u16, u32, f64] = [Uint8Array, Uint16Array, Uint32Array, Float64Array].map(bytesOf);

/** Its CRC leaves out the chunks in it. */
function chunk(type, ...parts) {
  const own = Buffer.concat(parts.filter((part) => !part.nested));
  const body = Buffer.concat(type & 0x8000 ? [...parts, u32(crc32(own))] : parts);
  return Object.assign(Buffer.concat([u32(type, body.length, 0), body]), { nested: true });
}

const pointers = (list) => [u16(list.length), ...list.flatMap(([id, end]) => [u32(id), u8(end)])];

/** `marked` has an edge's sharpness at its two ends, or "crease", by its ends as "lower,higher". */
module.exports = (rhino, points, faces, marked = {}, corners = []) => {
  const edges = new Map();
  const sides = faces.map((face, number) =>
    face.map((from, i) => {
      const ends = [from, face[(i + 1) % face.length]].sort((a, b) => a - b);
      if (!edges.has(`${ends}`))
        edges.set(`${ends}`, { id: 1 + points.length + edges.size, ends, faces: [] });
      edges.get(`${ends}`).faces.push([number, ends.indexOf(from)]);
      return [edges.get(`${ends}`).id, ends.indexOf(from)];
    }),
  );
  const firstFace = 1 + points.length + edges.size;
  const isCrease = (edge) => edge.faces.length !== 2 || marked[edge.ends] === "crease";
  const record = (id, ...fields) => [u32(id, id), u16(0), u8(255), ...fields, u8(255)];
  const records = points.flatMap((at, i) => {
    const own = [...edges.values()].filter((edge) => edge.ends.includes(i));
    const around = faces.flatMap((face, k) => (face.includes(i) ? [[firstFace + k, 0]] : []));
    const tag = [SMOOTH, DART, CREASE][own.filter(isCrease).length] ?? CORNER;
    return record(
      i + 1,
      u8(corners.includes(i) ? CORNER : tag),
      f64(...at),
      u16(own.length, around.length),
      u8(0),
      ...pointers(own.map((edge) => [edge.id, edge.ends.indexOf(i)])),
      ...pointers(around),
    );
  });
  for (const edge of edges.values()) {
    const [start, end] = isCrease(edge) ? [0, 0] : (marked[edge.ends] ?? [0, 0]);
    records.push(
      ...record(
        edge.id,
        u8(isCrease(edge) ? CREASE : SMOOTH),
        u16(edge.faces.length),
        f64(0, 0, start),
        ...pointers(edge.ends.map((i) => [i + 1, 0])),
        ...pointers(edge.faces.map(([k, way]) => [firstFace + k, way])),
        u8(8),
        f64(end),
      ),
    );
  }
  for (const [k, own] of sides.entries())
    records.push(...record(firstFace + k, u32(0, 0), u16(own.length), ...pointers(own)));
  const [box, end] = [f64(0, 0, 0, 0, 0, 0), firstFace + faces.length];
  const level = chunk(
    0x40008000,
    u32(1, 1),
    u16(0),
    u8(4, 4, 4),
    box,
    u32(1, 1 + points.length, firstFace, end),
    ...records,
    u8(0),
  );
  const body = chunk(0x2fffc, u8(1), chunk(0x40008000, u32(1, 0, 1, end, end, end), box, level));
  const data = chunk(0x27ffa, chunk(0x2fffb, CLASS_ID), body, chunk(0x80027fff)).toString("base64");
  const subd = rhino.CommonObject.decode({
    ...new rhino.Point([0, 0, 0]).encode(),
    archive3dm: 80,
    data,
  });
  subd.updateAllTagsAndSectorCoefficients();
  return subd;
};
