// What a row of a list holds.

import type { Api, Group, Item, Place, View } from "../base/api";
import type { ChunkLabels } from "../base/chunks";
import { element, swatch } from "../base/dom";
import type { Selection } from "../base/selection";
import {
  branchLabel,
  colorOf,
  css,
  grouped,
  groupLabel,
  itemName,
  oneLine,
  size,
  summary,
} from "../base/words";

export type Cells = (Node | false | undefined)[];

export interface Row {
  depth: number;
  /** Among its siblings, from 0, and their number. */
  position: number;
  siblings: number;
  /** Absent where there is nothing to open. */
  expanded?: boolean;
  /** The row is drawn again when this is another. */
  entry: unknown;
  cells(): Cells;
  selection?: Selection;
}

export interface Rows {
  readonly count: number;
  at(index: number): Row;
  toggle?(index: number): void;
  parentOf?(index: number): number | undefined;
}

type Content = Pick<Row, "entry" | "cells" | "selection">;

export function note(text: string, kind = "muted"): Content {
  return { entry: text, cells: () => [element(`span.label.${kind}`, text)] };
}

function problem(text: string): Content {
  const message = oneLine(text, 2000);
  return { ...note(message, "problem"), selection: { kind: "problem", message } };
}

/** The content of an entry that may be on its way, or unreadable. */
export function contentOf<T extends { error?: { message: string } }>(
  entry: T | Error | undefined,
  show: (entry: T) => Omit<Content, "entry">,
): Content {
  if (!entry) return note("Loading…");
  if (entry instanceof Error) return problem(entry.message);
  if (entry.error) return problem(entry.error.message);
  return { entry, ...show(entry) };
}

function typeCell(type: string | undefined): HTMLElement {
  return element("span.type", oneLine(type?.replace(/^geometry\./, "") ?? ""));
}

function thumbnail(api: Api, item: Item): HTMLElement | undefined {
  if (item.type !== "image" || !item.accessor) return undefined;
  const image = element("img.thumbnail");
  const src = api.viewUrl(item.accessor.bufferView);
  return Object.assign(image, { alt: "", decoding: "async", src, onerror: () => image.remove() });
}

/** Beside a name, only a value that can be taken in at a glance. */
function valueCell(item: Item, named: boolean): HTMLElement | false {
  const { type = "", value } = item;
  if (named && (value === undefined || /^(geometry|json)/.test(type))) return false;
  const { format, type: shape } = (value ?? {}) as Record<string, unknown>;
  const isGs = type === "json" && format === "gs-json" && shape !== undefined;
  return element("span.value", summary(isGs ? { value: shape } : item));
}

/** Where room is short, the chunk's name gives way to the branch. */
export function placeCell(chunks: ChunkLabels, place: Place): HTMLElement {
  const chunk = element("span.chunk-name", chunks.short(place.chunk));
  return element("span.position.place", chunk, element("span.branch-name", branchLabel(place)));
}

export function itemCells(api: Api, item: Item, lead: HTMLElement): Cells {
  const color = colorOf(item);
  const name = itemName(item);
  return [
    lead,
    color ? swatch(css(color)) : thumbnail(api, item),
    element("span.label", name && element("span.name", name), valueCell(item, name !== undefined)),
    typeCell(item.type),
  ];
}

export function groupCells(group: Group): Cells {
  return [
    element(group.chunk === undefined ? "span.label" : "span.label.chunk", groupLabel(group)),
    group.chunk !== undefined && typeCell(group.type),
    element("span.count", grouped((group.items ?? 0) + (group.nodes ?? 0))),
  ];
}

export function viewCells(view: View): Cells {
  return [
    element("span.position", String(view.view)),
    element("span.label", oneLine(view.name || view.contentType || "bytes")),
    element("span.type", size(view.byteLength ?? 0)),
  ];
}
