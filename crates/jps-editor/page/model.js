// The page's copy of the drawing. Each change goes to the program, which finds the rooms and checks them.

import { call } from "/web/api.js";

/** @import { Bounds, Point } from "/web/plan.js" */
/**
 * @typedef {"wall" | "door" | "crossing" | "obstacle" | "stair" | "room" | "outside" | "hline" | "group" | "goal"
 *   | "stop" | "area" | "line" | "picture" | "settings"} Kind
 */
/** @typedef {[x: number, y: number, z: number]} Position */
/** @typedef {{kind: Kind, points: Position[], attributes?: Record<string, string>}} Item */
/** @typedef {[key: number, item: Item | null][]} Edit */
/** @typedef {{text: string, help: string | null, isError: boolean, at: [number, number] | null, z: number | null}} Remark */
/** @typedef {{ids: [number, number], heights: [number, number], area: number, at: [number, number], rings: number[][]}} Room */
/** @typedef {[key: number, id: number, isExit: boolean, ends: [number, number][]]} Door */
/**
 * @template T
 * @typedef {({kept: [start: number, end: number]} | {new: T})[]} Parts A list, in terms of the one before.
 */
/** @typedef {Omit<View, "rooms" | "doors"> & {rooms: Parts<Room>, doors: Parts<Door>}} Told A view as it is sent. */
/**
 * @typedef {object} View
 * @property {number} number
 * @property {Edit} changes
 * @property {Room[]} rooms
 * @property {Door[]} doors
 * @property {Remark[]} faults
 * @property {number} nextKey
 * @property {boolean} canUndo
 * @property {boolean} canRedo
 * @property {boolean} isSaved
 */

const SAME_LEVEL = 0.01;
/** The full check waits until the user has paused for this long. */
const PAUSE_MS = 300;

/** @type {(position: number[]) => Point} */
export const flat = ([x, y]) => ({ x, y });

/**
 * The straight pieces of an item.
 * @param {Item} item
 * @returns {[Point, Point][]}
 */
export function sidesOf({ kind, points }) {
  const [a, b] = points;
  const ring = kind === "picture" ? [a, [b[0], a[1]], b, [a[0], b[1]]] : points;
  return ring
    .slice(0, ring.length === 2 ? 1 : undefined)
    .map((from, at) => [flat(from), flat(ring[(at + 1) % ring.length])]);
}

/**
 * @template T
 * @param {Parts<T>} parts
 * @param {T[]} before
 * @returns {T[]}
 */
function joined(parts, before) {
  return parts.flatMap((part) => ("kept" in part ? before.slice(...part.kept) : [part.new]));
}

export class Model {
  /** @type {Map<number, Item>} */
  items = new Map();
  /** @type {Set<number>} */
  selection = new Set();
  /** @type {Remark[] | null} Of the full check, or nothing while it is due. */
  remarks = null;
  /** The height of the storey that is edited. */
  z = 0;
  /** Counts the changes. */
  version = 0;
  /** @type {() => void} */
  onChange = () => {};
  #nextKey = 0;
  /** @type {Promise<unknown>} */
  #queue = Promise.resolve();
  #waiting = 0;
  #isChecking = false;

  /** @param {Told} told */
  constructor(told) {
    /** @type {View} */
    this.view = { ...told, rooms: [], doors: [] };
    this.#take(told);
  }

  /**
   * Runs a task after all earlier ones, so that answers cannot overtake each other.
   * @template T
   * @param {() => Promise<T>} task
   * @returns {Promise<T>}
   */
  async inTurn(task) {
    document.body.ariaBusy = `${++this.#waiting > 0}`;
    const done = this.#queue.then(task).finally(() => {
      document.body.ariaBusy = `${--this.#waiting > 0}`;
    });
    this.#queue = done.catch(() => {});
    return done;
  }

  /**
   * Shows an edit at once, and takes it back if the program refuses it.
   * @param {Edit} edit
   */
  async edit(edit) {
    if (edit.length === 0) return;
    const undo = this.#apply(edit);
    this.onChange();
    try {
      await this.ask("edit", edit);
    } catch (fault) {
      this.#apply(undo);
      this.onChange();
      throw fault;
    }
  }

  /**
   * Makes a call that answers with a view.
   * @param {string} name
   * @param {unknown} [body]
   */
  ask(name, body) {
    return this.inTurn(async () => {
      const start = performance.now();
      /** @type {Told} */
      let told = await call(name, body);
      if (told.number !== this.view.number + 1) {
        // Another page has the same drawing open.
        told = (await call("open")).view;
        this.items.clear();
      }
      this.#take(told);
      this.onChange();
      performance.clearMeasures("edit");
      performance.measure("edit", { start });
    });
  }

  /**
   * Adds items, and selects them if they have anything to set.
   * @param {Item[]} items
   * @param {boolean} selects
   */
  add(items, selects) {
    const edit = items.map((item) => /** @type {[number, Item]} */ ([this.#nextKey++, item]));
    this.selection = new Set(selects ? edit.map(([key]) => key) : []);
    return this.edit(edit);
  }

  /** @returns {[number, Item][]} */
  selected() {
    return [...this.selection].flatMap((key) => {
      const item = this.items.get(key);
      return item ? [/** @type {[number, Item]} */ ([key, item])] : [];
    });
  }

  /**
   * @param {Kind[]} kinds
   * @returns {[number, Item][]}
   */
  of(...kinds) {
    /** @type {[number, Item][]} */
    const found = [];
    this.items.forEach((item, key) => {
      if (kinds.includes(item.kind)) found.push([key, item]);
    });
    return found;
  }

  /**
   * An id that no item has with which one of this kind could be confused, if its kind needs one.
   * @param {Kind} kind
   * @returns {number | undefined}
   */
  freeId(kind) {
    /** @type {Kind[][]} */
    const families = [
      ["goal", "stop"],
      ["area", "line"],
    ];
    const family = families.find((kinds) => kinds.includes(kind));
    return (
      family && 1 + this.of(...family).reduce((most, [, item]) => Math.max(most, Number(item.attributes?.id) || 0), 0)
    );
  }

  /** @param {number} z */
  isOnStorey(z) {
    return Math.abs(z - this.z) < SAME_LEVEL;
  }

  /** @param {Item} item */
  isShown({ kind, points, attributes }) {
    if (points.some((point) => this.isOnStorey(point[2]))) return true;
    if (kind === "stair") return points.some((point) => point[2] < this.z) && points.some((point) => point[2] > this.z);
    return attributes?.z2 !== undefined && this.isOnStorey(Number(attributes.z2));
  }

  /** The items of the storey that is edited. */
  *shown() {
    for (const entry of this.items) if (this.isShown(entry[1])) yield entry;
  }

  /** The heights at which there is something, from the lowest up. */
  storeys() {
    const heights = new Set([this.z]);
    for (const { kind, points } of this.items.values()) {
      const own = kind === "stair" && points.map((point) => point[2]);
      if (own) heights.add(Math.min(...own)).add(Math.max(...own));
      else if (kind === "wall" || kind === "room") heights.add(points[0][2]);
    }
    return [...heights].sort((a, b) => a - b).filter((z, at, all) => at === 0 || z - all[at - 1] >= SAME_LEVEL);
  }

  /** @returns {Bounds} */
  bounds() {
    /** @type {Bounds} */
    const box = [Infinity, Infinity, -Infinity, -Infinity];
    for (const [, { points }] of this.of("wall", "door", "stair", "picture")) {
      for (const [x, y] of points)
        box.splice(0, 4, Math.min(box[0], x), Math.min(box[1], y), Math.max(box[2], x), Math.max(box[3], y));
    }
    return box[0] > box[2] ? [-2, -2, 22, 14] : [box[0] - 1, box[1] - 1, box[2] + 1, box[3] + 1];
  }

  /**
   * @param {Edit} edit
   * @returns {Edit} What takes it back.
   */
  #apply(edit) {
    /** @type {Edit} */
    const undo = edit.map(([key]) => [key, this.items.get(key) ?? null]);
    for (const [key, item] of edit) {
      if (item) this.items.set(key, item);
      else this.items.delete(key);
    }
    this.version++;
    return undo;
  }

  /** @param {Told} told */
  #take(told) {
    this.#apply(told.changes);
    this.#nextKey = Math.max(this.#nextKey, told.nextKey);
    this.view = { ...told, rooms: joined(told.rooms, this.view.rooms), doors: joined(told.doors, this.view.doors) };
    this.remarks = null;
    this.#check();
  }

  async #check() {
    if (this.#isChecking) return;
    this.#isChecking = true;
    try {
      while (!this.remarks) {
        const { version } = this;
        await new Promise((resolve) => setTimeout(resolve, PAUSE_MS));
        const start = performance.now();
        const remarks = version !== this.version ? null : this.view.rooms.length > 0 ? await call("check") : [];
        performance.clearMeasures("check");
        performance.measure("check", { start });
        if (version === this.version) this.remarks = remarks;
      }
      this.onChange();
    } finally {
      this.#isChecking = false;
    }
  }
}
