// The package in Node.js, which adds files: the other side of src/reader/os/wasm/files.c.

import { closeSync, constants, fstatSync, openSync, readSync, realpathSync } from "node:fs";
import { isAbsolute, relative, resolve, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { Asset } from "./asset.js";
import type { Engine } from "./engine.js";
import { Handle } from "./handle.js";
import type { OpenOptions, Source } from "./types.js";

export { SdtfError } from "./error.js";

// As WASI numbers them.
// biome-ignore format: a table
const ERRNO: Record<string, number> = {
  EACCES: 2, EAGAIN: 6, EIO: 29, EISDIR: 31, ELOOP: 32, EMFILE: 33, ENAMETOOLONG: 37, ENFILE: 41,
  ENOENT: 44, ENOTDIR: 54, EPERM: 63,
};
const OUTSIDE = 1;

const orErrno =
  (work: (...numbers: [number, number, number, number, number]) => number) =>
  (...numbers: Parameters<typeof work>) => {
    try {
      return work(...numbers);
    } catch (thrown) {
      return -((ERRNO[(thrown as { code: string }).code] ?? ERRNO.EIO) as number);
    }
  };

const withSlashes = (path: string) => path.replaceAll(sep, "/");

function leaves(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return isAbsolute(way) || way.split(sep)[0] === "..";
}

const files = (engine: Engine) => ({
  open: orErrno((path, wait) =>
    openSync(engine.string(path), constants.O_RDONLY | (wait ? 0 : constants.O_NONBLOCK)),
  ),
  close: orErrno((fd) => {
    closeSync(fd);
    return 0;
  }),
  read: orErrno((fd, offset, to, size) => readSync(fd, engine.bytes(to, size), 0, size, offset)),
  examine: orErrno((fd, facts) => {
    const file = fstatSync(fd);
    const numbers = Float64Array.of(file.size, file.mtimeMs, Number(file.isFile()));
    engine.bytes(facts, numbers.byteLength).set(new Uint8Array(numbers.buffer));
    return 0;
  }),
  // The text is judged first, so that the answer says nothing of which files exist outside.
  locate: orErrno((folderAt, pathAt, anywhere, out, capacity) => {
    const [folder, path] = [engine.string(folderAt), engine.string(pathAt)];
    // On Windows, two slashes would lead to another machine.
    if (/^[\\/]{2}/.test(path) && sep !== "/") return -(ERRNO.ENOENT as number);
    const joined = resolve(folder, path);
    if (!anywhere && (isAbsolute(path) || leaves(folder, joined))) return OUTSIDE;
    const real = realpathSync(joined);
    if (!anywhere && leaves(realpathSync(folder), real)) return OUTSIDE;
    engine.bytes(out, capacity).set(Buffer.from(`${withSlashes(real)}\0`));
    return 0;
  }),
});

function pathOf(name: string | URL): string | undefined {
  if (/^file:\/\//i.test(`${name}`)) return withSlashes(fileURLToPath(name));
  if (name instanceof URL || /^(https?:\/\/|data:|blob:)/i.test(name)) return undefined;
  return withSlashes(resolve(name));
}

export async function open(source: Source, options: OpenOptions = {}): Promise<Asset> {
  return new Asset(await Handle.open(source, options, { files, pathOf }));
}
