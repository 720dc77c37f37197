// The drawing board: wires the controls to the program, which holds the scenario and runs it.

import { call, callForBytes } from "/web/api.js";
import { legend } from "/web/colour.js";
import { byId, clearNotices, download, labelOf, notify, numberIn, onFile, onKey } from "/web/dom.js";
import { Plan } from "/web/plan.js";
import { Playback } from "/web/playback.js";
import { Picture } from "./picture.js";
import { showResults } from "./results.js";
import { setUpTools } from "./tools.js";

/** @import { Rgb } from "/web/colour.js" */
/**
 * @typedef {object} Scene
 * @property {number} width
 * @property {number} height
 * @property {Record<string, string | number | boolean>} rules
 * @property {string} seed
 * @property {{id: number, upper_left: {x: number, y: number}, width: number, height: number}[]} points
 * @property {number} highestCost
 * @property {string | null} file
 * @property {boolean} isSaved
 * @property {number} version
 * @property {[number, number] | null} speeds The lowest and the highest, in m/s.
 * @property {boolean} canUndo
 * @property {Look} look
 * @property {[string, string][]} presets
 * @property {string[]} warnings
 */
/**
 * @typedef {object} Look
 * @property {Record<"empty" | "target" | "obstacle" | "pedestrian", Rgb>} colors
 * @property {{width: number, height: number} | null} window_size
 * @property {number | null} buttons_height
 * @property {number | null} step_ms
 */

/** How often the page looks whether another tab has changed something. */
const POLL_MS = 500;

/** @param {string} id */
const input = (id) => byId(id, HTMLInputElement);
/** @param {string} id */
const button = (id) => byId(id, HTMLButtonElement);
const presets = byId("preset", HTMLSelectElement);
const rules = /** @type {HTMLInputElement[]} */ ([...document.querySelectorAll("#rules [name]")]);

/** @type {Scene} */
let scene = await call("scene");
let picture = new Picture(scene, new Uint8Array());
const plan = new Plan(byId("grid", HTMLCanvasElement), () => picture.draw(plan), { yDown: true });
const playback = new Playback(byId("playback", HTMLElement), {
  advance: (steps) => inTurn(() => catchUp().then(() => advance(steps))),
  restart: () => change("reset"),
});

/** @type {Promise<unknown>} */
let queue = Promise.resolve();
let waiting = 0;
let shownStep = 0;
/** @type {HTMLInputElement | null} The rule that is being typed, and has not been sent yet. */
let typedRule = null;
/** @type {Promise<unknown> | null} The rule that is on its way to the program. */
let sentRule = null;

/**
 * Runs one task after all earlier ones, so that answers cannot overtake each other.
 * @template T
 * @param {() => Promise<T>} task
 * @returns {Promise<T>}
 */
async function inTurn(task) {
  document.body.ariaBusy = `${++waiting > 0}`;
  const done = queue.then(task).finally(() => {
    document.body.ariaBusy = `${--waiting > 0}`;
  });
  // This marks `done` as handled. A fault still shows, since an async function returns a promise of its own.
  queue = done.catch(() => {});
  return done;
}

/** @param {number} steps */
async function advance(steps) {
  /** @type {import("./results.js").State} */
  const state = await call("step", steps);
  shownStep = state.step;
  playback.hasEnded = state.end !== null;
  picture.people = state.people;
  picture.addTrails(state.trails);
  plan.redraw();
  playback.show(`Step ${state.step} · ${state.time.toFixed(1)} s`);
  showResults(state, (id) => change("edit", { kind: "remove_point", id }));
  if (steps > 0) for (const warning of state.warnings) notify(warning, "warning");
  return state.end === null;
}

async function showCosts() {
  const isShown = input("show-costs").checked;
  picture.showCosts(isShown ? new Uint8Array(await callForBytes("costs")) : null);
  byId("legend", HTMLElement).replaceChildren(isShown ? legend("0", `${scene.highestCost.toFixed(1)} m`) : "");
  plan.redraw();
}

function showControls() {
  for (const field of rules.filter((field) => field !== typedRule)) {
    const value = field.name === "seed" ? scene.seed : scene.rules[field.name];
    Object.assign(field, typeof value === "boolean" ? { checked: value } : { value });
  }
  button("undo").disabled = !scene.canUndo;
  button("revert").disabled = scene.isSaved;
  const speeds = [...new Set(scene.speeds?.map((speed) => Number(speed.toPrecision(3))))].join(" to ");
  byId("speeds", HTMLElement).textContent = speeds && `Free speed: ${speeds} m/s`;
  button("save").hidden = scene.file === null;
  const name = scene.file ? `${scene.file}${scene.isSaved ? "" : " (not saved)"} · ` : "";
  byId("file", HTMLElement).textContent = `${name}${scene.width} × ${scene.height} cells`;
}

/** @param {Scene} now */
async function showScene(now) {
  const isResized = now.width !== scene.width || now.height !== scene.height;
  scene = now;
  showControls();
  picture = new Picture(scene, new Uint8Array(await callForBytes("terrain")));
  picture.showsTrails = input("show-trails").checked;
  for (const warning of scene.warnings) notify(warning, "warning");
  await Promise.all([showCosts(), advance(0)]);
  if (isResized) fit();
}

function fit() {
  plan.fit([0, 0, scene.width, scene.height]);
}

/** Shows what another tab has changed or run. */
async function catchUp() {
  const [version, step] = await call("version");
  if (version !== scene.version) await showScene(await call("scene"));
  else if (step !== shownStep) await advance(0);
}

/**
 * The name of a call that means the scenario as this page shows it. The program refuses it for any other.
 * @param {string} name
 */
const asShown = (name) => `${name}/${scene.version}`;

/**
 * Makes a call that changes the scenario, which takes the run back to its start.
 * @param {string} name
 * @param {unknown} [body]
 */
function change(name, body) {
  playback.pause();
  return inTurn(async () => {
    clearNotices();
    try {
      await showScene(await call(asShown(name), body));
    } catch (fault) {
      showControls();
      throw fault;
    }
  });
}

/**
 * Throws a fault again, with the page's name for what it is about in place of the program's.
 * @param {Error} fault
 * @param {string} programs
 * @param {string} pages
 */
function rename({ message }, programs, pages) {
  throw new Error(message.startsWith(programs) ? pages + message.slice(programs.length) : `${pages}: ${message}`);
}

/** @param {HTMLInputElement} field */
async function setRule(field) {
  try {
    if (field.type === "number") numberIn(field);
  } catch (fault) {
    showControls();
    throw fault;
  }
  const value = field.type === "checkbox" ? `${field.checked}` : field.value;
  const edit = { kind: "rule", key: field.name, value };
  await change("edit", edit).catch((fault) => rename(fault, field.name, labelOf(field)));
}

/**
 * @param {string} name
 * @param {unknown} body
 * @param {string} [preset]
 */
function replace(name, body, preset = "") {
  presets.value = preset;
  byId("density-field", HTMLElement).hidden = preset !== "rimea4";
  return change(name, body);
}

/** Takes in that the scenario has been saved, which leaves the run where it is. */
async function showSaved() {
  const now = await call("scene");
  if (now.version > scene.version + 1) await showScene(now);
  scene = now;
  showControls();
}

async function save() {
  const question = await call(asShown("save"), false);
  if (question && !(confirm(question) && (await call(asShown("save"), true)) === null)) return;
  await showSaved();
  clearNotices();
  notify(`Saved ${scene.file}`);
}

async function downloadScenario() {
  download(scene.file ?? "scenario.json", await callForBytes(asShown("download")));
  if (!scene.file) await showSaved();
}

/**
 * Saves with the rule that is being typed, or not at all if that is refused.
 * @param {() => Promise<void>} write
 */
async function withTypedRule(write) {
  const field = typedRule;
  field?.blur();
  field?.focus();
  await sentRule;
  await inTurn(write);
}

/** @param {Look} look */
function applyLook({ window_size: size, buttons_height: barHeight, step_ms: delay }) {
  if (size) Object.assign(document.body.style, { maxWidth: `${size.width}px`, maxHeight: `${size.height}px` });
  byId("playback", HTMLElement).style.minHeight = `${barHeight ?? 0}px`;
  const chosen = delay === null ? 10 : Number((1000 / Math.max(delay, 0.1)).toPrecision(3));
  const rates = [...new Set([1, 2, 5, 10, 20, 50, 200, 1000, 10_000, chosen])].sort((a, b) => a - b);
  playback.setPaces(
    rates.map((rate) => ({ rate, label: `${rate} steps/s` })),
    chosen,
  );
}

button("new").onclick = () => {
  const size = input("size").value.match(/^\s*(\d{1,15})\s*[*x×,]\s*(\d{1,15})\s*$/i);
  if (size) replace("new", size.slice(1).map(Number));
  else notify("Type the size as width*height, such as 50*50.", "error");
};
onFile(input("open"), (file) => replace("load", file).catch((fault) => rename(fault, "file", file.name)));
button("save").onclick = () => withTypedRule(save);
button("download").onclick = () => withTypedRule(downloadScenario);
button("revert").onclick = () => change("revert");
button("undo").onclick = () => change("undo");
onKey("Ctrl-s", "Save", () => withTypedRule(scene.file ? save : downloadScenario));
onKey("Ctrl-z", "Undo", () => change("undo"));

presets.append(...scene.presets.map(([name, title]) => new Option(title, name)));
presets.onchange = input("density").onchange = async () => {
  const preset = presets.value;
  if (preset === "rimea4") byId("density-field", HTMLElement).hidden = false;
  if (preset) await replace("preset", [preset, preset === "rimea4" ? numberIn(input("density")) : 0], preset);
};
for (const field of rules) {
  field.oninput = () => {
    typedRule = field;
  };
  field.onblur = () => {
    typedRule = null;
  };
  field.onchange = async () => {
    typedRule = null;
    const sent = setRule(field);
    sentRule = sent;
    await sent.finally(() => {
      if (sentRule === sent) sentRule = null;
    });
  };
}

input("show-costs").onchange = () => inTurn(showCosts);
input("show-trails").onchange = () => {
  picture.showsTrails = input("show-trails").checked;
  plan.redraw();
};
button("results").onclick = () =>
  inTurn(async () => {
    for (const [name, text] of await call(asShown("tables"))) download(`${name}.csv`, text);
  });
button("repeat").onclick = () =>
  inTurn(async () => download("runs.csv", await callForBytes(asShown("repeat"), numberIn(input("runs")))));

plan.onHover = (point) => {
  const cell = point && picture.cellAt(point);
  byId("pointer", HTMLOutputElement).value = cell ? `(${cell.x}, ${cell.y})` : "";
  plan.redraw();
};
setUpTools(
  plan,
  (boxes) => {
    picture.sketch = boxes;
    plan.redraw();
  },
  (edit) => change("edit", edit),
);

applyLook(scene.look);
fit();
await inTurn(() => showScene(scene));

while (true) {
  await new Promise((resolve) => setTimeout(resolve, POLL_MS));
  // The user's next action says so if the program has ended.
  const [version, step] = await call("version").catch(() => [scene.version, shownStep]);
  if (version !== scene.version || step !== shownStep) await inTurn(catchUp).catch(() => {});
}
