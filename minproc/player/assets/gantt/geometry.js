// Shares a Gantt chart's pixels out between the headings, the processors, the lanes and the strip of busy processors.
/** @import { Common } from "../payload.js" */
/** @import { Look } from "../shell/dom.js" */
import { cut, rulerFor, smallType, wrapped } from "../chart/labels.js";
import { clamp } from "../shell/numbers.js";

// In units of the font's size.
const MIN_READABLE_ROW = 1.3;
const MAX_ROW = 9;
const MIN_LANE = 1.15;
const MAX_LANE = 2.3;
const MAX_LANE_LABEL = 13.5;
const MAX_BUSY = 5.5;
export const HEADING_LINE = 1.35;
export const HEADING_GAP = 1.3;
const LABEL_STANDOFF = 8; // pixels

/**
 * @typedef {object} Shape What holds still from step to step.
 * @property {number} [rows] How many processors there is room for; by default all.
 * @property {number} [lanes] The same for lanes; by default none.
 * @property {string[]} [rowLabels] Other than the frame's.
 * @property {boolean} [scrolls] Whether rows stay tall enough to read, and scroll. Otherwise they all fit.
 * @property {boolean} [busy] Whether there is a strip of busy processors.
 * @property {number} [minMargin] On the left, in pixels.
 */

/** @typedef {ReturnType<typeof geometryOf>} Geometry */

/** @type {(texts: string[], count: number) => string[]} */
const longest = (texts, count) => [...texts].sort((a, b) => b.length - a.length).slice(0, count);

/**
 * @param {Common} payload
 * @param {Shape} shape
 * @param {Look} look
 * @param {number} height
 */
export function geometryOf({ frame, sheet, busy }, shape, look, height) {
  const { rows = frame.rowLabels.length, lanes = 0 } = shape;
  const { size, width } = look;
  const ruler = rulerFor(look);
  const widest = (/** @type {string[]} */ texts) => Math.max(0, ...longest(texts, 8).map(ruler));
  const headings = longest(sheet.layers.find(({ part }) => part === "annotations")?.columns.text ?? [], 2);
  const pair = headings.reduce((sum, text) => sum + ruler(text) + HEADING_GAP, 0);
  const headingSize = pair * size <= width ? size : smallType(size);
  const headingLines = pair * headingSize <= width ? 1 : 2;
  const [top, bottom] = [(headingLines * HEADING_LINE + 0.2) * size, (frame.layout.xaxis.title.text ? 3.6 : 2) * size];

  const room = height - top - bottom;
  const busyRoom = shape.busy ? Math.min(MAX_BUSY * size, 0.27 * room) : 0;
  const busyGap = shape.busy ? 1.2 * size : 0;
  const lanePixels = size * clamp(room / (lanes + 1.25 * Math.min(rows, 8)) / size, MIN_LANE, MAX_LANE);
  const laneRoom = lanes * lanePixels;
  const rowRoom = Math.max(room - laneRoom - busyRoom - busyGap, Math.min(rows, 3) * MIN_READABLE_ROW * size);
  const rowPixels = clamp(rowRoom / rows, shape.scrolls ? MIN_READABLE_ROW * size : 0, MAX_ROW * size);

  const rowLabels = shape.rowLabels ?? frame.rowLabels;
  const rowSize = rowPixels >= 1.2 * size ? size : smallType(size);
  const laneLimit = Math.min(
    MAX_LANE_LABEL * size,
    (lanePixels >= 2.3 * smallType(size) || width > 44 * size ? 0.27 : 0.42) * width,
  );
  const laneLabel = lanes ? widest(sheet.labels) : 0;
  const laneSize = laneLabel * size <= laneLimit && lanePixels >= 1.2 * size ? size : smallType(size);
  const labelRoom = Math.max(
    Math.min(widest(rowLabels) * rowSize, 0.4 * width),
    Math.min(laneLabel * laneSize, laneLimit),
    shape.busy ? widest(busy?.axis.ticktext) * size : 0,
  );
  const left = Math.max(Math.ceil(labelRoom) + LABEL_STANDOFF, shape.minMargin ?? 0);
  const total = rowRoom + laneRoom + busyGap + busyRoom;
  const [busyTop, lanesBottom, rowsBottom] = [busyRoom, busyRoom + busyGap, total - rowRoom].map((y) => y / total);
  const laneBox = { width: left - LABEL_STANDOFF + 1, height: lanePixels, size: laneSize };
  return {
    look,
    rows,
    lanes,
    rowLabels,
    rowPixels,
    rowSize,
    laneSize,
    headingSize,
    headingLines,
    rowsInView: rowRoom / rowPixels,
    labelEvery: [1, 2, 5, 10, 20, 50, 100, 200, 500].find((step) => step * rowPixels >= 1.1 * rowSize) ?? 2000,
    height: Math.round(top + total + bottom),
    margin: { l: left, r: 1.2 * size, t: top, b: bottom },
    domains: { rows: [rowsBottom, 1], lanes: lanes ? [lanesBottom, rowsBottom] : [0, 0.01], busy: [0, busyTop] },
    fitLane: (/** @type {string} */ label) =>
      wrapped(label, laneBox, ruler) ?? cut(label, laneBox.width / laneSize, ruler),
  };
}
