// Saves a picture for a slide: with its title above and its legend below, as PNG or SVG.
/** @import { Look } from "../shell/dom.js" */
/** @import { Figure } from "./figure.js" */
/** @import { Key } from "./legend.js" */
import { element, measureIn, svg } from "../shell/dom.js";
import { fitted } from "./figure.js";
import { SWATCH, swatch } from "./legend.js";

/**
 * @typedef {object} Slide
 * @property {string} title
 * @property {string} fileName Without its ending.
 * @property {Key[]} [keys]
 * @property {(look: Look) => SVGSVGElement | Promise<SVGSVGElement>} draw The picture, with a width and a height.
 */

const PNG_SCALE = 2;
const FAMILY = "Arial, Helvetica, sans-serif"; // the page's font does not travel with the file
// In pixels.
const MIN_WIDTH = 720;
const MARGIN = 20;
const TITLE_SIZE = 18;
const LINE = 26;

/**
 * @param {any} Plotly
 * @param {Figure} figure
 * @param {Look} look
 */
export async function figureAsSvg(Plotly, figure, look) {
  const size = { width: look.width, height: figure.layout.height };
  const text = await Plotly.toImage(fitted(figure, look), { format: "svg", imageDataOnly: true, ...size });
  const { documentElement } = new DOMParser().parseFromString(text, "image/svg+xml");
  return /** @type {SVGSVGElement} */ (/** @type {Element} */ (documentElement));
}

/**
 * Where each of some widths goes, when they flow like words.
 * @param {number[]} widths
 * @param {number} room
 */
function flow(widths, room) {
  let [x, line] = [0, 0];
  return widths.map((width) => {
    if (x && x + width > room) [x, line] = [0, line + 1];
    x += width;
    return { x: x - width, line };
  });
}

/**
 * @param {string} title
 * @param {Look} look
 */
function titleLines(title, look) {
  const words = title.split(" ");
  const measure = measureIn({ ...look, size: 1.1 * TITLE_SIZE }); // bold is wider
  const widths = words.map((word) => measure(`${word} `));
  /** @type {string[][]} */
  const lines = [];
  flow(widths, look.width).forEach(({ line }, word) => {
    lines[line] = [...(lines[line] ?? []), words[word]];
  });
  return lines.map((line) => line.join(" "));
}

/**
 * @param {Slide} slide
 * @param {Look} look
 */
async function composed({ title, keys = [], draw }, look) {
  const lines = titleLines(title, look);
  const type = { x: MARGIN, "font-size": TITLE_SIZE, "font-weight": 700 };
  const heading = lines.map((text, line) => svg("text", { ...type, y: MARGIN + TITLE_SIZE + line * LINE }, [text]));
  const top = MARGIN + lines.length * LINE + 8;
  const picture = await draw(look);
  const bottom = top + Number(picture.getAttribute("height")) + 8;
  const widths = keys.map(({ text }) => SWATCH + 6 + measureIn(look)(text) + 20);
  const places = flow(widths, look.width);
  const legend = keys.map((key, index) => {
    const transform = `translate(${MARGIN + places[index].x},${bottom + places[index].line * LINE})`;
    return svg("g", { transform }, [swatch(key), svg("text", { x: SWATCH + 6, y: 13 }, [key.text])]);
  });
  const [width, height] = [look.width + 2 * MARGIN, bottom + ((places.at(-1)?.line ?? -1) + 1) * LINE + MARGIN / 2];
  return svg("svg", { width, height, fill: look.colour, "font-family": look.family, "font-size": look.size }, [
    svg("rect", { width, height, fill: look.background }),
    ...heading,
    svg("g", { transform: `translate(${MARGIN},${top})` }, [picture]),
    ...legend,
  ]);
}

/**
 * @param {Slide} slide
 * @param {Look} look of the picture on the page
 * @param {"png" | "svg"} format
 */
export async function saveSlide(slide, look, format) {
  const whole = await composed(slide, { ...look, family: FAMILY, width: Math.max(look.width, MIN_WIDTH) });
  let href = `data:image/svg+xml;charset=utf-8,${encodeURIComponent(new XMLSerializer().serializeToString(whole))}`;
  if (format === "png") {
    const image = element("img", { src: href });
    await image.decode();
    const canvas = element("canvas", { width: PNG_SCALE * image.width, height: PNG_SCALE * image.height });
    canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
    href = canvas.toDataURL("image/png");
  }
  const stem = slide.fileName.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? ["minproc"];
  element("a", { href, download: `${stem.join("-")}.${format}` }).click();
}
