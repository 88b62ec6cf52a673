// @ts-check
// The geometry of the 3-D view's box. `_Box` in panels/artists.py is the same for stills.

/** Pairs of corners. Two share an edge if their numbers differ in one bit. */
export const EDGES = [0, 1, 2, 3, 4, 5, 6, 7].flatMap((a) => [1, 2, 4].filter((bit) => !(a & bit)).map((bit) => [a, a | bit]));

/** @param {number[]} flat @param {number} size */
export function chunks(flat, size) {
  return Array.from({ length: flat.length / size }, (_, i) => flat.slice(i * size, (i + 1) * size));
}

/** @param {number[]} u @param {number[]} v */
export function dot(u, v) {
  return u.reduce((sum, value, i) => sum + value * v[i], 0);
}

/** The directions that point right and up on the screen. @param {number[]} angles */
export function camera([a, e]) {
  return [
    [Math.cos(a), -Math.sin(a), 0],
    [Math.sin(a) * Math.sin(e), Math.cos(a) * Math.sin(e), Math.cos(e)],
  ];
}

/**
 * The outline of a line or a plane through the origin, as far as it lies in the box.
 * @param {number[][]} corners
 * @param {number[][]} directions one or two
 */
export function cut(corners, [u, v]) {
  if (!v) {
    const walls = u.map((step, j) => (step ? [corners[0][j] / step, corners[7][j] / step] : [-Infinity, Infinity]));
    const ends = [Math.max(...walls.map((pair) => Math.min(...pair))), Math.min(...walls.map((pair) => Math.max(...pair)))];
    return ends.map((length) => u.map((step) => step * length));
  }
  const normal = [0, 1, 2].map((j) => u[(j + 1) % 3] * v[(j + 2) % 3] - u[(j + 2) % 3] * v[(j + 1) % 3]);
  const heights = corners.map((corner) => dot(corner, normal));
  const crossings = EDGES.filter(([a, b]) => heights[a] < 0 !== heights[b] < 0).map(([a, b]) =>
    corners[a].map((value, j) => value + ((corners[b][j] - value) * heights[a]) / (heights[a] - heights[b])),
  );
  /** @param {number[]} place */
  const bearing = (place) => Math.atan2(dot(place, u), dot(place, v));
  return crossings.sort((p, q) => bearing(p) - bearing(q));
}
