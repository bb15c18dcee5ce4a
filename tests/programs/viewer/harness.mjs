// Starts the command and a page on it, and reads what the page shows.

import assert from "node:assert/strict";
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import { CHROMIUM, FLAGS, VIEWPORT } from "../../../bench/viewer/chromium.mjs";
import { countWaiting, untilQuiet } from "./waiting.mjs";

export const SOURCE =
  process.env.SDTF_SOURCE_DIR ?? fileURLToPath(new URL("../../..", import.meta.url));
export const SAMPLES = join(SOURCE, "..", "shared", "samples");
export const needsSamples = { skip: !existsSync(SAMPLES) && "the public samples are absent" };
const fromViewer = createRequire(join(SOURCE, "src", "programs", "viewer", "package.json"));
export const loadRhino = () =>
  createRequire(join(SOURCE, "tests", "peers", "package.json"))("rhino3dm")();

const COMMAND = join(process.env.SDTF_BUILD_DIR ?? join(SOURCE, "build"), "sdtf");
const PATIENCE_MS = 60_000;
const COMPLAINT = /Content Security Policy|GL_INVALID|WebGL: INVALID/;
const FOCUS_RING = 3;

function whatIsMissing() {
  if (!CHROMIUM) return "chromium is not on PATH";
  if (!existsSync(join(SOURCE, "src", "programs", "viewer", "node_modules", "playwright-core"))) {
    return "playwright-core is not installed; run ./dev test";
  }
  if (!existsSync(join(SOURCE, "tests", "peers", "node_modules", "rhino3dm"))) {
    return "rhino3dm is not installed; run ./dev test";
  }
  const { error, stdout } = spawnSync(COMMAND, ["view", "--help"]);
  assert.ifError(error);
  return stdout.includes("--no-browser") ? undefined : "sdtf was built without its server";
}

export const missing = whatIsMissing();

export const browser = missing
  ? undefined
  : await fromViewer("playwright-core").chromium.launch({ executablePath: CHROMIUM, args: FLAGS });

/** A folder with these files, by their paths, that lasts as long as the test. */
export function folderWith(t, files) {
  const folder = mkdtempSync(join(tmpdir(), "sdtf-viewer-"));
  t.after(() => rmSync(folder, { recursive: true }));
  for (const [name, bytes] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), bytes);
  }
  return folder;
}

async function start(t, args) {
  const server = spawn(COMMAND, [...args, "--port", "0"], { stdio: ["ignore", "pipe", "inherit"] });
  const ended = once(server, "exit");
  const stop = async () => {
    server.kill();
    assert.deepEqual(await ended, [0, null]);
  };
  // A hook that fails skips the later ones, and a server left running would hang the run.
  t.signal.addEventListener("abort", () => server.kill());
  t.after(stop);
  const [url] = await Promise.race([once(createInterface(server.stdout), "line"), ended]);
  assert.match(String(url), /^http:\/\/127\.0\.0\.1:\d+\/$/);
  return { url, stop };
}

const context = await browser?.newContext();
// SDTF_LAG_MS=300 ./dev test viewer delays the page's replies at random, to show tests that look too soon.
await context?.addInitScript(countWaiting, Number(process.env.SDTF_LAG_MS ?? 0));
let sharedPage;

/**
 * Tests share a tab, since a new one starts a process; each server's port is an origin of its own.
 * A test that changes its tab with `before` gets a new one.
 */
async function tab(t, before) {
  if (!before) {
    sharedPage ??= await context.newPage();
    t.after(() => sharedPage.goto("about:blank"));
    return sharedPage;
  }
  const page = await context.newPage();
  t.after(() => page.close());
  await before(page);
  return page;
}

/** Chromium asks for a page's icon when it sees fit, which can be during a later test in that tab. */
const icons = new Set();

/** Any test fails if its page throws, breaks its security policy or asks another origin. */
function watch(t, page, url) {
  const faults = [];
  const isOurs = (asked) => asked.startsWith(url) || icons.has(asked);
  icons.add(`${url}viewer/icon.svg`);
  const listeners = Object.entries({
    pageerror: (error) => faults.push(error.message),
    request: (request) => isOurs(request.url()) || faults.push(request.url()),
    console: (message) => COMPLAINT.test(message.text()) && faults.push(message.text()),
  });
  for (const [event, listener] of listeners) page.on(event, listener);
  t.after(() => {
    for (const [event, listener] of listeners) page.off(event, listener);
    assert.deepEqual(faults, []);
  });
}

/** `through` takes the server's address, and gives that of a proxy to it. */
async function visit(
  t,
  args,
  { before, through, viewport = VIEWPORT, colorScheme = "light" } = {},
) {
  const page = await tab(t, before);
  const server = await start(t, args);
  const url = through ? await through(server.url) : server.url;
  watch(t, page, url);
  page.setDefaultTimeout(PATIENCE_MS);
  await page.setViewportSize(viewport);
  await page.emulateMedia({ colorScheme });
  await page.mouse.move(0, 0);
  await page.goto(url);
  return Object.assign(page, { stopServer: server.stop });
}

export const serve = (t, files, options) => visit(t, ["serve", folderWith(t, files)], options);

/** `asset` is a path, or a file's bytes. Returns once the tree and the scene have loaded. */
export async function view(t, asset, options) {
  const path =
    typeof asset === "string" ? asset : join(folderWith(t, { "a.sdtf": asset }), "a.sdtf");
  const page = await visit(t, ["view", path, "--no-browser"], options);
  await loaded(page);
  return page;
}

/** Waits until the page has had every reply, and has drawn all that follows from them. */
const settled = (page) => page.evaluate(untilQuiet, PATIENCE_MS);

export async function loaded(page) {
  await page.locator('#workspace[aria-busy="false"]').waitFor();
  await settled(page);
}

/** Waits for an element that matches the selector and holds the text. */
export const shows = (page, selector, hasText) =>
  page.locator(selector, { hasText }).first().waitFor();

export const row = (page, text) =>
  page.getByRole("treeitem").filter({ has: page.getByText(text, { exact: true }) });

export const isSelected = (page, text) =>
  row(page, text).and(page.locator('[aria-selected="true"]')).waitFor();

/** The labels of the rows in sight, once all have arrived. */
export async function labels(page) {
  await settled(page);
  await page.locator(".row .muted").first().waitFor({ state: "detached" });
  return page.locator(".row .label").allTextContents();
}

export const press = (page, name) => page.getByRole("button", { name, exact: true }).click();

/** Clicks a point of the scene, and waits for what that picks. */
export async function pick(page, [x, y]) {
  await page.mouse.click(x, y);
  await settled(page);
}

/** Holds back the requests that match the pattern, until the result is called. */
export async function hold(page, pattern) {
  let release;
  const held = new Promise((resolve) => {
    release = resolve;
  });
  await page.route(pattern, (route) => held.then(() => route.continue()));
  return release;
}

export async function filter(page, text) {
  await page.getByRole("searchbox").fill(text);
  await page.keyboard.press("Enter");
  await settled(page);
}

/** The selection's figures by name, once they have come. */
export async function measures(page) {
  await settled(page);
  await page.locator("#extent").waitFor();
  const texts = await page.locator("#measures :is(dt, dd)").allTextContents();
  return Object.fromEntries(texts.flatMap((text, at) => (at % 2 ? [] : [[text, texts[at + 1]]])));
}

/** The least and the greatest corner of the selection, as the page gives them. */
export async function extent(page) {
  await settled(page);
  const corners = (await page.locator("#extent").textContent()).match(/\(.*?\)/g) ?? [];
  return corners.map((corner) => corner.slice(1, -1).split(",").map(Number));
}

/**
 * The coloured pixels of the scene as it is on the screen, by hue: their number, their box, and the
 * one nearest to their centre. Those of the background and the grid are grey, and are left out
 * unless they are black.
 */
export async function scene(page) {
  await settled(page);
  const { x, y, width, height } = await page.locator("#canvas").boundingBox();
  const clip = {
    x: x + FOCUS_RING,
    y: y + FOCUS_RING,
    width: width - 2 * FOCUS_RING,
    height: height - 2 * FOCUS_RING,
  };
  const cover = (visibility) =>
    page.evaluate((value) => {
      for (const each of document.querySelectorAll("#scene > :not(canvas)")) {
        each.style.visibility = value;
      }
    }, visibility);
  await cover("hidden");
  const png = await page.screenshot({ clip });
  await cover("");
  return page.evaluate(measure, [png.toString("base64"), clip]);
}

async function measure([base64, clip]) {
  const bytes = Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
  const image = await createImageBitmap(new Blob([bytes]));
  const canvas = new OffscreenCanvas(image.width, image.height);
  const copy = canvas.getContext("2d", { willReadFrequently: true });
  copy.drawImage(image, 0, 0);
  const { data } = copy.getImageData(0, 0, image.width, image.height);
  const found = { red: [], green: [], blue: [], amber: [], black: [] };
  for (let at = 0; at < data.length; at += 4) {
    const [r, g, b] = [data[at], data[at + 1], data[at + 2]];
    const most = Math.max(r, g, b);
    if (most > 0 && most - Math.min(r, g, b) < 45) continue;
    const warm = g - b > (r - b) / 2 ? "amber" : "red";
    found[most === 0 ? "black" : most === r ? warm : most === g ? "green" : "blue"].push(at / 4);
  }
  const x = (pixel) => clip.x + (pixel % image.width);
  const y = (pixel) => clip.y + Math.floor(pixel / image.width);
  const describe = (pixels) => {
    const least = (cost) => pixels.reduce((a, b) => (cost(a) <= cost(b) ? a : b), pixels[0]);
    const [left, right] = [x(least(x)), x(least((pixel) => -x(pixel)))];
    const [top, bottom] = [y(pixels[0]), y(pixels.at(-1))];
    const middle = least((at) => (2 * x(at) - left - right) ** 2 + (2 * y(at) - top - bottom) ** 2);
    const size = { width: right - left, height: bottom - top };
    const dark = pixels.filter((at) => Math.max(...data.subarray(4 * at, 4 * at + 3)) < 130).length;
    return { count: pixels.length, dark, left, top, ...size, middle: [x(middle), y(middle)] };
  };
  return Object.fromEntries(Object.entries(found).map(([hue, pixels]) => [hue, describe(pixels)]));
}
