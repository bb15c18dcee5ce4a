// The names that people know the chunks by. An item's line has only the chunk's own name, a GUID.

import type { Api, Place } from "./api";
import { groupLabel } from "./words";

const PAGE = 200;

export class ChunkLabels {
  private readonly labels = new Map<number, string>();

  constructor(private readonly api: Api) {}

  async learn(places: Place[]): Promise<void> {
    for (const { chunk } of places) {
      if (this.labels.has(chunk)) continue;
      const query = Object.entries({ offset: chunk, limit: PAGE });
      const { entries } = await this.api.page("chunks", "chunks", query);
      for (const [at, group] of entries.entries()) this.labels.set(chunk + at, groupLabel(group));
    }
  }

  get(chunk: number): string {
    return this.labels.get(chunk) ?? groupLabel({ chunk });
  }

  /** Of a GUID only the start, which tells chunks apart as well. */
  short(chunk: number): string {
    return this.get(chunk).replace(/^([\da-f]{8})(-[\da-f]{4}){4}[\da-f]{8}$/i, "$1…");
  }
}
