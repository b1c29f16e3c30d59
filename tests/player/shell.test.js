import assert from "node:assert/strict";
import { test } from "node:test";
import { numeric } from "../../minproc/player/assets/chart/figure.js";
import { barLabel } from "../../minproc/player/assets/chart/labels.js";
import { countsOverTime } from "../../minproc/player/assets/gantt/many.js";
import { Picker } from "../../minproc/player/assets/gantt/sheet.js";
import { countUpTo, following, inside, scaled } from "../../minproc/player/assets/shell/numbers.js";

test("a step's marks are picked out of the layers, whatever the number of values that a mark has", () => {
  const bars = { x: [1, 2, 3], "marker.color": ["red", "green", "blue"] };
  const picker = new Picker([
    { part: "data", style: { marker: { opacity: 1 } }, members: [0, 2, 4], columns: bars },
    { part: "data", style: {}, members: [1, 2], columns: { x: [5, 6, null, 7, 8, null] } },
    { part: "data", style: {}, members: [5], columns: { x: [0] } },
    { part: "shapes", style: { type: "line" }, members: [3], columns: { x0: [9] } },
  ]);
  assert.deepEqual(picker.pick([2, 3, 4]), {
    data: [
      { marker: { opacity: 1, color: ["green", "blue"] }, x: [2, 3], meta: [2, 4], uid: "layer0" },
      { x: [7, 8, null], meta: [2], uid: "layer1" },
    ],
    shapes: [{ type: "line", x0: 9, name: "3" }],
    annotations: [],
  });
});

test("a view follows, zooms and stays inside the whole", () => {
  assert.deepEqual(following([0, 10], 3, 4), [0, 10]);
  assert.deepEqual(following([0, 10], 20, 22), [16, 26]);
  assert.deepEqual(scaled([0, 10], 0.5, 0.2), [1, 6]);
  assert.deepEqual(inside([16, 26], [0, 20]), [10, 20]);
  assert.deepEqual(inside([-5, 40], [0, 20]), [0, 20]);
  assert.deepEqual(
    [0, 1, 4, 9].map((limit) => countUpTo([1, 4, 4, 7], limit)),
    [0, 1, 3, 4],
  );
});

test("plotly's dates are read without a time zone, however much of them is given", () => {
  const day = Date.UTC(2000, 0, 1);
  const dates = ["2000-01-01", "2000-01-01 08", "2000-01-01 08:00:01.5"];
  assert.deepEqual(dates.map(numeric), [day, day + 28_800_000, day + 28_801_500]);
});

test("a bar's label is whole, wrapped, small, cut between letters, or left out", () => {
  const ruler = (line) => line.replace(/&\w+;/g, "&").length / 2;
  const fit = (label, width, height) => Object.values(barLabel(label, { width, height, size: 14 }, ruler));
  assert.deepEqual(fit("Blood<br>tests", 90, 40), ["Blood tests", 14]);
  assert.deepEqual(fit("Blood tests", 40, 40), ["Blood<br>tests", 14]);
  assert.deepEqual(fit("Blood tests", 32, 40), ["Blood<br>tests", 12]);
  assert.deepEqual(fit("R&amp;D&amp;more&amp;x", 43, 14), ["R&amp;D&amp;m…", 12]);
  assert.deepEqual(fit("Render frame 12", 55, 14), ["Rende…12", 12]);
  assert.deepEqual(fit("Blood tests", 20, 40), ["", 12]);
  assert.deepEqual(fit("A", 90, 9), ["", 12]);
});

test("the strip of busy processors counts the bars under way at every time", () => {
  const starts = Array.from({ length: 40 }, (_, mark) => (mark * 7) % 23);
  const ends = starts.map((start, mark) => start + 1 + (mark % 5));
  const marks = [...starts.keys()].filter((mark) => mark % 3);
  const { times, counts } = countsOverTime(marks, { starts, ends });
  for (let time = 0; time < 30; time++) {
    const underWay = marks.filter((mark) => starts[mark] <= time && time < ends[mark]);
    assert.equal(counts[countUpTo(times, time) - 1] ?? 0, underWay.length);
  }
});
