// Prints a page that Python sends, through a frame that nobody sees.

let printed = "";

/** @param {{ data: { html: string, request: string } }} component */
export default function ({ data }) {
  if (data.request === printed) return;
  printed = data.request;
  document.querySelector(".mp-print")?.remove();
  const frame = Object.assign(document.createElement("iframe"), { className: "mp-print", title: "The report" });
  frame.style.cssText = "position: fixed; left: -1000px; width: 800px; visibility: hidden";
  frame.onload = () => frame.contentWindow?.print();
  frame.srcdoc = data.html;
  document.body.append(frame); // not in the component, which the next run of the page removes
}
