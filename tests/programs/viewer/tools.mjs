import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { it } from "node:test";
import { asset, color, spheres, text, WORLD } from "./assets.mjs";
import {
  filter,
  hold,
  isSelected,
  labels,
  loaded,
  measures,
  pick,
  press,
  row,
  SOURCE,
  scene,
  shows,
  view,
} from "./harness.mjs";

const FAR = [2_600_000, 1_200_000, 400];

/** A red box of 4 by 2 by 3, at map coordinates. */
function box() {
  const value = {
    plane: [FAR, ...WORLD.slice(1)],
    extents: [
      [0, 4],
      [0, 2],
      [0, 3],
    ],
  };
  const attributes = { Name: text("Box"), Color: color(1, 0, 0) };
  return asset({ Site: { "[0]": [{ type: "geometry.box", value, attributes }] } });
}

const near = (found, wanted, share = 0.02) =>
  assert.ok(Math.abs(found / wanted - 1) < share, `${found} is not about ${wanted}`);

const category = (page, name) => page.locator("#legend .category", { hasText: name });

async function save(page, name) {
  const [download] = await Promise.all([page.waitForEvent("download"), press(page, name)]);
  return [download.suggestedFilename(), readFileSync(await download.path())];
}

export default function suite() {
  it("looks from the top, the front and the side without perspective", async (t) => {
    const page = await view(t, box());
    for (const [name, shape] of Object.entries({ Top: 4 / 2, Front: 4 / 3, Side: 2 / 3 })) {
      await press(page, name);
      const { red } = await scene(page);
      near(red.width / red.height, shape);
      near(red.count, red.width * red.height);
    }
    const parallel = (await scene(page)).red;
    await press(page, "Ortho");
    assert.ok((await scene(page)).red.width > 1.2 * parallel.width, "the near face is larger");
  });

  it("cuts at a plane, and keeps either side", async (t) => {
    const page = await view(t, box());
    await press(page, "Front");
    const whole = (await scene(page)).red;
    await press(page, "Section");
    await page.getByLabel("Coordinate of the section").fill("401");
    const lower = (await scene(page)).red;
    near(lower.height, whole.height / 3, 0.05);
    assert.ok(lower.top > whole.top + 100);
    await press(page, "Flip");
    const upper = (await scene(page)).red;
    near(upper.height, (2 * whole.height) / 3, 0.05);
    assert.equal(upper.top, whole.top);
    await row(page, "Site").click();
    await pick(page, lower.middle);
    await shows(page, "#details h2", "a.sdtf");
  });

  it("measures between two corners exactly, and between points of a face", async (t) => {
    const page = await view(t, box());
    await press(page, "Top");
    const { left, top, width, height } = (await scene(page)).red;
    await press(page, "Measure");
    await pick(page, [left + 3, top + height - 3]);
    await shows(page, "#distance", "From (2600000, 1200000, 403)");
    await pick(page, [left + width - 3, top + 3]);
    await shows(page, "#distance", /^Distance 4\.4721\d? \(Δx 4, Δy 2, Δz 0\)$/);
    await pick(page, [left + width / 4, top + height / 2]);
    await shows(page, "#distance", "From");
    await pick(page, [left + (3 * width) / 4, top + height / 2]);
    await shows(page, "#distance", "Distance");
    near(Number((await page.locator("#distance").textContent()).split(" ")[1]), 2);
  });

  it("isolates, hides and shows again", async (t) => {
    const page = await view(t, spheres());
    const present = async () => {
      const found = await scene(page);
      return ["red", "green", "blue"].filter((hue) => found[hue].count > 0);
    };
    await row(page, "[0,0]").click();
    await press(page, "Isolate");
    await page.keyboard.press("Escape");
    assert.deepEqual(await present(), ["red", "green"]);
    await pick(page, (await scene(page)).red.middle);
    await press(page, "Hide");
    assert.deepEqual(await present(), ["green"]);
    await page.keyboard.press("Escape");
    await press(page, "Show 2 hidden");
    assert.deepEqual(await present(), ["red", "green", "blue"]);
  });

  it("hides the branch just clicked, while the scene still shows the item before", async (t) => {
    const page = await view(t, spheres(), { before: () => {} });
    await row(page, "Cherry").click();
    const release = await hold(page, "**/page/matches?*");
    await row(page, "[0,1]").click();
    await page.keyboard.press("h");
    release();
    const { red, blue, amber } = await scene(page);
    assert.deepEqual([red.count > 0, blue.count, amber.count], [true, 0, 0]);
  });

  it("hides of a branch only what passes the filter", async (t) => {
    const page = await view(t, spheres());
    await row(page, "Balls").click();
    await filter(page, "Area>10");
    await shows(page, "#drawn", /^2 items drawn$/);
    await press(page, "Hide");
    await filter(page, "Nothing=1");
    await shows(page, "#drawn", /^1 item drawn$/);
    await page.reload();
    await shows(page, "#unhide", "Show 2 hidden");
  });

  it("measures and saves a model's objects once, and its points", async (t) => {
    const page = await view(t, join(SOURCE, "corpus", "gs", "house.gs"));
    await filter(page, "name=roof");
    await shows(page, "#list-note", /^\d matches, of 1 item$/);
    near(Number((await measures(page)).Area), 16 * Math.hypot(3, 2), 1e-5);
    await filter(page, "type:geometry.point3d");
    await shows(page, "#drawn", "18 items drawn");
    assert.equal((await save(page, "Save glb"))[0], "house.glb");
  });

  it("filters by a click in the legend", async (t) => {
    const page = await view(t, spheres());
    await page.getByLabel("Colour by").selectOption("Layer");
    await category(page, "Soft fruit").click();
    await shows(page, "#drawn", /^2 items drawn$/);
    assert.deepEqual(await labels(page), ["Cherry", "Berry"]);
    await category(page, "Citrus").click({ modifiers: ["Shift"] });
    await shows(page, "#list-note", "3 matches");
    await category(page, "Citrus").click();
    await shows(page, "#drawn", /^1 item drawn$/);
    await page.getByLabel("Colour by").selectOption("Area");
    await shows(page, "#drawn", /^3 items drawn$/);
    await press(page, "11 to under 14");
    await shows(page, "#drawn", /^1 item drawn$/);
    assert.deepEqual(await labels(page), ["Berry"]);
  });

  it("makes each element of a list a category", async (t) => {
    const dot = (name, x, value) => ({
      type: "geometry.point3d",
      value: [x, 0, 0],
      attributes: { Name: text(name), Tags: { type: "json", value } },
    });
    const items = [
      dot("a", 0, ["brick", "glass", "glass"]),
      dot("b", 1, ["brick"]),
      dot("c", 2, []),
    ];
    const page = await view(t, asset({ Dots: { "[0]": items } }));
    await page.getByLabel("Colour by").selectOption("Tags");
    await shows(page, "#legend", /^brick2glass1no value1$/);
    const { blue, green } = await scene(page);
    assert.ok(green.left < blue.left, "the first has the colour of glass");
    await category(page, "brick").click();
    assert.deepEqual(await labels(page), ["a", "b"]);
    await category(page, "no value").click();
    assert.deepEqual(await labels(page), ["c"]);
  });

  it("measures and saves a selection of several items", async (t) => {
    const page = await view(t, spheres());
    const { red, blue } = await scene(page);
    await pick(page, red.middle);
    await isSelected(page, "Cherry");
    await page.keyboard.down("Shift");
    await pick(page, blue.middle);
    await page.keyboard.up("Shift");
    await shows(page, "#details h2", "2 items");
    const { Area, Volume, Triangles } = await measures(page);
    near(Number(Area), 8 * Math.PI);
    near(Number(Volume), (8 * Math.PI) / 3);

    const [name, glb] = await save(page, "Save glb");
    const { nodes, meshes, accessors } = JSON.parse(glb.subarray(20, 20 + glb.readUInt32LE(12)));
    const drawn = nodes.filter((node) => node.mesh !== undefined);
    const corners = drawn.map((node) => accessors[meshes[node.mesh].primitives[0].indices].count);
    assert.deepEqual([name, ...drawn.map((node) => node.name)], ["a.glb", "Cherry", "Berry"]);
    assert.equal(corners[0] + corners[1], 3 * Number(Triangles.replace(",", "")));
    const [, csv] = await save(page, "Save CSV");
    assert.deepEqual(String(csv).match(/Cherry|Lime|Berry/g), ["Cherry", "Berry"]);

    await page.keyboard.press("Escape");
    await filter(page, "type:int32");
    await shows(page, "#summary-title", "Matches");
    await press(page, "Save glb");
    await shows(page, "#save-note .problem", "none of the items has a shape");
  });

  it("shows the same after a reload", async (t) => {
    const page = await view(t, spheres(50_000_000));
    await pick(page, (await scene(page)).red.middle);
    await press(page, "Hide");
    await page.getByLabel("Colour by").selectOption("Name");
    for (const name of ["Cherry", "Lime", "Berry"])
      await category(page, name).click({ modifiers: ["Shift"] });
    await filter(page, "Area>1 e");
    await row(page, "Berry").click();
    for (const key of ["ArrowLeft", "ArrowUp", "+", "o", "s"])
      await page.locator("#canvas").press(key);
    await page.waitForURL(/camera=.*section=|section=.*camera=/);
    const shown = async () => ({
      measures: await measures(page),
      scene: await scene(page),
      rows: await labels(page),
      pressed: await page.locator('[aria-pressed="true"]:visible').allTextContents(),
      fields: await Promise.all(["#filter", "#scheme"].map((it) => page.inputValue(it))),
    });
    const before = await shown();
    assert.ok(
      before.scene.amber.count > 1000 &&
        before.scene.green.count > 1000 &&
        !before.scene.blue.count,
    );
    await page.reload();
    await loaded(page);
    await isSelected(page, "Berry");
    const after = await shown();
    for (const hue of ["amber", "green"]) {
      near(after.scene[hue].count, before.scene[hue].count, 0.01);
      near(after.scene[hue].left, before.scene[hue].left, 0.005);
    }
    assert.deepEqual({ ...after, scene: after.scene.blue.count }, { ...before, scene: 0 });
  });

  it("opens a link to a branch, and survives one that fits another file", async (t) => {
    const page = await view(t, spheres());
    const start = page.url();
    await page.goto(`${start}?a#at=0,1`);
    await isSelected(page, "[0,1]");
    await page.goto(
      `${start}?b#at=7&camera=1,x&section=q&color=attributes.Gone&visible=hide:item%3D9999&measure=1`,
    );
    await shows(page, "#details", "the tree has no such branch");
    await shows(page, "#drawn", /^3 items drawn$/);
    await shows(page, "#legend", "no value3");
  });
}
