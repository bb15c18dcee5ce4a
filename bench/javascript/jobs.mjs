// The jobs of peers/sdk.js and geometry/triangles.js through the npm package. As there, starting
// Node.js and the library is not timed.
//
//   jobs.mjs PACKAGE item|triangles INDEX [--stepped=1] FILE

import { createInterface } from "node:readline";
import { pathToFileURL } from "node:url";

const [entry, job, index, ...rest] = process.argv.slice(2);
const { open } = await import(pathToFileURL(entry));

function sumNumbers(value) {
  if (typeof value === "number") return value;
  if (value === null || typeof value !== "object") return 0;
  return Object.values(value).reduce((sum, each) => sum + sumNumbers(each), 0);
}

const jobs = {
  item(asset) {
    const { value, view } = asset.item(Number(index));
    return sumNumbers(value) + (view?.index ?? 0);
  },
  async triangles(asset) {
    let count = 0;
    for (const item of asset.items())
      for (const shape of (await item.shapes()).shapes) count += shape.triangles.length / 3;
    return count;
  },
};

async function timeRun() {
  const start = performance.now();
  const asset = await open(rest.at(-1));
  const answer = await jobs[job](asset);
  asset.close();
  console.log(JSON.stringify({ ms: performance.now() - start, answer }));
}

const empty = await open(new TextEncoder().encode('{"asset":{"version":"1.0"},"items":[]}'));
if (rest.length === 1) await timeRun();
else for await (const _ of createInterface({ input: process.stdin })) await timeRun();
empty.close();
