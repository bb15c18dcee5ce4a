// The parts of the scene, and which of them are shown and selected. A part is an item, drawn once
// however many places it hangs in. There may be millions, so each property is one typed array.

import { Box3, Vector3 } from "three";
import type { Mask } from "../base/selection";
import type { Batch } from "../gpu/batch";
import { State, TEXTURE_WIDTH } from "../gpu/shaders";

/** In a part's look, above its colour. */
export const HAS_COLOR = 1 << 24;
const HAS_FACES = 1 << 25;
const FEW_SOLIDS = 8;
const SAMPLES = 101;
/** As a multiple of how far most parts reach. */
const STRAY = 300;

export class Model {
  readonly batches: Batch[] = [];
  /** Six numbers a part. The first is infinite while it has no shape. */
  readonly boxes: Float64Array;
  readonly looks: Uint32Array;
  /** Red, green, blue and state, for the graphics card. */
  readonly texels: Uint32Array;
  readonly hidden: Uint8Array;
  vertices = 0;

  /** Parts that reach out of it are strays, which would leave the others too small to see. */
  private readonly home = new Box3();

  /** These are as `update` left them. `bounds` has no strays; the counts are of parts that pass. */
  readonly bounds = new Box3();
  readonly shownBounds = new Box3();
  /** Of what is shown, without the strays unless there is nothing else. */
  readonly mainBounds = new Box3();
  readonly selectedBounds = new Box3();
  counts = { drawn: 0, hidden: 0, selected: 0, strays: 0 };

  passes: Mask | undefined;
  selected: Mask | undefined;
  /** As 0xbbggrr. */
  colorOf = (_part: number): number => 0;

  constructor(
    readonly items: Uint32Array,
    readonly chunks: Uint32Array,
  ) {
    const count = items.length;
    this.boxes = new Float64Array(6 * count).fill(Number.POSITIVE_INFINITY);
    this.looks = new Uint32Array(count);
    this.hidden = new Uint8Array(count);
    this.texels = new Uint32Array(Math.ceil(count / TEXTURE_WIDTH) * TEXTURE_WIDTH);
  }

  /** Whether one of a few solids is inside another's box, and so may not show at all. */
  get hasNestedSolids(): boolean {
    const solids: number[] = [];
    for (let part = 0; part < this.looks.length && solids.length <= FEW_SOLIDS; part++) {
      if ((this.looks[part] as number) & HAS_FACES) solids.push(part);
    }
    const isInside = (inner: number): boolean =>
      solids.some((outer) => outer !== inner && this.encloses(outer, inner));
    return solids.length <= FEW_SOLIDS && solids.some(isInside);
  }

  encloses(outer: number, inner: number): boolean {
    const box = this.boxOf(outer);
    return box.expandByScalar(1e-6 * box.min.distanceTo(box.max)).containsBox(this.boxOf(inner));
  }

  boxOf(part: number, box = new Box3()): Box3 {
    box.min.fromArray(this.boxes, 6 * part);
    box.max.fromArray(this.boxes, 6 * part + 3);
    return box;
  }

  stateOf(part: number): number {
    return (this.texels[part] as number) >>> 24;
  }

  /** Works out what follows from the masks, the colours and the batches that have come. */
  update(): void {
    const { items, boxes, hidden, passes, selected } = this;
    const counts = { drawn: 0, hidden: 0, selected: 0, strays: 0 };
    this.findHome();
    const box = new Box3();
    for (const each of [this.bounds, this.shownBounds, this.mainBounds, this.selectedBounds])
      each.makeEmpty();
    for (let part = 0; part < items.length; part++) {
      if (boxes[6 * part] === Number.POSITIVE_INFINITY) continue;
      const item = items[part] as number;
      let state = State.hidden;
      const strays = !this.home.containsBox(this.boxOf(part, box));
      if (!strays) this.bounds.union(box);
      if (!passes || passes(item)) {
        const chosen = selected?.(item);
        counts.drawn++;
        if (chosen) counts.selected++;
        if (chosen) this.selectedBounds.union(box);
        if (hidden[part]) counts.hidden++;
        else state = chosen ? State.selected : State.shown;
      }
      if (state !== State.hidden && strays) counts.strays++;
      else if (state !== State.hidden) this.mainBounds.union(box);
      this.texels[part] = this.colorOf(part) | (state << 24);
    }
    this.counts = counts;
    for (const batch of this.batches) this.updateBatch(batch, box);
    if (!this.mainBounds.isEmpty()) return;
    this.mainBounds.copy(this.shownBounds);
    counts.strays = 0;
  }

  /** Around the median of some parts' middles, which no stray can move far. */
  private findHome(): void {
    const step = Math.ceil(this.items.length / SAMPLES);
    const boxes = Array.from({ length: Math.ceil(this.items.length / step) }, (_, at) =>
      this.boxOf(at * step),
    ).filter((box) => Number.isFinite(box.min.x));
    const ranked = (of: (box: Box3) => number, share: number): number =>
      boxes.map(of).sort((a, b) => a - b)[Math.floor(share * boxes.length)] ?? 0;
    const median = (axis: "x" | "y" | "z"): number =>
      ranked((it) => it.min[axis] + it.max[axis], 0.5) / 2;
    const middle = new Vector3(median("x"), median("y"), median("z"));
    const reach = ranked(({ min, max }) => middle.distanceTo(min) + min.distanceTo(max), 0.6);
    this.home.set(middle, middle).expandByScalar(STRAY * reach || Number.POSITIVE_INFINITY);
  }

  private updateBatch(batch: Batch, box: Box3): void {
    const [first, last] = batch.layout.parts;
    batch.bounds.makeEmpty();
    batch.hasSelection = false;
    for (let part = batch.firstPart + first; part <= batch.firstPart + last; part++) {
      const state = this.stateOf(part);
      if (state !== State.hidden) batch.bounds.union(this.boxOf(part, box));
      batch.hasSelection ||= state === State.selected;
    }
    this.shownBounds.union(batch.bounds);
  }
}
