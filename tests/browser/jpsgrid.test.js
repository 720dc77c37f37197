import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import test from "node:test";
import { colourAt, idle, open, openTab, program, scratch, screenshot, shows } from "./harness.js";

const [EMPTY, TARGET, OBSTACLE, PERSON] = [
  [255, 255, 255],
  [0, 158, 115],
  [61, 68, 77],
  [213, 94, 0],
];

/** The middle of a cell in the window, while the whole grid is fitted to the canvas. */
async function locator(page, width, height) {
  await idle(page);
  const box = await page.locator("#grid").boundingBox();
  const scale = Math.min((box.width - 48) / width, (box.height - 48) / height);
  return (x, y) => ({
    x: box.x + box.width / 2 + (x + 0.5 - width / 2) * scale,
    y: box.y + box.height / 2 + (y + 0.5 - height / 2) * scale,
  });
}

async function draw(page, tool, from, to = from, isBox = false) {
  await page.click(`#tools [value=${tool}]`);
  await page.mouse.move(from.x, from.y);
  if (isBox) await page.keyboard.down("Shift");
  await page.mouse.down();
  await page.mouse.move(to.x, to.y, { steps: 2 });
  await page.mouse.up();
  await page.keyboard.up("Shift");
  await idle(page);
}

async function downloaded(page, selector) {
  const [download] = await Promise.all([page.waitForEvent("download"), page.click(selector)]);
  return readFileSync(await download.path(), "utf8");
}

async function runToEnd(page, status) {
  await page.selectOption("#pace", "1000");
  await page.click("#play");
  await shows(page, "#status", status);
  await shows(page, "#play", "Run");
}

test("a scenario is drawn, run, saved and loaded again", async (t) => {
  const folder = scratch(t);
  const file = join(folder, "drawn.json");
  const page = await open(t, "jpsgrid", ["gui", file]);
  await idle(page);
  await page.fill("#size", "20*12");
  await page.click("#new");
  const at = await locator(page, 20, 12);
  await draw(page, "obstacle", at(10, 0), at(10, 9));
  await draw(page, "erase", at(10, 9));
  await draw(page, "target", at(18, 2));
  await draw(page, "person", at(1, 1), at(3, 2), true);
  await draw(page, "point", at(8, 9), at(12, 11));
  await draw(page, "obstacle", at(15, 5));
  await page.click("#undo");
  await idle(page);
  const colours = () => Promise.all([at(10, 4), at(18, 2), at(2, 1), at(15, 5)].map((point) => colourAt(page, point)));
  assert.deepEqual(await colours(), [OBSTACLE, TARGET, PERSON, EMPTY]);

  await page.click("#step");
  await shows(page, "#clock", "Step 1 ");
  await runToEnd(page, "6 of 6 have arrived");
  const clock = await page.textContent("#clock");
  assert.ok(Number(await page.textContent("#points td:nth-child(3)")) > 0.5, "the point has measured a speed");

  await page.click("#save");
  await shows(page, ".notices", "Saved drawn.json");
  const saved = JSON.parse(readFileSync(file, "utf8"));
  assert.deepEqual(
    [saved.pedestrians.length, saved.pedestrians[0].speed, saved.obstacles.length, saved.targets, readdirSync(folder)],
    [6, 1.33, 9, [{ x: 18, y: 2 }], ["drawn.json"]],
  );
  const printed = execFileSync(program("jpsgrid"), [file], { encoding: "utf8" });
  assert.ok(printed.includes(`last in ${clock.split(" ·")[0].toLowerCase()} `), `${clock} and ${printed}`);

  await page.click("#new");
  await shows(page, "#status", "Draw people");
  await page.setInputFiles("#open", file);
  await shows(page, "#status", "0 of 6");
  await idle(page);
  assert.deepEqual(await colours(), [OBSTACLE, TARGET, PERSON, EMPTY]);
  assert.equal(await downloaded(page, "#download"), readFileSync(file, "utf8"));
  await shows(await open(t, "jpsgrid", ["gui", file]), "#status", "0 of 6");
});

test("the cost function is switched, and the field, the trails and the zoom show", async (t) => {
  const page = await open(t, "jpsgrid", ["gui"]);
  await page.selectOption("#preset", "chicken");
  const at = await locator(page, 50, 50);
  await page.selectOption("[name=distance_computation]", "naive");
  await runToEnd(page, "Nobody can move");
  await shows(page, ".notices", "pedestrian 1 at (18, 25)");
  assert.deepEqual(await colourAt(page, at(18, 25)), PERSON);
  assert.notDeepEqual(await colourAt(page, at(10, 25)), EMPTY);
  await page.uncheck("#show-trails");
  assert.deepEqual(await colourAt(page, at(10, 25)), EMPTY);

  await page.selectOption("[name=distance_computation]", "dijkstra");
  await runToEnd(page, "1 of 1");
  await shows(page, "#clock", "Step 25 ");
  await page.click("#restart");
  await shows(page, "#clock", "Step 0 ");
  await page.check("#show-costs");
  await shows(page, "#legend", " m");
  const [near, far] = [await colourAt(page, at(27, 25)), await colourAt(page, at(0, 0))];
  assert.ok(near[1] + 100 < far[1], `${near} is darker than ${far}`);

  await page.mouse.move(at(30, 10).x, at(30, 10).y);
  await page.mouse.wheel(0, -600);
  await page.mouse.move(at(33, 10).x, at(33, 10).y);
  await shows(page, "#pointer", "(31, 10)");
});

test("a crowd can be paused, and its results and repeated runs are downloaded", async (t) => {
  const page = await open(t, "jpsgrid", ["gui"]);
  await page.selectOption("#preset", "rimea4");
  await shows(page, "#status", "0 of 20000");
  await page.keyboard.press("Space");
  await shows(page, "#clock", /Step [1-9]/);
  await page.keyboard.press("Space");
  await shows(page, "#play", "Run");
  await idle(page);
  const clock = await page.textContent("#clock");
  await page.waitForTimeout(300);
  assert.equal(await page.textContent("#clock"), clock);
  await screenshot(page, "jpsgrid-rimea4");

  await page.selectOption("#preset", "bottleneck");
  await page.check("#show-costs");
  for (let step = 0; step < 36; step++) await page.keyboard.press("ArrowRight");
  await shows(page, "#clock", "Step 36 ");
  await screenshot(page, "jpsgrid");
  assert.equal((await downloaded(page, "#repeat")).match(/,50,50,evacuated,/g).length, 50);
  assert.match(await downloaded(page, "#results"), /^id,age,speed_m_per_s/);
});

test("bad input shows as text, and a file that changed on disk is not replaced unasked", async (t) => {
  const folder = scratch(t);
  const [file, settings] = [join(folder, "mine.json"), join(folder, "gui.json")];
  writeFileSync(settings, JSON.stringify({ colors: { empty: [1, 2, 3] }, step_ms: 25 }));
  const page = await open(t, "jpsgrid", ["gui", file, "--settings", settings]);
  assert.deepEqual(await colourAt(page, (await locator(page, 50, 50))(5, 5)), [1, 2, 3]);
  assert.equal(await page.inputValue("#pace"), "40");

  const buffer = Buffer.from('{"shape": [5, 5],\n"update": "<img src=x>"}');
  await page.setInputFiles("#open", { name: "bad.json", mimeType: "application/json", buffer });
  await shows(page, ".notices .error", 'bad.json:2:11: update is "<img src=x>"');
  await page.fill("[name=dt]", "0");
  await page.keyboard.press("Enter");
  await shows(page, ".notices .error", "Step (s) is 0");
  assert.equal(await page.inputValue("[name=dt]"), "1");

  writeFileSync(file, "theirs");
  for (const [answer, start] of [
    ["dismiss", "theirs"],
    ["accept", "{"],
  ]) {
    page.once("dialog", (dialog) => dialog[answer]());
    await page.click("#save");
    await idle(page);
    assert.ok(readFileSync(file, "utf8").startsWith(start));
  }
});

/** A corridor of 41 cells with one person at 1.33 m/s, who waits for 2 s. */
function corridor(t, more = {}) {
  const file = join(scratch(t), "corridor.json");
  const pedestrians = [{ ID: 1, x: 0, y: 1, speed: 1.33, delay: 2 }];
  writeFileSync(file, JSON.stringify({ shape: [41, 3], targets: [[40, 1]], pedestrians, ...more }));
  return file;
}

async function setRule(page, name, value) {
  await page.fill(`[name=${name}]`, value);
  await page.keyboard.press("Enter");
  await idle(page);
}

async function saved(page, file) {
  await page.keyboard.press("Control+s");
  await shows(page, ".notices", /Saved/);
  return JSON.parse(readFileSync(file, "utf8"));
}

async function kill({ server }) {
  server.kill("SIGKILL");
  await once(server, "exit");
}

test("people keep their speed and delay when the cell size and the step change", async (t) => {
  const file = corridor(t);
  const page = await open(t, "jpsgrid", ["gui", file]);
  await idle(page);
  await setRule(page, "cell_size", "0.4");
  await setRule(page, "dt", "0.1");
  assert.equal(await page.textContent("#speeds"), "Free speed: 1.33 m/s");
  // 2 s, and then 16 m at 1.33 m/s in whole steps.
  await runToEnd(page, "1 of 1");
  await shows(page, "#clock", "14.1 s");
  assert.deepEqual((await saved(page, file)).pedestrians, [{ ID: 1, x: 0, y: 1, speed: 0.3325, delay: 20 }]);
  await shows(page, "#clock", "14.1 s");

  await page.selectOption("#pace", "1");
  await page.click("#play");
  await shows(page, "#clock", /^Step [1-9] /);
});

test("Ctrl-S saves the value that is being typed, and leaves the name of the output alone", async (t) => {
  const file = corridor(t, { output_filename: "outputs\\task 1.v2.txt" });
  const page = await open(t, "jpsgrid", ["gui", file]);
  await idle(page);
  await page.locator("[name=time_gap]").selectText();
  await page.keyboard.type("1.5");
  const { time_gap, output_filename } = await saved(page, file);
  assert.deepEqual([time_gap, output_filename], [1.5, "outputs\\task 1.v2.txt"]);

  await setRule(page, "beta", "2");
  await page.locator("[name=r_max]").selectText();
  await page.keyboard.type("99");
  await page.keyboard.press("Control+s");
  await shows(page, ".notices .error", "Avoidance range (cells) is 99");
  await idle(page);
  assert.doesNotMatch(await page.textContent(".notices"), /Saved/);
  assert.equal(JSON.parse(readFileSync(file, "utf8")).beta, undefined);
});

test("an error names its field", async (t) => {
  const page = await open(t, "jpsgrid", ["gui"]);
  const at = await locator(page, 50, 50);
  const drawing = (tool) => () => draw(page, tool, at(3, 3));
  const enter = () => page.keyboard.press("Enter");
  for (const [tool, field, value, use, message] of [
    ["person", "#speed", "", drawing("person"), "Speed (m/s) is empty give a number from 0 to 1000"],
    ["person", "#speed", "-1", drawing("person"), "Speed (m/s) is -1"],
    ["point", "#duration", "0", drawing("point"), "Duration (steps) is 0"],
    ["point", "#delay", "1.5", drawing("point"), "Delay (steps) is 1.5 give a whole number"],
    ["pan", "#runs", "", () => page.click("#repeat"), "Number of runs is empty"],
    ["pan", "#runs", "70000", () => page.click("#repeat"), "Number of runs is 70000"],
    ["pan", "[name=cell_size]", "", enter, "Cell size (m) is empty"],
    ["pan", "[name=seed]", "-3", enter, "Seed is -3"],
  ]) {
    await page.click(`#tools [value=${tool}]`);
    await page.fill(field, value);
    await use();
    await page.locator(".notices .error", { hasText: message }).click();
  }
  await draw(page, "target", at(3, 3));
  await page.mouse.move(0, 0);
  assert.deepEqual(await colourAt(page, at(3, 3)), TARGET, "other tools do not mind those fields");
  await page.selectOption("#preset", "rimea4");
  await page.fill("#density", "");
  await enter();
  await shows(page, ".notices .error", "Density is empty");
});

test("two tabs show one scenario and one run, and neither acts on what it does not show", async (t) => {
  const file = corridor(t);
  const first = await open(t, "jpsgrid", ["gui", file]);
  const second = await openTab(t, first.url());
  await idle(second);
  await second.selectOption("#preset", "chicken");
  await setRule(second, "dt", "0.5");
  await second.click("#step");
  await shows(first, "#clock", "Step 1 · 0.5 s");
  assert.equal(await first.inputValue("[name=dt]"), "0.5");
  assert.deepEqual(await colourAt(first, (await locator(first, 50, 50))(25, 25)), TARGET);

  // A tab in the background looks seldom.
  await first.route("**/api/version", (route) => route.abort());
  await setRule(second, "dt", "0.25");
  await first.click("#undo");
  await shows(first, ".notices .error", "changed in another tab");
  await first.unroute("**/api/version");
  await first.waitForFunction(() => document.querySelector("[name=dt]").value === "0.25");
});

test("unsaved work outlives the program, with or without a file", async (t) => {
  const file = corridor(t);
  const cwd = join(file, "..");
  const files = () => readdirSync(cwd).sort();
  const restarted = async (args) => {
    const page = await open(t, "jpsgrid", ["gui", ...args], { cwd });
    await idle(page);
    await setRule(page, "time_gap", "3");
    await kill(page);
    const again = await open(t, "jpsgrid", ["gui", ...args], { cwd });
    await shows(again, ".notices", "Unsaved work has come back");
    assert.equal(await again.inputValue("[name=time_gap]"), "3");
    return again;
  };

  const named = await restarted([file]);
  await shows(named, "#file", "(not saved)");
  assert.deepEqual(files(), ["corridor.json", "corridor.json.unsaved"]);
  await named.click("#revert");
  await idle(named);
  assert.deepEqual([await named.inputValue("[name=time_gap]"), files()], ["0", ["corridor.json"]]);
  await named.click("#undo");
  await idle(named);
  await kill(named);

  writeFileSync(file, JSON.stringify({ shape: [5, 5] }));
  const changed = await open(t, "jpsgrid", ["gui", file]);
  await shows(changed, "#file", "41 × 3");
  const questions = [];
  changed.on("dialog", (dialog) => questions.push(dialog.message()) && dialog.accept());
  assert.equal((await saved(changed, file)).time_gap, 3);
  assert.deepEqual(questions, ["corridor.json has been changed by another program. Replace it?"]);
  assert.deepEqual(files(), ["corridor.json"]);

  const unnamed = await restarted([]);
  assert.deepEqual(files(), ["corridor.json", "jpsgrid.unsaved"]);
  assert.equal(JSON.parse(await downloaded(unnamed, "#download")).time_gap, 3);
  assert.deepEqual(files(), ["corridor.json"]);

  execFileSync(program("jpscore"), ["demo", "corner", cwd]);
  await restarted(["ini.xml"]);
  assert.ok(files().includes("ini.xml.grid.unsaved"));
});
