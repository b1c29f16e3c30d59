// A Gantt chart that changes at every step. Python drew the marks; this fits them to the room, the zoom and the scroll.
/** @import { Figure } from "../chart/figure.js" */
/** @import { Key } from "../chart/legend.js" */
/** @import { OnPoint } from "../chart/plot.js" */
/** @import { Slide } from "../chart/save.js" */
/** @import { Common, Focus, PlotlyObject } from "../payload.js" */
/** @import { Look } from "../shell/dom.js" */
/** @import { Range } from "../shell/numbers.js" */
/** @import { Stage } from "../shell/player.js" */
/** @import { Geometry, Shape } from "./geometry.js" */
import { asDate, numeric } from "../chart/figure.js";
import { Plot } from "../chart/plot.js";
import { figureAsSvg } from "../chart/save.js";
import { addTools } from "../chart/tools.js";
import { element, lookOf } from "../shell/dom.js";
import { following, inside, scaled, shifted } from "../shell/numbers.js";
import { geometryOf } from "./geometry.js";
import { placeHeadings } from "./headings.js";
import { asShapes, busyTraces } from "./many.js";
import { Picker } from "./sheet.js";

const MIN_BAR_HEIGHT = 1.5; // pixels
const MAX_BARS = 500; // in one trace; more are drawn as shapes, without their names
const MAX_THIN_BARS = 120; // the same, in rows that have no room for a name

/**
 * @typedef {object} Picture
 * @property {number[]} marks
 * @property {number} [evidence] A scene, whose lanes come first.
 * @property {number} [windows] A scene for the lanes that are left.
 * @property {number} [rowsOpen] How many processors are labelled; by default all.
 *
 * @typedef {object} Options
 * @property {string} [name]
 * @property {() => Pick<Slide, "title" | "fileName">} [caption] For a saved picture.
 * @property {(range: Range) => void} [onzoom]
 * @property {OnPoint} [onpoint]
 * @property {(task: number) => void} [onpick] For a click or a tap.
 */

export class Gantt {
  /**
   * @param {Common} payload
   * @param {Pick<Stage, "Plotly" | "redraw" | "format">} stage
   * @param {Options} options
   */
  constructor(payload, { Plotly, redraw, format }, { name = "schedule", caption, onzoom, onpoint, onpick }) {
    this.payload = payload;
    this.frame = payload.frame;
    this.sheet = payload.sheet;
    this.picker = new Picker(this.sheet.layers);
    this.whole = this.ticks(this.frame.layout.xaxis.range.map(numeric));
    this.range = this.whole;
    /** @type {Shape} */
    this.shape = {};
    /** @type {Picture} */
    this.picture = { marks: [] };
    /** @type {{ tasks: number[] | null, marks: number[] }} */
    this.lit = { tasks: null, marks: [] };
    /** @type {Key[]} The legend's entries for what is drawn. */
    this.keys = [];
    this.drawn = "";
    this.topRow = 0;

    const zoom = (/** @type {Range} */ range) => {
      this.range = inside(range, this.whole);
      this.drawn = "";
      onzoom?.(this.range);
      redraw();
    };
    this.plot = new Plot(Plotly, { onpoint, onpick, onzoom: (range) => zoom(range ? this.ticks(range) : this.whole) });
    // The chart stays put while a taller box scrolls behind it, so the time axis and the lanes never leave the view.
    this.track = element("div", {}, this.plot.element);
    this.scroller = element("div", { className: "mp-scroller", role: "group", "aria-label": `Rows of the ${name}` });
    this.scroller.append(this.track);
    this.scroller.onscroll = () => {
      this.topRow = this.scroller.scrollTop / this.geometry.rowPixels;
      redraw();
    };
    this.element = element("div", { className: "mp-schedule" }, this.scroller);
    /** @type {Geometry} */
    this.geometry = geometryOf(payload, this.shape, lookOf(document.body), 1);
    const draw = (/** @type {Look} */ look) =>
      figureAsSvg(Plotly, this.figure(geometryOf(payload, this.shape, look, this.geometry.height)), look);
    const plain = { title: payload.name, fileName: `${payload.name} ${name}` };
    addTools(this.element, {
      name,
      format,
      slide: () => ({ ...(caption?.() ?? plain), keys: this.keys, draw }),
      zoom: {
        by: (factor) => zoom(scaled(this.range, factor)),
        slide: (way) => zoom(shifted(this.range, (way * (this.range[1] - this.range[0])) / 2)),
        reset: () => zoom(this.whole),
      },
    });
  }

  /**
   * @param {number[]} range on plotly's axis
   * @returns {Range}
   */
  ticks(range) {
    const [low, high] = range.map((value) => (value - (this.frame.origin ?? 0)) / this.frame.perTick);
    return [low, high];
  }

  /** @param {number} ticks */
  onAxis = (ticks) => {
    const { origin, perTick } = this.frame;
    return origin === null ? ticks * perTick : asDate(origin + ticks * perTick);
  };

  /**
   * @param {number} height
   * @param {Shape} shape
   */
  resize(height, shape) {
    this.shape = shape;
    const tall = geometryOf(this.payload, shape, lookOf(this.element), height);
    const hidden = Math.max(0, Math.round((tall.rows - tall.rowsInView) * tall.rowPixels));
    this.scroller.style.height = `${tall.height}px`;
    this.scroller.style.overflowY = hidden ? "scroll" : "hidden";
    this.scroller.tabIndex = hidden ? 0 : -1;
    this.track.style.height = `${tall.height + hidden}px`;
    this.geometry = hidden ? geometryOf(this.payload, shape, lookOf(this.scroller), height) : tall; // less a scrollbar
    this.topRow = this.scroller.scrollTop / this.geometry.rowPixels;
    this.drawn = "";
  }

  /**
   * Moves the view, if need be, to what a step is about.
   * @param {Focus} focus
   * @param {number} closeUp the time to show, unless the focus needs more; with 0 the zoom stays
   */
  follow([start, end, row], closeUp) {
    /** @type {Range} */
    const range = closeUp ? [this.range[0], this.range[0] + Math.max(closeUp, 1.1 * (end - start))] : this.range;
    this.range = inside(following(range, start, end, 0.01), this.whole);
    this.scrollTo(row);
  }

  /** @param {number | null} row */
  scrollTo(row) {
    const { rowsInView } = this.geometry;
    if (row === null || (row >= this.topRow && row + 1 <= this.topRow + rowsInView + 0.01)) return;
    this.scroller.scrollTop = (row + 0.5 - rowsInView / 2) * this.geometry.rowPixels;
    this.topRow = this.scroller.scrollTop / this.geometry.rowPixels;
  }

  /** @param {Picture} picture */
  draw(picture) {
    const wanted = JSON.stringify([picture, this.range, this.topRow]);
    if (wanted === this.drawn) return;
    this.drawn = wanted;
    this.picture = picture;
    const { legend, busy } = this.payload;
    const traces = this.picker.byTrace(this.contents().marks);
    this.keys = legend.filter(({ trace }) => !trace || traces.has(trace));
    if (busy && this.shape.busy) this.keys.push(busy.key);
    this.plot.draw(this.figure(this.geometry), this.geometry.look);
    this.plot.light(this.lit.tasks);
  }

  /** The marks of the picture, and the labels of its lanes from `firstLane` on. */
  contents() {
    const { picture, sheet, frame } = this;
    const [[evidence, evidenceLanes], [windows, windowLanes]] = [picture.evidence, picture.windows].map(
      (scene) => sheet.scenes[scene ?? -1] ?? [[], []],
    );
    return {
      marks: [...new Set([...picture.marks, ...evidence, ...windows])],
      firstLane: frame.firstWindow - evidenceLanes.length,
      lanes: [...evidenceLanes, ...windowLanes].slice(0, this.geometry.lanes).map((label) => sheet.labels[label]),
    };
  }

  /**
   * @param {Geometry} geometry
   * @returns {Figure}
   */
  figure(geometry) {
    const { look, margin, height, domains } = geometry;
    const { marks, firstLane, lanes } = this.contents();
    const near = marks.filter((mark) => this.isNear(mark, firstLane + geometry.lanes));
    const picked = this.picker.pick([...near, ...this.lit.marks]);
    const data = picked.data.flatMap((trace) => this.simplified(trace, geometry));
    // plotly leaves out an axis that has no trace, and with it the labels of empty rows.
    for (const axis of geometry.lanes ? ["y", "y2"] : ["y"])
      if (!data.some((trace) => (trace.yaxis ?? "y") === axis)) data.push({ x: [], y: [], yaxis: axis, uid: axis });
    const { xaxis, yaxis2 } = this.frame.layout;
    /** @type {PlotlyObject} */
    const layout = {
      ...this.frame.layout,
      height,
      margin,
      xaxis: { ...xaxis, range: this.range.map(this.onAxis), tickfont: { ...xaxis.tickfont, size: look.size } },
      yaxis: this.rowAxis(geometry),
      yaxis2: {
        ...yaxis2,
        visible: geometry.lanes > 0,
        domain: domains.lanes,
        range: [firstLane + geometry.lanes - 0.5, firstLane - 0.65],
        tickvals: lanes.map((_, index) => firstLane + index),
        ticktext: lanes.map(geometry.fitLane),
        tickfont: { ...yaxis2.tickfont, size: geometry.laneSize },
      },
      ...this.overlay(picked, geometry),
    };
    const { busy } = this.payload;
    if (busy && this.shape.busy) {
      const traces = this.picker.byTrace(marks);
      data.push(...busyTraces(busy, (name) => traces.get(name) ?? [], this.sheet, this.onAxis));
      layout.yaxis3 = { ...busy.axis, domain: domains.busy };
    }
    // The margins are measured already, and plotly's check that labels stay inside takes a tenth of a step.
    for (const axis of [layout.yaxis, layout.yaxis2, layout.yaxis3 ?? {}]) axis.ticklabeloverflow = "allow";
    if (xaxis.type === "linear" && this.range[1] * this.frame.perTick < 10_000)
      layout.xaxis.ticklabeloverflow = "allow";
    return { data, layout };
  }

  /** @param {Geometry} geometry */
  rowAxis({ rowLabels, rowsInView, labelEvery, rowSize, domains }) {
    const { yaxis } = this.frame.layout;
    const end = Math.min(this.picture.rowsOpen ?? Infinity, rowLabels.length, this.topRow + rowsInView - 0.5);
    const rows = [];
    for (let row = Math.round(this.topRow); row < end; row++) if ((row + 1) % labelEvery === 0) rows.push(row);
    return {
      ...yaxis,
      fixedrange: true,
      domain: domains.rows,
      range: [this.topRow + rowsInView - 0.5, this.topRow - 0.5],
      tickvals: rows,
      ticktext: rows.map((row) => rowLabels[row]),
      tickfont: { ...yaxis.tickfont, size: rowSize },
    };
  }

  /**
   * plotly's time goes with the number of bars.
   * @param {PlotlyObject} trace
   * @param {Geometry} geometry
   */
  simplified(trace, { look, margin, rowPixels }) {
    if (trace.type !== "bar") return [trace];
    if (!trace.yaxis) trace.width = Math.max(trace.width, MIN_BAR_HEIGHT / rowPixels);
    if (trace.x.length <= (rowPixels < look.size ? MAX_THIN_BARS : MAX_BARS)) return [trace];
    const pixel = (this.range[1] - this.range[0]) / (look.width - margin.l - margin.r);
    return asShapes(trace, this.sheet, this.onAxis, pixel);
  }

  /**
   * Keeps `tasks` in full colour, and lays lines or bands over the chart, without drawing its bars again.
   * @param {number[] | null} tasks
   * @param {number[]} marks
   */
  light(tasks, marks) {
    const changed = String(marks) !== String(this.lit.marks);
    this.lit = { tasks, marks };
    if (!this.plot.element.layout) return;
    this.plot.light(tasks);
    if (!changed) return;
    const across = this.contents().marks.filter((mark) => this.sheet.rows[mark] === null);
    this.plot.overlay(this.overlay(this.picker.pick([...across, ...marks]), this.geometry), this.geometry.look);
  }

  /**
   * Whether a mark is in view, or near enough for a drag to bring it in.
   * @param {number} mark
   * @param {number} laneEnd the first lane that is out of view
   */
  isNear(mark, laneEnd) {
    const { rows, starts, ends } = this.sheet;
    const [low, high] = scaled(this.range, 1.5);
    const row = rows[mark];
    if (ends[mark] < low || starts[mark] > high) return false;
    if (row === null) return true;
    return row < 0 ? -1 - row < laneEnd : row + 1 > this.topRow && row < this.topRow + this.geometry.rowsInView;
  }

  /**
   * @param {{ shapes: PlotlyObject[], annotations: PlotlyObject[] }} picked
   * @param {Geometry} geometry
   */
  overlay({ shapes, annotations }, geometry) {
    return {
      shapes: geometry.lanes ? [this.frame.divider, ...shapes] : shapes,
      annotations: placeHeadings(annotations, this.sheet, this.range, geometry),
    };
  }
}
