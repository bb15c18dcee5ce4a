import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import { open, SdtfError } from "libsdtf";
import { assertAsNative, filesIn, GROUPS } from "./samples.mjs";
import { corpus, json, native, withViews } from "./support.mjs";
import { transcribe } from "./transcript.mjs";

const TOWER = corpus("tower.sdtf");

async function readValue(hint, text) {
  const typed = hint ? `,"typeHint":0}],"typeHints":[{"name":"${hint}"` : "";
  const content = `{"asset":{"version":"1.0"},"items":[{"value":${text}${typed}}]}`;
  return (await open(Buffer.from(content))).item(0).value;
}

export default function records() {
  for (const [name, options, paths] of GROUPS) {
    test(`reads ${name} as the command does`, options, async () => {
      for (const path of paths) await assertAsNative(path, await transcribe(open, path));
    });
  }

  test("fails on the bad corpus where the command does, in its words", async () => {
    let failures = 0;
    for (const path of filesIn(corpus("bad"), /sdtf$/)) {
      const said = `${native("items", path).stderr}`;
      const failure = await open(path)
        .then((asset) => Array.from(asset.items(), (item) => [item.attributes, item.view]))
        .then(
          () => undefined,
          (thrown) => thrown,
        );
      if (!said) continue;
      assert.ok(failure instanceof SdtfError, path);
      assert.equal(`sdtf: ${failure.message}\n`, said.replace("--max-depth", "limits.max_depth"));
      failures++;
    }
    assert.ok(failures >= 10);
  });

  test("an error has its status, pointer and offset, and the asset goes on", async () => {
    const bytes = json({ items: [{ value: 1 }, { accessor: 7 }] });
    const asset = await open(bytes);
    const offset = bytes.indexOf("7");
    const expected = { name: "SdtfError", status: "range", pointer: "/items/1/accessor", offset };
    assert.throws(() => asset.item(1), expected);
    for (const index of [-1, 0.5, 2, 2 ** 32, NaN]) {
      assert.throws(() => asset.item(index), { status: "range", pointer: null, offset: null });
    }
    assert.equal(asset.item(0).value, 1);
  });

  test("64-bit integers are BigInts, and other numbers are not", async () => {
    for (const [hint, text, expected] of [
      ["int64", "-9223372036854775808", -(2n ** 63n)],
      ["uint64", "18446744073709551615", 2n ** 64n - 1n],
      ["int64", "7.0", 7n],
      ["int64", "1.5", 1.5],
      ["uint32", "4294967295", 2 ** 32 - 1],
      ["double", "9007199254740993", 2 ** 53],
      ["double", '"-Infinity"', -Infinity],
      ["single", '"NaN"', NaN],
      ["decimal", "19.90", 19.9],
      ["string", '"NaN"', "NaN"],
      ["geometry.point2d", "[9007199254740993,-0.0]", [2 ** 53, -0]],
      [
        "json",
        '{"a":[9007199254740993,9007199254740991,1e18]}',
        { a: [2n ** 53n + 1n, 2 ** 53 - 1, 1e18] },
      ],
      [null, "-9007199254740993", -(2n ** 53n) - 1n],
      [null, "18446744073709551616", 2 ** 64],
    ]) {
      assert.deepEqual(await readValue(hint, text), expected, `${hint} ${text}`);
    }
  });

  test("other values are as JSON.parse gives them", async () => {
    const odd = [
      '{"__proto__":{"a":1},"b":1,"\\u0062":[]}',
      '"\ufeffé\\u0000\\ud83d\\ude00"',
      '""',
    ];
    for (const text of [...odd, `${"[".repeat(250)}true,null${"]".repeat(250)}`]) {
      assert.deepEqual(await readValue("json", text), JSON.parse(text));
    }
  });

  test("the tree is the file's", async () => {
    const bytes = readFileSync(TOWER);
    const root = JSON.parse(bytes.subarray(20, 20 + bytes.readUInt32LE(12)));
    const asset = await open(bytes);
    assert.deepEqual(asset.info, root.asset);
    const expected = ({ name, items = [], nodes = [] }) => [
      name,
      items,
      nodes.map((i) => expected(root.nodes[i])),
    ];
    const found = ({ storedName, items, branches }) => [
      storedName,
      Array.from(items, (item) => item.index),
      Array.from(branches, found),
    ];
    assert.deepEqual(Array.from(asset.chunks, found), root.chunks.map(expected));
    const areas = asset.chunk("Areas");
    assert.deepEqual([areas.index, areas.name, areas.attributes.Name], [4, "Areas", "Areas"]);
    assert.deepEqual([areas.path, areas.branches.at(0).path], [null, [0, 0]]);
    assert.deepEqual([asset.chunk(4).name, asset.chunks.at(-4).name], ["Areas", "Areas"]);
    assert.deepEqual([asset.chunks.at(8), asset.chunks.at(-9)], [undefined, undefined]);
    assert.throws(() => asset.chunk("Nope"), { status: "not-found", message: /Areas/ });
  });

  test("an attribute with only an accessor is its view", async () => {
    const { Preview } = (await open(corpus("external.jsdtf"))).item(1).attributes;
    assert.deepEqual(
      [Preview.name, Preview.contentType, Preview.storedSize],
      ["icon.png", "image/png", 116],
    );
  });

  test("filters pass what the command's do", async () => {
    const asset = await open(TOWER);
    for (const [filter, ...flags] of [
      [{ chunk: "Areas", branch: [0, 1] }, "--chunk=Areas", "--branch=[0,1]"],
      [{ chunk: 0, limit: 3 }, "--chunk=0", "--limit=3"],
      [{ type: "geometry.*", where: "Floor>17" }, "--type=geometry.*", "--where=Floor>17"],
      [{ where: ["Floor<3", "Layer=S*"] }, "--where=Floor<3", "--where=Layer=S*"],
    ]) {
      const lines = `${native("items", TOWER, ...flags).stdout}`.trim().split("\n").map(JSON.parse);
      assert.deepEqual(
        Array.from(asset.items(filter), ({ index, chunk }) => [index, chunk]),
        lines.map(({ item, chunk }) => [item, asset.chunk(chunk).name]),
      );
    }
    const notes = [];
    assert.deepEqual(
      [...asset.items({ where: "Layer=slabs", note: (text) => notes.push(text) })],
      [],
    );
    assert.match(notes.join(), /write Layer=Slabs/);
    for (const filter of [{ limit: 0 }, { limit: 1.5 }, { chunk: "a\0b" }, { where: ">" }]) {
      assert.throws(() => [...asset.items(filter)], { status: "argument" });
    }
  });

  test("gzip views of every length pass zlib's CRC, and a changed one does not", async () => {
    const noise = Uint8Array.from(
      { length: 20_000 },
      (_, i) => Math.imul(i * i, 2654435761) >>> 24,
    );
    const lengths = [
      ...Array(700).keys(),
      ...Array.from({ length: 40 }, (_, i) => 4390 + i),
      20_000,
    ];
    const parts = lengths.map((length) => gzipSync(noise.subarray(0, length), { level: 0 }));
    const damaged = Buffer.from(parts.at(-1));
    damaged[9000] ^= 1;
    const { views } = await open(withViews([...parts, damaged], { contentEncoding: "gzip" }));
    for (const [i, length] of lengths.entries()) {
      assert.deepEqual(await views.at(i).read(), noise.subarray(0, length));
    }
    assert.deepEqual(await views.at(-1).read({ decode: false }), new Uint8Array(damaged));
    await assert.rejects(views.at(-1).read(), {
      status: "gzip",
      pointer: `/bufferViews/${parts.length}`,
    });
  });

  test("a wrong argument is refused, and an option is named as JavaScript has it", async () => {
    const asset = await open(TOWER);
    for (const call of [
      () => asset.item("3"),
      () => asset.item(3n),
      () => asset.item(),
      () => [...asset.items("Areas")],
    ]) {
      assert.throws(call, { status: "argument" });
    }
    await assert.rejects(open(""), { status: "argument" });
    await assert.rejects(asset.item(0).shapes({ tolerance: -1 }), /tolerance must be/);
    await assert.rejects(open(TOWER, { maxMemory: 20_000 }), /maxMemory/);
    const beside = await open(corpus("external.jsdtf"), { resolve: () => null });
    assert.equal((await beside.item(1).attributes.Preview.read()).length, 116);
  });

  test("the limits hold", async () => {
    const bytes = withViews([gzipSync(Buffer.alloc(5000))], { contentEncoding: "gzip" });
    await assert.rejects((await open(bytes, { maxInflated: 4999 })).views.at(0).read(), {
      status: "limit",
    });
    await assert.rejects(open(TOWER, { maxMemory: 20_000 }), { status: "limit" });
    const asset = await open(TOWER, { maxVisits: 50 });
    assert.throws(() => [...asset.items()], { status: "limit" });
    await assert.rejects(open(TOWER, { maxMemory: -1 }), { status: "argument" });
  });
}
