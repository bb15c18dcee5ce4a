// Opens one asset, and links its panels.

import type { Api, Columns, Info, Query } from "./base/api";
import { ChunkLabels } from "./base/chunks";
import { addShortcuts, byId } from "./base/dom";
import { LONGEST_VALUE } from "./base/filter";
import { Latest } from "./base/latest";
import { recall, remember } from "./base/link";
import { type Mask, numbersIn, queryOf, type Selection, scopeOf } from "./base/selection";
import { damageText, groupLabel, reason } from "./base/words";
import { Details } from "./panels/details";
import { showScreen } from "./panels/frame";
import { Outline } from "./panels/outline";
import { Summary } from "./panels/summary";
import type { Scene } from "./scene/loader";
import { Table } from "./table/table";
import { choiceQuery, watchChoice } from "./tools/choice";
import { addFailure, showDrawn } from "./tools/report";
import { Viewport } from "./tools/viewport";

/** So many items' indices still fit a request. */
const MOST_PICKED = 1000;

export class Workspace {
  private readonly outline: Outline;
  private readonly details: Details;
  private readonly summary: Summary;
  private readonly table: Table;
  private viewport: Viewport | undefined;
  private columns: Promise<Columns> | undefined;
  private loaded = false;

  private filter: Query = [];
  private passes: Mask | undefined;
  private selection: Selection | undefined;
  private selected: Mask | undefined;
  /** The group to which the table keeps, also once an item in it is selected. */
  private branch: Extract<Selection, { kind: "group" }> | undefined;
  private readonly choice = new Latest();

  constructor(
    private readonly api: Api,
    info: Info,
  ) {
    showScreen("workspace");
    const chunks = new ChunkLabels(api);
    this.outline = new Outline(api, chunks, info, choiceQuery);
    watchChoice(() => this.outline.applyFilter());
    this.details = new Details(api, chunks, info);
    this.summary = new Summary(api);
    this.table = new Table(api, chunks, info, () => this.attributes());
    this.outline.list.onSelect = (selection) => {
      const [inner, outer] = [selection, this.branch].map((each) => `${scopeOf(each)?.at},`);
      if (!inner?.startsWith(outer ?? "")) this.branch = undefined;
      this.table.list.deselect();
      void this.select(selection);
    };
    this.table.list.onSelect = (selection) => {
      if (!this.branch) this.outline.list.deselect();
      this.outline.showDetails(true);
      void this.select(selection);
    };
    this.outline.list.onActivate = () => this.viewport?.steering.frameSelection();
    this.outline.onFilter = (filter, passes) => {
      [this.filter, this.passes] = [filter, passes];
      this.viewport?.filter(passes);
      this.showTable();
      this.summarize();
    };
    byId("show-scene").onclick = () => this.switchTo(false);
    byId("show-table").onclick = () => this.switchTo(true);
    addShortcuts({
      "/": () => byId<HTMLInputElement>("filter").select(),
      Escape: () => this.deselect(),
    });
    this.details.show(undefined);
    this.summarize();
    this.outline.focus();
  }

  async load(prepared: Promise<Scene | undefined>): Promise<void> {
    const scene = this.loadScene(prepared).catch((error) => {
      showDrawn(0);
      addFailure(`There is no scene: ${reason(error)}.`);
      return true;
    });
    await Promise.all([this.outline.openFirstRows(), this.outline.applyFilter()]);
    await this.restoreSelection().catch((error) =>
      this.details.show({ kind: "problem", message: `The address's selection: ${reason(error)}` }),
    );
    const hasScene = await scene;
    this.loaded = true;
    byId("workspace").classList.toggle("flat", !hasScene);
    byId("modes").hidden = !hasScene;
    const isEmpty = this.viewport?.model.batches.length === 0 && !byId("scene-note").textContent;
    this.showMode(!hasScene || isEmpty || recall("table") === "1");
    this.summarize();
    this.viewport?.legend.offer((await this.attributes()).names);
    byId("workspace").ariaBusy = "false";
  }

  /** Returns whether the scene has anything to show. */
  private async loadScene(prepared: Promise<Scene | undefined>): Promise<boolean> {
    const scene = await prepared;
    if (!scene) return false;
    if (scene.damaged > 0) addFailure(`The scene is incomplete: ${damageText(scene)}.`);
    scene.model.passes = this.passes;
    const chosen = (): Query | undefined => scopeOf(this.selection) && this.chosen();
    this.viewport = new Viewport(this.api, scene.card, scene.model, chosen);
    this.viewport.onPick = (item, adds) =>
      this.pick(item, adds).catch((error) => addFailure(reason(error)));
    this.viewport.select(this.selected);
    return this.viewport.load();
  }

  /** A failure leaves none; the table's rows then tell of it. */
  private attributes(): Promise<Columns> {
    this.columns ??= this.api.get<Columns>("page/columns").catch(() => ({ names: [], total: 0 }));
    return this.columns;
  }

  private switchTo(table: boolean): void {
    remember("table", table && "1");
    this.showMode(table);
  }

  private showMode(table: boolean): void {
    byId("scene").hidden = table;
    byId("table").hidden = !table;
    byId("show-scene").ariaPressed = String(!table);
    byId("show-table").ariaPressed = String(table);
    this.showTable();
  }

  private showTable(): void {
    if (byId("table").hidden) return;
    const query = [...this.filter, ...queryOf(scopeOf(this.branch))];
    void this.table.show(query, this.branch && groupLabel(this.branch.group));
  }

  /** The selection, or else what passes the filter. Of a branch, only what passes is meant. */
  private chosen(): Query {
    const scope = scopeOf(this.selection);
    return [...(scope?.item ? [] : this.filter), ...queryOf(scope)];
  }

  private summarize(): void {
    const scope = scopeOf(this.selection);
    const title = scope ? "Selection" : this.passes ? "Matches" : "Everything";
    this.summary.show(title, this.chosen());
    const model = this.viewport?.model;
    if (!model || !this.loaded || (scope ? !this.selected : !this.passes)) return;
    const bounds = scope ? model.selectedBounds : model.shownBounds;
    if (!bounds.isEmpty()) void this.summary.measure(bounds);
  }

  private async select(selection: Selection | undefined): Promise<void> {
    const signal = this.choice.next();
    const scope = scopeOf(selection);
    remember("item", scope?.item);
    remember("at", scope?.at);
    this.selection = selection;
    if (!selection || selection.kind === "group") this.branch = selection;
    remember("in", selection !== this.branch && scopeOf(this.branch)?.at);
    const below = selection?.kind === "group" && this.api.matches(queryOf(scope), signal);
    this.details.show(selection, below || undefined);
    this.showTable();
    this.selected = undefined;
    this.summarize();
    const mask = below ? below.then((it) => it.mask) : scope && this.api.mask(queryOf(scope));
    const selected = await mask?.catch(() => undefined);
    if (selection !== this.selection) return;
    this.selected = selected;
    this.viewport?.select(selected);
    this.summarize();
  }

  private deselect(): void {
    this.outline.list.deselect();
    this.table.list.deselect();
    void this.select(undefined);
  }

  private async pick(item: number | undefined, adds: boolean): Promise<void> {
    const before = adds ? numbersIn(scopeOf(this.selection)?.item) : [];
    const others = before.filter((each) => each !== item);
    const items = item === undefined || others.length < before.length ? others : [...before, item];
    if (items.length === 0) return this.deselect();
    this.branch = undefined;
    this.outline.showDetails(true);
    return this.selectItems(
      items.slice(-MOST_PICKED),
      this.passes?.(items[0] ?? 0) ? this.filter : [],
    );
  }

  /** The scene shows them at once. A single one then gets its first place that passes `query`. */
  private async selectItems(items: number[], query: Query): Promise<void> {
    if (!this.branch) this.outline.list.deselect();
    await this.select({ kind: "items", items });
    if (items.length > 1) return;
    const asked = this.selection;
    const wanted = Object.entries({ item: items.join(), maxValue: LONGEST_VALUE });
    const { entries } = await this.api.page("items", "items", [...query, ...wanted]);
    const item = entries.find((entry) => !entry.error);
    if (!item || asked !== this.selection) return;
    const selection: Selection = { kind: "item", item, place: item };
    await this.select(selection);
    if (!this.branch) await this.outline.reveal(item, () => selection === this.selection);
  }

  private async restoreSelection(): Promise<void> {
    const [items, address] = [numbersIn(recall("item")), numbersIn(recall("at"))];
    const within = numbersIn(recall("in"));
    if (this.selection) return;
    const branch = within.length > 0 ? await this.outline.revealGroup(within) : undefined;
    if (branch?.kind === "group") this.branch = branch;
    if (items.length > 0) await this.selectItems(items, queryOf({ at: address.join() }));
    else if (address.length > 0) await this.select(await this.outline.revealGroup(address));
  }
}
