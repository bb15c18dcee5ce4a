// A URL, read by ranges. All requests are GETs, so signed URLs work.

import { SdtfError } from "./error.js";
import { ofBlob, ofBytes, type Ranges } from "./sources.js";

const FIRST_RANGE = 64 << 10;
const PARTIAL = 206;
const UNSATISFIABLE = 416;

/** Without the user, password and query, which often are secrets. */
export const publicName = (url: URL) =>
  /^https?:/.test(url.protocol) ? url.origin + url.pathname : url.protocol;

/** The first byte of a partial answer and the file's size, unless the server hides them. */
function contentRange(response: Response): number[] | undefined {
  const found = /^bytes (\d+)-\d+\/(\d+)$/i.exec(response.headers.get("Content-Range") ?? "");
  return found?.slice(1).map(Number);
}

const versionOf = ({ headers }: Response) => headers.get("ETag") ?? headers.get("Last-Modified");

const bodyOf = async (response: Response) => new Uint8Array(await response.arrayBuffer());

export async function ofUrl(url: URL, init: RequestInit, signal?: AbortSignal): Promise<Ranges> {
  const fail = (status: string, message: string, cause?: unknown) =>
    new SdtfError(status, `${publicName(url)}: ${message}`, cause ? { cause } : {});

  async function get<T>(
    range: string | undefined,
    signal: AbortSignal | undefined,
    take: (response: Response) => Promise<T>,
  ): Promise<T> {
    const headers = new Headers(init.headers);
    if (range) headers.set("Range", `bytes=${range}`);
    const stop = signal ?? init.signal;
    let response: Response | undefined;
    try {
      response = await fetch(url, { ...init, headers, signal: stop });
      if (response.ok || (range && response.status === UNSATISFIABLE)) return await take(response);
      throw fail("network", `the server answers ${response.status} ${response.statusText}`.trim());
    } catch (thrown) {
      if (stop?.aborted || thrown instanceof SdtfError) throw thrown;
      const { message, cause } = thrown as Error;
      const reason = cause instanceof Error && cause.message ? cause.message : message;
      throw fail("network", reason.replaceAll(url.href, "the URL"), thrown);
    } finally {
      if (!response?.bodyUsed) response?.body?.cancel().catch(() => {});
    }
  }

  // Only HTTP's ranges can be relied on: Node.js 20 cuts those of a blob: URL short.
  if (!/^https?:/.test(url.protocol)) {
    return { ...ofBlob(await get(undefined, signal, (response) => response.blob())), url };
  }

  // A range of a file that is stored with a Content-Encoding cannot be decoded.
  const [first, head] = await get(`0-${FIRST_RANGE - 1}`, signal, async (response) => {
    const encoded = /gzip|deflate|br|zstd/i.test(response.headers.get("Content-Encoding") ?? "");
    const usable = response.status === 200 || (response.status === PARTIAL && !encoded);
    return [response, usable ? await bodyOf(response) : undefined] as const;
  });
  const target = new URL(first.url || url);
  if (!head || first.status !== PARTIAL) {
    return { ...ofBytes(head ?? (await get(undefined, signal, bodyOf))), url: target };
  }

  // Another origin shows Content-Length, but Content-Range only if it is set up to.
  const [start, stated] = contentRange(first) ?? [0];
  if (start !== 0) throw fail("network", "the server sends another range than was asked for");
  const size =
    stated ??
    (await get(undefined, signal, async ({ headers }) => Number(headers.get("Content-Length"))));
  if (size < head.length) return { ...ofBytes(await get(undefined, signal, bodyOf)), url: target };

  async function take(response: Response, offset: number): Promise<Uint8Array> {
    const whole = response.status !== PARTIAL;
    const [from, total] = contentRange(response) ?? [offset, size];
    const changed = () => fail("changed", "the file changed while it was open");
    if (response.status === UNSATISFIABLE || total !== size) throw changed();
    if (versionOf(response) !== versionOf(first)) throw changed();
    const body = await bodyOf(response);
    if (whole && body.length !== size) throw changed();
    if (from === offset && body.length > 0) return whole ? body.subarray(offset) : body;
    throw fail("network", "the server sends another range than was asked for");
  }

  return {
    size,
    url: target,
    synchronous: false,
    now: (offset, length) =>
      offset + length <= head.length ? head.subarray(offset, offset + length) : undefined,
    async later(offset, length, signal) {
      const next = (from: number) =>
        get(`${from}-${offset + length - 1}`, signal, (response) => take(response, from));
      let part = await next(offset);
      if (part.length >= length) return part.subarray(0, length);
      // Some servers cap the length of a range.
      const all = new Uint8Array(length);
      for (let done = 0; ; part = await next(offset + done)) {
        all.set(part.subarray(0, length - done), done);
        done += part.length;
        if (done >= length) return all;
      }
    },
  };
}
