// Scenes for the viewer's tests, and ways to look at them.

import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { colourAt, idle, program, scratch, shows } from "./harness.js";

export const [FLOOR, OUTSIDE, PLAIN, EXIT] = [
  [255, 255, 255],
  [238, 241, 244],
  [0, 114, 178],
  [0, 158, 115],
];

const vertices = (...points) => points.map(([x, y]) => `<vertex px="${x}" py="${y}"/>`).join("");
export const ROOM = `<geometry><rooms><room id="0" caption="&lt;script&gt;alert(1)&lt;/script&gt;"><subroom id="0">
  <polygon>${vertices([0, 0], [10, 0], [10, 6], [0, 6], [0, 0])}</polygon></subroom></room></rooms><transitions>
  <transition id="0" room1_id="0" subroom1_id="0">${vertices([10, 2], [10, 4])}</transition></transitions></geometry>`;
export const HEAD = "# framerate: 10\n# geometry: room.xml\n# id frame x/m y/m z/m\n";
/** Person 7 walks along y = 1 at 0.8 m/s, and person 9007199254740993 stands at (2, 5). */
export const rows = (from, to) =>
  Array.from({ length: to - from }, (_, k) => from + k)
    .map((frame) => `7 ${frame} ${(1 + 0.08 * frame).toFixed(2)} 1.00 0.00\n9007199254740993 ${frame} 2.00 5.00 0.00\n`)
    .join("");

export function room(t, text = HEAD + rows(0, 101), name = "walk.txt") {
  const folder = scratch(t);
  writeFileSync(join(folder, "room.xml"), ROOM);
  writeFileSync(join(folder, name), text);
  return join(folder, name);
}

export function demo(t, name, run = true) {
  const ini = join(scratch(t), "ini.xml");
  execFileSync(program("jpscore"), ["demo", name, join(ini, "..")]);
  if (run) execFileSync(program("jpscore"), [ini, "--quiet"]);
  return ini;
}

/** From metres to the window, while these bounds are fitted to the canvas. */
export async function locator(page, [left, low, right, high]) {
  await idle(page);
  const box = await page.locator("#view").boundingBox();
  const scale = Math.min((box.width - 48) / (right - left), (box.height - 48) / (high - low));
  return (x, y) => ({
    x: box.x + box.width / 2 + (x - (left + right) / 2) * scale,
    y: box.y + box.height / 2 - (y - (low + high) / 2) * scale,
  });
}

export async function colours(page, ...points) {
  await idle(page);
  return Promise.all(points.map((point) => colourAt(page, point)));
}

/** How many pixels of the picture are clearly blue, as people in the plain colour are. */
export async function bluePixels(page) {
  await idle(page);
  return page.evaluate(async () => {
    await new Promise(requestAnimationFrame);
    const canvas = document.querySelector("#view");
    const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
    return data.filter((red, at) => at % 4 === 0 && red < 10 && data[at + 2] > data[at + 1] + 25).length;
  });
}

export async function seek(page, frame) {
  await page.locator("#scrubber").fill(`${frame}`);
  await shows(page, "#clock", new RegExp(`frame ${frame}$`));
  await idle(page);
}

/** Waits until no notice has a text. */
export function noticeGoes(page, text) {
  return page.locator(".notices p", { hasText: text }).waitFor({ state: "detached" });
}

/** A file to drop on the page. */
export const dropped = (name, text) => ({ name, mimeType: "text/plain", buffer: Buffer.from(text) });
