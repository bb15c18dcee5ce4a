import assert from "node:assert/strict";
import { it } from "node:test";
import { probe } from "../../../bench/viewer/chromium.mjs";
import { asset, color, text } from "./assets.mjs";
import { filter, isSelected, pick, press, scene, shows, view } from "./harness.mjs";

const probed = { before: (page) => page.addInitScript(probe, false) };
const seen = (page) => page.evaluate(() => window.probe);

const ball = (center, radius, attributes) => ({
  type: "geometry.sphere",
  value: { center, radius },
  attributes,
});

const shift = (x, y) => [
  [1, 0, 0, 0],
  [0, 1, 0, 0],
  [0, 0, 1, 0],
  [x, y, 0, 1],
];

export default function suite() {
  it("loads every one of 260,000 items, in few draw calls", async (t) => {
    const dots = Array.from({ length: 259_999 }, () => ({
      type: "geometry.point2d",
      value: [0, 0],
    }));
    const last = ball([2, 0, 0], 1, { Name: text("Last"), Color: color(1, 0, 0) });
    const page = await view(t, asset({ Many: { "[0]": [...dots, last] } }), probed);
    await shows(page, "#drawn", /^260,000 items drawn$/);
    const { red } = await scene(page);
    const { calls, others } = (await seen(page)).pictures.at(-1);
    assert.ok(calls < 100 && others === 259_999, `${calls} calls, ${others} points`);
    await pick(page, red.middle);
    await isSelected(page, "Last");
  });

  it("drafts a heavy scene while it moves, and uploads its geometry once", async (t) => {
    // More than an emulated card draws in a frame; most are specks, which cost no pixels.
    const specks = Array.from({ length: 400 }, () => ball([0, 0, 0], 1e-3));
    const ends = [
      ball([-2, 0, 0], 1, { Color: color(1, 0, 0) }),
      ball([2, 0, 0], 1, { Color: color(0, 1, 0) }),
    ];
    const chunks = { Ends: { "[0]": [ends[0]] }, Specks: { "[0]": [...specks, ends[1]] } };
    const page = await view(t, asset(chunks), probed);
    await press(page, "Frame all");
    const { red, green } = await scene(page);
    assert.ok(red.width > 50 && green.width > 50);
    const before = await seen(page);
    await page.locator("#canvas").press("ArrowLeft");
    const turned = await scene(page);
    const [draft, fine] = (await seen(page)).pictures.slice(before.pictures.length);
    assert.equal(fine.triangles, before.pictures.at(-1).triangles);
    assert.ok(draft.triangles > 402 * 8 && draft.triangles < fine.triangles / 8);

    await pick(page, turned.red.middle);
    await press(page, "Hide");
    await page.getByLabel("Colour by").selectOption("Chunk");
    await shows(page, "#legend", "Specks");
    await filter(page, "ends");
    await shows(page, "#drawn", "Nothing to draw");
    assert.ok(before.uploaded > 1e6);
    assert.equal((await seen(page)).uploaded, before.uploaded);
  });

  it("draws and picks many copies of a shape from one set of vertices", async (t) => {
    const value = Array.from({ length: 36 }, (_, at) =>
      shift(3 * (at % 6), 3 * Math.floor(at / 6)),
    );
    const transform = { type: "geometry.transformlist", value };
    const copies = ball([5e6, 0, 0], 1, { Name: text("Copies"), Color: color(1, 0, 0), transform });
    const page = await view(t, asset({ Grid: { "[0]": [copies] } }), probed);
    await press(page, "Top");
    const { red } = await scene(page);
    // 36 discs of radius 1 in a square of side 17.
    assert.ok(
      Math.abs(red.count / (red.width * red.height) - (36 * Math.PI) / 17 ** 2) < 0.03,
      JSON.stringify(red),
    );
    const { uploaded, pictures } = await seen(page);
    assert.ok(uploaded < pictures.at(-1).triangles, `${uploaded} bytes`);
    await pick(page, red.middle);
    await isSelected(page, "Copies");
  });
}
