// The suites share a process, so that the command reads each sample once.

import { describe } from "node:test";

const chosen = process.argv.slice(2);

/** Those of a group run side by side. `files` counts the process's descriptors, so it runs alone. */
const GROUPS = [["files"], ["shapes", "http", "survey"], ["package", "records", "browser"]];

const names = GROUPS.flat().filter((name) => chosen.length === 0 || chosen.includes(name));
if (names.length < chosen.length) throw new Error(`the suites are ${GROUPS.flat().join(", ")}`);
const suites = new Map();
for (const name of names) suites.set(name, (await import(`./${name}.mjs`)).default);

for (const group of GROUPS) {
  describe(group.join(", "), { concurrency: true }, () => {
    for (const name of group.filter((each) => suites.has(each))) {
      describe(name, { concurrency: false }, suites.get(name));
    }
  });
}
