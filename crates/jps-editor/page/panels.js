// The side panel: the properties of what is selected, and what the checks have found.

import { byId, element } from "/web/dom.js";
import { Fields } from "./fields.js";
import { labelOf, PARTS, STYLES } from "./kinds.js";
import { flat } from "./model.js";
import { distance, tidy } from "./snapping.js";

/** @import { Row } from "./fields.js" */
/** @import { Field } from "./kinds.js" */
/** @import { Door, Item, Model, Position, Remark } from "./model.js" */

const MAX_REMARKS = 30;
const fields = new Fields(byId("properties", HTMLElement));

/** @type {(count: number, what: string) => string} */
const counted = (count, what) => `${count} ${what}${count === 1 ? "" : "s"}`;

/**
 * @param {Model} model
 * @param {Field} field
 * @param {[number, Item][]} subjects
 * @returns {Row}
 */
function attribute(model, [name, label, type, usual], subjects) {
  const values = new Set(subjects.map(([, item]) => item.attributes?.[name] ?? ""));
  const value = values.size === 1 ? [...values][0] : "";
  /** @param {string} text */
  const set = (text) => model.change({ set: [subjects.map(([key]) => key), name, text] });
  if (type !== "goal" && !Array.isArray(type))
    return { name, label, type, value, usual: values.size > 1 ? "several" : usual, set };
  /** @type {[string, string][]} */
  const options = type === "goal" ? [[value === "-1" ? "-1" : "", "Any exit"]] : [...type];
  for (const [, goal] of type === "goal" ? model.of("goal", "stop") : [])
    options.push([goal.attributes?.id ?? "", labelOf(goal)]);
  if (!options.some(([own]) => own === value)) options.push([value, value]);
  return { name, label, type: options, value, set };
}

/**
 * Lengths and heights, which are set by moving points.
 * @param {Model} model
 * @param {[number, Item]} subject
 * @param {Door | undefined} door
 * @returns {Row[]}
 */
function measures(model, [key, { kind, points }], door) {
  /** @type {(label: string, name: string, value: number, set: (value: number) => unknown) => Row} */
  const measure = (label, name, value, set) => ({
    name,
    label,
    type: name === "length" ? "number" : "signed",
    value: `${Number(value.toFixed(3))}`,
    set: (text) => text && set(Number(text)),
  });
  if (points.length === 2) {
    const size = distance(flat(points[0]), flat(points[1]));
    /** @param {number} length */
    const resize = (length) => model.change({ resize: [key, length] });
    const width = points[1][0] - points[0][0];
    if (kind === "picture") return [measure("Width (m)", "length", width, (own) => resize((size * own) / width))];
    return [measure(kind === "door" ? "Clear width (m)" : "Length (m)", "length", door?.width ?? size, resize)];
  }
  const [low, high] = [Math.min, Math.max].map((pick) => pick(...points.map((at) => at[2])));
  /** @type {(from: number, to: number) => unknown} */
  const lift = (from, to) => {
    if (from >= to) throw new Error("The head of a stair must be higher than its foot.");
    /** @type {Position[]} */
    const lifted = points.map(([x, y, z]) => [x, y, tidy(from + ((z - low) * (to - from)) / (high - low))]);
    return model.change({ reshape: [key, lifted] });
  };
  if (kind !== "stair" || high === low) return [];
  return [
    measure("Foot at (m)", "foot", low, (z) => lift(z, high)),
    measure("Head at (m)", "head", high, (z) => lift(low, z)),
  ];
}

/**
 * What follows from an item's sizes, or keeps them from counting.
 * @param {Model} model
 * @param {[number, Item]} subject
 * @param {Door | undefined} door
 */
function noteOn(model, [key, { kind, points, attributes }], door) {
  const [a, b, c] = points.map(flat);
  if (attributes?.part) {
    const people = model.details.filter(([own, item]) => own === key && item.kind === "group").length;
    const size = [distance(a, b), ...(c ? [distance(b, c)] : [])].map((length) => length.toFixed(2)).join(" × ");
    return `It takes up ${size} m${people > 0 ? `, and seats ${people}` : ""}.`;
  }
  if (kind !== "door") return "";
  if (!door) return "It joins no rooms, so it is not simulated as a door.";
  const drawn = distance(a, b);
  return drawn - door.width > 0.005
    ? `It is drawn ${drawn.toFixed(2)} m wide, but a wall or an obstacle covers the rest.`
    : "";
}

/**
 * Shows the selection, or without one the project's settings.
 * @param {Model} model
 * @param {Record<string, () => unknown>} actions Buttons for a selection.
 */
export function showProperties(model, actions) {
  const selected = model.selected();
  const subjects = selected.length > 0 ? selected : model.of("settings");
  const [key, { kind, attributes = {} }] = subjects[0];
  const isOneKind = subjects.every(([, other]) => other.kind === kind && other.attributes?.part === attributes.part);
  const isPlain = subjects.length === 1 && !attributes.part;
  const door = isPlain && kind !== "stair" ? model.view.doors.find((own) => own.key === key) : undefined;
  const style = PARTS[attributes.part] ?? STYLES[kind];
  const id = ["goal", "stop"].includes(kind) ? attributes.id : attributes.group_id;
  const name =
    door?.title ?? (id === undefined ? style.title : `${style.title}${attributes.part ? ", group" : ""} ${id}`);
  byId("subject", HTMLElement).textContent = subjects.length > 1 ? `${subjects.length} things` : name;
  byId("note", HTMLElement).textContent = subjects.length === 1 ? noteOn(model, subjects[0], door) : "";

  const rows = (isOneKind ? style.fields : []).map((field) => attribute(model, field, subjects));
  const buttons = Object.entries(selected.length > 0 ? actions : {}).map(([label, onclick]) =>
    element("button", { onclick }, label),
  );
  const sizes = isPlain ? measures(model, subjects[0], door) : [];
  fields.show(subjects.map(([own]) => own).join(), [...sizes, ...rows], buttons);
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
export function showChecks({ view, remarks, leftOut }, goTo) {
  const all = [
    ...leftOut,
    ...(remarks ?? []).filter(({ text }) => !view.faults.some((own) => own.text === text)),
    ...view.faults,
  ];
  const [rooms, exits] = [
    new Set(view.rooms.map(({ ids }) => ids[0])).size,
    view.doors.filter((door) => door.isExit).length,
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
