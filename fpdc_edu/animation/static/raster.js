// @ts-check
// Discs and rings written straight into pixels. Without a GPU, a canvas's own arcs are too slow
// for 2,000 points that each have their own colour.

/**
 * Paint what lies between two radii, with smooth edges, over what is there. All is in pixels.
 * @param {ImageData} image
 * @param {number} x
 * @param {number} y
 * @param {number} inner 0 for a disc
 * @param {number} outer
 * @param {ArrayLike<number>} colors red, green and blue, for one colour after another
 * @param {number} which of them
 * @param {number} opacity
 */
export function paintRing({ data, width, height }, x, y, inner, outer, colors, which, opacity) {
  const right = Math.min(Math.ceil(x + outer), width);
  const bottom = Math.min(Math.ceil(y + outer), height);
  const red = colors[3 * which] | 0;
  const green = colors[3 * which + 1] | 0;
  const blue = colors[3 * which + 2] | 0;
  for (let row = Math.max(Math.floor(y - outer), 0); row < bottom; row++) {
    const dy = row + 0.5 - y;
    for (let column = Math.max(Math.floor(x - outer), 0); column < right; column++) {
      const dx = column + 0.5 - x;
      const distance = Math.sqrt(dx * dx + dy * dy);
      let cover = outer + 0.5 - distance;
      if (inner && distance + 0.5 - inner < cover) cover = distance + 0.5 - inner;
      if (cover <= 0) continue;
      const at = 4 * (row * width + column);
      const alpha = (255 * opacity * (cover < 1 ? cover : 1) + 1) | 0;
      const under = (data[at + 3] * (256 - alpha)) >> 8;
      const whole = alpha + under;
      data[at] = under ? (alpha * red + under * data[at]) / whole : red;
      data[at + 1] = under ? (alpha * green + under * data[at + 1]) / whole : green;
      data[at + 2] = under ? (alpha * blue + under * data[at + 2]) / whole : blue;
      data[at + 3] = whole;
    }
  }
}
