// The dashboard inside a frame, such as a course page's.
import { button, element } from "../../player/assets/shell/dom.js";
import { hasUploadCookie, uploadFieldOf } from "./streamlit_internals.js";

const EMBEDDING = /^embed(_options)?(=|$)/i; // Streamlit's own parameters

const parameters = () => location.search.slice(1).split("&").filter(Boolean);

/** The address's parameters about embedding, each followed by "&". */
export function embedding() {
  return parameters()
    .filter((parameter) => EMBEDDING.test(parameter))
    .map((parameter) => `${parameter}&`)
    .join("");
}

/** The address's query without them. */
export function ownQuery() {
  return parameters()
    .filter((parameter) => !EMBEDDING.test(parameter))
    .join("&");
}

export function ownTabAddress() {
  return Object.assign(new URL(location.href), { search: ownQuery(), hash: "" }).href;
}

/** @param {Event} event */
function explainInstead(event) {
  const field = uploadFieldOf(event.target);
  if (!field || hasUploadCookie()) return;
  event.preventDefault();
  event.stopPropagation();
  const link = element("a", { href: ownTabAddress(), target: "_blank" }, "Open minproc in its own tab");
  const why = "Your browser allows no upload while minproc is inside another site's page. ";
  const close = button("Close", () => dialog.close());
  const text = element("p", {}, why, link, " to upload.");
  const dialog = element("dialog", { "aria-label": "No upload here" }, text, close);
  dialog.style.cssText = "max-width: 26rem; padding: 1.25rem; border: 1px solid #888; border-radius: 6px";
  dialog.style.fontFamily = getComputedStyle(field).fontFamily;
  dialog.onclose = () => dialog.remove();
  field.after(dialog); // inside an open menu, which would close at a click elsewhere
  dialog.showModal();
}

/** May be called again. */
export function explainRefusedUploads() {
  if (window.self === window.top) return;
  for (const type of ["click", "drop"]) document.addEventListener(type, explainInstead, { capture: true });
}
