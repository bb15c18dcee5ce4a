// The left panel: the tree or the filter's matches, and the list of views.

import type { Api, Info, PlacedItem, Query } from "../base/api";
import type { ChunkLabels } from "../base/chunks";
import { byId } from "../base/dom";
import { readFilter } from "../base/filter";
import { Latest } from "../base/latest";
import { recall, remember } from "../base/link";
import type { Address, Mask, Selection } from "../base/selection";
import { grouped } from "../base/words";
import { Hierarchy } from "../tree/hierarchy";
import { List } from "../tree/list";
import { Matches } from "../tree/matches";
import { itemCells, placeCell, type Rows } from "../tree/rows";
import { viewRows } from "../tree/views";

const TYPING_PAUSE_MS = 350;

export class Outline {
  readonly list = new List(byId("tree"), "treeitem");
  /** Without a filter, or with one that the server has refused, the query is empty. */
  onFilter = (_query: Query, _passes?: Mask): void => {};
  private readonly input = byId<HTMLInputElement>("filter");
  private readonly hierarchy: Hierarchy;
  private readonly views: Rows;
  private matches: Matches | undefined;
  private showsViews = false;
  private applied = "";
  private readonly search = new Latest();

  /** `more` gives the conditions that do not stand in the filter box. */
  constructor(
    private readonly api: Api,
    private readonly chunks: ChunkLabels,
    info: Info,
    private readonly more: () => Query,
  ) {
    this.hierarchy = new Hierarchy(api, info.counts.chunks ?? 0, {
      update: this.list.update,
      shift: (row, added) => this.rows === this.hierarchy && this.list.shift(row, added),
    });
    this.views = viewRows(api, info.counts.bufferViews ?? 0, this.list.update);
    byId("view-count").textContent = grouped(this.views.count);
    byId("tab-tree").onclick = () => this.showTab(false);
    byId("tab-views").onclick = () => this.showTab(true);
    byId("tab-details").onclick = () => this.showDetails(true);
    let timer = 0;
    this.input.value = recall("filter") ?? "";
    this.input.oninput = () => {
      clearTimeout(timer);
      timer = setTimeout(() => this.applyFilter(), TYPING_PAUSE_MS);
    };
    this.input.onkeydown = (event) => {
      if (event.key === "Enter" || event.key === "ArrowDown") void this.applyFilter();
      if (event.key === "ArrowDown" || (event.key === "Escape" && !this.input.value)) this.focus();
    };
    this.showTab(false);
  }

  /** A failure shows in the rows that it concerns. */
  async openFirstRows(): Promise<void> {
    await this.hierarchy.openFirstRows(this.list.inSight).catch(this.list.update);
  }

  focus(): void {
    byId("tree").focus();
  }

  /** On a phone they share the panel's place, and have a tab. */
  showDetails(shown: boolean): void {
    byId("workspace").classList.toggle("details-in-front", shown);
  }

  /** Marks an item's row, once the list has it and unless the item is no longer `wanted`. */
  async reveal(item: PlacedItem, wanted: () => boolean): Promise<void> {
    if (this.showsViews) this.showTab(false);
    const { rows, matches } = this;
    const row = await (matches ? matches.rowOf(item.item) : this.hierarchy.reveal(item));
    if (rows === this.rows && row !== undefined && wanted()) this.list.mark(row, true);
  }

  async revealGroup(address: Address): Promise<Selection | undefined> {
    const row = await this.hierarchy.revealGroup(address);
    if (this.rows === this.hierarchy) this.list.mark(row, true);
    return this.hierarchy.at(row).selection;
  }

  async applyFilter(): Promise<void> {
    const [text, more] = [this.input.value.trim(), this.more()];
    if (text + String(more) === this.applied) return;
    this.applied = text + String(more);
    remember("filter", text);
    const signal = this.search.next();
    const cells = (item: PlacedItem) => itemCells(this.api, item, placeCell(this.chunks, item));
    const matches = new Matches(this.api, this.chunks, cells, this.list.update);
    this.matches = this.applied ? matches : undefined;
    this.showTab(false);
    const query = [...(await readFilter(this.api, text, signal)), ...more];
    if (this.matches === matches) await matches.load(query, signal, true);
    if (signal.aborted) return;
    this.describe();
    this.onFilter(matches.matching ? query : [], matches.matching?.mask);
  }

  private get rows(): Rows {
    return this.showsViews ? this.views : (this.matches ?? this.hierarchy);
  }

  private showTab(views: boolean): void {
    this.showsViews = views;
    byId("tab-tree").ariaPressed = String(!views);
    byId("tab-views").ariaPressed = String(views);
    this.showDetails(false);
    this.list.show(this.rows);
    this.describe();
  }

  private describe(): void {
    const matches = this.showsViews ? undefined : this.matches;
    const nothing = `This asset has no ${this.showsViews ? "buffer views" : "chunks"}.`;
    const note = byId("list-note");
    note.textContent = matches?.summary("match", "matches") ?? (this.rows.count ? "" : nothing);
    note.classList.toggle("problem", matches?.failure !== undefined);
    this.list.update();
  }
}
