// All rows of a Gantt chart fit at first sight. Where that makes them thin, Show offers them tall enough to read.
/** @import { Common } from "../payload.js" */
/** @import { Stage } from "../shell/player.js" */

const MIN_ROWS = 9;

/**
 * @param {Common} payload
 * @param {Stage} stage
 */
export function addTallRows({ frame }, { mode, bar, resize }) {
  if (frame.rowLabels.length < MIN_ROWS) return;
  const set = (/** @type {boolean} */ on) => {
    mode.tallRows = on;
    resize();
  };
  bar.show.toggle("Tall rows", Boolean(mode.tallRows), set, { about: "Rows with room for names, which scroll" });
}
