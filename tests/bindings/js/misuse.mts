// tsc must take this file, and so refuse each marked line.

import { type Item, open, SdtfError, type Shape } from "libsdtf";

using asset = await open(new Blob(), { fetch: { credentials: "include" } });
const item: Item = asset.item(0);
export const shapes: Shape[] = (await item.shapes({ tolerance: 0.1 })).shapes;
export const picture = new Blob([(await item.view?.read()) ?? ""]);
export const place = (error: unknown) => error instanceof SdtfError && error.pointer;

// @ts-expect-error
await open(7);
// @ts-expect-error
asset.items({ layer: "Walls" });
// @ts-expect-error
export const number: number = item.value;
// @ts-expect-error
export const normals: Float32Array = shapes[0].normals;
