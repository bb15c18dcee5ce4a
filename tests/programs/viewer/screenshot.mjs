// Takes the picture in docs/viewer.png.
// usage: node tests/programs/viewer/screenshot.mjs OUTPUT.png

import assert from "node:assert/strict";
import { join } from "node:path";
import { it } from "node:test";
import { arena } from "./arena.mjs";
import { browser, folderWith, loaded, loadRhino, missing, view } from "./harness.mjs";

const [path] = process.argv.slice(2);
assert.ok(path, "usage: node tests/programs/viewer/screenshot.mjs OUTPUT.png");
assert.ok(!missing, missing);

await it(`writes ${path}`, async (t) => {
  const folder = folderWith(t, { "arena.sdtf": arena(await loadRhino()) });
  const page = await view(t, join(folder, "arena.sdtf"), {
    viewport: { width: 1440, height: 760 },
    colorScheme: "dark",
  });
  await page.goto(`${page.url()}?#color=attributes.Sun&item=739&camera=0,0,10,268,30,58`);
  await loaded(page);
  await page.screenshot({ path });
});
await browser.close();
