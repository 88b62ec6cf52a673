// @ts-check
// The marks of one points panel, on a canvas over Matplotlib's axes. It draws in typographic
// points, with the sizes and colours of panels/artists.py, and a test holds the two together.

import { clamp, contextOf, element } from "./dom.js";
import { paintRing } from "./raster.js";
import { EDGES, camera, chunks, cut, dot } from "./solid.js";
/** @import { Layout, Marks, Place } from "./types.js" */

/** @typedef {{center?: number, point?: number, from: number[], shift: Place}} Held */

const INK = "#1a1a1a";
const FONT = '"DejaVu Sans", Verdana, sans-serif';
const AROUND_THE_BOX = 1.14;
const TAU = 2 * Math.PI;

export class Plot {
  /** @param {HTMLElement} parent @param {Layout} layout @param {Marks} marks */
  constructor(parent, layout, marks) {
    this.layout = layout;
    /** What is on the canvas. */
    this.marks = marks;
    /** @type {Held | null} What the hand has moved, from a place, by shares of the picture. */
    this.held = null;
    this.field = element("canvas");
    this.canvas = element("canvas");
    this.scratch = element("canvas");
    this.context = contextOf(this.canvas);
    this.node = element("div", "", this.field, this.canvas);
    this.node.className = "fpdc-plot";
    this.pixels = new ImageData(1, 1);
    this.height = 0;
    /** For each axis of the canvas, the weights of a place's coordinates and then an offset. */
    this.axes = [[0], [0]];
    parent.append(this.node);
  }

  get dimensions() {
    return this.layout.style.corners ? 3 : 2;
  }

  /**
   * Take the Axes' place in a picture of this size, on whole pixels of the screen.
   * @param {number} width
   * @param {number} height
   * @param {number[]} angles of the 3-D view
   */
  fit(width, height, angles) {
    const { box, bounds, style } = this.layout;
    const [left, top, across, down] = box.map((share, i) => Math.round(share * (i % 2 ? height : width) * devicePixelRatio));
    if (this.canvas.width !== across || this.canvas.height !== down) Object.assign(this.canvas, { width: across, height: down });
    const inCss = Object.entries({ left, top, width: across, height: down });
    for (const [name, pixels] of inCss) this.node.style.setProperty(name, `${pixels / devicePixelRatio}px`);
    this.height = (style.width * box[3] * height) / (box[2] * width);

    const size = [style.width, -this.height];
    const directions = bounds ? [[1, 0], [0, 1]] : camera(angles);
    const corners = chunks(bounds ?? style.corners ?? [], this.dimensions);
    const seen = directions.map((direction) => corners.map((corner) => dot(corner, direction)));
    const scales = seen.map((values, i) => size[i] / (Math.max(...values) - Math.min(...values)));
    const oneScale = Math.min(...scales.map(Math.abs)) / AROUND_THE_BOX;
    this.axes = directions.map((direction, i) => {
      const scale = bounds ? scales[i] : oneScale * Math.sign(size[i]);
      const middle = (Math.max(...seen[i]) + Math.min(...seen[i])) / 2;
      return [...direction.map((weight) => weight * scale), Math.abs(size[i]) / 2 - middle * scale];
    });
  }

  /** A flat list of places, as [x, y] on the canvas. @param {number[]} flat */
  project(flat) {
    const { dimensions } = this;
    const [across, down] = this.axes;
    const spots = [];
    for (let i = 0; i < flat.length; i += dimensions) {
      let x = across[dimensions];
      let y = down[dimensions];
      for (let j = 0; j < dimensions; j++) {
        x += flat[i + j] * across[j];
        y += flat[i + j] * down[j];
      }
      spots.push([x, y]);
    }
    return spots;
  }

  /** The points or the centres on the canvas, with the one in the hand. @param {"point" | "center"} kind */
  spots(kind) {
    const { held, layout } = this;
    const spots = this.project(this.marks[`${kind}s`]);
    const number = held?.[kind];
    if (held && number !== undefined) {
      const size = [layout.style.width, this.height];
      spots[number] = this.project(held.from)[0].map((value, i) => clamp(value + (held.shift[i] / layout.box[2 + i]) * size[i], 0, size[i]));
    }
    return spots;
  }

  /** @param {number[][]} spots @returns {Place[]} */
  inPicture(spots) {
    const [left, top, across, down] = this.layout.box;
    return spots.map(([x, y]) => [left + (across * x) / this.layout.style.width, top + (down * y) / this.height]);
  }

  draw() {
    const { context, canvas, marks } = this;
    if (!canvas.width || !canvas.height) return; // out of sight
    const { width, palette } = this.layout.style;
    context.setTransform(canvas.width / width, 0, 0, canvas.height / this.height, 0, 0);
    context.lineJoin = "round";
    context.textAlign = "center";
    const centers = this.spots("center");
    this.drawField();
    this.drawPoints();
    context.globalCompositeOperation = "destination-over";
    this.drawBox();
    context.globalCompositeOperation = "source-over";
    this.drawArrows();
    const trail = this.project(marks.trail);
    centers.forEach((center, k) => {
      this.line([...trail.filter((_, i) => i % centers.length === k), center], darker(palette[k], 0.7), 1.5);
    });
    this.drawEllipses(centers);
    this.drawSpokes(centers);
    if (marks.images) this.drawImages(centers, marks.images);
    else this.drawRings(centers);
  }

  /** The browser stretches it smoothly over the Axes. */
  drawField() {
    const { field } = this.marks;
    this.field.hidden = !field;
    if (!field) return;
    const side = Math.sqrt(field.length / 3);
    setPixels(this.field, side, side, field);
  }

  drawBox() {
    const { corners, names } = this.layout.style;
    if (!corners) return;
    const { context, marks } = this;
    const spots = this.project(corners);
    for (const [a, b] of EDGES) this.line([spots[a], spots[b]], "#b5b5b5", 0.8);
    if (marks.sheet) {
      const outline = this.project(cut(chunks(corners, 3), chunks(marks.sheet, 3)).flat());
      this.line([...outline, ...outline.slice(0, 1)], "#9a7400", 1.5);
      context.fillStyle = "#ffd75e40";
      context.fill();
    }
    Object.assign(context, { font: `10px ${FONT}`, fillStyle: "#666666" });
    [4, 2, 1].forEach((bit, j) => {
      // The upright axis is named on its leftmost edge, and the others on their lowest.
      const edges = EDGES.filter(([a, b]) => (a ^ b) === bit).map(([a, b]) => [spots[a], spots[b]]);
      const [[start, end]] = edges.sort(([p], [q]) => (bit === 1 ? p[0] - q[0] : q[1] - p[1]));
      context.save();
      context.translate((start[0] + end[0]) / 2, (start[1] + end[1]) / 2);
      context.rotate(bit === 1 ? -TAU / 4 : Math.atan((end[1] - start[1]) / (end[0] - start[0])));
      context.fillText(names[j], 0, bit === 1 ? -2.4 : 7.8);
      context.restore();
    });
  }

  /** They replace all that was on the canvas. */
  drawPoints() {
    const { width, height } = this.canvas;
    if (this.pixels.width !== width || this.pixels.height !== height) this.pixels = new ImageData(width, height);
    const { pixels } = this;
    const { colors, switched, arrived } = this.marks;
    const [across, down] = [width / this.layout.style.width, height / this.height];
    const radius = across * this.layout.style.radius;
    const spots = this.spots("point");
    pixels.data.fill(0);
    spots.forEach((spot, i) => paintRing(pixels, across * spot[0], down * spot[1], 0, radius, colors, i, 1));
    const opacity = arrived * clamp(30 / switched.length, 0.3, 1); // or many would blot out the rest
    for (const i of switched) {
      paintRing(pixels, across * spots[i][0], down * spots[i][1], radius + 0.85 * across, radius + 1.65 * across, [26, 26, 26], 0, opacity);
    }
    this.context.putImageData(pixels, 0, 0);
  }

  /**
   * A faint ray leads from each to its name, along the Axes' edge, clear of the points.
   * An arrow fades as its name comes up against that of a longer one.
   */
  drawArrows() {
    const { context } = this;
    const { arrows, leading } = this.marks;
    if (!arrows || !leading) return;
    const { names, width } = this.layout.style;
    const size = [width, this.height];
    const [origin, ...tips] = this.project([0, 0, ...arrows]);
    const lengths = chunks(arrows, 2).map(([x, y]) => Math.hypot(x, y));
    const shown = [...tips.keys()].filter((j) => leading[j]).sort((i, j) => lengths[j] - lengths[i]);
    /** @type {{middle: number[], half: number[], opacity: number}[]} */
    const placed = [];
    Object.assign(context, { font: `9px ${FONT}`, fillStyle: "#444444" });
    for (const j of shown) {
      const tip = tips[j];
      const bearing = Math.atan2(tip[1] - origin[1], tip[0] - origin[0]);
      const along = [Math.cos(bearing), Math.sin(bearing)];
      const nearness = along.map((step, i) => Math.abs(step / ((step < 0 ? 0 : size[i]) - origin[i])));
      const edge = along.map((step, i) => origin[i] + step / Math.max(...nearness));
      const upright = nearness[0] > nearness[1];
      const half = [context.measureText(names[j]).width / 2 + 2.5, 7];
      if (upright) half.reverse();
      const middle = edge.map((value, i) => clamp(value, half[i], size[i] - half[i]));
      let opacity = leading[j];
      for (const other of placed) {
        const overlap = Math.min(...middle.map((value, i) => half[i] + other.half[i] - Math.abs(value - other.middle[i])));
        opacity *= 1 - other.opacity * clamp(overlap / 2, 0, 1);
      }
      placed.push({ middle, half, opacity });

      context.save();
      context.globalAlpha = opacity;
      const barbs = [2.5, -2.5].map((side) => [tip[0] - 5 * along[0] + side * along[1], tip[1] - 5 * along[1] - side * along[0]]);
      this.line([tip, edge], "#aaaaaa", 0.5);
      this.line([origin, tip, barbs[0], tip, barbs[1]], "#444444", 1.1);
      context.translate(middle[0], middle[1]);
      context.rotate(upright ? -TAU / 4 : 0);
      Object.assign(context, { strokeStyle: "#ffffff", lineWidth: 3 });
      context.strokeText(names[j], 0, 2.5);
      context.fillText(names[j], 0, 2.5);
      context.restore();
    }
  }

  /** At two standard deviations. @param {number[][]} centers */
  drawEllipses(centers) {
    const { context, dimensions } = this;
    if (!this.marks.ellipses) return;
    chunks(this.marks.ellipses, dimensions ** 2).forEach((root, k) => {
      const [x, y] = this.axes.map((axis) => chunks(root, dimensions).map((row) => dot(row, axis)));
      const [xx, xy, yy] = [dot(x, x), dot(x, y), dot(y, y)];
      const gap = Math.hypot((xx - yy) / 2, xy);
      const [long, short] = [gap, -gap].map((part) => 2 * Math.sqrt(Math.max((xx + yy) / 2 + part, 0)));
      Object.assign(context, { strokeStyle: darker(this.layout.style.palette[k], 0.8), lineWidth: 2 });
      context.beginPath();
      context.ellipse(centers[k][0], centers[k][1], long, short, Math.atan2(2 * xy, xx - yy) / 2, 0, TAU);
      context.stroke();
    });
  }

  /** @param {number[][]} centers */
  drawSpokes(centers) {
    const { context, marks } = this;
    const ends = this.project(marks.spokes ?? []);
    Object.assign(context, { globalAlpha: marks.arrived, fillStyle: INK });
    context.setLineDash([4.8, 1.6]);
    ends.forEach((end, k) => this.line([centers[k], end], this.layout.style.palette[k], 1.6));
    context.setLineDash([]);
    for (const end of ends) this.circle(end, 2.5).fill();
    context.globalAlpha = 1;
  }

  /** @param {number[][]} centers */
  drawRings(centers) {
    const { context } = this;
    const { palette, centers: kind } = this.layout.style;
    const dots = kind === "dots";
    centers.forEach((center, k) => {
      Object.assign(context, { fillStyle: dots ? palette[k] : "#ffffff", strokeStyle: dots ? INK : palette[k], lineWidth: dots ? 1 : 3 });
      this.circle(center, dots ? 4.2 : 7.9);
      if (kind !== "hollow") context.fill();
      context.stroke();
    });
    if (dots) return;
    const aside = kind === "hollow" ? 11 : 0;
    Object.assign(context, { font: `bold 10px ${FONT}`, fillStyle: INK });
    centers.forEach(([x, y], k) => {
      const covered = centers.slice(k + 1).some(([u, v]) => Math.hypot(u - x, v - y) < 10);
      if (!covered) context.fillText(String(k), x + aside, y - aside + 3.6);
    });
  }

  /** @param {number[][]} centers @param {number[]} greys */
  drawImages(centers, greys) {
    const { context, scratch } = this;
    const [across, down, width, height] = this.layout.style.image ?? [];
    setPixels(scratch, across, down * centers.length, greys);
    context.imageSmoothingEnabled = false;
    centers.forEach(([x, y], k) => {
      context.fillStyle = this.layout.style.palette[k];
      context.fillRect(x - width / 2, y - height / 2, width, height);
      context.drawImage(scratch, 0, k * down, across, down, x - width / 2 + 2, y - height / 2 + 2, width - 4, height - 4);
    });
  }

  /** @param {number[][]} spots @param {string} color @param {number} width */
  line(spots, color, width) {
    const { context } = this;
    Object.assign(context, { strokeStyle: color, lineWidth: width });
    context.beginPath();
    for (const [x, y] of spots) context.lineTo(x, y);
    context.stroke();
  }

  /** Begins a path, to be filled or stroked. @param {number[]} spot @param {number} radius */
  circle(spot, radius) {
    this.context.beginPath();
    this.context.arc(spot[0], spot[1], radius, 0, TAU);
    return this.context;
  }
}

/** @param {string} color "#rrggbb" @param {number} share */
function darker(color, share) {
  return `rgb(${[1, 3, 5].map((at) => Math.round(share * parseInt(color.slice(at, at + 2), 16)))})`;
}

/**
 * @param {HTMLCanvasElement} canvas
 * @param {number} width
 * @param {number} height
 * @param {number[]} values a grey for each pixel, or red, green and blue
 */
function setPixels(canvas, width, height, values) {
  if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
  const image = new ImageData(width, height);
  const data = image.data.fill(255);
  const grey = values.length === width * height;
  for (let i = 0; i < width * height; i++) {
    for (let c = 0; c < 3; c++) data[4 * i + c] = values[grey ? i : 3 * i + c];
  }
  contextOf(canvas).putImageData(image, 0, 0);
}
