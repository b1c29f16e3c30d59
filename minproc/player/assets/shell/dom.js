// Elements are built, never parsed from strings, so that the user's text stays text.

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Record<string, unknown>} properties `role` and `aria-…` become attributes
 * @param {...(Node | string)} children
 */
export function element(tag, properties = {}, ...children) {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(properties)) {
    if (name.startsWith("aria-") || name === "role") made.setAttribute(name, String(value));
    else Object.assign(made, { [name]: value });
  }
  made.append(...children);
  return made;
}

/**
 * @param {Node | string} label
 * @param {() => unknown} onclick
 */
export function button(label, onclick, title = "") {
  return element("button", { type: "button", onclick, title }, label);
}

/**
 * @template {keyof SVGElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Record<string, string | number>} attributes
 * @param {(Node | string)[]} children
 */
export function svg(tag, attributes = {}, children = []) {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, String(value));
  for (const child of children) made.append(child);
  return made;
}

/** @param {string} outline a path in a square of 16 */
export function icon(outline) {
  return svg("svg", { viewBox: "0 0 16 16", "aria-hidden": "true" }, [svg("path", { d: outline })]);
}

/** @typedef {{ width: number, colour: string, background: string, family: string, size: number }} Look */

/**
 * A picture's width and theme. Read when those change, not at every step: reading makes the browser lay the page out.
 * @param {HTMLElement} box
 * @returns {Look}
 */
export function lookOf(box) {
  const style = getComputedStyle(box);
  return {
    width: Math.max(200, box.clientWidth),
    colour: style.color,
    background: style.getPropertyValue("--mp-background").trim(),
    family: style.fontFamily,
    size: Number.parseFloat(style.fontSize),
  };
}

/** @type {CanvasRenderingContext2D | null} */
let ruler = null;

/**
 * @param {Look} look
 * @returns {(text: string) => number} a text's width in pixels
 */
export function measureIn({ size, family }) {
  ruler ??= /** @type {CanvasRenderingContext2D} */ (document.createElement("canvas").getContext("2d"));
  const pen = ruler;
  pen.font = `${size}px ${family}`;
  return (text) => pen.measureText(text).width;
}
