// Writes the 3dm files beside it, with rhino3dm: NODE_PATH=tests/peers/node_modules node make.js
// Ids and dates are new each time, so no test depends on them.
const { writeFileSync } = require("node:fs");
const { join } = require("node:path");

const ORIGIN = [2_600_000.125, 1_200_000.25, 400];

function attributes(rhino, name, more = {}) {
  return Object.assign(new rhino.ObjectAttributes(), { name, layerIndex: 0, ...more });
}

/** Two by two quads of side 1, the last of them cut into two triangles. */
function sheet(rhino, [x, y, z]) {
  const mesh = new rhino.Mesh();
  mesh.vertices().useDoublePrecisionVertices = true;
  for (let i = 0; i < 9; i++) mesh.vertices().addPoint3d(x + (i % 3), y + Math.floor(i / 3), z);
  for (const a of [0, 1, 3]) mesh.faces().addQuadFace(a, a + 1, a + 4, a + 3);
  mesh.faces().addTriFace(4, 5, 8);
  mesh.faces().addTriFace(4, 8, 7);
  return mesh;
}

function addMeshes(rhino, objects) {
  const mesh = sheet(rhino, ORIGIN);
  for (let i = 0; i < 9; i++) {
    mesh.vertexColors().add(255, 30 * i, 0);
    mesh.textureCoordinates().add(i / 8, 0.25);
    mesh.normals().add(0, 0.6, 0.8);
  }
  mesh.setUserString("Mark", "of the mesh");
  mesh.setUserString("Fire", "30 min");
  const own = attributes(rhino, "Sheet \u{1f9f1}", { layerIndex: 2 });
  own.setUserString("Mark", "W-1");
  own.setUserString("Name", "=1+1");
  objects.add(mesh, own);

  const brep = rhino.Brep.createTrimmedPlane(
    rhino.Plane.worldXY(),
    new rhino.PolylineCurve([
      [0, 0, 0],
      [2, 0, 0],
      [2, 2, 0],
      [0, 2, 0],
      [0, 0, 0],
    ]),
  );
  brep
    .faces()
    .get(0)
    .setMesh(sheet(rhino, [0, 0, 0]), rhino.MeshType.Render);
  objects.add(brep, attributes(rhino, "Slab"));
  objects.addTextDot("Note", [0, 0, 0], attributes(rhino, "Note"));
}

function addCurves(rhino, objects) {
  const poly = new rhino.PolyCurve();
  poly.appendSegment(new rhino.LineCurve([1, -3, 0], [1, 0, 0]));
  poly.appendArc(new rhino.Arc(new rhino.Circle(1), Math.PI / 2));
  poly.appendSegment(
    new rhino.PolylineCurve([
      [0, 1, 0],
      [-2, 1, 0],
      [-2, 1, 4],
    ]),
  );
  objects.add(poly, attributes(rhino, "Rail"));
  objects.addCircle(new rhino.Circle(5), attributes(rhino, "Ring", { layerIndex: 1 }));
  const loop = [
    [0, 0, 0],
    [4, 0, 1],
    [4, 4, 0],
    [0, 4, 3],
    [-2, 2, 0],
  ];
  objects.add(rhino.NurbsCurve.create(true, 3, loop), attributes(rhino, "Loop"));
  const cloud = new rhino.PointCloud();
  cloud.addPointColor([1, 2, 3], { r: 10, g: 20, b: 30, a: 255 });
  cloud.addPointColor([4, 5, 6], { r: 40, g: 50, b: 60, a: 255 });
  objects.add(cloud, attributes(rhino, "Scan"));
}

/** A pair holds two posts, and a post a sheet in its parent's colour and a point in its own. */
function addBlocks(rhino, model) {
  const { ColorFromParent, ColorFromObject } = rhino.ObjectColorSource;
  const blocks = model.instanceDefinitions();
  const add = (name, parts, looks) =>
    blocks.get(blocks.add(name, "", "", "", [0, 0, 0], parts, looks)).id;
  const painted = (name, r, g, b) =>
    attributes(rhino, name, { colorSource: ColorFromObject, objectColor: { r, g, b, a: 255 } });
  const inheriting = (name) => attributes(rhino, name, { colorSource: ColorFromParent });
  const at = (id, transform) => new rhino.InstanceReference(id, transform);
  const { Transform } = rhino;
  const post = add(
    "Post",
    [sheet(rhino, [0, 0, 0]), new rhino.Point([0, 0, 1])],
    [inheriting("Foot"), painted("Tip", 0, 255, 0)],
  );
  const pair = add(
    "Pair",
    [
      at(post, Transform.translationXYZ(10, 0, 0)),
      at(post, Transform.rotation(Math.PI / 2, [1, 0, 0], [0, 0, 0])),
    ],
    [inheriting("Left"), inheriting("Right")],
  );
  model
    .objects()
    .addInstanceObject(at(pair, Transform.scale([0, 0, 0], 2)), painted("Gate", 0, 0, 255));
}

require("rhino3dm")().then((rhino) => {
  const model = new rhino.File3dm();
  for (const [name, r] of [
    ["Default", 0],
    ["Walls", 100],
    ["Outer", 200],
  ]) {
    const layer = Object.assign(new rhino.Layer(), { name, color: { r, g: 0, b: 0, a: 255 } });
    if (name === "Outer") layer.parentLayerId = model.layers().get(1).id;
    model.layers().add(layer);
  }
  addMeshes(rhino, model.objects());
  addCurves(rhino, model.objects());
  addBlocks(rhino, model);
  for (const version of [5, 8]) {
    const options = Object.assign(new rhino.File3dmWriteOptions(), { version });
    writeFileSync(join(__dirname, `parts-${version}.3dm`), model.toByteArrayOptions(options));
  }
});
