// The dialog that shows what an import would give, and takes the user's choices.

import { call } from "/web/api.js";
import { byId, element } from "/web/dom.js";
import { remarkElement } from "./panels.js";

/** @import { Model, Remark } from "./model.js" */
/** @typedef {{layers: {name: string, role: string, count: number, note: string}[], lines: [string, string][], faults: Remark[]}} Survey */

const ROLES = [
  "wall",
  "door",
  "crossing",
  "floor",
  "obstacle",
  "exit",
  "start",
  "parameters",
  "journeys",
  "waypoints",
  "ignore",
];

/**
 * Asks about the plan that the program holds.
 * @param {string} name
 * @param {Model} model
 * @param {() => void} whenImported
 */
export function offerImport(name, model, whenImported) {
  const [dialog, unit, accept] = [
    byId("importing", HTMLDialogElement),
    byId("unit", HTMLSelectElement),
    byId("import", HTMLButtonElement),
  ];
  /** @type {Map<string, string>} */
  const roles = new Map();
  /** @type {Remark[]} */
  let doubts = [];
  const request = () => [
    name,
    { unit: unit.value || null, tolerance: byId("tolerance", HTMLInputElement).valueAsNumber || 0, layers: [...roles] },
  ];
  const survey = () =>
    model.inTurn(async () => {
      /** @type {Survey} */
      const { layers, lines, faults } = await call("survey", request());
      const rows = layers.map(({ name, role, count, note }) => {
        const options = [...new Set([...ROLES, role])].map((own) => new Option(own, own, false, own === role));
        const choice = element(
          "select",
          { ariaLabel: name, onchange: () => roles.set(name, choice.value) },
          ...options,
        );
        return element("tr", {}, ...[name, choice, `${count}`, note].map((cell) => element("td", {}, cell)));
      });
      byId("layers", HTMLElement).replaceChildren(...rows);
      const findings = lines.map(([heading, text], at) =>
        element("tr", {}, element("th", {}, heading === lines[at - 1]?.[0] ? "" : heading), element("td", {}, text)),
      );
      byId("findings", HTMLElement).replaceChildren(...findings);
      byId("doubts", HTMLElement).replaceChildren(...faults.map((fault) => remarkElement(fault)));
      doubts = faults;
      accept.disabled = faults.some((fault) => fault.isError);
    });
  unit.value = "";
  accept.disabled = true;
  byId("plan-name", HTMLElement).textContent = `Import ${name} in place of the storey at ${model.z.toFixed(2)} m`;
  byId("choices", HTMLElement).onchange = survey;
  byId("cancel", HTMLElement).onclick = () => dialog.close();
  accept.onclick = async () => {
    dialog.close();
    await model.ask("import_onto", [model.z, request()]);
    // Those that start with their place are the checks' own, which come by themselves.
    model.leftOut = doubts
      .filter(({ at, text }) => at && !text.startsWith("at ("))
      .map((own) => ({ ...own, z: model.z }));
    model.onChange();
    whenImported();
  };
  dialog.showModal();
  return survey();
}
