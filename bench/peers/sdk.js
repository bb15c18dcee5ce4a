// The official SDK. It is called as the native readers are, and gives the same answers.

const fs = require("node:fs");
const readline = require("node:readline");
const { parseArgs } = require("node:util");
const { create } = require("@shapediver/sdk.sdtf-v1");

function sumNumbers(value) {
  if (typeof value === "number") return value;
  if (value === null || typeof value !== "object") return 0;
  return Object.values(value).reduce((sum, each) => sum + sumNumbers(each), 0);
}

async function readAll(asset) {
  let count = 0;
  for (const node of [...asset.chunks, ...asset.nodes])
    count += 1 + node.nodes.length + node.items.length;
  for (const item of [
    ...asset.items,
    ...asset.attributes.flatMap((set) => Object.values(set.entries)),
  ]) {
    await item.getContent();
    count++;
  }
  for (const view of asset.bufferViews) count += (await view.getContent()).byteLength;
  return count;
}

async function readEach(inputs, reads, open) {
  let count = 0;
  for (let n = 0; n < reads; n++)
    for (const input of inputs) count += await readAll(await open(input));
  return count;
}

// Each sets a job up and returns the part that is timed.
const jobs = {
  item:
    (parser, paths, { index }) =>
    async () => {
      const asset = await parser.readFromFile(paths[0]);
      const item = asset.items[Number(index)];
      const indexOf = (records, record) => Math.max(0, records.indexOf(record));
      return (
        sumNumbers(item.value) +
        indexOf(asset.typeHints, item.typeHint) +
        indexOf(asset.accessors, item.accessor)
      );
    },
  // The same for the npm package, which shows no index of a hint or an accessor.
  value:
    (parser, paths, { index }) =>
    async () => {
      const asset = await parser.readFromFile(paths[0]);
      const { value, accessor } = asset.items[Number(index)];
      return sumNumbers(value) + Math.max(0, asset.bufferViews.indexOf(accessor?.bufferView));
    },
  paths:
    (parser, paths, { reads }) =>
    () =>
      readEach(paths, Number(reads), (path) => parser.readFromFile(path)),
  memory: (parser, paths, { reads }) => {
    const buffers = paths.map((path) => new Uint8Array(fs.readFileSync(path)).buffer);
    return () => readEach(buffers, Number(reads), (buffer) => parser.readFromBuffer(buffer));
  },
};

async function timeRun(run) {
  const start = performance.now();
  const answer = await run();
  console.log(JSON.stringify({ ms: performance.now() - start, answer }));
}

async function main() {
  const options = {
    index: { type: "string" },
    reads: { type: "string" },
    stepped: { type: "string" },
  };
  const {
    values,
    positionals: [job, ...paths],
  } = parseArgs({ options, allowPositionals: true });
  const run = jobs[job]((await create()).createParser(), paths, values);
  if (!values.stepped) return timeRun(run);
  for await (const _ of readline.createInterface({ input: process.stdin })) await timeRun(run);
}

main().catch((error) => {
  console.error(`sdk: ${error.message}`);
  process.exit(1);
});
