// The dashboard's one plotly.js, fetched when a chart first needs it. components.py sets the address.
import { onServer } from "./streamlit_internals.js";

const RETRY_MILLISECONDS = 3000; // a hall's Wi-Fi drops requests
const page = /** @type {{ minprocPlotlyUrl?: string, minprocPlotly?: Promise<any>, Plotly?: any }} */ (window);

/** @param {(Plotly: any) => void} loaded */
function fetchPlotly(loaded) {
  const script = Object.assign(document.createElement("script"), { src: onServer(page.minprocPlotlyUrl ?? "") });
  script.onload = () => loaded(page.Plotly);
  script.onerror = () => {
    script.remove();
    setTimeout(fetchPlotly, RETRY_MILLISECONDS, loaded);
  };
  document.head.append(script);
}

export function plotlyLoaded() {
  page.minprocPlotly ??= new Promise(fetchPlotly);
  return page.minprocPlotly;
}
