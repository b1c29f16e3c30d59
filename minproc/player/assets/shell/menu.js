// A button that opens a list of entries. As a popover, the list lies above all else and closes on Esc or a click outside.
import { button, element, icon } from "./dom.js";
import { clamp } from "./numbers.js";

const CARET = "M4.5 6.5h7L8 11z";
const AWAY = 6; // pixels, from the button and from the window's edges

/** @param {string} key */
export const keyHint = (key) => element("kbd", { "aria-hidden": "true" }, key);

export class Menu {
  /**
   * @param {Node | string} face the button's word, or its icon
   * @param {string} [name] of an icon
   */
  constructor(face, name = String(face)) {
    this.list = element("div", { className: "mp-entries", popover: "auto", role: "group", "aria-label": name });
    this.button = element("button", { type: "button", className: "mp-button", popoverTargetElement: this.list }, face);
    if (typeof face === "string") this.button.append(icon(CARET));
    else this.button.ariaLabel = this.button.title = name;
    this.element = element("div", { className: "mp-menu" }, this.button, this.list);
    this.onopen = () => {};
    this.list.addEventListener("beforetoggle", (event) => {
      if (/** @type {ToggleEvent} */ (event).newState !== "open") return;
      this.onopen();
      this.place();
    });
    this.list.onkeydown = this.button.onkeydown = (event) => this.moveFocus(event);
  }

  /** Against the button's right edge, above or below it, wherever there is more room. */
  place() {
    const { top, bottom, right } = this.button.getBoundingClientRect();
    const { clientWidth, clientHeight } = document.documentElement;
    const above = top > clientHeight - bottom;
    Object.assign(this.list.style, {
      right: `${clamp(clientWidth - right, AWAY, clientWidth - 280)}px`,
      top: above ? "auto" : `${bottom + AWAY}px`,
      bottom: above ? `${clientHeight - top + AWAY}px` : "auto",
      maxHeight: `${(above ? top : clientHeight - bottom) - 2 * AWAY}px`,
    });
  }

  /** @param {KeyboardEvent} event */
  moveFocus(event) {
    const way = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (!way || !this.list.matches(":popover-open") || event.target instanceof HTMLSelectElement) return;
    event.preventDefault();
    const all = /** @type {HTMLElement[]} */ ([...this.list.querySelectorAll(":enabled, summary")]);
    const shown = all.filter((entry) => entry.offsetParent);
    const at = shown.indexOf(/** @type {HTMLElement} */ (event.target));
    shown.at(at < 0 ? Math.min(way, 0) : (at + way) % shown.length)?.focus();
  }

  /**
   * @template {HTMLElement} Entry
   * @param {Entry} entry
   */
  add(entry) {
    this.list.append(entry);
    return entry;
  }

  divide() {
    return this.add(element("hr"));
  }

  /**
   * An entry that does something and closes the menu.
   * @param {string} label
   * @param {() => unknown} act
   */
  action(label, act, key = "") {
    const entry = button(label, () => {
      /** @type {HTMLElement | null} */ (entry.closest("[popover]"))?.hidePopover();
      act();
    });
    if (key) entry.append(keyHint(key));
    return this.add(entry);
  }

  /**
   * @param {string} label
   * @param {boolean} checked
   * @param {(checked: boolean) => void} onchange
   * @param {{ about?: string, key?: string, disabled?: boolean }} more
   * @returns {HTMLLabelElement} its `control` is the checkbox
   */
  toggle(label, checked, onchange, { about = "", key = "", disabled = false } = {}) {
    const input = element("input", { type: "checkbox", checked, disabled, "aria-label": label });
    input.onchange = () => onchange(input.checked);
    return this.add(element("label", { title: about }, input, label, key && keyHint(key)));
  }
}
