// build.js BOXES OUT: the building of edit.c through the gs-json library, which gives a file of the
// same size. Starting Node and the library is not timed. It gets its two best settings: addPoint
// searches all positions, which would take hours, so the points come ready-made with the model; and
// toJSON indents, so its data goes to JSON.stringify instead.
const { statSync, writeFileSync } = require("node:fs");
const { EDataType, EGeomType, Model } = require("gs-json");

const [ROW, STOREYS] = [400, 10];
const FACES = [[0, 4, 6, 2], [1, 3, 7, 5], [0, 1, 5, 4], [2, 6, 7, 3], [0, 2, 3, 1], [4, 5, 7, 6]];
const boxes = Number(process.argv[2]);

const started = performance.now();
const [numbers, positions] = [[], [null]];
for (let box = 0; box < boxes; box++) {
  const [x, y] = [12.5 * (box % ROW), 12.5 * Math.floor(box / ROW)];
  for (let i = 0; i < 8; i++) {
    numbers.push(positions.length);
    positions.push([x + 8.25 * (i & 1), y + 8.25 * ((i >> 1) & 1), 3.5 * (1 + (box % STOREYS)) * (i >> 2)]);
  }
}
const model = new Model({ geom: { points: [numbers, positions] } });
const geom = model.getGeom();
const storeys = model.addEntAttrib("storeys", EGeomType.objs, EDataType.type_num);
for (let box = 0; box < boxes; box++) {
  const corners = geom.getPoints([0, 1, 2, 3, 4, 5, 6, 7].map((i) => 8 * box + i));
  const mesh = geom.addPolymesh(FACES.map((face) => face.map((i) => corners[i])));
  mesh.setAttribValue(storeys, 1 + (box % STOREYS));
}
writeFileSync(process.argv[3], `${JSON.stringify(model.toModelData())}\n`);
console.log(JSON.stringify({ ms: performance.now() - started, answer: statSync(process.argv[3]).size }));
