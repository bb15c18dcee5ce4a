// Chooses what the parts are coloured by, says what the colours mean, and filters by one of them.

import type { Api } from "../base/api";
import { button, byId, element, fill, problem, swatch } from "../base/dom";
import { Latest } from "../base/latest";
import { recall, recallAll, remember } from "../base/link";
import { ATTRIBUTE, facetOptions, figure, grouped, oneLine } from "../base/words";
import {
  type Coloring,
  categoryColor,
  colorsBy,
  NO_VALUE,
  ownColors,
  RAMP,
} from "../scene/coloring";
import type { Model } from "../scene/model";
import { bandLabel, choose, labelOf, showChoice } from "./choice";

const BANDS = 5;

const css = (color: number): string => `rgb(${color & 255} ${(color >> 8) & 255} ${color >> 16})`;

export class Legend {
  /** The second argument says whether they are the parts' own. */
  onColors = (_colorOf: Coloring["colorOf"], _own: boolean): void => {};
  private readonly schemes = byId<HTMLSelectElement>("scheme");
  private readonly loading = new Latest();
  private coloring: Coloring | undefined;

  constructor(
    private readonly api: Api,
    private readonly model: Model,
  ) {
    this.offer([]);
    this.schemes.onchange = () => {
      remember("color", this.schemes.value);
      choose([]);
      void this.paint();
    };
  }

  offer(attributes: string[]): void {
    const chosen = recall("color") ?? "";
    const named = chosen.startsWith(ATTRIBUTE) ? [chosen.slice(ATTRIBUTE.length)] : [];
    const names = [...new Set([...attributes, ...named])].sort();
    fill(this.schemes, [new Option("Own colour", ""), ...facetOptions(names)]);
    this.schemes.value = chosen;
  }

  async paint(): Promise<void> {
    const signal = this.loading.next();
    const by = this.schemes.value;
    try {
      this.coloring = by ? await colorsBy(this.api, this.model, by, signal) : ownColors(this.model);
      this.onColors(this.coloring.colorOf, !by);
      this.show();
    } catch (error) {
      if (!signal.aborted) fill(byId("legend"), [problem(error)]);
    }
  }

  /** A click leaves only that value, and a second one all again. With Shift or Ctrl it adds. */
  private category(label: string, color: number, count: number, json?: string): HTMLElement {
    const made = button("", (event) => {
      const chosen = recallAll("is");
      const others = chosen.filter((each) => each !== json);
      const adds = event.shiftKey || event.ctrlKey || event.metaKey;
      const drops = others.length < chosen.length && (adds || others.length === 0);
      choose([...(adds ? others : []), ...(drops || !json ? [] : [json])]);
    });
    Object.assign(made, { className: "category", value: json ?? "", disabled: !json });
    fill(made, [
      swatch(css(color)),
      element("span.label", oneLine(label)),
      element("span.muted", grouped(count)),
    ]);
    return made;
  }

  private ramp([least, most]: [number, number]): HTMLElement {
    const at = (band: number): number => least * (1 - band / BANDS) + most * (band / BANDS);
    const bands = Array.from({ length: least < most ? BANDS : 1 }, (_, band) => {
      // A band stops short of its end, so the last one has none.
      const isLast = least === most || band === BANDS - 1;
      const value = `${at(band)},${isLast ? Number.POSITIVE_INFINITY : at(band + 1)}`;
      const made = button("", () => choose([], recall("between") === value ? "" : value));
      const title = bandLabel(value);
      return Object.assign(made, { value, title, ariaLabel: title });
    });
    const bar = element("div.ramp", ...bands);
    bar.style.backgroundImage = `linear-gradient(to right, ${RAMP.map(css).join(", ")})`;
    const ends = [...new Set([least, most])].map((end) => element("span", figure(end)));
    return element("div", bar, element("div.ends", ...ends));
  }

  private show(): void {
    const { categories = [], total = 0, range, without = 0 } = this.coloring ?? {};
    const rest = total - categories.length;
    fill(byId("legend"), [
      range && this.ramp(range),
      ...categories.map(({ json, start = "", count }, rank) =>
        this.category(json ? labelOf(json) : start, categoryColor(rank), count, json),
      ),
      rest > 0 && element("div.muted", `and ${grouped(rest)} more`),
      without > 0 && this.category("no value", NO_VALUE, without, "null"),
    ]);
    showChoice();
  }
}
