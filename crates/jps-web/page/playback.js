// The bar that plays, pauses and steps, for a simulation that runs or for a recording.

import { element, onKey } from "./dom.js";

/**
 * @typedef {object} Player
 * @property {(frames: number) => Promise<boolean>} advance Moves on by some frames, and says whether more can follow.
 * @property {() => unknown} restart
 * @property {(frame: number) => unknown} [seek] Only for a recording, which gets a scrubber and can go backwards.
 */
/** @typedef {{label: string, rate: number}} Pace A rate is in frames per second on the wall clock. */
/** @typedef {{first: number, frame: number, last: number, stride?: number, isGrowing: boolean}} Position */

export class Playback {
  /** For a simulation: whether it has ended, so that Run starts it again. */
  hasEnded = false;

  /** @type {Position | null} */
  #position = null;
  #player;
  #play = element("button", { id: "play", className: "primary", onclick: () => this.toggle() });
  #pace = element("select", { id: "pace", ariaLabel: "Pace" });
  #reverse = element("input", { id: "reverse", type: "checkbox" });
  #scrubber = element("input", { id: "scrubber", type: "range", ariaLabel: "Frame" });
  #clock = element("output", { id: "clock" });
  /** @type {object | null} The present spell of playing. One that has been replaced stops. */
  #spell = null;

  /**
   * @param {HTMLElement} bar
   * @param {Player} player
   */
  constructor(bar, player) {
    this.#player = player;
    this.pause();
    const restart = () => {
      this.pause();
      return player.restart();
    };
    const back = element("button", { id: "back", onclick: () => this.step(-1) }, "Back");
    const step = element("button", { id: "step", onclick: () => this.step(1) }, "Step");
    bar.classList.add("playback");
    bar.append(this.#play, step, element("button", { id: "restart", onclick: restart }, "Reset"), this.#pace);
    onKey(" ", `${this.#play.textContent} or pause`, () => this.toggle());
    onKey("ArrowRight", "One step on", () => this.step(1));
    onKey("Home", "Back to the start", restart);
    onKey("+", "Faster", () => this.#changePace(1));
    onKey("-", "Slower", () => this.#changePace(-1));
    if (player.seek) {
      step.before(back);
      bar.append(element("label", {}, this.#reverse, "Reverse"), this.#scrubber);
      this.#scrubber.oninput = () => player.seek?.(this.#scrubber.valueAsNumber);
      onKey("ArrowLeft", "One step back", () => this.step(-1));
      onKey("r", "Reverse", () => this.#reverse.click());
    }
    bar.append(this.#clock);
  }

  /**
   * @param {Pace[]} paces From slow to fast.
   * @param {number} rate The one to choose.
   */
  setPaces(paces, rate) {
    this.#pace.replaceChildren(
      ...paces.map((pace) => new Option(pace.label, `${pace.rate}`, false, pace.rate === rate)),
    );
  }

  /**
   * @param {string} clock
   * @param {Position} [position] In a recording.
   */
  show(clock, position) {
    this.#clock.value = clock;
    if (!position) return;
    this.#position = position;
    const { first: min, last: max, frame: value, stride: step = 1 } = position;
    Object.assign(this.#scrubber, { min, max, step, value });
  }

  get isPlaying() {
    return this.#spell !== null;
  }

  /** @param {number} frames */
  async step(frames) {
    this.pause();
    await this.#player.advance(frames);
  }

  async toggle() {
    if (this.#spell) return this.pause();
    await this.#rewind();
    await this.play();
  }

  /** From the end, playing starts again. */
  #rewind() {
    if (!this.#position) return this.hasEnded && this.#player.restart();
    const { first, frame, last, isGrowing } = this.#position;
    if (this.#reverse.checked) return frame <= first && this.#player.seek?.(last);
    return frame >= last && !isGrowing && this.#player.seek?.(first);
  }

  pause() {
    this.#spell = null;
    this.#play.textContent = this.#player.seek ? "Play" : "Run";
  }

  async play() {
    const spell = {};
    this.#spell = spell;
    this.#play.textContent = "Pause";
    try {
      for (let last = performance.now(), due = 1; this.#spell === spell; ) {
        const frames = Math.floor(due);
        if (frames > 0 && !(await this.#player.advance(this.#reverse.checked ? -frames : frames))) break;
        const now = await new Promise(requestAnimationFrame);
        // Time lost to a slow machine or a hidden tab is not made up for.
        due += (Math.min(Math.max(now - last, 0), 250) / 1000) * Number(this.#pace.value) - frames;
        last = now;
      }
    } finally {
      if (this.#spell === spell) this.pause();
    }
  }

  /** @param {number} by */
  #changePace(by) {
    this.#pace.selectedIndex = Math.min(Math.max(this.#pace.selectedIndex + by, 0), this.#pace.length - 1);
  }
}
