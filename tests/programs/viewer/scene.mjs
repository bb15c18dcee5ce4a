import assert from "node:assert/strict";
import { it } from "node:test";
import { asset, color, spheres, WORLD } from "./assets.mjs";
import { extent, isSelected, pick, row, scene, shows, view } from "./harness.mjs";

const CIRCLE = { plane: WORLD, radius: 1 };
const unit = [-1, 1];

/** Each with the box that it fills, as Rhino defines it. */
const SHAPES = {
  line: [
    [
      [0, 0, 0],
      [1, 2, 3],
    ],
    [0, 0, 0],
    [1, 2, 3],
  ],
  polyline: [
    [
      [0, 0, 0],
      [4, 0, 1],
      [2, 2, 0],
    ],
    [0, 0, 0],
    [4, 2, 1],
  ],
  arc: [{ ...CIRCLE, angle: Math.PI }, [-1, 0, 0], [1, 1, 0]],
  circle: [
    {
      plane: [
        [1, 2, 3],
        [0, 0, 1],
        [1, 0, 0],
      ],
      radius: 2,
    },
    [-1, 2, 1],
    [3, 2, 5],
  ],
  ellipse: [{ plane: WORLD, r1: 2, r2: 3 }, [-2, -3, 0], [2, 3, 0]],
  rectangle: [{ plane: WORLD, x: [0, 4], y: unit }, [0, -1, 0], [4, 1, 0]],
  boundingbox: [{ min: [-1, -2, -3], max: [4, 5, 6] }, [-1, -2, -3], [4, 5, 6]],
  box: [{ plane: WORLD, extents: [[0, 4], unit, [2, 3]] }, [0, -1, 2], [4, 1, 3]],
  cone: [{ ...CIRCLE, height: 3 }, [-1, -1, 0], [1, 1, 3]],
  cylinder: [{ baseCircle: CIRCLE, height: -2 }, [-1, -1, -2], [1, 1, 0]],
  sphere: [{ center: [1, 2, 3], radius: 4 }, [-3, -2, -1], [5, 6, 7]],
  torus: [{ plane: WORLD, majorRadius: 5, minorRadius: 3 }, [-8, -8, -3], [8, 8, 3]],
  point2d: [
    [1, 2],
    [1, 2, 0],
    [1, 2, 0],
  ],
  point3f: [
    [1, 2, 3],
    [1, 2, 3],
    [1, 2, 3],
  ],
  point4d: [
    [1, 2, 3, 1],
    [1, 2, 3],
    [1, 2, 3],
  ],
  vector3d: [
    [5, 5, 5],
    [0, 0, 0],
    [5, 5, 5],
  ],
  ray: [
    [
      [1, 1, 1],
      [5, 5, 5],
    ],
    [1, 1, 1],
    [6, 6, 6],
  ],
  plane: [WORLD, [-1, -1, 0], [1.4, 1, 0]],
};

const point = (value, attributes) => ({ type: "geometry.point3d", value, attributes });

export default function suite() {
  it("gives every geometry type its shape, in its place", async (t) => {
    const items = Object.entries(SHAPES).map(([name, [value]]) => ({
      type: `geometry.${name}`,
      value,
    }));
    const page = await view(t, asset({ All: { "[0]": items } }));
    await shows(page, "#drawn", `${items.length} items drawn`);
    for (const [name, [, min, max]] of Object.entries(SHAPES)) {
      await row(page, name).click();
      assert.deepEqual(await extent(page), [min, max], name);
    }
  });

  it("links a click in the scene to the tree, and the tree to the scene", async (t) => {
    const page = await view(t, spheres());
    const { red, blue, black } = await scene(page);
    assert.equal(black.count, 0);
    await pick(page, blue.middle);
    await isSelected(page, "Berry");
    await shows(page, "#details h2", "Berry");

    await page.keyboard.press("Escape");
    await page.locator("#tree").press("Home");
    await row(page, "Cherry").click();
    const chosen = await scene(page);
    assert.equal(chosen.red.count, 0);
    assert.ok(Math.abs(chosen.amber.left - red.left) < 3 && chosen.blue.count === blue.count);

    await row(page, "[0,0]").click();
    const branch = await scene(page);
    assert.deepEqual([branch.red.count, branch.green.count, branch.blue.count], [0, 0, blue.count]);
  });

  it("orbits, zooms and frames, also at map coordinates", async (t) => {
    const page = await view(t, spheres(50_000_000));
    const first = await scene(page);
    assert.ok(first.green.count > 0.7 * first.green.width * first.green.height);
    assert.ok(first.red.left < first.blue.left);
    await page.mouse.move(400, 500);
    await page.mouse.down();
    await page.mouse.move(700, 500);
    await page.mouse.up();
    const turned = await scene(page);
    assert.ok(turned.red.left > turned.blue.left);

    for (const key of [...Array(24).fill("ArrowLeft"), "-", "-", "-"])
      await page.keyboard.press(key);
    const back = await scene(page);
    assert.ok(back.red.left < back.blue.left && back.green.width < 0.8 * first.green.width);
    await row(page, "Lime").dblclick();
    assert.ok((await scene(page)).amber.width > 1.3 * first.green.width);
  });

  it("draws the same pixels at map coordinates as at the origin, from every side", async (t) => {
    const [near, far] = [[], []];
    for (const [origin, found] of [
      [0, near],
      [50_000_000.3, far],
    ]) {
      await t.test(`at ${origin}`, async (own) => {
        const page = await view(own, spheres(origin));
        for (const key of ["ArrowLeft", "ArrowUp", "+"]) {
          await page.locator("#canvas").press(key);
          const { red, blue } = await scene(page);
          found.push(
            ...[red, blue].flatMap(({ left, top, width, height }) => [
              left,
              top,
              left + width,
              top + height,
            ]),
          );
        }
      });
    }
    // The grid behind an outline can tip one pixel. A float would be off by hundreds.
    assert.ok(
      far.length === 24 && far.every((each, at) => Math.abs(each - near[at]) <= 1),
      `${far}; ${near}`,
    );
  });

  it("colours by a text or a number, with a legend", async (t) => {
    const page = await view(t, spheres());
    await page.getByLabel("Colour by").selectOption("Layer");
    await shows(page, "#legend", /^Soft fruit2Citrus1$/);
    const layers = await scene(page);
    assert.ok(layers.red.count === 0 && layers.blue.width > 2 * layers.green.width);
    await page.getByLabel("Colour by").selectOption("Area");
    await page.locator(".ramp").waitFor();
    assert.deepEqual(await page.locator("#legend span").allTextContents(), ["5", "20"]);
  });

  it("says what it cannot draw, and leads to it", async (t) => {
    const items = [
      point([1, 2, 3], { Color: color(1, 0, 0) }),
      point([1, "NaN", 3]),
      point([1, 1e300, 3]),
      { type: "geometry.circle", value: { radius: 1 } },
      { type: "geometry.complex", value: [1, 2] },
      { type: "json", value: { not: "geometry" } },
    ];
    const page = await view(t, asset({ Odd: { "[0]": items } }));
    await shows(page, "#drawn", /^1 item drawn$/);
    assert.ok((await scene(page)).red.count > 20);
    await page.getByText("3 objects not drawn").click();
    assert.deepEqual(await page.locator("#omitted li").allTextContents(), [
      "2 × geometry.point3d a coordinate is not a number, infinite or beyond 1e18",
      '1 × geometry.circle expected a member "plane"; geometry.circle is {plane, radius}',
    ]);
    await page.getByText("1 × geometry.circle").click();
    await shows(page, "#details", "Item 3");
  });

  it("frames the model without a part that lies far from it", async (t) => {
    const ball = (x, ...rgb) => ({
      type: "geometry.sphere",
      value: { center: [x, 0, 0], radius: 1 },
      attributes: { Color: color(...rgb) },
    });
    const items = [ball(0, 0, 0, 1), ...[0, 3, 6].map((x) => ball(2.6e6 + x + 0.1, 1, 0, 0))];
    const page = await view(t, asset({ Site: { "[0]": items } }));
    await shows(page, "#drawn", "4 items drawn, 1 far from the others");
    const { red, blue } = await scene(page);
    assert.ok(red.width > 200 && blue.count === 0);
  });

  it("counts the items of a chunk's branches", async (t) => {
    const page = await view(t, spheres());
    await row(page, "Balls").click();
    await shows(page, "#details dl", /Branches2Items303$/);
  });
}
