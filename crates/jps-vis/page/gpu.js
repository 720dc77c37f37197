// WebGL2 draws the 3D view, and large crowds in the plan, on a canvas of its own that the picture then copies.

import { RECORD } from "./wire.js";

/** @import { Plan } from "/web/plan.js" */
/** @import { Camera } from "./camera.js" */

/** Above this many people, figures are coarse. */
const MAX_FINE_FIGURES = 5000;

const VERTEX_SHADER = `#version 300 es
layout(location = 0) in vec3 at;
layout(location = 1) in vec3 colour;
layout(location = 2) in float lift;
layout(location = 3) in float turns;
layout(location = 4) in vec2 centimetres;
layout(location = 5) in vec3 corner;
layout(location = 6) in vec3 normal;
uniform mat3 axes;
uniform vec3 centre, scale;
uniform float spread, pixels;
out vec3 shade;
flat out mat2 toDisc;
void main() {
  float angle = 6.2831853 * turns;
  mat2 turn = mat2(cos(angle), sin(angle), -sin(angle), cos(angle));
  vec2 radii = max(centimetres / 100.0 * pixels, 1.0);
  float reach = max(radii.x, radii.y);
  gl_PointSize = 2.0 * reach;
  toDisc = pixels > 0.0 ? mat2(reach / radii.x, 0, 0, reach / radii.y) * transpose(turn) : mat2(0);
  vec3 point = vec3(at.xy + turn * corner.xy, at.z * spread + lift + corner.z);
  gl_Position = vec4((point * axes - centre) * scale, 1);
  float light = dot(vec3(turn * normal.xy, normal.z), vec3(-0.36, -0.48, 0.8));
  shade = colour * (normal == vec3(0) ? 1.0 : 0.72 + 0.3 * light);
}`;

const FRAGMENT_SHADER = `#version 300 es
precision mediump float;
in vec3 shade;
flat in mat2 toDisc;
out vec4 pixel;
void main() {
  if (toDisc != mat2(0) && length(toDisc * vec2(gl_PointCoord.x - 0.5, 0.5 - gl_PointCoord.y)) > 0.5) discard;
  pixel = vec4(shade, 1);
}`;

/** @typedef {{buffer: WebGLBuffer, count: number}} Records */

export class Gpu {
  #gl;
  #program;
  /** @type {Record<"site" | "marks" | "people", Records>} */
  #records;
  /** @type {Records[]} Position and normal of the corners of a fine figure and of a coarse one. */
  #shapes;

  /**
   * @param {number[][]} figures
   * @returns {Gpu | null} Nothing in a browser without WebGL2.
   */
  static create(figures) {
    const gl = document.createElement("canvas").getContext("webgl2");
    return gl && new Gpu(gl, figures);
  }

  /**
   * @param {WebGL2RenderingContext} gl
   * @param {number[][]} figures
   */
  constructor(gl, figures) {
    this.#gl = gl;
    this.#program = gl.createProgram();
    for (const [kind, source] of new Map([
      [gl.VERTEX_SHADER, VERTEX_SHADER],
      [gl.FRAGMENT_SHADER, FRAGMENT_SHADER],
    ])) {
      const shader = /** @type {WebGLShader} */ (gl.createShader(kind));
      gl.shaderSource(shader, source);
      gl.compileShader(shader);
      gl.attachShader(this.#program, shader);
    }
    gl.linkProgram(this.#program);
    const empty = () => ({ buffer: gl.createBuffer(), count: 0 });
    this.#records = { site: empty(), marks: empty(), people: empty() };
    this.#shapes = figures.map((numbers) => {
      const shape = { ...empty(), count: numbers.length / 6 };
      gl.bindBuffer(gl.ARRAY_BUFFER, shape.buffer);
      gl.bufferData(gl.ARRAY_BUFFER, new Float32Array(numbers), gl.STATIC_DRAW);
      return shape;
    });
  }

  get isLost() {
    return this.#gl.isContextLost();
  }

  /**
   * @param {"site" | "marks" | "people"} name
   * @param {Uint8Array<ArrayBuffer>} bytes
   */
  upload(name, bytes) {
    const gl = this.#gl;
    gl.bindBuffer(gl.ARRAY_BUFFER, this.#records[name].buffer);
    gl.bufferData(gl.ARRAY_BUFFER, bytes, gl.DYNAMIC_DRAW);
    this.#records[name].count = bytes.length / RECORD;
  }

  /**
   * @param {Plan} plan
   * @param {Camera} camera
   * @returns {HTMLCanvasElement | OffscreenCanvas} Clear where nothing is.
   */
  draw(plan, camera) {
    const [gl, { width, height }] = [this.#gl, plan.canvas];
    if (gl.canvas.width !== width || gl.canvas.height !== height) Object.assign(gl.canvas, { width, height });
    gl.viewport(0, 0, width, height);
    gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT);
    gl.enable(gl.DEPTH_TEST);
    gl.useProgram(this.#program);
    /** @param {string} name */
    const uniform = (name) => gl.getUniformLocation(this.#program, name);
    gl.uniformMatrix3fv(uniform("axes"), false, camera.axes.flat());
    gl.uniform3f(uniform("centre"), plan.centre.x, plan.centre.y, 0);
    gl.uniform3f(uniform("scale"), (2 * plan.scale) / plan.width, (2 * plan.scale) / plan.height, -1 / camera.reach());
    gl.uniform1f(uniform("spread"), camera.spread);
    gl.uniform1f(uniform("pixels"), camera.isSolid ? 0 : (plan.scale * width) / plan.width);

    const { site, marks, people } = this.#records;
    for (const mesh of [site, marks].filter(({ count }) => count > 0)) {
      this.#bind(mesh, 0);
      this.#point(2, 1, gl.FLOAT, false, RECORD, 12, 0);
      gl.drawArrays(gl.TRIANGLES, 0, mesh.count);
    }
    if (people.count === 0) return gl.canvas;
    // In the plan each is one point, which is quick even where WebGL runs without a graphics card.
    const divisor = Number(camera.isSolid);
    this.#bind(people, divisor);
    this.#point(3, 1, gl.UNSIGNED_SHORT, true, RECORD, 12, divisor);
    this.#point(4, 2, gl.UNSIGNED_BYTE, false, RECORD, 14, divisor);
    if (camera.isSolid) {
      const shape = this.#shapes[Number(people.count > MAX_FINE_FIGURES)];
      gl.bindBuffer(gl.ARRAY_BUFFER, shape.buffer);
      this.#point(5, 3, gl.FLOAT, false, 24, 0, 0);
      this.#point(6, 3, gl.FLOAT, false, 24, 12, 0);
      gl.drawArraysInstanced(gl.TRIANGLES, 0, shape.count, people.count);
    } else gl.drawArrays(gl.POINTS, 0, people.count);
    return gl.canvas;
  }

  /**
   * Takes position and colour from `records`, and makes all other attributes 0.
   * @param {Records} records
   * @param {number} divisor
   */
  #bind({ buffer }, divisor) {
    const gl = this.#gl;
    for (let location = 2; location <= 6; location++) gl.disableVertexAttribArray(location);
    gl.bindBuffer(gl.ARRAY_BUFFER, buffer);
    this.#point(0, 3, gl.FLOAT, false, RECORD, 0, divisor);
    this.#point(1, 3, gl.UNSIGNED_BYTE, true, RECORD, 16, divisor);
  }

  /** @type {(location: number, size: number, type: number, isShare: boolean, stride: number, offset: number, divisor: number) => void} */
  #point = (location, size, type, isShare, stride, offset, divisor) => {
    this.#gl.enableVertexAttribArray(location);
    this.#gl.vertexAttribPointer(location, size, type, isShare, stride, offset);
    this.#gl.vertexAttribDivisor(location, divisor);
  };
}
