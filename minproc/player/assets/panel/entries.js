// The entries of Show that open the panel. At most one of them is ticked.
/** @import { Mode, Stage } from "../shell/player.js" */

/** @type {{ panel: NonNullable<Mode["panel"]>, label: string, key: string, about: string }[]} */
const PANELS = [
  { panel: "windows", label: "Windows", key: "w", about: "The windows of the tasks that are left, by urgency" },
  { panel: "graph", label: "Graph", key: "g", about: "Which tasks are placed, ready to place, or waiting" },
  { panel: "code", label: "Algorithm", key: "a", about: "The algorithm's lines, and how this step went through them" },
];

/**
 * @param {Stage} stage
 * @param {Record<NonNullable<Mode["panel"]>, boolean>} offered
 */
export function addPanelEntries({ mode, transport, bar, resize }, offered) {
  if (mode.panel && !offered[mode.panel]) mode.panel = null;
  const entries = PANELS.filter(({ panel }) => offered[panel]).map(({ panel, label, key, about }) => {
    transport.keys[key] = () => {
      mode.panel = mode.panel === panel ? null : panel;
      for (const entry of entries) entry.box.checked = entry.panel === mode.panel;
      resize();
    };
    const entry = bar.show.toggle(label, panel === mode.panel, transport.keys[key], { about, key: key.toUpperCase() });
    return { panel, box: /** @type {HTMLInputElement} */ (entry.firstChild) };
  });
}
