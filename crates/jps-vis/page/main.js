// The viewer: wires the controls to the program, which reads the files and says what is to be drawn.

import { call } from "/web/api.js";
import { byId, clearNotices, download, element, notify, onFile, onKey } from "/web/dom.js";
import { Plan } from "/web/plan.js";
import { Playback } from "/web/playback.js";
import { Camera } from "./camera.js";
import { openFiles } from "./files.js";
import { Gpu } from "./gpu.js";
import { drawCurve, showLegends, showPerson } from "./panels.js";
import { Picture } from "./picture.js";
import { Tree } from "./tree.js";
import { receive } from "./wire.js";

/** @import { Outline, Site, Status } from "./wire.js" */

const POLL_MS = 400;

/** @param {string} id */
const input = (id) => byId(id, HTMLInputElement);
/** @param {string} id */
const select = (id) => byId(id, HTMLSelectElement);
/** @param {string} id */
const part = (id) => byId(id, HTMLElement);

const gpu = Gpu.create(await call("figures"));
const camera = new Camera();
const plan = new Plan(byId("view", HTMLCanvasElement), () => picture.draw());
const picture = new Picture(plan, camera, gpu);
const playback = new Playback(part("playback"), { advance, seek, restart: () => seek(-Infinity) });
const curve = element("canvas", { id: "curve", title: "People inside, over time" });
const tree = new Tree(part("tree"), (isolated) => {
  const storeys = new Set(isolated.map(({ storey }) => `${storey}`));
  if (storeys.size > 0 && select("storey").value) select("storey").value = storeys.size > 1 ? "" : [...storeys][0];
  return refresh();
});

/** @type {Status | null} */
let status = null;
/** @type {Outline | null} */
let outline = null;
/** @type {{key: string, drawn: Site} | null} */
let site = null;
/** @type {{id: string, speeds: [number, number][]} | null} */
let followed = null;
let [frame, lastStep, isSolid, planStorey, isFitDue] = [0, 1, false, "", false];
/** @type {Promise<void> | null} */
let loading = null;
let isStale = false;

function look() {
  const storey = select("storey").value;
  return {
    solid: isSolid,
    colour: select("colour").value,
    overlay: select("overlay").value,
    trails: Number(select("trails").value),
    ids: input("ids").checked,
    storey: storey ? Number(storey) : null,
    hidden: [...tree.hidden],
  };
}

/** Shows the present frame and look. What is asked for while a frame loads is served once, after it. */
async function refresh() {
  isStale = true;
  document.body.ariaBusy = "true";
  loading ??= (async () => {
    while (isStale) {
      isStale = false;
      await load();
    }
  })().finally(() => {
    loading = null;
    document.body.ariaBusy = "false";
  });
  await loading;
}

async function load() {
  if (!status || !outline) return;
  const [wanted, { frames, generation }, start] = [look(), status, performance.now()];
  const key = JSON.stringify([generation, wanted.solid, wanted.storey, wanted.hidden]);
  if (site?.key !== key) site = { key, drawn: await receive("site", wanted) };
  const moment = await receive("frame", { frame, ahead: frame + lastStep, look: wanted, followed: followed?.id });
  picture.show(site.drawn, moment);
  performance.clearMeasures("frame");
  performance.measure("frame", { start });

  if (camera.isSolid !== wanted.solid || isFitDue) {
    camera.isSolid = wanted.solid;
    plan.tool = wanted.solid ? camera.orbit(plan) : null;
    isFitDue = false;
    fit();
  }
  if (moment.followed && input("follow").checked) {
    plan.centre = camera.project(moment.followed.at);
    if (wanted.storey !== null && wanted.storey !== moment.followed.storey) {
      select("storey").value = `${moment.followed.storey}`;
      isStale = true;
    }
  }
  showLegends(moment.legends);
  showPerson(followed, moment);
  if (frames) {
    const people = `${moment.inside} ${moment.inside === 1 ? "person" : "people"}`;
    playback.show(`${people} · ${moment.time.toFixed(1)} s · frame ${moment.frame}`, { ...frames, frame });
    drawCurve(curve, frames, moment.frame);
  }
}

function fit() {
  camera.aim();
  plan.fit(camera.projectedBounds());
}

/** @param {number} to */
function seek(to) {
  const frames = status?.frames;
  frame = frames ? Math.min(Math.max(Math.round(to), frames.first), frames.last) : 0;
  return refresh();
}

/** @param {number} steps */
async function advance(steps) {
  const frames = status?.frames;
  if (!frames) return false;
  lastStep = steps * frames.stride;
  if (frame !== (steps > 0 ? frames.last : frames.first)) await seek(frame + lastStep);
  return steps > 0 ? frame < frames.last || frames.isGrowing : frame > frames.first;
}

/** @param {string | null} id */
async function follow(id) {
  const person = id === null ? null : { id, speeds: [] };
  followed = person;
  await refresh();
  if (!person) return;
  person.speeds = await call("speeds", [id, frame]);
  await refresh();
}

/** @param {boolean} solid */
function setView(solid) {
  if (solid && !gpu) return notify("This browser has no WebGL2, so it shows only the plan.", "warning");
  if (solid === isSolid) return;
  isSolid = solid;
  if (solid) planStorey = select("storey").value;
  select("storey").value = solid ? "" : planStorey;
  part("plan").ariaPressed = `${!solid}`;
  part("solid").ariaPressed = `${solid}`;
  part("spread-field").hidden = !solid;
  part("captions-field").hidden = solid;
  return refresh();
}

/** @param {Outline} opened */
function showOutline(opened) {
  [outline, followed, isFitDue] = [opened, null, true];
  Object.assign(camera, { heights: opened.heights, spread: opened.spread });
  input("spread").valueAsNumber = opened.spread;
  document.title = `${opened.name} · jpsvis`;
  tree.fill(opened.rooms);
  const storeys = opened.storeys.map(
    (height, storey) => new Option(`Storey ${storey} (${height.toFixed(1)} m)`, `${storey}`),
  );
  planStorey = `${opened.storey ?? ""}`;
  select("storey").replaceChildren(new Option("All storeys", ""), ...storeys);
  Object.assign(select("storey"), { value: isSolid ? "" : planStorey, hidden: storeys.length < 2 });
  const stuck = opened.stuck.slice(0, 50).map(({ id, since, cause }) => {
    const onclick = () => seek(Math.ceil(since * (status?.frames?.fps ?? 0))).then(() => follow(id));
    return element("button", { onclick }, `${id}, since ${since.toFixed(0)} s: ${cause}`);
  });
  part("stuck").replaceChildren(...stuck, opened.stuck.length > 50 ? `and ${opened.stuck.length - 50} more` : "");
  part("stuck-list").hidden = stuck.length === 0;
}

/**
 * Takes in what the program has opened, indexed or received.
 * @param {Status} now
 */
async function update(now) {
  const [before, { frames }] = [status, now];
  if (JSON.stringify(now) === JSON.stringify(before)) return;
  const isNew = now.generation !== before?.generation;
  if (isNew) {
    playback.pause();
    clearNotices();
    if (now.bounds) showOutline(await call("outline"));
  }
  status = now;
  for (const text of now.errors) if (isNew || !before?.errors.includes(text)) notify(text, "error");
  for (const text of now.warnings) if (isNew || !before?.warnings.includes(text)) notify(text, "warning");
  const waiting = `Waiting for jpscore on port ${now.port}`;
  part("hint").textContent = outline ? "" : now.port ? waiting : "Drop a trajectory, a geometry or a project file here";
  part("file").textContent =
    `${outline?.name ?? ""}${frames?.isGrowing ? (frames.isLive ? " (running)" : " (reading)") : ""}`;
  part("scale").hidden = !now.needsScale;
  part("playback").hidden = !frames;
  if (now.bounds && `${now.bounds}` !== `${camera.bounds}`) {
    camera.bounds = now.bounds;
    isFitDue ||= !before?.frames?.isLive;
  }
  for (const option of select("colour").options) {
    option.disabled =
      (option.value === "group" && !frames?.hasGroups) || (option.value === "file" && !frames?.hasColours);
    if (option.disabled && option.selected) select("colour").value = "speed";
  }
  const isStart = frames && (isNew || !before?.frames);
  if (isStart) {
    const rate = frames.fps / frames.stride;
    playback.setPaces(
      [0.1, 0.25, 0.5, 1, 2, 4, 8, 16, 64].map((times) => ({ label: `${times}×`, rate: times * rate })),
      rate,
    );
  }
  await seek(isStart ? -Infinity : frame);
  if (isStart && frames.isLive) playback.play();
}

/** @type {Promise<unknown>} */
let updating = Promise.resolve();

/**
 * Asks for a status after all earlier ones, so that none overtakes another.
 * @param {() => Promise<Status>} question
 */
async function ask(question) {
  const done = updating.then(question).then(update);
  updating = done.catch(() => {});
  await done;
}

/** @param {() => Promise<Status>} open */
function reopen(open) {
  clearNotices();
  return ask(async () => {
    const opened = await open();
    // The same fault twice is shown twice.
    if (status) status = { ...status, errors: ["?"] };
    return opened;
  });
}

onFile(input("open"), (...files) =>
  reopen(() =>
    openFiles(files, (share) => {
      part("file").textContent = `Copying, ${Math.round(100 * share)}%`;
    }),
  ),
);
part("scale").onsubmit = (event) => {
  event.preventDefault();
  reopen(() => call("reopen", [select("unit").value, input("fps").valueAsNumber]));
};
select("overlay").onchange = () => {
  const isFilled = ["density", "los"].includes(select("overlay").value);
  if (select("colour").value === (isFilled ? "speed" : "plain")) select("colour").value = isFilled ? "plain" : "speed";
};
part("look").onchange = select("storey").onchange = ({ target }) => {
  picture.showsCaptions = input("captions").checked;
  // Or Space would open the list again.
  if (target instanceof HTMLElement) target.blur();
  if (target === select("storey") && followed) input("follow").checked = false;
  return refresh();
};
input("follow").onchange = refresh;
input("spread").oninput = () => {
  camera.spread = input("spread").valueAsNumber;
  fit();
};
part("plan").onclick = () => setView(false);
part("solid").onclick = () => setView(true);
part("fit").onclick = fit;
part("show-all").onclick = () => tree.showAll();
part("picture").onclick = () => plan.canvas.toBlob((blob) => blob && download(`frame_${frame}.png`, blob));
part("scrubber").after(curve);
curve.onclick = ({ offsetX }) => {
  const { first = 0, last = 0 } = status?.frames ?? {};
  return seek(first + (offsetX / curve.clientWidth) * (last - first));
};

plan.onClick = async (point) => {
  if (status?.frames)
    await follow(picture.pick(await receive("frame", { frame, look: { ...look(), ids: true } }), point));
};
plan.onHover = (point) => {
  const [x, y] = outline?.origin ?? [];
  const place = point && outline && !isSolid && [point.x + Number(x), point.y + Number(y)];
  byId("pointer", HTMLOutputElement).value = place ? `x ${place[0].toFixed(2)} m, y ${place[1].toFixed(2)} m` : "";
};

/** @param {number} by */
function changeStorey(by) {
  const list = select("storey");
  list.selectedIndex = Math.min(Math.max(list.selectedIndex + by, 1), list.length - 1);
  return refresh();
}

onKey("f", "Fit the building", fit);
onKey("v", "Plan or 3D", () => setView(!isSolid));
onKey("End", "To the end", () => seek(Infinity));
onKey("]", "10 s on", () => seek(frame + 10 * (status?.frames?.fps ?? 0)));
onKey("[", "10 s back", () => seek(frame - 10 * (status?.frames?.fps ?? 0)));
onKey("PageUp", "One storey up", () => changeStorey(1));
onKey("PageDown", "One storey down", () => changeStorey(-1));
onKey("i", "Ids", () => input("ids").click());
onKey("Escape", "Follow nobody", () => follow(null));

/** Whether the program still answers. A bad frame is shown as a fault, but is no reason to stop asking. */
async function poll() {
  let answers = false;
  await ask(async () => {
    const now = await call("status");
    answers = true;
    return now;
  }).catch((fault) => notify(fault.message, "error"));
  return answers;
}

while (await poll()) await new Promise((resolve) => setTimeout(resolve, POLL_MS));
