// Mounts the step player in a Streamlit page.
/** @import { Mode } from "../../player/assets/shell/player.js" */
import { mountPlayer } from "../../player/assets/shell/player.js";
import { plotlyLoaded } from "./plotly_ready.js";

/**
 * @typedef {object} Order What components.py sends.
 * @property {string} identity Changes when there is something else to play.
 * @property {string} packed
 * @property {number | null} step
 * @property {number} reserve
 * @property {number | null} height
 * @property {boolean} main Whether its step belongs in the page's address.
 * @property {string} topic The same for a first result and the final one.
 * @property {boolean} final
 * @property {"png" | "svg"} format
 *
 * @typedef {{ identity: string, mode: Mode, player: ReturnType<typeof mountPlayer> }} Mounted
 */

const page = /** @type {{ minprocStep?: number | null, minprocSteps?: Map<string, number> }} */ (window);

/** @param {{ data: Order, parentElement: HTMLElement & { minproc?: Mounted | null } }} component */
export default function ({ data, parentElement }) {
  page.minprocSteps ??= new Map(); // so that a player is where it was left on coming back to it
  const steps = page.minprocSteps;
  const announce = (/** @type {number | null} */ step) => {
    if (!data.main) return;
    page.minprocStep = step;
    dispatchEvent(new Event("minproc-step"));
  };
  const before = parentElement.minproc;
  if (before?.identity === data.identity) {
    before.player.then((player) => requestAnimationFrame(player.resize)); // the theme may have changed
  } else {
    const mode = before?.mode ?? {};
    /** @type {number | undefined} */
    let opening;
    const onstep = (/** @type {number} */ step) => {
      opening ??= step;
      steps.set(data.identity, step);
      // The final result carries on from a step that somebody chose. Otherwise it has its own to open at.
      const chosen = step !== opening || data.step !== null || steps.has(data.topic);
      if (!data.final && chosen) steps.set(data.topic, step);
      announce(step);
    };
    const mount = async () => {
      const [Plotly, old] = await Promise.all([plotlyLoaded(), before?.player]);
      old?.remove();
      const step = steps.get(data.identity) ?? data.step ?? steps.get(data.topic);
      const { reserve, format } = data;
      const options = { step, reserve, height: data.height ?? undefined, format, mode, onstep };
      return mountPlayer(parentElement.querySelector(".mp-host") ?? parentElement, Plotly, data.packed, options);
    };
    parentElement.minproc = { identity: data.identity, mode, player: mount() };
  }
  return () => {
    parentElement.minproc?.player.then((player) => player.remove());
    parentElement.minproc = null;
    announce(null);
  };
}
