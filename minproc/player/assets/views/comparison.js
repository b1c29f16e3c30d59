// Algorithms side by side, one decision a step.
/** @import { Chip, ComparisonPayload, Decision, Side, Stay } from "../payload.js" */
/** @import { Range } from "../shell/numbers.js" */
/** @import { Stage } from "../shell/player.js" */
import { KeyList } from "../chart/legend.js";
import { Gantt } from "../gantt/gantt.js";
import { addPanelEntries } from "../panel/entries.js";
import { Panel } from "../panel/panel.js";
import { element } from "../shell/dom.js";
import { clamp, withCommas } from "../shell/numbers.js";
import { fitReasons, Reason, withBold, withTerm } from "../shell/reason.js";
import { addTallRows } from "./rows.js";

/** @typedef {Pick<Decision, "sentence" | "task" | "chips">} Words */

/** @type {Words} */
const HIDDEN_UNTIL_LAST_STEP = { sentence: "Its schedule is shown at the last step.", task: null, chips: [] };
const WINDOW_LANES = 7;
// In pixels.
const MIN_COLUMN = 330;
const MIN_ROOMY_COLUMN = 480;
const MIN_CHART = 130;
const MIN_CHART_WITH_WINDOWS = 250;
const MIN_CHART_WITH_BUSY = 200;
const STACKED_PANEL = 260;
const ROW_GAP = 8;

export class ComparisonView {
  /**
   * @param {ComparisonPayload} payload
   * @param {Stage} stage
   */
  constructor(payload, stage) {
    const { bar, mode } = stage;
    this.payload = payload;
    this.stage = stage;
    this.subject = payload.name;
    this.firstStep = payload.stepCount - 1;
    this.drawnStep = -1;
    this.rows = payload.frame.rowLabels.length;
    this.chartHeight = 0;
    /** Whether the room is shared out for the finished schedules alone. */
    this.forLastStep = false;
    /** @type {number | null} */
    this.lit = null;
    const terms = new Map(Object.entries(payload.glossary));
    this.columns = payload.sides.map((side) => this.column(side, terms));

    if (payload.firstDifference !== null) bar.jump("First difference", [payload.firstDifference], "d", { main: true });
    const code = payload.sides.some((side) => side.code.length > 0);
    addPanelEntries(stage, { windows: payload.stepCount > 1, graph: Boolean(payload.graph), code });
    const setCandidates = (/** @type {boolean} */ on) => {
      mode.candidates = on;
      stage.resize();
    };
    const about = "The tasks that each decision chose from, with their ready times and latest starts";
    if (code) bar.show.toggle("Candidates", Boolean(mode.candidates), setCandidates, { about });
    addTallRows(payload, stage);

    this.keys = new KeyList([...payload.legend, ...(payload.busy ? [payload.busy.key] : [])]);
    this.about = element("span", { className: "mp-about mp-unless-presenting" });
    this.legend = element("div", { className: "mp-legend" }, this.keys.element, this.about);
    this.sides = element("div", { className: "mp-sides" }, ...this.columns.map(({ section }) => section), this.legend);
    this.parts = [this.sides];
  }

  /**
   * @param {Side} side
   * @param {Map<string, string>} terms that no heading explains yet
   */
  column(side, terms) {
    const { payload, stage } = this;
    const onpoint = (/** @type {number | null} */ task) => this.light(task);
    const count = element("span", { className: "mp-tally" });
    const caption = () => {
      const step = stage.transport.step + 1;
      const who = side.detail ? `${side.title} (${side.detail})` : side.title;
      const rest = step < payload.stepCount ? `, step ${withCommas(step)}. ${who}` : `. ${who}: ${count.textContent}`;
      return { title: payload.name + rest, fileName: `${payload.name} ${side.name} step ${step}` };
    };
    const name = `schedule of ${side.name}`;
    const gantt = new Gantt(payload, stage, { name, caption, onpoint, onzoom: (range) => this.zoom(range) });
    const panel = new Panel(payload, stage, { name: `Details of ${side.name}`, code: side.code, onpoint });
    const detail = element("span", { className: "mp-detail" }, ...withTerm(side.detail, terms));
    const heading = element("div", { className: "mp-heading" }, element("strong", {}, side.title), detail, count);
    const length = (/** @type {Words} */ { sentence, chips }) =>
      (stage.mode.candidates ? chips : []).reduce((sum, { text }) => sum + text.length + 4, sentence.length);
    const reason = new Reason(/** @type {Words[]} */ (side.steps), length, (words) => this.worded(words));
    const picture = element("div", { className: "mp-side-picture" }, heading, gantt.element, panel.element);
    return { side, gantt, panel, heading, count, reason, section: element("section", {}, picture, reason.element) };
  }

  /**
   * @param {Words} words
   * @returns {Node[]}
   */
  worded({ sentence, task, chips }) {
    const name = task === null ? "" : this.payload.tasks.names[task];
    const said = element("div", { className: "mp-sentence" }, ...withBold(sentence, name));
    if (!this.stage.mode.candidates || !chips.length) return [said];
    return [said, element("div", { className: "mp-candidates" }, ...chips.map((chip) => this.chip(chip, task)))];
  }

  /**
   * @param {Chip} chip
   * @param {number | null} chosen
   */
  chip({ task, text }, chosen) {
    if (task === undefined) return element("span", {}, text);
    const chip = element("span", { className: task === chosen ? "mp-chip mp-chosen" : "mp-chip", tabIndex: 0 }, text);
    chip.style.borderLeftColor = this.payload.tasks.colours[task];
    chip.onmouseenter = chip.onfocus = () => this.light(task);
    chip.onmouseleave = chip.onblur = () => this.light(null);
    return chip;
  }

  /**
   * @param {Range} range
   * @returns {void}
   */
  zoom(range) {
    for (const { gantt } of this.columns) gantt.range = range;
  }

  /**
   * @param {number | null} task
   * @returns {void}
   */
  light(task) {
    if (task === this.lit) return;
    this.lit = task;
    const about = task === null ? null : this.payload.about[task];
    this.about.textContent = about?.text ?? "";
    for (const { gantt } of this.columns) gantt.light(about?.lit ?? null, about ? [about.mark] : []);
  }

  /** @param {number} room */
  resize(room) {
    const { columns, sides } = this;
    const { panel: opened, candidates } = this.stage.mode;
    const maxAcross = columns.length === 4 ? 2 : Math.min(3, columns.length);
    const across = clamp(Math.floor(sides.clientWidth / MIN_COLUMN), 1, maxAcross);
    const down = Math.ceil(columns.length / across);
    sides.style.gridTemplateColumns = `repeat(${across}, minmax(0, 1fr))`;
    sides.classList.toggle("mp-one-row", down === 1);
    sides.classList.toggle("mp-narrow", sides.clientWidth / across < MIN_ROOMY_COLUMN);
    // Two rows of sides share the room; any more are scrolled to.
    const share = (room - this.keys.holdHeight(this.legend)) / Math.min(down, 2) - (down > 1 ? ROW_GAP : 0);
    this.forLastStep = this.showsFinished(this.stage.transport.step);
    for (const { reason, side } of columns) reason.contents = this.forLastStep ? side.steps.slice(-1) : side.steps;
    const reasons = columns.map(({ reason }) => reason);
    const reasonShare = down > 1 ? 0.3 : 0.19;
    const words = fitReasons(reasons, (candidates ? 0.42 : reasonShare) * share);
    const left = share - words - columns[0].heading.offsetHeight;
    const maxPanel = down > 1 ? STACKED_PANEL : Math.max(150, 0.55 * left);
    const panels = Math.max(...columns.map(({ panel }) => panel.open(maxPanel)));
    for (const { panel } of columns) panel.resize(panels);
    const min = opened === "windows" ? MIN_CHART_WITH_WINDOWS : MIN_CHART;
    this.chartHeight = Math.floor(Math.max(min, down > 1 ? left : left - panels));
    this.fitCharts();
    this.drawnStep = -1;
  }

  /**
   * Large schedules open at their last step. There they need the room that the wordiest decision would keep empty.
   * @param {number} step
   */
  showsFinished(step) {
    return Boolean(this.payload.busy) && step === this.payload.stepCount - 1;
  }

  fitCharts() {
    const { panel, tallRows: scrolls, presenting } = this.stage.mode;
    const lanes = panel === "windows" ? Math.min(WINDOW_LANES, this.payload.about.length) : 0;
    // The strip's scale would tell a class how many processors are to come.
    const hidesRows = presenting && this.rows < this.payload.frame.rowLabels.length;
    const busy = Boolean(this.payload.busy) && !lanes && !hidesRows && this.chartHeight >= MIN_CHART_WITH_BUSY;
    const fit = (/** @type {number} */ minMargin) => {
      for (const { gantt, side } of this.columns)
        gantt.resize(this.chartHeight, { rows: this.rows, lanes, rowLabels: side.rowLabels, scrolls, busy, minMargin });
    };
    // Charts side by side share one time axis, so also one margin.
    fit(0);
    fit(Math.max(...this.columns.map(({ gantt }) => gantt.geometry.margin.l)));
  }

  /** @param {number} step */
  draw(step) {
    const { mode, transport } = this.stage;
    if (this.showsFinished(step) !== this.forLastStep) this.stage.resize();
    const moved = step !== this.drawnStep;
    this.drawnStep = step;
    if (moved) this.light(null); // what was pointed at may be gone, and cannot say so
    const secret = mode.presenting && step < transport.last && this.payload.sides.some((side) => side.stepwise);
    const decisions = this.columns.map(({ side: { steps, stepwise } }) =>
      secret && !stepwise ? null : steps[Math.min(step, steps.length - 1)],
    );
    // Empty rows would tell how many processors are to come.
    const rows = secret ? Math.max(1, ...decisions.map((one) => one?.rows ?? 0)) : this.payload.frame.rowLabels.length;
    if (rows !== this.rows) {
      this.rows = rows;
      this.fitCharts();
    }
    const showing = (/** @type {Stay[]} */ stays) =>
      stays.flatMap(([mark, first, last]) => (first <= step && step <= last ? [mark] : []));
    this.columns.forEach(({ side, gantt, panel, count, reason }, index) => {
      const decision = decisions[index];
      if (moved) {
        reason.show(decision ?? HIDDEN_UNTIL_LAST_STEP);
        count.textContent = decision?.count ?? "";
        count.classList.toggle("mp-final", decision === side.steps.at(-1));
        gantt.scrollTo(decision?.row ?? null);
      }
      const marks = decision ? showing(side.marks) : [];
      gantt.draw({ marks, evidence: decision?.scene, windows: decision?.windows, rowsOpen: decision?.rows ?? 0 });
      panel.draw(decision?.trail ?? ["", []], () => (decision ? showing(side.graph) : []), decision?.rings ?? []);
    });
    this.keys.show(this.columns.flatMap(({ gantt }) => gantt.keys));
  }
}
