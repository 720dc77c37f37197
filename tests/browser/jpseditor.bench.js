// How long a plan of 50,000 segments takes to import, and an edit in it to be checked.
//
// cargo build --release && JPS_BIN=target/release node tests/browser/jpseditor.bench.js

import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import test from "node:test";
import { idle, open, program, scratch, screenshot, shows } from "./harness.js";

const line = (layer, ...[x1, y1, x2, y2]) => `0\nLINE\n8\n${layer}\n10\n${x1}\n20\n${y1}\n11\n${x2}\n21\n${y2}\n`;
const square = (x, y, size) =>
  [
    [0, 0, 1, 0],
    [1, 0, 1, 1],
    [1, 1, 0, 1],
    [0, 1, 0, 0],
  ].map(([a, b, c, d]) => line("walls", x + a * size, y + b * size, x + c * size, y + d * size));
const grid = (count, make) =>
  Array.from({ length: count ** 2 }, (_, at) => make(5 * (at % count), 5 * Math.floor(at / count))).flat();

const PLANS = {
  // Each room has two walls with a door in each, and a pillar.
  "5,041 rooms": [
    ...grid(71, (x, y) => [
      ...[
        [0, 2, "walls"],
        [2, 3, "doors"],
        [3, 5, "walls"],
      ].flatMap(([from, to, layer]) => [line(layer, x + from, y, x + to, y), line(layer, x, y + from, x, y + to)]),
      ...square(x + 3.5, y + 3.5, 0.5),
    ]),
    line("walls", 355, 0, 355, 355),
    line("walls", 0, 355, 355, 355),
  ],
  "one hall with 12,544 pillars": [
    ...grid(112, (x, y) => square(x + 3.5, y + 3.5, 0.5)),
    ...square(0, 0, 560),
    line("doors", 0, 2, 0, 4),
  ],
};

for (const [name, lines] of Object.entries(PLANS)) {
  test(name, async (t) => {
    const [plan, geometry] = [join(scratch(t), "plan.dxf"), join(scratch(t), "geo.xml")];
    writeFileSync(plan, `0\nSECTION\n2\nENTITIES\n${lines.join("")}0\nENDSEC\n0\nEOF\n`);
    const start = performance.now();
    execFileSync(program("jpseditor"), ["import", plan, "-o", geometry, "--unit", "m"]);
    console.log(`${name}, ${lines.length} segments: imported in ${((performance.now() - start) / 1000).toFixed(2)} s`);

    const page = await open(t, "jpseditor", [geometry]);
    page.setDefaultTimeout(120_000);
    await shows(page, "#totals", "No faults");
    await page.mouse.move(600, 400);
    for (let turn = 0; turn < 3; turn++) await page.mouse.wheel(0, -500);
    await page.click("#tools [value=wall]");
    const [quick, full] = [[], []];
    for (let edit = 0; edit < 7; edit++) {
      await page.keyboard.type(`${176 + 5 * edit};176\n1.5<0\n`);
      await idle(page);
      await page.keyboard.press("Escape");
      await shows(page, "#totals", "No faults");
      const [own, all] = await page.evaluate(() =>
        ["edit", "check"].map((name) => performance.getEntriesByName(name)[0].duration),
      );
      quick.push(own);
      full.push(all);
    }
    const median = (times) => times.toSorted((a, b) => a - b)[times.length >> 1].toFixed(0);
    console.log(
      `${name}: a new wall is checked in a median of ${median(quick)} ms (slowest ${Math.max(...quick).toFixed(0)}); the full check takes ${median(full)} ms`,
    );
    await screenshot(page, `jpseditor-${lines.length}`);
  });
}
