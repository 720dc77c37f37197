// The viewer and the board in Firefox, with JPS_BROWSER=firefox. Their other tests run in Chromium.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import test from "node:test";
import { colourAt, idle, open, scratch, shows } from "./harness.js";
import { colours, EXIT, FLOOR, locator, PLAIN, room, seek } from "./scenes.js";

test("the viewer draws, plays and picks people", async (t) => {
  const page = await open(t, "jpsvis", [room(t)]);
  await shows(page, "#clock", "2 people · 0.0 s · frame 0");
  const at = await locator(page, [0, 0, 10, 6]);
  await page.selectOption("#colour", "plain");
  await seek(page, 50);
  assert.deepEqual(await colours(page, at(1, 1), at(5, 1), at(10, 3)), [FLOOR, PLAIN, EXIT]);
  await page.mouse.click(at(5, 1).x, at(5, 1).y);
  await shows(page, "#who", "Person 7");
  await page.selectOption("#pace", { label: "16×" });
  await page.click("#play");
  await shows(page, "#clock", "10.0 s · frame 100");
});

test("a scenario is drawn on the board, saved and run", async (t) => {
  const file = join(scratch(t), "drawn.json");
  const page = await open(t, "jpsgrid", ["gui", file]);
  await idle(page);
  await page.fill("#size", "20*12");
  await page.click("#new");
  await idle(page);
  const box = await page.locator("#grid").boundingBox();
  const scale = Math.min((box.width - 48) / 20, (box.height - 48) / 12);
  const at = (x) => ({ x: box.x + box.width / 2 + (x - 9.5) * scale, y: box.y + box.height / 2 - scale / 2 });
  for (const [tool, x] of [
    ["target", 18],
    ["person", 2],
  ]) {
    await page.click(`#tools [value=${tool}]`);
    await page.mouse.click(at(x).x, at(x).y);
    await idle(page);
  }
  assert.deepEqual(await colourAt(page, at(18)), [0, 158, 115]);
  await page.keyboard.press("Control+s");
  await shows(page, ".notices", "Saved");
  assert.equal(JSON.parse(readFileSync(file, "utf8")).pedestrians.length, 1);
  await page.selectOption("#pace", "1000");
  await page.click("#play");
  await shows(page, "#status", "1 of 1 ");
});
