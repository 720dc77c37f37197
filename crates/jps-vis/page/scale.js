// The form for the unit and the frame rate of a trajectory that does not state them.

import { call } from "/web/api.js";
import { byId, numberOrNullIn } from "/web/dom.js";

/** @import { Status } from "./wire.js" */

const form = byId("scale", HTMLFormElement);
const opener = byId("change-scale", HTMLButtonElement);
const unit = byId("unit", HTMLSelectElement);
const fps = byId("fps", HTMLInputElement);

/** @type {Status["scale"]} */
let shown = null;

/** @param {boolean} isOpen */
function reset(isOpen) {
  form.hidden = !isOpen;
  opener.hidden = !shown;
  byId("scaled", HTMLElement).textContent = `Unit and frame rate of ${shown?.name}`;
  unit.value = shown?.unit ?? "";
  fps.value = `${shown?.fps ?? ""}`;
  if (isOpen) unit.focus();
}

/** @param {Status["scale"]} scale */
export function showScale(scale) {
  if (JSON.stringify(scale) === JSON.stringify(shown)) return;
  shown = scale;
  reset(scale?.isAsked ?? false);
}

/** @param {(question: () => Promise<Status>) => Promise<void>} ask Has the program open files, and shows the result. */
export function setUpScale(ask) {
  const cancel = () => ask(() => call("give_up")).then(() => reset(false));
  opener.onclick = () => reset(true);
  byId("cancel-scale", HTMLButtonElement).onclick = cancel;
  form.onkeydown = async ({ key }) => {
    if (key === "Escape") await cancel();
  };
  form.onsubmit = async (event) => {
    event.preventDefault();
    const scale = [unit.value, numberOrNullIn(fps)];
    await ask(() => call("rescale", scale));
    reset(shown?.isAsked ?? false);
  };
}
