import assert from "node:assert/strict";
import { it } from "node:test";
import { asset, color, text } from "./assets.mjs";
import { extent, loadRhino, measures, press, row, scene, shows, view } from "./harness.mjs";

/** A 3dm file, and for each of its objects: a name, its id, and the box that it fills. */
async function model() {
  const rhino = await loadRhino();
  const file = new rhino.File3dm();
  const add = (geometry) => file.objects().add(geometry, new rhino.ObjectAttributes());
  const corners = [
    [0, 0, 0],
    [4, 0, 0],
    [4, 1, 0],
    [1, 1, 0],
    [1, 3, 0],
    [0, 3, 0],
    [0, 0, 0],
  ];
  const outline = new rhino.PolylineCurve(corners);
  const cloud = new rhino.PointCloud();
  cloud.addRangePoints([
    [0, 0, 0],
    [1, 2, 3],
  ]);
  const box = rhino.Brep.createFromBoundingBox(new rhino.BoundingBox([0, 0, 0], [1, 2, 3]));
  const blocks = file.instanceDefinitions();
  const block = blocks.add("b", "", "", "", [0, 0, 0], [box], [new rhino.ObjectAttributes()]);
  const moved = new rhino.InstanceReference(
    blocks.get(block).id,
    rhino.Transform.translationXYZ(10, 0, 0),
  );

  // The render mesh is unlike its face, to show which of them was drawn.
  const mesh = new rhino.Mesh();
  for (const corner of [
    [0, 0, 0],
    [4, 0, 0],
    [0, 3, 9],
  ])
    mesh.vertices().add(...corner);
  mesh.faces().addTriFace(0, 1, 2);
  const meshed = rhino.Extrusion.create(outline, 2, true);
  meshed.setMesh(mesh, rhino.MeshType.Render);

  const objects = [
    ["Point", add(new rhino.Point([1, 2, 3])), [1, 2, 3], [1, 2, 3]],
    ["Cloud", add(cloud), [0, 0, 0], [1, 2, 3]],
    ["Polyline", add(outline), [0, 0, 0], [4, 3, 0]],
    ["Circle", add(new rhino.Circle(2).toNurbsCurve()), [-2, -2, 0], [2, 2, 0]],
    [
      "Ball",
      add(rhino.Brep.createFromSphere(new rhino.Sphere([0, 0, 5], 2))),
      [-2, -2, 3],
      [2, 2, 7],
    ],
    ["Extrusion", add(rhino.Extrusion.create(outline, 2, true)), [0, 0, 0], [4, 3, 2]],
    ["Meshed", add(meshed), [0, 0, 0], [4, 3, 9]],
    ["Block", add(moved), [10, 0, 0], [11, 2, 3]],
  ];
  return { bytes: Buffer.from(file.toByteArray()), contentType: "model/vnd.3dm", objects };
}

const item = (name, id, attributes) => ({
  type: "rhino.geometry",
  view: 0,
  id,
  attributes: { Name: text(name), ...attributes },
});

export default function suite() {
  it("draws each kind of object by its id, and copies by their transforms", async (t) => {
    const { objects, ...file } = await model();
    const lift = (z) => [
      [1, 0, 0, 0],
      [0, 1, 0, 0],
      [0, 0, 1, 0],
      [0, 0, z, 1],
    ];
    const transform = { type: "geometry.transformlist", value: [lift(10), lift(20)] };
    const items = objects.map(([name, id]) => item(name, id.toUpperCase()));
    items.push(item("Copies", objects[0][1], { transform }));
    const page = await view(t, asset({ Objects: { "[0]": items } }, [file]));
    await shows(page, "#drawn", `${items.length} items drawn`);
    assert.ok(await page.locator("#omitted").isHidden());
    for (const [name, , min, max] of [...objects, ["Copies", "", [1, 2, 13], [1, 2, 23]]]) {
      await row(page, name).click();
      const found = (await extent(page)).flat();
      assert.ok(
        [...min, ...max].every((end, at) => Math.abs(found[at] - end) < 0.02),
        `${name}: ${found}`,
      );
    }
  });

  it("shades a brep, draws its edges, and measures it", async (t) => {
    const { objects, ...file } = await model();
    const [, id] = objects.find(([name]) => name === "Block");
    const items = [item("Block", id, { Color: color(1, 0, 0) })];
    const page = await view(t, asset({ Objects: { "[0]": items } }, [file]));
    const withEdges = (await scene(page)).red;
    await press(page, "Edges");
    const plain = (await scene(page)).red;
    assert.ok(
      withEdges.dark > 200 && plain.dark < withEdges.dark / 5,
      `${withEdges.dark} ${plain.dark}`,
    );
    await row(page, "Block").click();
    const { Triangles, Area, Volume } = await measures(page);
    assert.deepEqual([Triangles, Area, Volume], ["12", "22", "6"]);
  });

  it("fills faces that have no render mesh, and names what it cannot read", async (t) => {
    const { objects, ...file } = await model();
    const [, id] = objects.find(([name]) => name === "Block");
    const items = [
      { ...item("Garbage", id), view: 1 },
      item("Block", id, { Color: color(1, 0, 0) }),
      item("Lost", "00000000-0000-4000-8000-000000000000"),
    ];
    const views = [file, { ...file, bytes: Buffer.from("no model") }];
    const page = await view(t, asset({ Objects: { "[0]": items } }, views));
    const { red } = await scene(page);
    assert.ok(red.width > 100 && red.count > 0.6 * red.width * red.height);
    assert.deepEqual(await page.locator("#omitted li").allTextContents(), [
      "1 × rhino.geometry the bytes do not start as a 3dm file does",
      "1 × rhino.geometry no object in the 3dm file has the accessor's id",
    ]);
  });
}
