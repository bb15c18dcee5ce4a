// An open asset of the library, and the bytes that it asks for.
//
// The library reads synchronously. If it asks for what must be fetched, its call is cancelled, and
// is made again once that has arrived.

import { type Caller, Engine, type Files } from "./engine.js";
import { SdtfError } from "./error.js";
import { ofUrl, publicName } from "./http.js";
import { ofBlob, ofBytes, type Ranges } from "./sources.js";
import type { Counts, OpenOptions, Source } from "./types.js";

/** What Node.js adds. */
export interface System {
  files: Files;
  /** The absolute path, if the name is that of a file. */
  pathOf(name: string | URL): string | undefined;
}

/** A file's path, or other bytes. */
type Place = string | Ranges;

const ALLOW_OUTSIDE = 1 << 1; // as in sdtf.h
const NO_INDEX = 1 << 5;

class Missing {
  constructor(
    readonly key: string,
    readonly fetch: (signal?: AbortSignal) => Promise<unknown>,
  ) {}
}

/** What must be closed, in reverse order. It refers to no Handle, so it can outlast one. */
class Owned extends Map<number, string> {
  constructor(readonly engine: Engine) {
    super();
  }

  close(pointer: number) {
    const closer = this.get(pointer);
    this.delete(pointer);
    if (closer) this.engine.free(closer, pointer);
  }

  closeAll() {
    for (const pointer of [...this.keys()].reverse()) this.close(pointer);
  }
}

const forgotten = new FinalizationRegistry<Owned>((owned) => owned.closeAll());

/** Zero stands for the default. */
export function whole(name: string, value: number | undefined): number {
  if (value === undefined) return 0;
  if (value >= 1 && (Number.isInteger(value) || value === Infinity)) {
    return Math.min(value, Number.MAX_SAFE_INTEGER);
  }
  throw new SdtfError("argument", `${name} must be a whole number, 1 or more`);
}

export function text(value: unknown): string {
  if (!`${value}`.includes("\0")) return `${value}`;
  throw new SdtfError("argument", "a name or a condition holds a NUL character");
}

function parseUrl(name: string | URL, base?: string | URL): URL {
  try {
    return new URL(name, base);
  } catch (cause) {
    throw new SdtfError("argument", "the URL cannot be parsed", { cause });
  }
}

export class Handle implements Caller {
  name = "<bytes>";
  counts!: Counts;
  #asset = 0;
  #home: Place = "";
  #origins: string[] = [];
  #sources: Ranges[] = [];
  #owned?: Owned;
  #geometry = { key: "", pointer: 0 };
  /** What has arrived for the running call, and what is on its way for any. */
  #arrived?: Map<string, unknown>;
  readonly #underway = new Map<string, [AbortSignal | undefined, Promise<unknown>]>();

  private constructor(
    private readonly options: OpenOptions,
    private readonly system?: System,
  ) {}

  static async open(source: Source, options: OpenOptions, system?: System): Promise<Handle> {
    const handle = new Handle({ ...options }, system);
    const owned = new Owned(await Engine.get(system?.files));
    handle.#owned = owned;
    const home = await handle.#locate(source, options.signal, true);
    handle.#home = home;
    const open = () => owned.engine.call<[number, Counts]>(handle, "open", handle.#source(home));
    [handle.#asset, handle.counts] = await handle.fetching(open, options.signal);
    owned.set(handle.#asset, "close");
    forgotten.register(handle, owned, handle);
    return handle;
  }

  get #open(): Owned {
    if (this.#owned) return this.#owned;
    throw new SdtfError("argument", `${this.name}: the asset is closed`);
  }

  /** Calls a function of native/ that takes the asset first. */
  call<Results extends unknown[]>(name: string, ...args: (number | boolean | string)[]): Results {
    return this.#open.engine.call(this, name, this.#asset, ...args);
  }

  /** Does the work, again and again until it misses nothing. */
  async fetching<T>(work: () => T, signal?: AbortSignal): Promise<T> {
    for (let arrived: Map<string, unknown> | undefined; ; ) {
      signal?.throwIfAborted();
      let missing: Missing;
      try {
        this.#arrived = arrived;
        return work();
      } catch (thrown) {
        if (!(thrown instanceof Missing)) throw thrown;
        missing = thrown;
      } finally {
        this.#arrived = undefined;
      }
      arrived ??= new Map();
      arrived.set(missing.key, await this.#fetch(missing, signal));
    }
  }

  /** The steps of a walk. */
  *walk<Step extends unknown[]>(terms: string[], limit: number, note?: (text: string) => void) {
    const owned = this.#open;
    const [walk] = this.call<[number]>("walk", terms.join("\0"), terms.length, limit);
    owned.set(walk, "closeWalk");
    try {
      for (;;) {
        const step = this.call<Step>("step", walk);
        for (const each of owned.engine.notes.splice(0)) note?.(each);
        if (step.length === 0) return;
        yield step;
      }
    } finally {
      owned.close(walk);
    }
  }

  /** The geometry is kept while the options stay the same, since it holds inflated views. */
  shapes<Results extends unknown[]>(item: number, flags: number, tolerance: number): Results {
    const owned = this.#open;
    const key = `${flags} ${tolerance}`;
    if (this.#geometry.key !== key) {
      const [pointer] = this.call<[number]>("geometry", flags, tolerance);
      owned.close(this.#geometry.pointer);
      owned.set(pointer, "closeGeometry");
      this.#geometry = { key, pointer };
    }
    return owned.engine.call(this, "shapes", this.#geometry.pointer, item);
  }

  close() {
    this.#owned?.closeAll();
    this.#owned = undefined;
    this.#home = "";
    this.#sources = [];
    forgotten.unregister(this);
  }

  need(source: number, offset: number, size: number): Uint8Array {
    const ranges = this.#sources[source] as Ranges;
    return (
      ranges.now(offset, size) ??
      this.#await(`${source} ${offset} ${size}`, (signal) => ranges.later(offset, size, signal))
    );
  }

  resolve(uri: string): number {
    const place = this.#await(`uri ${uri}`, (signal) => this.#locateBuffer(uri, signal));
    return place ? this.#source(place) : 0;
  }

  #await<T>(key: string, fetch: (signal?: AbortSignal) => Promise<T>): T {
    if (this.#arrived?.has(key)) return this.#arrived.get(key) as T;
    throw new Missing(key, fetch);
  }

  /** Calls that miss the same share one request, unless they can be aborted apart. */
  #fetch({ key, fetch }: Missing, signal?: AbortSignal): Promise<unknown> {
    const other = this.#underway.get(key);
    if (other && other[0] === signal) return other[1];
    const request = fetch(signal).finally(() => this.#underway.delete(key));
    this.#underway.set(key, [signal, request]);
    return request;
  }

  /** A source of the library. A stored index loads records as they are read, which cannot wait. */
  #source(place: Place): number {
    const { allowOutside, maxInflated, maxVisits, maxMemory } = this.options;
    const ranges = typeof place === "string" ? undefined : place;
    if (ranges && !this.#sources.includes(ranges)) this.#sources.push(ranges);
    return this.#open.engine.call<[number]>(
      this,
      "source",
      ranges ? 0 : text(place),
      ranges ? this.#sources.indexOf(ranges) : 0,
      ranges?.size ?? 0,
      (allowOutside ? ALLOW_OUTSIDE : 0) | (ranges?.synchronous === false ? NO_INDEX : 0),
      whole("maxInflated", maxInflated),
      whole("maxVisits", maxVisits),
      whole("maxMemory", maxMemory),
    )[0];
  }

  async #locate(source: Source, signal?: AbortSignal, home = false): Promise<Place> {
    if (ArrayBuffer.isView(source)) {
      return ofBytes(new Uint8Array(source.buffer, source.byteOffset, source.byteLength));
    }
    if (/ArrayBuffer\]$/.test(Object.prototype.toString.call(source))) {
      return ofBytes(new Uint8Array(source as ArrayBuffer));
    }
    if (source instanceof Blob) {
      if (home) this.name = (source as File).name ?? this.name;
      return ofBlob(source);
    }
    if (typeof source !== "string" && !(source instanceof URL)) {
      throw new TypeError("expected a path, a URL, a Blob or bytes");
    }
    if (source === "") throw new SdtfError("argument", "the path or URL is empty");
    const path = this.system?.pathOf(source);
    if (path !== undefined) {
      if (home) this.name = `${source}`;
      return path;
    }
    const url = parseUrl(source, globalThis.document?.baseURI ?? globalThis.location?.href);
    if (home) [this.name, this.#origins] = [publicName(url), [url.origin]];
    const trusted = this.#origins[0] === url.origin;
    const ranges = await ofUrl(url, (trusted && this.options.fetch) || {}, signal);
    if (home && ranges.url) this.#origins.push(ranges.url.origin);
    return ranges;
  }

  /** With `undefined`, the library looks in the asset's folder. */
  async #locateBuffer(uri: string, signal?: AbortSignal): Promise<Place | undefined> {
    const given = await this.options.resolve?.(uri);
    if (given != null) return this.#locate(given, signal);
    if (typeof this.#home === "string") return undefined;
    const refuse = (why: string) => new SdtfError("denied", `${this.name}: "${uri}" ${why}`);
    const url = this.#home.url?.host ? parseUrl(uri, this.#home.url) : undefined;
    if (!url || !/^https?:/.test(url.protocol)) throw refuse("needs the option resolve");
    if (!this.options.allowOutside && !this.#origins.includes(url.origin)) {
      throw refuse("is on another origin; allow that with allowOutside");
    }
    return this.#locate(url, signal);
  }
}
