// The drawing board: wires the controls to the program, which holds the scenario and runs it.

import { call, callForBytes } from "/web/api.js";
import { legend } from "/web/colour.js";
import { byId, clearNotices, download, notify, onFile, onKey } from "/web/dom.js";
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
  advance: (steps) => inTurn(() => advance(steps)),
  restart: () => change("reset"),
});

/** @type {Promise<unknown>} */
let queue = Promise.resolve();
let waiting = 0;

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
  for (const field of rules) {
    const value = field.name === "seed" ? scene.seed : scene.rules[field.name];
    Object.assign(field, typeof value === "boolean" ? { checked: value } : { value });
  }
  button("undo").disabled = !scene.canUndo;
  button("save").hidden = scene.file === null;
  const name = scene.file ? `${scene.file}${scene.isSaved ? "" : " (not saved)"} · ` : "";
  byId("file", HTMLElement).textContent = `${name}${scene.width} × ${scene.height} cells`;
}

async function showScene() {
  picture = new Picture(scene, new Uint8Array(await callForBytes("terrain")));
  picture.showsTrails = input("show-trails").checked;
  for (const warning of scene.warnings) notify(warning, "warning");
  await Promise.all([showCosts(), advance(0)]);
}

function fit() {
  plan.fit([0, 0, scene.width, scene.height]);
}

/**
 * Makes a call that changes the scenario, which takes the run back to its start.
 * @param {string} name
 * @param {unknown} [body]
 */
function change(name, body) {
  playback.pause();
  return inTurn(async () => {
    const { width, height } = scene;
    clearNotices();
    try {
      scene = await call(name, body);
    } finally {
      showControls();
    }
    await showScene();
    if (scene.width !== width || scene.height !== height) fit();
  });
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

async function save() {
  const question = await call("save", false);
  if (question && !(confirm(question) && (await call("save", true)) === null)) return;
  scene.isSaved = true;
  showControls();
  notify(`Saved ${scene.file}`);
}

async function downloadScenario() {
  download(scene.file ?? "scenario.json", await callForBytes("scenario"));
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
  const size = input("size").value.match(/^\s*(\d+)\s*[*x×,]\s*(\d+)\s*$/i);
  if (size) replace("new", size.slice(1).map(Number));
  else notify("Type the size as width*height, such as 50*50.", "error");
};
onFile(input("open"), (file) => replace("load", file));
button("save").onclick = () => inTurn(save);
button("download").onclick = () => inTurn(downloadScenario);
button("undo").onclick = () => change("undo");
onKey("Ctrl-s", "Save", () => inTurn(scene.file ? save : downloadScenario));
onKey("Ctrl-z", "Undo", () => change("undo"));

presets.append(...scene.presets.map(([name, title]) => new Option(title, name)));
presets.onchange = input("density").onchange = () => {
  presets.blur();
  if (presets.value) replace("preset", [presets.value, input("density").valueAsNumber], presets.value);
};
for (const field of rules) {
  field.onchange = () => {
    change("edit", {
      kind: "rule",
      key: field.name,
      value: field.type === "checkbox" ? `${field.checked}` : field.value,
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
    for (const [name, text] of await call("tables")) download(`${name}.csv`, text);
  });
button("repeat").onclick = () =>
  inTurn(async () => download("runs.csv", await callForBytes("repeat", input("runs").valueAsNumber)));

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
showControls();
fit();
await inTurn(showScene);
