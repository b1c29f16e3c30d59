// Fits a figure that Python drew to the page's theme and to the pixels that there are.
/** @import { PlotlyObject } from "../payload.js" */
/** @import { Look } from "../shell/dom.js" */
import { barLabel, rulerFor } from "./labels.js";
import { PAPER, themed } from "./theme.js";

/** @typedef {{ data: PlotlyObject[], layout: PlotlyObject }} Figure Its layout has a height. */

// In pixels.
const MIN_SIDE_WITH_GAP = 4;
const MIN_SIDE_WITH_WIDE_GAP = 14;
const BAR_PADDING = 4;
const MAX_CORNER = 3; // in a rounder bar plotly shrinks the label
const MIN_TICK_SPACING = 4.4; // in units of the font's size

/**
 * The version of `figure` that Python laid out for so many pixels. See figures/room.py.
 * @param {Figure} figure
 * @param {number} width
 * @returns {Figure}
 */
export function versionFor(figure, width) {
  const { meta, ...layout } = figure.layout;
  const narrower = meta?.narrower?.findLast((/** @type {{ below: number }} */ { below }) => width < below);
  return narrower?.figure ?? { data: figure.data, layout };
}

/**
 * A copy of `figure` as wide as `look`, in its colours, with the names in horizontal bars wrapped to fit.
 * @param {Figure} figure
 * @param {Look} look
 * @returns {Figure}
 */
export function fitted(figure, look) {
  const { width, colour, background, family, size } = look;
  const layout = themed(figure.layout, look);
  layout.font = { ...layout.font, color: colour, family, size };
  Object.assign(layout, { width, paper_bgcolor: background, hoverlabel: { font: { family, size } } });
  thinTicks(layout, size);
  const data = figure.data.map((source) => {
    const trace = { ...source };
    if (trace.marker?.line?.color === PAPER)
      trace.marker = { ...trace.marker, line: { ...trace.marker.line, color: background } };
    if (trace.textfont) trace.textfont = themed(trace.textfont, look);
    const sizes = barSizes(trace, layout);
    if (!sizes) return trace;
    if (source.marker?.line?.color === PAPER) fitGaps(trace, sizes);
    if (Array.isArray(trace.text) && trace.textposition === "inside") {
      fitLabels(trace, sizes, look);
      layout.uniformtext = { mode: false };
      layout.barcornerradius = Math.min(layout.barcornerradius ?? 0, MAX_CORNER);
    }
    return trace;
  });
  return { data, layout };
}

/**
 * Fewer ticks on a narrow time axis.
 * @param {PlotlyObject} layout
 * @param {number} size of the font
 */
function thinTicks({ xaxis, width, margin }, size) {
  if (!xaxis?.nticks || !xaxis.range) return;
  const [from, to] = xaxis.domain ?? [0, 1];
  const room = ((width - (margin?.l ?? 0)) * (to - from)) / (MIN_TICK_SPACING * size);
  xaxis.nticks = Math.max(2, Math.min(xaxis.nticks, Math.floor(room) + 1));
  // A fixed step is for numbers of one or two digits, which need less room.
  if (xaxis.type === "linear" && xaxis.dtick)
    xaxis.dtick *= Math.ceil((xaxis.range[1] - xaxis.range[0]) / xaxis.dtick / (1.7 * room));
}

/** @typedef {{ widths: number[], height: number, across: number }} BarSizes In pixels: in view, and of one unit. */

/**
 * @param {PlotlyObject} trace
 * @param {PlotlyObject} layout
 * @returns {BarSizes | null} null unless these are bars from `base` on axes with a given range
 */
function barSizes(trace, layout) {
  const { margin, xaxis, width, height } = layout;
  const yaxis = layout[`yaxis${trace.yaxis?.slice(1) ?? ""}`];
  const spans = trace.orientation === "h" && Array.isArray(trace.base) && Array.isArray(trace.x);
  if (!spans || (trace.xaxis ?? "x") !== "x" || !margin || !xaxis?.range || !yaxis?.range) return null;
  const share = (/** @type {PlotlyObject} */ { domain = [0, 1] }) => domain[1] - domain[0];
  const [low, high] = xaxis.range.map(numeric);
  const across = ((width - margin.l - margin.r) * share(xaxis)) / (high - low);
  const down = ((height - margin.t - margin.b) * share(yaxis)) / Math.abs(yaxis.range[1] - yaxis.range[0]);
  const widths = trace.base.map(numeric).map((/** @type {number} */ start, /** @type {number} */ bar) => {
    return (Math.min(start + trace.x[bar], high) - Math.max(start, low)) * across;
  });
  return { widths, height: (trace.width ?? 0.8) * down, across };
}

/**
 * The gap between bars is their outline, which would swallow a thin one. No bar is less than a pixel wide.
 * @param {PlotlyObject} trace
 * @param {BarSizes} sizes
 */
function fitGaps(trace, { widths, height, across }) {
  const { marker } = trace;
  trace.x = trace.x.map((/** @type {number} */ length) => length && Math.max(length, 1 / across));
  const wide = marker.line.width;
  const gaps = widths.map((width) => {
    const side = Math.min(width, height);
    if (side < MIN_SIDE_WITH_GAP) return 0;
    return side < MIN_SIDE_WITH_WIDE_GAP ? Math.min(wide, 0.6) : wide;
  });
  marker.line.width = oneOrEach(gaps);
  const meanWidth = widths.reduce((sum, width) => sum + Math.max(0, width), 0) / widths.length;
  marker.cornerradius = Math.min(MAX_CORNER, Math.floor(Math.min(height, meanWidth) / 5));
}

/**
 * plotly would shrink each label to a size of its own, and measure them all first.
 * @param {PlotlyObject} trace
 * @param {BarSizes} sizes
 * @param {Look} look
 */
function fitLabels(trace, { widths, height }, look) {
  const ruler = rulerFor(look);
  const labels = widths.map((width, bar) =>
    barLabel(String(trace.text[bar] ?? ""), { width: width - BAR_PADDING, height, size: look.size }, ruler),
  );
  trace.text = labels.map(({ text }) => text);
  const drawnSize = labels.find(({ text }) => text)?.size ?? look.size;
  trace.textfont = { ...trace.textfont, size: oneOrEach(labels.map(({ text, size }) => (text ? size : drawnSize))) };
  if (labels.every(({ text }) => !text)) trace.textposition = "none";
  trace.constraintext = "none";
}

/**
 * plotly is faster with one value for all bars.
 * @param {number[]} values
 */
const oneOrEach = (values) => (values.every((value) => value === values[0]) ? values[0] : values);

/**
 * A number, or a date in plotly's spelling as milliseconds.
 * @param {number | string} value
 */
export function numeric(value) {
  if (typeof value !== "string") return value;
  const [day, time = "0"] = value.split(/[ T]/);
  const [hours, minutes = 0, seconds = 0] = time.split(":").map(Number);
  return Date.parse(day) + ((hours * 60 + minutes) * 60 + seconds) * 1000;
}

/** @param {number} milliseconds */
export const asDate = (milliseconds) => new Date(milliseconds).toISOString().slice(0, -1);
