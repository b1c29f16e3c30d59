// How an item of the tree looks at a step: its shape, its label and its tooltip.
/** @import { Rule, SearchPayload } from "../payload.js" */
/** @import { Item, TreeModel, TreeNode } from "./model.js" */
import { withCommas } from "../shell/numbers.js";

const START_COLOUR = "#DFE2E7";

/**
 * @typedef {object} Marker
 * @property {string} symbol
 * @property {string} colour
 * @property {number} scale
 * @property {string} label
 * @property {string} tip
 * @property {boolean} [faint]
 * @property {boolean} [roomInside] Whether its name stands inside it.
 * @property {Rule} [holds] The rule that prunes most inside a bundle.
 * @property {boolean} [saved] Whether it is, or holds, a node that the rule which is switched off saves.
 * @property {boolean} [cut] Whether that rule would prune it.
 *
 * @typedef {Pick<SearchPayload, "tasks" | "rules" | "palette" | "switched">} Legend
 */

/**
 * What the rule that is switched off would do to a node, if anything.
 * @param {TreeNode} node
 * @param {Legend} payload
 */
export function fateOf({ saved, cut }, { switched }) {
  if (!switched || !(saved || cut)) return "";
  return saved ? `saved by ${switched.rule.name}` : `${switched.rule.name} would prune here`;
}

/**
 * @param {Item} item
 * @param {number} step
 * @param {Legend} payload
 * @param {TreeModel} model
 * @returns {Marker}
 */
export function markerOf(item, step, payload, model) {
  const { node } = item;
  const name = node.parent ? payload.tasks.names[node.task] : "start";
  if (item.kind !== "node") return bundleMarker(item, name, payload, model);
  if (node.born > step) {
    const tip = `${name}: not reached yet`;
    return { symbol: "circle", colour: payload.palette.plain, scale: 0.32, faint: true, label: "", tip };
  }
  const [marker, fate] = [nodeMarker(node, name, step, payload), fateOf(node, payload)];
  return { ...marker, tip: fate ? `${marker.tip} (${fate})` : marker.tip, saved: node.saved, cut: node.cut };
}

/**
 * @param {TreeNode} node
 * @param {string} name
 * @param {number} step
 * @param {Legend} payload
 * @returns {Marker}
 */
function nodeMarker(node, name, step, { tasks, rules, palette }) {
  const label = node.count > 1 ? `×${node.count}` : name;
  if (node.rule && node.closed <= step) {
    const { symbol, colour, name: rule } = rules[node.rule];
    const others = node.count > 1 ? ` and ${node.count - 1} more` : "";
    return { symbol, colour, scale: 0.68, label, tip: `${name}${others}: pruned by ${rule}` };
  }
  if (node.solved <= step)
    return { symbol: "star", colour: palette.solution, scale: 0.8, label, tip: `${name}: the solution` };
  const colour = node.parent ? tasks.colours[node.task] : START_COLOUR;
  return { symbol: "circle", colour, scale: 0.8, label, tip: name, roomInside: true };
}

/**
 * @param {Item} item
 * @param {string} name of its node
 * @param {Legend} payload
 * @param {TreeModel} model
 * @returns {Marker}
 */
function bundleMarker({ kind, node, size, ids }, name, { rules, palette, switched }, model) {
  const many = withCommas(size);
  const words = {
    above: [`${many} levels above`, "The path goes on up to the start."],
    run: [`${many} in a row`, `${many} tasks, from ${name} on, each the first choice.`],
    earlier: [many, `Earlier choices at this level: ${many} nodes.`],
    fold: [many, `${name} and all after it failed: ${many} nodes.`],
  };
  const [label, about] = words[/** @type {keyof typeof words} */ (kind)];
  const prunes = kind === "run" ? [] : model.prunesIn(...ids); // a run's nodes are open, whatever becomes of them
  const saved = model.savedBefore[ids[1]] - model.savedBefore[ids[0]];
  const lines = [
    about,
    ...prunes.map(([rule, count]) => `${rules[rule].glyph} ${rules[rule].name}: ${withCommas(count)}`),
  ];
  if (saved) lines.push(`Saved by ${switched?.rule.name}: ${withCommas(saved)}`);
  const tip = [...lines, "Click to open."].join("\n");
  const look = { symbol: "hexagon", colour: palette.plain, scale: 0.95, holds: rules[prunes[0]?.[0]] };
  return { ...look, label, tip, saved: saved > 0, cut: kind === "fold" && node.cut };
}
