import assert from "node:assert/strict";
import { execFile } from "node:child_process";
import { cpSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { promisify } from "node:util";
import { gzipSync } from "node:zlib";
import { BUILD, corpus, folderWith, fromViewer, SOURCE, VIEWER } from "./support.mjs";

const INSTALLED = "node_modules/libsdtf";

async function run(program, args, options) {
  const done = promisify(execFile)(program, args, options);
  return (await done.catch(({ stdout, stderr }) => assert.fail(stdout + stderr))).stdout;
}

export default function packageAndKernel() {
  test("the package has the library's version, and the licences of what it holds", () => {
    const { version } = JSON.parse(readFileSync(join(INSTALLED, "package.json")));
    const header = readFileSync(join(SOURCE, "include/sdtf.h"), "utf8");
    assert.equal(version, header.match(/(?<=define SDTF_VERSION_\w+ )\d+/g).join("."));
    for (const name of ["", ".jsmn", ".libdeflate", ".wasi-libc", ".compiler-rt"]) {
      assert.match(
        readFileSync(join(INSTALLED, `LICENSE${name}`), "utf8"),
        /Permission is hereby granted/,
      );
    }
  });

  test("all its code is under 250 KB gzipped", () => {
    const scripts = readdirSync(join(INSTALLED, "lib")).filter((name) => name.endsWith(".js"));
    const sizes = scripts.map(
      (name) => gzipSync(readFileSync(join(INSTALLED, "lib", name))).length,
    );
    assert.ok(sizes.reduce((sum, size) => sum + size) < 250_000);
  });

  test("the examples in the docs pass tsc, and print what they say, bundled too", async () => {
    const pages = ["README.md", "docs/javascript.md"].map((name) =>
      readFileSync(join(SOURCE, name)),
    );
    const examples = Array.from(
      pages.join().matchAll(/^```js\n(.*?)^```$/gms),
      (found) => found[1],
    );
    const cwd = folderWith(Object.fromEntries(examples.map((code, i) => [`${i}.mjs`, code])));
    cpSync("misuse.mts", join(cwd, "misuse.mts"));
    symlinkSync(corpus(""), join(cwd, "corpus"));
    symlinkSync(join(VIEWER, "node_modules"), join(cwd, "node_modules"));
    const compilerOptions = {
      strict: true,
      checkJs: true,
      noEmit: true,
      module: "nodenext",
      target: "es2022",
      types: [],
    };
    writeFileSync(join(cwd, "tsconfig.json"), JSON.stringify({ compilerOptions, include: ["*"] }));
    await run(join(VIEWER, "node_modules/.bin/tsc"), [], { cwd });
    assert.ok(examples.length >= 2);
    for (const [i, code] of examples.entries()) {
      const said = Array.from(
        code.matchAll(/console\.log.*\/\/ (.*\n)/g),
        (found) => found[1],
      ).join("");
      const [entry, outfile] = [join(cwd, `${i}.mjs`), join(cwd, "bundle.mjs")];
      fromViewer("esbuild").buildSync({
        entryPoints: [entry],
        outfile,
        bundle: true,
        platform: "node",
        format: "esm",
      });
      for (const script of [entry, outfile])
        assert.equal(await run(process.execPath, [script], { cwd }), said);
    }
  });

  test("the SIMD kernel and the fast paths agree with the plain path", async () => {
    const suites = ["bindings/js/kernel.c", "reader/asset/agreement.c"];
    const text = suites.map((name) => readFileSync(join(SOURCE, "tests", name))).join();
    const names = Array.from(text.matchAll(/^Test\(\w+, (\w+)/gm), (found) => found[1]);
    const printed = await run(process.execPath, [
      "wasi.mjs",
      join(BUILD, "wasm/agreement.wasm"),
      `${names}`,
    ]);
    assert.deepEqual(printed.trim().split("\n").sort(), names.sort());
  });
}
