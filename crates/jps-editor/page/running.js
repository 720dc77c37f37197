// Simulates the drawing, and plays the result while it comes.

import { call, callForBytes } from "/web/api.js";
import { legend } from "/web/colour.js";
import { byId, element } from "/web/dom.js";
import { Playback } from "/web/playback.js";
import { TOP_SPEED } from "./picture.js";

/** @import { Model } from "./model.js" */
/**
 * @typedef {object} Crowd
 * @property {[number, number]} origin
 * @property {Float32Array} people x, y, z and speed of each person.
 * @property {Float32Array} bodies Of each wide one: which they are, their semi-axes, and their heading in degrees.
 */
/**
 * @typedef {object} Summary
 * @property {number} agents
 * @property {number} evacuated
 * @property {number} in_refuge
 * @property {number} incapacitated
 * @property {number} [highest_fed]
 * @property {number} [highest_fed_heat]
 * @property {number} [shelter_time]
 * @property {number} [alarm_time]
 * @property {{id: number, caption: string, passengers: number, trips: number, longest_wait: number, unserved: number}[]} [lifts]
 * @property {{id: number, caption: string, count: number}[]} [refuges]
 * @property {{id: number, caption: string, served: number, mean_wait: number}[]} [services]
 * @property {number} simulated_time
 * @property {number | null} evacuation_time
 * @property {{id: number, caption: string, count: number, last: number | null}[]} doors
 * @property {{id: number, cause: string}[]} stuck
 */
/** @typedef {{last: number, fps: number, origin: [number, number], summary: Summary | null, warnings: string[], hasWideBodies: boolean, failure: string | null}} Status */

const POLL_MS = 200;
const BUSIEST_DOORS = 8;

/**
 * Those in a refuge have not left.
 * @param {Summary} summary
 */
function verdictOf({ agents, evacuated, in_refuge, incapacitated, stuck, ...times }) {
  const end = times.evacuation_time ?? times.shelter_time ?? times.simulated_time;
  const alarm = times.alarm_time;
  const time = `${end.toFixed(1)} s${alarm && alarm < end ? `, ${(end - alarm).toFixed(1)} s after the alarm` : ""}`;
  if (times.evacuation_time !== null) return `All ${agents} have left after ${time}.`;
  const others = [
    in_refuge > 0 && `Still inside, in a refuge: ${in_refuge}.`,
    incapacitated > 0 && `Incapacitated: ${incapacitated}.`,
    stuck.length > 0 && `${stuck.length} are stuck: ${stuck[0].cause}.`,
  ];
  return [`${evacuated} of ${agents} have left after ${time}.`, ...others.filter(Boolean)].join(" ");
}

/**
 * A line for each facility, and for the doses.
 * @param {Summary} summary
 */
function usesOf({ lifts = [], refuges = [], services = [], highest_fed, highest_fed_heat = 0 }) {
  /** @type {(kind: string, own: {id: number, caption: string}) => string} */
  const name = (kind, { id, caption }) => caption || `${kind} ${id}`;
  const doses = `The highest toxic dose is ${highest_fed?.toFixed(3)}, and of heat ${highest_fed_heat.toFixed(3)}.`;
  return [
    ...lifts.map(
      (own) =>
        `${name("Lift", own)}: ${own.passengers} in ${own.trips} ${own.trips === 1 ? "trip" : "trips"}, longest wait ${own.longest_wait.toFixed(0)} s${own.unserved > 0 ? `, ${own.unserved} waited in vain` : ""}.`,
    ),
    ...refuges.map((own) => `${name("Refuge", own)}: ${own.count} inside.`),
    ...services.map((own) => `${name("Service", own)}: ${own.served} served, mean wait ${own.mean_wait.toFixed(0)} s.`),
    ...(highest_fed === undefined ? [] : [doses]),
  ];
}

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
      if (status?.failure) {
        await this.stop();
        throw new Error(`The run has failed: ${status.failure}`);
      }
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
    const progress = `Simulating: ${(status.last / status.fps).toFixed(0)} s`;
    byId("result", HTMLElement).textContent = summary ? verdictOf(summary) : progress;
    byId("uses", HTMLElement).replaceChildren(...(summary ? usesOf(summary) : []).map((use) => element("p", {}, use)));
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
    const [run, { last, fps, origin, hasWideBodies }] = [this.#run, this.#status];
    const frame = Math.min(Math.max(to, 0), last);
    this.#frame = frame;
    const numbers = async (/** @type {string} */ name) => new Float32Array(await callForBytes(name, frame));
    const [people, bodies] = await Promise.all([
      numbers("run_frame"),
      hasWideBodies ? numbers("run_bodies") : new Float32Array(),
    ]);
    if (run !== this.#run || frame !== this.#frame) return;
    this.crowd = { origin, people, bodies };
    const position = { first: 0, frame, last, isGrowing: !this.#status?.summary };
    this.#playback.show(`${people.length / 4} inside · ${(frame / fps).toFixed(1)} s`, position);
    this.#redraw();
  }
}
