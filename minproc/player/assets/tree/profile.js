// The overview's model and layout: the steps of a search run across, and its levels down.
/** @import { SearchParts } from "../payload.js" */
/** @import { TreeModel } from "./model.js" */
import { clamp, runningTotals, spanFor } from "../shell/numbers.js";

const MIN_LEVELS = 6;
const MIN_BRANCH_WIDTH = 5; // pixels
const SHARED_EVENLY = 0.35; // of the height; the rest goes to the levels by how many nodes they have

/**
 * @typedef {object} Mark One rule's symbol, standing for the prunes near it.
 * @property {string} rule The one that prunes most there.
 * @property {number} step Of its first prune there.
 * @property {number} x
 * @property {number} y
 *
 * @typedef {object} Profile In pixels. Its size depends on the room, not on the length of the search.
 * @property {number} span How many steps the width stands for.
 * @property {number[]} tops Where each level begins, and the last one ends.
 * @property {{ left: number, right: number, bottom: number, saved: number }[]} columns
 *   How deep the search goes, and the share of the steps that a rule would have saved.
 * @property {{ x: number, top: number, bottom: number }[]} partings Where a branch that is wide enough to see begins.
 * @property {Mark[]} marks
 */

/**
 * @param {TreeModel} model
 * @param {SearchParts["steps"]} steps
 * @param {{ width: number, height: number, cell: number }} room `cell` is the size of a mark
 * @param {{ step: number, undecided?: boolean }} [upTo] Leaves out all that comes after `step`.
 * @returns {Profile}
 */
export function profileOf({ nodes }, steps, { width, height, cell }, upTo) {
  const known = upTo ? upTo.step + 1 : steps.length;
  const span = upTo ? spanFor(known) : known;
  const tops = levelTops(nodes, known, height);
  const count = Math.min(span, Math.floor(width));
  /** @type {Profile["columns"]} */
  const columns = [];
  /** @type {Map<number, Profile["partings"][number]>} */
  const partings = new Map();
  /** @type {Map<number, Map<string, Mark & { count: number }>>} */
  const cells = new Map();
  for (let column = 0, step = 0; step < known; column++) {
    const [first, end] = [step, Math.min(known, Math.ceil(((column + 1) * span) / count))];
    let [depth, saved] = [0, 0];
    for (; step < end; step++) {
      const { kind, node: id } = steps[step];
      const node = nodes[id];
      depth = Math.max(depth, node.depth);
      if (node.spared) saved++;
      if (node.born === step && node.parent && node.parent.children[0] !== node) {
        const wide = ((Math.min(node.closed + 1, known) - step) * width) / span >= MIN_BRANCH_WIDTH;
        if (wide && !partings.has(column))
          partings.set(column, { x: (step * width) / span, top: tops[node.depth], bottom: height });
      }
      if (kind !== "prune" || !node.rule || (upTo?.undecided && step === upTo.step)) continue;
      const [x, y] = [((step + 0.5) * width) / span, (tops[node.depth] + tops[node.depth + 1]) / 2];
      const key = Math.floor(x / cell) * 4096 + Math.floor(y / cell);
      const tally = cells.get(key) ?? new Map();
      const mark = tally.get(node.rule) ?? { rule: node.rule, step, x, y, count: 0 };
      mark.count += node.count;
      cells.set(key, tally.set(node.rule, mark));
    }
    const [left, right] = [(first * width) / span, (end * width) / span];
    columns.push({ left, right, bottom: tops[depth + 1], saved: saved / (end - first) });
  }
  return { span, tops, columns, partings: [...partings.values()], marks: marksOf([...cells.values()]) };
}

/**
 * A deep search often spends itself on a few levels, so those get the room.
 * @param {TreeModel["nodes"]} nodes
 * @param {number} known steps
 * @param {number} height
 */
function levelTops(nodes, known, height) {
  const counts = Array(MIN_LEVELS).fill(0);
  for (const { depth, born } of nodes) if (born < known) counts[depth] = (counts[depth] ?? 0) + 1;
  const total = counts.reduce((sum, count) => sum + count, 0);
  const shares = counts.map((count) => SHARED_EVENLY / counts.length + ((1 - SHARED_EVENLY) * count) / total);
  return runningTotals(shares.map((share) => height * share));
}

/**
 * The commonest rule of each cell; then, to be drawn on top, one mark for each rule that is commonest nowhere.
 * @param {Map<string, Mark & { count: number }>[]} cells
 * @returns {Mark[]}
 */
function marksOf(cells) {
  const ranked = cells.map((tally) => [...tally.values()].sort((a, b) => b.count - a.count));
  const marks = ranked.map(([first]) => first);
  const shown = new Set(marks.map(({ rule }) => rule));
  for (const mark of ranked.flat().sort((a, b) => b.count - a.count)) {
    if (!shown.has(mark.rule)) marks.push(mark);
    shown.add(mark.rule);
  }
  return marks;
}

/**
 * The step that a click means: that of a mark within `reach`, or else the one under it.
 * @param {Profile} profile
 * @param {{ x: number, y: number, width: number, reach: number }} click
 */
export function stepAt({ span, columns, marks }, { x, y, width, reach }) {
  const distance = (/** @type {Mark} */ mark) => Math.hypot(mark.x - x, mark.y - y);
  // Where markers overlap, the last is the one that is seen.
  const seen = marks.findLast((mark) => distance(mark) <= reach / 3);
  const [closest] = marks.filter((mark) => distance(mark) <= reach).sort((a, b) => distance(a) - distance(b));
  const nearest = seen ?? closest;
  const known = Math.round((columns[columns.length - 1].right * span) / width);
  return nearest ? nearest.step : clamp(Math.floor((x * span) / width), 0, known - 1);
}

/**
 * Where an arrow key leads: to the nearest mark that is at least `least` steps away, or else to that end of the search.
 * @param {Profile} profile
 * @param {number} step
 * @param {1 | -1} way
 * @param {number} least
 */
export function stepBeside({ span, marks }, step, way, least) {
  const distances = marks.map((mark) => (mark.step - step) * way).filter((distance) => distance >= least);
  return clamp(step + way * Math.min(span, ...distances), 0, span - 1);
}
