// A plotly chart with handles on it. It reports where they were let go; Python works out what follows.
/** @import { PlotlyObject } from "../payload.js" */
/** @import { Spec, Stop } from "./handle.js" */
/** @import { Look } from "../shell/dom.js" */
import { versionFor } from "../chart/figure.js";
import { Plot } from "../chart/plot.js";
import { figureAsSvg } from "../chart/save.js";
import { addTools } from "../chart/tools.js";
import { drawnAxis } from "../gantt/plotly_internals.js";
import { element, lookOf } from "../shell/dom.js";
import { Handle } from "./handle.js";

/**
 * @typedef {object} Draggable See draggable.py.
 * @property {{ data: PlotlyObject[], layout: PlotlyObject }} figure
 * @property {number} origin
 * @property {number} perTick
 * @property {number} last A later time is drawn here.
 * @property {number} [rows] If given, the chart is as tall as they need, and scrolls.
 * @property {Record<string, Stop[]>} scales
 * @property {Spec[]} handles
 *
 * @typedef {[row: number | null, kind: string, value: number]} Change
 */

const ROW_PIXELS = { mouse: 44, finger: 60 };
const AXIS_PIXELS = 32;

export class DraggableChart {
  /**
   * @param {any} Plotly
   * @param {Draggable} chart
   * @param {string} about what it shows, for those who cannot see it
   * @param {(changes: Change[]) => void} onchange gets every handle that differs from what Python last sent
   */
  constructor(Plotly, chart, about, onchange) {
    this.chart = chart;
    this.onchange = onchange;
    this.plot = new Plot(Plotly);
    /** @type {Handle[]} */
    this.handles = [];
    this.layer = element("div", { className: "mp-handles" });
    const board = element("div", { className: "mp-board" }, this.plot.element, this.layer);
    this.box = element("div", { className: chart.rows ? "mp-rows" : "" }, board);
    this.element = element("div", { className: "mp-draggable", role: "group", "aria-label": about }, this.box);
    const draw = (/** @type {Look} */ look) => figureAsSvg(Plotly, this.plot.figure, look);
    if (!chart.rows) addTools(this.element, { name: "chart", slide: () => ({ title: about, fileName: about, draw }) });
    this.drawn = "";
    this.watcher = new ResizeObserver(() => requestAnimationFrame(() => this.draw()));
    this.watcher.observe(this.box);
  }

  /** @param {Draggable} chart */
  show(chart) {
    this.chart = chart;
    if (chart.handles.length !== this.handles.length) {
      const pixel = (/** @type {number} */ ticks) => this.pixel(ticks);
      this.handles = chart.handles.map((spec) => new Handle(spec, pixel, () => this.report()));
      this.layer.replaceChildren(...this.handles.map((handle) => handle.element));
    }
    for (const [index, spec] of chart.handles.entries()) this.handles[index].update(spec, chart.scales[spec.scale]);
    this.draw();
  }

  report() {
    const moved = this.handles.filter(({ held, value, spec }) => !held && value !== spec.value);
    this.onchange(moved.map(({ spec, value }) => [spec.row, spec.kind, value]));
  }

  draw() {
    if (!this.element.isConnected) return;
    const { rows } = this.chart;
    const look = lookOf(this.box);
    const figure = versionFor(this.chart.figure, look.width);
    const rowPixels = matchMedia("(pointer: coarse)").matches ? ROW_PIXELS.finger : ROW_PIXELS.mouse;
    const height = rows ? rows * rowPixels + AXIS_PIXELS : figure.layout.height;
    const wanted = JSON.stringify([figure, look, height]);
    if (wanted !== this.drawn) {
      const first = !this.drawn;
      this.drawn = wanted;
      this.plot.draw({ data: structuredClone(figure.data), layout: { ...figure.layout, height } }, look);
      if (first) this.plot.element.on("plotly_afterplot", () => this.placeHandles());
    }
    this.placeHandles();
  }

  /** @param {number} ticks */
  pixel(ticks) {
    const { origin, perTick, last } = this.chart;
    return drawnAxis(this.plot.element, "xaxis").pixelOf(origin + Math.min(ticks, last) * perTick);
  }

  /** A window's handles take the upper half of its row and the length's the lower, so none hides another. */
  placeHandles() {
    const { start, length, pixelOf } = drawnAxis(this.plot.element, "yaxis");
    for (const handle of this.handles) {
      const { row, kind } = handle.spec;
      const halfRow = (row ?? 0) + (kind === "duration" ? 0 : -0.5);
      const [top, bottom] = row === null ? [start, start + length] : [pixelOf(halfRow), pixelOf(halfRow + 0.5)];
      Object.assign(handle.element.style, { top: `${top}px`, height: `${bottom - top}px` });
      handle.draw();
    }
  }

  remove() {
    this.watcher.disconnect();
    this.plot.remove();
    this.element.remove();
  }
}
