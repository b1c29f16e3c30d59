// Draws the search tree at a step, as plain SVG.
/** @import { Slide } from "../chart/save.js" */
/** @import { Look } from "../shell/dom.js" */
/** @import { SearchPayload } from "../payload.js" */
/** @import { Range } from "../shell/numbers.js" */
/** @import { Stage } from "../shell/player.js" */
/** @import { Scale, Spot } from "./drawing.js" */
/** @import { Item, TreeNode } from "./model.js" */
import { addTools } from "../chart/tools.js";
import { element, lookOf, svg } from "../shell/dom.js";
import { clamp, following, scaled, shifted } from "../shell/numbers.js";
import { drawTree } from "./drawing.js";
import { followGestures } from "./gestures.js";
import { extent, growing, showing, spaced, tidy } from "./layout.js";
import { TreeModel } from "./model.js";
import { Overview } from "./overview.js";
import { Tooltip } from "./tooltip.js";

const FOLDS_FROM = 120; // nodes…
const FOLDS_FROM_DEPTH = 14; // …or levels
const CAN_UNFOLD_UP_TO = 1500;
const FOLDED_LEVELS = 10;
/** @type {Range} */
const FOLDED_ACROSS = [-4.9, 2.4];
const CAPTION_PIXELS = 24;
const REACH_PIXELS = 16; // from which a small marker can be pointed at
// In units of the font's size.
const MIN_APART = 1;
const MIN_LEVEL = 2.4; // room for a marker and the label below it
const MIN_LEVEL_TO_SHOW_ALL = 1.6;
const MIN_FOLDED_LEVEL = 2.1;
const MIN_OPENED_LEVEL = 1.2;
const OVERVIEW_HEIGHT = 4.3;
const MIN_WITH_OVERVIEW = 14;

/**
 * @typedef {{ x: Range, y: Range }} View In the layout's units.
 * @typedef {object} Moment
 * @property {number} step
 * @property {TreeNode} current
 * @property {boolean} follow Whether to bring the current node into view when the step changes.
 * @property {boolean} [hideFuture] Whether to leave out the nodes that are not reached yet.
 * @property {boolean} [undecided] Whether to keep back that the current node is pruned at this step.
 */

export class TreeView {
  /**
   * @param {SearchPayload} payload
   * @param {Stage} stage
   * @param {() => Omit<Slide, "draw">} caption for a saved picture
   */
  constructor(payload, stage, caption) {
    this.payload = payload;
    this.stage = stage;
    this.model = new TreeModel(payload);
    /** @type {View | null} */
    this.view = null;
    /** @type {Item[][] | null} The layout of the whole tree, unless it is folded. */
    this.wholeLevels = null;
    /** @type {Spot[]} */
    this.drawn = [];
    this.drawnStep = -1;
    /** @type {Item[][]} As last drawn. */
    this.levels = [];
    /** @type {Item | null} A bundle that was opened since then. */
    this.opened = null;
    /** The size that the view was given for a growing tree. */
    this.grownTo = "";

    this.picture = svg("svg", { role: "img", "aria-label": "The search tree" });
    this.tooltip = new Tooltip();
    this.overview = new Overview(payload, this.model, stage);
    this.caption = element("div", { className: "mp-caption" });
    this.element = element(
      "div",
      { className: "mp-tree" },
      this.picture,
      this.caption,
      this.overview.element,
      this.tooltip.element,
    );
    /** @type {Moment | null} As last drawn. */
    this.moment = null;
    addTools(this.element, {
      name: "tree",
      format: stage.format,
      slide: () => ({ ...caption(), draw: (look) => this.still(look) }),
      zoom: { by: (factor) => this.zoom(factor), reset: () => this.show(null) },
    });
    this.look = lookOf(this.element);
    this.height = 1;
    followGestures(this.picture, {
      onpan: (across, down) => this.pan(across, down),
      onzoom: (factor, x, y) => this.zoom(factor, x / this.look.width, y / this.height),
      onpick: (x, y) => this.pick(x, y),
      onpoint: (at) => this.point(at),
    });

    const { length } = this.model.nodes;
    this.large = length >= FOLDS_FROM || this.model.nodes.some(({ depth }) => depth >= FOLDS_FROM_DEPTH);
    this.setFolding(this.large);
  }

  addFoldEntry() {
    const disabled = this.model.nodes.length > CAN_UNFOLD_UP_TO;
    const about = disabled
      ? "This tree is too large to unfold at once. Click a hexagon to open it."
      : "Fold finished branches into one marker each";
    const setFolding = (/** @type {boolean} */ on) => {
      this.setFolding(on);
      this.stage.resize();
    };
    this.stage.bar.show.toggle("Fold", this.large, setFolding, { about, disabled });
  }

  /** @param {boolean} folding */
  setFolding(folding) {
    this.model.closeAll();
    this.wholeLevels = folding ? null : spaced(tidy(this.model.whole()));
    this.show(null);
  }

  /** @param {View | null} view null starts afresh */
  show(view) {
    this.view = view;
    this.stage.redraw();
  }

  /** @param {number} factor */
  zoom(factor, across = 0.5, down = 0.5) {
    if (this.view) this.show({ x: scaled(this.view.x, factor, across), y: scaled(this.view.y, factor, down) });
  }

  /**
   * @param {number} across in pixels
   * @param {number} down
   */
  pan(across, down) {
    if (!this.view) return;
    const { x, y } = this.view;
    this.show({
      x: shifted(x, (across * (x[0] - x[1])) / this.look.width),
      y: shifted(y, (down * (y[0] - y[1])) / this.height),
    });
  }

  /**
   * @param {number} x in pixels
   * @param {number} y
   */
  nearest(x, y) {
    const distance = (/** @type {Spot} */ spot) =>
      Math.hypot(Math.max(0, Math.abs(spot.x - x) - spot.stretch), spot.y - y);
    return this.drawn.filter((spot) => distance(spot) <= REACH_PIXELS).sort((a, b) => distance(a) - distance(b))[0];
  }

  /**
   * @param {number} x in pixels
   * @param {number} y
   */
  pick(x, y) {
    const item = this.nearest(x, y)?.item;
    if (item?.kind === "node") {
      const { solved, rule, closed, born } = item.node;
      const step = rule ? closed : born;
      this.stage.transport.goTo(Number.isFinite(solved) ? solved : step);
    } else if (item) {
      this.model.open(item);
      this.opened = item;
      this.tooltip.hide();
      this.stage.redraw();
    }
  }

  /** @param {[number, number] | null} at */
  point(at) {
    const spot = at && this.nearest(...at);
    this.picture.classList.toggle("mp-pointing", Boolean(spot));
    if (spot)
      this.tooltip.show(spot.marker.tip, spot.x, spot.y, spot.x > this.look.width / 2, spot.y > this.height / 2);
    else this.tooltip.hide();
  }

  /** @param {number} height */
  resize(height) {
    const before = [this.look.width, this.look.size, this.height];
    this.look = lookOf(this.element);
    const { width, colour, family, size } = this.look;
    const overview = (this.large || !this.wholeLevels) && height >= MIN_WITH_OVERVIEW * size;
    const strip = overview
      ? Math.round(Math.min(OVERVIEW_HEIGHT * size, height / 4) + (this.payload.switched ? size : 0))
      : 0;
    this.overview.element.hidden = this.caption.hidden = !overview;
    if (overview) this.overview.resize(this.look, strip);
    this.height = Math.round(height - (overview ? CAPTION_PIXELS + strip : 0));
    if (String(before) !== String([width, size, this.height])) this.view = null;
    const attributes = { width, height: this.height, fill: colour, "font-family": family, "font-size": size };
    for (const [name, value] of Object.entries(attributes)) this.picture.setAttribute(name, String(value));
  }

  /** @param {Moment} moment */
  draw(moment) {
    const { step, current, follow, hideFuture } = moment;
    const folded = !this.wholeLevels;
    const grows = !folded && Boolean(hideFuture);
    const levels = grows
      ? growing(this.model.whole(step))
      : (this.wholeLevels ?? tidy(this.model.folded(current, step)));
    const grown = grows ? this.grownView(levels) : null;
    if (JSON.stringify(grown) !== this.grownTo) this.view = null;
    this.grownTo = JSON.stringify(grown);
    const here = levels.flat().find((item) => item.kind === "node" && item.node === current) ?? levels[0][0];
    if (!this.view || (follow && step !== this.drawnStep)) {
      this.view = (folded ? foldedViewOf : viewOf)(here, this.view ?? grown ?? this.startingView(levels, here));
    }
    if (this.opened) this.view = this.viewOfOpened(this.opened, levels, this.view);
    this.opened = null;
    this.levels = levels;
    this.drawnStep = step;
    this.moment = moment;
    const { parts, spots } = this.shapes(moment, this.view, this.look);
    this.drawn = spots;
    this.picture.replaceChildren(...parts);
    if (this.overview.element.hidden) return;
    const lane = this.payload.switched ? ", saved below" : "";
    this.caption.textContent = `${hideFuture ? "So far" : "Whole search"}: steps →, depth ↓${lane}`;
    this.overview.draw(moment);
  }

  /**
   * @param {Moment} moment
   * @param {View} view
   * @param {Look} look
   */
  shapes(moment, { x, y }, look) {
    const [across, down] = [look.width / (x[1] - x[0]), this.height / (y[1] - y[0])];
    /** @type {Scale} */
    const scale = { across, down, x: (at) => (at - x[0]) * across, y: (at) => (at - y[0]) * down };
    const levels = this.levels.filter(([first]) => first.y >= y[0] - 2 && first.y <= y[1] + 1);
    return drawTree(this.payload, this.model, { ...moment, levels, scale, look, folded: !this.wholeLevels });
  }

  /**
   * What is in view, drawn again for a file.
   * @param {Look} look
   */
  still(look) {
    const parts = this.moment && this.view ? this.shapes(this.moment, this.view, look).parts : [];
    return svg("svg", { width: look.width, height: this.height }, parts);
  }

  /**
   * `view`, changed to show what has come out of a bundle.
   * @param {Item} bundle
   * @param {Item[][]} levels
   * @param {View} view
   * @returns {View}
   */
  viewOfOpened(bundle, levels, view) {
    const name = (/** @type {Item} */ { kind, ids }) => `${kind} ${ids}`;
    const before = new Set(this.levels.flat().map(name));
    const fresh = levels.flat().filter((item) => !before.has(name(item)));
    if (!fresh.length) return view;
    const { x, y } = extent(fresh);
    const { width, size } = this.look;
    const [maxAcross, maxDown] = [width / (MIN_APART * size), this.height / (MIN_OPENED_LEVEL * size)];
    const right = Math.max(x[1], 0) + 1.5; // with the current path, if there is room for it
    const bottom = y[1] + 0.6;
    // Levels above are read from where they join the path; all else from where it begins.
    const top = bundle.spine ? Math.max(y[0] - 0.6, bottom - maxDown) : y[0] - 0.6;
    return { x: showing(view.x, [x[0] - 0.8, right], maxAcross), y: showing(view.y, [top, bottom], maxDown) };
  }

  /**
   * Room for a growing tree. It widens by several columns or levels at a time, so that most steps move nothing.
   * @param {Item[][]} levels
   * @returns {View}
   */
  grownView(levels) {
    const { width, size } = this.look;
    const { x, y } = extent(levels.flat());
    const across = Math.min(8 * Math.ceil((x[1] + 2) / 8), width / (MIN_APART * size));
    const down = Math.min(3 + 3 * Math.max(1, Math.ceil((y[1] - 1.5) / 3)), this.height / (MIN_LEVEL * size));
    return { x: [-1, across - 1], y: [-0.6, down - 0.6] };
  }

  /**
   * @param {Item[][]} levels
   * @param {Item} here
   * @returns {View}
   */
  startingView(levels, here) {
    const { width, size } = this.look;
    if (!this.wholeLevels) {
      const levelsShown = Math.min(FOLDED_LEVELS, this.height / (MIN_FOLDED_LEVEL * size));
      return { x: FOLDED_ACROSS, y: [-0.6, levelsShown - 0.6] };
    }
    const { x, y } = extent(levels.flat());
    const span = Math.min(Math.max(x[1] - x[0] + 1.6, 5), width / (MIN_APART * size));
    const middle = (x[0] + x[1]) / 2;
    const whole = y[1] + 1;
    const fits = whole * MIN_LEVEL_TO_SHOW_ALL * size <= this.height;
    const depth = fits ? Math.max(whole, 4) : this.height / (MIN_LEVEL * size);
    const top = fits ? 0 : clamp(here.y + 0.8 - depth, 0, whole - depth);
    return { x: [middle - span / 2, middle + span / 2], y: [top - 0.4, top + depth - 0.15] };
  }
}

/**
 * `view`, moved to have `here` in its lower half: nothing but its children is ever below it.
 * @param {Item} here
 * @param {View} view
 * @returns {View}
 */
function foldedViewOf(here, view) {
  const span = view.y[1] - view.y[0];
  const bottom = here.y + (here.children.length ? 1.6 : 0.6);
  const stays = bottom <= view.y[1] && bottom >= view.y[1] - span / 3;
  const top = stays ? view.y[0] : Math.max(-0.6, bottom - span);
  return { x: following(view.x, here.x - 0.3, here.x + 0.3), y: [top, top + span] };
}

/**
 * `view`, moved if it does not show `here`. Most of what there is to see lies above the current node.
 * @param {Item} here
 * @param {View} view
 * @returns {View}
 */
function viewOf(here, view) {
  const y = following(view.y, here.y - 0.4, here.y + 0.6);
  const lift = y === view.y ? 0 : Math.min((y[1] - y[0]) / 4, y[0] + 0.6);
  return { x: following(view.x, here.x - 0.3, here.x + 0.3), y: shifted(y, -lift) };
}
