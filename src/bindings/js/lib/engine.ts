// The WebAssembly instance, and the other side of what the files of native/ import.

import { code } from "./code.js";
import { SdtfError } from "./error.js";

/** What the library asks of the asset whose call is running. Either may throw. */
export interface Caller {
  readonly name: string;
  need(source: number, offset: number, size: number): Uint8Array;
  resolve(uri: string): number;
}

/** Makes the imports of src/reader/os/wasm/files.c. */
export type Files = (engine: Engine) => WebAssembly.ModuleImports;

type Argument = number | boolean | string;
type Exports = Record<string, (...numbers: Argument[]) => number | undefined>;

const CANCELLED = 20; // as in sdtf_status
const LARGEST_SHARED = 64 << 20;
const ELEMENTS = [Uint8Array, Uint32Array, Float32Array, Float64Array] as const;

const decoder = new TextDecoder("utf-8", { ignoreBOM: true });
const encoder = new TextEncoder();

/** The library's messages name the options of C. */
const reword = (message: string) =>
  message
    .replace(/limits\.max_([imv])/, (_, initial: string) => `max${initial.toUpperCase()}`)
    .replace("SDTF_ALLOW_OUTSIDE", "allowOutside")
    .replace("read it through sdtf_gs.h, or convert it", "'sdtf convert' makes an asset of it");

let compiled: Promise<WebAssembly.Module> | undefined;
let shared: WeakRef<Engine> | undefined;

async function compile(): Promise<WebAssembly.Module> {
  const text = atob(code);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  const inflated = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"));
  return WebAssembly.compile(await new Response(inflated).arrayBuffer());
}

export class Engine {
  /** What the library has told since the caller last emptied it. */
  readonly notes: string[] = [];
  #exports!: Exports;
  #memory!: WebAssembly.Memory;
  #heapBuffer = new ArrayBuffer(0);
  #stack: unknown[] = [];
  #caller!: Caller;
  #range: Uint8Array = new Uint8Array();
  #buffer = new ArrayBuffer(0);
  #thrown: unknown[] = [];
  readonly #names = new Map<number, string>();

  /** Its memory cannot shrink, so new assets share one only while that is small. */
  static async get(files?: Files): Promise<Engine> {
    const alive = shared?.deref();
    if (alive && alive.#heap().byteLength < LARGEST_SHARED) return alive;
    compiled ??= compile();
    const module = await compiled;
    const engine = new Engine();
    const { exports } = await WebAssembly.instantiate(module, engine.#imports(module, files));
    engine.#exports = exports as Exports;
    engine.#memory = exports.memory as WebAssembly.Memory;
    if (shared?.deref() === alive) shared = new WeakRef(engine);
    return shared?.deref() ?? engine;
  }

  /** Runs a function of native/, and gives what it pushes. One of the arguments may be text. */
  call<Results extends unknown[]>(caller: Caller, name: string, ...args: Argument[]): Results {
    const outerStack = this.#stack;
    const outerCaller = this.#caller;
    const results: unknown[] = [];
    this.#stack = results;
    this.#caller = caller;
    try {
      const text = args.findIndex((each) => typeof each === "string");
      if (text >= 0) args[text] = this.#pass(args[text] as string);
      const status = this.#exports[name]?.(...args);
      if (this.#thrown.length > 0) throw this.#thrown.splice(0)[0];
      if (status) throw this.#failure(caller);
      return results as Results;
    } finally {
      this.#stack = outerStack;
      this.#caller = outerCaller;
    }
  }

  free(closer: string, pointer: number) {
    this.#exports[closer]?.(pointer);
  }

  /** Valid until the library next runs. Addresses above 2 GiB arrive negative. */
  bytes(at: number, size: number): Uint8Array<ArrayBuffer> {
    return new Uint8Array(this.#heap(), at >>> 0, size >>> 0);
  }

  string(at: number): string {
    const rest = new Uint8Array(this.#heap(), at >>> 0);
    return decoder.decode(rest.subarray(0, rest.indexOf(0)));
  }

  /** Growing the memory empties its old buffer. */
  #heap(): ArrayBuffer {
    if (this.#heapBuffer.byteLength === 0) this.#heapBuffer = this.#memory.buffer;
    return this.#heapBuffer;
  }

  #pass(text: string): number {
    const bytes = encoder.encode(`${text}\0`);
    const at = this.#exports.room?.(bytes.length);
    if (!at) throw new SdtfError("memory", "out of memory");
    this.bytes(at, bytes.length).set(bytes);
    return at;
  }

  #failure(caller: Caller): SdtfError {
    const [status, message, pointer, offset] = this.call<[string, string, string, number | null]>(
      caller,
      "failure",
    );
    return new SdtfError(status, `${caller.name}: ${reword(message)}`, { pointer, offset });
  }

  /** An exception must not unwind the library, so it waits until the call is over. */
  #guarded(work: (a: number, b: number, c: number, d: number) => unknown) {
    return (a: number, b: number, c: number, d: number) => {
      try {
        work(a, b, c, d);
        return 0;
      } catch (thrown) {
        this.#thrown.push(thrown);
        return CANCELLED;
      }
    };
  }

  #imports(module: WebAssembly.Module, files?: Files): WebAssembly.Imports {
    const push = (value: unknown) => void this.#stack.push(value);
    const take = (count: number) => this.#stack.splice(this.#stack.length - count);
    const NO_SYSTEM = -52; // ENOSYS
    const absent = Object.fromEntries(
      WebAssembly.Module.imports(module).map(({ name }) => [name, () => NO_SYSTEM]),
    );
    return {
      clock: { now: () => performance.now() },
      files: files?.(this) ?? absent,
      wasi_snapshot_preview1: absent, // snprintf links them, but never calls them
      sources: {
        need: this.#guarded((source, offset, size) => {
          this.#range = this.#caller.need(source, offset, size);
        }),
        read: this.#guarded((offset, to, size) => {
          this.bytes(to, size).set(this.#range.subarray(offset, offset + size));
          if (offset + size === this.#range.length) this.#range = new Uint8Array();
        }),
        resolve: this.#guarded((uri, out) => {
          const source = this.#caller.resolve(this.string(uri));
          new DataView(this.#heap()).setUint32(out >>> 0, source, true);
        }),
      },
      stack: {
        null: () => push(null),
        boolean: (value: number) => push(value !== 0),
        number: (value: number) => push(value),
        bigint: (bits: bigint, signed: number) => push(signed ? bits : BigInt.asUintN(64, bits)),
        text: this.#guarded((at, size, escaped) => {
          const text = size ? decoder.decode(this.bytes(at, size)) : "";
          push(escaped ? JSON.parse(`"${text}"`) : text);
        }),
        name: (at: number) =>
          push(this.#names.get(at) ?? this.#names.set(at, this.string(at)).get(at)),
        buffer: this.#guarded((size) => {
          this.#buffer = new ArrayBuffer(size);
        }),
        copy: (kind: 0, at: number, count: number, offset: number) => {
          const array = new ELEMENTS[kind](this.#buffer, offset, count);
          array.set(new ELEMENTS[kind](this.#heap(), at >>> 0, count));
          push(array);
        },
        array: (count: number) => push(take(count)),
        object: (count: number) => {
          const all = take(2 * count);
          const pairs = Array.from({ length: count }, (_, i) => [all[2 * i], all[2 * i + 1]]);
          push(Object.fromEntries(pairs));
        },
        piece: this.#guarded((whole, offset, at, size) => {
          if (offset === 0) push(new Uint8Array(whole));
          (this.#stack.at(-1) as Uint8Array).set(this.bytes(at, size), offset);
        }),
        note: (at: number) => void this.notes.push(this.string(at)),
      },
    };
  }
}
