// scenes.mjs FILE...: what Khronos' validator and three.js make of glb and OBJ files.
import { readFileSync } from "node:fs";
import { register } from "node:module";
import validator from "gltf-validator";

// The loaders import "three", which here is the old version that gs-json needs.
const hook = `export const resolve = (name, context, next) =>
  next(name === "three" ? "three-current" : name, context);`;
register(`data:text/javascript,${encodeURIComponent(hook)}`);
const { Box3, Color, Vector3 } = await import("three-current");
const { GLTFLoader } = await import("three-current/addons/loaders/GLTFLoader.js");
const { OBJLoader } = await import("three-current/addons/loaders/OBJLoader.js");

const pathOf = (node) =>
  (node.parent?.parent ? `${pathOf(node.parent)}/` : "") + node.userData.name;

function addTriangles(sum, points, mirrored) {
  for (let i = 0; i < points.length; i += 3) {
    const [a, b, c] = points.slice(i, i + 3);
    const normal = b.clone().sub(a).cross(c.clone().sub(a));
    sum.triangles++;
    sum.area += normal.length() / 2;
    sum.shadow += Math.abs(normal.z) / 2;
    sum.volume += ((mirrored ? -1 : 1) * a.dot(normal)) / 6;
  }
}

function survey(scene, problems) {
  const sum = { problems, meshes: [], triangles: 0, area: 0, shadow: 0, volume: 0, length: 0 };
  const [box, colors] = [new Box3(), new Set()];
  scene.updateMatrixWorld(true);
  scene.traverse((node) => {
    if (!node.geometry) return;
    const { position, color } = node.geometry.attributes;
    const points = Array.from(node.geometry.index?.array ?? Array(position.count).keys(), (i) =>
      new Vector3().fromBufferAttribute(position, i).applyMatrix4(node.matrixWorld),
    );
    for (const point of points) box.expandByPoint(point);
    for (let i = 0; i < (color?.count ?? 1); i++)
      colors.add(
        (color ? new Color().fromBufferAttribute(color, i) : node.material.color).getHexString(),
      );
    for (let i = 0; node.isLine && i < points.length; i += 2)
      sum.length += points[i].distanceTo(points[i + 1]);
    if (node.isMesh) addTriangles(sum, points, node.matrixWorld.determinant() < 0);
    if (node.isMesh) sum.meshes.push(pathOf(node));
  });
  return { ...sum, colors: [...colors], bounds: [...box.min, ...box.max] };
}

async function load(path) {
  const bytes = new Uint8Array(readFileSync(path));
  if (path.endsWith(".obj"))
    return survey(new OBJLoader().parse(new TextDecoder().decode(bytes)), []);
  const { messages } = (await validator.validateBytes(bytes, { maxIssues: 0 })).issues;
  const problems = messages.filter(({ severity }) => severity <= 1).slice(0, 5);
  return survey((await new GLTFLoader().parseAsync(bytes.buffer, "")).scene, problems);
}

const scenes = [];
for (const path of process.argv.slice(2)) scenes.push(await load(path));
console.log(JSON.stringify(scenes));
