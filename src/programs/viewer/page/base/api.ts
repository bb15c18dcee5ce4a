// The server's routes, as docs/server.md gives them. Every URL is relative, so that the page also
// works below a proxy's prefix.

import { parseExactly } from "./json";
import { type Mask, numbersIn } from "./selection";

export interface Datum {
  type?: string;
  value?: unknown;
  /** Stands for a value that was too long to send. */
  valueSize?: number;
  accessor?: { bufferView: number; id?: string };
}

export type Attributes = Record<string, Datum>;

interface Entry {
  attributes?: Attributes;
  error?: { message: string };
}

export interface Item extends Datum, Entry {
  item: number;
}

/** Where an item hangs. */
export interface Place {
  chunk: number;
  path: (string | null)[];
  trail: number[];
  position: number;
}

export type PlacedItem = Item & Place;

/** A chunk or a node. */
export interface Group extends Entry {
  chunk?: number;
  node?: number;
  name?: string;
  label?: string;
  type?: string;
  nodes?: number;
  items?: number;
}

export interface View extends Entry {
  view: number;
  byteLength?: number;
  contentType?: string;
  contentEncoding?: string;
  name?: string;
}

export interface Info {
  format: string;
  convertedFrom?: string;
  version: string | null;
  generator: string | null;
  copyright: string | null;
  counts: Record<string, number>;
}

interface Entries {
  assets: { path: string; size: number };
  chunks: Group;
  nodes: Group;
  items: PlacedItem;
  views: View;
  typeHints: { name?: string };
}

export interface Page<T> {
  entries: T[];
  total?: number;
  next: number | null;
}

export interface Columns {
  /** The first of `total`. */
  names: string[];
  total: number;
}

/** The records that a walk had to pass over, and the first one's message. */
export interface Damage {
  damaged: number;
  damage?: string;
}

/** What passes a filter. The damage counts among the `entries` of its listing. */
export interface Matching extends Damage {
  entries: number;
  /** Each once. */
  items: number;
  found?: number;
  note?: string;
  mask: Mask;
}

export type Query = [name: string, value: string | number][];

export function queryText(query: Query): string {
  const spelled = (value: string | number): string =>
    encodeURIComponent(value).replaceAll("%2C", ",");
  return query.map(([name, value]) => `${name}=${spelled(value)}`).join("&");
}

interface Options {
  signal?: AbortSignal;
  /** Numbers as plain doubles, which parse several times faster. */
  rounded?: boolean;
}

const RETRIES = 2;

async function complaint(response: Response): Promise<string> {
  const body = await response.json().catch(() => undefined);
  return body?.error?.message ?? `the server answered ${response.status} ${response.statusText}`;
}

async function request(url: string, options: RequestInit): Promise<Response> {
  for (let attempt = 0; ; attempt++) {
    const response = await fetch(url, options).catch(() => {
      options.signal?.throwIfAborted();
      throw new Error("the server does not answer; is sdtf still running?");
    });
    if (response.ok) return response;
    if (response.status !== 503 || attempt === RETRIES) throw new Error(await complaint(response));
    await new Promise((resolve) => setTimeout(resolve, 1000));
  }
}

/**
 * Reads a body into the memory of `spare`, which is then of no more use, if the browser can and it
 * is large enough. Fresh memory for every packet would double what loading costs the page.
 */
async function readOver(response: Response, spare?: ArrayBuffer): Promise<Uint8Array<ArrayBuffer>> {
  const { headers, body } = response;
  const size = Number(headers.get("Content-Length"));
  let reader: ReadableStreamBYOBReader | undefined;
  try {
    if (spare && size && !headers.has("Content-Encoding"))
      reader = body?.getReader({ mode: "byob" });
  } catch {
    // The plain way works everywhere.
  }
  if (!reader || !spare) return new Uint8Array(await response.arrayBuffer());
  let buffer = spare.byteLength >= size ? spare : new ArrayBuffer(size + (size >>> 3));
  for (let filled = 0; filled < size; ) {
    const { value } = await reader.read(new Uint8Array(buffer, filled, size - filled));
    if (!value?.length) throw new Error("the server's reply was cut short");
    [buffer, filled] = [value.buffer, filled + value.length];
  }
  return new Uint8Array(buffer, 0, size);
}

export class Api {
  private readonly base: string;
  /** The longest ETag so far. That of geometry begins with the file's, and adds its buffers'. */
  private version = "";

  /** Without a path, the routes about the served folder. */
  constructor(readonly path?: string) {
    this.base = `api/${path?.split("/").map(encodeURIComponent).join("/").concat("/") ?? ""}`;
  }

  url(route: string, query: Query = []): string {
    return this.base + route + (query.length > 0 ? `?${queryText(query)}` : "");
  }

  async get<T>(route: string, query: Query = [], { signal, rounded }: Options = {}): Promise<T> {
    const text = await this.check(await request(this.url(route, query), { signal })).text();
    return (rounded ? JSON.parse(text) : parseExactly(text)) as T;
  }

  /** The JSON at its end, and its bytes. The server keeps it, so the browser need not. */
  async packet<T>(
    name: string,
    query: Query = [],
    signal?: AbortSignal,
    spare?: ArrayBuffer,
  ): Promise<[T, ArrayBuffer]> {
    const response = await request(this.url(`page/${name}`, query), { signal, cache: "no-store" });
    const { buffer: bytes, length: size } = await readOver(this.check(response), spare);
    const end = size - 4;
    const length = new DataView(bytes).getUint32(end, true);
    return [JSON.parse(new TextDecoder().decode(bytes.slice(end - length, end))), bytes];
  }

  async matches(query: Query, signal?: AbortSignal): Promise<Matching> {
    const [about, bytes] = await this.packet<Matching & { bytes: [number, number] }>(
      "matches",
      query,
      signal,
    );
    const [first, count] = about.bytes;
    const bits = new Uint8Array(bytes, 0, count);
    return {
      ...about,
      mask: (item) => ((bits[(item >>> 3) - first] ?? 0) & (1 << (item & 7))) !== 0,
    };
  }

  /** Named items need no request. */
  async mask(query: Query): Promise<Mask> {
    const named = query.find(([name]) => name === "item");
    const items = new Set(numbersIn(String(named?.[1])));
    return named ? (item) => items.has(item) : (await this.matches(query)).mask;
  }

  /** Has the server make a file, and returns what it has to say of it. */
  async prepare(url: string): Promise<string> {
    const response = await request(url, { headers: { Range: "bytes=0-0" }, cache: "no-store" });
    await response.body?.cancel();
    this.check(response);
    const note = response.headers.get("Sdtf-Note") ?? "";
    return [
      ...new URLSearchParams(`=${note.replace(/[&+]/g, encodeURIComponent)}`).values(),
    ].join();
  }

  /** The last part of a route says what it lists. */
  async page<K extends keyof Entries>(
    kind: K,
    route: string,
    query: Query,
    options?: Options,
  ): Promise<Page<Entries[K]>> {
    type Body = Record<K, Entries[K][]> & Omit<Page<never>, "entries">;
    const body = await this.get<Body>(route, query, options);
    return { entries: body[kind], total: body.total, next: body.next };
  }

  async *pages<K extends keyof Entries>(
    kind: K,
    route: string,
    query: Query,
    options?: Options,
  ): AsyncGenerator<Entries[K][], void> {
    for (let offset: number | null = 0; offset !== null; ) {
      const from: Query = [...query, ["offset", offset]];
      const page: Page<Entries[K]> = await this.page(kind, route, from, options);
      yield page.entries;
      offset = page.next;
    }
  }

  async view(index: number): Promise<View> {
    const page = await this.page("views", "views", Object.entries({ offset: index, limit: 1 }));
    return page.entries[0] ?? { view: index };
  }

  viewUrl(index: number): string {
    return this.url(`views/${index}`);
  }

  /** What comes from a file that has taken this one's place would not fit what is on the screen. */
  private check(response: Response): Response {
    const tag =
      /[\da-f]+-[-.\da-f]*[\da-f](?="|-gzip)/.exec(response.headers.get("ETag") ?? "")?.[0] ?? "";
    const [shorter = "", longer = ""] = [tag, this.version].sort((a, b) => a.length - b.length);
    if (!longer.startsWith(shorter)) throw new Error("the file has changed; reload the page");
    this.version = longer;
    return response;
  }
}
