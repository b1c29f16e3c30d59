// The words above the lines and bands of a Gantt chart.
/** @import { PlotlyObject, Sheet } from "../payload.js" */
/** @import { Range } from "../shell/numbers.js" */
/** @import { Geometry } from "./geometry.js" */
import { rulerFor } from "../chart/labels.js";
import { clamp, spread } from "../shell/numbers.js";
import { HEADING_GAP, HEADING_LINE } from "./geometry.js";

const MAX_HEADINGS = 2;

/**
 * Of two headings the earlier ends at its line and the later begins at its own, as far as the chart's edges allow.
 * @param {PlotlyObject[]} annotations each named by its mark
 * @param {Sheet} sheet
 * @param {Range} range the time in view
 * @param {Geometry} geometry
 */
export function placeHeadings(annotations, { starts, ends }, [low, high], geometry) {
  const { look, margin, headingSize } = geometry;
  const ruler = rulerFor(look);
  const plotWidth = look.width - margin.l - margin.r;
  const shown = annotations
    .filter(({ name }) => ends[name] >= low && starts[name] <= high)
    .slice(-MAX_HEADINGS)
    .sort((a, b) => starts[a.name] - starts[b.name]);
  const boxes = shown.map(({ name, text }, index) => {
    const half = ((ruler(text) + HEADING_GAP) * headingSize) / 2;
    const pixel = margin.l + ((clamp(starts[name], low, high) - low) / (high - low)) * plotWidth;
    return { at: index === 0 && shown.length > 1 ? pixel - half : pixel + half, left: half, right: half };
  });
  const lines = boxes.reduce((sum, { left }) => sum + 2 * left, 0) > look.width ? geometry.headingLines : 1;
  const middles = lines > 1 ? boxes.flatMap((box) => spread([box], look.width)) : spread(boxes, look.width);
  return shown.map((heading, index) => ({
    ...heading,
    font: { ...heading.font, size: headingSize },
    xref: "paper",
    x: 0,
    xanchor: "center",
    xshift: middles[index] - margin.l,
    yshift: (index % lines) * HEADING_LINE * look.size,
  }));
}
