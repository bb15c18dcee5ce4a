// The graphics card: where a picture goes, and how one batch is drawn into it.

import { Matrix4, type Plane, Vector3 } from "three";
import { nextTask } from "../base/dom";
import { type Batch, KINDS } from "./batch";
import { GRID_CELLS, MOST_PASSED, Pass, Program, TEXTURE_WIDTH } from "./shaders";

/** All that a picture depends on, beside the parts' texture. The matrices are in double. */
export interface Look {
  view: Matrix4;
  projection: Matrix4;
  parallel: boolean;
  /** What lies on its positive side is cut away. */
  cut: Plane | undefined;
  /** Whether vertices that have a colour show it. */
  painted: boolean;
  /** In pixels of the target. */
  pointSize: number;
  wideLines: boolean;
  /** Parts that a pick goes through. */
  passed?: number[];
}

export interface Stroke {
  batch: Batch;
  pass: number;
  coarse: boolean;
  /** The share of the batch to draw. */
  from: number;
  to: number;
}

const SAMPLES = { draft: 0, fine: 4, pick: 0 };
type Use = keyof typeof SAMPLES;

interface Target {
  frame: WebGLFramebuffer;
  buffers: WebGLRenderbuffer[];
  width: number;
  height: number;
}

/** WebGL's lines are one pixel wide, so a wide one is drawn four times, a little apart. */
const CORNERS = [0, 1, 2, 3].map((bits) => [2 * (bits & 1) - 1, (bits & 2) - 1]);

export class Card {
  readonly gl: WebGL2RenderingContext;
  private readonly programs = new Map<string, Program>();
  private readonly targets = new Map<Use, Target>();

  /** Throws where the browser has no WebGL 2. */
  constructor(readonly canvas: HTMLCanvasElement) {
    const gl = canvas.getContext("webgl2", { antialias: false, depth: false });
    if (!gl) throw new Error("this browser has no WebGL 2, or has it switched off");
    this.gl = gl;
    gl.bindTexture(gl.TEXTURE_2D, gl.createTexture());
    gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MIN_FILTER, gl.NEAREST);
    gl.blendFuncSeparate(gl.SRC_ALPHA, gl.ONE_MINUS_SRC_ALPHA, gl.ONE, gl.ONE_MINUS_SRC_ALPHA);
    gl.enable(gl.DEPTH_TEST);
    gl.depthFunc(gl.LEQUAL);
    gl.polygonOffset(1.5, 2);
    gl.vertexAttribI4ui(2, 0, 0, 0, 0);
    for (const kind of ["grid", ...KINDS]) this.programs.set(kind, new Program(gl, [kind]));
  }

  /** Red, green, blue and state of each part, in whole rows. */
  setParts(texels: Uint32Array): void {
    const { gl } = this;
    const size = [TEXTURE_WIDTH, texels.length / TEXTURE_WIDTH] as const;
    const bytes = new Uint8Array(texels.buffer);
    gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA8, ...size, 0, gl.RGBA, gl.UNSIGNED_BYTE, bytes);
  }

  /** Clears the target for a use, and gives it a size. */
  begin(use: Use, width: number, height: number): void {
    const { gl } = this;
    const target = this.target(use);
    gl.bindFramebuffer(gl.FRAMEBUFFER, target.frame);
    const formats = [use === "pick" ? gl.RGBA32UI : gl.RGBA8, gl.DEPTH_COMPONENT24];
    const resized = target.width !== width || target.height !== height;
    for (const [at, buffer] of resized ? target.buffers.entries() : []) {
      const attachment = at === 0 ? gl.COLOR_ATTACHMENT0 : gl.DEPTH_ATTACHMENT;
      gl.bindRenderbuffer(gl.RENDERBUFFER, buffer);
      const format = formats[at] as number;
      gl.renderbufferStorageMultisample(gl.RENDERBUFFER, SAMPLES[use], format, width, height);
      gl.framebufferRenderbuffer(gl.FRAMEBUFFER, attachment, gl.RENDERBUFFER, buffer);
    }
    Object.assign(target, { width, height });
    this.aim(use, Pass.solid);
    if (use === "pick") gl.clearBufferuiv(gl.COLOR, 0, [0, 0, 0, 0]);
    else gl.clear(gl.COLOR_BUFFER_BIT);
    this.clearDepth(use);
  }

  clearDepth(use: Use): void {
    this.aim(use, Pass.solid);
    this.gl.clear(this.gl.DEPTH_BUFFER_BIT);
  }

  draw(use: Use, look: Look, { batch, pass, coarse, from, to }: Stroke): void {
    const { gl } = this;
    const { width, height } = this.aim(use, pass);
    const defines = [batch.kind, batch.instanced && "INSTANCED", look.cut && "CUT"];
    const model = new Matrix4().setPosition(batch.origin);
    const program = this.use([...defines, use === "pick" && "PICK"], look, model, pass);
    // Faces give way to what lies in them. Some drivers would offset lines and points too.
    if (batch.kind === "faces" && pass !== Pass.snap) gl.enable(gl.POLYGON_OFFSET_FILL);
    else gl.disable(gl.POLYGON_OFFSET_FILL);
    gl.uniform1i(program.at("firstPart"), batch.firstPart);
    gl.uniform1i(program.at("painted"), Number(look.painted && batch.painted));
    gl.uniform1i(program.at("draft"), Number(coarse));
    const passed = Array.from({ length: MOST_PASSED }, (_, at) => (look.passed?.[at] ?? -1) + 1);
    gl.uniform1iv(program.at("passed"), passed);
    for (const [x = 0, y = 0] of look.wideLines && batch.kind === "lines" ? CORNERS : [[]]) {
      gl.uniform2f(program.at("spread"), (0.5 * x) / width, (0.5 * y) / height);
      batch.draw(coarse, from, to, pass === Pass.snap);
    }
  }

  /** `model` places a grid whose cells are one unit wide. */
  drawGrid(use: Use, look: Look, model: Matrix4): void {
    this.aim(use, Pass.xRay);
    this.use(["grid"], look, model, Pass.xRay);
    this.gl.bindVertexArray(null);
    this.gl.drawArrays(this.gl.LINES, 0, 4 * (GRID_CELLS + 1));
  }

  /** Waits until all has been drawn, without holding up the page. */
  async finish(): Promise<void> {
    const { gl } = this;
    const fence = gl.fenceSync(gl.SYNC_GPU_COMMANDS_COMPLETE, 0);
    gl.flush();
    do await nextTask(1);
    while (fence && gl.getSyncParameter(fence, gl.SYNC_STATUS) === gl.UNSIGNALED);
    gl.deleteSync(fence);
  }

  /** Copies a picture to the canvas, which keeps the last one until then. */
  show(use: Use): void {
    const { gl, canvas } = this;
    const { width, height } = this.aim(use, Pass.solid);
    if (canvas.width !== width || canvas.height !== height)
      Object.assign(canvas, { width, height });
    gl.bindFramebuffer(gl.DRAW_FRAMEBUFFER, null);
    gl.blitFramebuffer(0, 0, width, height, 0, 0, width, height, gl.COLOR_BUFFER_BIT, gl.NEAREST);
  }

  /** Four words a pixel, from the bottom row up. */
  async readPick(): Promise<Uint32Array> {
    await this.finish();
    const { gl } = this;
    const { width, height } = this.aim("pick", Pass.pick);
    const words = new Uint32Array(4 * width * height);
    gl.readPixels(0, 0, width, height, gl.RGBA_INTEGER, gl.UNSIGNED_INT, words);
    return words;
  }

  private target(use: Use): Target {
    const { gl } = this;
    const target = this.targets.get(use) ?? {
      frame: gl.createFramebuffer(),
      buffers: [gl.createRenderbuffer(), gl.createRenderbuffer()],
      width: 0,
      height: 0,
    };
    this.targets.set(use, target);
    return target;
  }

  /** A pick may come between two strokes of a picture, so each sets all that it needs. */
  private aim(use: Use, pass: number): Target {
    const { gl } = this;
    const target = this.target(use);
    const colors = pass !== Pass.selectionDepth;
    gl.bindFramebuffer(gl.FRAMEBUFFER, target.frame);
    gl.viewport(0, 0, target.width, target.height);
    gl.depthMask(pass !== Pass.xRay);
    gl.colorMask(colors, colors, colors, colors);
    if (pass === Pass.xRay || pass === Pass.selection) gl.enable(gl.BLEND);
    else gl.disable(gl.BLEND);
    return target;
  }

  /** The model's place meets the camera's in double, so that map coordinates do not jitter. */
  private use(
    wanted: (string | false | undefined)[],
    look: Look,
    model: Matrix4,
    pass: number,
  ): Program {
    const { gl } = this;
    const defines = wanted.filter((name) => typeof name === "string");
    const program = this.programs.get(defines.join()) ?? new Program(gl, defines);
    this.programs.set(defines.join(), program);
    const cut = look.cut?.clone().applyMatrix4(look.view);
    program.use();
    gl.uniformMatrix4fv(program.at("view"), false, look.view.clone().multiply(model).elements);
    gl.uniformMatrix4fv(program.at("projection"), false, look.projection.elements);
    gl.uniform3fv(program.at("up"), new Vector3().setFromMatrixColumn(look.view, 2).toArray());
    if (cut) gl.uniform4f(program.at("cut"), ...cut.normal.toArray(), cut.constant);
    gl.uniform1i(program.at("parallel"), Number(look.parallel));
    gl.uniform1f(program.at("pointSize"), look.pointSize);
    gl.uniform1i(program.at("pass"), pass);
    return program;
  }
}
