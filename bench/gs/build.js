// build.js boxes|tiles COUNT OUT [plain]: the building of edit.c through the gs-json library, which
// gives a file of the same size. Starting Node and the library is not timed.
//
// Unless it is `plain`, the library gets two short cuts. addPoint searches all positions, so the points
// come ready-made with the model; and toJSON indents, so the data goes to JSON.stringify instead.
const { statSync, writeFileSync } = require("node:fs");
const { EDataType, EGeomType, Model } = require("gs-json");

const [ROW, STOREYS, SIDE] = [400, 10, 10];
const upTo = (count) => [...Array(count).keys()];
const MESHES = {
  boxes: {
    corners: upTo(8),
    faces: [
      [0, 4, 6, 2],
      [1, 3, 7, 5],
      [0, 1, 5, 4],
      [2, 6, 7, 3],
      [0, 2, 3, 1],
      [4, 5, 7, 6],
    ],
    at: (number, x, y, i) => [
      x + 8.25 * (i & 1),
      y + 8.25 * ((i >> 1) & 1),
      3.5 * (1 + (number % STOREYS)) * (i >> 2),
    ],
  },
  tiles: {
    corners: upTo((SIDE + 1) ** 2),
    faces: upTo(SIDE ** 2).map((i) =>
      [0, 1, SIDE + 2, SIDE + 1].map((step) => i + Math.floor(i / SIDE) + step),
    ),
    at: (number, x, y, i) => [
      x + (i % (SIDE + 1)),
      y + Math.floor(i / (SIDE + 1)),
      (number * 121 + i) / 7919,
    ],
  },
};
const [kind, count, path, plain] = process.argv.slice(2);
const { corners, faces, at } = MESHES[kind];

const started = performance.now();
const [numbers, positions] = [[], [null]];
for (let number = 0; number < count; number++) {
  for (const i of corners) {
    numbers.push(positions.length);
    positions.push(at(number, 12.5 * (number % ROW), 12.5 * Math.floor(number / ROW), i));
  }
}
const model = new Model(plain ? undefined : { geom: { points: [numbers, positions] } });
const geom = model.getGeom();
if (plain) geom.addPoints(positions.slice(1));
const storeys = model.addEntAttrib("storeys", EGeomType.objs, EDataType.type_num);
for (let number = 0; number < count; number++) {
  const points = geom.getPoints(corners.map((i) => corners.length * number + i));
  const mesh = geom.addPolymesh(faces.map((face) => face.map((i) => points[i])));
  mesh.setAttribValue(storeys, 1 + (number % STOREYS));
}
writeFileSync(path, `${plain ? model.toJSON() : JSON.stringify(model.toModelData())}\n`);
console.log(JSON.stringify({ ms: performance.now() - started, answer: statSync(path).size }));
