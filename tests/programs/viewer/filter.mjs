import assert from "node:assert/strict";
import { it } from "node:test";
import { asset, numbers, spheres, text } from "./assets.mjs";
import { filter, isSelected, labels, pick, scene, shows, view } from "./harness.mjs";

export default function suite() {
  it("narrows the tree by attribute, type, branch, chunk and text", async (t) => {
    const page = await view(t, spheres());
    const cases = {
      'Layer="Soft fruit"': ["Cherry", "Berry"],
      "Area > 10": ["Lime", "Berry"],
      "Area>10 Layer!=Citrus": ["Berry"],
      "type:geometry.* {0;1}": ["Berry"],
      "chunk:Balls branch:[0,0]": ["Cherry", "Lime"],
      "has:Color ERRY": ["Cherry", "Berry"],
      '"soft f" cher': ["Cherry"],
      "Area>10 and Layer=Cit*": ["Lime"],
      "Layer=Soft fruit": ["Cherry", "Berry"],
      'Layer="Soft*" and type:none type:*sphere ber': ["Berry"],
      nowhere: [],
    };
    for (const [text, expected] of Object.entries(cases)) {
      await filter(page, text);
      assert.deepEqual(await labels(page), expected, text);
    }
    await shows(page, "#list-note", "No item matches");
    await filter(page, "Layer=citrus");
    await shows(page, "#list-note", "No item matches: letter case counts; write Layer=Citrus");
    await filter(page, "Lair=Citrus");
    await shows(page, "#list-note.problem", /Lair.*Layer/);
    await filter(page, "");
    assert.equal((await labels(page))[0], "Balls");
  });

  it("narrows the scene as one types, and picks among the matches", async (t) => {
    const page = await view(t, spheres());
    await page.keyboard.type("/Area>10");
    await shows(page, "#drawn", /^2 items drawn$/);
    const { red, blue } = await scene(page);
    assert.equal(red.count, 0);
    await pick(page, blue.middle);
    await isSelected(page, "Berry");
  });

  it("counts all matches at once, and reaches the last", async (t) => {
    const page = await view(t, numbers(100, 500));
    await filter(page, "[0,4 numbers");
    await shows(page, "#list-note", /^5,500 matches$/);
    await page.locator("#tree").press("End");
    await isSelected(page, "24999.5");
  });

  it("shows a match's branch whole beside a long name of its chunk", async (t) => {
    const guid = "2ce707c9-0027-4686-8109-b68c960087fb";
    const branch = { "[0,1234,56]": [text("Façade")] };
    const page = await view(t, asset({ [guid]: branch, ["Long ".repeat(20)]: branch }));
    await filter(page, "FAÇADE");
    assert.deepEqual(await labels(page), ["Façade", "Façade"]);
    assert.equal(await page.locator(".chunk-name").first().textContent(), "2ce707c9…");
    const cut = await page
      .locator(".branch-name")
      .evaluateAll((all) =>
        all.map(
          (it) =>
            it.scrollWidth > it.clientWidth ||
            it.getBoundingClientRect().right > it.parentNode.getBoundingClientRect().right + 1,
        ),
      );
    assert.deepEqual(cut, [false, false]);
  });
}
