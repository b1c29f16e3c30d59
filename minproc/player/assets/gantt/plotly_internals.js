// Every use of plotly.js's private parts. A new version of plotly.js may change them without notice.
/** @import { PlotlyObject } from "../payload.js" */

/**
 * The element of every bar, with its `customdata`, if its trace has any.
 * @param {Element} plot
 * @returns {{ element: Element, customdata: unknown }[]}
 */
export function drawnBars(plot) {
  return [...plot.querySelectorAll(".barlayer .trace")].flatMap((group) => {
    const { customdata } = /** @type {any} */ (group).__data__[0].trace;
    return [...group.querySelectorAll(".point")].map((element, bar) => ({ element, customdata: customdata?.[bar] }));
  });
}

/**
 * Where an axis lies, in pixels from the plot's corner.
 * @param {PlotlyObject} plot
 * @param {"xaxis" | "yaxis"} name
 * @returns {{ start: number, length: number, pixelOf: (value: number) => number }}
 */
export function drawnAxis(plot, name) {
  const axis = plot._fullLayout[name];
  return { start: axis._offset, length: axis._length, pixelOf: (value) => axis._offset + axis.l2p(value) };
}

/**
 * Call before drawing again. plotly hides a label that is out of range, reuses its element for another bar, measures
 * that as empty, and from then on leaves its text out.
 * @param {Element} plot
 */
export function unhideBarLabels(plot) {
  for (const label of plot.querySelectorAll(".bartext")) {
    label.removeAttribute("display");
    /** @type {SVGElement} */ (label).style.removeProperty("display");
  }
}
