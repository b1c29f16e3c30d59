// A plotly chart in the page's theme, whose points stand for tasks.
/** @import { PlotlyObject } from "../payload.js" */
/** @import { Look } from "../shell/dom.js" */
/** @import { Figure } from "./figure.js" */
import { drawnBars, unhideBarLabels } from "../gantt/plotly_internals.js";
import { element } from "../shell/dom.js";
import { fitted, numeric } from "./figure.js";
import { themed } from "./theme.js";

/**
 * @typedef {(task: number | null) => void} OnPoint
 * @typedef {object} Handlers
 * @property {OnPoint} [onpoint]
 * @property {(task: number) => void} [onpick] For a click or a tap.
 * @property {(range?: number[]) => void} [onzoom] Gets nothing for a reset.
 */

const CONFIG = { displayModeBar: false, doubleClick: false, showTips: false };

export class Plot {
  /**
   * @param {any} Plotly
   * @param {Handlers} handlers
   */
  constructor(Plotly, handlers = {}) {
    this.Plotly = Plotly;
    this.handlers = handlers;
    /** @type {Figure} As last drawn, before it was fitted. */
    this.figure = { data: [], layout: {} };
    this.fades = false;
    /** @type {HTMLElement & PlotlyObject} plotly adds `data`, `layout` and `on`. */
    this.element = element("div", { className: "mp-plot" });
    // plotly takes every touch for the start of a zoom. Kept from it, a swipe scrolls the page and a tap still hovers.
    this.element.addEventListener("touchstart", (event) => event.stopPropagation(), { capture: true, passive: true });
  }

  /**
   * @param {Figure} figure
   * @param {Look} look
   */
  draw(figure, look) {
    const listening = Boolean(this.element.layout);
    const { data, layout } = fitted(figure, look);
    this.figure = figure;
    unhideBarLabels(this.element);
    this.Plotly.react(this.element, data, layout, CONFIG);
    if (!listening) this.listen();
  }

  listen() {
    const { onpoint = () => {}, onpick, onzoom = () => {} } = this.handlers;
    const plot = this.element;
    // A tapped task stays lit until the next touch: a resting mouse elsewhere would take the hover back at once.
    let tapped = false;
    for (const type of ["pointerdown", "pointermove"])
      plot.addEventListener(type, (event) => {
        tapped = /** @type {PointerEvent} */ (event).pointerType === "touch";
        if (tapped) onpoint(null);
      });
    for (const type of ["plotly_hover", "plotly_click"])
      plot.on(type, (/** @type {PlotlyObject} */ { points }) => onpoint(points[0].customdata ?? null));
    plot.on("plotly_click", (/** @type {PlotlyObject} */ { points: [{ customdata: task }] }) => {
      if (typeof task === "number") onpick?.(task);
    });
    plot.on("plotly_unhover", () => tapped || onpoint(null));
    plot.on("plotly_doubleclick", () => onzoom());
    plot.on("plotly_relayout", (/** @type {PlotlyObject} */ change) => {
      if (Object.keys(change).some((key) => key.startsWith("xaxis.range")))
        onzoom(plot.layout.xaxis.range.map(numeric));
    });
  }

  /**
   * Fades the bars of all other tasks. Only a class changes, so plotly draws nothing again.
   * @param {number[] | null} tasks
   */
  light(tasks) {
    if (!tasks && !this.fades) return;
    this.fades = Boolean(tasks);
    for (const { element: bar, customdata: task } of drawnBars(this.element))
      bar.classList.toggle("mp-faded", Boolean(tasks && typeof task === "number" && !tasks.includes(task)));
  }

  /**
   * Replaces shapes and annotations, which plotly does without touching the traces.
   * @param {{ shapes: PlotlyObject[], annotations: PlotlyObject[] }} overlay
   * @param {Look} look
   */
  overlay(overlay, look) {
    Object.assign(this.figure.layout, overlay);
    this.Plotly.relayout(this.element, themed(overlay, look));
  }

  remove() {
    this.Plotly.purge(this.element);
  }
}
