// Picks a step's marks out of the traces that Python drew for all steps. Nothing here knows what a mark means.
/** @import { Layer, PlotlyObject } from "../payload.js" */

/** @typedef {{ data: PlotlyObject[], shapes: PlotlyObject[], annotations: PlotlyObject[] }} Parts */

export class Picker {
  /** @param {Layer[]} layers */
  constructor(layers) {
    this.layers = layers;
    /** @type {[layer: number, point: number][][]} Where each mark is drawn. */
    this.places = [];
    layers.forEach(({ members }, layer) => {
      members.forEach((mark, point) => {
        this.places[mark] ??= [];
        this.places[mark].push([layer, point]);
      });
    });
  }

  /**
   * The marks that each trace draws, by its name.
   * @param {number[]} marks
   */
  byTrace(marks) {
    /** @type {Map<string, number[]>} */
    const found = new Map();
    for (const mark of marks) {
      const { name } = this.layers[this.places[mark][0][0]].style;
      if (!found.has(name)) found.set(name, []);
      found.get(name)?.push(mark);
    }
    return found;
  }

  /**
   * Each trace has the marks of its points as `meta`, and each shape and annotation its mark as `name`.
   * @param {number[]} marks
   * @returns {Parts}
   */
  pick(marks) {
    /** @type {number[][]} */
    const chosen = this.layers.map(() => []);
    for (const mark of marks) for (const [layer, point] of this.places[mark] ?? []) chosen[layer].push(point);
    /** @type {Parts} */
    const parts = { data: [], shapes: [], annotations: [] };
    this.layers.forEach((layer, index) => {
      const points = chosen[index];
      if (layer.part !== "data") parts[layer.part].push(...points.map((point) => single(layer, point)));
      else if (points.length) parts.data.push({ ...trace(layer, points), uid: `layer${index}` });
    });
    return parts;
  }
}

/**
 * @param {Layer} layer
 * @param {number[]} points
 */
function trace({ style, members, columns }, points) {
  const made = structuredClone(style);
  for (const [attribute, values] of Object.entries(columns)) {
    const each = values.length / members.length;
    const [outer, inner] = attribute.split(".");
    const picked = points.flatMap((point) => values.slice(point * each, (point + 1) * each));
    made[outer] = inner ? { ...made[outer], [inner]: picked } : picked;
  }
  made.meta = points.map((point) => members[point]);
  return made;
}

/**
 * @param {Layer} layer
 * @param {number} point
 */
function single({ style, members, columns }, point) {
  const own = Object.entries(columns).map(([attribute, values]) => [attribute, values[point]]);
  return { ...style, ...Object.fromEntries(own), name: String(members[point]) };
}
