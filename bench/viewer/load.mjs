// load.mjs SDTF FILE load|use|dry: shows FILE through a server that has just started, and prints what
// that took. `use` goes on to the fine picture, and then orbits, picks, hides, colours and filters.
// `dry` does the same with the draw calls dropped, so that no time is the emulated card's.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { basename, dirname } from "node:path";
import { createInterface } from "node:readline";
import { inBrowser, probe } from "./chromium.mjs";

/** This and the next run in the page. */
function noteLoaded() {
  window.loaded = new Promise((done) =>
    addEventListener("DOMContentLoaded", () => {
      const drawn = document.getElementById("drawn");
      new MutationObserver(() => {
        const items = /^([\d,]+) items? drawn$/.exec(drawn.textContent)?.[1].replaceAll(",", "");
        if (items) done({ ms: performance.now(), answer: Number(items) });
      }).observe(drawn, { childList: true });
    }),
  );
}

async function measure(uses) {
  const { pictures } = window.probe;
  const find = (selector) => document.querySelector(selector);
  const size = (picture) => picture.triangles + picture.others;
  const until = async (test) => {
    do await new Promise((done) => setTimeout(done, 250));
    while (!test());
  };
  const loaded = await window.loaded;
  await until(() => pictures.some(size));
  const result = { ...loaded, first: pictures.find(size).at };
  if (!uses) return result;

  const canvas = find("#canvas");
  const press = (target, key) =>
    target.dispatchEvent(new KeyboardEvent("keydown", { key, bubbles: true }));
  const enter = (field, value, event) =>
    Object.assign(field, { value }).dispatchEvent(new Event(event));
  await until(() => canvas.ariaBusy === "false");
  const [fine, count, uploaded] = [pictures.at(-1), pictures.length, window.probe.uploaded];
  press(canvas, "ArrowLeft");
  await until(() => pictures[count]);
  const { x, y, width, height } = canvas.getBoundingClientRect();
  const middle = { clientX: x + width / 2, clientY: y + height / 2 };
  for (const act of [
    () => {
      // A made-up pointer cannot be captured, which the camera's controls would try.
      canvas.setPointerCapture = canvas.releasePointerCapture = () => {};
      for (const type of ["pointerdown", "pointerup", "click"]) {
        canvas.dispatchEvent(new PointerEvent(type, { ...middle, bubbles: true }));
      }
    },
    () => press(find("#tree"), "Home"),
    () => find("#hide").click(),
    () => find("#unhide").click(),
    () => enter(find("#scheme"), "branch", "change"),
    () => find("#legend button").click(),
    () => enter(find("#filter"), "o", "input"),
  ]) {
    const end = performance.now() + 1500;
    act();
    await until(() => performance.now() > end);
  }
  await until(() => canvas.ariaBusy === "false" && /\d match/.test(find("#list-note").textContent));
  return {
    ...result,
    calls: fine.calls,
    moving: size(pictures[count]) / size(fine),
    uploadedAgain: window.probe.uploaded - uploaded,
    longestTask: window.probe.longestTask,
  };
}

const [command, file, mode] = process.argv.slice(2);
const server = spawn(command, ["serve", dirname(file), "--port", "0"], {
  stdio: ["ignore", "pipe", "inherit"],
});
try {
  const [url] = await once(createInterface(server.stdout), "line");
  const result = await inBrowser(
    `${url}?asset=${encodeURIComponent(basename(file))}`,
    [`(${probe})(${mode === "dry"})`, `(${noteLoaded})()`],
    `(${measure})(${mode !== "load"})`,
  );
  console.log(JSON.stringify(result));
} finally {
  server.kill();
}
