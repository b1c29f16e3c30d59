// Fits the labels that Python wrote to the pixels that there are. They are in plotly's markup.
/** @import { Look } from "../shell/dom.js" */
import { measureIn } from "../shell/dom.js";

const LINE_HEIGHT = 1.3; // plotly's
const MAX_LINES = 3;
const MIN_CUT_LETTERS = 5;
const SMALL_TYPE = 12 / 14;
const MIN_TYPE = 12; // pixels

/** @typedef {(text: string) => number} Ruler A line's width, in units of the font's size. */

/** @type {Map<string, Map<string, number>>} Widths by font and text. */
const known = new Map();
globalThis.document?.fonts.addEventListener("loadingdone", () => known.clear());

/** @param {string} line */
const lettersOf = (line) => line.match(/&#?\w+;|./gu) ?? [];

/** @param {number} size the usual one */
export const smallType = (size) => Math.round(size * SMALL_TYPE);

/**
 * @param {Look} look
 * @returns {Ruler}
 */
export function rulerFor(look) {
  const widths = known.get(look.family) ?? new Map();
  known.set(look.family, widths);
  return (line) => {
    if (!widths.has(line)) widths.set(line, measureIn({ ...look, size: 100 })(line.replace(/&#?\w+;/g, "&")) / 100);
    return widths.get(line);
  };
}

/**
 * @param {string} label
 * @param {number} width in units of the font's size
 * @param {Ruler} ruler
 */
function wrap(label, width, ruler) {
  const [first, ...words] = label.split(/ |<br>/);
  const lines = [first];
  for (const word of words) {
    const longer = `${lines.at(-1)} ${word}`;
    if (ruler(longer) <= width) lines[lines.length - 1] = longer;
    else lines.push(word);
  }
  return lines;
}

/**
 * The whole label, wrapped to a box; null if it does not fit.
 * @param {string} label
 * @param {{ width: number, height: number, size: number }} box in pixels, with the font's size
 * @param {Ruler} ruler
 */
export function wrapped(label, { width, height, size }, ruler) {
  const lines = wrap(label, width / size, ruler);
  const tall = size * (1 + LINE_HEIGHT * (lines.length - 1));
  const fits = lines.length <= MAX_LINES && tall <= height && lines.every((line) => ruler(line) * size <= width);
  return fits ? lines.join("<br>") : null;
}

/**
 * The label on one line, cut short. A name with a number at its end keeps that, since it tells it from the others.
 * @param {string} label
 * @param {number} width in units of the font's size
 * @param {Ruler} ruler
 * @param {number} minShare of its letters that must stay; with fewer the result is empty
 */
export function cut(label, width, ruler, minShare = 0) {
  const letters = lettersOf(label.replaceAll("<br>", " "));
  const kept = Math.floor(((width - ruler("…")) * letters.length) / ruler(letters.join("")));
  if (kept < Math.max(MIN_CUT_LETTERS, minShare * letters.length)) return "";
  const tail = Math.min(label.match(/[\d:.]*\d\)?$/)?.[0].length ?? 0, Math.floor(kept / 2));
  const head = letters.slice(0, kept - tail - 1).join("");
  return `${head.replace(/ \S?$/, "")}…${letters.slice(letters.length - tail).join("")}`;
}

/**
 * A bar's label in the usual type, or in small type, or cut. Failing all that it is left to the tooltip.
 * @param {string} label
 * @param {{ width: number, height: number, size: number }} box in pixels, with the usual font's size
 * @param {Ruler} ruler
 */
export function barLabel(label, box, ruler) {
  const size = Math.min(smallType(box.size), MIN_TYPE);
  if (box.height < size || box.width < size / 2) return { text: "", size };
  for (const larger of [box.size, smallType(box.size)].filter((each) => each > size)) {
    const text = wrapped(label, { ...box, width: box.width - 4, size: larger }, ruler);
    if (text !== null) return { text, size: larger };
  }
  const small = { ...box, size };
  const [firstWord] = label.split(/ |<br>/);
  const shorter = () => cut(label, box.width / size, ruler, 0.5) || wrapped(`${firstWord}…`, small, ruler);
  return { text: wrapped(label, small, ruler) ?? shorter() ?? "", size };
}
