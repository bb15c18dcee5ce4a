// Below the details: the measures of the selection, or else of what passes the filter, and saving it.

import type { Box3 } from "three";
import type { Api, Query } from "../base/api";
import { byId, element, facts, fill, link, problem } from "../base/dom";
import { Latest } from "../base/latest";
import { figure, grouped, oneLine, rounded } from "../base/words";

/** As the scene draws an item once, however many places it hangs in. */
const ONCE: Query = [["once", 1]];

interface Measures {
  items: number;
  skipped: number;
  triangles: number;
  length: number;
  area: number;
  volume: number;
  bounds: Record<"min" | "max", number[]> | null;
}

/** To about a thousandth of its size. */
function extentText(min: number[], max: number[]): string {
  const diagonal = Math.hypot(...max.map((end, axis) => end - (min[axis] ?? 0))) || 1e-2;
  const corner = (point: number[]): string =>
    point.map((at) => rounded(at, diagonal, 3)).join(", ");
  return `(${corner(min)}) to (${corner(max)})`;
}

export class Summary {
  private query: Query = [];
  private readonly measuring = new Latest();

  constructor(private readonly api: Api) {
    byId("save-glb").onclick = () => this.save("geometry.glb", ".glb", ONCE);
    byId("save-csv").onclick = () => this.save("items.csv", ".csv");
  }

  /** `query` names what is saved. */
  show(title: string, query: Query): void {
    this.query = query;
    this.measuring.next();
    byId("summary-title").textContent = title;
    fill(byId("measures"), []);
    fill(byId("save-note"), []);
  }

  /** The server leaves out symbols such as arrows; for those, `drawn` says where they are. */
  async measure(drawn: Box3): Promise<void> {
    const { signal } = this.measuring;
    const box = byId("measures");
    const inScene = { min: [...drawn.min], max: [...drawn.max] };
    fill(box, [element("span.muted", "Measuring…")]);
    try {
      const query: Query = [...this.query, ...ONCE, ["geometry", 1]];
      const { all } = await this.api.get<{ all: Measures }>("totals", query, {
        signal,
        rounded: true,
      });
      const { min, max } = all.bounds ?? inScene;
      const extent = Object.assign(element("span", extentText(min, max)), { id: "extent" });
      const unlessZero = (value: number, text = figure) => (value > 0 ? text(value) : undefined);
      fill(box, [
        facts([
          ["Shapes", all.items > 1 ? grouped(all.items) : undefined],
          ["Skipped", unlessZero(all.skipped, grouped)],
          ["Triangles", unlessZero(all.triangles, grouped)],
          ["Length", unlessZero(all.length)],
          ["Area", unlessZero(all.area)],
          ["Volume", unlessZero(all.volume) ?? (all.area > 0 ? "not closed" : undefined)],
          ["Bounds", extent],
        ]),
      ]);
    } catch (error) {
      if (!signal.aborted) fill(box, [problem(error)]);
    }
  }

  /** A link alone would save an error as the file, so the server is first asked to make it. */
  private async save(route: string, extension: string, more: Query = []): Promise<void> {
    const box = byId("save-note");
    const url = this.api.url(route, [...this.query, ...more]);
    const name = this.api.path?.replace(/^.*\/|\.(j?sdtf|gs)(\.gz)?$/gi, "") ?? "";
    fill(box, [element("span.muted", "Preparing…")]);
    try {
      const note = await this.api.prepare(url);
      Object.assign(link("", url), { download: name + extension }).click();
      fill(
        box,
        note.split("\n").map((line) => line && element("p.muted", oneLine(line, 500))),
      );
    } catch (error) {
      fill(box, [problem(error)]);
    }
  }
}
