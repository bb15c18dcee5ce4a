// The jobs of triangles.c through rhino3dm, with the bulk copy that it offers for three.js.
// Starting Node and the library is not timed.
const { readFileSync } = require("node:fs");
const { gunzipSync } = require("node:zlib");

const [job, path] = process.argv.slice(2);
const SINGLES = 1000;

function trianglesOf(object) {
  const mesh = object.geometry();
  const count = mesh.toThreejsBuffers(false).index.length / 3;
  mesh.delete();
  object.delete();
  return count;
}

require("rhino3dm")().then((rhino) => {
  let started = performance.now();
  const file = readFileSync(path);
  const attached = 20 + file.readUInt32LE(12);
  const { bufferViews, accessors } = JSON.parse(file.toString("utf8", 20, attached));
  let answer = 0;
  for (const view of job === "one" ? bufferViews.slice(0, 1) : bufferViews) {
    const start = attached + view.byteOffset;
    const stored = file.subarray(start, start + view.byteLength);
    const chunkSize = stored.readUInt32LE(stored.length - 4);
    const model = rhino.File3dm.fromByteArray(gunzipSync(stored, { chunkSize }));
    const objects = model.objects();
    const count = objects.count;
    if (job === "one") {
      started = performance.now();
      for (let i = 1; i <= SINGLES; i++)
        answer += trianglesOf(
          objects.findId(accessors[(Math.imul(i, 2654435761) >>> 0) % count].id),
        );
      break;
    }
    for (let i = 0; i < count; i++) answer += trianglesOf(objects.get(i));
    model.delete();
  }
  console.log(JSON.stringify({ ms: performance.now() - started, answer }));
});
