// Python draws for a light page. These are the colours of figures/style.py that a dark page exchanges.
/** @import { Look } from "../shell/dom.js" */

export const PAPER = "#FFFFFF";
const INK = "#1B1F24";
const MUTED = "#5A6470";
const CITED = "#A63A0B";
/** @type {Record<string, string>} */
const ON_DARK = { [MUTED]: "#A7AFBA", [CITED]: "#F4A27A" };

/** @param {Look} look its text colour is a computed one, as rgb(…), or else INK */
export const isDark = ({ colour }) => Number(colour.match(/^rgba?\((\d+)/)?.[1]) > 128;

/** @param {Look} look */
export const mutedIn = (look) => (isDark(look) ? ON_DARK[MUTED] : MUTED);

/**
 * @param {Look} look
 * @returns {Look}
 */
export const lightened = (look) => ({ ...look, colour: INK, background: PAPER });

/**
 * A copy of a layout, or of a part of one, in the theme's colours.
 * @template Part
 * @param {Part} part
 * @param {Look} look
 * @returns {Part}
 */
export function themed(part, look) {
  if (!isDark(look)) return structuredClone(part);
  return JSON.parse(JSON.stringify(part), (key, value) => (key === "color" && ON_DARK[value]) || value);
}
