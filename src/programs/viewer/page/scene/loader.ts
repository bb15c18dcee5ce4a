// Fills the model with the server's batches, several packets at a time.

import type { Api, Damage } from "../base/api";
import { byId, nextTask } from "../base/dom";
import { Batch, type Layout } from "../gpu/batch";
import { Card } from "../gpu/card";
import { Model } from "./model";

/** More would mean more draw calls, and fewer a later first picture. */
const RUNS = 48;
const SHORTEST_RUN = 256;
const LANES = 3;
const HEAD_START_MS = 400;
/** A small file can stand for any amount of geometry, and no browser survives that. */
export const MOST_BYTES = 2e9;

/** Objects of items of one type that are missing from the scene for one reason. */
export interface Omission {
  type?: string;
  cause: string;
  count: number;
  /** The first. */
  item: number;
}

interface Slice {
  count: number;
  bounds: number;
  looks: number;
  skips: Omission[];
  batches: Layout[];
}

export interface Scene extends Damage {
  model: Model;
  card: Card;
}

/**
 * Nothing if no item can have a shape. The card gets ready while the server opens the asset. A
 * failure waits for whoever wants the scene.
 */
export function prepareScene(api: Api): Promise<Scene | undefined> {
  const parts = api.packet<Damage & { count: number }>("parts");
  const card = Promise.resolve().then(() => new Card(byId<HTMLCanvasElement>("canvas")));
  const scene = parts.then(async ([{ count, ...damage }, bytes]) => {
    const array = (at: number): Uint32Array => new Uint32Array(bytes, 4 * count * at, count);
    return count > 0
      ? { ...damage, model: new Model(array(0), array(1)), card: await card }
      : undefined;
  });
  for (const each of [card, scene]) each.catch(() => {});
  return scene;
}

export class Loader {
  readonly omissions = new Map<string, Omission>();
  /** Parts. */
  done = 0;
  bytes = 0;
  private next = 0;
  /** The memory of packets whose bytes have gone to the graphics card. */
  private readonly spares = Array.from({ length: LANES }, () => new ArrayBuffer(0));
  private readonly stop = new AbortController();

  constructor(
    private readonly api: Api,
    private readonly gl: WebGL2RenderingContext,
    private readonly model: Model,
    private readonly progress: () => void,
  ) {}

  /** Ends early past MOST_BYTES. */
  async load(firstPicture: Promise<unknown>): Promise<void> {
    // The other lanes would take the processor from the first picture.
    const first = this.lane();
    const start = Promise.race([first, firstPicture, nextTask(HEAD_START_MS)]);
    const lanes = [
      first,
      ...Array.from({ length: LANES - 1 }, () => start.then(() => this.lane())),
    ];
    await Promise.all(lanes).finally(() => this.stop.abort());
  }

  private async lane(): Promise<void> {
    const count = this.model.items.length;
    const run = Math.max(Math.ceil(count / RUNS), SHORTEST_RUN);
    while (this.next < count && this.bytes < MOST_BYTES) {
      let at = this.next;
      const end = Math.min(at + run, count);
      this.next = end;
      while (at < end && this.bytes < MOST_BYTES) at += await this.add(at, end - at);
    }
  }

  /** Returns how many parts the server has sent. */
  private async add(offset: number, limit: number): Promise<number> {
    const { model } = this;
    const query = Object.entries({ offset, limit });
    const [slice, bytes] = await this.api.packet<Slice>(
      "batches",
      query,
      this.stop.signal,
      this.spares.pop(),
    );
    for (const layout of slice.batches) {
      const batch = new Batch(this.gl, layout, offset);
      await batch.upload(bytes);
      model.batches.push(batch);
      model.vertices += layout.vertices[1] * Math.max(layout.instances[1], 1);
    }
    model.boxes.set(new Float64Array(bytes, slice.bounds, 6 * slice.count), 6 * offset);
    model.looks.set(new Uint32Array(bytes, slice.looks, slice.count), offset);
    for (const skip of slice.skips) {
      const key = `${skip.type}\n${skip.cause}`;
      const { count = 0, item = skip.item } = this.omissions.get(key) ?? {};
      const both = { count: count + skip.count, item: Math.min(item, skip.item) };
      this.omissions.set(key, { ...skip, ...both });
    }
    this.done += slice.count;
    this.bytes += slice.bounds;
    this.spares.push(bytes);
    this.progress();
    return slice.count;
  }
}
