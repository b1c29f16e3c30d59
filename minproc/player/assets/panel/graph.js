// The precedence graph at a step. Python drew every state of every task; this picks those that hold.
/** @import { OnPoint } from "../chart/plot.js" */
/** @import { Graph } from "../payload.js" */
import { smallType } from "../chart/labels.js";
import { legendKeys } from "../chart/legend.js";
import { Plot } from "../chart/plot.js";
import { Picker } from "../gantt/sheet.js";
import { element, lookOf, measureIn } from "../shell/dom.js";

// Of the font's size.
const ROW = 1.4;
const ROW_OF_TWO_LINES = 2.7;
const BETWEEN_COLUMNS = 10; // pixels

/** @param {string} label */
const onOneLine = (label) => label.replace(/<br>\s?/, " ");

export class GraphView {
  /**
   * @param {Graph} graph
   * @param {any} Plotly
   * @param {OnPoint} [onpoint]
   */
  constructor(graph, Plotly, onpoint) {
    this.graph = graph;
    this.picker = new Picker(graph.layers);
    this.plot = new Plot(Plotly, { onpoint });
    this.legend = element("div", { className: "mp-legend" }, ...legendKeys(graph.legend));
    this.element = element("div", { className: "mp-graph" }, this.legend, this.plot.element);
    this.look = lookOf(this.element);
    this.height = 0;
    this.joinsLines = false;
    this.drawn = "";
  }

  /** @param {number} height it takes more if the names need it */
  resize(height) {
    const { layers, rows, columns } = this.graph;
    const look = lookOf(this.element);
    const room = height - this.legend.offsetHeight;
    const needed = (/** @type {number} */ row, /** @type {number} */ size) => ((rows - 1) * row + 2.5) * size;
    /** @type {string[]} */
    const labels = layers[0].columns.text ?? [];
    const wrapped = labels.some((label) => label.includes("<br>"));
    // Names on one line, if need be in smaller type, rather than a graph that has to be scrolled.
    const fitting = (/** @type {string[]} */ lines) =>
      look.size * Math.min(1, (look.width / columns - BETWEEN_COLUMNS) / Math.max(1, ...lines.map(measureIn(look))));
    const [joined, split] = [labels.map(onOneLine), labels.flatMap((label) => label.split("<br>"))].map(fitting);
    const small = smallType(look.size);
    this.joinsLines = wrapped && needed(ROW_OF_TWO_LINES, split) > room && joined >= small;
    this.look = { ...look, size: (this.joinsLines ? joined : split) < look.size ? small : look.size };
    this.height = Math.max(room, needed(wrapped && !this.joinsLines ? ROW_OF_TWO_LINES : ROW, this.look.size));
    this.drawn = "";
  }

  /**
   * @param {number[]} changes marks in the order in which they came; each replaces its task's earlier one
   * @param {number[]} rings marks to lay over those
   */
  draw(changes, rings) {
    if (this.drawn === `${changes};${rings}`) return;
    this.drawn = `${changes};${rings}`;
    const { layers, arcs, layout } = this.graph;
    const marks = [...layers[0].members];
    for (const mark of changes) marks[Math.floor(mark / layers.length)] = mark;
    const { data } = this.picker.pick([...marks, ...rings]);
    if (this.joinsLines) for (const trace of data) trace.text &&= trace.text.map(onOneLine);
    this.plot.draw({ data: [arcs, ...data], layout: { ...layout, height: this.height } }, this.look);
  }

  /**
   * How far down the view a mark lies, in pixels.
   * @param {number} mark
   */
  depthOf(mark) {
    const share = this.graph.layers[0].columns.y[Math.floor(mark / this.graph.layers.length)];
    return this.legend.offsetHeight + share * this.height;
  }
}
