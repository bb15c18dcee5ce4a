// Hides, shows and isolates parts. The address keeps the steps, which are far shorter than the set.

import { type Api, type Query, queryText } from "../base/api";
import { recallAll, remember } from "../base/link";
import type { Mask } from "../base/selection";
import type { Model } from "../scene/model";

type Verb = "hide" | "show" | "isolate";

export class Hiding {
  private steps: string[] = [];

  constructor(private readonly model: Model) {}

  async restore(api: Api): Promise<void> {
    for (const step of recallAll("visible")) {
      const [, verb, query] = /^(hide|show|isolate):(.*)$/.exec(step) ?? [];
      if (verb) this.apply(verb as Verb, await api.mask([...new URLSearchParams(query)]), step);
    }
  }

  /** `mask` has the items that pass `query`. */
  take(verb: Verb, query: Query, mask: Mask): void {
    this.apply(verb, mask, `${verb}:${queryText(query)}`);
    remember("visible", ...this.steps);
  }

  showAll(): void {
    this.model.hidden.fill(0);
    this.steps = [];
    remember("visible");
  }

  showsAnyOf(mask: Mask): boolean {
    const { items, hidden } = this.model;
    return items.some((item, part) => !hidden[part] && mask(item));
  }

  private apply(verb: Verb, mask: Mask, step: string): void {
    const { items, hidden } = this.model;
    items.forEach((item, part) => {
      if (mask(item)) hidden[part] = Number(verb === "hide");
      else if (verb === "isolate") hidden[part] = 1;
    });
    this.steps = [...(verb === "isolate" ? [] : this.steps), step];
  }
}
