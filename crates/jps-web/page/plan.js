// A canvas that shows a plan, with pan and zoom.

import { onKey } from "./dom.js";

/** @typedef {{x: number, y: number}} Point */
/** @typedef {[left: number, low: number, right: number, high: number]} Bounds */
/**
 * What the left button does. Without a tool it pans, as the other buttons always do. Points are in the plan's units.
 * @typedef {object} Tool
 * @property {(point: Point, event: PointerEvent) => void} [press]
 * @property {(point: Point, event: PointerEvent) => void} [drag]
 * @property {(point: Point, event: PointerEvent) => void} [release]
 */

const MARGIN = 24;
/** What one key does: a factor, and CSS pixels. */
const KEY_ZOOM = 1.5;
const KEY_PAN = 80;

export class Plan {
  /** CSS pixels per unit of the plan. */
  scale = 1;
  /** The point of the plan in the middle of the canvas. */
  centre = { x: 0, y: 0 };
  /** The canvas's size in CSS pixels. */
  width = 1;
  height = 1;
  /** @type {Tool | null} */
  tool = null;
  /** @type {(point: Point | null) => void} */
  onHover = () => {};
  /** @type {(point: Point) => void} A click that neither pans nor uses a tool. */
  onClick = () => {};

  /** @type {Bounds} */
  #bounds = [0, 0, 1, 1];
  /** @type {Point | null} */
  #pointerPixel = null;
  #isFitted = true;
  #isDrawDue = false;
  #draw;
  #up;

  /**
   * @param {HTMLCanvasElement} canvas CSS sets its size.
   * @param {(plan: Plan) => void} draw Paints everything, with `context()` or with WebGL.
   * @param {{yDown?: boolean}} [options]
   */
  constructor(canvas, draw, { yDown = false } = {}) {
    this.canvas = canvas;
    this.#draw = draw;
    this.#up = yDown ? 1 : -1;
    new ResizeObserver(() => this.#resize()).observe(canvas);
    canvas.addEventListener("wheel", (event) => this.#wheel(event), { passive: false });
    canvas.addEventListener("pointerdown", (event) => this.#press(event));
    canvas.addEventListener("pointermove", (event) => this.#hover(this.#pixelOf(event)));
    canvas.addEventListener("pointerleave", () => this.#hover(null));
    canvas.addEventListener("contextmenu", (event) => event.preventDefault());
    onKey("f", "Fit the plan", () => this.fit());
    onKey("z", "Zoom in", () => this.#shift(KEY_ZOOM, 0, 0));
    onKey("x", "Zoom out", () => this.#shift(1 / KEY_ZOOM, 0, 0));
    onKey("Shift-ArrowLeft", "Look further left", () => this.#shift(1, -KEY_PAN, 0));
    onKey("Shift-ArrowRight", "Look further right", () => this.#shift(1, KEY_PAN, 0));
    onKey("Shift-ArrowUp", "Look further up", () => this.#shift(1, 0, -KEY_PAN));
    onKey("Shift-ArrowDown", "Look further down", () => this.#shift(1, 0, KEY_PAN));
  }

  /** Where the pointer is, if it is over the canvas. The plan may have moved under it. */
  get pointer() {
    return this.#pointerPixel && this.toPlan(this.#pointerPixel);
  }

  /**
   * Shows all of `bounds`, or of the last ones given, and keeps doing so until the user pans or zooms.
   * @param {Bounds} [bounds]
   */
  fit(bounds = this.#bounds) {
    const [left, low, right, high] = bounds;
    /** @type {(pixels: number, length: number) => number} */
    const scale = (pixels, length) => Math.max(pixels - 2 * MARGIN, 1) / Math.max(length, 1e-3);
    this.#bounds = bounds;
    this.#isFitted = true;
    this.scale = Math.min(scale(this.width, right - left), scale(this.height, high - low));
    this.centre = { x: (left + right) / 2, y: (low + high) / 2 };
    this.redraw();
  }

  /** @param {Point} point It comes to the middle, and stays there if the canvas is resized. */
  lookAt(point) {
    this.centre = point;
    this.#isFitted = false;
    this.redraw();
  }

  /**
   * From the plan to CSS pixels. Survey coordinates are too large for a canvas's own transform, but not for this.
   * @param {Point} point
   * @returns {Point}
   */
  toScreen({ x, y }) {
    return {
      x: this.width / 2 + (x - this.centre.x) * this.scale,
      y: this.height / 2 + (y - this.centre.y) * this.scale * this.#up,
    };
  }

  /**
   * @param {Point} pixel
   * @returns {Point}
   */
  toPlan({ x, y }) {
    return {
      x: this.centre.x + (x - this.width / 2) / this.scale,
      y: this.centre.y + ((y - this.height / 2) / this.scale) * this.#up,
    };
  }

  /**
   * The 2D context, cleared, and in CSS pixels.
   * @returns {CanvasRenderingContext2D}
   */
  context() {
    const context = this.canvas.getContext("2d");
    if (!context) throw new Error("this browser cannot draw on a canvas");
    context.reset();
    context.scale(this.canvas.width / this.width, this.canvas.height / this.height);
    return context;
  }

  /**
   * Draws a bar of a round length in the bottom right corner.
   * @param {CanvasRenderingContext2D} context
   */
  drawScaleBar(context) {
    const power = 10 ** Math.floor(Math.log10(140 / this.scale));
    const metres = ([5, 2].find((factor) => factor * power * this.scale <= 140) ?? 1) * power;
    const [left, right, y] = [this.width - 16 - metres * this.scale, this.width - 16, this.height - 10];
    context.save();
    Object.assign(context, { font: "12px system-ui, sans-serif", textAlign: "center", textBaseline: "alphabetic" });
    Object.assign(context, { fillStyle: "#1f2328", strokeStyle: "#1f2328", lineWidth: 1.5 });
    context.stroke(new Path2D(`M${left} ${y - 5}V${y}H${right}v-5`));
    context.fillText(`${Number(metres.toPrecision(1))} m`, (left + right) / 2, y - 4);
    context.restore();
  }

  /** Draws once before the next frame, however often it is called. */
  redraw() {
    if (this.#isDrawDue) return;
    this.#isDrawDue = true;
    requestAnimationFrame(() => {
      this.#isDrawDue = false;
      this.#draw(this);
    });
  }

  #resize() {
    this.width = Math.max(this.canvas.clientWidth, 1);
    this.height = Math.max(this.canvas.clientHeight, 1);
    this.canvas.width = Math.max(Math.round(this.width * devicePixelRatio), 1);
    this.canvas.height = Math.max(Math.round(this.height * devicePixelRatio), 1);
    if (this.#isFitted) this.fit();
    // A new size has cleared the canvas, which would flicker until the next frame.
    this.#draw(this);
  }

  /**
   * @param {MouseEvent} event
   * @returns {Point}
   */
  #pixelOf(event) {
    const box = this.canvas.getBoundingClientRect();
    return { x: event.clientX - box.left, y: event.clientY - box.top };
  }

  /** @param {MouseEvent} event */
  #at(event) {
    return this.toPlan(this.#pixelOf(event));
  }

  /** @param {Point | null} pixel */
  #hover(pixel) {
    this.#pointerPixel = pixel;
    this.onHover(this.pointer);
  }

  /**
   * Pans until `point` is under the pointer.
   * @param {Point} point
   * @param {MouseEvent} event
   */
  #hold(point, event) {
    const now = this.#at(event);
    this.lookAt({ x: this.centre.x + point.x - now.x, y: this.centre.y + point.y - now.y });
  }

  /** @param {WheelEvent} event */
  #wheel(event) {
    event.preventDefault();
    const point = this.#at(event);
    const pixels = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? event.deltaY : event.deltaY * 32;
    this.#zoom(Math.exp(-pixels / 500));
    this.#hold(point, event);
  }

  /** @param {number} factor */
  #zoom(factor) {
    this.scale = Math.min(Math.max(this.scale * factor, 1e-4), 1e4);
  }

  /**
   * Zooms about the middle, and moves that by some pixels.
   * @param {number} factor
   * @param {number} right
   * @param {number} down
   */
  #shift(factor, right, down) {
    this.#zoom(factor);
    this.lookAt(this.toPlan({ x: this.width / 2 + right, y: this.height / 2 + down }));
    this.onHover(this.pointer);
  }

  /** @param {PointerEvent} press */
  #press(press) {
    const start = this.#at(press);
    const tool = press.button === 0 ? this.tool : null;
    const gesture = new AbortController();
    let hasMoved = false;
    /** @param {PointerEvent} event */
    const move = (event) => {
      hasMoved ||= Math.hypot(event.clientX - press.clientX, event.clientY - press.clientY) > 3;
      if (tool) tool.drag?.(this.#at(event), event);
      else if (hasMoved) this.#hold(start, event);
    };
    /** @param {PointerEvent} event */
    const release = (event) => {
      gesture.abort();
      if (tool) tool.release?.(this.#at(event), event);
      else if (!hasMoved && press.button === 0) this.onClick(start);
    };
    this.canvas.setPointerCapture(press.pointerId);
    this.canvas.addEventListener("pointermove", move, { signal: gesture.signal });
    this.canvas.addEventListener("pointerup", release, { signal: gesture.signal });
    this.canvas.addEventListener("pointercancel", () => gesture.abort(), { signal: gesture.signal });
    tool?.press?.(start, press);
  }
}
