// The side panel: the properties of what is selected, and what the checks have found.

import { byId, element } from "/web/dom.js";
import { labelOf, STYLES } from "./kinds.js";
import { flat } from "./model.js";
import { distance, tidy } from "./snapping.js";

/** @import { Field } from "./kinds.js" */
/** @import { Item, Model, Position, Remark } from "./model.js" */

const MAX_REMARKS = 30;

/** @type {(count: number, what: string) => string} */
const counted = (count, what) => `${count} ${what}${count === 1 ? "" : "s"}`;

/**
 * @param {string} label
 * @param {HTMLInputElement | HTMLSelectElement} control
 * @param {(value: string) => unknown} set
 */
function row(label, control, set) {
  control.onchange = () => {
    const { value } = control;
    control.blur();
    return set(value);
  };
  return element("label", { className: "field" }, label, control);
}

/**
 * @param {Model} model
 * @param {Field} field
 * @param {string} value
 */
function control(model, [name, , type], value) {
  if (type === "text" || type === "number") return element("input", { name, type, value, step: "any" });
  const goals = () => model.of("goal", "stop").map(([, item]) => [item.attributes?.id ?? "", labelOf(item)]);
  const options = type === "goal" ? [[value === "-1" ? "-1" : "", "Any exit"], ...goals()] : [...type];
  if (!options.some(([own]) => own === value)) options.push([value, value]);
  return element("select", { name }, ...options.map(([own, label]) => new Option(label, own, false, own === value)));
}

/**
 * Lengths and heights, which are set by moving points.
 * @param {Item} item
 * @param {(points: Position[]) => unknown} set
 */
function measures({ kind, points }, set) {
  /** @type {(label: string, name: string, value: number, moved: (value: number) => Position[]) => HTMLElement} */
  const measure = (label, name, value, moved) =>
    row(
      label,
      element("input", { name, type: "number", step: "any", value: `${Number(value.toFixed(3))}` }),
      (text) => text && set(moved(Number(text))),
    );
  if (points.length === 2) {
    const [a, b] = points;
    const size = kind === "picture" ? b[0] - a[0] : distance(flat(a), flat(b));
    /** @type {(value: number) => Position[]} */
    const stretched = (value) => [
      a,
      [tidy(a[0] + ((b[0] - a[0]) * value) / size), tidy(a[1] + ((b[1] - a[1]) * value) / size), b[2]],
    ];
    return [measure(kind === "picture" ? "Width (m)" : "Length (m)", "length", size, stretched)];
  }
  const [low, high] = [Math.min, Math.max].map((pick) => pick(...points.map((at) => at[2])));
  /** @type {(from: number, to: number) => Position[]} */
  const lifted = (from, to) => points.map(([x, y, z]) => [x, y, tidy(from + ((z - low) * (to - from)) / (high - low))]);
  const ends = [
    measure("Foot at (m)", "foot", low, (z) => (z < high ? lifted(z, high) : points)),
    measure("Head at (m)", "head", high, (z) => (z > low ? lifted(low, z) : points)),
  ];
  return kind === "stair" && high > low ? ends : [];
}

let shownProperties = "";

/**
 * Shows the selection, or without one the project's settings.
 * @param {Model} model
 * @param {Record<string, () => unknown>} actions Buttons for a selection.
 */
export function showProperties(model, actions) {
  const selected = model.selected();
  const subjects = selected.length > 0 ? selected : model.of("settings");
  const [[key, item], isOneKind] = [subjects[0], subjects.every(([, other]) => other.kind === subjects[0][1].kind)];
  const door = subjects.length === 1 && item.kind !== "stair" && model.view.doors.find((own) => own[0] === key);
  const name = door ? `${door[2] ? "Exit" : STYLES[item.kind].title} ${door[1]}` : STYLES[item.kind].title;
  byId("subject", HTMLElement).textContent = subjects.length > 1 ? `${subjects.length} things` : name;
  // Building the fields again would take the focus from one that is being typed in.
  const state = JSON.stringify([item, subjects.map(([own]) => own)]);
  if (state === shownProperties) return;
  shownProperties = state;

  /** @type {(change: (item: Item) => Partial<Item>) => Promise<void>} */
  const change = (change) => {
    // A field is left by a click that may select something else, so the subjects are those that it was made for.
    const keys = new Set(subjects.map(([own]) => own));
    return model.edit(
      [...model.items].filter(([own]) => keys.has(own)).map(([own, old]) => [own, { ...old, ...change(old) }]),
    );
  };
  const fields = (isOneKind ? STYLES[item.kind].fields : []).map((field) =>
    row(field[1], control(model, field, item.attributes?.[field[0]] ?? ""), (value) =>
      change(({ attributes }) => ({
        attributes: Object.fromEntries(
          Object.entries({ ...attributes, [field[0]]: value }).filter(([, text]) => text !== ""),
        ),
      })),
    ),
  );
  const sizes = subjects.length === 1 ? measures(item, (points) => change(() => ({ points }))) : [];
  const buttons = Object.entries(selected.length > 0 ? actions : {}).map(([label, onclick]) =>
    element("button", { onclick }, label),
  );
  byId("properties", HTMLElement).replaceChildren(...fields, ...sizes, ...buttons);
}

/**
 * @param {Remark} remark
 * @param {(remark: Remark) => void} [goTo]
 */
export function remarkElement(remark, goTo) {
  const className = `remark ${remark.isError ? "error" : "warning"}`;
  const parts = [remark.text, element("span", { className: "faint" }, remark.help ?? "")];
  return goTo && remark.at
    ? element("button", { className, onclick: () => goTo(remark) }, ...parts)
    : element("div", { className }, ...parts);
}

/**
 * @param {Model} model
 * @param {(remark: Remark) => void} goTo
 */
export function showChecks({ view, remarks }, goTo) {
  const all = [...(remarks ?? []).filter(({ text }) => !view.faults.some((own) => own.text === text)), ...view.faults];
  const [rooms, exits] = [
    new Set(view.rooms.map(({ ids }) => ids[0])).size,
    view.doors.filter((door) => door[2]).length,
  ];
  const area = view.rooms.reduce((sum, room) => sum + room.area, 0);
  const verdict = !remarks ? "Checking…" : all.length === 0 ? "No faults." : "";
  const totals = `${counted(rooms, "room")}, ${counted(view.doors.length - exits, "door")}, ${counted(exits, "exit")}, ${area.toFixed(1)} m². ${verdict}`;
  byId("totals", HTMLElement).textContent = rooms > 0 ? totals : "Draw a room, or import a plan.";
  const more = all.length > MAX_REMARKS ? "and more" : "";
  byId("faults", HTMLElement).replaceChildren(
    ...all.slice(0, MAX_REMARKS).map((remark) => remarkElement(remark, goTo)),
    more,
  );
}
