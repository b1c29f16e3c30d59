// Draws a still plotly figure in the page's theme, and tells Python which point is clicked.
/** @import { Figure } from "../../player/assets/chart/figure.js" */
import { fitted, versionFor } from "../../player/assets/chart/figure.js";
import { addPlotTools, zoomedLike } from "../../player/assets/chart/tools.js";
import { lookOf } from "../../player/assets/shell/dom.js";
import { plotlyLoaded } from "./plotly_ready.js";

/**
 * @typedef {object} Order What components.py sends.
 * @property {string} figure plotly's JSON
 * @property {number} height
 * @property {{ title: string, fileName: string }} caption For a saved picture.
 * @property {"png" | "svg"} format The one that saving offers first.
 * @property {string} alt
 * @property {boolean} clickable
 *
 * @typedef {(name: string, value: { customdata: unknown }) => void} Send
 */

const CONFIG = { displayModeBar: false, showTips: false, doubleClick: false };

class StillChart {
  /** @param {HTMLElement} host */
  constructor(host) {
    this.host = host;
    /** @type {any} plotly adds `data`, `layout` and `on`. */
    this.plot = document.createElement("div");
    this.plot.setAttribute("role", "img");
    // plotly takes every touch for the start of a zoom. Kept from it, a swipe scrolls the page and a tap still clicks.
    const keepTouch = (/** @type {Event} */ event) => event.stopPropagation();
    this.plot.addEventListener("touchstart", keepTouch, { capture: true, passive: true });
    host.replaceChildren(this.plot);
    /** @type {unknown} The `customdata` of the point that was clicked last. */
    this.chosen = null;
    this.drawn = "";
    /** @type {Figure} As Python made it. */
    this.figure = { data: [], layout: {} };
    host.classList.add("mp-picture");
    this.resizing = new ResizeObserver(() => requestAnimationFrame(() => this.draw()));
    this.resizing.observe(host);
  }

  /**
   * @param {Order} order
   * @param {Send} send
   */
  async show(order, send) {
    this.order = order;
    this.send = send;
    // The page does not jump when plotly.js arrives.
    if (!this.drawn) this.host.style.minHeight = `${order.height}px`;
    this.plot.setAttribute("aria-label", order.alt);
    this.Plotly = await plotlyLoaded();
    requestAnimationFrame(() => this.draw()); // by then a new theme has reached the page
  }

  draw() {
    const { order, Plotly, host, plot } = this;
    if (!order || !Plotly || !host.clientWidth) return;
    const look = lookOf(host);
    const wanted = JSON.stringify([look, order.height]) + order.figure;
    if (wanted === this.drawn) return;
    const { data, layout } = JSON.parse(order.figure);
    this.figure = versionFor({ data, layout: { ...layout, height: order.height } }, look.width);
    host.style.minHeight = `${this.figure.layout.height}px`;
    Plotly.react(plot, { ...fitted(this.figure, look), config: CONFIG });
    if (!this.drawn) {
      this.listen();
      const current = () => ({ figure: this.figure, ...(this.order ?? order).caption });
      addPlotTools(Plotly, host, plot, current, order.format);
    }
    this.drawn = wanted;
  }

  listen() {
    const customdataOf = (/** @type {any} */ event) =>
      this.order?.clickable
        ? event.points.find((/** @type {any} */ point) => "customdata" in point)?.customdata
        : undefined;
    this.plot.on("plotly_click", (/** @type {unknown} */ event) => {
      const clicked = customdataOf(event);
      if (clicked === undefined) return;
      this.chosen = clicked === this.chosen ? null : clicked; // a second click lets go
      this.send?.("point", { customdata: this.chosen });
    });
    this.plot.on("plotly_hover", (/** @type {unknown} */ event) =>
      this.host.classList.toggle("mp-pointing", customdataOf(event) !== undefined),
    );
    // Names are wrapped to their bars, which a zoom changes.
    const refit = (/** @type {Figure} */ figure) =>
      this.Plotly.react(this.plot, { ...fitted(figure, lookOf(this.host)), config: CONFIG });
    this.plot.on("plotly_relayout", () => refit(zoomedLike(this.figure, this.plot)));
    this.plot.on("plotly_doubleclick", () => refit(this.figure));
    this.plot.on("plotly_unhover", () => this.host.classList.remove("mp-pointing"));
  }

  remove() {
    this.resizing.disconnect();
    this.order = undefined;
    this.Plotly?.purge(this.plot);
  }
}

/** @param {{ data: Order, parentElement: HTMLElement & { minproc?: StillChart | null }, setTriggerValue: Send }} component */
export default function ({ data, parentElement, setTriggerValue }) {
  parentElement.minproc ??= new StillChart(parentElement.querySelector(".mp-figure") ?? parentElement);
  parentElement.minproc.show(data, setTriggerValue);
  return () => {
    parentElement.minproc?.remove();
    parentElement.minproc = null;
  };
}
