// Chromium with an emulated graphics card, and a probe of what a page does with it.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";

const PATIENCE_MS = 300_000;

/** Its path, or undefined if it is not on PATH. */
export const CHROMIUM = process.env.PATH.split(delimiter)
  .map((folder) => join(folder, "chromium"))
  .find(existsSync);

export const VIEWPORT = { width: 1100, height: 640 };

export const FLAGS = [
  "--use-angle=swiftshader",
  "--enable-unsafe-swiftshader",
  // Only WebGL goes through the emulated card, which is slow at all else.
  "--disable-gpu-compositing",
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
  "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
];

/** Speaks the DevTools protocol: JSON and a NUL a message, on descriptors 3 and 4. */
function connect(browser) {
  const waiting = [];
  let rest = "";
  browser.stdio[4].setEncoding("utf8").on("data", (text) => {
    const messages = (rest + text).split("\0");
    rest = messages.pop();
    for (const message of messages.map((each) => JSON.parse(each))) waiting[message.id]?.(message);
  });
  return async (method, params, sessionId) => {
    const { error, result } = await new Promise((done) => {
      const id = waiting.push(done) - 1;
      browser.stdio[3].write(`${JSON.stringify({ id, method, params, sessionId })}\0`);
    });
    const failure = error?.message ?? result.exceptionDetails?.exception.description;
    if (failure) throw new Error(`${method}: ${failure}`);
    return result;
  };
}

/**
 * Opens `url` in a browser that has started its graphics process, as one in use has, but knows no
 * shader. Each of `scripts` runs before the page's own, and `job` in the page; its result is ours.
 * Playwright would watch the network, which makes the page copy and keep every reply.
 */
export async function inBrowser(url, scripts, job) {
  const profile = mkdtempSync(join(tmpdir(), "sdtf-bench-"));
  const own = [
    "--headless",
    "--no-sandbox",
    "--remote-debugging-pipe",
    `--user-data-dir=${profile}`,
  ];
  const browser = spawn("chromium", [...FLAGS, ...own], {
    stdio: ["ignore", "ignore", "ignore", "pipe", "pipe"],
    timeout: PATIENCE_MS,
  });
  const ended = once(browser, "exit");
  const ask = connect(browser);
  const visit = async () => {
    const { targetId } = await ask("Target.createTarget", { url: "about:blank" });
    const { sessionId } = await ask("Target.attachToTarget", { targetId, flatten: true });
    const send = (method, params) => ask(method, params, sessionId);
    const run = (expression) =>
      send("Runtime.evaluate", { expression, awaitPromise: true, returnByValue: true });
    await send("Emulation.setDeviceMetricsOverride", {
      ...VIEWPORT,
      deviceScaleFactor: 1,
      mobile: false,
    });
    await run('document.createElement("canvas").getContext("webgl2").finish()');
    await send("Page.enable");
    for (const source of scripts) await send("Page.addScriptToEvaluateOnNewDocument", { source });
    await sleep(3000);
    await send("Page.navigate", { url });
    return (await run(job)).result.value;
  };
  try {
    return await Promise.race([
      visit(),
      ended.then(() => Promise.reject(new Error("Chromium ended early"))),
    ]);
  } finally {
    browser.stdio[3].end();
    await ended;
    rmSync(profile, { recursive: true, maxRetries: 10 });
  }
}

/**
 * Runs in the page before its own scripts, and fills `window.probe`. A picture is what was drawn
 * between a clear and a copy to the canvas. When `dry`, nothing reaches the card but its data.
 */
export function probe(dry) {
  const blank = () => ({ calls: 0, triangles: 0, others: 0 });
  const seen = { pictures: [], drawn: blank(), uploaded: 0, longestTask: 0 };
  window.probe = seen;
  const GL = WebGL2RenderingContext.prototype;
  const watch = (name, note, skips) => {
    const real = GL[name];
    GL[name] = function (...args) {
      note(...args);
      return skips ? undefined : real.apply(this, args);
    };
  };
  const count = (mode, corners, copies = 1) => {
    seen.drawn.calls++;
    if (mode === GL.TRIANGLES) seen.drawn.triangles += (corners / 3) * copies;
    else seen.drawn.others += (mode === GL.POINTS ? corners : corners / 2) * copies;
  };
  watch("drawArrays", () => seen.drawn.calls++, dry);
  watch("drawElements", (mode, corners) => count(mode, corners), dry);
  watch("drawArraysInstanced", (mode, _, corners, copies) => count(mode, corners, copies), dry);
  watch("drawElementsInstanced", (mode, corners, ...rest) => count(mode, corners, rest[2]), dry);
  watch("clear", (mask) => {
    if (mask & GL.COLOR_BUFFER_BIT) seen.drawn = blank();
  });
  watch("blitFramebuffer", () => seen.pictures.push({ ...seen.drawn, at: performance.now() }));
  for (const name of ["bufferData", "bufferSubData"]) {
    watch(name, (...args) => {
      seen.uploaded += args.find((each) => each?.byteLength)?.byteLength ?? 0;
    });
  }
  new PerformanceObserver((tasks) => {
    seen.longestTask = Math.max(seen.longestTask, ...tasks.getEntries().map((it) => it.duration));
  }).observe({ type: "longtask", buffered: true });
}
