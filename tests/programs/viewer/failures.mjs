import assert from "node:assert/strict";
import { renameSync } from "node:fs";
import { join } from "node:path";
import { it } from "node:test";
import { asset, container, numbers, spheres, text } from "./assets.mjs";
import { folderWith, labels, pick, row, scene, serve, shows, view } from "./harness.mjs";

const MARKUP = "<img src=x onerror=alert(1)><b>bold";

export default function suite() {
  it("says why a file cannot be opened", async (t) => {
    const page = await serve(t, { "cut.sdtf": spheres().subarray(0, 500) });
    await shows(page, "#failure", /cut\.sdtf cannot be opened.*500/s);
  });

  it("shows a damaged record's error in its row, and the rest as usual", async (t) => {
    const items = [{ value: 1 }, { accessor: 9 }, { value: 3 }];
    const root = { asset: { version: "1.0" }, chunks: [{ name: "c", items: [0, 1, 2] }], items };
    const page = await view(t, container(JSON.stringify(root)));
    const [, first, damaged, last] = await labels(page);
    assert.deepEqual([first, last], ["1", "3"]);
    assert.match(damaged, /items\/1\/accessor/);
    await row(page, damaged).click();
    await shows(page, "#details", damaged);
  });

  it("draws and filters around a cycle, and names it", async (t) => {
    const root = {
      asset: { version: "1.0" },
      typeHints: [{ name: "geometry.point3d" }],
      chunks: [
        { name: "c", nodes: [0] },
        { name: "d", items: [1] },
      ],
      nodes: [{ items: [0], nodes: [1] }, { nodes: [0] }],
      items: [0, 1].map((x) => ({ value: [x, 0, 0], typeHint: 0 })),
    };
    const page = await view(t, container(JSON.stringify(root)));
    await shows(page, "#drawn", "2 items drawn");
    await shows(page, "#scene-note", /incomplete.*cycle/);
    await page.keyboard.type("/point");
    await shows(page, "#list-note", /2 matches.*cycle/);
  });

  it("does not mix a file with the one that replaced it", async (t) => {
    const folder = folderWith(t, { "a.sdtf": spheres(), "b.sdtf": numbers(10, 100) });
    const page = await view(t, join(folder, "a.sdtf"));
    const { green } = await scene(page);
    renameSync(join(folder, "b.sdtf"), join(folder, "a.sdtf"));
    await pick(page, green.middle);
    await shows(page, "#scene-note", "the file has changed; reload the page");
  });

  it("says that the server has gone", async (t) => {
    const page = await view(t, numbers(100, 100));
    await labels(page);
    await page.stopServer();
    await row(page, "[0,3]").click();
    await shows(page, ".row .problem", "the server does not answer");
  });

  it("keeps the tree in a browser without WebGL", async (t) => {
    const before = (page) =>
      page.addInitScript(() => {
        HTMLCanvasElement.prototype.getContext = () => null;
      });
    const page = await view(t, spheres(), { before });
    await shows(page, "#scene-note", "no WebGL 2");
    await row(page, "Lime").click();
    await shows(page, "#details", "Citrus");
  });

  it("runs no script of a view that is opened as a page", async (t) => {
    const script = "<script>document.documentElement.id = 'ran'</script>";
    const svg = `<svg xmlns="http://www.w3.org/2000/svg" id="idle">${script}</svg>`;
    const page = await view(
      t,
      asset({}, [{ bytes: Buffer.from(svg), contentType: "image/svg+xml" }]),
    );
    await page.goto(`${page.url()}api/a.sdtf/views/0`);
    assert.equal(await page.locator("svg").getAttribute("id"), "idle");
    assert.equal(await page.evaluate(() => origin), "null");
  });

  it("shows markup in names, types and values as text", async (t) => {
    const attributes = Object.fromEntries([
      ["Name", text(MARKUP)],
      [MARKUP, { type: MARKUP, value: MARKUP }],
      ["__proto__", text("inherited")],
      ["Picture", { type: "image", view: 0 }],
    ]);
    const items = [
      { type: "geometry.point3d", value: [0, 0, 0], attributes },
      { type: `rhino.${MARKUP}`, value: 1, view: 1 },
      text("two\nlines \u202etxt.exe"),
    ];
    const svg = '<svg xmlns="http://www.w3.org/2000/svg" onload="alert(1)" width="9" height="9"/>';
    const views = [{ bytes: Buffer.from(svg), contentType: "image/svg+xml", name: MARKUP }];
    views.push({ bytes: Buffer.from("no model"), contentType: "model/vnd.3dm" });
    const name = `${MARKUP} #?%.sdtf`;
    const page = await serve(t, {
      [name]: asset({ [MARKUP]: { [MARKUP]: items } }, views),
      "b.sdtf": spheres(),
    });
    const injected = page.locator('b, img[src="x"]');
    await shows(page, "#assets a", name);
    assert.equal(await injected.count(), 0);
    await page.getByText(name).click();
    await shows(page, "#drawn", "1 item drawn");
    assert.deepEqual(await labels(page), [
      MARKUP,
      MARKUP,
      MARKUP,
      "1",
      "two\\nlines \\u202etxt.exe",
    ]);
    await page.getByRole("treeitem").nth(2).click();
    await page.getByLabel("Colour by").selectOption({ label: MARKUP });
    for (const part of [
      "#title",
      "#details h2",
      "#details dt",
      "#details pre",
      "#legend",
      "#omitted",
    ]) {
      await shows(page, part, MARKUP);
    }
    await shows(page, "#details", "inherited");
    await shows(page, "#details a", "Download view 0");
    assert.equal(await injected.count(), 0);
  });
}
