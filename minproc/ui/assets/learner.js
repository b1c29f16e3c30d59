// For Learn: keeps the lessons' progress in the browser, and keeps what the student should read next in view.
import { holdEarlyClicks } from "./early_clicks.js";
import { runEnded, scrollToTop } from "./streamlit_internals.js";

/**
 * @typedef {object} Report What the server says at each run.
 * @property {string[]} finished The questions that its session knows to be finished.
 * @property {number} resets How often the visitor has asked to forget them.
 * @property {string} view Changes when another question comes up.
 * @property {number} answers Changes with each answer.
 */

const KEY = "minproc-lessons";
const VERSION = 1;

/** @type {Report | undefined} */
let latest;
let byKeyboard = false;
for (const type of ["keydown", "pointerdown"]) addEventListener(type, () => (byKeyboard = type === "keydown"), true);
holdEarlyClicks(".st-key-pack button");

/** @returns {string[] | null} null if storage is refused, or holds the record of a newer minproc */
function stored() {
  try {
    const record = JSON.parse(localStorage.getItem(KEY) ?? "{}");
    if (record?.version > VERSION) return null;
    return Array.isArray(record?.finished) ? record.finished : [];
  } catch (error) {
    return error instanceof SyntaxError ? [] : null;
  }
}

/**
 * Stores what either side knows.
 * @param {Report} report
 * @param {boolean} reset
 * @returns {string[]} what only the browser knew
 */
function merge({ finished }, reset) {
  const kept = stored();
  if (!kept) return [];
  const news = reset ? [] : kept.filter((entry) => !finished.includes(entry));
  try {
    localStorage.setItem(KEY, JSON.stringify({ version: VERSION, finished: [...finished, ...news] }));
  } catch {
    // Storage is full. The session still has the progress.
  }
  return news;
}

/** @param {boolean} fromTheTop */
function scrollAndFocus(fromTheTop) {
  if (fromTheTop) scrollToTop();
  else document.querySelector(".st-key-reason_marking")?.scrollIntoView({ block: "nearest" });
  // The button that was pressed may be gone, and with it the keyboard's place.
  const next = /** @type {HTMLElement | null} */ (document.querySelector(".st-key-choices button"));
  if (byKeyboard && document.activeElement === document.body) next?.focus({ preventScroll: true });
}

/**
 * @param {object} component
 * @param {Report} component.data
 * @param {HTMLElement & { minprocSent?: string }} component.parentElement
 * @param {(name: string, value: string[]) => void} component.setTriggerValue
 */
export default function ({ data: report, parentElement, setTriggerValue }) {
  const before = latest;
  latest = report;
  const news = merge(report, report.resets > (before?.resets ?? 0));
  runEnded().then(() => {
    if (before && (before.view !== report.view || before.answers !== report.answers))
      scrollAndFocus(before.view !== report.view);
    // The same news is sent only once, in case the server will not take it.
    const message = JSON.stringify([report.finished, news]);
    if (report !== latest || !news.length || parentElement.minprocSent === message) return;
    parentElement.minprocSent = message;
    setTriggerValue("kept", news);
  });
}
