// A batch of the server's, on the graphics card. Its bytes go there as they came, once.

import { Box3, Vector3 } from "three";
import { nextTask } from "../base/dom";

export const KINDS = ["faces", "edges", "lines", "points"] as const;
export type Kind = (typeof KINDS)[number];

type Span = [offset: number, count: number];

/** As the packet's JSON has it. */
export interface Layout {
  kind: Kind;
  origin: [number, number, number];
  /** The first and the last, counted from the packet's first. */
  parts: [number, number];
  indexSize: 2 | 4;
  vertices: Span;
  colors: Span;
  instances: Span;
  fine: Span;
  coarse: Span;
}

const VERTEX = 16;
const INSTANCE = 52;
/** Larger arrays go up in several tasks. */
const PIECE = 8 << 20;
/** The indices of one primitive, and what drawing it costs beside a triangle. */
const CORNERS = { faces: 3, edges: 2, lines: 2, points: 1 };
const WEIGHT = { faces: 1, edges: 2, lines: 16, points: 2 };

export class Batch {
  readonly kind: Kind;
  readonly origin: Vector3;
  /** Of its parts that are shown. The model keeps both up to date. */
  readonly bounds = new Box3();
  hasSelection = false;
  private readonly array: WebGLVertexArrayObject;
  private readonly buffers: [vertices: WebGLBuffer, indices: WebGLBuffer];

  constructor(
    private readonly gl: WebGL2RenderingContext,
    readonly layout: Layout,
    readonly firstPart: number,
  ) {
    this.kind = layout.kind;
    this.origin = new Vector3(...layout.origin);
    this.array = gl.createVertexArray();
    this.buffers = [gl.createBuffer(), gl.createBuffer()];
  }

  get instanced(): boolean {
    return this.layout.instances[1] > 0;
  }

  get painted(): boolean {
    return this.layout.colors[1] > 0;
  }

  async upload(packet: ArrayBuffer): Promise<void> {
    const { gl } = this;
    const { vertices, colors, instances, fine, coarse, indexSize } = this.layout;
    const end = coarse[0] + coarse[1] * indexSize;
    await this.fill(gl.ARRAY_BUFFER, new Uint8Array(packet, vertices[0], fine[0] - vertices[0]));
    await this.fill(gl.ELEMENT_ARRAY_BUFFER, new Uint8Array(packet, fine[0], end - fine[0]));
    this.bind();
    gl.vertexAttribPointer(0, 3, gl.FLOAT, false, VERTEX, 0);
    gl.vertexAttribPointer(1, 2, gl.BYTE, true, VERTEX, 12);
    gl.vertexAttribIPointer(2, 1, gl.UNSIGNED_SHORT, VERTEX, 14);
    gl.vertexAttribPointer(3, 3, gl.UNSIGNED_BYTE, true, 4, colors[0] - vertices[0]);
    const ofInstances = instances[1] > 0 ? [2, 4, 5, 6] : [];
    for (const location of ofInstances) gl.vertexAttribDivisor(location, 1);
    for (const location of [0, 1, 2, ...(this.painted ? [3] : []), ...ofInstances]) {
      gl.enableVertexAttribArray(location);
    }
  }

  /** About as many triangles as would take as long. */
  cost(coarse: boolean): number {
    return this.primitives(coarse) * WEIGHT[this.kind] * Math.max(this.layout.instances[1], 1);
  }

  /** Draws the share between two fractions: of the instances if it has some, else of the rest. */
  draw(coarse: boolean, from: number, to: number, verticesOnly = false): void {
    const { gl, layout } = this;
    const primitives = verticesOnly ? layout.vertices[1] : this.primitives(coarse);
    const [first, end] = [from, to].map((at) =>
      Math.ceil(at * (layout.instances[1] || primitives)),
    ) as [number, number];
    const [start, count] = this.instanced ? [0, primitives] : [first, end - first];
    const copies = this.instanced ? end - first : 1;
    if (count * copies === 0) return;
    this.bind();
    if (this.instanced) this.startAtInstance(first);
    if (verticesOnly || this.kind === "points") {
      gl.drawArraysInstanced(gl.POINTS, start, count, copies);
      return;
    }
    const corners = CORNERS[this.kind];
    const list = (coarse ? layout.coarse : layout.fine)[0] - layout.fine[0];
    gl.drawElementsInstanced(
      this.kind === "faces" ? gl.TRIANGLES : gl.LINES,
      count * corners,
      layout.indexSize === 2 ? gl.UNSIGNED_SHORT : gl.UNSIGNED_INT,
      list + start * corners * layout.indexSize,
      copies,
    );
  }

  private primitives(coarse: boolean): number {
    const { vertices, coarse: some, fine: all } = this.layout;
    return this.kind === "points" ? vertices[1] : (coarse ? some : all)[1] / CORNERS[this.kind];
  }

  private bind(): void {
    const { gl } = this;
    gl.bindVertexArray(this.array);
    gl.bindBuffer(gl.ARRAY_BUFFER, this.buffers[0]);
    gl.bindBuffer(gl.ELEMENT_ARRAY_BUFFER, this.buffers[1]);
  }

  private startAtInstance(first: number): void {
    const { gl, layout } = this;
    const offset = layout.instances[0] - layout.vertices[0] + first * INSTANCE;
    for (const row of [0, 1, 2]) {
      gl.vertexAttribPointer(4 + row, 4, gl.FLOAT, false, INSTANCE, offset + 16 * row);
    }
    gl.vertexAttribIPointer(2, 1, gl.UNSIGNED_INT, INSTANCE, offset + 48);
  }

  private async fill(target: number, bytes: Uint8Array): Promise<void> {
    const { gl } = this;
    this.bind();
    if (bytes.length <= PIECE) return gl.bufferData(target, bytes, gl.STATIC_DRAW);
    gl.bufferData(target, bytes.length, gl.STATIC_DRAW);
    for (let at = 0; at < bytes.length; at += PIECE) {
      await nextTask();
      this.bind();
      gl.bufferSubData(target, at, bytes.subarray(at, at + PIECE));
    }
  }
}
