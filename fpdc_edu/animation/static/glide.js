// @ts-check
// The marks on the way from one frame to another. `between` in marks.py does the same for GIFs.

import { bytes } from "./dom.js";
/** @import { Layout, Marks, PackedMarks } from "./types.js" */

const GRID = 4000; // whole numbers to one unit, in the points' packed coordinates

/**
 * @param {PackedMarks} packed
 * @param {Layout} layout
 * @param {number} index
 * @returns {Marks}
 */
export function unpack(packed, { field }, index) {
  return {
    ...packed,
    index,
    points: Array.from(new Int16Array(bytes(packed.points).buffer), (value) => value / GRID),
    colors: [...bytes(packed.colors)],
    images: packed.images ? [...bytes(packed.images)] : null,
    field: field ? [...bytes(field)] : null,
    arrived: 1,
  };
}

/**
 * Between neighbouring planes the view turns as Python has worked out. Between any others it is a
 * straight blend, which is a linear view too.
 * @param {Marks} a
 * @param {Marks} b
 * @param {number} t from 0 to 1
 * @returns {Marks}
 */
export function between(a, b, t) {
  const samePlane = a.plane === b.plane;
  const forward = b.plane === a.plane + 1;

  /** @template {number[] | null} T @param {number[] | null} start @param {T} end @returns {T} */
  const mixed = (start, end) => (start && end ? /** @type {T} */ (blend(start, end, t)) : end);
  /** @template {number[] | null} T @param {number[] | null} start @param {T} end @returns {T} */
  const turned = (start, end) => {
    if (start && end && forward && b.turn) return /** @type {T} */ (turn(start, end, b.turn, t));
    if (start && end && a.plane === b.plane + 1 && a.turn) return /** @type {T} */ (turn(end, start, a.turn, 1 - t));
    return mixed(start, end);
  };
  /** @param {number[] | null} field @param {number[] | null} other */
  const blankIfNone = (field, other) => field ?? other?.map(() => 255) ?? null;

  return {
    ...b,
    plane: samePlane ? b.plane : NaN,
    points: turned(a.points, b.points),
    colors: mixed(a.colors, b.colors),
    centers: turned(a.centers, b.centers),
    images: mixed(a.images, b.images),
    trail: samePlane ? (a.index < b.index ? a : b).trail : [],
    ellipses: mixed((forward && b.unsqueezed) || a.ellipses, b.ellipses),
    arrows: turned(a.arrows, b.arrows),
    leading: mixed(a.leading, b.leading),
    sheet: mixed(a.sheet, b.sheet),
    field: mixed(blankIfNone(a.field, b.field), blankIfNone(b.field, a.field)),
    arrived: t,
  };
}

/** @param {number[]} start @param {number[]} end @param {number} t */
function blend(start, end, t) {
  const mixture = end.slice();
  for (let i = 0; i < end.length; i++) mixture[i] = start[i] + t * (end[i] - start[i]);
  return mixture;
}

/**
 * start · M + end · N, where `weights` lists the 2 × 2 matrices M and N at even steps of time.
 * @param {number[]} start
 * @param {number[]} end
 * @param {number[]} weights
 * @param {number} t
 */
function turn(start, end, weights, t) {
  const steps = weights.length / 8 - 1;
  const step = Math.min(Math.floor(t * steps), steps - 1);
  const w = blend(weights.slice(8 * step), weights.slice(8 * step + 8, 8 * step + 16), t * steps - step);
  return end.map((_, i) => {
    const axis = i % 2;
    const x = i - axis;
    return start[x] * w[axis] + start[x + 1] * w[2 + axis] + end[x] * w[4 + axis] + end[x + 1] * w[6 + axis];
  });
}
