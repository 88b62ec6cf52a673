// @ts-check
// The picture: Matplotlib's bitmap of a frame, and over it the marks, which glide.

import { contextOf, element, reducedMotion } from "./dom.js";
import { between, unpack } from "./glide.js";
import { Plot } from "./plot.js";
/** @import { Frame, Marks, Place, Tile } from "./types.js" */

const LEAST_EASED = 300; // milliseconds: quicker glides follow one another at an even speed

export class Picture {
  /** @param {HTMLElement} node @param {() => void} onMove called whenever the marks have moved */
  constructor(node, onMove) {
    this.node = node;
    this.onMove = onMove;
    this.bitmap = node.appendChild(element("canvas"));
    /** @type {Plot[]} */
    this.plots = [];
    /** @type {Marks[]} Where each plot's marks are going. */
    this.targets = [];
    this.angles = [0, 0];
    this.timer = 0;
  }

  /**
   * @param {Frame} frame
   * @param {Tile[]} tiles its bitmap
   * @param {number} index
   * @param {number} duration of the glide, in milliseconds. With 0, one that is under way goes on.
   */
  show(frame, tiles, index, duration) {
    const [width, height] = frame.size ?? [1, 1];
    if (this.bitmap.width !== width || this.bitmap.height !== height) Object.assign(this.bitmap, { width, height });
    for (const { image, x, y } of tiles) contextOf(this.bitmap).drawImage(image, x, y);

    const sameFrame = this.targets[0]?.index === index;
    this.targets = frame.marks.map((marks, i) => unpack(marks, frame.layouts[i], index));
    for (const plot of this.plots.splice(this.targets.length)) plot.node.remove();
    this.targets.forEach((marks, i) => {
      this.plots[i] ??= new Plot(this.node, frame.layouts[i], marks);
      this.plots[i].layout = frame.layouts[i];
    });
    this.fit(false);
    if (duration && !reducedMotion()) this.glide(duration);
    else if (!(sameFrame && this.timer)) this.arrive();
  }

  /** @param {number} duration */
  glide(duration) {
    cancelAnimationFrame(this.timer);
    const starts = this.plots.map((plot) => plot.marks);
    const started = performance.now();
    const tick = () => {
      const t = (performance.now() - started) / duration;
      if (t >= 1) return this.arrive();
      const eased = duration < LEAST_EASED ? t : t * t * (3 - 2 * t);
      this.plots.forEach((plot, i) => (plot.marks = between(starts[i], this.targets[i], eased)));
      this.draw();
      this.timer = requestAnimationFrame(tick);
    };
    this.node.dataset.gliding = "";
    this.timer = requestAnimationFrame(tick);
  }

  arrive() {
    this.stop();
    this.plots.forEach((plot, i) => (plot.marks = this.targets[i]));
    this.draw();
  }

  stop() {
    cancelAnimationFrame(this.timer);
    this.timer = 0;
    delete this.node.dataset.gliding;
  }

  /** Follow a change of size, or of the 3-D view's angles. */
  fit(redraw = true) {
    const { clientWidth, clientHeight } = this.node;
    for (const plot of this.plots) plot.fit(clientWidth, clientHeight, this.angles);
    if (redraw) this.draw();
  }

  draw() {
    for (const plot of this.plots) plot.draw();
    this.onMove();
  }

  /**
   * Move a centre or a point with the hand, without waiting for the kernel.
   * @param {{center?: number, point?: number}} which
   * @param {Place} shift since it was taken hold of
   */
  hold(which, shift) {
    const [plot] = this.plots;
    const at = 2 * (which.center ?? which.point ?? 0);
    const from = plot.held?.from ?? this.targets[0][which.center === undefined ? "points" : "centers"].slice(at, at + 2);
    plot.held = { ...which, from, shift };
    this.arrive();
  }

  release() {
    for (const plot of this.plots) plot.held = null;
  }

  /** Where all the plots' points, or centres, are now. @param {"point" | "center"} kind */
  places(kind) {
    return this.plots.flatMap((plot) => plot.inPicture(plot.spots(kind)));
  }

  /** @param {(number[] | null)[]} packed a place in each plot */
  placesOf(packed) {
    return this.plots.flatMap((plot, i) => plot.inPicture(plot.project(packed[i] ?? [])));
  }
}
