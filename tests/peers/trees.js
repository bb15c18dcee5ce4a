// Prints the trees that the official SDK reads: by chunk and branch, each item's hint, content and
// attributes.
const { create } = require("@shapediver/sdk.sdtf-v1");
const { SdtfGeometryTypeIntegration } = require("@shapediver/sdk.sdtf-geometry");
const { SdtfPrimitiveTypeIntegration } = require("@shapediver/sdk.sdtf-primitives");

// The SDK opens an asset that has nulls, but refuses to give the content of one.
async function contentOf(item) {
  if (!item.accessor) return item.value === undefined ? null : item.getContent();
  const view = await item.accessor.bufferView.getContent();
  return Buffer.from(view.buffer, view.byteOffset, view.byteLength).toString("hex");
}

async function describe(item) {
  const attributes = {};
  for (const [name, each] of Object.entries(item.attributes?.entries ?? {}))
    attributes[name] = await contentOf(each);
  return [item.typeHint.name, await contentOf(item), attributes];
}

async function main(path) {
  const integrations = [new SdtfPrimitiveTypeIntegration(), new SdtfGeometryTypeIntegration()];
  const asset = await (await create({ integrations })).createParser().readFromFile(path);
  const trees = {};
  for (const chunk of asset.chunks) {
    trees[chunk.name] = {};
    for (const node of chunk.nodes)
      trees[chunk.name][node.name] = await Promise.all(node.items.map(describe));
  }
  console.log(JSON.stringify(trees));
}

main(process.argv[2]);
