// .ci/wasm copies this folder to where it has installed the tarball, and runs the tests there.

import { spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { createRequire } from "node:module";
import { dirname, join, resolve } from "node:path";

export const SOURCE = process.env.SDTF_SOURCE_DIR;
export const BUILD = join(SOURCE, "build");
export const corpus = (name) => join(SOURCE, "corpus", name);
export const VIEWER = join(SOURCE, "src", "programs", "viewer");
export const fromViewer = createRequire(join(VIEWER, "package.json"));

export const native = (...args) => spawnSync(join(BUILD, "sdtf"), args, { maxBuffer: 1 << 28 });

/** A new folder with these files, by their paths. */
export function folderWith(files = {}) {
  const folder = mkdtempSync(resolve("scratch-"));
  for (const [name, bytes] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), bytes);
  }
  return folder;
}

export const fileWith = (bytes) => join(folderWith({ "a.sdtf": bytes }), "a.sdtf");

export const json = (content) =>
  Buffer.from(JSON.stringify({ asset: { version: "1.0" }, ...content }));

export function header(content, attachedSize) {
  const bytes = Buffer.concat([Buffer.from("sdtf"), Buffer.alloc(16), content]);
  bytes.writeUInt32LE(1, 4);
  bytes.writeUInt32LE(bytes.length + attachedSize, 8);
  bytes.writeUInt32LE(content.length, 12);
  return bytes;
}

/** A binary sdTF with a view for each of the parts. */
export function withViews(parts, properties = {}, content = {}) {
  let end = 0;
  const bufferViews = parts.map(({ length }) => {
    end += length;
    return { buffer: 0, byteOffset: end - length, byteLength: length, ...properties };
  });
  const text = json({ ...content, bufferViews, buffers: [{ byteLength: end }] });
  return Buffer.concat([header(text, end), ...parts]);
}

/** An asset with a stored index, whose item i is i. */
export function indexed(count) {
  const items = Array.from({ length: count }, (_, value) => ({ value }));
  const path = fileWith(withViews([], {}, { items }));
  native("index", path);
  return path;
}

/** The asset's one view is the first 5 bytes of that buffer. */
export const withBuffer = (uri) =>
  json({
    bufferViews: [{ buffer: 0, byteOffset: 0, byteLength: 5 }],
    buffers: [{ byteLength: 5, uri }],
  });

export function sendRange(request, response, bytes, { headers = {}, longest = Infinity } = {}) {
  const asked = /^bytes=(\d+)-(\d+)$/.exec(request.headers.range ?? "");
  if (!asked)
    return response.writeHead(200, { "Content-Length": bytes.length, ...headers }).end(bytes);
  const from = Number(asked[1]);
  const part = bytes.subarray(from, Math.min(Number(asked[2]) + 1, from + longest));
  if (part.length === 0) return response.writeHead(416).end();
  const range = `bytes ${from}-${from + part.length - 1}/${bytes.length}`;
  response.writeHead(206, { "Content-Range": range, ...headers }).end(part);
}

/** Serves the files that `paths` has by their URLs' paths. */
export const sendFiles = (paths) => (request, response) => {
  const path = paths.get(decodeURIComponent(request.url));
  if (!path) return response.writeHead(404).end();
  const type = { js: "text/javascript", html: "text/html" }[/\.m?(js|html)$/.exec(path)?.[1]];
  sendRange(request, response, readFileSync(path), { headers: type && { "Content-Type": type } });
};

/** A server on loopback that lasts as long as the test. */
export async function serve(t, answer) {
  const requests = [];
  const server = createServer((request, response) => {
    requests.push(request.headers);
    answer(request, response);
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  t.after(() => server.close().closeAllConnections());
  return { url: `http://127.0.0.1:${server.address().port}`, requests };
}
