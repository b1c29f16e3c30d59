// The one toolbar of every picture: a quiet button at its corner, whose menu zooms and saves. Its style is menu.css.
/** @import { PlotlyObject } from "../payload.js" */
/** @import { Range } from "../shell/numbers.js" */
/** @import { Figure } from "./figure.js" */
/** @import { Slide } from "./save.js" */
import { button, icon, lookOf } from "../shell/dom.js";
import { Menu } from "../shell/menu.js";
import { scaled, shifted } from "../shell/numbers.js";
import { asDate, numeric } from "./figure.js";
import { figureAsSvg, saveSlide } from "./save.js";
import { isDark, lightened } from "./theme.js";

const DOTS = [2.5, 8, 13.5].map((x) => `M${x} 6.5a1.5 1.5 0 0 0 0 3a1.5 1.5 0 0 0 0-3z`).join("");

/**
 * @typedef {object} Tools
 * @property {string} name What the picture shows, for those who cannot see it.
 * @property {() => Slide} slide
 * @property {{ by: (factor: number) => void, reset: () => void, slide?: (way: number) => void }} [zoom]
 * @property {"png" | "svg"} [format] The one to offer first.
 */

/**
 * Adds the toolbar to the element that holds a picture.
 * @param {HTMLElement} host
 * @param {Tools} tools
 */
export function addTools(host, { name, slide, zoom, format = "png" }) {
  const menu = new Menu(icon(DOTS), `Zoom or save the ${name}`);
  if (zoom) {
    menu.add(button("Zoom in", () => zoom.by(0.5)));
    menu.add(button("Zoom out", () => zoom.by(2)));
    if (zoom.slide) {
      menu.add(button("Move left", () => zoom.slide?.(-1)));
      menu.add(button("Move right", () => zoom.slide?.(1)));
    }
    menu.action("Reset the zoom", zoom.reset);
    menu.divide();
  }
  let light = false;
  /** @type {(typeof format)[]} */
  const endings = format === "svg" ? ["svg", "png"] : ["png", "svg"];
  for (const ending of endings) {
    const save = () => saveSlide(slide(), light ? lightened(lookOf(host)) : lookOf(host), ending);
    menu.action(`Save picture as ${ending.toUpperCase()}`, save);
  }
  const lighten = menu.toggle("On a light background", light, (on) => {
    light = on;
  });
  menu.onopen = () => {
    lighten.hidden = !isDark(lookOf(host));
  };
  menu.element.classList.add("mp-tools");
  host.classList.add("mp-picture");
  host.append(menu.element);
  // Nothing hovers on a touch screen, so there a tap brings the button out.
  host.addEventListener("pointerup", ({ pointerType }) => pointerType === "touch" && host.classList.add("mp-tapped"));
}

/**
 * The toolbar for any plotly chart. It zooms along the x axis, unless that is fixed or holds no numbers or dates.
 * @param {any} Plotly
 * @param {HTMLElement} host holds the chart
 * @param {HTMLElement & PlotlyObject} plot already drawn
 * @param {() => { figure: Figure, title: string, fileName: string }} current the figure as Python made it
 * @param {"png" | "svg"} [format]
 */
export function addPlotTools(Plotly, host, plot, current, format) {
  const move = (/** @type {(range: Range) => Range} */ change) => {
    const { type, range } = plot.layout.xaxis;
    const moved = change(range.map(numeric));
    Plotly.relayout(plot, { "xaxis.range": type === "date" ? moved.map(asDate) : moved });
  };
  const reset = () => {
    for (const axis of ["xaxis", "yaxis"]) {
      const { range, autorange = true } = current().figure.layout[axis] ?? {};
      Plotly.relayout(plot, range ? { [`${axis}.range`]: [...range] } : { [`${axis}.autorange`]: autorange });
    }
  };
  const zoom = {
    by: (/** @type {number} */ factor) => move((range) => scaled(range, factor)),
    slide: (/** @type {number} */ way) => move((range) => shifted(range, (way * (range[1] - range[0])) / 2)),
    reset,
  };
  /** @returns {Slide} */
  const slide = () => {
    const { figure, title, fileName } = current();
    return { title, fileName, draw: (look) => figureAsSvg(Plotly, zoomedLike(figure, plot), look) };
  };
  const { fixedrange, type } = plot.layout.xaxis ?? { fixedrange: true };
  addTools(host, { name: "picture", slide, format, zoom: fixedrange || type === "category" ? undefined : zoom });
}

/**
 * `figure` with the ranges that `plot` shows.
 * @param {Figure} figure
 * @param {PlotlyObject} plot
 * @returns {Figure}
 */
export function zoomedLike(figure, plot) {
  const layout = { ...figure.layout };
  for (const name of ["xaxis", "yaxis"]) {
    const { range, autorange } = plot.layout[name] ?? {};
    if (range && !autorange) layout[name] = { ...layout[name], range: [...range], autorange: false };
  }
  return { data: figure.data, layout };
}
