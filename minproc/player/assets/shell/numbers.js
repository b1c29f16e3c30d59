// Small sums that need no page.

/** @typedef {[number, number]} Range */

/** @param {number} count */
export const withCommas = (count) => count.toLocaleString("en");

/**
 * @param {number} value
 * @param {number} low wins if it is above `high`
 * @param {number} high
 */
export const clamp = (value, low, high) => Math.max(low, Math.min(high, value));

/**
 * The sums of the first 0, 1, 2, … of `values`.
 * @param {number[]} values
 */
export function runningTotals(values) {
  const totals = [0];
  for (const value of values) totals.push(totals[totals.length - 1] + value);
  return totals;
}

/**
 * How many of the rising `values` are at most `limit`.
 * @param {number[]} values
 * @param {number} limit
 */
export function countUpTo(values, limit) {
  let [low, high] = [0, values.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (values[middle] <= limit) low = middle + 1;
    else high = middle;
  }
  return low;
}

/**
 * `range` moved to centre [low, high], at the same zoom, unless it shows that with a margin already.
 * @param {Range} range
 * @param {number} low
 * @param {number} high
 * @param {number} margin as a share of the range
 * @returns {Range}
 */
export function following(range, low, high, margin = 0) {
  const span = range[1] - range[0];
  if (low >= range[0] + span * margin && high <= range[1] - span * margin) return range;
  const start = high - low < span ? (low + high - span) / 2 : low - span * margin;
  return [start, start + span];
}

/**
 * `range` made `factor` times as long, with the place at `share` of its length holding still.
 * @param {Range} range
 * @param {number} factor
 * @returns {Range}
 */
export function scaled([low, high], factor, share = 0.5) {
  const still = low + (high - low) * share;
  return [still + (low - still) * factor, still + (high - still) * factor];
}

/**
 * @param {Range} range
 * @param {number} by
 * @returns {Range}
 */
export const shifted = ([low, high], by) => [low + by, high + by];

/**
 * `range` moved, and if need be shortened, to lie inside `whole`.
 * @param {Range} range
 * @param {Range} whole
 * @returns {Range}
 */
export function inside(range, whole) {
  if (range[1] - range[0] >= whole[1] - whole[0]) return whole;
  return shifted(range, Math.max(whole[0] - range[0], 0) + Math.min(whole[1] - range[1], 0));
}

/**
 * How many steps a scale stands for while the later ones are hidden. It gives nothing away about their number.
 * @param {number} known
 */
export const spanFor = (known) => Math.max(32, 2 ** Math.ceil(Math.log2(known + 1)));

/**
 * Places for boxes on a line from 0 to `width`, in their order, without overlap, and as near as can be to where each
 * wants to be. Isotonic regression, by pooling adjacent violators.
 * @param {{ at: number, left: number, right: number, weight?: number }[]} boxes each reaches `left` and `right` of its place
 * @param {number} width
 */
export function spread(boxes, width) {
  const edges = runningTotals(boxes.map(({ left, right }) => left + right));
  const offsets = boxes.map(({ right }, index) => edges[index + 1] - right);
  /** @type {{ shift: number, weight: number, count: number }[]} */
  const pools = [];
  boxes.forEach(({ at, weight = 1 }, index) => {
    let pool = { shift: at - offsets[index], weight, count: 1 };
    for (let last = pools.at(-1); last && last.shift > pool.shift; last = pools.at(-1)) {
      const both = last.weight + pool.weight;
      const shift = (last.shift * last.weight + pool.shift * pool.weight) / both;
      pool = { shift, weight: both, count: last.count + pool.count };
      pools.pop();
    }
    pools.push(pool);
  });
  const shifts = pools.flatMap(({ shift, count }) => Array(count).fill(clamp(shift, 0, width - edges[boxes.length])));
  return offsets.map((offset, index) => offset + shifts[index]);
}
