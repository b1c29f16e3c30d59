// The search tree as Python recorded it, and which parts of it are drawn at a step.
/** @import { SearchParts } from "../payload.js" */
/** @import { Range } from "../shell/numbers.js" */
import { countUpTo, runningTotals } from "../shell/numbers.js";

const SIBLINGS_SHOWN = 3;
const LEVELS_SHOWN = 40;
const MORE_ON_A_CLICK = 30;
const OPENS_WHOLE = 40; // a folded branch of at most this many nodes opens all at once
const MIN_RUN = 3;
const RUNS_FOLD_FROM = 9; // levels
const NEVER = Number.POSITIVE_INFINITY;

/**
 * @typedef {object} TreeNode
 * @property {number} id
 * @property {TreeNode | null} parent
 * @property {TreeNode[]} children
 * @property {number} depth
 * @property {number} task
 * @property {string | null} rule The rule that pruned it.
 * @property {number} count How many siblings share this marker.
 * @property {number} size The nodes of its subtree, counting those that share a marker.
 * @property {number} end The first id after its subtree.
 * @property {boolean} saved Whether the rule that is switched off would have kept it from being placed…
 * @property {boolean} spared …or that, or one of its ancestors.
 * @property {boolean} cut Whether that rule would have pruned it.
 * @property {number} born The step at which it is reached…
 * @property {number} closed …is pruned or left…
 * @property {number} solved …and turns out to be a solution. Infinity stands for never.
 *
 * @typedef {object} Item What is drawn: a node, or a bundle of `size` nodes or levels that opens on a click.
 * @property {"node" | "fold" | "earlier" | "above" | "run"} kind
 *   A finished branch, earlier siblings, the levels above, or a stretch of the path on which nothing else was tried.
 * @property {TreeNode} node A run's is its first, and earlier siblings have their parent.
 * @property {Range} ids Of the nodes that it holds: the first, and the one after the last.
 * @property {number} size
 * @property {boolean} spine Whether it is on the current path.
 * @property {Item[]} children
 * @property {number} x Set by the layout, as are `y` and `offset`.
 * @property {number} y
 * @property {number} offset From its parent's x.
 */

/**
 * @param {Item["kind"]} kind
 * @param {TreeNode} node
 * @param {Partial<Item>} more
 * @returns {Item}
 */
function item(kind, node, more = {}) {
  /** @type {Range} */
  const ids = [node.id, kind === "fold" ? node.end : node.id + 1];
  return { kind, node, ids, size: node.size, spine: false, children: [], x: 0, y: 0, offset: 0, ...more };
}

export class TreeModel {
  /** @param {Pick<SearchParts, "nodes" | "steps" | "switched">} payload */
  constructor({ nodes, steps, switched }) {
    const [saved, cuts] = [new Set(switched?.saved), new Set(switched?.cuts)];
    /** @type {TreeNode[]} */
    this.nodes = [];
    for (const { parent: parentId, task, rule, count } of nodes) {
      const parent = this.nodes[parentId] ?? null;
      const id = this.nodes.length;
      const place = { id, end: id + 1, parent, children: [], depth: parent ? parent.depth + 1 : 0 };
      const fate = { saved: saved.has(id), spared: saved.has(id) || Boolean(parent?.spared), cut: cuts.has(id) };
      const node = { ...place, ...fate, task, rule, count, size: count, born: NEVER, closed: NEVER, solved: NEVER };
      parent?.children.push(node);
      this.nodes.push(node);
    }
    for (const { parent, size, end } of [...this.nodes].reverse()) {
      if (!parent) continue;
      parent.size += size;
      parent.end = Math.max(parent.end, end);
    }
    const rules = [...new Set(this.nodes.flatMap(({ rule }) => rule ?? []))];
    const prunedBy = (/** @type {string} */ key) => this.nodes.map(({ rule, count }) => (rule === key ? count : 0));
    /** How many nodes before each id a rule has pruned. A subtree's ids are consecutive, so two of these count it. */
    this.prunesBefore = new Map(rules.map((key) => [key, runningTotals(prunedBy(key))]));
    this.savedBefore = runningTotals(this.nodes.map(({ saved }) => (saved ? 1 : 0)));
    steps.forEach(({ kind, node: id }, step) => {
      const node = this.nodes[id];
      node.born = Math.min(node.born, step);
      if (kind === "prune" || kind === "backtrack") node.closed = step;
      if (kind === "solution") node.solved = step;
    });
    /** @type {Map<TreeNode | "levels", number>} How many more than usual are shown: of a node's children, or of levels. */
    this.unfolded = new Map();
    /** @type {Set<TreeNode>} The nodes of the runs that were opened. */
    this.unrolled = new Set();
  }

  /**
   * The rules that prune among some ids, the commonest first.
   * @param {number} first
   * @param {number} end
   * @returns {[rule: string, count: number][]}
   */
  prunesIn(first, end) {
    /** @type {[string, number][]} */
    const counts = [...this.prunesBefore].map(([rule, before]) => [rule, before[end] - before[first]]);
    return counts.filter(([, count]) => count).sort((a, b) => b[1] - a[1]);
  }

  /**
   * From the root down to `node`.
   * @param {TreeNode} node
   */
  path(node) {
    const path = [node];
    for (let at = node.parent; at; at = at.parent) path.push(at);
    return path.reverse();
  }

  /** @returns {Item} every node that is reached by `step`; by default those still to come too */
  whole(step = NEVER, node = this.nodes[0]) {
    const reached = node.children.filter(({ born }) => born <= step);
    return item("node", node, { children: reached.map((child) => this.whole(step, child)) });
  }

  /**
   * The path to `current` with the latest siblings. Bounded by the numbers above, whatever the length of the search.
   * @param {TreeNode} current
   * @param {number} step
   * @returns {Item}
   */
  folded(current, step) {
    const path = this.path(current);
    const onPath = new Set(path);
    const { runs, rows } = this.runsOf(path);
    /** @type {(node: TreeNode) => Item} */
    const branch = (node) => {
      const spine = onPath.has(node);
      const run = runs.get(node);
      if (run) {
        const children = [branch(path[node.depth + run])];
        return item("run", node, { spine, size: run, ids: [node.id, node.id + run], children });
      }
      if (!spine && node.children.length && !this.unfolded.has(node)) return item("fold", node);
      const births = node.children.map((child) => child.born);
      const born = countUpTo(births, step);
      const room = SIBLINGS_SHOWN + 1 + (this.unfolded.get(node) ?? 0);
      const opened = node.children.findIndex((child) => this.unfolded.has(child));
      const hidden = born <= room + 1 ? 0 : Math.min(born - room, opened < 0 ? born : opened);
      const children = node.children.slice(hidden, born).map(branch);
      if (hidden) {
        const size = node.children.slice(0, hidden).reduce((sum, child) => sum + child.size, 0);
        children.unshift(item("earlier", node, { size, ids: [node.id + 1, node.children[hidden].id] }));
      }
      return item("node", node, { spine, children });
    };
    const top = rows[Math.max(0, rows.length - LEVELS_SHOWN - (this.unfolded.get("levels") ?? 0))];
    const root = branch(top);
    return top.parent
      ? item("above", top.parent, { size: top.depth, ids: [0, 0], spine: true, children: [root] })
      : root;
  }

  /**
   * The stretches of a long path on which each node is an only child so far, and has one. They would push the levels at
   * which something happened out of sight.
   * @param {TreeNode[]} path
   * @returns {{ runs: Map<TreeNode, number>, rows: TreeNode[] }} their lengths by their first nodes, and the node with
   *   which each row of the picture begins
   */
  runsOf(path) {
    const isFirst = (/** @type {number} */ depth) => path[depth].id === path[depth - 1].id + 1;
    const isPlain = (/** @type {number} */ depth) =>
      depth > 0 && depth < path.length - 2 && isFirst(depth) && isFirst(depth + 1) && !this.unrolled.has(path[depth]);
    const [runs, rows] = [new Map(), /** @type {TreeNode[]} */ ([])];
    for (let depth = 0; depth < path.length; ) {
      let length = 0;
      while (path.length >= RUNS_FOLD_FROM && isPlain(depth + length)) length++;
      rows.push(path[depth]);
      if (length >= MIN_RUN) runs.set(path[depth], length);
      depth += length >= MIN_RUN ? length : 1;
    }
    return { runs, rows };
  }

  /** @param {Item} bundle */
  open({ kind, node, ids }) {
    const held = this.nodes.slice(...ids);
    if (kind === "run") {
      for (const each of held.slice(-MORE_ON_A_CLICK)) this.unrolled.add(each);
    } else if (kind === "fold" && node.size <= OPENS_WHOLE) {
      for (const each of held) if (each.children.length) this.unfolded.set(each, OPENS_WHOLE);
    } else {
      const key = kind === "above" ? "levels" : node;
      this.unfolded.set(key, (this.unfolded.get(key) ?? 0) + (kind === "fold" ? 0 : MORE_ON_A_CLICK));
    }
  }

  closeAll() {
    this.unfolded.clear();
    this.unrolled.clear();
  }
}
