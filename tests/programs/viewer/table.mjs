import assert from "node:assert/strict";
import { it } from "node:test";
import { asset, numbers, spheres, text } from "./assets.mjs";
import { filter, isSelected, loaded, press, row, shows, view } from "./harness.mjs";

/** Part n has the area n + 0.5, and every third is a slab. */
function parts() {
  const part = (n) => ({
    type: "boolean",
    value: true,
    attributes: {
      Name: text(`Part ${n}`),
      Layer: text(n % 3 ? "Walls" : "<b>Slabs"),
      Area: { type: "double", value: n + 0.5 },
    },
  });
  const branch = (first) => Array.from({ length: 150 }, (_, at) => part(first + at));
  return asset({ Parts: { "[0]": branch(0), "[1]": branch(150) } });
}

const totals = (page, pattern) => shows(page, '#totals[aria-busy="false"] table', pattern);

export default function suite() {
  it("fills the screen with items, attributes and totals where there is no geometry", async (t) => {
    const page = await view(t, parts());
    await shows(page, "#table-note", /^300 rows$/);
    assert.deepEqual(await page.locator("#grid-titles > *").allTextContents(), [
      ...["Item", "Branch", "Type", "Value", "Name", "Layer", "Area"],
    ]);
    await shows(page, ".line", /^3\[0\]booleantruePart 3<b>Slabs3\.5$/);
    await totals(
      page,
      /<b>Slabs10014,9001490\.5297\.5Walls20030,100150\.51\.5299\.5\s*All30045,000150/,
    );
    await page.locator("#grid").press("End");
    await shows(page, "#details h2", "Part 299");

    await page.locator("#totals-by").selectOption("Branch");
    await totals(page, /\[0\]15011,250.*\[1\]15033,750/);
    await filter(page, "slabs");
    await totals(page, /All10014,900/);
    await page.reload();
    await totals(page, /\[0\]503,700.*\[1\]5011,200/);
  });

  it("keeps to the branch that is selected", async (t) => {
    const page = await view(t, numbers(10, 100));
    await totals(page, /All1,000500,000/);
    await row(page, "[0,2]").click();
    await shows(page, "#table-note", /^\[0,2\]: 100 rows$/);
    await page.locator(".line").nth(3).click();
    await shows(page, "#details", "203.5");
    await page.reload();
    await shows(page, "#details", "203.5");
    await isSelected(page, "[0,2]");
    await totals(page, /All10025,000/);
    await page.keyboard.press("Escape");
    await shows(page, "#table-note", /^1,000 rows$/);
  });

  it("is there for an asset with geometry too", async (t) => {
    const page = await view(t, spheres());
    await page.getByLabel("Colour by").selectOption("Layer");
    await page.locator("#legend").getByText("Citrus").click();
    await press(page, "Table");
    await shows(page, "#table-note", /^1 row$/);
    await press(page, "Layer: Citrus ×");
    await shows(page, "#table-note", /^303 rows$/);
    await page.reload();
    await loaded(page);
    await shows(page, ".line", /Lime.*Citrus20/);
    await press(page, "Scene");
    await shows(page, "#drawn", "3 items drawn");
  });
}
