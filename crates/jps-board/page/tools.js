// The drawing tools. A stroke is collected as boxes of cells, and sent as one edit when it ends.

import { byId, numberIn, numberOrNullIn, onKey } from "/web/dom.js";

/** @import { Plan, Point, Tool } from "/web/plan.js" */
/** @typedef {[Point, Point]} Box */

/** @param {Point} point */
const cell = ({ x, y }) => ({ x: Math.floor(x), y: Math.floor(y) });

/** @param {number} index No grid reaches as far as the upper limit. */
const clamp = (index) => Math.min(Math.max(index, 0), 1e9);

/**
 * The cells after `from` up to `to`, each sharing a side with the one before, so that a drawn wall has no leak.
 * @param {Point} from
 * @param {Point} to
 * @returns {Point[]}
 */
function line(from, to) {
  const [across, down] = [Math.abs(to.x - from.x), Math.abs(to.y - from.y)];
  const cells = [];
  for (let x = 0, y = 0; x < across || y < down; ) {
    if ((x + 0.5) * down < (y + 0.5) * across) x++;
    else y++;
    cells.push({ x: from.x + x * Math.sign(to.x - from.x), y: from.y + y * Math.sign(to.y - from.y) });
  }
  return cells;
}

/**
 * @param {string} kind
 * @param {Box[]} sketch
 * @returns {object | null} The edit, unless all of the stroke is left of the grid or above it.
 */
function toEdit(kind, sketch) {
  const boxes = sketch
    .filter(([a, b]) => Math.max(a.x, b.x) >= 0 && Math.max(a.y, b.y) >= 0)
    .map((box) => box.map(({ x, y }) => ({ x: clamp(x), y: clamp(y) })));
  if (boxes.length === 0) return null;
  /** @param {string} id */
  const field = (id) => byId(id, HTMLInputElement);
  if (kind === "person") return { kind, boxes, speed: numberIn(field("speed")) };
  if (kind !== "point") return { kind, boxes };
  const delay = numberOrNullIn(field("delay")) ?? 0;
  return { kind, corners: boxes[0], delay, duration: numberOrNullIn(field("duration")) };
}

/**
 * @param {Plan} plan
 * @param {(boxes: Box[]) => void} showSketch
 * @param {(edit: object) => Promise<void>} send
 */
export function setUpTools(plan, showSketch, send) {
  /**
   * @param {string} kind
   * @returns {Tool}
   */
  const tool = (kind) => {
    /** @type {Box[]} */
    let sketch = [];
    let isBox = false;
    return {
      press(point, event) {
        isBox = event.shiftKey || kind === "point";
        sketch = [[cell(point), cell(point)]];
        showSketch(sketch);
      },
      drag(point) {
        if (isBox) sketch[0][1] = cell(point);
        else for (const next of line(sketch[sketch.length - 1][0], cell(point))) sketch.push([next, next]);
        showSketch(sketch);
      },
      async release() {
        try {
          const edit = toEdit(kind, sketch);
          if (edit) await send(edit);
        } finally {
          showSketch([]);
        }
      },
    };
  };

  const buttons = [...byId("tools", HTMLElement).querySelectorAll("button")];
  buttons.forEach((button, k) => {
    button.onclick = () => {
      for (const other of buttons) other.ariaPressed = `${other === button}`;
      for (const field of document.querySelectorAll("[data-tool]")) {
        field.toggleAttribute("hidden", field.getAttribute("data-tool") !== button.value);
      }
      plan.tool = button.value === "pan" ? null : tool(button.value);
      plan.canvas.classList.toggle("drawing", plan.tool !== null);
    };
    onKey(`${k + 1}`, `Tool: ${button.textContent}`, () => button.click());
  });
  buttons[0].click();
}
