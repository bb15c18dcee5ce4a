// Above the table: the sum of the values or of an attribute, for each value of another.

import type { Api, Datum, Query } from "../base/api";
import { byId, element, fill, problem } from "../base/dom";
import { isNumeric } from "../base/json";
import { Latest } from "../base/latest";
import { recall, remember } from "../base/link";
import {
  ATTRIBUTE,
  counted,
  facetOptions,
  figure,
  grouped,
  oneLine,
  summary,
  valueText,
} from "../base/words";

const MOST_GROUPS = 200;
const FEW = 20;

interface Row {
  group?: unknown;
  items: number;
  count: number;
  sum: unknown;
  min: unknown;
  max: unknown;
}

interface Slice {
  groups: Row[];
  total: number;
  all: Row;
}

type Sample = (Datum | undefined)[];

function line(label: string, row: Row, share?: number): HTMLElement {
  const sum = Number(row.sum);
  const figures = [sum, sum / row.count, Number(row.min), Number(row.max)];
  const bar = element(sum < 0 ? "span.bar.negative" : "span.bar");
  bar.style.width = `${100 * (share ?? 0)}%`;
  return element(
    "tr",
    element("th", oneLine(label, 60)),
    element("td", grouped(row.items)),
    ...figures.map((each, at) => element("td", row.count > 0 ? figure(each, at ? 5 : 9) : "–")),
    element("td", bar),
  );
}

export class Totals {
  private readonly of = byId<HTMLSelectElement>("totals-of");
  private readonly by = byId<HTMLSelectElement>("totals-by");
  private query: Query = [];
  private readonly loading = new Latest();

  constructor(private readonly api: Api) {
    this.of.onchange = this.by.onchange = () => {
      remember("sum", this.of.value);
      remember("by", this.by.value);
      void this.load();
    };
  }

  show(query: Query, names: string[], sampleOf: (name: string) => Sample, values: Sample): void {
    if (this.of.length === 0) this.offer(names, sampleOf, values);
    this.query = query;
    void this.load();
  }

  /** Until the user chooses, the first rows suggest a measure, and text that repeats. */
  private offer(names: string[], sampleOf: (name: string) => Sample, values: Sample): void {
    const kinds = (name: string): number =>
      new Set(sampleOf(name).flatMap((it) => (it?.type === "string" ? [summary(it)] : []))).size;
    const isReal = (it?: Datum): boolean => isNumeric(it?.value) && !/int/.test(it?.type ?? "");
    const hasNumbers = values.filter((it) => isNumeric(it?.value)).length > values.length / 2;
    const measure = hasNumbers ? undefined : names.find((name) => sampleOf(name).some(isReal));
    const repeats = names.find(
      (name) => kinds(name) > 1 && kinds(name) <= Math.min(FEW, values.length / 2),
    );
    const attributes = names.map((name) => new Option(oneLine(name, 40), ATTRIBUTE + name));
    fill(this.of, [new Option("Value", "value"), ...attributes]);
    fill(this.by, facetOptions(names));
    this.of.value = recall("sum") ?? (measure ? ATTRIBUTE + measure : "value");
    this.by.value = recall("by") ?? (repeats ? ATTRIBUTE + repeats : "branch");
    for (const each of [this.of, this.by]) each.selectedIndex = Math.max(each.selectedIndex, 0);
  }

  private async load(): Promise<void> {
    const signal = this.loading.next();
    const query: Query = [...this.query, ["by", this.by.value], ["limit", MOST_GROUPS]];
    if (this.of.value !== "value") query.push(["attribute", this.of.value.slice(ATTRIBUTE.length)]);
    byId("totals").ariaBusy = "true";
    try {
      this.list(await this.api.get<Slice>("totals", query, { signal }));
    } catch (error) {
      if (signal.aborted) return;
      for (const id of ["totals-rows", "totals-all"]) fill(byId(id), []);
      fill(byId("totals-note"), [problem(error)]);
    }
    byId("totals").ariaBusy = "false";
  }

  private list({ groups, total, all }: Slice): void {
    const weight = (row: Row): number => (all.count > 0 ? Math.abs(Number(row.sum)) : row.items);
    const most = Math.max(...groups.map(weight));
    const label = ({ group }: Row): string => (group === null ? "(none)" : valueText(group));
    fill(
      byId("totals-rows"),
      groups.map((row) => line(label(row), row, weight(row) / most || 0)),
    );
    fill(byId("totals-all"), [line("All", all)]);
    const cut = total > groups.length ? `the first ${groups.length} of ` : "";
    fill(byId("totals-note"), [cut + counted(total, "group")]);
  }
}
