// Numbers, sizes, names and values as a person reads them.

import type { Damage, Datum, Group, Item, Place } from "./api";
import { isNumeric, print } from "./json";

export function grouped(count: number): string {
  return count.toLocaleString("en");
}

export function counted(count: number, noun: string, plural = `${noun}s`): string {
  return `${grouped(count)} ${count === 1 ? noun : plural}`;
}

/** With so many significant digits, or all before the point. */
export function figure(value: number, digits = 6): string {
  const magnitude = Math.abs(value);
  if (magnitude >= 1e15 || (magnitude < 1e-6 && value !== 0))
    return value.toExponential(digits - 1);
  const whole = Math.floor(Math.log10(magnitude)) + 1;
  return value.toLocaleString("en", { maximumSignificantDigits: Math.max(digits, whole || 0) });
}

/** Keeps so many digits below the first one of `scale`. */
export function rounded(value: number, scale: number, digits: number): number {
  const decimals = Math.min(Math.max(digits - Math.floor(Math.log10(scale)), 0), 20);
  return Number(value.toFixed(decimals)) + 0;
}

export function size(bytes: number): string {
  if (bytes < 1000) return counted(bytes, "byte");
  const power = Math.min(Math.floor(Math.log10(bytes) / 3), 3);
  return `${(bytes / 1000 ** power).toFixed(1)} ${" kMG"[power]}B`;
}

export function reason(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

const ESCAPES: Record<string, string> = { "\n": "\\n", "\r": "\\r", "\t": "\\t" };

/** Shows the characters that would break a line, vanish, or turn the text around them backwards. */
export function oneLine(text: string, most = 200): string {
  const escaped = (character: string): string =>
    ESCAPES[character] ?? `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  const shown = text.slice(0, most).replace(/[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu, escaped);
  return text.length > most ? `${shown}…` : shown;
}

export function damageText({ damaged, damage = "" }: Damage): string {
  return oneLine(damage, 500) + (damaged > 1 ? `; and ${counted(damaged - 1, "other error")}` : "");
}

/** Before an attribute's name, where the server also takes chunk, branch or type. */
export const ATTRIBUTE = "attributes.";

export function facetOptions(attributes: string[]): HTMLElement[] {
  const fixed = ["Chunk", "Branch", "Type"].map((name) => new Option(name, name.toLowerCase()));
  const group = Object.assign(document.createElement("optgroup"), { label: "Attribute" });
  group.append(...attributes.map((name) => new Option(oneLine(name, 40), ATTRIBUTE + name)));
  return attributes.length > 0 ? [...fixed, group] : fixed;
}

export function groupLabel(group: Group): string {
  const kind = group.chunk === undefined ? `node ${group.node}` : `chunk ${group.chunk}`;
  return oneLine(group.label || kind);
}

export function itemName({ attributes }: Item): string | undefined {
  const name = (attributes?.Name ?? attributes?.name)?.value;
  return typeof name === "string" && name !== "" ? oneLine(name) : undefined;
}

export function branchLabel(place: Place): string {
  return oneLine(place.path.slice(1).join(" › "));
}

export function valueText(value: unknown, indent?: string): string {
  return typeof value === "string" && value !== "" ? value : print(value, indent);
}

export function summary(datum: Datum): string {
  if (datum.value !== undefined) return oneLine(valueText(datum.value));
  if (datum.valueSize !== undefined) return `${size(datum.valueSize)} of JSON`;
  return datum.accessor ? `view ${datum.accessor.bufferView}` : "null";
}

/** Red, green, blue and alpha from 0 to 1. */
export type Color = readonly [number, number, number, number];

export function colorOf(datum: Datum | undefined): Color | undefined {
  if (datum?.type !== "color") return undefined;
  const { value } = datum;
  let parts: number[] = [];
  if (typeof value === "string") parts = value.split(",").map((part) => Number(part) / 255);
  if (Array.isArray(value) && value.every(isNumeric)) parts = value.map(Number);
  if (parts.length < 3 || parts.length > 4 || !parts.every(Number.isFinite)) return undefined;
  const [red = 0, green = 0, blue = 0, alpha = 1] = parts.map((n) => Math.min(Math.max(n, 0), 1));
  return [red, green, blue, alpha];
}

export function css([red, green, blue, alpha]: Color): string {
  return `rgb(${[red, green, blue].map((part) => Math.round(part * 255)).join(" ")} / ${alpha})`;
}
