// What is typed into the filter box: a `--where`, which the library reads, and plain words.

import type { Api, Query } from "./api";

/** Longer values are not sent for a row. */
export const LONGEST_VALUE = 1000;

// As in the library, a quote opens only at the start of a name or value: elsewhere it means inches.
const QUOTED = String.raw`(?<=^|[\s=<>:])"(?:[^"]|"")*(?:"|$)`;
const WORD = new RegExp(
  String.raw`(?:${QUOTED}|\[[^\]]*\]|\{[^}]*\}|\s*(?:!=|[<>=]+)\s*|\S)+`,
  "g",
);

function isTerm(word: string): boolean {
  const bare = word.replace(new RegExp(QUOTED, "g"), "");
  return /^(chunk|branch|type|has):|^[[{][\d\s,;*]+[\]}]$|[=<>]/.test(bare);
}

/** Takes the plain words out, and leaves the terms as they were typed. */
export async function readFilter(api: Api, text: string, signal: AbortSignal): Promise<Query> {
  const all = text.match(WORD) ?? [];
  const terms = all.filter(isTerm);
  const words: Query = all
    .filter((word) => !isTerm(word) && !(terms.length > 0 && /^(and|AND|&&)$/.test(word)))
    .map((word) => ["text", word.replace(/^"(.*?)"?$/, "$1")]);
  if (terms.length === 0) return words;
  // The command has no plain words, and reads `Name=Floor 3` as one condition. If that passes an
  // item, it counts here too. But under != or an order, `Layer!=Walls slab` would pass too many.
  const asCommand: Query = [["where", text]];
  if (words.length > 0 && !/[!<>]/.test(text)) {
    const matching = await api.matches(asCommand, signal).catch(() => undefined);
    if (matching && matching.entries > matching.damaged) return asCommand;
  }
  return [["where", terms.join(" ")], ...words];
}
