import assert from "node:assert/strict";
import { execFile, execFileSync } from "node:child_process";
import { appendFileSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import test from "node:test";
import { promisify } from "node:util";
import { idle, open, program, screenshot, shared, shows } from "./harness.js";
import { bluePixels, colours, demo, EXIT, FLOOR, HEAD, locator, OUTSIDE, PLAIN, room, rows, seek } from "./scenes.js";

test("people are drawn where the file has them, and are played, stepped and picked", async (t) => {
  const page = await open(t, "jpsvis", [room(t)]);
  await shows(page, "#clock", "2 people · 0.0 s · frame 0");
  await shows(page, "#tree", "0 <script>alert(1)</script>");
  const at = await locator(page, [0, 0, 10, 6]);
  // Half the top speed is the middle of viridis, and standing is its start.
  const [walker, stander, floor, exit] = await colours(page, at(1, 1), at(2, 5), at(5, 1), at(10, 3));
  assert.deepEqual([stander, floor, exit], [[68, 1, 84], FLOOR, EXIT]);
  assert.ok(Math.hypot(walker[0] - 33, walker[1] - 145, walker[2] - 140) < 3, `${walker}`);

  await page.selectOption("#colour", "plain");
  await seek(page, 50);
  assert.deepEqual(await colours(page, at(1, 1), at(5, 1)), [FLOOR, PLAIN]);
  await page.keyboard.press("Home");
  await page.keyboard.press("ArrowRight");
  await shows(page, "#clock", /frame 1$/);
  await page.selectOption("#pace", { label: "16×" });
  await page.click("#play");
  await shows(page, "#clock", "10.0 s · frame 100");
  await shows(page, "#play", "Play");
  await page.keyboard.press("r");
  await page.keyboard.press("Space");
  await shows(page, "#clock", /frame 0$/);

  await page.mouse.move(at(4, 2).x, at(4, 2).y);
  await shows(page, "#pointer", /x (3\.9\d|4\.0\d) m, y (1\.9\d|2\.0\d) m/);
  await page.mouse.click(at(1, 1).x, at(1, 1).y);
  await shows(page, "#who", "Person 7");
  await shows(page, "#speed", "0.80 m/s");
  await seek(page, 50);
  assert.deepEqual(await colours(page, at(5, 3)), [PLAIN], "the view follows them");
  await page.keyboard.press("Escape");
  await page.keyboard.press("f");
  await idle(page);
  await page.mouse.click(at(2, 5).x, at(2, 5).y);
  await shows(page, "#who", "Person 9007199254740993");
});

test("a demo's result opens from its project, with overlays and in 3D", async (t) => {
  const page = await open(t, "jpsvis", [demo(t, "bottleneck")]);
  await shows(page, "#clock", "150 people");
  await seek(page, 120);
  await page.selectOption("#trails", "2");
  await idle(page);
  await screenshot(page, "jpsvis-plan");
  await page.selectOption("#trails", "0");
  await page.selectOption("#overlay", "los");
  await shows(page, "#legends", "Level of service (1/m²)A < 0.31B < 0.43C < 0.72D < 1.08E < 2.15F ≥ 2.15");
  await screenshot(page, "jpsvis-los");
  await page.selectOption("#overlay", "density");
  await page.keyboard.press("v");
  await shows(page, "#legends", "Density");
  await idle(page);
  await screenshot(page, "jpsvis-density");
});

test("an experiment without a header is dropped on the page, which asks for its unit", async (t) => {
  const page = await open(t, "jpsvis", []);
  await shows(page, "#hint", "Drop a trajectory");
  await page.setInputFiles(
    "#open",
    ["uo-050-180-180.txt", "geo.xml"].map((name) => shared(`report/petrack_raw/${name}`)),
  );
  await shows(page, ".notices .error", /^uo-050-180-180.txt: the file states neither its unit/);
  await page.selectOption("#unit", "cm");
  await page.fill("#fps", "16");
  await page.click("#scale [type=submit]");
  await shows(page, "#clock", "frame");
  await seek(page, 400);
  const inFile = readFileSync(shared("report/petrack_raw/uo-050-180-180.txt"), "utf8").match(
    /^\s*\d+\s+400\s/gm,
  ).length;
  await shows(page, "#clock", `${inFile} people · 25.0 s`);
  await page.selectOption("#colour", "plain");
  assert.ok((await bluePixels(page)) > 20 * inFile);
  await page.selectOption("#overlay", "cells");
  await page.check("#ids");
  await idle(page);
  await screenshot(page, "jpsvis-experiment");
});

test("a building of several storeys is shown one at a time, or whole in 3D, and its rooms hide", async (t) => {
  const page = await open(t, "jpsvis", [demo(t, "stairs")]);
  await shows(page, "#clock", /^70 of 100 people/);
  assert.equal(await page.inputValue("#storey"), "1");
  await page.selectOption("#colour", "plain");
  const [at, upper] = [await locator(page, [0, 0, 18.6, 10]), await bluePixels(page)];
  assert.deepEqual(await colours(page, at(4, 4), at(17.8, 1)), [[176, 184, 194], OUTSIDE]);
  await page.selectOption("#storey", "0");
  assert.ok(Math.abs((await bluePixels(page)) / upper - 30 / 70) < 0.05);

  await page.click("#solid");
  const all = await bluePixels(page);
  await page.locator("summary", { hasText: "ground floor" }).locator("button").click();
  const ground = await bluePixels(page);
  await page.locator("summary", { hasText: "ground floor" }).locator("input").uncheck();
  assert.ok(all > 1.5 * ground && ground > 1000 && (await bluePixels(page)) === 0, `${all} and ${ground}`);
  await page.click("#show-all");
  await page.mouse.move(700, 400);
  await page.mouse.down();
  await page.mouse.move(670, 390, { steps: 2 });
  await page.mouse.up();
  assert.notEqual(await bluePixels(page), all, "the view has turned");
  await page.selectOption("#colour", "speed");
  await page.click("#fit");
  await seek(page, 150);
  await screenshot(page, "jpsvis");
});

test("a running simulation is shown through its stream", async (t) => {
  const page = await open(t, "jpsvis", ["--listen", "0"]);
  await shows(page, "#hint", "Waiting for jpscore");
  const [port, ini] = [(await page.textContent("#hint")).match(/\d+/)[0], demo(t, "corner", false)];
  const socket = `<socket hostname="127.0.0.1" port="${port}"/></trajectories>`;
  writeFileSync(ini, readFileSync(ini, "utf8").replace("</trajectories>", socket));
  await promisify(execFile)(program("jpscore"), [ini, "--max-sim-time", "3", "--quiet"]);
  await shows(page, "#clock", /^80 people · \d\.\d s · frame [1-9]/);
  await shows(page, "#clock", "3.0 s");
  await shows(page, "#file", /^live stream$/);
  await page.selectOption("#colour", "plain");
  assert.ok((await bluePixels(page)) > 800);
});

test("a file that is being written plays up to its last whole frame, and a bad one says why", async (t) => {
  const file = room(t, `${HEAD}${rows(0, 20)}7 20 2.6`, "walk.txt.partial");
  const page = await open(t, "jpsvis", [file]);
  await shows(page, ".notices .warning", "cut off");
  await shows(page, "#clock", "frame 0");
  await page.keyboard.press("End");
  await shows(page, "#clock", /^2 people .* frame 1[89]$/);
  appendFileSync(file, rows(20, 41).slice("7 20 2.6".length));
  await page.locator("#scrubber[max='40']").waitFor();

  const buffer = Buffer.from(`${HEAD}${rows(0, 3)}7 3 <b>x</b> 1 0\n${rows(4, 6)}`);
  await page.setInputFiles("#open", { name: "bad.txt", mimeType: "text/plain", buffer });
  await shows(page, ".notices .error", /^bad.txt:10: .*<b>x<\/b>/);
  const stuck = [{ id: 7, since: 1, cause: "<i>no way</i>" }];
  writeFileSync(`${file}.json`, JSON.stringify({ evacuated: 0, stuck }));
  await page.setInputFiles("#open", [file, `${file}.json`, join(file, "../room.xml")]);
  await page.click("#stuck button:has-text('7, since 1 s: <i>no way</i>')");
  await shows(page, "#who", "Person 7");
  await shows(page, "#clock", "frame 10");
});

test("a large crowd is drawn by the GPU, with its ellipses and headings", async (t) => {
  const crowd = Array.from({ length: 4000 }, (_, id) => `${id} 0 ${id % 40} ${id < 40 ? 40 : 0} 0 0.2 0.2 0\n`);
  const text = `# framerate: 10\n# id frame x/m y/m z/m A B ANGLE\n${crowd.join("")}5000 0 20 20 0 2 0.5 45\n`;
  const page = await open(t, "jpsvis", [room(t, text)]);
  await shows(page, "#clock", "4001 people");
  await page.selectOption("#colour", "plain");
  const at = await locator(page, [-1, -1, 40, 41]);
  assert.deepEqual(await colours(page, at(21, 21), at(21, 19), at(7, 40)), [PLAIN, OUTSIDE, PLAIN]);
});

test("without WebGL2 the plan still works", async (t) => {
  const prepare = () => {
    const { getContext } = HTMLCanvasElement.prototype;
    HTMLCanvasElement.prototype.getContext = function (kind) {
      return kind === "2d" ? getContext.call(this, kind) : null;
    };
  };
  const page = await open(t, "jpsvis", [room(t)], { prepare });
  await shows(page, "#clock", "2 people");
  await page.click("#solid");
  await shows(page, ".notices", "no WebGL2");
  await page.selectOption("#colour", "plain");
  assert.deepEqual(await colours(page, (await locator(page, [0, 0, 10, 6]))(1, 1)), [PLAIN]);
});

test("ffprobe and the browser accept an MP4", async (t) => {
  const file = room(t);
  execFileSync(program("jpsvis"), ["render", file, "-o", `${file}.mp4`, "--size", "321x241", "--speed", "5"]);
  const probe = execFileSync("ffprobe", ["-v", "error", "-show_streams", "-of", "json", `${file}.mp4`]);
  const { codec_name, pix_fmt, nb_frames, r_frame_rate } = JSON.parse(probe).streams[0];
  assert.deepEqual([codec_name, pix_fmt, nb_frames, r_frame_rate], ["h264", "yuv420p", "51", "25/1"]);

  const page = await (await open(t, "jpsvis", [])).context().browser().newPage();
  await page.setContent(`<video muted src="data:video/mp4;base64,${readFileSync(`${file}.mp4`, "base64")}">`);
  const played = await page.$eval("video", async (video) => {
    await video.play();
    return [video.videoWidth, video.duration];
  });
  assert.deepEqual(played, [320, 2.04]);
});

test("the head count and its curve are those of the storey that is shown", async (t) => {
  const page = await open(t, "jpsvis", [demo(t, "stairs")]);
  await page.locator("#curve[title$='at most 70']").waitFor();
  await page.selectOption("#storey", "0");
  await shows(page, "#clock", /^30 of 100 people/);
  await page.selectOption("#storey", "");
  await shows(page, "#clock", /^100 people/);
  await page.locator("#curve[title$='at most 100']").waitFor();
});

test("the chart's axis fits the time in which somebody is there", async (t) => {
  const late = Array.from({ length: 101 }, (_, k) => `5 ${3000 + k} ${(1 + 0.08 * k).toFixed(2)} 3.00 0.00\n`);
  const page = await open(t, "jpsvis", [room(t, HEAD + rows(0, 101) + late.join(""))]);
  await shows(page, "#clock", "2 people");
  await seek(page, 3050);
  await page.fill("#wanted", "5");
  await page.keyboard.press("Enter");
  await page.getByLabel("Speed (m/s) from 0 to 0.8, over Time (s) from 300 to 310").waitFor();
});

test("the legend holds every group in a colour of its own, on the page and in a saved picture", async (t) => {
  const people = Array.from({ length: 60 }, (_, k) => `${k} 0 ${0.5 + (k % 10)} ${0.5 + Math.floor(k / 10)} 0 ${k}\n`);
  const page = await open(t, "jpsvis", [room(t, HEAD.replace("z/m", "z/m GROUP") + people.join(""))]);
  await shows(page, "#legends", "Speed (m/s)0≥ 1.6");
  await page.selectOption("#colour", "group");
  await shows(page, "#legends", "5859");
  const keys = await page.$$eval("#legends b", (all) => all.map((one) => one.style.background.match(/\d+/g).join()));
  assert.equal(new Set(keys).size, 60);
  const at = await locator(page, [0, 0, 10, 6]);
  assert.equal(`${await colours(page, at(7.5, 2.5))}`, keys[27]);
  const [legend, view] = [await page.locator("#legends").boundingBox(), await page.locator("#view").boundingBox()];
  assert.ok(legend.x >= view.x && legend.x + legend.width <= view.x + view.width);
  await screenshot(page, "jpsvis-groups");

  const [download] = await Promise.all([page.waitForEvent("download"), page.click("#picture")]);
  if (process.env.JPS_SCREENSHOTS) await download.saveAs(join(process.env.JPS_SCREENSHOTS, "jpsvis-saved.png"));
  const underPlan = await page.evaluate(
    async ([png, top]) => {
      const image = await createImageBitmap(new Blob([Uint8Array.from(atob(png), (byte) => byte.charCodeAt(0))]));
      const context = new OffscreenCanvas(image.width, image.height).getContext("2d");
      context.drawImage(image, 0, 0);
      const { data } = context.getImageData(0, top, image.width, image.height - top);
      return [...new Set(Array.from({ length: data.length / 4 }, (_, k) => data.slice(4 * k, 4 * k + 3).join()))];
    },
    [readFileSync(await download.path(), "base64"), Math.ceil(view.height)],
  );
  assert.deepEqual(
    keys.filter((colour) => !underPlan.includes(colour)),
    [],
  );
});

test("keys work after the mouse has used a list, and Play at the end starts again", async (t) => {
  const page = await open(t, "jpsvis", [room(t)]);
  await shows(page, "#clock", "frame 0");
  for (const [steps, list] of ["#pace", "#overlay"].entries()) {
    // The list is opened, and closed with the same choice.
    await page.click(list);
    await page.keyboard.press("Enter");
    const choice = await page.inputValue(list);
    await page.keyboard.press("ArrowRight");
    await shows(page, "#clock", new RegExp(`frame ${steps + 1}$`));
    assert.equal(await page.inputValue(list), choice);
  }
  await page.keyboard.press("End");
  await shows(page, "#clock", "frame 100");
  await page.keyboard.press("Space");
  await shows(page, "#clock", /frame [1-4]?\d$/);
  await shows(page, "#play", "Pause");
  await page.keyboard.press("Space");
  await page.keyboard.press("Home");
  await shows(page, "#clock", /frame 0$/);
  await page.keyboard.press("r");
  await page.click("#play");
  await shows(page, "#clock", /frame [6-9]\d$/);
});

test("everything is reached by Tab, and works without a mouse", async (t) => {
  const page = await open(t, "jpsvis", [room(t)]);
  await shows(page, "#clock", "frame 0");
  const tabTo = async (selector) => {
    for (let count = 0; count < 60; count++) {
      await page.keyboard.press("Tab");
      if (await page.evaluate((own) => document.activeElement.matches(own), selector)) return;
    }
    assert.fail(`Tab does not reach ${selector}`);
  };
  const controls = await page.$$eval("button, select, input, summary, .button", (all) => {
    const visible = all.filter((one) => one.checkVisibility()).map((one) => one.querySelector("[type=file]") ?? one);
    return [...new Set(visible)].map((one, place) => {
      one.dataset.place = place;
      return `[data-place='${place}']`;
    });
  });
  assert.ok(controls.length > 20);
  for (const control of controls) await tabTo(control);

  await tabTo("#open");
  await Promise.all([page.waitForEvent("filechooser"), page.keyboard.press("Space")]);
  await tabTo("#overlay");
  await page.keyboard.press("ArrowDown");
  await page.keyboard.press("ArrowDown");
  await shows(page, "#legends", "Level of service");
  await tabTo("#ids");
  await page.keyboard.press("Space");
  assert.deepEqual([await page.isChecked("#ids"), await page.textContent("#play")], [true, "Play"]);
  await page.selectOption("#overlay", "none");
  await page.selectOption("#colour", "plain");

  const at = await locator(page, [0, 0, 10, 6]);
  await page.keyboard.press("x");
  await page.keyboard.press("Shift+ArrowLeft");
  const { x, y } = at(5 - 4 / 1.5, 3 - 2 / 1.5);
  assert.deepEqual(await colours(page, at(1, 1), { x: x + 80, y }), [OUTSIDE, PLAIN]);
  await page.keyboard.press("v");
  const before = await bluePixels(page);
  await page.keyboard.press("w");
  assert.notEqual(await bluePixels(page), before);

  await tabTo("#wanted");
  await page.keyboard.type("seven\n");
  await tabTo(".notices .error");
  await page.keyboard.press("Enter");
  assert.equal(await page.textContent(".notices"), "");
  await tabTo("#wanted");
  await page.keyboard.type("7\n");
  await shows(page, "#speed", "0.80 m/s");
});

async function pointAt(page, { x, y }, text) {
  await page.mouse.move(x, y);
  await shows(page, "#pointer", text);
}

/** Four people close in on person 1 at (6.25, 3.25) until frame 37, where that one has 0.4 m × 0.4 m. */
function cross(frame) {
  const gap = 0.4 + 0.02 * Math.abs(frame - 37);
  const row = (id, x, y) => `${id} ${frame} ${(6.25 + x).toFixed(2)} ${(3.25 + y).toFixed(2)} 0\n`;
  return row(1, 0, 0) + row(2, gap, 0) + row(3, -gap, 0) + row(4, 0, gap) + row(5, 0, -gap);
}

test("the density shows under the pointer, as a map of the highest, and at its peak", async (t) => {
  const file = room(t, HEAD + Array.from({ length: 80 }, (_, frame) => cross(frame)).join(""));
  const page = await open(t, "jpsvis", [file]);
  await shows(page, "#clock", "5 people");
  const at = await locator(page, [0, 0, 10, 6]);
  await pointAt(page, at(1, 1), /^x (0\.99|1\.0\d) m, y [\d.]+ m$/);
  await pointAt(page, at(6.3, 3.3), / m · 0\.77 \/m²$/);
  await seek(page, 32);
  await shows(page, "#pointer", / m · 4\.00 \/m²$/);

  await page.selectOption("#overlay", "highest_density");
  await shows(page, "#legends", "Highest density (1/m²)0≥ 5");
  await shows(page, "#pointer", "4.00 /m² · highest 6.25 /m²");
  assert.deepEqual(await colours(page, at(6.05, 3.05), at(1, 1)), [[68, 1, 84], FLOOR]);

  await page.mouse.move(at(5, 3).x, at(5, 3).y);
  await page.keyboard.press("p");
  await shows(page, "#peak", "6.25 /m² at 3.7 s x 6.25 m, y 3.25 m");
  await shows(page, "#clock", /frame 37$/);
  await shows(page, "#who", "Person 1");
  await shows(page, "#pointer", /^x 6\.2\d m, y 3\.2\d m · 6\.25 \/m²/);
  await page.selectOption("#overlay", "jam_time");
  await shows(page, "#legends", "no jams");
});

test("the map of jams is that of jpsreport", async (t) => {
  // 36 people, half a metre apart, walk for 2 s and then stand for 20 s.
  const block = (frame) =>
    Array.from({ length: 36 }, (_, k) => {
      const x = 1.25 + (k % 6) / 2 + Math.min(frame, 20) / 10;
      return `${k} ${frame} ${x.toFixed(2)} ${1.75 + Math.floor(k / 6) / 2} 0\n`;
    }).join("");
  const file = room(t, HEAD + Array.from({ length: 220 }, (_, frame) => block(frame)).join(""));
  const ini = join(file, "../report.xml");
  writeFileSync(
    ini,
    '<JPSreport><trajectories><file name="walk.txt"/></trajectories><congestion enabled="true"/></JPSreport>',
  );
  execFileSync(program("jpsreport"), [ini, "--no-plots", "--quiet", "--output-dir", join(file, "../out")]);
  const table = readFileSync(join(file, "../out/Congestion/jam_map_walk.txt.csv"), "utf8");
  const seconds = Number(table.match(/^4\.250*,3\.250*,(.*)$/m)[1]);
  assert.ok(Math.abs(seconds - 20) <= 0.5, `${seconds}`);

  const page = await open(t, "jpsvis", [file]);
  await shows(page, "#clock", "36 people");
  await page.selectOption("#overlay", "jam_time");
  await shows(page, "#legends", "Time in jams (s)020");
  const at = await locator(page, [0, 0, 10, 6]);
  await pointAt(page, at(4.25, 3.25), `· ${seconds.toFixed(1)} s in jams`);
  await pointAt(page, at(1.75, 3.25), "4.00 /m² · 0.0 s in jams");
  assert.deepEqual(await colours(page, at(4.75, 3.25), at(8, 3)), [[68, 1, 84], FLOOR]);
});

test("storeys have their names, and the peak is found on one that is not shown", async (t) => {
  const page = await open(t, "jpsvis", [demo(t, "stairs")]);
  await shows(page, "#storey", "All storeysGround floor (0.0 m)First floor (3.0 m)");
  await page.selectOption("#overlay", "highest_density");
  await shows(page, "#legends", "Highest density");
  await idle(page);
  await screenshot(page, "jpsvis-highest");
  const [peak] = (await page.textContent("#peak")).match(/^[\d.]+ \/m²/);
  const middle = (await locator(page, [0, 0, 2, 2]))(1, 1);
  for (const storey of ["0", "1"]) {
    await page.keyboard.press("Escape");
    await page.selectOption("#storey", storey);
    await page.locator("summary input").first().uncheck();
    await page.click("#go-to-peak");
    await shows(page, "#speed", "m/s");
    await idle(page);
    await pointAt(page, middle, `m · ${peak} · highest ${peak}`);
  }
  await screenshot(page, "jpsvis-peak");
  await page.selectOption("#overlay", "jam_time");
  await page.keyboard.press("Escape");
  await page.keyboard.press("v");
  await shows(page, "#legends", "Time in jams");
  await idle(page);
  await screenshot(page, "jpsvis-jams");
});
