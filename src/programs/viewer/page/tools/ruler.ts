// Measures between two points of the scene.

import { type Matrix4, Vector3, Vector4 } from "three";
import { byId } from "../base/dom";
import { recallNumbers, remember } from "../base/link";
import { rounded } from "../base/words";

export class Ruler {
  on = false;
  private points: Vector3[] = [];
  /** The largest distance from the camera to a point as it was picked, which bounds its digits. */
  private scale = 0;
  private toScreen: Matrix4 | undefined;

  constructor() {
    const [scale, ...ends] = recallNumbers("measure", 7) ?? [];
    if (scale) this.points = [0, 3].map((at) => new Vector3().fromArray(ends, at));
    this.scale = scale ?? 0;
    this.on = this.points.length > 0;
    this.show();
  }

  toggle(): void {
    this.on = !this.on;
    this.points = [];
    this.show();
  }

  /** A third point starts anew. */
  add(point: Vector3, away: number): void {
    if (this.points.length !== 1) [this.points, this.scale] = [[], 0];
    this.points.push(point);
    this.scale = Math.max(this.scale, Number(away.toPrecision(2)));
    this.show();
  }

  draw(toScreen = this.toScreen): void {
    this.toScreen = toScreen;
    const { clientWidth, clientHeight } = byId("canvas");
    const ends = this.points
      .map(({ x, y, z }) => toScreen && new Vector4(x, y, z, 1).applyMatrix4(toScreen))
      .filter((end) => end !== undefined && end.w > 0)
      .map((end) => end as Vector4)
      .map(
        ({ x, y, w }) => `${((1 + x / w) * clientWidth) / 2} ${((1 - y / w) * clientHeight) / 2}`,
      );
    byId("ruler-line").setAttribute("d", ends.length === 2 ? `M${ends.join("L")}` : "");
    byId("ruler-ends").setAttribute("d", ends.map((end) => `M${end}h0`).join(""));
  }

  private show(): void {
    const [from, to] = this.points;
    const text = (length: number): number => rounded(length, this.scale, 5);
    byId("measure").ariaPressed = String(this.on);
    byId("scene").classList.toggle("measuring", this.on);
    byId("distance").hidden = !this.on;
    let words = "Click a point. A corner near it counts first.";
    if (from) words = `From (${[...from].map(text).join(", ")}). Click another point.`;
    if (from && to) {
      const [x, y, z] = [...to.clone().sub(from)].map(text);
      words = `Distance ${text(from.distanceTo(to))} (Δx ${x}, Δy ${y}, Δz ${z})`;
    }
    byId("distance").textContent = words;
    const ends = this.points.flatMap((point) => [...point].map((at) => rounded(at, this.scale, 8)));
    remember("measure", to && [this.scale, ...ends].join());
    this.draw();
  }
}
