// Simulates the drawing, and plays the result while it comes.

import { call, callForBytes } from "/web/api.js";
import { legend } from "/web/colour.js";
import { byId, element } from "/web/dom.js";
import { Playback } from "/web/playback.js";
import { TOP_SPEED } from "./picture.js";

/** @import { Model } from "./model.js" */
/** @typedef {{origin: [number, number], people: Float32Array}} Crowd x, y, z and speed of each person. */
/**
 * @typedef {object} Summary
 * @property {number} agents
 * @property {number} evacuated
 * @property {number} simulated_time
 * @property {number | null} evacuation_time
 * @property {{id: number, caption: string, count: number, last: number | null}[]} doors
 * @property {{id: number, cause: string}[]} stuck
 */
/** @typedef {{last: number, fps: number, origin: [number, number], summary: Summary | null, warnings: string[]}} Status */

const POLL_MS = 200;
const BUSIEST_DOORS = 8;

export class Runner {
  /** @type {Crowd | null} */
  crowd = null;
  /** @type {Status | null} */
  #status = null;
  #frame = 0;
  /** Counts starts and stops, so that a late answer is not shown. */
  #run = 0;
  #playback = new Playback(byId("playback", HTMLElement), {
    advance: (steps) => this.#advance(steps),
    seek: (frame) => this.#seek(frame),
    restart: () => this.#seek(0),
  });
  #redraw;

  #model;

  /**
   * @param {Model} model
   * @param {() => void} redraw
   */
  constructor(model, redraw) {
    this.#model = model;
    this.#redraw = redraw;
    byId("speed-legend", HTMLElement).append(legend("0", `${TOP_SPEED} m/s`));
  }

  async start() {
    const run = ++this.#run;
    /** @type {Status | null} */
    let status = await call("run");
    if (!status || run !== this.#run) return;
    const { fps } = status;
    this.#playback.setPaces(
      [0.25, 0.5, 1, 2, 4, 8, 16, 64].map((times) => ({ label: `${times}×`, rate: times * fps })),
      2 * fps,
    );
    this.#show(status);
    await this.#seek(0);
    this.#playback.play();
    while (status && !status.summary) {
      await new Promise((resolve) => setTimeout(resolve, POLL_MS));
      status = await call("run_status");
      if (run !== this.#run) return;
      this.#show(status);
    }
  }

  stop() {
    this.#run++;
    if (!this.#status) return;
    this.#playback.pause();
    this.crowd = null;
    this.#show(null);
    this.#redraw();
    return call("stop");
  }

  /** @param {Status | null} status */
  #show(status) {
    this.#status = status;
    byId("outcome", HTMLElement).hidden = byId("playback", HTMLElement).hidden = !status;
    if (!status) return;
    const { summary } = status;
    let text = `Simulating: ${(status.last / status.fps).toFixed(0)} s`;
    if (summary?.evacuation_time != null)
      text = `All ${summary.agents} have left after ${summary.evacuation_time.toFixed(1)} s.`;
    else if (summary) {
      const stuck = summary.stuck.length > 0 ? ` ${summary.stuck.length} are stuck: ${summary.stuck[0].cause}.` : "";
      text = `${summary.evacuated} of ${summary.agents} have left after ${summary.simulated_time.toFixed(1)} s.${stuck}`;
    }
    byId("result", HTMLElement).textContent = text;
    const doubts = status.warnings.map((warning) => element("div", { className: "remark warning" }, warning));
    byId("run-warnings", HTMLElement).replaceChildren(...doubts);
    /** @type {(tag: "th" | "td", cells: string[]) => HTMLElement} */
    const row = (tag, cells) => element("tr", {}, ...cells.map((cell) => element(tag, {}, cell)));
    const doors = new Map(this.#model.view.doors.filter((door) => !door.isCrossing).map((door) => [door.id, door]));
    const stairs = new Set();
    const rows = [];
    for (const { id, caption, count, last } of (summary?.doors ?? []).toSorted((a, b) => b.count - a.count)) {
      const door = doors.get(id);
      // The same people pass every flight of a stair, so its busiest end stands for all.
      if (count === 0 || rows.length === BUSIEST_DOORS || (door?.isStairEnd && stairs.has(door.key))) continue;
      if (door?.isStairEnd) stairs.add(door.key);
      rows.push(row("td", [door?.title ?? caption, `${count}`, `${last?.toFixed(1)}`]));
    }
    byId("doors", HTMLElement).replaceChildren(
      ...(rows.length > 0 ? [row("th", ["Busiest doors", "People", "Last (s)"])] : []),
      ...rows,
    );
  }

  /** @param {number} steps */
  async #advance(steps) {
    await this.#seek(this.#frame + steps);
    const status = this.#status;
    return status !== null && (steps > 0 ? this.#frame < status.last || !status.summary : this.#frame > 0);
  }

  /** @param {number} to */
  async #seek(to) {
    if (!this.#status) return;
    const [run, { last, fps, origin }] = [this.#run, this.#status];
    const frame = Math.min(Math.max(to, 0), last);
    this.#frame = frame;
    const people = new Float32Array(await callForBytes("run_frame", frame));
    if (run !== this.#run || frame !== this.#frame) return;
    this.crowd = { origin, people };
    const position = { first: 0, frame, last, isGrowing: !this.#status?.summary };
    this.#playback.show(`${people.length / 4} inside · ${(frame / fps).toFixed(1)} s`, position);
    this.#redraw();
  }
}
