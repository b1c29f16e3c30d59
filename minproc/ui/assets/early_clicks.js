// A field counts only once it is left and the page has run. Until then a download would give the file of the old entry.
import { isScriptRunning, runEnded } from "./streamlit_internals.js";

const UNTIL_RUN_BEGINS_MILLISECONDS = 250;

/**
 * Holds a click that comes too early, and passes it to the button that the page has after its run.
 * @param {string} selector of the button
 */
export function holdEarlyClicks(selector) {
  let waiting = false;
  let pressHeld = false;

  /** @param {MouseEvent} event */
  const isOnButton = ({ target, button }) => button === 0 && target instanceof Element && !!target.closest(selector);

  async function clickAfterRun() {
    if (waiting) return;
    waiting = true;
    await new Promise((waited) => setTimeout(waited, UNTIL_RUN_BEGINS_MILLISECONDS));
    await runEnded();
    waiting = false;
    /** @type {HTMLElement | null} */ (document.querySelector(selector))?.click();
  }

  /**
   * The run may replace the button before it is let go, and then no click follows the press.
   * @param {MouseEvent} event
   */
  function pressed(event) {
    const field = /** @type {HTMLElement | null} */ (document.querySelector("input:focus, textarea:focus"));
    pressHeld = isOnButton(event) && (!!field || isScriptRunning());
    if (!pressHeld) return;
    field?.blur(); // not every browser moves the focus to a button
    clickAfterRun();
  }

  /** @param {MouseEvent} event */
  function clicked(event) {
    if (!event.isTrusted || !isOnButton(event)) return;
    const alreadyHeld = waiting || (pressHeld && event.detail > 0); // a key's click has no press
    if (alreadyHeld || isScriptRunning()) event.stopPropagation();
    if (!alreadyHeld && isScriptRunning()) clickAfterRun();
  }

  addEventListener("mousedown", pressed, true);
  addEventListener("click", clicked, true);
}
