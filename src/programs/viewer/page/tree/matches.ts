// The items that pass a filter. The server counts them at once, and sends those that come in sight.

import type { Api, Matching, PlacedItem, Query } from "../base/api";
import type { ChunkLabels } from "../base/chunks";
import { LONGEST_VALUE } from "../base/filter";
import { counted, damageText, oneLine, reason } from "../base/words";
import { PagedList } from "./paged";
import { type Cells, contentOf, note, type Row, type Rows } from "./rows";

export class Matches implements Rows {
  /** Undefined until `load` has succeeded. */
  matching: Matching | undefined;
  failure: string | undefined;
  private query: Query = [];
  readonly entries: PagedList<PlacedItem>;

  constructor(
    private readonly api: Api,
    chunks: ChunkLabels,
    private readonly cells: (item: PlacedItem) => Cells,
    changed: () => void,
  ) {
    this.entries = new PagedList(async (paging) => {
      const query: Query = [...this.query, ...paging, ["maxValue", LONGEST_VALUE]];
      const page = await api.page("items", "items", query);
      await chunks.learn(page.entries.filter((entry) => !entry.error));
      return page;
    }, changed);
  }

  /** A mask can be large, and comes only if it is wanted. */
  async load(query: Query, signal: AbortSignal, mask: boolean): Promise<void> {
    this.query = query;
    try {
      this.matching = await this.api.matches(mask ? query : [...query, ["limit", 0]], signal);
    } catch (error) {
      this.failure = reason(error);
    }
  }

  get count(): number {
    return this.matching?.entries ?? (this.failure === undefined ? 1 : 0);
  }

  /** `nouns` are the singular and the plural. */
  summary(...nouns: [string, string]): string {
    if (!this.matching) return oneLine(this.failure ?? "", 1000);
    const { entries, items, damaged, note } = this.matching;
    const found = entries > damaged ? counted(entries - damaged, ...nouns) : "No item matches";
    const why = note ? `: ${oneLine(note.replace("no item passes the filter: ", ""), 1000)}` : "";
    const shared = items < entries - damaged ? `, of ${counted(items, "item")}` : "";
    return found + shared + why + (damaged > 0 ? `. Skipped: ${damageText(this.matching)}` : "");
  }

  at(index: number): Row {
    const standing = { depth: 0, position: index, siblings: this.count };
    if (!this.matching) return { ...standing, ...note("Searching…") };
    const content = contentOf(this.entries.peek(index), (item) => ({
      cells: () => this.cells(item),
      selection: { kind: "item", item, place: item },
    }));
    return { ...standing, ...content };
  }

  /** The first row of an item. */
  async rowOf(item: number): Promise<number | undefined> {
    return (await this.api.matches([...this.query, ["find", item], ["limit", 0]])).found;
  }
}
