// Keeps the canvas up to date without holding up the page. A scene that the graphics card cannot
// finish in a moment gets a coarse draft first. Once nothing changes, the fine picture is drawn out
// of sight, in slices, and then takes the draft's place.

import type { Matrix4 } from "three";
import { nextFrame, nextTask } from "../base/dom";
import type { Batch } from "./batch";
import type { Card, Look, Stroke } from "./card";
import { Pass } from "./shaders";

export interface Picture {
  look: Look;
  width: number;
  height: number;
  grid: Matrix4 | undefined;
  layers: [batch: Batch, pass: number][];
  /** Called when it is on the screen. */
  shown(): void;
}

// Amounts are as Batch.cost counts them.
const SMALLEST_BUDGET = 100_000;
/** Only beyond this does a draft leave parts out. */
const WHOLE_DRAFT = 500_000;
const BUDGETS_A_SLICE = 3;
const FRAME_MS = 30;
const QUIET_MS = 150;
/** While loading, as a multiple of the time that the last picture took. */
const REST = 5;

const cost = (stroke: Stroke): number =>
  stroke.batch.cost(stroke.coarse) * (stroke.to - stroke.from);
const total = (strokes: Stroke[]): number => strokes.reduce((sum, each) => sum + cost(each), 0);

function strokesOf({ layers }: Picture, coarse: boolean, to = 1): Stroke[] {
  return layers.map(([batch, pass]) => ({ batch, pass, coarse, from: 0, to }));
}

export class Painter {
  /** Meanwhile there are only drafts, so that loading keeps most of the time. */
  loading = false;
  /** What the card draws in the time of a frame. */
  private budget = SMALLEST_BUDGET;
  /** The first draft is quick rather than whole. */
  private draftBudget = 0;
  private stale = false;
  private restedAt = 0;
  private pass = Pass.solid;

  constructor(
    private readonly card: Card,
    private readonly plan: () => Picture | undefined,
  ) {}

  /** Starts a new picture with the next frame. The canvas is `aria-busy` until it is whole. */
  readonly repaint = (): void => {
    this.stale = true;
    if (this.card.canvas.ariaBusy !== "true") void this.run();
  };

  /** Whether a picture that can wait may start. */
  get isRested(): boolean {
    return this.card.canvas.ariaBusy !== "true" && performance.now() >= this.restedAt;
  }

  private async run(): Promise<void> {
    this.card.canvas.ariaBusy = "true";
    while (this.stale) {
      const start = await nextFrame();
      this.stale = false;
      const picture = this.plan();
      if (!picture || (this.loading && picture.layers.length === 0)) continue;
      await this.paint(picture);
      this.restedAt = start + (1 + REST) * (performance.now() - start);
    }
    this.card.canvas.ariaBusy = "false";
  }

  private async paint(picture: Picture): Promise<void> {
    const fine = strokesOf(picture, false);
    if (total(fine) <= (this.loading ? SMALLEST_BUDGET / 2 : this.budget)) {
      return this.draw("fine", picture, fine, Number.POSITIVE_INFINITY);
    }
    const share = Math.max(this.budget, this.draftBudget) / total(strokesOf(picture, true));
    this.draftBudget = WHOLE_DRAFT;
    const draft = strokesOf(picture, true, Math.min(share, 1));
    await this.draw("draft", picture, draft, Number.POSITIVE_INFINITY);
    for (const end = performance.now() + QUIET_MS; performance.now() < end; await nextTask(4)) {
      if (this.stale || this.loading) return;
    }
    await this.draw("fine", picture, fine, BUDGETS_A_SLICE);
  }

  /** Gives up between two slices if a newer picture is wanted. */
  private async draw(
    use: "draft" | "fine",
    picture: Picture,
    strokes: Stroke[],
    budgets: number,
  ): Promise<void> {
    const { card } = this;
    const light = total(strokes) < SMALLEST_BUDGET / 10;
    // The frame first takes the last picture from the card, and must not wait behind this one.
    if (!light) await nextTask();
    card.begin(use, picture.width, picture.height);
    if (picture.grid) card.drawGrid(use, picture.look, picture.grid);
    strokes.reverse();
    do {
      const start = performance.now();
      const drawn = this.drawSlice(use, picture.look, strokes, budgets * this.budget);
      if (!light) await this.pace(drawn, start);
    } while (strokes.length > 0 && !this.stale);
    if (strokes.length > 0) return;
    card.show(use);
    picture.shown();
  }

  /** Takes strokes, and a share of one, from the end of the list. Returns their cost. */
  private drawSlice(use: "draft" | "fine", look: Look, strokes: Stroke[], most: number): number {
    let drawn = 0;
    for (let stroke = strokes.pop(); stroke; stroke = drawn < most ? strokes.pop() : undefined) {
      if (cost(stroke) > most) {
        const to = stroke.from + most / stroke.batch.cost(stroke.coarse);
        strokes.push({ ...stroke, from: to });
        stroke = { ...stroke, to };
      }
      if (stroke.pass === Pass.selectionDepth && this.pass !== stroke.pass)
        this.card.clearDepth(use);
      this.pass = stroke.pass;
      this.card.draw(use, look, stroke);
      drawn += cost(stroke);
    }
    return drawn;
  }

  /** Waits for the card, and learns from how long it took. It may begin with the first call. */
  private async pace(drawn: number, start: number): Promise<void> {
    await this.card.finish();
    const fitting = (drawn * FRAME_MS) / (performance.now() - start);
    if (fitting < drawn) this.budget = Math.max(fitting, SMALLEST_BUDGET);
    else this.budget = Math.max(this.budget, Math.min(fitting, 4 * drawn));
  }
}
