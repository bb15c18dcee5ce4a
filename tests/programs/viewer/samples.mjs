import assert from "node:assert/strict";
import { join } from "node:path";
import { it } from "node:test";
import {
  isSelected,
  labels,
  needsSamples,
  pick,
  row,
  SAMPLES,
  SOURCE,
  scene,
  shows,
  view,
} from "./harness.mjs";

const sample = (name) => join(SAMPLES, "sdtf", `${name}.sdtf`);

export default function suite() {
  it(
    "shows both meshes, the image and the numbers of the specification's example",
    needsSamples,
    async (t) => {
      const page = await view(t, sample("sdTF_spec_example"), {
        viewport: { width: 1100, height: 1100 },
      });
      await shows(page, "#drawn", /^2 items drawn$/);
      const fibonacci = [0, 1, 1, 2, 3, 5, 8, 13, 21, 34, 55, 89, 144].map((n) => `${n}.0`);
      const primes = [1, 2, 3, 5, 7, 11, 13, 17, 19, 23, 27].map((n) => `${n}.0`);
      assert.deepEqual(await labels(page), [
        ...["Mesh", "[0,0]", "Mesh sphere", "[0,1]", "view 0", "Images", "[0]", "view 1"],
        ...["Numbers", "[0,0]", ...fibonacci, "[0,1]", ...primes],
      ]);

      // The sphere is inside the cube, and shows through it until X-ray is switched off.
      await pick(page, (await scene(page)).blue.middle);
      await isSelected(page, "Mesh sphere");
      await page.keyboard.press("Escape");
      await page.getByRole("button", { name: "X-ray", pressed: true }).click();
      const cube = (await scene(page)).blue;
      await pick(page, cube.middle);
      await isSelected(page, "view 0");
      await page.keyboard.press("h");
      const sphere = (await scene(page)).blue;
      assert.ok(sphere.count > 10_000 && sphere.count < 0.6 * cube.count);
      assert.ok(Math.abs(sphere.width / sphere.height - 1) < 0.1);
      await pick(page, sphere.middle);
      await isSelected(page, "Mesh sphere");
      const swatch = await page
        .locator("#details .swatch")
        .evaluate((each) => getComputedStyle(each).backgroundImage);
      assert.match(swatch, /rgb\(126, 156, 255\)/);

      await row(page, "view 1").click();
      const image = page.getByAltText("The image in view 1");
      assert.ok(await image.evaluate((each) => each.decode().then(() => each.naturalWidth > 100)));
    },
  );

  it("draws all that Grasshopper wrote", needsSamples, async (t) => {
    const page = await view(t, sample("rhinoTypesGzipped"));
    await shows(page, "#drawn", /^12 items drawn$/);
    assert.ok(await page.locator("#omitted").isHidden());
    await row(page, "Boolean").click();
    await shows(page, ".row .value", /^(true|false)$/);
  });

  it("shows the faces of a gs-JSON model", async (t) => {
    const page = await view(t, join(SOURCE, "corpus", "gs", "house.gs"));
    const filled = Object.values(await scene(page)).reduce((sum, hue) => sum + hue.count, 0);
    assert.ok(filled > 5000, `${filled} pixels`);
  });

  it("shows a public gs-JSON box as a solid", needsSamples, async (t) => {
    const page = await view(t, join(SAMPLES, "gs-json", "box.gs"));
    const box = Object.values(await scene(page)).reduce((a, b) => (a.count > b.count ? a : b));
    assert.ok(box.width > 200 && box.count > 0.6 * box.width * box.height);
    await pick(page, box.middle);
    await shows(page, "#details pre", '"polymesh"');
  });
}
