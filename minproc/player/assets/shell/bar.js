// The bar under every player. Views put their own entries into its two menus, which on a phone are one.
/** @import { Transport } from "./transport.js" */
import { button, element, icon } from "./dom.js";
import { keyHint, Menu } from "./menu.js";
import { spanFor, withCommas } from "./numbers.js";

const SPEEDS = [0.5, 1, 2, 5, 20, 100];
const MAX_TOTAL_ON_A_PHONE = 99; // a longer one would leave no room for the scrubber
const ARROWS = { Back: "M11 3.5v9L4 8z", Next: "M5 3.5v9L12 8z" };
const KEYS = [
  ["Play or pause", "Space"],
  ["Back, next", "← →"],
  ["The same, from a clicker", "PgUp PgDn"],
  ["Leave Present", "Esc"],
];

export class Bar {
  /** @param {Transport} transport */
  constructor(transport) {
    this.transport = transport;
    const { keys } = transport;
    /** @type {(name: keyof typeof ARROWS, key: string, act: () => unknown) => HTMLElement} */
    const arrow = (name, key, act) =>
      Object.assign(button(icon(ARROWS[name]), act, `${name} (${key})`), { className: "mp-button", ariaLabel: name });
    this.play = Object.assign(button("Play", keys[" "], "Key: Space"), { className: "mp-button mp-play" });
    this.scrubber = element("input", { type: "range", min: 0, max: transport.last, "aria-label": "Step" });
    this.scrubbing = false;
    this.scrubber.oninput = () => {
      this.scrubbing = true;
      transport.goTo(Number(this.scrubber.value));
      this.scrubbing = false;
    };
    this.scrubber.onchange = () => this.update();
    this.count = element("span");
    this.total = element("span", { className: transport.last < MAX_TOTAL_ON_A_PHONE ? "" : "mp-unless-small" });
    const word = element("span", { className: "mp-unless-small" }, "Step ");

    const position = element("span", { className: "mp-position" }, word, this.count, this.total);
    position.style.setProperty("--mp-digits", String(withCommas(transport.last + 1).length));

    this.jumpMenu = new Menu("Jump");
    this.jumps = this.jumpMenu.add(element("div"));
    this.jumps.append(this.jumpMenu.action("First", keys.Home, "Home"), this.jumpMenu.action("Last", keys.End, "End"));
    this.jumpMenu.element.classList.add("mp-unless-small");
    this.show = new Menu("Show");
    this.keyList = element("details", {}, element("summary", {}, "Keys"));
    for (const [what, key] of KEYS) this.listKey(what, key);
    this.element = element(
      "div",
      { className: "mp-bar", hidden: !transport.last },
      arrow("Back", "←", keys.ArrowLeft),
      this.play,
      arrow("Next", "→", keys.ArrowRight),
      this.scrubber,
      position,
      this.jumpMenu.element,
      this.show.element,
    );
  }

  /**
   * @param {string} what
   * @param {string} key
   */
  listKey(what, key) {
    this.keyList.append(element("p", {}, what, Object.assign(keyHint(key), { ariaHidden: null })));
  }

  /**
   * An entry of Jump, and its key, that go to the next of `steps`. With no such steps there is no entry.
   * @param {string} label
   * @param {number[]} steps
   * @param {string} key
   * @param {{ main?: boolean, tells?: boolean }} more The `main` one has a button too; one that `tells` what is to come
   *   is not offered while presenting.
   */
  jump(label, steps, key, { main = false, tells = false } = {}) {
    if (!steps.length) return;
    const go = this.transport.jumpKey(key, steps);
    const entry = this.jumpMenu.action(label, go, key.toUpperCase());
    entry.classList.toggle("mp-unless-presenting", tells);
    this.jumps.append(entry);
    if (!main) return;
    const control = button(label, go, `Key: ${key.toUpperCase()}`);
    this.scrubber.before(Object.assign(control, { className: "mp-button mp-unless-small" }));
  }

  /** Ends Show with what every player has. */
  finish() {
    const options = SPEEDS.map((speed) => element("option", { value: speed, selected: speed === 1 }, `${speed}×`));
    const speed = element("select", { "aria-label": "Speed" }, ...options);
    speed.onchange = () => {
      this.transport.speed = Number(speed.value);
    };
    if (this.show.list.firstChild) this.show.divide();
    this.show.add(element("label", {}, "Speed", speed));
    this.show.add(this.keyList);
  }

  /** @param {boolean} small */
  fit(small) {
    const menu = small ? this.show : this.jumpMenu;
    if (this.jumps.parentElement === menu.list) return;
    menu.list.prepend(this.jumps);
    this.show.button.firstChild?.replaceWith(small ? "More" : "Show");
  }

  update() {
    const { step, last, asking, hidesTotal, playing } = this.transport;
    const secret = hidesTotal && (step < last || asking);
    // On its true scale the thumb would tell how near the end is. Under a drag the scale holds still.
    if (!this.scrubbing) this.scrubber.max = String(secret ? spanFor(step + 1) - 1 : last);
    this.scrubber.value = String(step);
    this.scrubber.style.setProperty("--mp-done", `${(100 * step) / Number(this.scrubber.max)}%`);
    this.count.textContent = withCommas(step + 1);
    this.total.textContent = secret ? "" : ` of ${withCommas(last + 1)}`;
    const word = playing ? "Pause" : "Play";
    if (this.play.textContent !== word) this.play.textContent = word;
  }
}
