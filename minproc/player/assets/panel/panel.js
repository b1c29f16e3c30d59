// The box that holds the graph or the algorithm, once asked for. Windows go into the Gantt chart, for its time axis.
/** @import { OnPoint } from "../chart/plot.js" */
/** @import { CodeLine, Common, Trail } from "../payload.js" */
/** @import { Stage } from "../shell/player.js" */
import { element } from "../shell/dom.js";
import { CodeView } from "./code.js";
import { GraphView } from "./graph.js";

export class Panel {
  /**
   * @param {Common} payload
   * @param {Stage} stage
   * @param {{ name: string, code: CodeLine[], onpoint?: OnPoint }} options
   */
  constructor({ graph }, { Plotly, mode }, { name, code, onpoint }) {
    this.mode = mode;
    this.code = new CodeView(code);
    this.graph = graph && new GraphView(graph, Plotly, onpoint);
    this.element = element("div", { className: "mp-panel", role: "group", "aria-label": name, tabIndex: 0 });
    this.element.hidden = true;
  }

  /**
   * Opens or closes, as the mode says.
   * @param {number} max the height that it may take
   * @returns {number} the height that it would like; 0 if it is closed
   */
  open(max) {
    const view = this.mode.panel && { code: this.code, graph: this.graph, windows: null }[this.mode.panel];
    this.element.hidden = !view;
    if (!view) return 0;
    if (this.element.firstChild !== view.element) this.element.replaceChildren(view.element);
    return Math.round(view === this.code ? Math.min(max, view.element.offsetHeight + 2) : max);
  }

  /** @param {number} height */
  resize(height) {
    this.element.style.height = `${height}px`;
    if (this.mode.panel === "graph") this.graph?.resize(height - 2);
  }

  /**
   * @param {Trail} trail
   * @param {() => number[]} changes as for `GraphView.draw`; only asked for if the graph is open
   * @param {number[]} rings
   */
  draw(trail, changes, rings) {
    if (this.mode.panel === "graph" && this.graph) {
      this.graph.draw(changes(), rings);
      if (rings.length) this.element.scrollTop = this.graph.depthOf(rings[0]) - this.element.clientHeight / 2;
    }
    if (this.mode.panel !== "code") return;
    const line = this.code.draw(trail);
    if (line) this.element.scrollTop = line.offsetTop + 1.5 * line.offsetHeight - this.element.clientHeight;
  }
}
