import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { open } from "libsdtf";
import { corpus, folderWith, json, native, VIEWER } from "./support.mjs";

const THREE = await import(pathToFileURL(join(VIEWER, "node_modules/three/build/three.core.js")));

export function packed(model) {
  const path = join(folderWith(), "model.sdtf");
  native("pack", path, corpus(model), "--objects", "--gzip");
  return path;
}

async function itemWith(name, value, attributes = {}) {
  const typeHints = [name, "color", "geometry.transform"].map((each) => ({ name: each }));
  const items = [{ value, typeHint: 0, attributes: 0 }];
  return (await open(json({ typeHints, items, attributes: [attributes] }))).item(0);
}

export default function shapes() {
  test("three.js takes a shape as it is, and finds it where the file puts it", async () => {
    const item = await itemWith(
      "geometry.boundingbox",
      { min: [1, 2, 3], max: [3, 6, 9] },
      {
        Color: { value: "255, 0, 51", typeHint: 1 },
        transform: {
          value: [
            [2, 0, 0, 0],
            [0, 1, 0, 0],
            [0, 0, 1, 0],
            [100, 0, 0, 1],
          ],
          typeHint: 2,
        },
      },
    );
    const [shape] = (await item.shapes()).shapes;
    assert.deepEqual([shape.kind, shape.color, shape.starts], ["triangles", [1, 0, 0.2, 1], null]);
    const geometry = new THREE.BufferGeometry()
      .setAttribute("position", new THREE.BufferAttribute(shape.positions, 3))
      .setAttribute("normal", new THREE.BufferAttribute(shape.normals, 3))
      .setIndex(new THREE.BufferAttribute(shape.triangles, 1));
    const mesh = new THREE.Mesh(geometry);
    mesh.position.fromArray(shape.origin);
    mesh.applyMatrix4(new THREE.Matrix4().fromArray(shape.instances));
    const { min, max } = new THREE.Box3().setFromObject(mesh);
    assert.deepEqual([...min, ...max], [102, 2, 3, 106, 6, 9]);
    const down = new THREE.Raycaster(new THREE.Vector3(103, 5, 20), new THREE.Vector3(0, 0, -1));
    const [hit] = down.intersectObject(mesh);
    assert.deepEqual([hit.distance, hit.normal.z], [11, 1]);
  });

  test("lines have their starts, and doubles keep what floats lose", async () => {
    const points = [
      [1e7 + 0.1, 0, 0],
      [0.1, 1, 2],
      [3, 4, 5],
    ];
    const item = await itemWith("geometry.polyline", points);
    const [line] = (await item.shapes({ doubles: true })).shapes;
    assert.deepEqual(
      [line.kind, line.starts, line.triangles],
      ["lines", Uint32Array.of(0, 3), null],
    );
    assert.deepEqual(line.doubles, Float64Array.from(points.flat()));
    assert.equal((await item.shapes()).shapes[0].doubles, null);
  });

  test("what is no geometry has no shape, and what cannot be drawn is a skip", async () => {
    assert.deepEqual(await (await itemWith("double", 1)).shapes(), { shapes: [], skips: [] });
    const { shapes, skips } = await (await itemWith("geometry.sphere", "round")).shapes();
    assert.deepEqual([shapes, skips.map(({ status, id }) => [status, id])], [[], [["type", null]]]);
    const item = await itemWith("double", 1, { a: { value: 1 } });
    await assert.rejects(item.attributeItems.a.shapes(), { status: "argument" });
    await assert.rejects(item.shapes({ tolerance: -1 }), { status: "argument" });
  });

  test("breps are meshed to the options, as the command meshes them", async () => {
    const path = packed("rhino/curved/curved.3dm");
    const asset = await open(path);
    const counts = new Set();
    for (const [options, ...flags] of [
      [{}],
      [{ tolerance: 0.3, remesh: true }, "--tolerance=0.3", "--remesh"],
    ]) {
      const all = await Promise.all(
        Array.from(asset.items({ type: "rhino.brep" }), (item) => item.shapes(options)),
      );
      const count = all
        .flatMap(({ shapes }) => shapes)
        .reduce((sum, shape) => sum + shape.triangles.length / 3, 0);
      const { stdout } = native(
        "totals",
        path,
        "--geometry",
        "--json",
        "--type=rhino.brep",
        ...flags,
      );
      assert.equal(count, JSON.parse(stdout).triangles);
      counts.add(count);
    }
    assert.equal(counts.size, 2);
    const [brep] = asset.items({ type: "rhino.brep" });
    const { shapes } = await brep.shapes({ edges: true });
    assert.deepEqual(shapes.map(({ kind }) => kind).sort(), ["lines", "triangles"]);
  });

  test("a mesh has the colours and texture coordinates that rhino3dm gave it", async () => {
    const asset = await open(packed("rhino/parts-8.3dm"));
    const all = await Promise.all(Array.from(asset.items(), (item) => item.shapes()));
    const { colors, uvs } = all.flatMap(({ shapes }) => shapes).find((shape) => shape.uvs);
    assert.deepEqual(
      [...colors.subarray(4, 8), ...uvs.subarray(2, 4)],
      [255, 30, 0, 255, 1 / 8, 0.25],
    );
  });
}
