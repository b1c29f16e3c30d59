// Which key presses are a player's.

const CONTROLS_WITH_KEYS =
  "input, textarea, select, canvas, [contenteditable], [role=radiogroup], [role=toolbar], [role=dialog], [role=menu]";

/**
 * A player takes keys while it has the focus. The only player of a page also takes those that no control needs.
 * @param {KeyboardEvent} event
 * @param {HTMLElement} root
 */
export function isForPlayer(event, root) {
  const { target, key } = event;
  if (event.ctrlKey || event.metaKey || event.altKey || event.defaultPrevented) return false;
  if (!(target instanceof Element)) return false;
  if (key === " " && target.matches("button, summary, [type=checkbox]")) return false;
  if (root.contains(target)) return !target.closest("select") || key.startsWith("Page");
  if (root.closest("dialog[open]")) return true;
  if (key.startsWith("Page")) return false; // they scroll the page
  return document.querySelectorAll(".mp-player").length === 1 && !target.closest(CONTROLS_WITH_KEYS);
}
