// A small chart for a side panel. Figures for papers come from Rust.

import { SERIES } from "./colour.js";

/**
 * @typedef {object} Chart
 * @property {string} x The label of the x axis.
 * @property {string} y The label of the y axis.
 * @property {[number, number][][]} series Each has its own colour, in the order of `SERIES`.
 * @property {boolean} [dots] Dots in place of lines.
 * @property {number} [marked] An x at which there is an upright line, if it is on the axis.
 */

/**
 * Round values that span `values`.
 * @param {number[]} values
 * @returns {number[]}
 */
function ticks(values) {
  const low = values.reduce((a, b) => Math.min(a, b), values[0] ?? 0);
  const highest = values.reduce((a, b) => Math.max(a, b), low);
  const high = highest - low > 1e-6 * Math.abs(low) ? highest : low + 1;
  const power = 10 ** Math.floor(Math.log10((high - low) / 4));
  const step = ([1, 2, 5].find((factor) => factor * power * 4.001 >= high - low) ?? 10) * power;
  const first = Math.floor(low / step + 1e-6);
  const length = Math.ceil(high / step - 1e-6) - first + 1;
  return Array.from({ length }, (_, k) => Number(((first + k) * step).toPrecision(12)));
}

/**
 * The x axis fits the data, and the y axis holds 0 too.
 * @param {HTMLCanvasElement} canvas CSS sets its size.
 * @param {Chart} chart
 */
export function drawChart(canvas, { x: xLabel, y: yLabel, series, dots = false, marked = NaN }) {
  const [width, height] = [canvas.clientWidth, canvas.clientHeight];
  Object.assign(canvas, { width: width * devicePixelRatio, height: height * devicePixelRatio });
  const context = canvas.getContext("2d");
  if (!context) return;
  context.scale(devicePixelRatio, devicePixelRatio);
  const xs = ticks(series.flat().map(([x]) => x));
  const ys = ticks([0, ...series.flat().map(([, y]) => y)]);
  canvas.role = "img";
  canvas.ariaLabel = `${yLabel} from ${ys[0]} to ${ys.at(-1)}, over ${xLabel} from ${xs[0]} to ${xs.at(-1)}`;
  /** @type {(value: number, axis: number[]) => number} */
  const share = (value, axis) => (value - axis[0]) / (axis[axis.length - 1] - axis[0]);
  /** @param {number} x */
  const across = (x) => 38 + share(x, xs) * (width - 52);
  /** @param {number} y */
  const down = (y) => height - 32 - share(y, ys) * (height - 54);

  Object.assign(context, { font: "11px system-ui, sans-serif", fillStyle: "#59636e", strokeStyle: "#e1e5ea" });
  context.fillText(yLabel, 0, 11);
  context.textAlign = "right";
  for (const y of ys) {
    context.fillText(`${y}`, 33, down(y) + 4);
    context.strokeRect(38, down(y), width - 52, 0);
  }
  context.textAlign = "center";
  for (const x of xs) context.fillText(`${x}`, across(x), height - 18);
  context.fillText(xLabel, (width + 24) / 2, height - 3);

  context.fillStyle = SERIES[1];
  if (marked >= xs[0] && marked <= xs[xs.length - 1]) context.fillRect(across(marked) - 0.75, 22, 1.5, height - 54);

  series.forEach((points, k) => {
    const colour = SERIES[k % SERIES.length];
    Object.assign(context, { fillStyle: colour, strokeStyle: colour, lineWidth: 1.5, lineJoin: "round" });
    context.beginPath();
    for (const [x, y] of points) {
      if (dots) context.rect(across(x) - 1.5, down(y) - 1.5, 3, 3);
      else context.lineTo(across(x), down(y));
    }
    if (dots) context.fill();
    else context.stroke();
  });
}
