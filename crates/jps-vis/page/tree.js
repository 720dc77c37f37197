// The tree of rooms and subrooms, which shows, hides and isolates them.

import { element } from "/web/dom.js";

/** @import { Outline } from "./wire.js" */
/** @typedef {Outline["rooms"][number]["subrooms"]} Subrooms */

export class Tree {
  /** @type {Set<number>} Subrooms, by index. */
  hidden = new Set();
  /** @type {{box: HTMLInputElement, subrooms: Subrooms}[]} */
  #rows = [];
  /** @type {Subrooms} */
  #all = [];
  #container;
  #changed;

  /**
   * @param {HTMLElement} container
   * @param {(isolated: Subrooms) => unknown} changed
   */
  constructor(container, changed) {
    this.#container = container;
    this.#changed = changed;
  }

  /** @param {Outline["rooms"]} rooms */
  fill(rooms) {
    this.hidden.clear();
    this.#rows = [];
    this.#all = rooms.flatMap((room) => room.subrooms);
    const branches = rooms.map(({ name, subrooms }) => {
      const leaves = subrooms.map((subroom) => element("div", {}, ...this.#row(subroom.name, [subroom])));
      return element("details", {}, element("summary", {}, ...this.#row(name, subrooms)), ...leaves);
    });
    this.#container.replaceChildren(...branches);
  }

  showAll() {
    this.hidden.clear();
    this.#update([]);
  }

  /**
   * @param {string} name
   * @param {Subrooms} subrooms
   */
  #row(name, subrooms) {
    const box = element("input", { type: "checkbox", checked: true });
    box.onchange = () => {
      for (const { index } of subrooms) this.hidden[box.checked ? "delete" : "add"](index);
      this.#update([]);
    };
    const isolate = () => {
      this.hidden = new Set(this.#all.map(({ index }) => index));
      for (const { index } of subrooms) this.hidden.delete(index);
      this.#update(subrooms);
    };
    this.#rows.push({ box, subrooms });
    return [element("button", { className: "small", onclick: isolate }, "Only"), element("label", {}, box, name)];
  }

  /** @param {Subrooms} isolated */
  #update(isolated) {
    for (const { box, subrooms } of this.#rows) {
      const count = subrooms.filter(({ index }) => this.hidden.has(index)).length;
      Object.assign(box, { checked: count === 0, indeterminate: count > 0 && count < subrooms.length });
    }
    this.#changed(isolated);
  }
}
