// rhino_breps.js FILES: what rhino3dm says of each object of some 3dm files, given as a JSON list.
const { readFileSync } = require("node:fs");

const range = (count, make) => Array.from({ length: count }, (_, i) => make(i));

function describe(rhino, geometry) {
  const render = (owner) => Boolean(owner.getMesh(rhino.MeshType.Render));
  const kind = geometry?.constructor.name;
  if (geometry instanceof rhino.Brep) {
    const faces = geometry.faces();
    const stored = range(faces.count, (i) => render(faces.get(i))).every(Boolean);
    return { kind, closed: geometry.isSolid, stored };
  }
  if (geometry instanceof rhino.Extrusion)
    return { kind, closed: geometry.isSolid, stored: render(geometry) };
  if (geometry instanceof rhino.Surface || geometry instanceof rhino.SubD)
    return { kind, closed: geometry.isSolid, stored: false };
  return null;
}

require("rhino3dm")().then((rhino) => {
  const models = JSON.parse(readFileSync(process.argv[2], "utf8")).map((path) => {
    const model = rhino.File3dm.fromByteArray(readFileSync(path));
    const objects = model.objects();
    return {
      tolerance: model.settings().modelAbsoluteTolerance,
      objects: range(objects.count, (i) => describe(rhino, objects.get(i).geometry())),
    };
  });
  console.log(JSON.stringify(models));
});
