// What the marks of a picture mean.
import { element, svg } from "../shell/dom.js";
import { outlineOf } from "./symbols.js";

/**
 * @typedef {object} Key An entry of a legend.
 * @property {string} symbol One of symbols.js, or "bar", "hatch", "line", "ring" or "dashed ring".
 * @property {string} colour
 * @property {string} text
 * @property {string} [trace] The name of the trace that draws it, if not every step has it.
 */

export const SWATCH = 16; // pixels each way

/** @param {Omit<Key, "text">} key */
function shapeOf({ symbol, colour }) {
  const stroke = { fill: "none", stroke: colour };
  switch (symbol) {
    case "bar":
      return svg("rect", { x: 1, y: 2, width: 14, height: 12, rx: 3, fill: colour });
    case "hatch":
      return svg("path", { d: "M1 2h14v12H1zM1 8l6-6M1 14L13 2M7 14l8-8", "stroke-width": 1.5, ...stroke });
    case "line":
      return svg("path", { d: "M0 8h16", "stroke-width": 2, ...stroke });
    case "ring":
      return svg("circle", { cx: 8, cy: 8, r: 6, "stroke-width": 1.5, ...stroke });
    case "dashed ring":
      return svg("circle", { cx: 8, cy: 8, r: 6, "stroke-width": 2, "stroke-dasharray": "3 2", ...stroke });
    default:
      return svg("path", { d: outlineOf(symbol, 6, 0, [8, 8]), fill: colour });
  }
}

/** @param {Omit<Key, "text">} key */
export function swatch(key) {
  const size = { width: SWATCH, height: SWATCH, viewBox: `0 0 ${SWATCH} ${SWATCH}` };
  return svg("svg", { ...size, class: "mp-swatch", "aria-hidden": "true" }, [shapeOf(key)]);
}

/** @param {Key[]} keys */
export function legendKeys(keys) {
  return keys.map((key) => element("span", { className: "mp-key" }, swatch(key), key.text));
}

/** The part of a legend that lists only what is drawn. */
export class KeyList {
  /** @param {Key[]} keys all that some step needs */
  constructor(keys) {
    this.keys = keys;
    this.entries = legendKeys(keys);
    this.element = element("span", { className: "mp-keys" });
  }

  /** @param {Key[]} drawn */
  show(drawn) {
    const entries = this.entries.filter((_, index) => drawn.includes(this.keys[index]));
    const { children } = this.element;
    if (entries.length !== children.length || entries.some((entry, index) => entry !== children[index]))
      this.element.replaceChildren(...entries);
  }

  /**
   * Keeps the legend as tall as it is with all its keys, so that nothing moves as they come and go.
   * @param {HTMLElement} legend
   */
  holdHeight(legend) {
    const shown = [...this.element.children];
    legend.style.height = "";
    this.show(this.keys);
    const height = legend.offsetHeight;
    legend.style.height = `${height}px`;
    this.element.replaceChildren(...shown);
    return height;
  }
}
