// load.mjs SDTF FILE: shows the meshes of FILE in Speckle's viewer, and prints what that took.
// Making Speckle's objects is not timed. They are the least for it to read: triangles, with no
// normals, and their arrays inline.

import { spawn } from "node:child_process";
import { createHash } from "node:crypto";
import { once } from "node:events";
import { createServer } from "node:http";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import { buildSync } from "esbuild";
import { inBrowser, probe } from "../chromium.mjs";

const [command, file] = process.argv.slice(2);
const PAGE =
  '<!doctype html><body style="margin:0;height:100vh;overflow:hidden"><script type="module" src="page.js"></script>';

async function readMeshes() {
  const meshes = [];
  const obj = spawn(command, ["convert", file, "-", "--to", "obj"]).stdout;
  let first = 1;
  for await (const line of createInterface(obj)) {
    const [[kind, ...words], mesh] = [line.split(" "), meshes.at(-1)];
    if (kind === "v") mesh.vertices.push(...words.map(Number));
    if (kind === "f") mesh.faces.push(3, ...words.map((word) => Number.parseInt(word, 10) - first));
    if (kind !== "o") continue;
    first += (mesh?.vertices.length ?? 0) / 3;
    meshes.push({ speckle_type: "Objects.Geometry.Mesh", units: "m", vertices: [], faces: [] });
  }
  return meshes;
}

const objects = [];
function detach(object) {
  const id = createHash("md5").update(JSON.stringify(object)).digest("hex");
  objects.push(JSON.stringify({ id, ...object }));
  return { speckle_type: "reference", referencedId: id };
}

const elements = (await readMeshes()).map(detach);
const root = detach({ speckle_type: "Speckle.Core.Models.Collection", elements }).referencedId;
const parts = [];
for (objects.unshift(objects.pop()); objects.length > 0; )
  parts.push(Buffer.from(`[${objects.splice(0, 1000)}]`));
const entryPoints = [fileURLToPath(new URL("page.js", import.meta.url))];
const [script] = buildSync({
  entryPoints,
  bundle: true,
  minify: true,
  format: "esm",
  write: false,
}).outputFiles;

const server = createServer(({ url }, response) => {
  if (url === "/page.js")
    response.setHeader("Content-Type", "text/javascript").end(script.contents);
  else response.end(parts[url.slice(1)] ?? PAGE);
});
await once(server.listen(0, "127.0.0.1"), "listening");
try {
  const { ms, first, calls, triangles } = await inBrowser(
    `http://127.0.0.1:${server.address().port}/?root=${root}&parts=${parts.length}&useCache=false`,
    [`(${probe})(false)`, "window.finished = new Promise((done) => { window.finish = done; })"],
    "window.finished",
  );
  console.log(
    JSON.stringify({ ms, first, calls, triangles, answer: triangles > 0 ? elements.length : 0 }),
  );
} finally {
  server.close().closeAllConnections();
}
