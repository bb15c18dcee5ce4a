// One shader for everything. Each vertex or instance carries the number of its part, and a texture
// gives every part's colour and state. So thousands of parts are drawn, coloured, hidden and picked
// in one call, and their vertices never change.

/** The selection is drawn again over what covers it: first its depth, then its nearest side. */
export const Pass = { solid: 0, xRay: 1, selectionDepth: 2, selection: 3, pick: 4, snap: 5 };

/** A part's alpha in the texture. */
export const State = { hidden: 0, shown: 128, selected: 255 };

/** Beside one more than the part, in the first of the four words of a picked pixel. */
export const Hit = { thin: 1 << 29, vertex: 1 << 30, part: (1 << 29) - 1 };

export const TEXTURE_WIDTH = 2048;
export const MOST_PASSED = 8;
export const GRID_CELLS = 20;

const COMMON = `
  precision highp float;
  precision highp int;
  uniform int pass;`;

// No varying is flat, which would be slow on Direct3D and Metal. A pick draws too little to mind.
const VERTEX_SHADER = `
  uniform mat4 view, projection;
  uniform highp sampler2D parts;
  uniform int firstPart;
  uniform bool painted, draft;
  uniform float pointSize;
  uniform vec2 spread;
  uniform vec4 cut;
  layout(location = 0) in vec3 position;
  layout(location = 1) in vec2 octant;
  layout(location = 2) in uint part;
  layout(location = 3) in vec3 paint;
  #if defined(INSTANCED)
    layout(location = 4) in mat3x4 rows;
  #endif
  #if defined(PICK)
    uniform int passed[${MOST_PASSED}];
    flat out int hit;
  #endif
  out vec3 tint, place, facing;
  out float side;

  void main() {
    int index = firstPart + int(part);
    vec4 entry = texelFetch(parts, ivec2(index % ${TEXTURE_WIDTH}, index / ${TEXTURE_WIDTH}), 0);
    vec3 at = position;
    vec3 normal = vec3(octant, 1.0 - abs(octant.x) - abs(octant.y));
    normal.xy += min(normal.z, 0.0) * (2.0 * step(0.0, octant) - 1.0);
    #if defined(INSTANCED)
      at = vec4(at, 1.0) * rows;
      vec3 x = rows[0].xyz, y = rows[1].xyz, z = rows[2].xyz;
      normal = normal * mat3(cross(y, z), cross(z, x), cross(x, y));
    #elif defined(grid)
      at.xy = vec2(gl_VertexID >> 2, ${GRID_CELLS} * (gl_VertexID & 1)) - ${GRID_CELLS / 2}.0;
      at = vec3((gl_VertexID & 2) == 0 ? at.xy : at.yx, 0.0);
      entry = vec4(0.5, 0.54, 0.6, 0.5);
    #endif
    vec4 seen = view * vec4(at, 1.0);
    bool selected = entry.a > 0.75;
    bool onlySelection = pass == ${Pass.selectionDepth} || pass == ${Pass.selection};
    bool shown = onlySelection ? selected : entry.a > 0.25;
    place = seen.xyz;
    facing = draft ? vec3(0.0) : normalize(mat3(view) * normal);
    side = dot(cut, seen);
    tint = selected ? vec3(1.0, 0.72, 0.1) : painted ? paint : entry.rgb;
    gl_PointSize = selected ? 1.6 * pointSize : pointSize;
    gl_Position = projection * seen;
    gl_Position.xy += spread * (selected ? 2.0 : 1.0) * gl_Position.w;
    #if defined(PICK)
      hit = index + 1;
      for (int i = 0; i < ${MOST_PASSED}; i++) shown = shown && hit != passed[i];
      if (pass == ${Pass.snap}) gl_PointSize = 1.0;
    #endif
    if (!shown) gl_Position = vec4(2.0, 2.0, 2.0, 1.0);
  }`;

const FRAGMENT_SHADER = `
  uniform vec3 up;
  uniform bool parallel;
  in vec3 tint, place, facing;
  in float side;
  #if defined(PICK)
    flat in int hit;
    out uvec4 result;
  #else
    out vec4 result;
  #endif

  void main() {
    float light = 1.0, cover = 1.0;
    #if defined(faces)
      vec3 plane = normalize(cross(normalize(dFdx(place)), normalize(dFdy(place))));
      vec3 normal = dot(facing, facing) > 0.01 ? normalize(facing) : plane;
      if (dot(plane, normal) < 0.0) normal = -normal;
      light = 0.57 + 0.1 * dot(normal, up) + 0.38 * max(dot(normal, vec3(-0.4, 0.45, 0.8)), 0.0);
      vec3 sight = parallel ? vec3(0.0, 0.0, 1.0) : normalize(place);
      if (pass == ${Pass.xRay}) cover = 0.5 - 0.34 * abs(dot(normal, sight));
      if (pass == ${Pass.selection}) cover = 0.72;
      #if defined(CUT)
        if (!gl_FrontFacing) light = 0.3 + 0.55 * light;
        if (-side < 2.0 * fwidth(side)) light = 0.1;
      #endif
    #elif defined(edges)
      light = 0.4;
    #elif defined(grid)
      cover = 0.22;
    #elif defined(points) && !defined(PICK)
      float radius = length(gl_PointCoord - 0.5);
      if (radius > 0.5) discard;
      if (radius > 0.36) light = 0.7;
    #endif
    #if defined(CUT)
      if (side > 0.0) discard;
    #endif
    #if !defined(PICK)
      result = vec4(tint * light, cover);
    #elif defined(lines) || defined(points)
      result = uvec4(hit | (pass == ${Pass.snap} ? ${Hit.vertex} : ${Hit.thin}), floatBitsToUint(place));
    #else
      result = uvec4(hit | (pass == ${Pass.snap} ? ${Hit.vertex} : 0), floatBitsToUint(place));
    #endif
  }`;

export class Program {
  private readonly handle: WebGLProgram;
  private readonly locations = new Map<string, WebGLUniformLocation | null>();

  constructor(
    private readonly gl: WebGL2RenderingContext,
    defines: string[],
  ) {
    const head = `#version 300 es\n${defines.map((name) => `#define ${name}\n`).join("")}${COMMON}`;
    this.handle = gl.createProgram();
    for (const type of [gl.VERTEX_SHADER, gl.FRAGMENT_SHADER]) {
      const shader = gl.createShader(type) as WebGLShader;
      gl.shaderSource(shader, head + (type === gl.VERTEX_SHADER ? VERTEX_SHADER : FRAGMENT_SHADER));
      gl.compileShader(shader);
      gl.attachShader(this.handle, shader);
    }
    gl.linkProgram(this.handle);
  }

  /** Only now is the page made to wait for the compiler. */
  use(): void {
    const { gl, handle } = this;
    if (
      this.locations.size === 0 &&
      !gl.getProgramParameter(handle, gl.LINK_STATUS) &&
      !gl.isContextLost()
    ) {
      const logs = gl.getAttachedShaders(handle)?.map((shader) => gl.getShaderInfoLog(shader));
      throw new Error(`a shader does not compile: ${logs} ${gl.getProgramInfoLog(handle)}`);
    }
    gl.useProgram(handle);
  }

  at(uniform: string): WebGLUniformLocation | null {
    if (!this.locations.has(uniform)) {
      this.locations.set(uniform, this.gl.getUniformLocation(this.handle, uniform));
    }
    return this.locations.get(uniform) ?? null;
  }
}
