// read FILE: what the official SDK reads in every item, and the hints that it knows.
// write FILE JSON: an asset from the SDK's writer, with an item for each hint and value of JSON.
const fs = require("node:fs");
const core = require("@shapediver/sdk.sdtf-core");
const { create } = require("@shapediver/sdk.sdtf-v1");
const { SdtfGeometryTypeIntegration } = require("@shapediver/sdk.sdtf-geometry");
const { SdtfPrimitiveTypeIntegration } = require("@shapediver/sdk.sdtf-primitives");

const hintTables = [
  core.SdtfPrimitiveTypeHintName,
  core.SdtfGeometryTypeHintName,
  core.SdtfGrasshopperTypeHintName,
  core.SdtfRhinoTypeHintName,
];

async function contentOf(item) {
  const content = await item.getContent();
  if (!item.accessor) return content;
  const view = content.data ?? content;
  return { hex: Buffer.from(view.buffer, view.byteOffset, view.byteLength).toString("hex") };
}

async function read(sdk, path) {
  const asset = await sdk.createParser().readFromFile(path);
  const items = [];
  for (const item of asset.items) items.push([item.typeHint.name, await contentOf(item)]);
  return { items, known: hintTables.flatMap(Object.values) };
}

function write(sdk, path, json) {
  const maker = sdk.createConstructor();
  const builder = maker.getWriter().createGrasshopperSdtfBuilder();
  for (const [hint, value] of Object.entries(JSON.parse(json))) {
    const bytes = value.hex && new Uint8Array(Buffer.from(value.hex, "hex")).buffer;
    const item = maker
      .getFactory()
      .createDataItem(bytes ? { data: bytes, contentType: "a/b" } : value, hint);
    item.attributes = maker.getFactory().createAttributes({ Name: [hint, "string"] });
    builder.addChunkForTreeData(hint, { branches: [[item]], paths: [[0, 1]] });
  }
  fs.writeFileSync(path, new Uint8Array(maker.createBinarySdtf(builder.build())));
  return null;
}

async function main(job, ...rest) {
  const integrations = [new SdtfPrimitiveTypeIntegration(), new SdtfGeometryTypeIntegration()];
  console.log(JSON.stringify(await { read, write }[job](await create({ integrations }), ...rest)));
}

main(...process.argv.slice(2));
