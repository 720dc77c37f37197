// The grid as a picture. Cells are sampled per pixel, so the cost of drawing does not grow with the grid.

import { css, SERIES, viridis } from "/web/colour.js";

/** @import { Plan, Point } from "/web/plan.js" */
/** @import { Rgb } from "/web/colour.js" */
/** @import { Scene } from "./main.js" */

const EMPTY = 0;
const NO_WAY = 255;
/** The oldest trails go once there are this many coordinates. */
const MAX_TRAIL_NUMBERS = 240_000;
/** From this many pixels a cell, there is a grid and people are round. */
const CLOSE = 6;

/**
 * A colour as it lies in an ImageData.
 * @param {Rgb} rgb
 */
const pixel = (rgb) => new Uint32Array(new Uint8Array([...rgb, 255]).buffer)[0];

/** Lightened, so that people show on it. */
const HEAT = Uint32Array.from({ length: 256 }, (_, level) =>
  pixel(level === NO_WAY ? [190, 190, 190] : /** @type {Rgb} */ (viridis(level / 254).map((c) => 64 + c * 0.75))),
);

export class Picture {
  /** @type {number[]} x and y of everybody. */
  people = [];
  /** @type {[Point, Point][]} The boxes of the stroke that is being drawn. */
  sketch = [];
  showsTrails = true;

  /** @type {number[]} x and y before and after each move. */
  #trails = [];
  #floor = document.createElement("canvas");
  /** The view for which the floor was drawn. */
  #view = "";
  #scene;
  #terrain;
  /** @type {Uint8Array | null} */
  #costs = null;

  /**
   * @param {Scene} scene
   * @param {Uint8Array} terrain
   */
  constructor(scene, terrain) {
    this.#scene = scene;
    this.#terrain = terrain;
  }

  /** @param {Uint8Array | null} costs A level for each cell, or nothing to hide the field. */
  showCosts(costs) {
    this.#costs = costs;
    this.#view = "";
  }

  /** @param {number[]} moves */
  addTrails(moves) {
    this.#trails = this.#trails.concat(moves).slice(-MAX_TRAIL_NUMBERS);
  }

  /** @param {Plan} plan */
  draw(plan) {
    const context = plan.context();
    const { x: left, y: top } = plan.toScreen({ x: 0, y: 0 });
    const { scale } = plan;
    this.#drawFloor(plan);
    context.imageSmoothingEnabled = false;
    context.drawImage(this.#floor, 0, 0, plan.width, plan.height);
    context.translate(left, top);
    if (scale >= CLOSE) this.#drawLines(context, plan);
    if (this.showsTrails) this.#drawTrails(context, scale);

    context.fillStyle = css(this.#scene.look.colors.pedestrian);
    const side = Math.max(scale, 1);
    for (let k = 0; k < this.people.length; k += 2) {
      const [x, y] = [this.people[k] * scale, this.people[k + 1] * scale];
      if (left + x < -scale || left + x > plan.width || top + y < -scale || top + y > plan.height) continue;
      if (scale < CLOSE) context.fillRect(x, y, side, side);
      else {
        context.beginPath();
        context.arc(x + scale / 2, y + scale / 2, scale * 0.42, 0, 2 * Math.PI);
        context.fill();
      }
    }

    Object.assign(context, { lineWidth: 2, font: "bold 12px system-ui, sans-serif" });
    this.#scene.points.forEach(({ id, upper_left: { x, y }, width, height }, k) => {
      context.strokeStyle = context.fillStyle = SERIES[k % SERIES.length];
      context.strokeRect(x * scale, y * scale, width * scale, height * scale);
      context.fillText(`${id}`, x * scale + 3, y * scale + 13);
    });
    context.fillStyle = "#1d5fa866";
    const hovered = plan.pointer && this.cellAt(plan.pointer);
    for (const [a, b] of hovered ? [...this.sketch, [hovered, hovered]] : this.sketch) {
      const [width, height] = [Math.abs(a.x - b.x) + 1, Math.abs(a.y - b.y) + 1];
      context.fillRect(Math.min(a.x, b.x) * scale, Math.min(a.y, b.y) * scale, width * scale, height * scale);
    }
  }

  /**
   * @param {Point} point
   * @returns {Point | null}
   */
  cellAt({ x, y }) {
    const isInside = x >= 0 && y >= 0 && x < this.#scene.width && y < this.#scene.height;
    return isInside ? { x: Math.floor(x), y: Math.floor(y) } : null;
  }

  /** @param {Plan} plan */
  #drawFloor(plan) {
    const { width, height } = plan.canvas;
    const view = [width, height, plan.scale, plan.centre.x, plan.centre.y].join();
    if (view === this.#view) return;
    this.#view = view;
    const { colors } = this.#scene.look;
    const palette = [colors.empty, colors.target, colors.obstacle].map(pixel);
    const corner = plan.toPlan({ x: 0, y: 0 });
    const step = plan.width / width / plan.scale;
    const image = new ImageData(width, height);
    const pixels = new Uint32Array(image.data.buffer);
    const [terrain, costs, columns] = [this.#terrain, this.#costs, this.#scene.width];
    const cellsPerPixel = Math.ceil(step);
    for (let row = 0; row < height; row++) {
      const y = Math.floor(corner.y + (row + 0.5) * step);
      if (y < 0 || y >= this.#scene.height) continue;
      for (let column = 0; column < width; column++) {
        const x = Math.floor(corner.x + (column + 0.5) * step);
        if (x < 0 || x >= columns) continue;
        const index = y * columns + x;
        let kind = terrain[index];
        // A wall thinner than a pixel still crosses the pixel's diagonal.
        for (let k = 1; k < cellsPerPixel && x + k < columns; k++) kind ||= terrain[index + k * (columns + 1)] ?? EMPTY;
        pixels[row * width + column] = costs && kind === EMPTY ? HEAT[costs[index]] : palette[kind];
      }
    }
    Object.assign(this.#floor, { width, height }).getContext("2d")?.putImageData(image, 0, 0);
  }

  /**
   * @param {CanvasRenderingContext2D} context
   * @param {Plan} plan
   */
  #drawLines(context, plan) {
    const [from, to] = [plan.toPlan({ x: 0, y: 0 }), plan.toPlan({ x: plan.width, y: plan.height })];
    const [left, right] = [Math.max(Math.floor(from.x), 0), Math.min(Math.ceil(to.x), this.#scene.width)];
    const [top, bottom] = [Math.max(Math.floor(from.y), 0), Math.min(Math.ceil(to.y), this.#scene.height)];
    if (left >= right || top >= bottom) return;
    const { scale } = plan;
    context.fillStyle = "#00000012";
    for (let x = left; x <= right; x++) context.fillRect(x * scale - 0.5, top * scale, 1, (bottom - top) * scale);
    for (let y = top; y <= bottom; y++) context.fillRect(left * scale, y * scale - 0.5, (right - left) * scale, 1);
  }

  /**
   * @param {CanvasRenderingContext2D} context
   * @param {number} scale
   */
  #drawTrails(context, scale) {
    const trails = this.#trails;
    context.strokeStyle = css(this.#scene.look.colors.pedestrian);
    Object.assign(context, { globalAlpha: 0.3, lineWidth: Math.max(scale / 8, 1) });
    for (let k = 0; k < trails.length; k += 4) {
      // A move round a periodic grid is not a line across it.
      if (Math.abs(trails[k] - trails[k + 2]) > 1) continue;
      context.beginPath();
      context.moveTo((trails[k] + 0.5) * scale, (trails[k + 1] + 0.5) * scale);
      context.lineTo((trails[k + 2] + 0.5) * scale, (trails[k + 3] + 0.5) * scale);
      context.stroke();
    }
    context.globalAlpha = 1;
  }
}
