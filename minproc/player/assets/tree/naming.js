// Which items of one level of the tree get their name, and how far they move aside to make room for it.
import { spread } from "../shell/numbers.js";

const GAP = 8; // pixels between neighbours
const PATH_WEIGHT = 4; // the current path moves least
const MIN_LETTERS = 4;

/**
 * @typedef {object} Claim What an item asks of its level, in pixels.
 * @property {number} at
 * @property {number} radius Without its name.
 * @property {{ left: number, right: number } | null} named How far it reaches with its name; null if it has none.
 * @property {number} rank One of `RANKS`.
 */

/** When there is not room for all names, those of the last rank go first. Room is kept for nodes to come if it can be. */
export const RANKS = { path: 0, placed: 1, deadEnd: 2, ahead: 3 };

/**
 * @param {Claim[]} claims from left to right
 * @param {number} width
 * @param {number} maxShift how far an item may move
 * @returns {{ x: number, named: boolean }[]}
 */
export function arrange(claims, width, maxShift) {
  for (let lastRank = RANKS.ahead; lastRank >= RANKS.path; lastRank--) {
    const boxes = claims.map(({ at, radius, named, rank }) => {
      const weight = rank === RANKS.path && lastRank < RANKS.deadEnd ? PATH_WEIGHT : 1;
      if (!named || rank > lastRank) return { at, left: radius + 1, right: radius + 1, weight, named: false };
      return { at, left: named.left + GAP / 2, right: named.right + GAP / 2, weight, named: true };
    });
    if (boxes.reduce((sum, { left, right }) => sum + left + right, 0) > width) continue;
    const places = spread(boxes, width);
    if (places.every((x, index) => Math.abs(x - claims[index].at) <= maxShift))
      return places.map((x, index) => ({ x, named: boxes[index].named }));
  }
  return claims.map(({ at }) => ({ x: at, named: false }));
}

/**
 * A name cut to `width`; empty if too little of it would stay. A name of a series, such as "Render 12", is cut in the
 * middle, since only its end tells it from the others.
 * @param {string} name
 * @param {number} width
 * @param {(text: string) => number} measure
 */
export function shortened(name, width, measure) {
  if (measure(name) <= width) return name;
  if (/^×?[\d,]+$/.test(name)) return ""; // a part of a number would be another number
  const all = [...name];
  const serial = name.match(/(\d{1,4}|\b\w)$/)?.[0].length ?? 0;
  for (let letters = Math.min(all.length - 1, 40); letters >= MIN_LETTERS; letters--) {
    const tail = Math.min(serial, letters - 2);
    const text = [...all.slice(0, letters - 1 - tail), "…", ...all.slice(all.length - tail)].join("");
    if (measure(text) <= width) return text;
  }
  return "";
}

/**
 * Whether a straight line passes through a box.
 * @param {{ x: number, y: number }} from above `to`, or level with it
 * @param {{ x: number, y: number }} to
 * @param {{ left: number, right: number, top: number, bottom: number }} box
 */
export function crosses(from, to, { left, right, top, bottom }) {
  if (to.y < top || from.y > bottom) return false;
  const xAt = (/** @type {number} */ y) => from.x + ((to.x - from.x) * (y - from.y)) / (to.y - from.y);
  const ends = to.y === from.y ? [from.x, to.x] : [xAt(Math.max(top, from.y)), xAt(Math.min(bottom, to.y))];
  return Math.max(...ends) >= left && Math.min(...ends) <= right;
}
