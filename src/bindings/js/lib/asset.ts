/// <reference lib="esnext.disposable" preserve="true" />
// An open asset and its records. Each is read when it is asked for.

import { SdtfError } from "./error.js";
import { type Handle, text, whole } from "./handle.js";
import { readShapes } from "./shapes.js";
import type { Abortable, Counts, Filter, List, ShapeOptions, Shapes, Value } from "./types.js";

// As native/records.c pushes them.
type Text = string | null;
type Index = number | null;
type ItemRecord = [Text, Value, Index, Index, Index];
type NodeRecord = [Text, number, Text, Text, number[] | null, Index, Uint32Array, Uint32Array];

function list<T>(length: number, read: (index: number) => T): List<T> {
  return {
    length,
    at(index) {
      const place = (Math.trunc(index) || 0) + (index <= -1 ? length : 0);
      return place >= 0 && place < length ? read(place) : undefined;
    },
    *[Symbol.iterator]() {
      for (let i = 0; i < length; i++) yield read(i);
    },
  };
}

/** A buffer view: a stored file, such as a picture or a 3dm model. */
export class View {
  readonly index: number;
  /** The object inside it that an accessor names. */
  readonly id: string | null;
  readonly name: string | null;
  readonly contentType: string | null;
  readonly contentEncoding: string | null;
  readonly storedSize: number;
  readonly #handle: Handle;

  /** @internal */
  constructor(handle: Handle, index: number, id: Text = null) {
    this.#handle = handle;
    this.index = index;
    this.id = id;
    [this.name, this.contentType, this.contentEncoding, this.storedSize] = handle.call<
      [Text, Text, Text, number]
    >("view", index);
  }

  /** A copy of its bytes, inflated unless `decode` is false. */
  read(options: Abortable & { decode?: boolean } = {}): Promise<Uint8Array<ArrayBuffer>> {
    const read = () =>
      this.#handle.call<[Uint8Array<ArrayBuffer>]>("bytes", this.index, options.decode ?? true)[0];
    return this.#handle.fetching(read, options.signal);
  }
}

function attributeItems(handle: Handle, set: Index): [string, Item][] {
  const all = set === null ? [] : handle.call<[string, ...ItemRecord][]>("attributes", set);
  return all.map(([name, ...record]) => [name, new Item(handle, record)]);
}

function attributeValues(handle: Handle, set: Index): Record<string, Value | View> {
  const items = attributeItems(handle, set);
  return Object.fromEntries(items.map(([name, item]) => [name, item.value ?? item.view]));
}

export class Item {
  /** null for an attribute. */
  readonly index: number | null;
  /** The type hint, such as "geometry.point3d". */
  readonly type: string | null;
  /** An int64 or uint64 is a BigInt. With a view too, it is a preview. */
  readonly value: Value;
  readonly #handle: Handle;
  readonly #accessor: Index;
  readonly #attributes: Index;

  /** @internal */
  constructor(handle: Handle, record: [...ItemRecord, ...unknown[]]) {
    this.#handle = handle;
    [this.type, this.value, this.index, this.#accessor, this.#attributes] = record;
  }

  /** What its accessor names. */
  get view(): View | null {
    if (this.#accessor === null) return null;
    return new View(this.#handle, ...this.#handle.call<[number, Text]>("accessor", this.#accessor));
  }

  /** Their values. One that has only an accessor is a View. */
  get attributes(): Record<string, Value | View> {
    return attributeValues(this.#handle, this.#attributes);
  }

  /** The attributes with their types and views. */
  get attributeItems(): Record<string, Item> {
    return Object.fromEntries(attributeItems(this.#handle, this.#attributes));
  }

  /** Its points, lines and triangles. Breps are meshed. */
  shapes(options: ShapeOptions = {}): Promise<Shapes> {
    return this.#handle.fetching(
      () => readShapes(this.#handle, this.index, options),
      options.signal,
    );
  }
}

/** An item in one place of the trees. */
export interface PlacedItem extends Item {
  readonly index: number;
  /** The name of the chunk. */
  readonly chunk: string | null;
  /** The name of the branch; null if the chunk holds the item itself. */
  readonly branch: string | null;
  readonly position: number;
}

/** A chunk, or a branch below one. */
export class TreeNode {
  readonly index: number;
  /** The one that people know: its Name attribute, else `storedName`, which may be a GUID. */
  readonly name: string | null;
  readonly storedName: string | null;
  /** [0, 1] for a branch named "[0,1]". */
  readonly path: number[] | null;
  readonly type: string | null;
  readonly branches: List<TreeNode>;
  /** Its own, without those of its branches. */
  readonly items: List<Item>;
  readonly #handle: Handle;
  readonly #attributes: Index;

  /** @internal */
  constructor(handle: Handle, chunk: boolean, key: number | string) {
    const [name, index] = typeof key === "string" ? [key, 0] : [0, key];
    const record = handle.call<NodeRecord>("node", name, chunk, index);
    const [, , , , , , nodes, items] = record;
    this.#handle = handle;
    [this.type, this.index, this.name, this.storedName, this.path, this.#attributes] = record;
    this.branches = list(nodes.length, (i) => new TreeNode(handle, false, nodes[i] as number));
    this.items = list(items.length, (i) => readItem(handle, items[i] as number));
  }

  /** Their values. One that has only an accessor is a View. */
  get attributes(): Record<string, Value | View> {
    return attributeValues(this.#handle, this.#attributes);
  }

  /** The attributes with their types and views. */
  get attributeItems(): Record<string, Item> {
    return Object.fromEntries(attributeItems(this.#handle, this.#attributes));
  }
}

const readItem = (handle: Handle, index: number) =>
  new Item(handle, handle.call<ItemRecord>("item", index));

/** Each is led by a letter, as js_walk takes them. */
function termsOf({ chunk, branch, type, where = [] }: Filter): string[] {
  const path = typeof branch === "object" ? `[${branch}]` : branch;
  const named = Object.entries({ c: chunk, b: path, t: type }).filter(([, each]) => each != null);
  return [...named, ...[where].flat().map((each) => ["w", each])].map((pair) =>
    text(pair.join("")),
  );
}

export class Asset {
  /** How many records each of its arrays has. */
  readonly counts: Counts;
  readonly chunks: List<TreeNode>;
  readonly views: List<View>;
  readonly #handle: Handle;

  /** @internal */
  constructor(handle: Handle) {
    this.#handle = handle;
    this.counts = Object.freeze(handle.counts);
    this.chunks = list(this.counts.chunks, (index) => new TreeNode(handle, true, index));
    this.views = list(this.counts.bufferViews, (index) => new View(handle, index));
  }

  /** The `asset` property: version, generator and copyright. */
  get info(): Record<string, Value> {
    return this.#handle.call<[Record<string, Value> | null]>("info")[0] ?? {};
  }

  /** The first chunk of that name, or the one of that index. */
  chunk(name: string | number): TreeNode {
    return new TreeNode(this.#handle, true, text(name));
  }

  item(index: number): Item {
    if (typeof index !== "number") throw new SdtfError("argument", "an index must be a number");
    if (index >>> 0 === index && index < this.counts.items) return readItem(this.#handle, index);
    const cause = `there is no item ${index}; the asset has ${this.counts.items}`;
    throw new SdtfError("range", `${this.#handle.name}: ${cause}`);
  }

  /** The item in each place of the trees, in order. */
  *items(filter: Filter = {}): Generator<PlacedItem, void, undefined> {
    if (typeof filter !== "object") {
      throw new SdtfError("argument", 'a filter must be an object, such as { chunk: "Areas" }');
    }
    const limit = whole("limit", filter.limit);
    type Step = [...ItemRecord, number, Text, number];
    let chunk: TreeNode | undefined;
    for (const step of this.#handle.walk<Step>(termsOf(filter), limit, filter.note)) {
      if (chunk?.index !== step[5]) chunk = new TreeNode(this.#handle, true, step[5]);
      const place = { chunk: chunk.name, branch: step[6], position: step[7] };
      yield Object.assign(new Item(this.#handle, step), place) as PlacedItem;
    }
  }

  /** Values, bytes and shapes stay valid. Closing twice does no harm. */
  close(): void {
    this.#handle.close();
  }

  [Symbol.dispose](): void {
    this.close();
  }
}
