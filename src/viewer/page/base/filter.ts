// What is typed into the filter box: the filters of `sdtf items`, and plain words.

import type { PlacedItem, Query } from "./api";

export interface Filter {
  /** For the server. */
  query: Query;
  /** In lower case. The server has no text search, so the page looks for these. */
  words: string[];
}

export const NO_FILTER: Filter = { query: [], words: [] };

const PARAMETERS: Record<string, string> = {
  chunk: "chunk",
  branch: "branch",
  type: "type",
  has: "where",
};

export function parseFilter(text: string): Filter {
  const filter: Filter = { query: [], words: [] };
  const joined = text.replace(/("[^"]*")|\s*(!=|[<>]=?|=)\s*/g, "$1$2");
  for (const spelled of joined.match(/(?:"[^"]*"?|\[[^\]]*\]|\{[^}]*\}|[^\s"])+/g) ?? []) {
    const term = spelled.replaceAll('"', "");
    const [, key = "", value = ""] = /^(chunk|branch|type|has):(.*)$/.exec(term) ?? [];
    const parameter = PARAMETERS[key];
    if (parameter) filter.query.push([parameter, value]);
    else if (/^[[{][\d\s,;*]+[\]}]$/.test(spelled)) filter.query.push(["branch", term]);
    else if (/[=<>]/.test(spelled.replace(/"[^"]*"?/g, ""))) filter.query.push(["where", term]);
    else if (term) filter.words.push(term.toLowerCase());
  }
  return filter;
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
