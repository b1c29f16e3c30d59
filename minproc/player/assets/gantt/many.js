// A step of a large schedule: its bars as a few shapes, and the processors that are busy over time.
/** @import { Busy, PlotlyObject, Sheet } from "../payload.js" */
import { runningTotals } from "../shell/numbers.js";

/** @typedef {(ticks: number) => number | string} OnAxis */

/**
 * A trace of bars as one shape for each colour, which plotly draws far faster, and a line of unseen points to hover on.
 * @param {PlotlyObject} bars
 * @param {Sheet} sheet
 * @param {OnAxis} onAxis
 * @param {number} pixel its width in ticks
 * @returns {PlotlyObject[]}
 */
export function asShapes(bars, { starts, ends }, onAxis, pixel) {
  const { marker, width, uid, y: rows, hovertext, customdata } = bars;
  const marks = /** @type {number[]} */ (bars.meta);
  /** @type {Map<string, { x: unknown[], y: unknown[] }>} */
  const byColour = new Map();
  // Each shape is one outline, which goes from a spine out to each bar and back the same way. Gaps would be slower.
  const spine = onAxis(marks.reduce((min, mark) => Math.min(min, starts[mark]), Infinity));
  marks.forEach((mark, bar) => {
    const colour = Array.isArray(marker.color) ? marker.color[bar] : marker.color;
    const corners = byColour.get(colour) ?? { x: [], y: [] };
    const gap = ends[mark] - starts[mark] > 4 * pixel ? 0.7 * pixel : 0;
    const [left, right] = [onAxis(starts[mark]), onAxis(Math.max(ends[mark] - gap, starts[mark] + pixel / 2))];
    const [top, bottom] = [rows[bar] - width / 2, rows[bar] + width / 2];
    corners.x.push(spine, right, right, left, left, spine);
    corners.y.push(top, top, bottom, bottom, top, top);
    byColour.set(colour, corners);
  });
  const outline = { type: "scatter", mode: "lines", line: { width: 0, simplify: false } };
  const shape = { ...outline, fill: "toself", hoverinfo: "skip", fillpattern: marker.pattern };
  const points = { ...outline, hoverinfo: "text" };
  const middles = marks.map((mark) => onAxis((starts[mark] + ends[mark]) / 2));
  return [
    ...[...byColour].map(([fillcolor, corners]) => ({
      ...shape,
      ...corners,
      fillcolor,
      uid: uid + fillcolor.slice(1),
    })),
    { ...points, x: middles, y: rows, hovertext, customdata, hoverlabel: { bgcolor: marker.color }, uid: `${uid}tips` },
  ];
}

/**
 * The times at which the number of `marks` under way changes, and that number from each time on.
 * @param {number[]} marks
 * @param {Pick<Sheet, "starts" | "ends">} sheet
 */
export function countsOverTime(marks, { starts, ends }) {
  /** @type {Map<number, number>} */
  const changes = new Map();
  for (const mark of marks) {
    changes.set(starts[mark], (changes.get(starts[mark]) ?? 0) + 1);
    changes.set(ends[mark], (changes.get(ends[mark]) ?? 0) - 1);
  }
  const times = [...changes.keys()].filter((time) => changes.get(time)).sort((a, b) => a - b);
  return { times, counts: runningTotals(times.map((time) => changes.get(time) ?? 0)).slice(1) };
}

/**
 * @param {Busy} busy
 * @param {(trace: string) => number[]} marksOf the step's marks of a kind, in view or not
 * @param {Sheet} sheet
 * @param {OnAxis} onAxis
 */
export function busyTraces({ areas, crowded }, marksOf, sheet, onAxis) {
  const filled = areas.flatMap(({ traces, style }, index) => {
    if (!marksOf(traces[traces.length - 1]).length) return []; // the next area would cover all of it
    const { times, counts } = countsOverTime(traces.flatMap(marksOf), sheet);
    return { ...style, x: times.map(onAxis), y: counts, uid: `busy${index}` };
  });
  return [...filled, { ...crowded, uid: "crowded" }];
}
