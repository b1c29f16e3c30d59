// All that our scripts need of Streamlit's page beyond its documented interface. page.css has the selectors for style.

const POLL_MILLISECONDS = 50;
const app = /** @type {HTMLElement | null} */ (document.querySelector("[data-testid=stApp]"));

export function isScriptRunning() {
  return (app?.getAttribute("data-test-script-state") ?? "notRunning") !== "notRunning";
}

/** Until then the page is half drawn, and a message would carry the values of controls that are about to change. */
export async function runEnded() {
  do await new Promise((waited) => setTimeout(waited, POLL_MILLISECONDS));
  while (isScriptRunning());
}

export function scrollToTop() {
  document.querySelector("[data-testid=stMain]")?.scrollTo(0, 0);
}

/** @param {() => void} act */
export function onReconnect(act) {
  if (!app) return;
  const changed = () => app.getAttribute("data-test-connection-state") === "CONNECTED" && act();
  new MutationObserver(changed).observe(app, { attributeFilter: ["data-test-connection-state"] });
}

/**
 * The upload field that holds `target`, if any.
 * @param {EventTarget | null} target
 */
export function uploadFieldOf(target) {
  return target instanceof Element ? target.closest("[data-testid=stFileUploaderDropzone]") : null;
}

/** Browsers withhold this cookie in another site's frame, and without it an upload ends in a bare 403. */
export function hasUploadCookie() {
  try {
    return document.cookie.includes("_streamlit_xsrf=");
  } catch {
    return false; // a sandboxed frame
  }
}

/**
 * `path` on the dashboard's server, under any base path. The page's own address can lack the last slash of that.
 * @param {string} path
 */
export function onServer(path) {
  const entry = /** @type {HTMLScriptElement | null} */ (document.querySelector("script[src*='static/js/']"));
  return new URL(path, entry ? new URL("../..", entry.src) : location.href).href;
}
