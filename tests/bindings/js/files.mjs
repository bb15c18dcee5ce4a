import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { gzipSync } from "node:zlib";
import { open } from "libsdtf";
import { assertAsNative } from "./samples.mjs";
import {
  corpus,
  fileWith,
  folderWith,
  header,
  indexed,
  json,
  withBuffer,
  withViews,
} from "./support.mjs";
import { transcribe } from "./transcript.mjs";

const TOWER = corpus("tower.sdtf");
const descriptors = () => fs.readdirSync("/proc/self/fd").length;
const bytesRead = () => Number(/rchar: (\d+)/.exec(fs.readFileSync("/proc/self/io"))[1]);
const textOf = async (asset) => `${Buffer.from(await asset.views.at(0).read())}`;

setFlagsFromString("--expose-gc");
const collect = runInNewContext("gc");

export default function files() {
  test("every kind of source gives the same", async () => {
    const bytes = fs.readFileSync(TOWER);
    const shared = new SharedArrayBuffer(bytes.length);
    new Uint8Array(shared).set(bytes);
    for (const source of [
      pathToFileURL(TOWER),
      new Uint8Array(bytes).buffer,
      shared,
      Buffer.concat([Buffer.alloc(3), bytes]).subarray(3),
      new Blob([bytes]),
      new Blob([gzipSync(bytes)]),
      fileWith(gzipSync(bytes)),
      `data:model/vnd.sdtf;base64,${bytes.toString("base64")}`,
    ]) {
      await assertAsNative(TOWER, await transcribe(open, source));
    }
  });

  test("what cannot be opened is named, and leaves no descriptor", async () => {
    const before = descriptors();
    await assert.rejects(open("nö.sdtf"), { status: "io", message: /^nö.sdtf: .*No such file/ });
    await assert.rejects(open(folderWith()), { status: "io", message: /Is a directory/ });
    await assert.rejects(open(fileWith("")), { status: "format", message: /empty/ });
    await assert.rejects(open(new Uint8Array()), { status: "format", message: /empty/ });
    await assert.rejects(open(corpus("gs/house.gs")), { status: "format", message: /gs-JSON/ });
    await assert.rejects(open(`${TOWER}\0`), { status: "argument" });
    await assert.rejects(open({}), TypeError);
    assert.ok(descriptors() <= before);
  });

  test("standard input is read to its end", () => {
    const script =
      'import("libsdtf").then(async ({open}) => console.log((await open("/dev/stdin")).counts.items))';
    const { stdout } = spawnSync("sh", [
      "-c",
      'cat "$0" | "$1" -e "$2"',
      TOWER,
      process.execPath,
      script,
    ]);
    assert.equal(`${stdout}`, "203\n");
  });

  test("a view above 2 GiB is read alone", async () => {
    const byteOffset = 3.5 * 2 ** 30;
    const bufferViews = [{ buffer: 0, byteOffset, byteLength: 5 }];
    const head = header(
      json({ bufferViews, buffers: [{ byteLength: byteOffset + 5 }] }),
      byteOffset + 5,
    );
    const path = fileWith(head);
    fs.truncateSync(path, head.length + byteOffset);
    fs.appendFileSync(path, "hello");
    const before = bytesRead();
    assert.equal(await textOf(await open(path)), "hello");
    assert.ok(bytesRead() - before < 100_000);
  });

  test("a stored index is used", async () => {
    const path = indexed(300_000);
    const before = bytesRead();
    const asset = await open(path);
    assert.equal(asset.item(150_000).value, 150_000);
    assert.ok(bytesRead() - before < fs.statSync(path).size / 10);
    assert.equal((await open(new Blob([fs.readFileSync(path)]))).item(150_000).value, 150_000);
  });

  test("a file that changes is an error", async () => {
    const path = fileWith(withViews([Buffer.alloc(100_000)]));
    const asset = await open(path);
    fs.truncateSync(path, 50_000);
    await assert.rejects(textOf(asset), { status: "changed" });
  });

  test("a buffer lies in the asset's folder, unless more is allowed", async () => {
    const folder = folderWith({ "out.bin": "outer", "in/a b.bin": "inner" });
    fs.symlinkSync("../out.bin", join(folder, "in/link.bin"));
    const read = async (uri, options) => {
      fs.writeFileSync(join(folder, "in/a.jsdtf"), withBuffer(uri));
      return textOf(await open(join(folder, "in/a.jsdtf"), options));
    };
    assert.equal(await read("a%20b.bin"), "inner");
    await assert.rejects(read("absent.bin"), { status: "io", pointer: "/buffers/0/uri" });
    await assert.rejects(read("../absent.bin"), { status: "denied" });
    for (const uri of ["../out.bin", "link.bin", join(folder, "out.bin")]) {
      await assert.rejects(read(uri), { status: "denied" });
      assert.equal(await read(uri, { allowOutside: true }), "outer");
    }
  });

  test("bytes name no file, but `resolve` can give any source", async () => {
    const path = fileWith("hello");
    const read = async (options) => textOf(await open(withBuffer(path), options));
    await assert.rejects(read({ allowOutside: true }), { status: "denied" });
    for (const resolve of [
      (uri) => uri,
      () => Buffer.from("hello"),
      async () => new Blob(["hello"]),
    ]) {
      assert.equal(await read({ resolve }), "hello");
    }
    await assert.rejects(read({ resolve: () => Promise.reject(new RangeError()) }), RangeError);
  });

  test("results outlast the memory's growth and the asset, and nothing else does", async () => {
    const asset = await open(TOWER);
    const [item] = asset.items({ type: "geometry.box" });
    const view = asset.views.at(0);
    const results = [await item.shapes(), await view.read(), item.value];
    const copy = structuredClone(results);
    const walk = asset.items();
    walk.next();
    const large = Buffer.alloc(80 << 20, 7);
    const other = await open(
      withViews([gzipSync(large, { level: 1 })], { contentEncoding: "gzip" }),
    );
    assert.ok(large.equals(await other.views.at(0).read()));
    assert.equal(walk.next().value.position, 1);
    asset[Symbol.dispose]();
    asset.close();
    assert.deepEqual(results, copy);
    const closed = { status: "argument", message: /closed/ };
    for (const use of [
      () => asset.item(0),
      () => walk.next(),
      () => item.attributes,
      () => asset.info,
    ]) {
      assert.throws(use, closed);
    }
    await assert.rejects(item.shapes(), closed);
    await assert.rejects(view.read(), closed);
  });

  test("opening, walking, meshing, failing and closing leave nothing behind", () => {
    const { stdout, stderr } = spawnSync(process.execPath, ["repeat.mjs", TOWER]);
    assert.match(`${stdout}`, /^([1-9]\d+)\n\1\n$/, `${stderr}`);
  });

  test("an asset that is forgotten lets go of its file", async () => {
    const before = descriptors();
    await Promise.all(Array.from({ length: 300 }, () => open(TOWER))).then(() => {});
    assert.ok(descriptors() > before + 200);
    for (let tries = 0; tries < 200 && descriptors() > before + 1; tries++)
      collect(await sleep(10));
    assert.ok(descriptors() <= before + 1);
  });
}
