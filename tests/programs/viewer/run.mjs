// Drives the viewer in Chromium. The suites share one browser, which is slow to start.

import { browser, missing } from "./harness.mjs";

const SKIPPED = 77;

if (missing) {
  console.log(`skipped: ${missing}`);
  process.exit(SKIPPED);
}

const { after, describe } = await import("node:test");
const suites = await Promise.all(
  [
    "samples",
    "tree",
    "scene",
    "large",
    "tools",
    "table",
    "rhino",
    "filter",
    "failures",
    "frame",
  ].map(async (name) => [name, (await import(`./${name}.mjs`)).default]),
);

describe("the viewer", () => {
  after(() => browser.close());
  for (const [name, suite] of suites) describe(name, suite);
});
