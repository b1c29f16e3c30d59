// Where the player is, and how keys and the clock move it on.
import { clamp, countUpTo } from "./numbers.js";

const MILLISECONDS_A_STEP = 1500;

export class Transport {
  /**
   * @param {number} count
   * @param {(step: number) => void} onstep
   */
  constructor(count, onstep) {
    this.last = count - 1;
    this.onstep = onstep;
    /** Called when the step changes, and when playing ends. */
    this.onchange = () => {};
    this.step = 0;
    this.speed = 1;
    /** @type {(step: number) => boolean} Whether going forward stops short of a step, to ask about it first. */
    this.asksAt = () => false;
    /** Whether the current step is being asked about, and not yet shown. */
    this.asking = false;
    this.hidesTotal = false;
    /** @type {number | null} */
    this.timer = null;
    /** @type {Record<string, () => unknown>} What each key does; views add their own. */
    this.keys = {
      Home: () => this.goTo(0),
      ArrowLeft: () => this.goTo(this.step - 1),
      " ": () => (this.playing ? this.pause() : this.play()),
      ArrowRight: () => this.next(),
      PageUp: () => this.goTo(this.step - 1),
      PageDown: () => this.next(),
      End: () => this.goTo(this.last),
    };
  }

  get playing() {
    return this.timer !== null;
  }

  /**
   * Has `key` go to the next of the rising `steps`, and from the last of them round to the first.
   * @param {string} key
   * @param {number[]} steps
   */
  jumpKey(key, steps) {
    this.keys[key] = () => this.goTo(steps[countUpTo(steps, this.step) % steps.length], true);
    return this.keys[key];
  }

  next() {
    if (this.asking || this.step === this.last) this.goTo(this.step);
    else this.goTo(this.step + 1, true);
  }

  /** @param {number} step */
  goTo(step, mayAsk = false) {
    this.pause();
    this.move(step, mayAsk);
  }

  /** @param {number} step */
  move(step, mayAsk = false) {
    this.step = clamp(step, 0, this.last);
    this.asking = mayAsk && this.asksAt(this.step);
    this.onchange();
    this.onstep(this.step);
  }

  // Play keeps to the clock: steps that fell due while a frame was being drawn are passed over, but no question is.
  play() {
    let due = performance.now();
    const advance = (/** @type {number} */ from) => {
      const interval = MILLISECONDS_A_STEP / this.speed;
      const steps = 1 + Math.floor(Math.max(0, performance.now() - due) / interval);
      due += steps * interval;
      this.timer = window.setTimeout(() => advance(this.step), due - performance.now());
      let to = this.asking ? from : from + 1;
      while (!this.asking && to < Math.min(from + steps, this.last) && !this.asksAt(to)) to++;
      this.move(to, !this.asking);
      if (this.asking || this.step === this.last) this.pause();
    };
    advance(this.step === this.last && !this.asking ? -1 : this.step);
  }

  pause() {
    if (this.timer === null) return;
    clearTimeout(this.timer);
    this.timer = null;
    this.onchange();
  }
}
