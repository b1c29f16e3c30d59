// A search: the tree, the partial schedule with the evidence, and the reason.
/** @import { Key } from "../chart/legend.js" */
/** @import { Caption, SearchPayload, StepKind } from "../payload.js" */
/** @import { Stage } from "../shell/player.js" */
import { KeyList, swatch } from "../chart/legend.js";
import { Gantt } from "../gantt/gantt.js";
import { addPanelEntries } from "../panel/entries.js";
import { Panel } from "../panel/panel.js";
import { button, element } from "../shell/dom.js";
import { countUpTo, runningTotals, withCommas } from "../shell/numbers.js";
import { fitReasons, Reason, withTerm } from "../shell/reason.js";
import { fateOf } from "../tree/markers.js";
import { TreeView } from "../tree/view.js";
import { addTallRows } from "./rows.js";

const LANES_WITH_WINDOWS = 9;
const MIN_LANES = 3;
const FEW_TASKS = 6; // so few that a missing one would be taken for a mistake
const MAX_PICTURE_HEIGHT = 900;
const MIN_PICTURE_HEIGHT = { beside: 240, stacked: 380 };

export class SearchView {
  /**
   * @param {SearchPayload} payload
   * @param {Stage} stage
   */
  constructor(payload, stage) {
    this.payload = payload;
    this.stage = stage;
    this.subject = `${payload.name} with ${payload.processors}`;
    this.follow = true;
    this.closeUp = payload.frame.closeUp;
    this.drawnStep = -1;
    this.asked = false;
    const onzoom = () => {
      this.closeUp = 0;
    };
    this.tree = new TreeView(payload, stage, () => ({ ...this.slideCaption("tree"), keys: this.treeKeys }));
    this.gantt = new Gantt(payload, stage, { onzoom, caption: () => this.slideCaption("schedule") });
    this.panel = new Panel(payload, stage, { name: "Details of the search", code: payload.code });

    const prunes = this.stepsOf("prune");
    const saved = this.tree.model.nodes.filter((node) => node.saved);
    const savedBranches = saved.filter(({ parent }) => !parent?.saved).map(({ born }) => born);
    // A small tree shows all its saved nodes by the last of them.
    const opening = payload.switched ? saved.at(this.tree.large ? 0 : -1)?.born : prunes[0];
    this.firstStep = opening ?? payload.stepCount - 1;
    stage.bar.jump("Next prune", prunes, "p", { main: true });
    stage.bar.jump("Next backtrack", this.stepsOf("backtrack"), "b", { tells: true });
    stage.bar.jump("Solution", this.stepsOf("solution"), "s", { tells: true });
    stage.bar.jump("Next saved branch", savedBranches, "v", { tells: true });
    this.addOptions();

    const fired = new Set(this.tree.model.prunesBefore.keys());
    const rules = Object.keys(payload.rules).filter((rule) => fired.has(rule));
    this.tallies = rules.map((rule, index) => this.tally(rule, prunes, `${index + 1}`));
    if (rules.length) stage.bar.listKey("Next prune by a rule", rules.length > 1 ? `1 to ${rules.length}` : "1");
    /** @type {Key[]} */
    this.treeKeys = rules.map((rule) => ({ ...payload.rules[rule], text: payload.rules[rule].name }));
    const controls = this.tallies.map(({ control }) => control);
    if (payload.switched && saved.length) {
      const { name, colour } = payload.switched.rule;
      const key = { symbol: "dashed ring", colour, text: `Saved by ${name}` };
      this.treeKeys.push(key);
      controls.push(keyButton(key, stage.transport.keys.v, "Click, or press V, for the next branch that it saves."));
    }
    this.keys = new KeyList(payload.legend);
    this.legend = element("div", { className: "mp-legend" }, ...controls, this.keys.element);

    this.questions = payload.questions.map((sentence) => ({ title: "Predict", sentence, inequality: "" }));
    const length = (/** @type {Caption} */ { title, sentence, inequality }) =>
      sentence.length + (title.length + inequality.length) / 2;
    this.reason = new Reason([...payload.captions, ...this.questions], length, (caption) => this.worded(caption));
    this.beside = element("div", {}, this.tree.element, this.panel.element);
    this.plots = element("div", { className: "mp-search" }, this.beside, this.gantt.element);
    this.parts = [this.plots, this.legend, this.reason.element];
  }

  /** @param {StepKind} wanted */
  stepsOf(wanted) {
    return this.payload.steps.flatMap(({ kind }, step) => (kind === wanted ? [step] : []));
  }

  /**
   * A rule's entry in the legend. It goes to the rule's next prune, and counts those so far where the eye cannot.
   * @param {string} rule
   * @param {number[]} prunes
   * @param {string} key
   */
  tally(rule, prunes, key) {
    const { name, summary, symbol, colour } = this.payload.rules[rule];
    const nodeAt = (/** @type {number} */ step) => this.tree.model.nodes[this.payload.steps[step].node];
    const steps = prunes.filter((step) => nodeAt(step).rule === rule);
    const totals = runningTotals(steps.map((step) => nodeAt(step).count));
    const total = withCommas(totals[steps.length]);
    const control = keyButton({ symbol, colour, text: name }, this.stage.transport.jumpKey(key, steps));
    control.dataset.rule = rule;
    const count = element("span", { className: "mp-count mp-unless-presenting mp-unless-small" });
    count.style.minWidth = `${total.length}ch`;
    if (this.tree.large) control.append(count);
    const update = (/** @type {number} */ step) => {
      count.textContent = withCommas(totals[countUpTo(steps, step)]);
      const counted = this.stage.mode.presenting ? "" : ` Pruned so far: ${count.textContent} of ${total}.`;
      control.title = `${summary}${counted} Click, or press ${key}, for its next prune.`;
    };
    return { control, update };
  }

  addOptions() {
    const { payload, stage } = this;
    const { transport, mode, bar } = stage;
    addPanelEntries(stage, { windows: true, graph: Boolean(payload.graph), code: payload.code.length > 0 });
    bar.show.divide();
    this.tree.addFoldEntry();
    const refocus = () => {
      this.drawnStep = this.tree.drawnStep = -1;
      stage.redraw();
    };
    const setFollow = (/** @type {boolean} */ on) => {
      this.follow = on;
      refocus();
    };
    const setCloseUp = (/** @type {boolean} */ on) => {
      this.closeUp = on ? payload.frame.closeUp : 0;
      this.gantt.range = on ? [0, this.closeUp] : this.gantt.whole;
      refocus();
    };
    const setPredicting = (/** @type {boolean} */ on) => {
      mode.predicting = on;
      transport.goTo(transport.step);
    };
    bar.show.toggle("Follow", true, setFollow, { about: "Keep the current step in view" });
    if (this.closeUp) bar.show.toggle("Close-up", true, setCloseUp, { about: "Show only the time around this step" });
    addTallRows(payload, stage);
    const about = "Stop before each prune, so that the class can say which rule applies";
    const predict = bar.show.toggle("Pause before prunes", Boolean(mode.predicting), setPredicting, { about });
    predict.className = "mp-when-presenting";
    transport.asksAt = (step) => Boolean(mode.presenting && mode.predicting) && payload.steps[step].kind === "prune";
  }

  /**
   * @param {number} room
   * @param {boolean} stacked
   */
  resize(room, stacked) {
    const { panel: opened, tallRows } = this.stage.mode;
    const words = fitReasons([this.reason], (stacked ? 0.23 : 0.28) * room) + this.keys.holdHeight(this.legend);
    const min = MIN_PICTURE_HEIGHT[stacked ? "stacked" : "beside"];
    const height = Math.min(Math.max(min, room - words), MAX_PICTURE_HEIGHT);
    const treeHeight = stacked ? Math.round((opened === "windows" ? 0.3 : 0.4) * height) : height;
    const panel = this.panel.open(stacked ? treeHeight : 0.56 * height);
    this.tree.element.hidden = stacked && panel > 0; // a phone has room for one of them
    this.panel.resize(this.tree.element.hidden ? treeHeight : panel);
    if (!this.tree.element.hidden) this.tree.resize(treeHeight - panel);
    const lanes = opened === "windows" ? LANES_WITH_WINDOWS : this.evidenceLanes();
    this.gantt.resize(stacked ? height - treeHeight : height, { lanes, scrolls: tallRows });
    this.drawnStep = -1;
  }

  evidenceLanes() {
    const { steps, sheet, tasks } = this.payload;
    const min = tasks.names.length <= FEW_TASKS ? Math.max(MIN_LANES, tasks.names.length) : MIN_LANES;
    return steps.reduce((lanes, { evidence }) => Math.max(lanes, sheet.scenes[evidence][1].length), min);
  }

  /** @param {number} step */
  draw(step) {
    const { steps, nodes, trails, sheet } = this.payload;
    const { transport, mode } = this.stage;
    const { asking } = transport;
    const { kind, node, evidence, focus, trail, rings } = steps[step];
    const current = this.tree.model.nodes[node];
    if (step !== this.drawnStep || asking !== this.asked) {
      const caption = this.captionAt(step);
      this.reason.show(caption);
      this.reason.element.style.borderLeftColor = caption.colour ?? this.payload.palette.path;
      for (const { update } of this.tallies) update(step);
      if (this.follow) this.gantt.follow(focus, this.closeUp);
    }
    this.drawnStep = step;
    this.asked = asking;
    const path = this.tree.model.path(current).map(({ id }) => nodes[id]);
    const judged = kind === "prune" && !asking && sheet.scenes[evidence][1].length > 0;
    this.gantt.draw({
      marks: [...path.flatMap(({ marks }) => marks), ...nodes[node].passing],
      evidence: asking ? undefined : evidence,
      windows: judged && mode.panel !== "windows" ? undefined : nodes[node].windows,
    });
    this.keys.show(this.gantt.keys);
    if (!this.tree.element.hidden)
      this.tree.draw({ step, current, follow: this.follow, hideFuture: mode.presenting, undecided: asking });
    this.panel.draw(asking ? ["", []] : trails[trail], () => path.flatMap(({ graph }) => graph), rings);
  }

  /**
   * @param {number} step
   * @returns {Caption & { colour?: string }}
   */
  captionAt(step) {
    const { steps, captions, rules, palette } = this.payload;
    const { kind, node: id, caption, question } = steps[step];
    if (this.stage.transport.asking && question !== null) return this.questions[question];
    const node = this.tree.model.nodes[id];
    const fate = kind === "stop" ? "" : fateOf(node, this.payload);
    const title = captions[caption].title + (fate && ` (${fate})`);
    if (kind === "solution") return { ...captions[caption], title, colour: palette.solution };
    return { ...captions[caption], title, colour: kind === "prune" && node.rule ? rules[node.rule].colour : undefined };
  }

  /** @param {Caption} caption */
  worded({ title, sentence, inequality }) {
    const terms = new Map(Object.entries(this.payload.glossary));
    return [
      element("strong", { className: "mp-title" }, ...withTerm(title, terms)),
      " ",
      element("span", { className: "mp-inequality" }, inequality),
      element("div", { className: "mp-sentence" }, ...withTerm(sentence, terms)),
    ];
  }

  /** @param {string} picture */
  slideCaption(picture) {
    const { step } = this.stage.transport;
    const title = `${this.subject}, step ${withCommas(step + 1)}. ${this.captionAt(step).title}`;
    return { title, fileName: `${this.payload.name} search ${picture} step ${step + 1}` };
  }
}

/**
 * @param {Key} key
 * @param {() => unknown} act
 */
function keyButton(key, act, about = "") {
  const control = Object.assign(button(swatch(key), act, about), { className: "mp-key" });
  control.append(key.text);
  return control;
}
