// Mounts the chart of Your turn and of Practice in a Streamlit page.
/** @import { PositionPayload } from "../../player/assets/payload.js" */
import { unpack } from "../../player/assets/payload.js";
import { PositionView } from "../../player/assets/views/position.js";
import { plotlyLoaded } from "./plotly_ready.js";

/**
 * @param {object} component
 * @param {{ packed: string, about: string, picks: boolean }} component.data
 * @param {HTMLElement & { minproc?: { packed: string, view: Promise<PositionView> } | null }} component.parentElement
 * @param {(name: string, value: object) => void} component.setTriggerValue
 */
export default function ({ data, parentElement, setTriggerValue }) {
  const before = parentElement.minproc;
  const mount = async () => {
    const view = new PositionView(await plotlyLoaded(), data.about);
    parentElement.querySelector(".mp-host")?.replaceChildren(view.element);
    return view;
  };
  // Each move waits for the one before it, so that the last is the one that stays.
  const view = (before?.view ?? mount()).then(async (mounted) => {
    mounted.onpick = data.picks ? (number) => setTriggerValue("task", { number }) : null;
    if (before?.packed === data.packed) mounted.draw();
    else mounted.show(/** @type {PositionPayload} */ (await unpack(data.packed)));
    return mounted;
  });
  parentElement.minproc = { packed: data.packed, view };
  return () => {
    parentElement.minproc?.view.then((mounted) => mounted.remove());
    parentElement.minproc = null;
  };
}
