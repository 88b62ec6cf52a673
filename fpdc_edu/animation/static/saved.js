// @ts-check
// A saved page: the file's own contents stand in for the kernel.

import { bytes, reducedMotion } from "./dom.js";
import { Player } from "./player.js";

/** @type {{animation: string, rows: Record<number, string>, tiles: string[], side: number}} */
const content = JSON.parse(document.getElementById("content")?.textContent ?? "");
const words = new Set(`${location.hash.slice(1)},${window.name}`.split(","));
const framed = window.parent !== window;

const classes = document.documentElement.classList;
const darkSystem = !framed && matchMedia("(prefers-color-scheme: dark)").matches;
classes.toggle("dark", words.has("dark") || (darkSystem && !words.has("light")));
classes.toggle("embedded", framed && !words.has("fit"));
classes.toggle("fit", words.has("fit"));

/** Gzipped JSON in base 64. @param {string} text */
function inflate(text) {
  return new Response(new Blob([bytes(text)]).stream().pipeThrough(new DecompressionStream("gzip"))).json();
}

const animation = await inflate(content.animation);

/** Frames share most of their parts, and name them by number. @param {Record<string, number>} numbers */
function lookUp(numbers) {
  return Object.fromEntries(Object.entries(numbers).map(([name, number]) => [name, animation.parts[name][number]]));
}

class SavedLink {
  state = "ready";
  notice = "";
  /** @type {Promise<HTMLImageElement>[]} */
  tiles = [];
  /** @type {Record<number, Promise<object[][]>>} A row's tables, for every frame. */
  rows = {};

  /** @param {{kind: string, wanted: number[], stacked: boolean, row: number}} request */
  async ask({ kind, wanted, stacked, row }) {
    if (kind !== "inspect") return { frames: wanted.map((index) => this.frame(index, stacked)) };
    const tables = row in content.rows && (await (this.rows[row] ??= inflate(content.rows[row])));
    const problem = `Row ${row}'s arithmetic is not here. ${animation.outline.sampleNote}`;
    return { inspections: wanted.map((index) => (tables ? { tables: tables[index] } : { problem })) };
  }

  /** Its picture is a grid of tiles. @param {number} index @param {boolean} stacked */
  frame(index, stacked) {
    const frame = animation.frames[index];
    /** @type {{size: number[], tiles: number[], layouts: Record<string, number>[]}} */
    const { size, tiles, layouts } = frame[stacked ? "stacked" : "wide"];
    const { side } = content;
    const across = Math.ceil(size[0] / side);
    /** @param {number} number @param {number} i */
    const placed = async (number, i) => ({ image: await this.tile(number), x: (i % across) * side, y: Math.floor(i / across) * side });
    const decode = () => Promise.all(tiles.map(placed));
    return { ...frame, size, stacked, marks: frame.marks.map(lookUp), layouts: layouts.map(lookUp), decode };
  }

  /** @param {number} number */
  tile(number) {
    return (this.tiles[number] ??= new Promise((done) => {
      const image = Object.assign(new Image(), { src: content.tiles[number] });
      image.onload = () => done(image);
    }));
  }

  close() {}
}

/** @type {Record<string, unknown>} */
const values = { _outline: animation.outline, _problem: "", index: 0, selected: null };
const model = { get: (/** @type {string} */ name) => values[name], set() {}, save_changes() {}, on() {}, off() {} };
const player = new Player(model, document.querySelector("main") ?? document.body, new SavedLink());
if (words.has("play") && !reducedMotion()) player.play(true);

// A frame from another origin, as every file: page is, cannot be measured from outside.
if (framed) {
  new ResizeObserver(() => {
    const height = Math.ceil(document.documentElement.getBoundingClientRect().height);
    window.parent.postMessage({ type: "fpdc-height", height }, "*");
  }).observe(document.documentElement);
}
