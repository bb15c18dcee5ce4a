// Content of 1 MiB or more is passed through a window when it is opened, and then loaded by pages.

import assert from "node:assert/strict";
import { test } from "node:test";
import { open } from "libsdtf";
import { fileWith, header, native } from "./support.mjs";

const PAGE = 32 << 10;
const SHAPES = [
  (i) => i,
  (i) => `\\"],${i}\\`,
  (i) => [[[[[[[[[i]]]]]]]]],
  (i) => ({ "}": [i, ","] }),
];
const ITEMS = Array.from({ length: 48_000 }, (_, i) => ({ value: SHAPES[i % 4](i) }));
const LIST = JSON.stringify(ITEMS);
const INFO = '"asset":{"version":"1.0"}';
const binary = (text) => header(Buffer.from(text), 0);

/** An edit reaches only a page that is not loaded. A wrong index would have had all loaded. */
function isPaged(asset, bytes) {
  bytes.write("9", bytes.lastIndexOf('{"value":24000}') + 9);
  return asset.item(24_000).value === 94_000;
}

export default function survey() {
  test("every record is found, and none was kept from opening", async () => {
    const bytes = binary(`{${INFO},"items":${LIST}}`);
    const asset = await open(bytes);
    assert.deepEqual(
      ITEMS.map((_, i) => ({ value: asset.item(i).value })),
      ITEMS,
    );
    const fresh = await open(bytes);
    for (const i of [5000, 10_000, 15_000, 20_000, 30_000, 35_000, 40_000]) fresh.item(i);
    assert.ok(isPaged(fresh, bytes));
  });

  test("brackets and keys may lie anywhere around the end of a page or of the window", async () => {
    const after = PAGE - (LIST.length % PAGE);
    for (const base of [PAGE, 7 * PAGE, 8 * PAGE, after]) {
      for (let shift = -30; shift < -10; shift++) {
        const padding = `"x":["${"x".repeat(base + shift)}"]`;
        const bytes = binary(`{${padding},"items":${LIST},"nodes":[ ],"y":1,${INFO}}  `);
        const asset = await open(bytes);
        const found = [
          asset.counts.items,
          asset.counts.nodes,
          asset.item(1).value,
          asset.item(47_999).value,
        ];
        assert.deepEqual(found, [ITEMS.length, 0, ITEMS[1].value, ITEMS.at(-1).value]);
        assert.ok(isPaged(asset, bytes), `${base} ${shift}`);
      }
    }
  });

  test("unusual content opens all the same", async () => {
    const space = " ".repeat(9 * PAGE);
    for (const text of [
      `{"items":${JSON.stringify(ITEMS.slice(5))},${INFO},"\\u0069tems":${LIST}}`,
      `\ufeff{${INFO},"items":${LIST}}`,
      `{${INFO},"items":${LIST}}\0\0`,
      `{${INFO},"items":${LIST}}${space}`,
      `{${INFO},"nodes":null,"items":${LIST}}`,
      `{${INFO},"nodes":[${space}],"items":${LIST}}`,
      `{${INFO},"x":"${space}",${space}"items":${LIST}}`,
    ]) {
      const asset = await open(binary(text));
      const found = [asset.counts.items, asset.counts.nodes, asset.item(30_001).value];
      assert.deepEqual(found, [ITEMS.length, 0, ITEMS[30_001].value]);
    }
  });

  test("assets that are opened at once may lie above 2 GiB of memory", async () => {
    const point = '{"value":[1,2,3],"typeHint":0}],"typeHints":[{"name":"geometry.point"}';
    const path = fileWith(binary(`{${INFO},"items":[{},${" ".repeat(100 << 20)}${point}]}`));
    const assets = await Promise.all(Array.from({ length: 22 }, () => open(path)));
    const [{ origin, instances }] = (await assets.at(-1).item(1).shapes()).shapes;
    assert.deepEqual(
      [origin, instances[15], assets.at(-1).info],
      [[1, 2, 3], 1, { version: "1.0" }],
    );
    for (const asset of assets) asset.close();
  });

  test("a fault is told as the command tells it", async () => {
    for (const text of [
      `{${INFO},"items":${LIST}`,
      `{${INFO},"items":${LIST.slice(0, -1)}`,
      `{${INFO},"items":${LIST.slice(0, -1)}}}`,
      `{${INFO},"items":${LIST}}x`,
      `{${INFO},"items":${LIST},"nodes":{}}`,
      `{${INFO},"items":${LIST},"x":tru}`,
      `{"asset":{"version":"2.0"},"items":${LIST}}`,
      `{${INFO},"items":${LIST.replace(":24000}", ":24000.}")}}`,
      `{${INFO},"items":${LIST.replace(":24000}", ':24000"}')}}`,
    ]) {
      const path = fileWith(binary(text));
      const message = `${native("get", path, "--item=24000").stderr}`.slice("sdtf: ".length, -1);
      await assert.rejects(async () => (await open(path)).item(24_000), { message });
    }
  });
}
