// repeat.mjs FILE: prints the size of the WebAssembly memory after a few uses, and after many.

import { readFileSync } from "node:fs";
import { open } from "libsdtf";

const { instantiate } = WebAssembly;
let instance;
WebAssembly.instantiate = async (...args) => (instance = await instantiate(...args));

const path = process.argv[2];
const cut = readFileSync(path).subarray(0, 9000);
const first = await open(path);
for (const count of [20, 1500]) {
  for (let i = 0; i < count; i++) {
    const asset = await open(path);
    const item = asset.items({ type: "geometry.polyline" }).next().value;
    await Promise.all([item.shapes(), item.shapes({ doubles: true }), asset.views.at(0).read()]);
    await open(cut).catch(() => {});
    asset.close();
  }
  console.log(instance.exports.memory.buffer.byteLength);
}
first.close();
