// The job of numbers.c, through the official SDK. No integration is loaded, so it checks no value.
const fs = require("node:fs");
const { create } = require("@shapediver/sdk.sdtf-v1");

const BRANCH_SIZE = 1000;

async function main(input, output) {
  const values = new Float64Array(new Uint8Array(fs.readFileSync(input)).buffer);
  const maker = (await create()).createConstructor();
  const factory = maker.getFactory();
  const start = performance.now();
  const tree = { branches: [], paths: [] };
  for (let first = 0; first < values.length; first += BRANCH_SIZE) {
    const branch = values.subarray(first, first + BRANCH_SIZE);
    tree.paths.push([0, tree.branches.length]);
    tree.branches.push(Array.from(branch, (value) => factory.createDataItem(value, "double")));
  }
  const builder = maker.getWriter().createGrasshopperSdtfBuilder();
  builder.addChunkForTreeData("numbers", tree);
  fs.writeFileSync(output, new Uint8Array(maker.createBinarySdtf(builder.build())));
  console.log(JSON.stringify({ ms: performance.now() - start }));
}

main(...process.argv.slice(2));
