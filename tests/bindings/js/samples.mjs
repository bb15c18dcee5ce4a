// The samples, and what the native command reads in them.

import assert from "node:assert/strict";
import { existsSync, readdirSync } from "node:fs";
import { basename, join } from "node:path";
import { corpus, folderWith, native, SOURCE } from "./support.mjs";
import { digest, toJson } from "./transcript.mjs";

const PUBLIC = join(SOURCE, "..", "shared", "samples");

export const filesIn = (folder, pattern) =>
  readdirSync(folder)
    .filter((name) => pattern.test(name))
    .map((name) => join(folder, name));

function run(...args) {
  const { status, stdout, stderr } = native(...args);
  assert.equal(status, 0, `${args}: ${stderr}`);
  return stdout;
}

/** Rhino and gs-JSON models come as the assets that the command makes of them. */
function asAsset(path) {
  if (/sdtf$/.test(path)) return path;
  const made = join(folderWith(), `${basename(path)}.sdtf`);
  const pack = ["pack", made, path, "--gzip", "--level=1"];
  if (!/3dm$/.test(path)) run("convert", path, made);
  else if (native(...pack, "--objects").status !== 0) run(...pack);
  return made;
}

const assetsIn = (...folders) =>
  folders.flatMap((folder) => filesIn(folder, /\.(j?sdtf|3dm|gs)$/)).map(asAsset);

export const GROUPS = [
  ["the corpus", {}, assetsIn(...["", "rhino", "rhino/curved", "gs"].map(corpus))],
  existsSync(PUBLIC)
    ? [
        "the public samples",
        {},
        assetsIn(...["sdtf", "3dm", "gs-json", "gs-draft"].map((name) => join(PUBLIC, name))),
      ]
    : ["the public samples", { skip: "the public samples are absent" }, []],
];

/** The command prints values as they are spelled. */
function cell({ type, value, accessor }) {
  if (type !== "color" || typeof value !== "string") return { type, value, accessor };
  const [r, g, b, a = 1] = value.split(",").map((part) => part / 255);
  return { type, value: [r, g, b, a], accessor };
}

const rowsOf = (...args) =>
  `${run(...args)}`
    .split("\n")
    .slice(0, -1)
    .map((row) => JSON.parse(row));

function line({ path, position, item, attributes = {}, ...rest }) {
  const cells = Object.entries(attributes).map(([name, each]) => [name, cell(each)]);
  const branch = path.length > 1 ? path.at(-1) : null;
  return { branch, position, item, ...cell(rest), attributes: Object.fromEntries(cells) };
}

async function read(path) {
  const { counts } = JSON.parse(run("info", path, "--json"));
  const items = rowsOf("items", path).map(line);
  const views = [];
  for (let i = 0; i < counts.bufferViews; i++)
    views.push(await digest(run("cat", path, `--view=${i}`)));
  // Without --by, the command takes only the objects of a gs-JSON model.
  const totals = { items: 0, skipped: 0, triangles: 0, area: 0 };
  for (const row of rowsOf("totals", path, "--geometry", "--json", "--by=chunk")) {
    for (const name of Object.keys(totals)) totals[name] += row[name];
  }
  return { ...JSON.parse(toJson({ counts, items, views })), totals };
}

const known = new Map();

export async function assertAsNative(path, transcript) {
  if (!known.has(path)) known.set(path, await read(path));
  const { totals, ...expected } = known.get(path);
  const { geometry, ...found } = JSON.parse(transcript);
  assert.deepEqual({ path, ...found }, { path, ...expected });
  const { area } = totals;
  assert.deepEqual({ path, ...geometry, area }, { path, ...totals });
  // The command measures doubles, and the transcript floats.
  assert.ok(Math.abs(geometry.area - area) <= 1e-5 * area, `${path}: ${geometry.area}, ${area}`);
}
