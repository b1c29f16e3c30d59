// The shapes of markers, in the tree and in legends.

/** @type {(corners: number, radius: (corner: number) => number, turn?: number) => number[][]} */
const ring = (corners, radius, turn = 0) =>
  Array.from({ length: corners }, (_, at) =>
    [Math.sin, Math.cos].map((wave) => radius(at) * wave((2 * Math.PI * (at + turn)) / corners)),
  );
const plus = (/** @type {number} */ turn) => ring(12, (at) => (at % 3 === 2 ? 0.55 : 1.25), turn);
/** @type {Record<string, number[][]>} Under plotly's names, so that a rule has one marker in every picture. */
const CORNERS = {
  square: ring(4, () => 1.4, 0.5),
  diamond: ring(4, () => 1.3),
  hexagon: ring(6, () => 1),
  star: ring(10, (at) => (at % 2 ? 1.3 : 0.55)),
  "triangle-down": ring(3, () => 1.25),
  "triangle-up": ring(3, () => 1.25, 0.5),
  "triangle-left": ring(3, () => 1.25, -0.75),
  "triangle-right": ring(3, () => 1.25, 0.75),
  cross: plus(-0.5),
  x: plus(1),
};

/**
 * An SVG path. A symbol that is not listed is a circle, which can be stretched to a pill.
 * @param {string} symbol
 * @param {number} radius
 * @param {number} stretch to each side
 * @param {number[]} centre
 */
export function outlineOf(symbol, radius, stretch = 0, centre = [0, 0]) {
  const point = (/** @type {number[]} */ offsets) => offsets.map((by, axis) => (centre[axis] + by).toFixed(1));
  const corners = CORNERS[symbol]?.map((corner) => point(corner.map((value) => value * radius)));
  if (corners) return `M${corners.join("L")}Z`;
  const cap = (/** @type {number} */ side) =>
    `${point([side * stretch, -side * radius])}A${radius},${radius} 0 0 1 ${point([side * stretch, side * radius])}`;
  return `M${cap(1)}L${cap(-1)}Z`;
}
