// What the canvas shows of the model, and what is under a point of it. It draws only when something
// has changed.

import { type Box3, Frustum, Matrix4, type Plane, Vector3 } from "three";
import { type Batch, KINDS } from "../gpu/batch";
import type { Card, Look } from "../gpu/card";
import { Painter, type Picture } from "../gpu/painter";
import { Hit, MOST_PASSED, Pass, State } from "../gpu/shaders";
import { Camera } from "./camera";
import type { Model } from "./model";

/** A click finds a curve, a point or a corner this many pixels away. */
const REACH = 6;
const PICK_SIZE = 2 * REACH + 1;
/** With more, points are small and lines thin, which is clearer and quicker. */
const CROWDED_VERTICES = 100_000;

export interface Found {
  part: number;
  point: Vector3;
}

/** Whether some of a box may be in the picture. */
function sight({ view, projection }: Look): (box: Box3) => boolean {
  const frustum = new Frustum().setFromProjectionMatrix(projection.clone().multiply(view));
  return (box) => !box.isEmpty() && frustum.intersectsBox(box);
}

function gridUnder(bounds: Box3): Matrix4 {
  const size = bounds.getSize(new Vector3());
  const wanted = Math.max(size.x, size.y, size.z / 2) / 14 || 0.5;
  const power = 10 ** Math.floor(Math.log10(wanted));
  const step = power * ([1, 2, 5].find((digit) => digit * power >= wanted) ?? 10);
  const middle = bounds.getCenter(new Vector3()).divideScalar(step).round().multiplyScalar(step);
  return new Matrix4().makeScale(step, step, step).setPosition(middle.setZ(bounds.min.z));
}

export class Stage {
  readonly camera: Camera;
  readonly painter: Painter;
  /** Called with each picture that reaches the screen, and the matrix from the world to it. */
  onDraw = (_toScreen: Matrix4): void => {};
  xRay = false;
  edges = true;
  ownColors = true;
  cut: Plane | undefined;
  private picking: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly card: Card,
    private readonly model: Model,
  ) {
    this.camera = new Camera(card.canvas);
    this.painter = new Painter(card, () => this.plan());
    this.camera.controls.addEventListener("change", this.painter.repaint);
    let size = "";
    new ResizeObserver(() => {
      if (size !== String(this.size())) this.painter.repaint();
      size = String(this.size());
    }).observe(card.canvas);
  }

  /** After any change to the model. */
  update(): void {
    this.model.update();
    this.card.setParts(this.model.texels);
    this.painter.repaint();
  }

  /** What is at a point of the canvas, in CSS pixels. With `snaps`, a corner near it counts first. */
  pick(x: number, y: number, snaps = false): Promise<Found | undefined> {
    const found = this.picking.then(() => this.pickInnermost(x, y, snaps));
    this.picking = found.catch(() => {});
    return found;
  }

  /** In X-ray, what shows inside a solid is meant rather than the solid. */
  private async pickInnermost(x: number, y: number, snaps: boolean): Promise<Found | undefined> {
    const look = this.lookAround(x, y);
    const batches = this.batchesUnder(look);
    let found = await this.pickNearest(look, batches, snaps);
    const passed: number[] = [];
    for (let next = found; this.xRay && next && found && passed.length < MOST_PASSED; ) {
      passed.push(next.part);
      next = await this.pickNearest({ ...look, passed }, batches, snaps);
      if (next && this.model.encloses(found.part, next.part)) found = next;
    }
    return found;
  }

  private async pickNearest(
    look: Look,
    batches: Batch[],
    snaps: boolean,
  ): Promise<Found | undefined> {
    this.card.begin("pick", PICK_SIZE, PICK_SIZE);
    for (const pass of snaps ? [Pass.pick, Pass.snap] : [Pass.pick]) {
      for (const batch of batches) {
        this.card.draw("pick", look, { batch, pass, coarse: false, from: 0, to: 1 });
      }
    }
    const words = await this.card.readPick();
    let best = { at: -1, cost: Number.POSITIVE_INFINITY };
    for (let at = 0; at < PICK_SIZE ** 2; at++) {
      const hit = words[4 * at] as number;
      const rank = hit & Hit.vertex ? 0 : hit & Hit.thin ? 1 : 2;
      const away = Math.hypot((at % PICK_SIZE) - REACH, Math.floor(at / PICK_SIZE) - REACH);
      if (hit > 0 && away + rank * REACH < best.cost) best = { at, cost: away + rank * REACH };
    }
    if (best.at < 0) return undefined;
    const point = new Vector3().fromArray(new Float32Array(words.buffer), 4 * best.at + 1);
    const part = ((words[4 * best.at] as number) & Hit.part) - 1;
    return { part, point: point.applyMatrix4(look.view.clone().invert()) };
  }

  /** The look that fills the pick's target with the pixels around a point. */
  private lookAround(x: number, y: number): Look {
    const { clientWidth: width, clientHeight: height } = this.card.canvas;
    const look = this.look();
    const zoom = new Matrix4()
      .makeScale(width / PICK_SIZE, height / PICK_SIZE, 1)
      .setPosition((width - 2 * x) / PICK_SIZE, (2 * y - height) / PICK_SIZE, 0);
    return { ...look, projection: zoom.multiply(look.projection), pointSize: 3, wideLines: false };
  }

  private batchesUnder(look: Look): Batch[] {
    const { model } = this;
    const sees = sight(look);
    const box = model.boxOf(0);
    return this.batchesIn(look).filter(({ firstPart, layout: { parts } }) => {
      for (let part = firstPart + parts[0]; part <= firstPart + parts[1]; part++) {
        if (model.stateOf(part) !== State.hidden && sees(model.boxOf(part, box))) return true;
      }
      return false;
    });
  }

  /** Lines and points come after faces, so that X-ray does not veil them. */
  private batchesIn(look: Look): Batch[] {
    const sees = sight(look);
    return KINDS.filter((kind) => this.edges || kind !== "edges").flatMap((kind) =>
      this.model.batches.filter((batch) => batch.kind === kind && sees(batch.bounds)),
    );
  }

  private size(): [number, number] {
    const { clientWidth, clientHeight } = this.card.canvas;
    const ratio = Math.min(devicePixelRatio, 2);
    return [Math.round(clientWidth * ratio), Math.round(clientHeight * ratio)];
  }

  private look(): Look {
    const { camera, model } = this;
    const crowded = Math.max(model.vertices, 4 * model.items.length) > CROWDED_VERTICES;
    return {
      view: camera.view,
      projection: camera.projection(model.shownBounds),
      parallel: camera.parallel,
      cut: this.cut,
      painted: this.ownColors,
      pointSize: (crowded ? 3 : 7) * Math.min(devicePixelRatio, 2),
      wideLines: !crowded,
    };
  }

  private plan(): Picture | undefined {
    const [width, height] = this.size();
    if (width === 0 || height === 0) return undefined;
    const { mainBounds } = this.model;
    const look = this.look();
    const all = this.batchesIn(look);
    const chosen = all.filter((batch) => batch.hasSelection);
    const layer = (some: Batch[], pass: number): Picture["layers"] => some.map((it) => [it, pass]);
    return {
      look,
      width,
      height,
      grid: mainBounds.isEmpty() ? undefined : gridUnder(mainBounds),
      layers: [
        ...layer(all, this.xRay ? Pass.xRay : Pass.solid),
        ...layer(chosen, Pass.selectionDepth),
        ...layer(chosen, Pass.selection),
      ],
      shown: () => this.onDraw(look.projection.clone().multiply(look.view)),
    };
  }
}
