// Reads the File that it is sent, and counts the bytes that this takes.

import { open } from "./node_modules/libsdtf/lib/index.js";
import { transcribe } from "./transcript.mjs";

self.onmessage = async ({ data: { file, buffer, item } }) => {
  let taken = 0;
  file.slice = (from, to) => {
    taken += to - from;
    return Blob.prototype.slice.call(file, from, to);
  };
  const work = item
    ? open(file).then((asset) => [asset.item(item).value, taken])
    : transcribe(open, file, { resolve: () => buffer });
  postMessage(await work.catch((error) => error.message));
};
