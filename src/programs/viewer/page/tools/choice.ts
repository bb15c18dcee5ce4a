// What has been clicked in the legend. It narrows the filter, and stands below the filter's box, since
// the legend is not always in sight. The address is all its state.

import type { Query } from "../base/api";
import { byId } from "../base/dom";
import { parseExactly } from "../base/json";
import { recall, recallAll, remember } from "../base/link";
import { ATTRIBUTE, figure, oneLine, valueText } from "../base/words";

/** The server's limit. */
const MOST_VALUES = 16;

let onChange = (): void => {};

export function choiceQuery(): Query {
  const [facet, between] = [recall("color"), recall("between")];
  const chosen: Query = recallAll("is").map((value) => ["is", value]);
  if (between) chosen.push(["between", between]);
  return facet && chosen.length > 0 ? [["facet", facet], ...chosen] : [];
}

/** Text keeps its quotes only where it could be taken for a number or the like. */
export function labelOf(json: string): string {
  if (json === "null") return "no value";
  const isPlain = /^".*"$/s.test(json) && !/^"(-?[\d.]+|true|false|no value)"$/.test(json);
  try {
    return isPlain ? valueText(parseExactly(json)) : json;
  } catch {
    return json;
  }
}

export function bandLabel(between: string): string {
  const [from = 0, to = 0] = between.split(",").map(Number);
  return Number.isFinite(to)
    ? `${figure(from)} to under ${figure(to)}`
    : `${figure(from)} and more`;
}

export function showChoice(): void {
  const [values, between] = [recallAll("is"), recall("between")];
  for (const each of byId("legend").querySelectorAll("button")) {
    each.ariaPressed = String([...values, between].includes(each.value));
  }
  const labels = between ? [bandLabel(between)] : values.map(labelOf);
  byId("choice").hidden = choiceQuery().length === 0;
  byId("choice-text").textContent = oneLine(
    `${recall("color")?.replace(ATTRIBUTE, "")}: ${labels.join(", ")}`,
  );
}

export function choose(values: string[], between?: string): void {
  remember("is", ...values.slice(-MOST_VALUES));
  remember("between", between);
  showChoice();
  onChange();
}

export function watchChoice(listener: () => void): void {
  onChange = listener;
  byId("choice").onclick = () => choose([]);
  showChoice();
}
