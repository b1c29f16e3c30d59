// The whole search in one strip, which shows where the effort went and leads there.
/** @import { SearchPayload } from "../payload.js" */
/** @import { Look } from "../shell/dom.js" */
/** @import { Stage } from "../shell/player.js" */
/** @import { TreeModel } from "./model.js" */
/** @import { Profile } from "./profile.js" */
import { outlineOf } from "../chart/symbols.js";
import { element, svg } from "../shell/dom.js";
import { withCommas } from "../shell/numbers.js";
import { profileOf, stepAt, stepBeside } from "./profile.js";
import { Tooltip } from "./tooltip.js";

const MARGIN = 5; // pixels, so that the outermost marks are whole
const PRESSES_ACROSS = 40; // at most so many presses of an arrow key cross the strip
// In units of the font's size.
const CELL = 0.75;
const SAVED_LANE = 0.75;
/** @type {Record<string, 1 | -1>} */
const WAYS = { ArrowLeft: -1, ArrowDown: -1, ArrowRight: 1, ArrowUp: 1 };

export class Overview {
  /**
   * @param {SearchPayload} payload
   * @param {TreeModel} model
   * @param {Stage} stage
   */
  constructor(payload, model, stage) {
    this.payload = payload;
    this.model = model;
    this.stage = stage;
    /** @type {Profile | null} */
    this.profile = null;
    this.drawnFor = "";
    this.background = "";
    this.room = { width: 1, height: 1, cell: 1 };
    this.lane = 0;
    this.still = svg("g");
    this.veil = svg("rect", { y: -MARGIN, height: "100%", width: "100%", opacity: 0.4 });
    const colour = payload.palette.path;
    this.cursor = svg("path", { class: "mp-cursor", stroke: colour, "stroke-width": 2, fill: colour });
    const content = svg("g", { transform: `translate(${MARGIN},${MARGIN})` }, [this.still, this.veil, this.cursor]);
    this.picture = svg("svg", { "aria-hidden": "true" }, [content]);
    this.tooltip = new Tooltip();
    const slider = { role: "slider", tabIndex: 0, "aria-label": "Overview of the search", "aria-valuemin": 1 };
    this.element = element("div", { className: "mp-overview", ...slider }, this.picture, this.tooltip.element);
    this.listen();
  }

  listen() {
    const { element: strip, stage } = this;
    const go = (/** @type {MouseEvent} */ event) => stage.transport.goTo(this.stepUnder(event));
    // A click leaves the focus with the player, where the arrow keys go one step at a time.
    strip.onmousedown = (event) => event.preventDefault();
    strip.onclick = go;
    strip.onpointermove = (event) => {
      if (event.pointerType === "touch") return;
      // While presenting, the strip's scale follows the step, so a drag would run away from the pointer.
      if (event.buttons === 1 && !stage.mode.presenting) go(event);
      const { left, width } = strip.getBoundingClientRect();
      const x = event.clientX - left;
      this.tooltip.show(this.describe(this.stepUnder(event)), x, 12, x > width / 2, true);
    };
    strip.onpointerleave = () => this.tooltip.hide();
    strip.onkeydown = (event) => {
      const way = WAYS[event.key];
      if (!way || !this.profile || event.altKey || event.ctrlKey || event.metaKey) return;
      if (stage.mode.presenting && way > 0) return; // it would pass over what the class has yet to see
      event.preventDefault();
      const least = Math.ceil(this.profile.span / PRESSES_ACROSS);
      stage.transport.goTo(stepBeside(this.profile, stage.transport.step, way, least));
    };
  }

  /** @param {MouseEvent} event */
  stepUnder({ clientX, clientY }) {
    const { left, top } = this.picture.getBoundingClientRect();
    const { width, cell } = this.room;
    const click = { x: clientX - left - MARGIN, y: clientY - top - MARGIN, width, reach: 0.8 * cell };
    return this.profile ? stepAt(this.profile, click) : 0;
  }

  /** @param {number} step */
  describe(step) {
    const { steps, captions } = this.payload;
    const { transport } = this.stage;
    const { node: id, caption } = steps[step];
    const title = transport.asking && step === transport.step ? "Predict" : captions[caption].title;
    return `Step ${withCommas(step + 1)}, level ${withCommas(this.model.nodes[id].depth)}: ${title}`;
  }

  /**
   * @param {Look} look
   * @param {number} height
   */
  resize({ width, size, background }, height) {
    this.lane = this.payload.switched ? SAVED_LANE * size + MARGIN : 0;
    this.room = { width: width - 2 * MARGIN, height: height - 2 * MARGIN - this.lane, cell: CELL * size };
    this.background = background;
    this.picture.setAttribute("width", String(width));
    this.picture.setAttribute("height", String(height));
    this.veil.setAttribute("fill", background);
  }

  /** @param {{ step: number, hideFuture?: boolean, undecided?: boolean }} moment */
  draw({ step, hideFuture, undecided }) {
    const { steps } = this.payload;
    const upTo = hideFuture ? { step, undecided } : undefined;
    const wanted = JSON.stringify([this.room, this.background, upTo]);
    if (!this.profile || wanted !== this.drawnFor) {
      this.profile = profileOf(this.model, steps, this.room, upTo);
      this.drawnFor = wanted;
      this.still.replaceChildren(...this.parts(this.profile));
    }
    const { width, height } = this.room;
    const x = (/** @type {number} */ at) => ((at * width) / (this.profile?.span ?? 1)).toFixed(1);
    this.veil.setAttribute("x", step === steps.length - 1 || hideFuture ? "100%" : x(step + 1));
    this.cursor.setAttribute("d", `M${x(step + 0.5)},${height + this.lane + MARGIN}V0l-2,-4h4l-2,4`);
    this.element.setAttribute("aria-valuemax", String(hideFuture ? step + 1 : steps.length));
    this.element.setAttribute("aria-valuenow", String(step + 1));
    this.element.setAttribute("aria-valuetext", this.describe(step));
  }

  /** @param {Profile} profile */
  parts({ columns, partings, marks }) {
    const { rules, palette, switched } = this.payload;
    const { height, cell } = this.room;
    const floor = height + this.lane;
    /** @type {(base: number, edge: (column: Profile["columns"][number]) => number) => string} */
    const area = (base, edge) =>
      `M0,${base}${columns.map((column) => `V${edge(column).toFixed(1)}H${column.right.toFixed(1)}`).join("")}V${base}Z`;
    const gaps = partings.map(({ x, top, bottom }) => `M${x.toFixed(1)},${top.toFixed(1)}V${bottom}`).join("");
    const parts = [
      svg("path", { d: area(0, ({ bottom }) => bottom), fill: palette.plain, opacity: 0.22 }),
      svg("path", { d: gaps, stroke: this.background, fill: "none" }),
    ];
    if (switched) {
      const bars = area(floor, ({ saved }) => floor - saved * (this.lane - MARGIN));
      parts.push(svg("path", { class: "mp-saved-lane", d: bars, fill: switched.rule.colour }));
    }
    /** @type {Map<string, string>} A rule that is commonest nowhere comes last, and so lies on top. */
    const outlines = new Map();
    for (const { rule, x, y } of marks) {
      outlines.set(rule, (outlines.get(rule) ?? "") + outlineOf(rules[rule].symbol, 0.37 * cell, 0, [x, y]));
    }
    for (const [rule, d] of outlines) {
      const edge = { stroke: this.background, "stroke-width": 1, "paint-order": "stroke" };
      parts.push(svg("path", { "data-prunes": rule, d, fill: rules[rule].colour, ...edge }));
    }
    return parts;
  }
}
