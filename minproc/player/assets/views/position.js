// One schedule with no steps, as in Your turn. Its rows scroll, and stay where they were when the next one comes.
/** @import { PositionPayload } from "../payload.js" */

import { legendKeys } from "../chart/legend.js";
import { Gantt } from "../gantt/gantt.js";
import { element } from "../shell/dom.js";

// In pixels.
const AXIS_AND_HEADINGS = 56;
const ROW = 56;
const LANE = 26;
const MAX_HEIGHT = 420;
const MAX_PHONE_HEIGHT = 330; // the choices must stay in view below
const MAX_PHONE_WIDTH = 600;

export class PositionView {
  /**
   * @param {any} Plotly
   * @param {string} about what it shows, for those who cannot see it
   */
  constructor(Plotly, about) {
    this.Plotly = Plotly;
    this.element = element("div", { className: "mp-standing", role: "group", "aria-label": about });
    /** @type {{ payload: PositionPayload, gantt: Gantt } | null} */
    this.shown = null;
    /** @type {((task: number) => void) | null} Told of a click or tap on a task. */
    this.onpick = null;
    this.watcher = new ResizeObserver(() => requestAnimationFrame(() => this.draw()));
    this.watcher.observe(this.element);
  }

  /** @param {PositionPayload} payload */
  show(payload) {
    const scrolled = this.shown?.gantt.scroller.scrollTop ?? 0;
    this.shown?.gantt.plot.remove();
    const redraw = () => gantt.draw(payload.picture);
    const gantt = new Gantt(payload, { Plotly: this.Plotly, redraw }, { onpick: (task) => this.onpick?.(task) });
    this.shown = { payload, gantt };
    const legend = element("div", { className: "mp-legend" }, ...legendKeys(payload.legend));
    this.element.replaceChildren(gantt.element, legend);
    this.fit(payload, gantt);
    gantt.scroller.scrollTop = scrolled;
    gantt.topRow = gantt.scroller.scrollTop / gantt.geometry.rowPixels;
    gantt.follow(payload.focus, payload.frame.closeUp);
    redraw();
  }

  /**
   * @param {PositionPayload} payload
   * @param {Gantt} gantt
   */
  fit({ frame, lanes }, gantt) {
    const max = innerWidth <= MAX_PHONE_WIDTH ? MAX_PHONE_HEIGHT : MAX_HEIGHT;
    const wanted = AXIS_AND_HEADINGS + ROW * frame.rowLabels.length + LANE * lanes;
    gantt.resize(Math.min(max, wanted), { lanes, scrolls: true });
  }

  /** Again, for a new width or theme. */
  draw() {
    if (!this.shown || !this.element.isConnected) return;
    const { payload, gantt } = this.shown;
    this.fit(payload, gantt);
    gantt.draw(payload.picture);
  }

  remove() {
    this.watcher.disconnect();
    this.shown?.gantt.plot.remove();
    this.shown = null;
    this.element.remove();
  }
}
