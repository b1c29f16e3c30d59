// The step player. It replays what Python recorded, and holds no scheduling logic.
import { unpack } from "../payload.js";
import { ComparisonView } from "../views/comparison.js";
import { SearchView } from "../views/search.js";
import { Bar } from "./bar.js";
import { element } from "./dom.js";
import { isForPlayer } from "./keys.js";
import { Presenter } from "./presenter.js";
import { Transport } from "./transport.js";

/**
 * @typedef {object} Mode What the viewer has switched on.
 * @property {"windows" | "graph" | "code" | null} [panel]
 * @property {boolean} [presenting]
 * @property {boolean} [predicting]
 * @property {boolean} [candidates]
 * @property {boolean} [tallRows]
 *
 * @typedef {object} Stage What the player lends to its view.
 * @property {any} Plotly
 * @property {Transport} transport
 * @property {Bar} bar
 * @property {Mode} mode
 * @property {"png" | "svg"} [format] The one that saving a picture offers first.
 * @property {() => void} redraw Asks for a frame. Any number of requests draw once, at the step that is then current.
 * @property {() => void} resize Asks for the room to be shared out again.
 *
 * @typedef {object} Options
 * @property {number | null} [step] Where to begin, from 0; by default the view chooses.
 * @property {number} [height] In pixels. By default the player fills what is left of the window.
 * @property {number} [reserve] How many pixels of the window to leave free below the player.
 * @property {Mode} [mode] The player keeps it up to date; hand it to the next player to carry on as before.
 * @property {"png" | "svg"} [format]
 * @property {(step: number) => void} [onstep]
 */

// In pixels.
const MIN_WIDE_SCREEN = 720;
const MIN_HEIGHT = 440;
const MAX_ROOM_ABOVE = 300; // a player further down the page is scrolled to

/**
 * Puts a player into `parent`. A page may hold any number of them.
 * @param {Element} parent
 * @param {any} Plotly plotly.js
 * @param {string} packed a payload
 * @param {Options} options
 */
export async function mountPlayer(parent, Plotly, packed, options = {}) {
  const { height, reserve = 0, format, mode = {} } = options;
  const payload = await unpack(packed);
  const root = element("div", { className: "mp-player", tabIndex: 0, role: "group", "aria-label": "Step player" });
  let frame = 0;
  const redraw = () => {
    frame ||= requestAnimationFrame(() => {
      frame = 0;
      view.draw(transport.step);
      root.dataset.step = String(transport.step + 1);
    });
  };
  const resize = () => {
    if (frame < 0) return;
    const small = root.clientWidth < MIN_WIDE_SCREEN;
    root.classList.toggle("mp-small", small);
    bar.fit(small);
    let top = root.getBoundingClientRect().top;
    for (let at = root.parentElement; at; at = at.parentElement) top += at.scrollTop;
    const inPage = height ?? Math.max(MIN_HEIGHT, innerHeight - Math.min(top, MAX_ROOM_ABOVE) - reserve);
    root.style.height = mode.presenting ? "100%" : `${Math.floor(inPage)}px`;
    body.style.overflowY = "hidden"; // a scrollbar that is about to go would narrow the pictures
    view.resize(body.clientHeight, small);
    const scrolls = body.scrollHeight > body.clientHeight + 2;
    body.style.overflowY = scrolls ? "scroll" : "hidden";
    body.tabIndex = scrolls ? 0 : -1;
    if (scrolls) view.resize(body.clientHeight, small);
    redraw();
  };
  const transport = new Transport(payload.stepCount, (step) => {
    redraw();
    options.onstep?.(step);
  });
  const bar = new Bar(transport);
  transport.onchange = () => bar.update();
  const stage = { Plotly, transport, bar, mode, format, redraw, resize };
  const view = payload.kind === "search" ? new SearchView(payload, stage) : new ComparisonView(payload, stage);
  bar.finish();
  const presenter = new Presenter(root, stage);
  const body = element("div", { className: "mp-body" }, ...view.parts);
  // The page's headline would give the outcome away.
  const subject = element("strong", { className: "mp-subject mp-when-presenting" }, view.subject);
  root.append(subject, body, bar.element);
  parent.replaceChildren(root, presenter.dialog);

  let width = root.clientWidth;
  const widthWatcher = new ResizeObserver(() => {
    if (width === root.clientWidth) return;
    width = root.clientWidth;
    requestAnimationFrame(resize);
  });
  widthWatcher.observe(root);
  const listeners = new AbortController();
  const { signal } = listeners;
  addEventListener("resize", resize, { signal });
  matchMedia("(prefers-color-scheme: dark)").addEventListener("change", resize, { signal });
  document.fonts.addEventListener("loadingdone", resize, { signal });
  const onkey = (/** @type {KeyboardEvent} */ event) => {
    const action = transport.keys[event.key] ?? transport.keys[event.key?.toLowerCase()];
    if (!action || !isForPlayer(event, root)) return;
    event.preventDefault();
    event.stopPropagation(); // a notebook has its own uses for these keys
    action();
  };
  root.addEventListener("keydown", onkey);
  document.addEventListener("keydown", onkey, { signal });
  // plotly keeps a click on a chart from moving the focus, which would leave the keys with another control.
  root.onpointerdown = () => root.contains(document.activeElement) || root.focus({ preventScroll: true });
  transport.goTo(options.step ?? view.firstStep);
  presenter.present(Boolean(mode.presenting));

  const remove = () => {
    transport.pause();
    cancelAnimationFrame(frame);
    frame = -1; // so that no other is asked for
    listeners.abort();
    widthWatcher.disconnect();
    for (const plot of root.querySelectorAll(".mp-plot")) Plotly.purge(plot);
    root.remove();
    presenter.dialog.remove();
  };
  return { resize, remove };
}
