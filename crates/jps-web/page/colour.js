// Colours that are perceptually even and safe for the colour-blind.

import { element } from "./dom.js";

/** @typedef {[number, number, number]} Rgb */

/** Nine even samples of viridis (van der Walt and Smith, CC0). */
const VIRIDIS = [0x440154, 0x472d7b, 0x3b528b, 0x2c728e, 0x21918c, 0x28ae80, 0x5ec962, 0xaddc30, 0xfde725];

/** For series that have no order (Okabe and Ito). */
export const SERIES = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9"];

/**
 * @param {number} share From 0 to 1.
 * @returns {Rgb}
 */
export function viridis(share) {
  const at = Math.min(Math.max(share || 0, 0), 1) * (VIRIDIS.length - 1);
  const low = Math.min(Math.floor(at), VIRIDIS.length - 2);
  /** @param {number} shift */
  const channel = (shift) => {
    const [a, b] = [(VIRIDIS[low] >> shift) & 255, (VIRIDIS[low + 1] >> shift) & 255];
    return Math.round(a + (b - a) * (at - low));
  };
  return [channel(16), channel(8), channel(0)];
}

/**
 * @param {Rgb} rgb
 * @returns {string}
 */
export function css(rgb) {
  return `rgb(${rgb.join(" ")})`;
}

/**
 * A viridis bar between two labels.
 * @param {string} low
 * @param {string} high
 * @returns {HTMLElement}
 */
export function legend(low, high) {
  const bar = element("i");
  bar.style.background = `linear-gradient(to right, ${VIRIDIS.map((_, k) => css(viridis(k / (VIRIDIS.length - 1))))})`;
  return element("span", { className: "legend" }, low, bar, high);
}
