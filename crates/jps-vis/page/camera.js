// A parallel projection onto the plan's plane, so that the 3D view pans and zooms as the plan does.

/** @import { Bounds, Plan, Point, Tool } from "/web/plan.js" */
/** @import { Position } from "./wire.js" */

const HEADROOM = 1.8;

export class Camera {
  isSolid = false;
  /** In degrees: anticlockwise from the south, and above the horizon. */
  azimuth = 20;
  elevation = 35;
  /** How much the heights of floors are stretched. */
  spread = 1;
  /** @type {Bounds} */
  bounds = [0, 0, 1, 1];
  /** @type {[number, number]} The lowest and the highest floor. */
  heights = [0, 0];
  /** @type {Position[]} The unit vectors to the right, upwards and towards the eye. */
  axes = [];

  constructor() {
    this.aim();
  }

  /** Follows a change of the angles, or of the kind of view. */
  aim() {
    const [turn, tilt] = (this.isSolid ? [this.azimuth, this.elevation] : [0, 90]).map((a) => (a * Math.PI) / 180);
    const [sin, cos, rise, run] = [Math.sin(turn), Math.cos(turn), Math.sin(tilt), Math.cos(tilt)];
    this.axes = [
      [cos, sin, 0],
      [-sin * rise, cos * rise, run],
      [sin * run, -cos * run, rise],
    ];
  }

  /**
   * @param {Position} at
   * @param {number} [lift] The height above that floor.
   * @returns {Point}
   */
  project([x, y, z], lift = 0) {
    const [right, up] = this.axes;
    return { x: right[0] * x + right[1] * y, y: up[0] * x + up[1] * y + up[2] * (z * this.spread + lift) };
  }

  /** @returns {Bounds} The box round the projected building. */
  projectedBounds() {
    const corners = Array.from({ length: 8 }, (_, i) =>
      this.project([this.bounds[i & 2], this.bounds[1 + 2 * (i & 1)], this.heights[i >> 2]], HEADROOM * (i >> 2)),
    );
    const [xs, ys] = [corners.map(({ x }) => x), corners.map(({ y }) => y)];
    return [Math.min(...xs), Math.min(...ys), Math.max(...xs), Math.max(...ys)];
  }

  /** More than any point's distance from the origin, in metres. */
  reach() {
    return 2 * Math.hypot(...this.bounds, ...this.heights.map((z) => z * this.spread)) + 50;
  }

  /**
   * Turns the 3D view about what is in its middle, by angles in degrees.
   * @param {Plan} plan
   * @param {number} round
   * @param {number} higher
   */
  turn(plan, round, higher) {
    if (!this.isSolid) return;
    const [[right, up], z] = [this.axes, (this.heights[0] + this.heights[1]) / 2];
    const { x, y } = plan.centre;
    const ahead = (y - up[2] * z * this.spread) / this.axes[2][2];
    this.azimuth += round;
    this.elevation = Math.min(Math.max(this.elevation + higher, 3), 90);
    this.aim();
    plan.centre = this.project([x * right[0] - ahead * right[1], x * right[1] + ahead * right[0], z]);
    plan.redraw();
  }

  /**
   * Dragging turns the view.
   * @param {Plan} plan
   * @returns {Tool}
   */
  orbit(plan) {
    let from = { x: 0, y: 0 };
    let hasMoved = false;
    return {
      press: (_, { clientX: x, clientY: y }) => {
        from = { x, y };
        hasMoved = false;
      },
      drag: (_, { clientX: x, clientY: y }) => {
        hasMoved ||= Math.hypot(x - from.x, y - from.y) > 3;
        if (!hasMoved) return;
        this.turn(plan, (from.x - x) / 3, (y - from.y) / 3);
        from = { x, y };
      },
      release: (point) => {
        if (!hasMoved) plan.onClick(point);
      },
    };
  }
}
