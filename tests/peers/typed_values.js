// Prints what the official SDK reads as the content of every item and attribute, by file.
const { create } = require("@shapediver/sdk.sdtf-v1");
const { SdtfGeometryTypeIntegration } = require("@shapediver/sdk.sdtf-geometry");
const { SdtfPrimitiveTypeIntegration } = require("@shapediver/sdk.sdtf-primitives");

async function describe(asset, component) {
  const type = component.typeHint.name;
  const accessor = component.accessor;
  if (!accessor) return { type, value: await component.getContent() };
  const view = accessor.bufferView;
  return {
    type,
    view: asset.bufferViews.indexOf(view),
    contentType: view.contentType,
    id: accessor.id ?? "",
  };
}

async function main(paths) {
  const integrations = [new SdtfPrimitiveTypeIntegration(), new SdtfGeometryTypeIntegration()];
  const sdk = await create({ integrations });
  const files = {};
  for (const path of paths) {
    const asset = await sdk.createParser().readFromFile(path);
    const attributes = asset.attributes.flatMap((set) => Object.values(set.entries));
    files[path] = await Promise.all(
      [...asset.items, ...attributes].map((each) => describe(asset, each)),
    );
  }
  console.log(JSON.stringify(files));
}

main(process.argv.slice(2));
