// What the calls take and give, other than classes.

/**
 * A string is a URL, or in Node.js a path unless it starts with a scheme such as `https:`. Bytes are
 * not copied as a whole, so leave them as they are while the asset is open.
 */
export type Source = string | URL | Blob | ArrayBufferLike | ArrayBufferView;

/** As JSON.parse gives it, or with a BigInt where 64 bits are needed. */
export type Value = null | boolean | number | bigint | string | Value[] | { [name: string]: Value };

export interface Abortable {
  /** Stops this call's requests. */
  signal?: AbortSignal;
}

export interface OpenOptions extends Abortable {
  /** For every request to the asset's origin: headers, credentials and so on. */
  fetch?: RequestInit;
  /**
   * Gives the external buffer of a URI, as the file spells it. With `undefined` it is looked for
   * beside the asset.
   */
  resolve?: (uri: string) => Source | undefined | Promise<Source | undefined>;
  /** Lets a buffer lie outside the asset's folder, or on another origin. */
  allowOutside?: boolean;
  /** Bytes of one inflated view or file; 1 GiB. */
  maxInflated?: number;
  /** Steps of one walk; a million plus the content's size in bytes. */
  maxVisits?: number;
  /** Bytes of WebAssembly memory that the asset may take. */
  maxMemory?: number;
}

/** An item must pass all that is set. A name that matches nothing is an error. */
export interface Filter {
  /** A name or an index. */
  chunk?: string | number;
  /** "[0,*]", "{0;1}" or [0, 1]. */
  branch?: string | readonly number[];
  /** "rhino.*" */
  type?: string;
  /** "Floor>3 and Layer=Walls*" */
  where?: string | readonly string[];
  limit?: number;
  /** Is told at the end why no item passed, and of numbers that are stored as text. */
  note?: (text: string) => void;
}

/** Reads a record when it is asked for it. */
export interface List<T> extends Iterable<T> {
  readonly length: number;
  /** A negative index counts from the end. */
  at(index: number): T | undefined;
}

export type Counts = Readonly<
  Record<
    | "chunks"
    | "nodes"
    | "items"
    | "attributes"
    | "accessors"
    | "bufferViews"
    | "buffers"
    | "typeHints",
    number
  >
>;

export interface ShapeOptions extends Abortable {
  /** How far a shape may lie from a curved one; by default a five-hundredth of its size. */
  tolerance?: number;
  /** Fill `doubles` too. */
  doubles?: boolean;
  /** Ignore the meshes that Rhino stored with breps. */
  remesh?: boolean;
  /** Give the edges of breps too. */
  edges?: boolean;
}

/** Vertex i lies at origin + positions[3 * i ...], moved by each of the instances. Z is up. */
export interface Shape {
  kind: "points" | "lines" | "triangles";
  origin: [number, number, number];
  /** Of the Rhino object. */
  name: string;
  /** Red, green, blue and opacity from 0 to 1, in sRGB. */
  color: [number, number, number, number] | null;
  positions: Float32Array;
  /** The positions with the origin added, if they were asked for. */
  doubles: Float64Array | null;
  normals: Float32Array | null;
  /** Red, green, blue and opacity of each vertex, in sRGB. */
  colors: Uint8Array | null;
  uvs: Float32Array | null;
  /** Three indices each, anticlockwise as seen from the front. */
  triangles: Uint32Array | null;
  /** Polyline i has the vertices from starts[i] to starts[i + 1] - 1. */
  starts: Uint32Array | null;
  /** One matrix at least: 16 numbers each, column by column. */
  instances: Float64Array;
}

/** An object, or a part of one, that is not drawn. */
export interface Skip {
  /** "unsupported" for what has no shape or cannot be meshed; else the kind of fault. */
  status: string;
  cause: string;
  /** Of the Rhino object. */
  id: string | null;
}

/** With no shape and no skip, the item is no geometry. */
export interface Shapes {
  shapes: Shape[];
  skips: Skip[];
}
