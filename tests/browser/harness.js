// Starts a browser program and opens its page in headless Chromium, or with JPS_BROWSER=firefox in Firefox.
//
// `cargo test -- --include-ignored` runs each PROGRAM.test.js through ../common, which names the programs' folder in
// JPS_BIN. CHROMIUM and FIREFOX name the browsers if they are not on PATH, and JPS_SCREENSHOTS a folder for pictures of
// the pages. Playwright drives a stock Firefox by WebDriver BiDi; its version 1.66 needs commands that ESR 153 lacks.

import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdtempSync } from "node:fs";
import { rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { delimiter, join, resolve } from "node:path";
import { createInterface } from "node:readline";
import { after } from "node:test";
import { chromium, firefox } from "playwright-core";

/** The browser that a variable names, or else the first of these on PATH. */
function findBrowser(variable, ...names) {
  const onPath = process.env.PATH.split(delimiter).flatMap((folder) => names.map((name) => join(folder, name)));
  return (
    process.env[variable] ?? onPath.find(existsSync) ?? assert.fail(`install ${names[0]}, or name it in ${variable}`)
  );
}

const browser = await (process.env.JPS_BROWSER === "firefox"
  ? firefox.launch({
      channel: "moz-firefox",
      executablePath: findBrowser("FIREFOX", "firefox-esr", "firefox", "firefox.exe"),
    })
  : chromium.launch({
      executablePath: findBrowser("CHROMIUM", "chromium", "chromium-browser", "google-chrome", "chrome.exe"),
      args: ["--disable-background-networking", "--disable-quic", "--enable-unsafe-swiftshader"],
    }));
after(() => browser.close());

const cleanups = new WeakMap();

/**
 * Cleans up when the test ends, the last thing first: a page goes before the program that it calls, and that before its
 * folder. Node.js would take its hooks in their order, and skip the rest after one that fails.
 */
function atEnd(test, cleanUp) {
  if (!cleanups.has(test)) {
    cleanups.set(test, []);
    test.after(async () => {
      const failures = [];
      for (const step of cleanups.get(test)) await step().catch((failure) => failures.push(failure));
      if (failures.length > 0) throw failures[0];
    });
  }
  cleanups.get(test).unshift(cleanUp);
}

/** The path of one of our programs. */
export function program(name) {
  return resolve(process.env.JPS_BIN ?? assert.fail("set JPS_BIN to the folder with the programs"), name);
}

/** A folder that goes when the test ends. */
export function scratch(test) {
  const folder = mkdtempSync(join(tmpdir(), "jps-"));
  atEnd(test, () => rm(folder, { recursive: true, force: true }));
  return folder;
}

/**
 * Runs a program until the test ends, and returns its page, with the process as `server`. Any error of a script fails
 * the test. `prepare` is run in the page before the page's own scripts.
 */
export async function open(test, name, args, { prepare = () => {}, cwd = scratch(test) } = {}) {
  const child = spawn(program(name), [...args, "--no-open", "--quiet"], { cwd, stdio: ["ignore", "pipe", "inherit"] });
  const ended = once(child, "exit");
  atEnd(test, () => {
    child.kill();
    return ended;
  });
  const { value: url } = await createInterface({ input: child.stdout })[Symbol.asyncIterator]().next();
  assert.match(url ?? "the program ended", /^http:\/\/127\.0\.0\.1:\d+\/$/);
  return Object.assign(await openTab(test, url, prepare), { server: child });
}

/** One more page of a program that runs. */
export async function openTab(test, url, prepare = () => {}) {
  const page = await browser.newPage({ viewport: { width: 1280, height: 800 } });
  const errors = [];
  page.on("pageerror", (error) => errors.push(error.message));
  page.on("console", (message) => message.text().includes("Content Security Policy") && errors.push(message.text()));
  page.on("request", (request) => request.url().includes(url) || errors.push(`fetched ${request.url()}`));
  atEnd(test, async () => {
    // Firefox fails the calls that are under way when a page is closed.
    const whileOpen = [...errors];
    await page.close();
    assert.deepEqual(whileOpen, []);
  });
  await page.addInitScript(prepare);
  await page.goto(url);
  return page;
}

/** A file of the reference data. */
export function shared(name) {
  return join(import.meta.dirname, "../../../shared", name);
}

/** Waits until the page has nothing left to do. */
export function idle(page) {
  return page.locator("body[aria-busy=false]").waitFor();
}

/** Waits until an element shows a text. */
export function shows(page, selector, text) {
  return page.locator(selector, { hasText: text }).first().waitFor();
}

/** The colour of a 2D canvas at a point of the window, once what is due has been drawn. */
export function colourAt(page, { x, y }) {
  return page.evaluate(
    async ([x, y]) => {
      await new Promise(requestAnimationFrame);
      const canvas = document.querySelector("main > canvas");
      const box = canvas.getBoundingClientRect();
      return [
        ...canvas
          .getContext("2d")
          .getImageData(x - box.left, y - box.top, 1, 1)
          .data.slice(0, 3),
      ];
    },
    [x, y],
  );
}

export async function screenshot(page, name) {
  if (process.env.JPS_SCREENSHOTS) await page.screenshot({ path: join(process.env.JPS_SCREENSHOTS, `${name}.png`) });
}
