// A laid-out tree as SVG elements.
/** @import { SearchPayload } from "../payload.js" */
/** @import { Look } from "../shell/dom.js" */
/** @import { Marker } from "./markers.js" */
/** @import { Item, TreeModel, TreeNode } from "./model.js" */
import { smallType } from "../chart/labels.js";
import { outlineOf } from "../chart/symbols.js";
import { mutedIn } from "../chart/theme.js";
import { measureIn, svg } from "../shell/dom.js";
import { clamp } from "../shell/numbers.js";
import { markerOf } from "./markers.js";
import { arrange, crosses, RANKS, shortened } from "./naming.js";

// In units of the font's size.
const MAX_MARKER = 2;
const MAX_NAME = 9.5;
const MAX_SHIFT = 6;
const RING = 1.6; // of the current marker's radius

/**
 * @typedef {{ across: number, down: number, x: (at: number) => number, y: (at: number) => number }} Scale To pixels.
 * @typedef {{ text: string, place: "inside" | "below" | "right", width: number }} Label
 *
 * @typedef {object} Spot An item as it is drawn.
 * @property {Item} item
 * @property {Marker} marker
 * @property {number} x
 * @property {number} y
 * @property {number} radius
 * @property {number} stretch To each side, which makes a circle a pill.
 * @property {boolean} ringed
 * @property {Label | null} label
 *
 * @typedef {object} Scene
 * @property {Item[][]} levels
 * @property {Scale} scale
 * @property {Look} look
 * @property {number} step
 * @property {TreeNode} current The node to ring, with the path to it.
 * @property {boolean} [folded]
 * @property {boolean} [hideFuture] If the tree is not folded, its layout is then `growing`.
 * @property {boolean} [undecided]
 */

/**
 * @param {SearchPayload} payload
 * @param {TreeModel} model
 * @param {Scene} scene
 * @returns {{ parts: SVGElement[], spots: Spot[] }} what to draw, and where each marker is
 */
export function drawTree(payload, model, scene) {
  const { levels, scale, look, current } = scene;
  const pill = clamp(0.64 * scale.down, 3, MAX_MARKER * look.size);
  const font = pill >= 1.4 * look.size ? look.size : smallType(look.size);
  const onPath = new Set(model.path(current));
  const sizes = { pill, font, marker: clamp(scale.across - 2, 3, pill), measure: measureIn({ ...look, size: font }) };
  const spots = levels.flatMap((level) => placeLevel(level, { payload, model, scene, onPath, ...sizes }));
  const lines = edges(spots, onPath, scene);
  for (const spot of spots) if (isInTheWay(spot, spots, lines, font)) spot.label = null;
  const markers = spots.map((spot) => markerParts(payload, { ...look, size: font }, spot));
  return { parts: [...edgeParts(payload, lines), ...markers], spots };
}

/**
 * @typedef {object} Setting Sizes are in pixels.
 * @property {SearchPayload} payload
 * @property {TreeModel} model
 * @property {Scene} scene
 * @property {Set<TreeNode>} onPath
 * @property {number} pill The height of a node with its name inside.
 * @property {number} marker That of one without.
 * @property {number} font
 * @property {(text: string) => number} measure
 */

/**
 * @param {Item[]} level
 * @param {Setting} setting
 * @returns {Spot[]}
 */
function placeLevel(level, setting) {
  const { payload, model, scene, onPath, pill } = setting;
  const { scale, look, step, current, undecided } = scene;
  const inView = level.filter((item) => scale.x(item.x) >= 0 && scale.x(item.x) <= look.width);
  const wishes = inView.map((item) => {
    const ringed = item.kind === "node" && item.node === current;
    const judged = undecided && ringed ? { ...item, node: { ...item.node, rule: null } } : item;
    const marker = markerOf(judged, step, payload, model);
    const ahead = item.node.born > step;
    const eventual = ahead ? markerOf(item, Number.MAX_SAFE_INTEGER, payload, model) : marker;
    const radius = (setting.marker * marker.scale) / 2;
    const reach = (setting.marker * eventual.scale * (ringed && !eventual.roomInside ? RING : 1.25)) / 2;
    const label = labelFor(item, eventual, setting);
    let rank = eventual.roomInside ? RANKS.placed : RANKS.deadEnd;
    if (ahead) rank = RANKS.ahead;
    if (item.kind !== "earlier" && onPath.has(item.node)) rank = RANKS.path;
    const claim = { at: scale.x(item.x), radius: reach, rank, named: extentOf(label, reach, pill) };
    return { item, marker, ringed, radius, label: ahead ? null : label, claim };
  });
  const claims = wishes.map(({ claim }) => claim);
  return arrange(claims, look.width, MAX_SHIFT * look.size).map(({ x, named }, index) => {
    const { item, marker, ringed, radius } = wishes[index];
    const label = named ? wishes[index].label : null;
    const spot = { item, marker, ringed, label, x, y: scale.y(item.y), radius, stretch: 0 };
    if (label?.place !== "inside") return spot;
    return { ...spot, radius: pill / 2, stretch: halfPill(label, pill) - pill / 2 };
  });
}

/** @type {(label: Label, pill: number) => number} */
const halfPill = ({ width }, pill) => Math.max(pill, width + 0.6 * pill) / 2;

/**
 * @param {Item} item
 * @param {Marker} marker
 * @param {Setting} setting
 * @returns {Label | null}
 */
function labelFor(item, marker, { scene, pill, font, measure }) {
  const text = pill < font + 1 ? "" : shortened(marker.label, MAX_NAME * font, measure);
  if (!text) return null;
  const outside = scene.folded || item.children.length ? "right" : "below";
  return { text, place: marker.roomInside ? "inside" : outside, width: measure(text) };
}

/**
 * @param {Label | null} label
 * @param {number} reach of its marker
 * @param {number} pill
 */
function extentOf(label, reach, pill) {
  if (!label) return null;
  if (label.place === "right") return { left: reach, right: reach + 3 + label.width };
  const half = label.place === "inside" ? halfPill(label, pill) : Math.max(reach, label.width / 2);
  return { left: half, right: half };
}

/** @param {Spot} spot from its centre to where a label can begin */
function clearance({ radius, ringed, marker, label }) {
  const ringRoom = ringed || label?.place === "below"; // so that the labels of a level stand on one line
  return Math.max(radius * (ringRoom ? RING : 1.25), marker.saved ? radius + 4 : 0) + 2;
}

/** @typedef {{ kind: "ahead" | "behind" | "saved" | "path", corners: { x: number, y: number }[] }} Edge */

/**
 * @param {Spot[]} spots
 * @param {Set<TreeNode>} onPath
 * @param {Scene} scene
 * @returns {Edge[]}
 */
function edges(spots, onPath, { levels, scale, step, folded, hideFuture }) {
  const moved = new Map(spots.map(({ item, x }) => [item, x]));
  const place = (/** @type {Item} */ item) => ({ x: moved.get(item) ?? scale.x(item.x), y: scale.y(item.y) });
  /** @type {(item: Item) => Edge["kind"]} */
  const kindOf = ({ kind, node }) => {
    if (kind !== "earlier" && onPath.has(node)) return "path";
    if (node.born > step) return "ahead";
    return node.spared ? "saved" : "behind";
  };
  return levels.flat().flatMap((item) =>
    item.children.map((child) => {
      const [from, to, y] = [place(item), place(child), scale.y(item.y + 0.5)];
      // Where siblings spread far to one side, square corners keep their lines off the labels.
      const bends = folded || hideFuture ? [from, to].map(({ x }) => ({ x, y })) : [];
      return { kind: kindOf(child), corners: [from, ...bends, to] };
    }),
  );
}

/**
 * Whether the path, or a marker or label of a lower level, would lie on a label. Thin lines pass behind it.
 * @param {Spot} spot
 * @param {Spot[]} spots
 * @param {Edge[]} lines
 * @param {number} font
 */
function isInTheWay(spot, spots, lines, font) {
  const { label, x, y } = spot;
  if (!label || label.place === "inside") return false;
  const below = label.place === "below";
  const [left, top] = below ? [x - label.width / 2, y + clearance(spot)] : [x + clearance(spot), y - font / 2];
  const box = { left: left - 2, right: left + label.width + 2, top, bottom: top + font };
  const covers = (/** @type {Spot} */ other) => {
    const reach = (other.ringed ? RING : 1.25) * other.radius;
    const half = Math.max(reach + other.stretch, (other.label?.width ?? 0) / 2);
    return other.y > y && other.y - reach < box.bottom && other.x + half > box.left && other.x - half < box.right;
  };
  const passes = (/** @type {Edge} */ { kind, corners }) =>
    kind === "path" && corners.slice(1).some((to, index) => crosses(corners[index], to, box));
  return (below && spots.some(covers)) || lines.some(passes);
}

/**
 * @param {SearchPayload} payload
 * @param {Edge[]} lines
 */
function edgeParts({ palette: { plain, path }, switched }, lines) {
  const styles = {
    ahead: { stroke: plain, opacity: 0.2 },
    behind: { stroke: plain, opacity: 0.8 },
    saved: { stroke: switched?.rule.colour ?? plain, "stroke-dasharray": "3 2" },
    path: { class: "mp-path", stroke: path, "stroke-width": 3, "stroke-linejoin": "round" },
  };
  const outline = (/** @type {Edge} */ { corners }) => `M${corners.map(({ x, y }) => `${x},${y}`).join("L")}`;
  return Object.entries(styles).map(([kind, style]) => {
    const own = lines.filter((line) => line.kind === kind);
    return svg("path", { d: own.map(outline).join(""), fill: "none", ...style });
  });
}

/**
 * @param {SearchPayload} payload
 * @param {Look} look
 * @param {Spot} spot
 */
function markerParts({ palette: { path, ink }, switched }, look, spot) {
  const { marker, radius, stretch, ringed, label, x, y } = spot;
  const { symbol, colour, faint, tip, holds, saved, cut, roomInside } = marker;
  const transform = `translate(${x.toFixed(1)},${y.toFixed(1)})`;
  const group = svg("g", { class: saved ? "mp-node mp-saved" : "mp-node", "data-tip": tip, transform });
  const ring = { stroke: path, "stroke-width": 3 };
  if (ringed && !roomInside) group.append(svg("circle", { r: RING * radius, fill: look.background, ...ring }));
  if (saved && switched) {
    const dashes = { stroke: switched.rule.colour, "stroke-width": 1.6, "stroke-dasharray": "3 2" };
    const outline = outlineOf("circle", radius + Math.min(4, radius), stretch);
    group.append(svg("path", { d: outline, fill: switched.rule.colour, "fill-opacity": 0.15, ...dashes }));
  }
  const shape = { d: outlineOf(symbol, radius, stretch), fill: colour, opacity: faint ? 0.35 : 1 };
  if (holds) Object.assign(shape, { fill: look.background, stroke: colour, "stroke-width": 1.5 });
  else if (ringed && roomInside) Object.assign(shape, ring);
  group.append(svg("path", shape));
  if (holds) group.append(svg("path", { d: outlineOf(holds.symbol, 0.45 * radius), fill: holds.colour }));
  if (cut && switched) {
    const corner = `translate(${(-radius - stretch - 1).toFixed(1)},${(-0.8 * radius).toFixed(1)})`;
    const badge = { d: outlineOf(switched.rule.symbol, clamp(0.45 * radius, 3, 7)), transform: corner };
    group.append(svg("path", { ...badge, fill: switched.rule.colour, stroke: look.background }));
  }
  if (!label) return group;
  const halo = { stroke: look.background, "stroke-width": 4, "paint-order": "stroke", "stroke-linejoin": "round" };
  const places = {
    inside: { "text-anchor": "middle", dy: "0.35em", fill: ink },
    below: { "text-anchor": "middle", y: clearance(spot), dy: "0.85em", fill: mutedIn(look), ...halo },
    right: { x: clearance(spot), dy: "0.35em", fill: mutedIn(look), ...halo },
  };
  group.append(svg("text", { ...places[label.place], "font-size": look.size }, [label.text]));
  return group;
}
