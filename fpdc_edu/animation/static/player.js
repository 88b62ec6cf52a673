// @ts-check
// The playhead. `index` is the frame that the user wants, and `shown` the one in the picture; the
// caption, the counter and the inspector follow `shown`. In a saved page `model` and `link` are
// stand-ins for the widget and its kernel.

import { clamp, reducedMotion } from "./dom.js";
import { Inspector } from "./inspector.js";
import { Link, onResize } from "./link.js";
import { Picture } from "./picture.js";
import { Pointer } from "./pointer.js";
import { Screen } from "./screen.js";
import { Supply } from "./supply.js";
import { Timeline } from "./timeline.js";
/** @import { Frame, Inspection, Model, Outline } from "./types.js" */

/** @typedef {Pick<Link, "state" | "notice" | "ask" | "close">} Line */

// Milliseconds.
const STEP_GLIDE = 350;
const JUMP_GLIDE = 150;
const LONGEST_START = 900;

/** A frame that is dwelt on is at rest for a while at the end. @param {number} time */
const glideWithin = (time) => (time > 300 ? 0.75 * time : time);

export class Player {
  /** @param {Model} model @param {HTMLElement} parent @param {Line} [link] */
  constructor(model, parent, link) {
    this.model = model;
    this.link = link ?? new Link(model, () => this.kernelChanged());
    /** @type {Outline} */
    this.outline = model.get("_outline");
    this.screen = new Screen(parent);
    this.picture = new Picture(this.screen.part("picture"), () => this.followMarks());
    this.timeline = new Timeline(this.screen.part("timeline"), (index) => this.jump(index));
    this.inspector = new Inspector(this.screen.part("inspector"));
    this.supply = new Supply(this.link, () => this.refresh());
    this.pointer = new Pointer(this);
    this.shown = 0;
    /** @type {Frame | null} The frame on show, or being decoded. */
    this.coming = null;
    /** @type {Outline | null} That of the frame on show. */
    this.drawn = null;
    /** @type {object | null} */
    this.viewWished = null;
    this.playing = false;
    this.glide = this.timer = this.telling = 0;
    this.listeners = {
      "change:_outline": () => this.load(Boolean(model.get("_outline").restart)),
      "change:_ahead": () => (this.supply.accept(model.get("_ahead")), this.refresh()),
      "change:index": () => model.get("index") === this.index || this.jump(model.get("index")),
      "change:selected": () => this.select(model.get("selected")),
      "change:_problem": () => (this.screen.part("problem").textContent = model.get("_problem")),
    };
    for (const [name, listener] of Object.entries(this.listeners)) model.on(name, listener);
    this.connectControls();
    this.screen.setPlaying(false);
    // A widget that was saved without its kernel gives way to the still picture.
    this.screen.root.classList.toggle("fpdc-live", this.link.state !== "gone");
    this.load(true);
    this.listeners["change:_problem"]();
    this.unwatch = [parent, this.picture.node].map((node) => onResize(node, () => this.fit()));
  }

  get live() {
    return Boolean(this.outline.live) && this.link.state !== "gone";
  }

  /** @returns {number} */
  get index() {
    return this.supply.index;
  }

  fit() {
    this.supply.format = this.screen.format ?? this.supply.format;
    this.supply.fetch();
    this.picture.fit();
  }

  kernelChanged() {
    if (this.link.state !== "ready") this.screen.setViews(this.outline);
    if (this.link.state === "gone") this.supply.collecting = false;
    this.go(this.index);
  }

  connectControls() {
    const { screen } = this;
    screen.part("play").onclick = () => (this.playing ? this.pause() : this.play());
    screen.part("back").onclick = () => this.jump(this.index - 1);
    screen.part("forward").onclick = () => this.jump(this.index + 1);
    screen.part("next").onclick = () => this.jump(this.timeline.phaseFrom(this.index, 1), true);
    screen.row.oninput = () => {
      if (screen.row.validity.valid) this.select(screen.row.value ? Number(screen.row.value) : null);
    };
    for (const name of ["view", "x", "y"]) screen.part(name).onchange = () => this.changeView();
    screen.root.addEventListener("focusout", () => this.tell("index", this.index));
    screen.root.addEventListener("keydown", (event) => this.key(event));
  }

  /** @param {KeyboardEvent} event */
  key(event) {
    const target = /** @type {HTMLElement} */ (event.target);
    if (target.matches("select, input[type=number]")) return;
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const frame = {
      ArrowLeft: this.index - 1,
      ArrowRight: this.index + 1,
      PageUp: this.index - 1, // what a presenter's clicker sends
      PageDown: this.index + 1,
      Home: 0,
      End: this.outline.count - 1,
    }[event.key];
    if (frame !== undefined) this.jump(frame);
    else if (/^[np]$/i.test(event.key)) this.jump(this.timeline.phaseFrom(this.index, /n/i.test(event.key) ? 1 : -1), true);
    else if (event.key === " " && !target.matches("button")) this.screen.part("play").click();
    else return;
    event.preventDefault();
    event.stopPropagation();
  }

  /** @param {boolean} afresh whether it is another run, or only another look at this one */
  load(afresh) {
    const { supply, model } = this;
    if (afresh) this.pause();
    const outline = (this.outline = model.get("_outline"));
    supply.reset(outline);
    this.screen.setOutline(outline, this.pointer.hint);
    this.timeline.load(outline);
    supply.index = Math.min(afresh ? model.get("index") : this.index, outline.count - 1);
    supply.accept(model.get("_ahead") ?? {});
    this.fit();
    // Another run or view must not stay under this one's menus. The start of this run may.
    const stale = afresh || String(this.drawn?.view) !== String(outline.view);
    const first = outline.first?.index;
    if (stale && first !== undefined && !supply.frames.has(this.index)) this.show(supply.frames.get(first), first);
    this.select(model.get("selected"));
    this.go(this.index);
    if (outline.play && this.drawn && !reducedMotion()) this.play(true);
  }

  /** The menus go back to the view in the picture if the new one is slow to come, or never does. */
  async changeView() {
    const { screen } = this;
    /** @type {string | number[]} */
    let view = screen.menu("view").value;
    if (view === "variables" && screen.menu("x").options.length) {
      const pair = [Number(screen.menu("x").value), Number(screen.menu("y").value)];
      view = pair[0] === pair[1] ? [...this.outline.view].map(Number).reverse() : pair;
    }
    const wish = (this.viewWished = { kind: "view", view });
    if (this.link.state === "waiting") this.kernelChanged();
    /** @type {{lost?: boolean, outdated?: boolean, failed?: boolean}} */
    let reply = { lost: true };
    while ((reply.lost || reply.outdated) && this.live && wish === this.viewWished) {
      if (reply.outdated) await new Promise((done) => setTimeout(done, 50)); // a new outline is on its way
      reply = await this.supply.ask({ ...wish, index: this.index });
    }
    if (wish !== this.viewWished) return;
    this.viewWished = null;
    if (reply.failed) screen.setViews(this.outline);
    this.refresh();
  }

  /**
   * A step glides as slowly as it does in play, forwards or back. A longer jump is quick.
   * @param {number} index
   * @param {boolean} [isStep]
   */
  jump(index, isStep = Math.abs(index - this.index) === 1) {
    this.pause();
    const time = this.outline.pace[index === this.index - 1 ? this.index : index] ?? 0;
    this.go(index, isStep ? Math.max(glideWithin(time), STEP_GLIDE) : JUMP_GLIDE);
  }

  /** @param {number} index @param {number} [glide] milliseconds */
  go(index, glide = this.glide) {
    index = clamp(index, 0, this.outline.count - 1);
    const outOfReach = this.link.state === "gone" && !this.supply.frames.has(index);
    this.supply.index = outOfReach ? this.shown : index;
    this.glide = glide;
    this.timeline.point(this.index);
    // Every message makes JupyterLab redraw its status, so the kernel hears only of where we stop.
    clearTimeout(this.telling);
    this.telling = setTimeout(() => this.tell("index", this.index), 250);
    this.refresh();
    this.supply.fetch();
  }

  /** @param {number | null | undefined} row a kernel in the browser sends None as undefined */
  select(row) {
    row ??= null;
    if (row !== this.supply.row) this.supply.select(row);
    if (this.screen.row.value !== String(row ?? "")) this.screen.row.value = String(row ?? "");
    this.tell("selected", row);
    this.annotate();
    this.supply.fetch();
  }

  /** @param {string} name @param {unknown} value */
  tell(name, value) {
    if ((this.model.get(name) ?? null) === value || this.link.state === "gone") return;
    this.model.set(name, value);
    this.model.save_changes();
  }

  /** Show the frame at the playhead, if it has come. */
  async refresh() {
    const { screen, supply, index } = this;
    const frame = supply.frames.get(index);
    screen.setStatus(this.status(), this.link.state, !frame);
    if (supply.paused) return;
    if (frame && frame !== this.coming) await this.show(frame, index);
    else this.annotate();
  }

  status() {
    const { link, supply, outline, index } = this;
    let news = this.live ? supply.progress() : "";
    const wish = this.viewWished ? "The new view" : supply.frames.has(index) ? "" : `Frame ${index}`;
    // To wait only for sharper copies of frames that are here is not worth a word.
    const held = news || wish || supply.paused || (supply.row !== null && !supply.inspections.has(index));
    if (link.state === "gone") news = link.notice ?? "";
    else if (link.state === "waiting" && held) news = (wish && `${wish} is not drawn yet. `) + link.notice;
    return [outline.note, news].filter(Boolean).join(" ");
  }

  /**
   * The old picture and its words stay until the new one is decoded.
   * @param {Frame} frame
   * @param {number} index
   * @param {Inspection} [inspection] of a frame that is no part of the run
   */
  async show(frame, index, inspection) {
    const { screen, picture, outline } = this;
    this.coming = frame;
    const tiles = await frame.decode();
    if (this.coming !== frame || this.outline !== outline) return;
    const [{ stacked }, moved, renewed] = [screen, this.shown !== index, this.drawn !== outline];
    if (moved && this.pointer.device === "touch") this.pointer.hover(null);
    if (renewed) {
      picture.stop(); // its marks may be other points, on other axes
      picture.release();
      picture.angles = outline.angles;
    }
    this.shown = index;
    this.drawn = outline;
    screen.setFrame(frame, index, outline.count);
    picture.show(frame, tiles, index, moved && !renewed ? this.glide : 0);
    if (stacked !== screen.stacked) this.fit();
    this.annotate(inspection ?? undefined);
  }

  resume() {
    this.supply.paused = false;
    this.go(this.index);
  }

  /** Where the selected point, or the centre chosen by key, is in the picture. */
  marked() {
    const { picture, supply, pointer } = this;
    if (pointer.center !== null) return picture.places("center").slice(pointer.center, pointer.center + 1);
    if (supply.row === null) return [];
    const drawn = picture.places("point").filter((_, i) => this.drawn?.rows[i] === supply.row);
    return drawn.length ? drawn : picture.placesOf(supply.inspections.get(this.shown)?.places ?? []);
  }

  followMarks() {
    this.screen.setRings(this.marked());
    this.pointer.hover();
  }

  /** @param {Inspection | undefined} inspection */
  annotate(inspection = this.supply.inspections.get(this.shown)) {
    this.screen.setRings(this.marked());
    const { row } = this.supply;
    const absent = { waiting: `Row ${row} waits for the kernel.`, gone: `Row ${row} needs the kernel.` }[this.link.state];
    this.screen.root.classList.toggle("fpdc-inspecting", row !== null);
    this.inspector.show(row === null ? this.pointer.hint : (inspection?.problem ?? inspection ?? absent));
  }

  /** How long play stays on a frame at the chosen speed. @param {number} index */
  timeFor(index) {
    const speed = this.screen.menu("speed").value;
    return (speed.endsWith("x") ? this.outline.pace[index] : 1000) / parseFloat(speed);
  }

  /** @param {boolean} [unseen] whether the frame on show is new to the viewer */
  play(unseen = this.index === this.outline.count - 1) {
    if (this.index === this.outline.count - 1) this.go(0, 0);
    this.playing = true;
    this.screen.setPlaying(true);
    let due = performance.now() + (unseen ? Math.min(this.timeFor(this.index), LONGEST_START) : 0);
    /** @param {number} now */
    const tick = (now) => {
      const { supply, index } = this;
      const last = this.outline.count - 1;
      if (index === last && !supply.collecting) return this.pause();
      let next = index + 1;
      while (next < last && !this.timeFor(next)) next++;
      const ready = this.shown === index && (supply.collecting || supply.frames.has(next));
      if (!supply.frames.has(next) && this.link.state === "gone") return this.pause();
      if (now >= due && ready && index < last) {
        const time = this.timeFor(next);
        due = Math.max(due + time, now + 0.75 * time); // keep time, but never race to catch up
        this.go(next, glideWithin(time));
      }
      this.timer = requestAnimationFrame(tick);
    };
    this.timer = requestAnimationFrame(tick);
  }

  /** A glide that is under way ends by itself, so that the picture rests on a real state. */
  pause() {
    if (!this.playing) return;
    cancelAnimationFrame(this.timer);
    this.playing = false;
    this.tell("index", this.index);
    this.screen.setPlaying(false);
  }

  close() {
    cancelAnimationFrame(this.timer);
    clearTimeout(this.telling);
    for (const unwatch of this.unwatch) unwatch();
    this.picture.stop();
    this.supply.close();
    this.link.close();
    for (const [name, listener] of Object.entries(this.listeners)) this.model.off(name, listener);
  }
}

export default {
  /** @param {{model: Model, el: HTMLElement}} widget */
  render({ model, el }) {
    const player = new Player(model, el);
    return () => player.close();
  },
};
