// The package in browsers and their workers, and the types for everywhere.

import { Asset } from "./asset.js";
import { Handle } from "./handle.js";
import type { OpenOptions, Source } from "./types.js";

export type { Asset, Item, PlacedItem, TreeNode, View } from "./asset.js";
export { SdtfError } from "./error.js";
export type * from "./types.js";

/** Opens a binary or JSON sdTF, gzipped or not. Views are read when they are asked for. */
export async function open(source: Source, options: OpenOptions = {}): Promise<Asset> {
  return new Asset(await Handle.open(source, options));
}
