// wasi.mjs PROGRAM TESTS: runs the named C tests of a program that was built for WebAssembly.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { WASI } from "node:wasi";

const [path, SDTF_TESTS] = process.argv.slice(2);
const wasi = new WASI({ version: "preview1", env: { SDTF_TESTS } });
const absent = new Proxy({}, { get: (_, name) => () => assert.fail(`${name} was called`) });
const imports = {
  wasi_snapshot_preview1: wasi.wasiImport,
  files: absent,
  clock: { now: Date.now },
};
process.exitCode = wasi.start(
  (await WebAssembly.instantiate(readFileSync(path), imports)).instance,
);
