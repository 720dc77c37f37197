// Ready-made parts, repeated storeys, and variants with their runs.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import test from "node:test";
import { click, drag, locator, restart, save, set } from "./editing.js";
import { idle, open, program, scratch, screenshot, shows } from "./harness.js";

test("the tutorial's office of 8 storeys is drawn from a blank page in under 40 actions", async (t) => {
  const page = await open(t, "jpseditor", [join(scratch(t), "tower.xml")]);
  page.setDefaultTimeout(120_000);
  const at = await locator(page);
  // A click, a drag or a typed value is one action. The helpers choose their tool each time, which is counted too.
  let actions = 0;
  const counted = async (count, act) => {
    actions += count;
    await act;
  };
  const draw = (tool, x1, y1, x2, y2) => counted(2, drag(page, tool, at(x1, y1), at(x2, y2)));
  await draw("box", 0, 0, 20, 14);
  await draw("box", 0, 6, 20, 8);
  await draw("wall", 10, 0, 10, 6);
  await draw("wall", 10, 8, 10, 14);
  for (const x of [6, 13]) for (const y of [6, 8]) await draw("door", x, y, x + 1, y);
  await draw("door", 0, 6.4, 0, 7.6);
  await counted(2, click(page, "core", at(0, 8)));
  await counted(1, set(page, "exit_width", "1.2"));
  await counted(2, click(page, "core", at(20, 6)));
  await counted(1, set(page, "angle", "180"));
  await counted(1, set(page, "exit_width", "1.2"));
  await screenshot(page, "tutorial-core");
  await draw("group", 3, 0.5, 17, 13.5);
  await counted(1, set(page, "number", "30"));
  await counted(1, page.click("#repeat-storey"));
  await counted(1, page.keyboard.type("7\n"));
  await shows(page, "#totals", "3 exits");
  await shows(page, "#storey", "21.00 m");
  await shows(page, "#totals", "No faults");
  await counted(1, page.click("#run"));
  assert.equal(actions, 31);
  assert.equal(await page.locator("#storey option").count(), 8);
  await shows(page, "#result", "All 240 have left");
  await page.selectOption("#storey", "9");
  await shows(page, "#clock", /· (1[2-9]|[2-9]\d)\.\d s/);
  await screenshot(page, "tutorial-storeys");
});

test("seats, gates and an escalator get their typed sizes, also after a restart", async (t) => {
  const file = join(scratch(t), "hall.xml");
  let page = await open(t, "jpseditor", [file]);
  let at = await locator(page);
  await drag(page, "box", at(0, 0), at(20, 12));
  await drag(page, "door", at(0, 5), at(0, 7));
  await click(page, "gates", at(4, 4));
  await set(page, "angle", "90");
  await click(page, "seats", at(12, 3));
  await set(page, "rows", "4");
  await shows(page, "#note", "6.00 × 3.60 m, and seats 48");
  await click(page, "escalator", at(7, 2));
  await page.selectOption("[name=direction]", "down");
  await page.selectOption("#storey", "3");
  await drag(page, "box", at(5, 0), at(10, 12));
  await drag(page, "group", at(6, 9), at(9, 11));
  page = await restart(t, page, file);
  at = await locator(page, [-1, -1, 21, 13]);
  await click(page, "select", at(15, 4));
  await set(page, "seats", "6");
  await shows(page, "#totals", "4 rooms, 6 doors, 1 exit");
  await shows(page, "#totals", "No faults");
  await screenshot(page, "jpseditor-parts");
  await page.click("#run");
  await shows(page, "#result", "All 34 have left");
  await shows(page, "#doors", ": gate 2");
  await page.selectOption("[name=preset]", "design");
  await save(page);
  assert.match(readFileSync(file.replace(".xml", "_ini.xml"), "utf8"), /preset="design"[^$]*gate_time="2.4"/);
});

test("variants are run side by side, and the list of runs stays", async (t) => {
  const folder = scratch(t);
  const file = join(folder, "hall.xml");
  let page = await open(t, "jpseditor", [file]);
  let at = await locator(page);
  await drag(page, "box", at(0, 0), at(12, 8));
  await drag(page, "door", at(12, 3.6), at(12, 4.4));
  await drag(page, "group", at(5, 1), at(11, 7));
  await set(page, "number", "40");
  await save(page);
  page.once("dialog", (dialog) => dialog.accept("Wide <exit>"));
  await page.click("#add-variant");
  await shows(page, "#file", "hall-wide-exit.xml");
  at = await locator(page, [-1, -1, 13, 9]);
  await click(page, "select", at(12, 4));
  await set(page, "length", "2");
  await page.click("#compare");
  await page.fill("#seeds", "3");
  await page.click("#run-all");
  await shows(page, "#runs", "Wide <exit>not saved");
  await screenshot(page, "tutorial-variants");
  await page.click("#close-runs");

  page = await restart(t, page, file);
  await click(page, "select", at(8, 4));
  await set(page, "number", "41");
  await page.click("#compare");
  await shows(page, "#runs", "Exit 0 · 40");
  const times = (await page.locator("#runs b").allTextContents()).map(Number);
  assert.ok(times[1] < 0.7 * times[0], `${times}`);
  assert.deepEqual(await page.locator("#runs tr:has-text('changed since') td:first-child").allTextContents(), [
    "Originalchanged since",
  ]);
  const again = [1, 2, 3].map((seed) => {
    execFileSync(program("jpscore"), ["hall-wide-exit_ini.xml", "--seed", `${seed}`, "--summary", "end.json"], {
      cwd: folder,
    });
    return JSON.parse(readFileSync(join(folder, "end.json"))).evacuation_time;
  });
  assert.equal(((again[0] + again[1] + again[2]) / 3).toFixed(1), times[1].toFixed(1));
  assert.deepEqual(readdirSync(join(folder, "results")), ["hall-wide-exit"]);

  await page.click("#runs button");
  await page.locator("#runs tr").nth(2).waitFor({ state: "detached" });
  await page.click("#close-runs");
  for (const [variant, name] of [
    ["Wide <exit>", "hall-wide-exit.xml"],
    ["Original", "hall.xml (not saved)"],
  ]) {
    await page.selectOption("#variant", variant);
    await shows(page, "#file", name);
    await idle(page);
  }
});

test("a run that is cut short says so, in its result and in the list", async (t) => {
  const page = await open(t, "jpseditor", [join(scratch(t), "hall.xml")]);
  const at = await locator(page);
  await set(page, "max_sim_time", "3");
  await drag(page, "box", at(0, 0), at(12, 8));
  await drag(page, "door", at(12, 3), at(12, 4));
  await drag(page, "source", at(1, 1), at(2, 2));
  await set(page, "source.N_create", "50");
  await page.click("#run");
  await shows(page, "#run-warnings", "sources found no room");
  await page.click("#compare");
  await page.fill("#seeds", "2");
  await page.click("#run-seeds");
  await shows(page, "#runs", "Not all get out in 2 of 2");
  await shows(page, "#runs", "seed 1: sources found no room");
});
