// Keeps the address bar a link to what is on screen, and keeps the visitor's work for a session that has lost it.
// keeping.py describes the exchange.
// st.query_params would add a history entry at every change, which breaks the Back button, and it cannot see the
// player's step.
import { embedding, explainRefusedUploads, ownQuery } from "./framing.js";
import { fromShelf, shelve } from "./shelf.js";
import { onReconnect, runEnded } from "./streamlit_internals.js";

/**
 * @typedef {{ id: string, text?: string }} Parcel The text comes once; later runs only name it.
 * @typedef {{ version: number, query: string, link: string, work: string }} TabRecord
 * @typedef {object} Report What the server says at each run.
 * @property {number} version
 * @property {string} session
 * @property {number} run
 * @property {string} page
 * @property {string} query
 * @property {string} link The part of the query that names the instance.
 * @property {boolean} missing The query names an instance that the server does not have.
 * @property {boolean} resumed
 * @property {{ id: string, start: number, letters: number } | null} fetch
 * @property {Parcel | null} instance
 * @property {Parcel | null} work
 * @property {string} unkept
 * @property {boolean} uploadsNeedCookie
 */

const WAIT_MILLISECONDS = 120; // browsers limit how often the address may change
const RECORD_KEY = "minproc";
const player = /** @type {{ minprocStep?: number | null, minprocSteps?: Map<string, number> }} */ (window);

// The module outlives pages and sessions, so these last until a reload even where storage is refused.
/** @type {Report | undefined} */
let latest;
/** @type {TabRecord | undefined} */
let record;
/** @type {Partial<TabRecord> | null} What a new session has yet to take up. */
let resuming = null;
/** @type {{ instance?: Required<Parcel>, work?: Required<Parcel> }} */
const held = {};
/** @type {(message: object) => void} */
let send;
/** @type {number | undefined} */
let addressTimer;

/** @returns {Partial<TabRecord>} */
function storedRecord() {
  try {
    return { ...JSON.parse(sessionStorage.getItem(RECORD_KEY) ?? "{}") };
  } catch {
    return {};
  }
}

/** @returns {boolean} whether the record will outlast a reload */
function storeRecord() {
  try {
    sessionStorage.removeItem(RECORD_KEY); // if the new one does not fit, an outdated one must not come back
    sessionStorage.setItem(RECORD_KEY, JSON.stringify(record));
    return true;
  } catch {
    return false;
  }
}

/**
 * What a new session lacks, if anything. A freshly opened link wins over what is stored.
 * @param {Report} report
 * @returns {Partial<TabRecord> | null}
 */
function toResume(report) {
  if (record) {
    const step = new URLSearchParams(location.search).get("step");
    return { ...record, query: (step ? `step=${step}&` : "") + record.query };
  }
  const stored = storedRecord();
  const query = ownQuery();
  if (!query) return stored.query && (stored.work || stored.query !== report.query) ? stored : null;
  if (stored.work && (report.missing || stored.link === report.link)) return { ...stored, query };
  return report.missing && new URLSearchParams(query).has("kept") ? { version: report.version, query } : null;
}

function writeAddress() {
  addressTimer = undefined;
  if (!latest || resuming) return;
  const at = latest.missing ? null : player.minprocStep;
  const step = typeof at === "number" ? `step=${at + 1}&` : "";
  history.replaceState(history.state, "", `${location.pathname}?${embedding()}${step}${latest.query}`);
}

/**
 * Sends a message once the run has ended, unless a later run has overtaken it.
 * @param {Report | undefined} report
 * @param {object} message
 */
async function answer(report, message) {
  await runEnded();
  if (report === latest) send(message);
}

/**
 * @param {Report} report
 * @param {NonNullable<Report["fetch"]>} wanted
 */
async function handBack(report, { id, start, letters }) {
  if (id && held.instance?.id !== id) {
    const text = await fromShelf(id);
    if (text && report === latest) held.instance = { id, text };
  }
  const text = held.instance?.id === id ? held.instance.text : "";
  const end = start + letters;
  await answer(report, { kind: "piece", start, text: text.slice(start, end), last: end >= text.length });
}

/** @param {Report} report */
async function keep(report) {
  const leaving = held.instance?.id;
  let lacking = false;
  for (const name of /** @type {const} */ (["instance", "work"])) {
    const parcel = report[name];
    if (parcel?.text) held[name] = { id: parcel.id, text: parcel.text };
    else if (parcel?.id !== held[name]?.id) delete held[name];
    lacking ||= Boolean(parcel && !held[name]);
  }
  const { instance, work } = held;
  record = { version: report.version, query: report.query, link: report.link, work: work?.text ?? "" };
  const recorded = storeRecord();
  const overwrite = Boolean(report.instance?.text);
  const shelved = !instance || (await shelve(instance.id, instance.text, { leaving, overwrite }));
  let unkept = "";
  if (!shelved) unkept = "instance";
  else if (work && !recorded) unkept = "work";
  if (lacking) await answer(report, { kind: "again" });
  else if (unkept !== report.unkept) await answer(report, { kind: "unkept", what: unkept });
}

addEventListener("minproc-step", () => (addressTimer ??= window.setTimeout(writeAddress, WAIT_MILLISECONDS)));

// Streamlit does not run the page on reconnecting, and a new session would drop the click that first ran it.
onReconnect(() => answer(latest, { kind: "awake" }));

/** @param {{ data: Report, setTriggerValue: (name: string, value: object) => void }} component */
export default function ({ data: report, setTriggerValue }) {
  if (report.session !== latest?.session) resuming ??= toResume(report);
  else if (report.run <= latest.run) return;
  latest = report;
  if (report.uploadsNeedCookie) explainRefusedUploads();
  send = (message) => setTriggerValue("message", message);
  if (report.resumed && !report.fetch) resuming = null;
  document.body.classList.toggle("mp-resuming", Boolean(resuming) && !report.fetch);
  if (report.fetch) {
    player.minprocSteps?.clear(); // the new session numbers its shows afresh
    handBack(report, report.fetch);
  } else if (resuming) {
    send({ kind: "resume", record: resuming }); // at once: the run under way is of no use, and may be long
  } else {
    writeAddress();
    keep(report);
  }
}
