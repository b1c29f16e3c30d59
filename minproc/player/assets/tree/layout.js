// A tidy tree after Reingold and Tilford: subtrees are pushed together until some level is one unit apart.
/** @import { Range } from "../shell/numbers.js" */
/** @import { Item } from "./model.js" */

/**
 * Gives every item an x and a y.
 * @param {Item} root
 * @returns {Item[][]} the items level by level, each level from left to right
 */
export function tidy(root) {
  outline(root);
  const levels = [];
  root.x = 0;
  for (let level = [root]; level.length; level = level.flatMap((item) => item.children)) {
    for (const item of level) {
      item.y = levels.length;
      for (const child of item.children) child.x = item.x + child.offset;
    }
    levels.push(level);
  }
  return levels;
}

/**
 * A first child under its parent, and any other in a new column. No place depends on what comes later, so the picture
 * holds still as it grows, and leaves no gap that tells of a branch to come.
 * @param {Item} root
 * @returns {Item[][]} as `tidy`
 */
export function growing(root) {
  /** @type {Item[][]} */
  const levels = [];
  let column = 0;
  /** @type {(item: Item, depth: number) => void} */
  const place = (item, depth) => {
    [item.x, item.y] = [column, depth];
    levels[depth] ??= [];
    levels[depth].push(item);
    for (const child of item.children) place(child, depth + 1);
    if (!item.children.length) column++;
  };
  place(root, 0);
  return levels;
}

/**
 * Less height where a single line runs on, and more where branches fan out past the labels of leaves.
 * @param {Item[][]} levels
 */
export function spaced(levels) {
  let y = 0;
  for (const level of levels) {
    for (const item of level) item.y = y;
    const fansOut = level.some((item) => item.children.length > 1);
    const hasLeaves = level.some((item) => !item.children.length);
    y += 0.72 + (fansOut ? 0.4 : 0) + (hasLeaves ? 0.45 : 0);
  }
  return levels;
}

/**
 * @param {Item[]} items
 * @returns {{ x: Range, y: Range }} the box around them
 */
export function extent(items) {
  /** @type {(values: number[]) => Range} */
  const range = (values) => [Math.min(...values), Math.max(...values)];
  return { x: range(items.map(({ x }) => x)), y: range(items.map(({ y }) => y)) };
}

/**
 * `range`, moved and if need be widened to show `wanted`. Beyond a length of `most`, the start of `wanted` shows.
 * @param {Range} range
 * @param {Range} wanted
 * @param {number} most
 * @returns {Range}
 */
export function showing([low, high], [from, to], most) {
  const span = Math.max(high - low, Math.min(to - from, most));
  const start = Math.min(from, Math.max(low, to - span));
  return [start, start + span];
}

/**
 * The leftmost and rightmost x of a subtree at each of its levels, measured from its root.
 * @param {Item} item
 * @returns {{ left: number[], right: number[] }}
 */
function outline(item) {
  /** @type {number[][]} */
  const [left, right] = [[], []];
  for (const child of item.children) {
    const below = outline(child);
    const shared = Math.min(right.length, below.left.length);
    child.offset = shared ? -Infinity : 0;
    for (let level = 0; level < shared; level++) {
      child.offset = Math.max(child.offset, right[level] - below.left[level] + 1);
    }
    below.left.forEach((x, level) => {
      left[level] ??= x + child.offset;
      right[level] = below.right[level] + child.offset;
    });
  }
  // The current path runs straight down, so that it holds still as siblings come and go.
  const under = item.children.find((child) => child.spine);
  const lastOffset = item.children.at(-1)?.offset ?? 0;
  const centre = under?.offset ?? (item.spine ? lastOffset : lastOffset / 2);
  for (const child of item.children) child.offset -= centre;
  return { left: [0, ...left.map((x) => x - centre)], right: [0, ...right.map((x) => x - centre)] };
}
