// The whole tree at the end of its search, for paper: no controls, and room for every label.
/** @import { SearchPayload } from "../payload.js" */
import { unpack } from "../payload.js";
import { element, lookOf, measureIn, svg } from "../shell/dom.js";
import { clamp } from "../shell/numbers.js";
import { drawTree } from "./drawing.js";
import { extent, spaced, tidy } from "./layout.js";
import { TreeModel } from "./model.js";

const FONT = 12; // pixels, as are the next two
const MIN_ACROSS = 30;
const DOWN = 38;

/**
 * Draws a search into `parent`, as wide as that is and as tall as it takes, with a key to the rules that pruned.
 * A tree that needs more width is scaled down.
 * @param {HTMLElement} parent
 * @param {string} packed a search's payload
 */
export async function drawStill(parent, packed) {
  const payload = /** @type {SearchPayload} */ (await unpack(packed));
  const model = new TreeModel(payload);
  const levels = spaced(tidy(model.whole()));
  const { x, y } = extent(levels.flat());
  const page = { ...lookOf(parent), size: FONT };
  const longest = Math.max(...payload.tasks.names.map(measureIn(page)));
  const least = longest < MIN_ACROSS ? MIN_ACROSS + 4 : longest + 1.3 * MIN_ACROSS;
  const units = x[1] - x[0] + 2;
  const across = clamp(page.width / units, least, 2 * least);
  const [width, height] = [Math.max(page.width, units * across), (y[1] + 1.4) * DOWN];
  const look = { ...page, width, background: page.background || "#fff" };
  /** @type {import("./drawing.js").Scale} */
  const scale = {
    across,
    down: DOWN,
    x: (at) => width / 2 + (at - (x[0] + x[1]) / 2) * across,
    y: (at) => (at + 0.5) * DOWN,
  };
  const { parts } = drawTree(payload, model, { levels, scale, look, step: payload.stepCount - 1, current: null });
  const frame = { viewBox: `0 0 ${width} ${height}`, width: "100%", fill: look.colour, "font-size": FONT };
  const picture = svg("svg", { role: "img", "aria-label": "The search tree", ...frame }, parts);
  const key = element("div");
  key.style.cssText = `display: flex; flex-wrap: wrap; justify-content: center; gap: 0 1.2em; font-size: ${FONT}px`;
  const explain = (/** @type {string} */ glyph, /** @type {string} */ colour, /** @type {string} */ words) => {
    const mark = element("span", { "aria-hidden": "true" }, `${glyph} `);
    mark.style.color = colour;
    key.append(element("span", {}, mark, words));
  };
  for (const [rule] of model.prunesIn(0, model.nodes.length)) {
    const { glyph, colour, name } = payload.rules[rule];
    explain(glyph, colour, name);
  }
  if (model.nodes.some(({ solved }) => Number.isFinite(solved))) explain("★", payload.palette.solution, "solution");
  parent.replaceChildren(picture, key);
}
