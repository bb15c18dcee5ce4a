// The job of faces.c through the gs-json library. Starting Node and the library is not timed.
const { readFileSync } = require("node:fs");
const { Model } = require("gs-json");

const started = performance.now();
const model = new Model(JSON.parse(readFileSync(process.argv[2], "utf8")));
let answer = 0;
// This makes fewer objects than going through getFaces or getTopos and their vertices.
for (const object of model.getGeom().getAllObjs()) {
  for (const face of object.getPoints()[1]) {
    for (const point of face) {
      const position = point.getPosition();
      answer += position[0] + position[1] + position[2];
    }
  }
}
console.log(JSON.stringify({ ms: performance.now() - started, answer }));
