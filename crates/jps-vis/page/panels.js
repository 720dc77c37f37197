// What stands round the picture: legends, the evacuation curve, and the person who is followed.

import { drawChart } from "/web/chart.js";
import { css, SERIES } from "/web/colour.js";
import { byId, element } from "/web/dom.js";

/** @import { Frames, Legend, Moment } from "./wire.js" */

let shownLegends = "";

/** @param {Legend[]} legends */
export function showLegends(legends) {
  if (JSON.stringify(legends) === shownLegends) return;
  shownLegends = JSON.stringify(legends);
  /** @type {(tag: "i" | "b", background: string) => HTMLElement} */
  const swatch = (tag, background) => {
    const made = element(tag);
    made.style.background = background;
    return made;
  };
  const keys = legends.map(({ title, entries, isScale }) => {
    const bar = swatch("i", `linear-gradient(to right, ${entries.map(([colour]) => css(colour))})`);
    const parts = isScale
      ? [entries[0][1], bar, entries[entries.length - 1][1]]
      : entries.flatMap(([colour, label]) => [swatch("b", css(colour)), label]);
    return element("span", { className: "legend" }, element("span", { className: "faint" }, title), ...parts);
  });
  byId("legends", HTMLElement).replaceChildren(...keys);
}

/**
 * The head count over time, with a line at the frame that is shown.
 * @param {HTMLCanvasElement} canvas
 * @param {Frames} frames
 * @param {number} frame
 */
export function drawCurve(canvas, { first, last, curve }, frame) {
  const [width, height] = [canvas.clientWidth, canvas.clientHeight].map((side) => side * devicePixelRatio);
  const context = Object.assign(canvas, { width, height }).getContext("2d");
  if (!context) return;
  const most = Math.max(...curve.map(([, people]) => people));
  /** @param {number} at */
  const across = (at) => ((at - first) / Math.max(last - first, 1)) * (width - 2);
  context.moveTo(0, height);
  for (const [at, people] of curve) context.lineTo(across(at), height - (people / most) * (height - 1));
  context.lineTo(across(last), height);
  context.fillStyle = "#b5d0ec";
  context.fill();
  context.fillStyle = SERIES[0];
  context.fillRect(across(frame), 0, 2, height);
}

/**
 * @param {{id: string, speeds: [number, number][]} | null} person
 * @param {Moment} moment
 */
export function showPerson(person, { followed, time }) {
  byId("person", HTMLElement).hidden = !person;
  if (!person) return;
  byId("who", HTMLElement).textContent = `Person ${person.id}`;
  const speed = followed?.speed?.toFixed(2);
  byId("speed", HTMLOutputElement).value = followed ? (speed ? `${speed} m/s` : "") : "Not in view";
  const top = Math.max(...person.speeds.map(([, value]) => value), 0.1);
  /** @type {[number, number][]} */
  const now = [0, top].map((value) => [time, value]);
  const series = [person.speeds, followed ? now : []];
  drawChart(byId("speeds", HTMLCanvasElement), { x: "Time (s)", y: "Speed (m/s)", series });
}
