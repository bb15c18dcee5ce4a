// Gives every part a colour, and says in a legend what the colours mean. A colour is 0xbbggrr.

import type { Api } from "../base/api";
import { HAS_COLOR, type Model } from "./model";

const turned = (rgb: number): number => (rgb >> 16) | (rgb & 0xff00) | ((rgb & 255) << 16);

// Both leave out the amber that marks the selection, and show on light and dark.
const CATEGORIES = [
  0x4c8df6, 0x2fb48a, 0xe0607e, 0x9b7bea, 0x35b5d1, 0x8cb33f, 0xd9663a, 0xd06cc8, 0x6675c9,
  0xa68a6d,
].map(turned);
export const RAMP = [0x5a3fa8, 0x3f74c4, 0x21a3b0, 0x4dc476, 0xb8e04a].map(turned);
export const NO_VALUE = turned(0x9aa1ab);

export const categoryColor = (rank: number): number =>
  CATEGORIES[rank % CATEGORIES.length] as number;

export interface Category {
  count: number;
  /** The value's text; or, if that is long, only its start. */
  json?: string;
  start?: string;
}

interface Legend {
  kind: "colors" | "numbers" | "categories";
  /** The first of `total`. */
  categories?: Category[];
  total?: number;
}

export interface Coloring extends Partial<Legend> {
  colorOf(part: number): number;
  range?: [number, number];
  /** How many parts have no value. */
  without: number;
}

function ramp(fraction: number): number {
  const at = fraction * (RAMP.length - 1);
  const [from, to] = [RAMP[Math.floor(at)] as number, RAMP[Math.ceil(at)] as number];
  const mix = (mask: number): number =>
    ((from & mask) * (1 - (at % 1)) + (to & mask) * (at % 1) + 0.5) & mask;
  return mix(0xff) | mix(0xff00) | mix(0xff0000);
}

/** A part without a colour has that of its chunk. */
export function ownColors({ looks, chunks }: Model): Coloring {
  const ranks = new Map([...new Set(chunks)].map((chunk, rank) => [chunk, rank]));
  const ofChunks = chunks.map((chunk) => categoryColor(ranks.get(chunk) ?? 0));
  const colorOf = (part: number): number => {
    const look = looks[part] as number;
    return look & HAS_COLOR ? look & 0xffffff : (ofChunks[part] as number);
  };
  return { colorOf, without: 0 };
}

/** `by` is as for the server's totals. */
export async function colorsBy(
  api: Api,
  { items }: Model,
  by: string,
  signal: AbortSignal,
): Promise<Coloring> {
  const [legend, bytes] = await api.packet<Legend>("legend", [["by", by]], signal);
  const figures = new Float64Array(bytes, 0, items.length);
  let [least, most, without] = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY, 0];
  for (const figure of figures) {
    if (figure < least) least = figure;
    if (figure > most) most = figure;
    if (Number.isNaN(figure)) without++;
  }
  const colorFor = {
    colors: (figure: number) => figure,
    numbers: (figure: number) => ramp((figure / 2 - least / 2) / (most / 2 - least / 2) || 0),
    categories: categoryColor,
  }[legend.kind];
  const colors = new Uint32Array(items.length);
  figures.forEach((figure, part) => {
    colors[part] = Number.isNaN(figure) ? NO_VALUE : colorFor(figure);
  });
  const ranges = legend.kind === "numbers" && least <= most;
  const colorOf = (part: number): number => colors[part] as number;
  return { ...legend, colorOf, without, range: ranges ? [least, most] : undefined };
}
