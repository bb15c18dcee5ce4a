import assert from "node:assert/strict";
import { once } from "node:events";
import { createServer, get } from "node:http";
import { it } from "node:test";
import { numbers, spheres } from "./assets.mjs";
import { hold, loaded, pick, press, scene, serve, shows, view } from "./harness.mjs";

async function isDark(page) {
  const color = await page.evaluate(() => getComputedStyle(document.body).backgroundColor);
  return Number(color.match(/\d+/)[0]) < 128;
}

/** Passes on what is below /models/, without that prefix. */
async function proxy(t, url) {
  const server = createServer((request, response) => {
    get(url + request.url.slice("/models/".length), { headers: request.headers }, (reply) =>
      reply.pipe(response.writeHead(reply.statusCode, reply.headers)),
    ).on("error", () => response.destroy());
  });
  t.after(() => {
    server.close();
    server.closeAllConnections();
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  return `http://127.0.0.1:${server.address().port}/models/`;
}

export default function suite() {
  it("works below a proxy's prefix", async (t) => {
    const page = await view(t, spheres(), { through: (url) => proxy(t, url) });
    await shows(page, "#drawn", "3 items drawn");
  });

  it("lists a folder's assets, and opens one", async (t) => {
    const page = await serve(t, { "a.sdtf": spheres(), "deep/er/n.sdtf": numbers(10, 100) });
    await shows(page, "#asset-count", "2 assets");
    await page.keyboard.type("DEEP");
    assert.deepEqual(await page.locator("#assets .label").allTextContents(), ["deep/er/n.sdtf"]);
    await page.keyboard.press("Tab");
    await page.keyboard.press("Enter");
    await shows(page, ".row", "Numbers");
    await page.goBack();
    await shows(page, "#catalog", "Assets");
  });

  it("follows the system's theme until it is switched, and remembers that", async (t) => {
    const page = await view(t, numbers(10, 100), { colorScheme: "dark" });
    assert.ok(await isDark(page));
    await page.keyboard.press("t");
    await page.reload();
    await loaded(page);
    assert.ok(!(await isDark(page)));
  });

  it("shows progress until the scene has loaded, and the tree meanwhile", async (t) => {
    let release;
    const before = async (page) => {
      release = await hold(page, "**/a.sdtf/page/batches?*");
    };
    const page = await serve(t, { "a.sdtf": spheres() }, { before });
    await shows(page, ".row", "Cherry");
    await shows(page, "#drawn", "Loading");
    assert.ok(await page.locator("#progress").isVisible());
    release();
    await shows(page, "#drawn", "3 items drawn");
    assert.ok(await page.locator("#progress").isHidden());
  });

  it("fits a phone, where the details take the tree's place", async (t) => {
    const page = await view(t, spheres(), { viewport: { width: 360, height: 700 } });
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360);
    for (const button of await page.locator("#tools button:visible").all()) {
      const { x, width } = await button.boundingBox();
      assert.ok(x >= 0 && x + width <= 360, await button.textContent());
    }
    assert.ok(await page.locator("#details").isHidden());
    await pick(page, (await scene(page)).green.middle);
    await shows(page, "#details h2", "Lime");
    await press(page, "Tree");
    assert.ok(await page.locator("#details").isHidden());
  });

  it("has help, and the licences of what it bundles", async (t) => {
    const page = await view(t, numbers(10, 100));
    await page.keyboard.press("?");
    await page.getByRole("dialog").getByText("Licences").click();
    await shows(page, "pre", /three\.js authors.*Permission is hereby/s);
  });
}
