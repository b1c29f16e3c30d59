// Share. Only the browser knows the player's step, so it tells Python its address, and gets back what to offer.
import { button, element } from "../../player/assets/shell/dom.js";
import { ownTabAddress } from "./framing.js";

/**
 * @typedef {{ url: string, qr: string | null }} Link
 * @typedef {{ address?: string, links?: Link[], note?: string }} Offer Made by views/share.py for `address`.
 * @typedef {HTMLElement & { minproc?: { address: string, drawn?: string, watcher: IntersectionObserver } | null }} Parent
 */

/** @param {Link} link */
function qrCode({ url, qr }) {
  return element("img", { src: qr, alt: `QR code of the link to ${new URL(url).host}`, className: "mp-qr" });
}

/**
 * Fills the window, for a projector. Any click or Escape closes it.
 * @param {Link} link
 * @param {HTMLElement} host
 */
function project(link, host) {
  const caption = element("p", {}, new URL(link.url).host);
  const dialog = element("dialog", { className: "mp-projected", "aria-label": "QR code" }, qrCode(link), caption);
  dialog.append(button("Close", () => dialog.close()));
  dialog.onclick = () => dialog.close();
  dialog.onclose = () => dialog.remove();
  host.append(dialog);
  dialog.showModal();
}

/**
 * @param {HTMLElement} host
 * @param {Link[]} links
 * @param {string} note
 */
function draw(host, links, note, chosen = 0) {
  const link = links[chosen];
  const field = element("input", { readOnly: true, value: link.url, "aria-label": "Link to this view" });
  field.onfocus = () => field.select();
  const copy = button("Copy", () => {
    field.select();
    // navigator.clipboard does not exist on plain HTTP, which is how a class is served.
    copy.textContent = document.execCommand("copy") ? "Copied" : "Press Ctrl+C";
  });
  host.replaceChildren(element("b", {}, "Share a link"), element("div", {}, field, copy), element("p", {}, note));
  if (links.length > 1) {
    const choice = element("select", {}, ...links.map(({ url }) => element("option", {}, new URL(url).hostname)));
    choice.selectedIndex = chosen;
    choice.onchange = () => {
      draw(host, links, note, choice.selectedIndex);
      host.querySelector("select")?.focus();
    };
    host.append(element("label", {}, "This machine's address ", choice));
  }
  const enlarge = button("Show it large", () => project(link, host));
  if (link.qr) host.append(element("div", {}, qrCode(link), enlarge));
}

/** @param {{ data: Offer, parentElement: Parent, setStateValue: (name: string, value: string) => void }} component */
export default function ({ data, parentElement, setStateValue }) {
  const host = /** @type {HTMLElement} */ (parentElement.querySelector(".mp-share"));
  if (!parentElement.minproc) {
    // The address is taken whenever Share comes into view, and then holds still while a player goes on.
    const watcher = new IntersectionObserver((entries) => {
      const state = parentElement.minproc;
      if (!state || !entries.at(-1)?.isIntersecting || state.address === ownTabAddress()) return;
      state.address = ownTabAddress();
      if (state.address === state.drawn) return;
      state.drawn = undefined;
      host.replaceChildren("Making the link …");
      setStateValue("address", state.address);
    });
    watcher.observe(host);
    parentElement.minproc = { address: "", watcher };
  }
  const state = parentElement.minproc;
  if (data.links && data.address === (state.address || ownTabAddress()) && data.address !== state.drawn) {
    state.drawn = data.address;
    draw(host, data.links, data.note ?? "");
  }
  return () => {
    state.watcher.disconnect();
    parentElement.minproc = null;
  };
}
