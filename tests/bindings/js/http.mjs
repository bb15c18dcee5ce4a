import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import { open } from "libsdtf";
import { packed } from "./shapes.mjs";
import { indexed, sendRange, serve, withBuffer, withViews } from "./support.mjs";

const PARTS = [1, 2, 3].map((byte) => new Uint8Array(300_000).fill(byte));
const ASSET = withViews(PARTS);
const lastOf = (asset, options) => asset.views.at(-1).read(options);
const ranges = (bytes, options) => (request, response) =>
  sendRange(request, response, bytes, options);

export default function http() {
  test("a view costs one request for its bytes, with the caller's headers", async (t) => {
    const { url, requests } = await serve(t, ranges(ASSET));
    const asset = await open(url, { fetch: { headers: { Authorization: "Bearer a" } } });
    assert.deepEqual(await lastOf(asset), PARTS[2]);
    assert.deepEqual(
      requests.map(({ range, authorization }) => [range, authorization]),
      ["0-65535", `${ASSET.length - 300_000}-${ASSET.length - 1}`].map((each) => [
        `bytes=${each}`,
        "Bearer a",
      ]),
    );
  });

  test("a blob: URL gives its last byte too", async () => {
    assert.deepEqual(await lastOf(await open(URL.createObjectURL(new Blob([ASSET])))), PARTS[2]);
  });

  test("records need no request, even with a stored index", async (t) => {
    const { url, requests } = await serve(t, ranges(readFileSync(indexed(100_000))));
    assert.equal((await open(new URL(url))).item(50_000).value, 50_000);
    assert.equal(requests.length, 2);
  });

  test("the objects of a view share one request", async (t) => {
    const bytes = readFileSync(packed("rhino/parts-8.3dm"));
    const local = await open(bytes);
    const model = await local.views.at(0).read();
    const accessors = Array.from(local.items(), ({ view }) => ({ bufferView: 1, id: view.id }));
    const content = { accessors, items: accessors.map((_, accessor) => ({ accessor })) };
    const far = withViews([PARTS[0], model], { contentType: "model/vnd.3dm" }, content);
    const { url, requests } = await serve(t, ranges(far));
    const all = (asset) => Promise.all(accessors.map((_, i) => asset.item(i).shapes()));
    assert.deepEqual(await all(await open(url)), await all(await open(far)));
    assert.equal(requests.length, 2);
  });

  for (const [name, answer] of Object.entries({
    "ignores ranges": (_, response) => response.end(ASSET),
    "caps their length": ranges(ASSET, { longest: 50_000 }),
    "stores the file encoded": ranges(gzipSync(ASSET), { headers: { "Content-Encoding": "gzip" } }),
    "stops answering ranges": (request, response) =>
      request.headers.range.startsWith("bytes=0-")
        ? ranges(ASSET)(request, response)
        : response.end(ASSET),
    redirects: (request, response) =>
      request.url === "/"
        ? response.writeHead(302, { Location: "/b" }).end()
        : ranges(ASSET)(request, response),
  })) {
    test(`a server that ${name} gives the same bytes`, async (t) => {
      assert.deepEqual(await lastOf(await open((await serve(t, answer)).url)), PARTS[2]);
    });
  }

  test("a failure is told without the query, and a later call can succeed", async (t) => {
    let answer = (_, response) => response.writeHead(404).end();
    const { url } = await serve(t, (request, response) => answer(request, response));
    const message = `${url}/a: the server answers 404 Not Found`;
    await assert.rejects(open(`${url}/a?secret`), { status: "network", message });
    answer = ranges(Buffer.alloc(0));
    await assert.rejects(open(url), { status: "format" });
    const good = ranges(ASSET, { headers: { ETag: '"a"' } });
    answer = good;
    const asset = await open(url);
    const partial = (range) => (_, response) =>
      response
        .writeHead(206, { ETag: '"a"', "Content-Range": `bytes ${range}/${ASSET.length}` })
        .end();
    for (const [status, wrong] of [
      ["network", (request) => request.destroy()],
      ["network", partial("0-9")],
      ["network", partial(`${ASSET.length - 300_000}-${ASSET.length - 1}`)],
      ["changed", ranges(ASSET, { headers: { ETag: '"b"' } })],
      ["changed", ranges(ASSET.subarray(1), { headers: { ETag: '"a"' } })],
    ]) {
      answer = wrong;
      await assert.rejects(lastOf(asset), { name: "SdtfError", status });
    }
    answer = good;
    assert.deepEqual(await lastOf(asset), PARTS[2]);
  });

  test("a signal stops its own call, and closing stops what is under way", async (t) => {
    let intervene;
    const { url } = await serve(t, (request, response) => {
      intervene?.();
      ranges(ASSET)(request, response);
    });
    const aborting = () => {
      const controller = new AbortController();
      intervene = () => controller.abort();
      return { signal: controller.signal };
    };
    await assert.rejects(open(url, aborting()), { name: "AbortError" });
    const asset = await open(url);
    const [aborted, other] = await Promise.allSettled([lastOf(asset, aborting()), lastOf(asset)]);
    assert.deepEqual([aborted.reason.name, other.value], ["AbortError", PARTS[2]]);
    intervene = () => asset.close();
    await assert.rejects(lastOf(asset), { status: "argument", message: /closed/ });
  });

  test("a buffer on another origin must be allowed, and gets no headers", async (t) => {
    const other = await serve(t, ranges(Buffer.from("hello")));
    const { url } = await serve(t, (request, response) =>
      response.end(withBuffer(request.url.slice(2))),
    );
    const fetch = { headers: { Authorization: "Bearer a" } };
    await assert.rejects(lastOf(await open(`${url}/?${other.url}`, { fetch })), {
      status: "denied",
    });
    assert.equal(other.requests.length, 0);
    const options = { fetch, allowOutside: true };
    assert.equal(
      `${Buffer.from(await lastOf(await open(`${url}/?${other.url}`, options)))}`,
      "hello",
    );
    assert.equal(other.requests[0].authorization, undefined);
    const local = `${url}/?${new URL("package.json", import.meta.url)}`;
    await assert.rejects(lastOf(await open(local, options)), { status: "denied" });
  });
}
