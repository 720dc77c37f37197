// The keys to the colours: over the picture, and under one that is saved.

import { css } from "/web/colour.js";
import { byId, element } from "/web/dom.js";

/** @import { Rgb } from "/web/colour.js" */
/** @import { Legend } from "./wire.js" */

/** Sizes under a saved picture, in CSS pixels. */
const ROW = 20;
const MARGIN = 10;
const SWATCH = 12;
const BAR = 110;

let shown = "";

/** @param {Legend[]} legends */
export function showLegends(legends) {
  if (JSON.stringify(legends) === shown) return;
  shown = JSON.stringify(legends);
  /** @type {(tag: "i" | "b", background: string) => HTMLElement} */
  const swatch = (tag, background) => {
    const made = element(tag);
    made.style.background = background;
    return made;
  };
  const keys = legends.map(({ title, entries, isScale }) => {
    const key = element("span", { className: "legend" }, element("span", { className: "faint" }, title));
    if (isScale) {
      const bar = swatch("i", `linear-gradient(to right, ${entries.map(([colour]) => css(colour))})`);
      key.append(entries[0][1], bar, entries[entries.length - 1][1]);
    } else {
      for (const [colour, label] of entries) key.append(element("span", {}, swatch("b", css(colour)), label));
    }
    return key;
  });
  byId("legends", HTMLElement).replaceChildren(...keys);
}

/**
 * What stays together in a row: colours between two texts.
 * @param {Legend} legend
 * @returns {{before: string, colours: Rgb[], after: string}[]}
 */
function pieces({ title, entries, isScale }) {
  if (isScale) {
    const colours = entries.map(([colour]) => colour);
    return [{ before: `${title}  ${entries[0][1]}`, colours, after: entries[entries.length - 1][1] }];
  }
  return entries.map(([colour, after], place) => ({ before: place === 0 ? title : "", colours: [colour], after }));
}

/**
 * A copy of the picture with a caption and the legends under it, in as many rows as they need.
 * @param {HTMLCanvasElement} picture
 * @param {string} caption
 * @param {Legend[]} legends
 */
export function withLegends(picture, caption, legends) {
  const copy = element("canvas");
  const context = /** @type {CanvasRenderingContext2D} */ (copy.getContext("2d"));
  const style = { font: "12px system-ui, sans-serif", textBaseline: "middle" };
  Object.assign(context, style);
  /** @param {string} text */
  const widthOf = (text) => (text ? context.measureText(text).width + 6 : 0);

  let x = MARGIN;
  let row = 0;
  const placed = [{ before: caption, colours: [], after: "" }, ...legends.flatMap(pieces)].map((piece) => {
    const bar = piece.colours.length > 1 ? BAR : SWATCH * piece.colours.length;
    const width = widthOf(piece.before) + bar + widthOf(piece.after) + MARGIN;
    if (x > MARGIN && x + width > picture.clientWidth) [x, row] = [MARGIN, row + 1];
    x += width;
    return { ...piece, bar, left: x - width, y: (row + 0.5) * ROW + MARGIN / 2 };
  });

  const ratio = picture.width / picture.clientWidth;
  Object.assign(copy, { width: picture.width, height: picture.height + ((row + 1) * ROW + MARGIN) * ratio });
  Object.assign(context, style, { fillStyle: "#fff" });
  context.fillRect(0, 0, copy.width, copy.height);
  context.drawImage(picture, 0, 0);
  context.setTransform(ratio, 0, 0, ratio, 0, picture.height);
  for (const { before, colours, after, bar, left, y } of placed) {
    const start = Math.round(left + widthOf(before));
    colours.forEach((colour, place) => {
      const from = Math.round((bar * place) / colours.length);
      context.fillStyle = css(colour);
      context.fillRect(start + from, y - SWATCH / 2, bar - from, SWATCH);
    });
    context.fillStyle = "#1f2328";
    context.fillText(before, left, y);
    context.fillText(after, start + bar + 4, y);
  }
  return copy;
}
