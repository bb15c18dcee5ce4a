// Where bytes come from, other than a path.

import { SdtfError } from "./error.js";

export interface Ranges {
  readonly size: number;
  /** For a URL: where it led. */
  readonly url?: URL;
  /** Whether `now` gives every range. */
  readonly synchronous: boolean;
  now(offset: number, size: number): Uint8Array | undefined;
  later(offset: number, size: number, signal?: AbortSignal): Promise<Uint8Array>;
}

declare const FileReaderSync:
  | (new () => { readAsArrayBuffer(blob: Blob): ArrayBuffer })
  | undefined;

export function ofBytes(bytes: Uint8Array): Ranges {
  const size = bytes.length;
  const now = (offset: number, length: number) => {
    if (bytes.length < size) throw new SdtfError("changed", "the bytes were detached or cut");
    return bytes.subarray(offset, offset + length);
  };
  return { size, synchronous: true, now, later: async (offset, length) => now(offset, length) };
}

function unreadable(cause: unknown): never {
  throw new SdtfError("io", `cannot read the file: ${(cause as Error).message}`, { cause });
}

/** A browser's worker can wait for a Blob. */
export function ofBlob(blob: Blob): Ranges {
  const reader = typeof FileReaderSync === "undefined" ? undefined : new FileReaderSync();
  return {
    size: blob.size,
    synchronous: reader !== undefined,
    now(offset, size) {
      try {
        return (
          reader && new Uint8Array(reader.readAsArrayBuffer(blob.slice(offset, offset + size)))
        );
      } catch (cause) {
        unreadable(cause);
      }
    },
    async later(offset, size) {
      const part = blob.slice(offset, offset + size);
      return new Uint8Array(await part.arrayBuffer().catch(unreadable));
    },
  };
}
