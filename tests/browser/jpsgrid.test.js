import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import test from "node:test";
import { colourAt, idle, open, program, scratch, screenshot, shows } from "./harness.js";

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
  await shows(page, ".notices .error", 'update is "<img src=x>"');
  await page.fill("[name=dt]", "0");
  await page.keyboard.press("Enter");
  await shows(page, ".notices .error", "dt is 0");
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
