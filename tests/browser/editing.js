// What a user does in the editor's page.

import { once } from "node:events";
import { idle, open, screenshot, shows } from "./harness.js";

/** From metres to the window, while the view is that of an empty drawing, or fitted to these bounds. */
export async function locator(page, [left, low, right, high] = [-2, -2, 22, 14]) {
  await idle(page);
  const box = await page.locator("#plan").boundingBox();
  const scale = Math.min((box.width - 48) / (right - left), (box.height - 48) / (high - low));
  return (x, y) => ({
    x: box.x + box.width / 2 + (x - (left + right) / 2) * scale,
    y: box.y + box.height / 2 - (y - (low + high) / 2) * scale,
  });
}

export async function drag(page, tool, from, to) {
  await page.click(`#tools [value=${tool}]`);
  await page.mouse.move(from.x, from.y);
  await page.mouse.down();
  await page.mouse.move(to.x, to.y, { steps: 2 });
  await page.mouse.up();
  await idle(page);
}

export async function click(page, tool, ...points) {
  await page.click(`#tools [value=${tool}]`);
  for (const { x, y } of points) await page.mouse.click(x, y);
  await idle(page);
}

export async function type(page, ...texts) {
  for (const text of texts) await page.keyboard.type(`${text}\n`);
  await idle(page);
}

export async function set(page, name, value) {
  await page.fill(`#properties [name="${name}"]`, value);
  await page.keyboard.press("Enter");
  await idle(page);
}

export async function save(page) {
  await page.keyboard.press("Control+s");
  await shows(page, ".notices", "Saved");
}

/** Runs the simulation, and plays it until nobody is inside. */
export async function allLeave(page, count, picture) {
  await page.click("#run");
  await shows(page, "#result", `All ${count} have left after`);
  await shows(page, "#clock", /^[1-9]\d* inside · [3-9]\.\d s/);
  if (picture) await screenshot(page, picture);
  await page.selectOption("#pace", { label: "64×" });
  await shows(page, "#play", "Play");
  // The last frame is the last tenth of a second.
  await shows(page, "#clock", /^[0-2] inside/);
  return (await page.textContent("#result")).match(/([\d.]+) s/)[1];
}

/** Saves, ends the program, and opens the file anew. */
export async function restart(test, page, file) {
  await save(page);
  await page.goto("about:blank");
  page.server.kill();
  await once(page.server, "exit");
  const again = await open(test, "jpseditor", [file]);
  await idle(again);
  return again;
}
