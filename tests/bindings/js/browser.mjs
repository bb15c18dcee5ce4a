import assert from "node:assert/strict";
import { statSync } from "node:fs";
import { basename, join } from "node:path";
import { after, test } from "node:test";
import { pathToFileURL } from "node:url";
import { assertAsNative, filesIn, GROUPS } from "./samples.mjs";
import {
  corpus,
  folderWith,
  fromViewer,
  indexed,
  SOURCE,
  sendFiles,
  sendRange,
  serve,
  withViews,
} from "./support.mjs";

const { CHROMIUM, FLAGS } = await import(pathToFileURL(join(SOURCE, "bench/viewer/chromium.mjs")));

// The page gets the package through a bundler, and the worker as it is installed.
const PAGE = `
  import { open } from "libsdtf";
  import { transcribe } from "./transcript.mjs";
  const worker = new Worker("worker.mjs", { type: "module" });
  const fileOf = async (name) => new File([await (await fetch(name)).blob()], name);
  const ask = (message) => new Promise((resolve, reject) => {
    worker.onmessage = ({ data }) => resolve(data);
    worker.onerror = reject;
    worker.postMessage(message);
  });
  window.sdtf = { open, transcribe, fileOf, ask };`;

let launched;

async function visit(t, paths) {
  const folder = folderWith({ "index.html": '<script type="module" src="page.js"></script>' });
  const stdin = { contents: PAGE, resolveDir: "." };
  const outfile = join(folder, "page.js");
  const { warnings } = await fromViewer("esbuild").build({
    stdin,
    outfile,
    bundle: true,
    format: "esm",
  });
  assert.deepEqual(warnings, []);
  const installed = ["worker.mjs", "transcript.mjs", ...filesIn("node_modules/libsdtf/lib", /js$/)];
  const served = new Map([
    ...installed.map((path) => [`/${path}`, path]),
    ...[...filesIn(folder, /./), corpus("external.bin"), ...paths].map((path) => [
      `/${basename(path)}`,
      path,
    ]),
  ]);
  const { url } = await serve(t, sendFiles(served));
  launched ??= fromViewer("playwright-core").chromium.launch({
    executablePath: CHROMIUM,
    args: FLAGS,
  });
  const page = await (await launched).newPage();
  t.after(() => page.close());
  await page.goto(`${url}/index.html`);
  return page;
}

export default function browser() {
  after(async () => (await launched)?.close());

  for (const [name, options, paths] of GROUPS) {
    test(
      `a page reads ${name} by URL, and a worker as Files, as the command does`,
      options,
      async (t) => {
        const page = await visit(t, paths);
        for (const path of paths) {
          const both = await page.evaluate(async (name) => {
            const { open, transcribe, fileOf, ask } = sdtf;
            const message = { file: await fileOf(name), buffer: await fileOf("external.bin") };
            return Promise.all([ask(message), transcribe(open, name)]);
          }, basename(path));
          for (const transcript of both) await assertAsNative(path, transcript);
        }
      },
    );
  }

  test("a page reads a File too, and a worker uses its stored index", async (t) => {
    const path = indexed(300_000);
    const page = await visit(t, [path]);
    const [inPage, [inWorker, taken]] = await page.evaluate(async (name) => {
      const file = await sdtf.fileOf(name);
      return [(await sdtf.open(file)).item(150_000).value, await sdtf.ask({ file, item: 150_000 })];
    }, basename(path));
    assert.deepEqual([inPage, inWorker], [150_000, 150_000]);
    assert.ok(taken > 0 && taken < statSync(path).size / 10);
  });

  test("another origin is read by ranges, though it hides Content-Range", async (t) => {
    const bytes = withViews([Buffer.alloc(200_000), Buffer.of(1, 2, 3)]);
    const headers = { "Access-Control-Allow-Origin": "*" };
    const other = await serve(t, (request, response) =>
      sendRange(request, response, bytes, { headers }),
    );
    const page = await visit(t, []);
    const read = async (url) => [...(await (await sdtf.open(url)).views.at(1).read())];
    assert.deepEqual(await page.evaluate(read, other.url), [1, 2, 3]);
    assert.equal(other.requests.at(-1).range, `bytes=${bytes.length - 3}-${bytes.length - 1}`);
  });
}
