// The items as a table, with a column for each attribute, below their totals.

import type { Api, Columns, Datum, Info, PlacedItem, Query } from "../base/api";
import type { ChunkLabels } from "../base/chunks";
import { byId, element, fill, swatch } from "../base/dom";
import { isNumeric } from "../base/json";
import { Latest } from "../base/latest";
import { branchLabel, colorOf, css, grouped, oneLine, summary } from "../base/words";
import { List } from "../tree/list";
import { Matches } from "../tree/matches";
import type { Cells } from "../tree/rows";
import { Totals } from "./totals";

/** The first rows settle the columns' widths, in characters, and what the totals start with. */
const SAMPLED = 100;
const WIDEST = 24;

interface Column {
  title: string;
  /** Absent where the item has nothing. */
  datum(item: PlacedItem): Datum | undefined;
}

const own = (item: PlacedItem, name: string): Datum | undefined =>
  item.attributes && Object.hasOwn(item.attributes, name) ? item.attributes[name] : undefined;

function cell(datum: Datum | undefined): HTMLElement {
  const color = colorOf(datum);
  const text = color ? css(color).slice(4, -1).replace(" / 1", "") : datum ? summary(datum) : "";
  const made = element(
    isNumeric(datum?.value) ? "span.number" : "span",
    color && swatch(css(color)),
    text,
  );
  return Object.assign(made, { role: "gridcell", title: text });
}

export class Table {
  readonly list = new List(byId("grid"), "row");
  private readonly totals: Totals;
  private columns: Column[] = [];
  private readonly loading = new Latest();
  private shown: string | undefined;

  constructor(
    private readonly api: Api,
    private readonly chunks: ChunkLabels,
    private readonly info: Info,
    private readonly attributes: () => Promise<Columns>,
  ) {
    this.totals = new Totals(api);
    byId("grid").addEventListener("scroll", () => {
      byId("grid-head").scrollLeft = byId("grid").scrollLeft;
    });
  }

  /** `place` names the branch that the query keeps to, if any. */
  async show(query: Query, place?: string): Promise<void> {
    if (this.shown === JSON.stringify(query)) return;
    this.shown = JSON.stringify(query);
    const signal = this.loading.next();
    const cells = (item: PlacedItem): Cells => this.columns.map((each) => cell(each.datum(item)));
    const rows = new Matches(this.api, this.chunks, cells, this.list.update);
    const [{ names, total }] = await Promise.all([
      this.attributes(),
      rows.load(query, signal, false),
    ]);
    const first = Array.from({ length: Math.min(rows.count, SAMPLED) }, (_, at) => at);
    const sample = await Promise.all(first.map((at) => rows.entries.get(at))).catch(() => []);
    if (signal.aborted) return;
    const sound = sample.filter((item) => !item.error);
    this.layOut(names, sound);
    const cut = total > names.length ? `; ${names.length} of ${grouped(total)} attributes` : "";
    const count = query.length + rows.count > 0 ? rows.summary("row", "rows") : "No rows";
    byId("table-note").textContent = (place ? `${place}: ` : "") + count + cut;
    byId("sheet").ariaRowCount = String(rows.count + 1);
    this.list.show(rows);
    this.totals.show(query, names, (name) => sound.map((item) => own(item, name)), sound);
  }

  private layOut(names: string[], sample: PlacedItem[]): void {
    const chunk: Column = {
      title: "Chunk",
      datum: (item) => ({ value: this.chunks.short(item.chunk) }),
    };
    const contents: Column[] = [
      { title: "Type", datum: ({ type }) => (type ? { value: type } : undefined) },
      { title: "Value", datum: (item) => item },
    ];
    const attributes = names.map(
      (name): Column => ({ title: name, datum: (item) => own(item, name) }),
    );
    // Of stored objects, the attributes say more than the views do.
    const valued = sample.some((item) => item.value !== undefined);
    this.columns = [
      { title: "Item", datum: (item) => ({ value: item.item }) },
      ...((this.info.counts.chunks ?? 0) > 1 ? [chunk] : []),
      { title: "Branch", datum: (item) => ({ value: branchLabel(item) || "–" }) },
      ...(valued ? [...contents, ...attributes] : [...attributes, ...contents]),
    ];
    const growth = String(this.info.counts.items).length - 2;
    const heads = this.columns.map(({ title, datum }) => {
      const cells = sample.map((item) => cell(datum(item)));
      const lengths = cells.map((each) => each.title.length + 3 * each.childElementCount);
      // Later rows have larger indices, and names that count on.
      const width = Math.max(title.length + 2, Math.max(...lengths) + Math.max(growth, 1));
      const kind = cells.some((each) => each.matches(".number")) ? "span.number" : "span";
      const head = Object.assign(element(kind, oneLine(title)), { role: "columnheader", title });
      return { head, width: 7 * Math.min(width, WIDEST) + 16 };
    });
    const { style } = byId("table");
    style.setProperty(
      "--columns",
      heads.map(({ width }) => `minmax(${width}px, ${width}fr)`).join(" "),
    );
    style.setProperty("--width", `${heads.reduce((sum, { width }) => sum + width, 0)}px`);
    fill(
      byId("grid-titles"),
      heads.map(({ head }) => head),
    );
  }
}
