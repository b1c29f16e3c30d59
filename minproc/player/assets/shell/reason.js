// The grey box that says why, and the glossary's terms in it.
import { element } from "./dom.js";

const MAX_SENTENCES_MEASURED = 8;

/**
 * `text`, with the first place of `phrase` as a word of its own put into an element; null if it has none.
 * @param {string} text
 * @param {string} phrase
 * @param {HTMLElement} wrapper
 */
function wrapping(text, phrase, wrapper) {
  const isLetter = (/** @type {number} */ at) => /[\p{L}\p{N}]/u.test(text[at] ?? "");
  let at = text.indexOf(phrase);
  while (at >= 0 && (isLetter(at - 1) || isLetter(at + phrase.length))) at = text.indexOf(phrase, at + 1);
  if (at < 0) return null;
  wrapper.append(phrase);
  return [text.slice(0, at), wrapper, text.slice(at + phrase.length)];
}

/**
 * `text` with one term underlined, whose meaning shows on hover or tap. That term is taken out of `unexplained`.
 * @param {string} text
 * @param {Map<string, string>} unexplained
 * @returns {(string | Node)[]}
 */
export function withTerm(text, unexplained) {
  for (const [term, meaning] of unexplained) {
    const word = element("span", { className: "mp-term", "aria-description": meaning });
    const pieces = wrapping(text, term, word);
    if (!pieces) continue;
    // As a popover it is not cut off by the box.
    const tip = element("span", { className: "mp-meaning", popover: "auto", role: "tooltip" });
    tip.dataset.meaning = meaning;
    word.append(tip);
    word.onclick = word.onmouseenter = () => {
      const { left, top } = word.getBoundingClientRect();
      tip.togglePopover(true);
      tip.style.left = `${Math.max(8, Math.min(left, innerWidth - tip.offsetWidth - 8))}px`;
      tip.style.top = `${Math.max(0, top - tip.offsetHeight - 6)}px`;
    };
    word.onmouseleave = () => tip.togglePopover(false);
    unexplained.delete(term);
    return pieces;
  }
  return [text];
}

/**
 * @param {string} text
 * @param {string} name a single letter is left alone, since it may be the article
 */
export const withBold = (text, name) => (name.length > 1 && wrapping(text, name, element("strong"))) || [text];

/** @template Content */
export class Reason {
  /**
   * @param {Content[]} contents all that it will have to show
   * @param {(content: Content) => number} length roughly, in letters
   * @param {(content: Content) => (Node | string)[]} render
   */
  constructor(contents, length, render) {
    this.contents = contents;
    this.render = render;
    this.wordiest = () => [...this.contents].sort((a, b) => length(b) - length(a)).slice(0, MAX_SENTENCES_MEASURED);
    this.words = element("div");
    this.element = element("div", { className: "mp-reason", role: "status" }, this.words);
  }

  /** @param {Content} content */
  show(content) {
    this.words.replaceChildren(...this.render(content));
  }

  /** The height that the wordiest content needs. */
  measure() {
    const shown = [...this.words.childNodes];
    this.element.style.height = "";
    const heights = this.wordiest().map((content) => {
      this.show(content);
      return this.element.offsetHeight;
    });
    this.words.replaceChildren(...shown);
    return Math.max(...heights) + 1;
  }
}

/**
 * Gives reasons one height, which holds at every step. They take smaller type, and in the end scroll, to stay in `max`.
 * @param {Reason<any>[]} reasons
 * @param {number} max
 */
export function fitReasons(reasons, max) {
  let needed = 0;
  for (const tight of [false, true]) {
    for (const { element: box } of reasons) box.classList.toggle("mp-tight", tight);
    needed = Math.max(...reasons.map((reason) => reason.measure()));
    if (needed <= max) break;
  }
  const height = Math.min(needed, Math.round(1.4 * max));
  for (const { element: box } of reasons) {
    box.style.height = `${height}px`;
    if (needed > height) box.tabIndex = 0;
    else box.removeAttribute("tabindex");
  }
  return height;
}
