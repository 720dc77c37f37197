// The fields of the panel. They stay in place while their values change, so that the focus does too.

import { element, showError } from "/web/dom.js";

/**
 * @typedef {object} Row
 * @property {string} name
 * @property {string} label
 * @property {"text" | "count" | "number" | "signed" | [value: string, label: string][]} type
 * @property {string} value
 * @property {string} [usual] What counts while it is empty.
 * @property {(value: string) => unknown} set
 */

/**
 * A number as it is typed, with a point or a comma. It throws, and names the field, if it is none of its type.
 * @param {string} text
 * @param {string} label
 * @param {"count" | "number" | "signed"} type
 */
export function typedNumber(text, label, type) {
  const plain = text.trim().replace(",", ".").replace("−", "-");
  const [pattern, help] = /** @type {const} */ ({
    count: [/^\d+$/, "give a whole number, without a point or a comma"],
    number: [/^(\d+\.?\d*|\.\d+)$/, "give a number of 0 or more, such as 0.8"],
    signed: [/^-?(\d+\.?\d*|\.\d+)$/, "give a number, such as -1.5"],
  })[type];
  if (!pattern.test(plain)) throw new Error(`${label} is ${plain ? `"${text.trim()}"` : "empty"}\n${help}`);
  return Number(plain);
}

export class Fields {
  #parent;
  #layout = "";
  /** @type {{row: Row, control: HTMLInputElement | HTMLSelectElement, shown: string}[]} */
  #fields = [];

  /** @param {HTMLElement} parent */
  constructor(parent) {
    this.#parent = parent;
  }

  /**
   * @param {string} subject The fields are made anew only for another one.
   * @param {Row[]} rows
   * @param {HTMLElement[]} buttons
   */
  show(subject, rows, buttons) {
    const layout = JSON.stringify([subject, rows.map(({ name, type }) => [name, type])]);
    if (layout !== this.#layout) {
      this.#layout = layout;
      this.#fields = rows.map((row) => this.#make(row));
      const labels = this.#fields.map(({ row, control }) =>
        element("label", { className: "field" }, row.label, control),
      );
      this.#parent.replaceChildren(...labels, ...buttons);
    }
    this.#fields.forEach((field, at) => {
      const isBeingTyped = field.control === document.activeElement && field.control.value !== field.shown;
      field.row = rows[at];
      // Setting the same value would drop the selection that Tab has made.
      if (!isBeingTyped && field.control.value !== field.row.value) field.control.value = field.row.value;
      if (!isBeingTyped) field.shown = field.row.value;
    });
  }

  /** @param {Row} row */
  #make(row) {
    const { name, type, label } = row;
    const control = Array.isArray(type)
      ? element("select", { name }, ...type.map(([value, text]) => new Option(text, value)))
      : element("input", {
          name,
          placeholder: row.usual ?? "",
          autocomplete: "off",
          inputMode: type === "text" ? "text" : "decimal",
        });
    const field = { row, control, shown: control.value };
    const commit = async () => {
      const text = control.value;
      if (text === field.shown) return;
      field.shown = text;
      try {
        const isNumber = type !== "text" && !Array.isArray(type) && text.trim() !== "";
        await field.row.set(isNumber ? `${typedNumber(text, label, type)}` : text);
      } catch (refusal) {
        showError(refusal);
      } finally {
        // A value that has been refused or adjusted must not stay on show.
        if (control.value === text) control.value = field.shown = field.row.value;
      }
    };
    control.onchange = control.onblur = commit;
    control.onkeydown = ({ key }) => {
      if (key === "Escape") control.value = field.shown;
      if (key === "Enter") commit();
      if (key === "Enter" || key === "Escape") control.blur();
    };
    return field;
  }
}
