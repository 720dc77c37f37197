// How quickly jpsvis shows a trajectory of 1 GB with 100,000 people in each frame, and with how much memory.
//
// cargo build --release && JPS_BIN=target/release node tests/browser/jpsvis.bench.js

import { closeSync, existsSync, fsyncSync, openSync, readFileSync, writeSync } from "node:fs";
import { join } from "node:path";
import test from "node:test";
import { idle, open, scratch, screenshot, shows } from "./harness.js";

const [PEOPLE, BYTES, SWAY] = [100_000, 1e9, 16];

/** A crowd that sways to and fro, in the columns that jpscore writes. Returns the number of frames. */
function write(path) {
  const row = (id, phase) => {
    const shift = 0.01 * (id % 15) * Math.abs(phase - SWAY / 2);
    const [x, y] = [(id % 400) * 0.7 + shift, Math.floor(id / 400) * 0.7].map((value) => value.toFixed(2));
    return `${id}\t###\t${x}\t${y}\t0.00\t0.18\t0.20\t0.00\t200\n`;
  };
  const phases = Array.from({ length: SWAY }, (_, phase) =>
    Array.from({ length: PEOPLE }, (_, id) => row(id, phase)).join(""),
  );
  const file = openSync(path, "w");
  let [bytes, frames] = [writeSync(file, "# framerate: 8\n# unit: m\n#ID\tFR\tX\tY\tZ\tA\tB\tANGLE\tCOLOR\n"), 0];
  for (; bytes < BYTES; frames++) bytes += writeSync(file, phases[frames % SWAY].replaceAll("###", frames));
  // Or the system would still be writing it while the viewer starts.
  fsyncSync(file);
  closeSync(file);
  return frames;
}

/** The milliseconds from asking for each frame until it has been handed to the GPU. */
async function time(page, what, frames, act) {
  const times = [];
  for (const frame of frames) {
    await act(frame);
    await shows(page, "#clock", new RegExp(`frame ${frame}$`));
    times.push(await page.evaluate(() => performance.getEntriesByName("frame")[0].duration));
    // Without a graphics card the browser draws on the CPU, which must not slow the next frame down.
    await page.screenshot({ clip: { x: 0, y: 0, width: 1, height: 1 } });
  }
  times.sort((a, b) => a - b);
  console.log(`${what}: median ${times[times.length >> 1].toFixed(0)} ms, slowest ${times.at(-1).toFixed(0)} ms`);
}

test("jpsvis", async (t) => {
  const path = join(scratch(t), "crowd.txt");
  const [frames, start] = [write(path), performance.now()];
  const since = () => `${((performance.now() - start) / 1000).toFixed(2)} s`;
  const page = await open(t, "jpsvis", [path]);
  await shows(page, "#clock", `${PEOPLE} people`);
  console.log(`From the program's start to the first frame: ${since()}`);
  await page.locator(`#scrubber[max="${frames - 1}"]`).waitFor({ timeout: 120_000 });
  console.log(`All ${frames} frames indexed: ${since()}`);
  await idle(page);
  const anywhere = Array.from({ length: 20 }, (_, k) => ((k + 1) * 67) % (frames - 30));
  await time(page, "Any frame", anywhere, (frame) => page.locator("#scrubber").fill(`${frame}`));
  const following = Array.from({ length: 20 }, (_, k) => anywhere.at(-1) + k + 1);
  await time(page, "The next frame", following, () => page.keyboard.press("ArrowRight"));
  await screenshot(page, "jpsvis-crowd");
  // Only Linux tells.
  const status = `/proc/${page.server.pid}/status`;
  if (existsSync(status))
    console.log(`Peak memory of jpsvis: ${readFileSync(status, "utf8").match(/VmHWM:\s*(.*)/)[1]}`);
});
