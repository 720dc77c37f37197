// The live figures: head count, measuring points and charts.

import { drawChart } from "/web/chart.js";
import { SERIES } from "/web/colour.js";
import { byId, element } from "/web/dom.js";

/** @import { Chart } from "/web/chart.js" */
/**
 * @typedef {object} State A run after some steps, in metres and seconds.
 * @property {number} step
 * @property {number} time
 * @property {number} agents
 * @property {number} arrived
 * @property {"evacuated" | "stuck" | "time_limit" | null} end
 * @property {string[]} warnings
 * @property {number[]} people
 * @property {number[]} trails
 * @property {{id: number, physical: {density: number, speed: number | null, flow: number}}[]} points
 * @property {number[][][]} series Per point: time, density, speed (or null) and flow.
 * @property {number[][]} ages Per person who has arrived: age, time and speed.
 */

const ENDS = { evacuated: "", stuck: " Nobody can move any more.", time_limit: " The last step is reached." };
const LABELS = ["Time (s)", "Density (1/m²)", "Speed (m/s)", "Flow (1/(m·s))"];

/**
 * @param {number[][]} rows
 * @param {number} x
 * @param {number} y
 * @returns {[number, number][]}
 */
const columns = (rows, x, y) => rows.filter((row) => row[y] !== null).map((row) => [row[x], row[y]]);

/**
 * @param {State} state
 * @returns {Chart[]}
 */
function charts({ series, ages }) {
  /** @type {(x: number, y: number) => Chart} */
  const ofPoints = (x, y) => ({
    x: LABELS[x],
    y: LABELS[y],
    series: series.map((rows) => columns(rows, x, y)),
    dots: x > 0,
  });
  /** @type {(y: number, label: string) => Chart} */
  const ofAges = (y, label) => ({ x: "Age (years)", y: label, series: [columns(ages, 0, y)], dots: true });
  return [
    ...(series.length > 0 ? [ofPoints(0, 1), ofPoints(0, 2), ofPoints(1, 2), ofPoints(1, 3)] : []),
    ...(ages.length > 0 ? [ofAges(2, LABELS[2]), ofAges(1, "Arrival time (s)")] : []),
  ];
}

/**
 * @param {State} state
 * @param {(id: number) => unknown} removePoint
 */
export function showResults(state, removePoint) {
  const count = `${state.arrived} of ${state.agents} have arrived.${state.end ? ENDS[state.end] : ""}`;
  byId("status", HTMLElement).textContent = state.agents > 0 ? count : "Draw people and a target, or take a preset.";

  const rows = state.points.map(({ id, physical: { density, speed, flow } }, k) => {
    const name = element("td", {}, element("b", {}, `${id}`));
    name.style.color = SERIES[k % SERIES.length];
    const figures = [density, speed, flow].map((value) => element("td", {}, value?.toFixed(3) ?? "–"));
    const remove = element("button", { ariaLabel: `Remove point ${id}`, onclick: () => removePoint(id) }, "×");
    return element("tr", {}, name, ...figures, element("td", {}, remove));
  });
  const heading = ["", "1/m²", "m/s", "1/(m·s)"].map((unit) => element("th", {}, unit));
  const none = element("th", {}, "None. Drag a box with Measure.");
  byId("points", HTMLElement).replaceChildren(element("tr", {}, ...(rows.length > 0 ? heading : [none])), ...rows);

  const [panel, wanted] = [byId("charts", HTMLElement), charts(state)];
  if (panel.children.length !== wanted.length) {
    panel.replaceChildren(...wanted.map(() => element("canvas", { className: "chart" })));
  }
  for (const [k, canvas] of panel.querySelectorAll("canvas").entries()) drawChart(canvas, wanted[k]);
}
