import type { Group, Item, Place, Query, View } from "./api";

/** A chunk's index, then each node's position among its siblings on the way down. */
export type Address = number[];

export type Selection =
  | { kind: "item"; item: Item; place: Place }
  | { kind: "items"; items: number[] }
  | { kind: "group"; group: Group; address: Address }
  | { kind: "view"; view: View }
  | { kind: "problem"; message: string };

/** A selection as the server's filters name it. The address of the page has the same keys. */
export interface Scope {
  item?: string;
  at?: string;
}

export function scopeOf(selection: Selection | undefined): Scope | undefined {
  if (selection?.kind === "items") return { item: selection.items.join() };
  if (selection?.kind === "group") return { at: selection.address.join() };
  if (selection?.kind !== "item") return undefined;
  const { item, place } = selection;
  return { item: String(item.item), at: [place.chunk, ...place.trail].join() };
}

export function queryOf(scope: Scope = {}): Query {
  return Object.entries(scope).filter(([, value]) => value);
}

export const numbersIn = (list = ""): number[] => list.match(/\d+/g)?.map(Number) ?? [];

/** A set of items. */
export type Mask = (item: number) => boolean;
