// What is typed into the filter box: a `--where`, which the library reads, and plain words.

import type { PlacedItem, Query } from "./api";

export interface Filter {
  /** For the server. */
  query: Query;
  /** In lower case. The server has no text search, so the page looks for these. */
  words: string[];
}

export const NO_FILTER: Filter = { query: [], words: [] };

const QUOTED = String.raw`"[^"]*"?|\[[^\]]*\]|\{[^}]*\}`;
const WORD = new RegExp(String.raw`(?:${QUOTED}|\s*(?:!=|[<>=]+)\s*|\S)+`, "g");
const TERM = /^(chunk|branch|type|has):|^[[{][\d\s,;*]+[\]}]$|^(?:"[^"]*"|[^"])*[=<>]/;

/** Takes the plain words out, and leaves the terms as they were typed. */
export function parseFilter(text: string): Filter {
  const all = text.match(WORD) ?? [];
  const terms = all.filter((word) => TERM.test(word));
  const words = all
    .filter((word) => !TERM.test(word) && !(terms.length > 0 && /^(and|AND|&&)$/.test(word)))
    .map((word) => word.replaceAll('"', "").toLowerCase())
    .filter(Boolean);
  return { query: terms.length > 0 ? [["where", terms.join(" ")]] : [], words };
}

export function isEmpty(filter: Filter): boolean {
  return filter.query.length + filter.words.length === 0;
}

/** Longer values are not searched, and not sent for a row of the tree. */
export const LONGEST_VALUE = 1000;

/** Words are looked for in the chunk's and branch's names, the type, and values that are text. */
export function hasWords(item: PlacedItem, words: string[], chunkLabel: string): boolean {
  if (words.length === 0) return true;
  const values = [item, ...Object.values(item.attributes ?? {})]
    .map((datum) => datum.value)
    .filter((value) => typeof value === "string" && value.length <= LONGEST_VALUE);
  const text = [chunkLabel, ...item.path.slice(1), item.type, ...values].join("\n").toLowerCase();
  return words.every((word) => text.includes(word));
}
