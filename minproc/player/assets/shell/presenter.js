// Present: the player alone on the screen, in large type. The views look at `mode.presenting` to hide what is to come.
/** @import { Stage } from "./player.js" */
import { button, element } from "./dom.js";

export class Presenter {
  /**
   * @param {HTMLElement} root
   * @param {Stage} stage
   */
  constructor(root, stage) {
    this.root = root;
    this.stage = stage;
    // A modal dialog covers the page, headline and all, and takes it away from the keyboard and screen readers too.
    this.dialog = element("dialog", { className: "mp-stage", "aria-label": "Presentation" });
    this.dialog.onclose = () => stage.mode.presenting && !this.dialog.open && this.present(false);
    const toggle = () => this.present(!stage.mode.presenting);
    this.control = Object.assign(button("Present", toggle), { className: "mp-button mp-unless-small" });
    this.entry = Object.assign(stage.bar.show.action("Present", toggle), { className: "mp-when-small" });
    stage.bar.jumps.append(this.entry);
    stage.bar.element.append(this.control);
  }

  /** @param {boolean} on */
  present(on) {
    const { root, dialog, control } = this;
    const { mode, transport, resize } = this.stage;
    const switched = on !== Boolean(mode.presenting);
    mode.presenting = transport.hidesTotal = on;
    root.classList.toggle("mp-presenting", on);
    control.textContent = this.entry.textContent = on ? "Leave" : "Present";
    control.title = on ? "Key: Esc" : "Large type, with the outcome hidden. PageUp and PageDown step.";
    if (on) {
      dialog.append(root);
      dialog.showModal();
      root.focus();
    } else if (switched) {
      dialog.close();
      dialog.before(root);
      (control.offsetParent ? control : root).focus({ preventScroll: true });
    }
    // The last step is the outcome.
    transport.goTo(on && switched && transport.step === transport.last ? 0 : transport.step);
    resize();
  }
}
