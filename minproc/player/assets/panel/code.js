// An algorithm's lines, with the one that acted lit and the answer that each check gave.
/** @import { CodeLine, Trail } from "../payload.js" */
import { element } from "../shell/dom.js";

export class CodeView {
  /** @param {CodeLine[]} code */
  constructor(code) {
    this.lines = code.map(([key, text, depth]) => {
      const words = element("span", {}, text);
      words.style.paddingLeft = `${depth}em`;
      const answer = element("span", { className: "mp-answer" });
      return { key, answer, element: element("li", {}, words, answer) };
    });
    this.element = code.length
      ? element("ol", { className: "mp-code" }, ...this.lines.map((line) => line.element))
      : element("p", { className: "mp-no-code" }, "There are no lines to follow for this algorithm.");
  }

  /**
   * @param {Trail} trail
   * @returns {HTMLElement | undefined} the line that is lit
   */
  draw([lit, answers]) {
    const answerOf = new Map(answers);
    for (const { key, answer, element: line } of this.lines) {
      answer.textContent = answerOf.get(key) ?? "";
      line.ariaCurrent = key === lit ? "step" : null;
    }
    return this.lines.find(({ key }) => key === lit)?.element;
  }
}
