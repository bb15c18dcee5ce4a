// All that the package reads of an asset, in the terms of the command. It runs anywhere.

export const toJson = (all) =>
  JSON.stringify(all, (_, value) => {
    if (typeof value === "bigint") return Number(value);
    return typeof value === "number" && !Number.isFinite(value) ? `${value}` : (value ?? undefined);
  });

export async function digest(bytes) {
  return new Uint8Array(await crypto.subtle.digest("SHA-1", bytes)).join();
}

function cell({ type, value, view }) {
  return { type, value, accessor: view && { bufferView: view.index, id: view.id } };
}

function line(item) {
  const attributes = Object.entries(item.attributeItems).map(([name, each]) => [name, cell(each)]);
  const { branch, position, index } = item;
  return {
    branch,
    position,
    item: index,
    ...cell(item),
    attributes: Object.fromEntries(attributes),
  };
}

function areaOf({ positions, triangles }, m) {
  const side = (from, to) => {
    const [x, y, z] = [0, 1, 2].map((i) => positions[3 * to + i] - positions[3 * from + i]);
    return [0, 1, 2].map((i) => m[i] * x + m[4 + i] * y + m[8 + i] * z);
  };
  let area = 0;
  for (let i = 0; i < triangles.length; i += 3) {
    const [a, b, c] = side(triangles[i], triangles[i + 1]);
    const [d, e, f] = side(triangles[i], triangles[i + 2]);
    area += Math.sqrt((b * f - c * e) ** 2 + (c * d - a * f) ** 2 + (a * e - b * d) ** 2) / 2;
  }
  return area;
}

async function measure(asset) {
  const sum = { items: 0, skipped: 0, triangles: 0, area: 0 };
  for (const item of asset.items()) {
    const { shapes, skips } = await item.shapes();
    sum.items += Math.sign(shapes.length);
    sum.skipped += skips.length;
    for (const shape of shapes.filter(({ kind }) => kind === "triangles")) {
      for (let at = 0; at < shape.instances.length; at += 16) {
        sum.triangles += shape.triangles.length / 3;
        sum.area += areaOf(shape, shape.instances.subarray(at, at + 16));
      }
    }
  }
  return sum;
}

export async function transcribe(open, source, options) {
  const asset = await open(source, options);
  const views = [];
  for (const view of asset.views) views.push(await digest(await view.read()));
  const items = Array.from(asset.items(), line);
  const all = { counts: asset.counts, items, views, geometry: await measure(asset) };
  asset.close();
  return toJson(all);
}
