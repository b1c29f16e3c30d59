import assert from "node:assert/strict";
import { test } from "node:test";
import { FIELDS, named } from "../../minproc/player/assets/payload.js";
import { growing, showing, spaced, tidy } from "../../minproc/player/assets/tree/layout.js";
import { TreeModel } from "../../minproc/player/assets/tree/model.js";
import { arrange, crosses, RANKS, shortened } from "../../minproc/player/assets/tree/naming.js";
import { profileOf, stepAt, stepBeside } from "../../minproc/player/assets/tree/profile.js";

const RULES = ["even", "odd", "rare"];
const ROOM = { width: 550, height: 50, cell: 9 };

/** A failed depth-first search, in which `childrenOf(depth, place)` says how many children a node has. */
function search(childrenOf, switched = null) {
  const [nodes, steps] = [[], []];
  const visit = (parent, depth, place) => {
    const [id, children] = [nodes.length, childrenOf(depth, place)];
    nodes.push({ parent, task: place, rule: children ? null : RULES[id % 97 ? id % 2 : 2], count: 1 });
    steps.push({ kind: children ? "enter" : "prune", node: id });
    for (let child = 0; child < children; child++) visit(id, depth + 1, child);
    if (children) steps.push({ kind: "backtrack", node: id });
  };
  visit(-1, 0, 0);
  return { model: new TreeModel({ nodes, steps, switched }), nodes, steps };
}

function randomSearch(seed) {
  let state = seed;
  const below = (limit) => {
    state = (state * 48271) % 2147483647;
    return state % limit;
  };
  return search((depth) => (depth === 0 ? 7 : depth > 4 ? 0 : below(4)));
}

const SEEDS = Array.from({ length: 25 }, (_, at) => 1000 + at);
const itemsOf = (item) => [item, ...item.children.flatMap(itemsOf)];

test("a node knows its subtree, and the steps at which it comes and goes", () => {
  const nodes = [
    [-1, -1, null, 1],
    [0, 0, "rule", 5],
    [0, 1, null, 1],
    [2, 2, null, 1],
  ];
  const steps = [
    ["enter", 0],
    ["prune", 1],
    ["enter", 2],
    ["enter", 3],
    ["solution", 3],
  ];
  const model = new TreeModel({ nodes: named(nodes, FIELDS.nodes), steps: named(steps, FIELDS.steps) });
  assert.deepEqual(
    model.nodes.map(({ size, depth, born, closed, solved }) => [size, depth, born, closed, solved]),
    [
      [8, 0, 0, Infinity, Infinity],
      [5, 1, 1, 1, Infinity],
      [2, 1, 2, Infinity, Infinity],
      [1, 2, 3, Infinity, 4],
    ],
  );
  assert.deepEqual(
    model.path(model.nodes[3]).map(({ id }) => id),
    [0, 2, 3],
  );
});

test("at every step the folded tree accounts for each node reached, and for no other", () => {
  for (const seed of SEEDS) {
    const { model, steps } = randomSearch(seed);
    steps.forEach(({ node: id }, step) => {
      const items = itemsOf(model.folded(model.nodes[id], step));
      const counted = items.reduce((sum, { kind, size }) => sum + (kind === "node" ? 1 : size), 0);
      assert.equal(counted, model.nodes.filter(({ born }) => born <= step).length);
      assert.deepEqual(
        items.filter(({ spine }) => spine).map(({ node }) => node),
        model.path(model.nodes[id]),
      );
    });
  }
});

test("the folded tree stays small however deep and wide the search is", () => {
  const { model } = search((depth, place) => (depth === 0 || (place === 59 && depth < 300) ? 60 : 0));
  const deepest = model.nodes.at(-1);
  const root = model.folded(deepest, deepest.born);
  assert.equal(model.nodes.length, 18001);
  assert.ok(itemsOf(root).length < 220);
  assert.deepEqual([root.kind, root.size], ["above", 261]);
  model.open(root);
  assert.equal(model.folded(deepest, deepest.born).size, 231);
});

test("a small fold opens whole, and earlier siblings open on request", () => {
  const { model } = search((depth) => [9, 2, 2][depth] ?? 0);
  const last = model.nodes[0].children.at(-1);
  const top = () => model.folded(last, last.born).children;
  assert.deepEqual(
    top().map(({ kind }) => kind),
    ["earlier", "fold", "fold", "fold", "node"],
  );
  model.open(top()[1]);
  assert.equal(itemsOf(top()[1]).length, 7);
  model.open(top()[0]);
  assert.equal(top().length, 9);
});

test("a stretch of the path without other choices folds into one row, and opens", () => {
  const { model } = search((depth, place) => (depth === 12 ? 2 : depth < 30 && (depth !== 13 || place) ? 1 : 0));
  const deepest = model.nodes.at(-1);
  const spine = () => itemsOf(model.folded(deepest, deepest.born)).filter((item) => item.spine);
  const rows = () => spine().map(({ kind, size }) => (kind === "run" ? size : "node"));
  assert.deepEqual(rows(), ["node", 11, "node", "node", 15, "node", "node"]);
  model.open(spine()[1]);
  assert.deepEqual(rows(), [...Array(14).fill("node"), 15, "node", "node"]);
});

test("a fold counts the prunes and the saved nodes that it holds", () => {
  const { model } = search((depth) => [3, 4, 3][depth] ?? 0, { saved: [2, 3, 19], cuts: [1] });
  const below = (node) => [node, ...node.children.flatMap(below)];
  for (const node of model.nodes) {
    const counts = RULES.map((rule) => [rule, below(node).filter((each) => each.rule === rule).length]);
    assert.deepEqual(new Map(model.prunesIn(node.id, node.end)), new Map(counts.filter(([, count]) => count)));
    const saved = below(node).filter(({ id }) => [2, 3, 19].includes(id));
    assert.equal(model.savedBefore[node.end] - model.savedBefore[node.id], saved.length);
  }
});

test("a view moves as little as it can to show an opened fold, and widens up to a limit", () => {
  assert.deepEqual(showing([0, 10], [2, 5], 30), [0, 10]);
  assert.deepEqual(showing([0, 10], [8, 14], 30), [4, 14]);
  assert.deepEqual(showing([0, 10], [-15, 5], 30), [-15, 5]);
  assert.deepEqual(showing([0, 10], [-50, 5], 30), [-50, -20]);
});

test("in a growing tree no node moves, and none shares a place", () => {
  for (const seed of SEEDS.slice(0, 5)) {
    const { model, steps } = randomSearch(seed);
    const places = (step) =>
      growing(model.whole(step)).flatMap((level) => level.map(({ node, x, y }) => [node, `${x} ${y}`]));
    const last = new Map(places(steps.length));
    assert.equal(new Set(last.values()).size, model.nodes.length);
    for (const step of steps.keys()) {
      assert.equal(places(step).length, model.nodes.filter(({ born }) => born <= step).length);
      for (const [node, place] of places(step)) assert.equal(place, last.get(node));
    }
  }
});

test("the overview of 20,000 nodes is small, shows every rule, and each mark leads to a prune by its rule", () => {
  const { model, steps } = search((depth) => [20, 10, 10, 9][depth] ?? 0);
  const profile = profileOf(model, steps, ROOM);
  assert.ok(model.nodes.length > 20000 && profile.columns.length === ROOM.width && profile.marks.length < 400);
  assert.deepEqual(new Set(profile.marks.map(({ rule }) => rule)), new Set(RULES));
  for (const { x, y } of profile.marks) {
    const { kind, node: id } = steps[stepAt(profile, { x, y, width: ROOM.width, reach: 7 })];
    const onTop = profile.marks.findLast((other) => Math.hypot(other.x - x, other.y - y) <= 2.3);
    assert.deepEqual([kind, model.nodes[id].rule], ["prune", onTop.rule]);
    assert.ok(x > 0 && x < ROOM.width && y > 0 && y < ROOM.height);
  }
  const clicked = (x) => stepAt(profile, { x, y: -20, width: ROOM.width, reach: 7 });
  assert.deepEqual([-9, 275, 600].map(clicked), [0, Math.floor(steps.length / 2), steps.length - 1]);
  let [step, presses] = [0, 0];
  for (; step < steps.length - 1; presses++) step = stepBeside(profile, step, 1, steps.length / 40);
  assert.ok(presses > 20 && presses <= 41);
});

test("the overview so far is the same whatever comes later", () => {
  for (const seed of SEEDS.slice(0, 5)) {
    const { model, nodes, steps } = randomSearch(seed);
    for (const step of steps.keys()) {
      const past = steps.slice(0, step + 1);
      const cut = new TreeModel({ nodes: nodes.filter((_, id) => model.nodes[id].born <= step), steps: past });
      assert.deepEqual(profileOf(model, steps, ROOM, { step }), profileOf(cut, past, ROOM, { step }));
      assert.ok(profileOf(model, steps, ROOM, { step, undecided: true }).marks.every((mark) => mark.step < step));
    }
  }
});

test("the layout keeps the order of a level, a unit between neighbours, and each parent over its children", () => {
  for (const seed of SEEDS) {
    const { model } = randomSearch(seed);
    const levels = spaced(tidy(model.whole()));
    assert.equal(levels.flat().length, model.nodes.length);
    for (const level of levels) {
      for (let at = 1; at < level.length; at++) assert.ok(level[at].x - level[at - 1].x > 0.999);
      for (const { x, y, children } of level.filter((item) => item.children.length)) {
        assert.ok(Math.abs(x - (children[0].x + children.at(-1).x) / 2) < 1e-9);
        assert.ok(children.every((child) => child.y > y));
      }
    }
  }
});

test("the current path runs straight down", () => {
  const { model, steps } = randomSearch(SEEDS[0]);
  steps.forEach(({ node: id }, step) => {
    const items = tidy(model.folded(model.nodes[id], step)).flat();
    assert.ok(items.filter(({ spine }) => spine).every(({ x }) => x === 0));
  });
});

test("names that are given room never overlap or leave the picture, and the path's is the last to go", () => {
  let state = 7;
  const below = (limit) => {
    state = (state * 48271) % 2147483647;
    return state % limit;
  };
  const outcomes = new Set();
  for (let round = 0; round < 500; round++) {
    const count = 1 + below(12);
    const path = below(count);
    const claims = Array.from({ length: count }, (_, at) => ({
      at: ((at + 0.5) * 400) / count,
      radius: 8,
      named: { left: 8 + below(40), right: 8 + below(40) },
      rank: at === path ? RANKS.path : 1 + below(3),
    }));
    const placed = arrange(claims, 400, 80);
    let edge = 0;
    placed.forEach(({ x, named }, at) => {
      const { left, right } = named ? claims[at].named : { left: 8, right: 8 };
      assert.ok(x - left >= edge - 1e-6 && Math.abs(x - claims[at].at) <= 80);
      assert.ok(!named || placed[path].named);
      edge = x + right;
    });
    assert.ok(edge <= 400);
    outcomes.add(placed.every(({ named }) => named));
  }
  assert.equal(outcomes.size, 2);
});

test("a name is cut at its end, a series in the middle, and a number never", () => {
  const measure = (text) => 7 * text.length;
  const cutTo = (name) => shortened(name, 44, measure);
  assert.deepEqual(["Bake", "Blood tests", "Render 12", "×12,345"].map(cutTo), ["Bake", "Blood…", "Ren…12", ""]);
});

test("a line crosses a label only if it passes through its box", () => {
  const box = { left: 10, right: 20, top: 10, bottom: 20 };
  const through = (x0, y0, x1, y1) => crosses({ x: x0, y: y0 }, { x: x1, y: y1 }, box);
  assert.deepEqual([through(0, 0, 30, 30), through(0, 15, 30, 15), through(15, 0, 15, 12)], [true, true, true]);
  assert.deepEqual([through(0, 0, 9, 30), through(0, 0, 100, 12), through(15, 0, 15, 9)], [false, false, false]);
});
