// @ts-check
// Hands on the picture: hover, click, drag, and the keys that do the same.

import { clamp } from "./dom.js";
import { label } from "./inspector.js";
/** @import { Player } from "./player.js" */
/** @import { Place } from "./types.js" */

/** @typedef {{center?: number, point?: number, row?: number, angles?: number[]}} Grip */
/** @typedef {Grip & {kind: string, done: boolean, from?: Place, to?: Place, play?: boolean}} Edit */

const SWIPE = 50; // pixels
/** @type {Record<string, number[] | undefined>} */
const NUDGES = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

export class Pointer {
  /** @param {Player} player */
  constructor(player) {
    this.player = player;
    this.picture = player.picture;
    this.device = "mouse";
    /** @type {number | null} The centre chosen with a digit key. */
    this.center = null;
    /** @type {{from: Place, to?: Place, grip: Grip | null} | null} */
    this.pressed = null;
    /** @type {Place | null} */
    this.hovered = null;
    /** @type {Edit | null} */
    this.newest = null;
    this.busy = false;
    const stage = (this.stage = player.screen.part("stage"));
    stage.addEventListener("pointerdown", (event) => this.press(event));
    stage.addEventListener("pointermove", (event) => this.move(event));
    stage.addEventListener("pointerup", (event) => this.release(event));
    stage.addEventListener("pointercancel", () => this.cancel());
    stage.addEventListener("pointerleave", () => this.device === "touch" || this.hover(null));
    // A finger that holds something must not scroll the page; any other finger does.
    const holding = () => this.pressed?.grip && !this.pressed.grip.angles;
    stage.addEventListener("touchstart", (event) => holding() && event.preventDefault(), { passive: false });
    stage.addEventListener("dblclick", (event) => this.add(this.place(event), true));
    stage.addEventListener("keydown", (event) => this.key(event));
  }

  get outline() {
    return this.player.outline;
  }

  get turnable() {
    return this.outline.view === "3d";
  }

  get editable() {
    return this.player.live && Boolean(this.outline.editable) && !this.turnable;
  }

  get hint() {
    const finger = matchMedia("(pointer: coarse)").matches;
    const turn = finger ? "Drag sideways to turn." : "Drag, or Shift + arrows, to turn.";
    const inspect = finger ? "Tap a point for its arithmetic." : "Click a point, or press ↑ ↓ on the picture, for its arithmetic.";
    if (this.player.link.state === "gone") return this.turnable ? turn : "";
    if (!this.editable) return [inspect, this.outline.sampleNote, this.turnable && turn].filter(Boolean).join(" ");
    if (finger) return `${inspect} Drag a centre, or the tapped point; double-tap to add one.`;
    return (
      "Drag a centre or a point; double-click to add a point; click one for its arithmetic. " +
      "Keys: a digit picks a centre and ↑ ↓ a point, Shift + arrows move it, + adds a point."
    );
  }

  /** @param {MouseEvent} event */
  place({ clientX, clientY }) {
    const box = this.picture.node.getBoundingClientRect();
    return [(clientX - box.left) / box.width, (clientY - box.top) / box.height];
  }

  /** The number of the nearest of these places, if it is within so many pixels.
   * @param {Place[]} places @param {Place} place */
  nearest(places, [x, y], reach = this.device === "touch" ? 26 : 12) {
    const { clientWidth, clientHeight } = this.picture.node;
    const distances = places.map(([across, down]) => Math.hypot((across - x) * clientWidth, (down - y) * clientHeight));
    const least = Math.min(...distances);
    return least <= reach ? distances.indexOf(least) : null;
  }

  /** @param {number | null} row @returns {Grip | null} */
  gripOn(row) {
    return row === null ? null : { row, point: this.outline.rows.indexOf(row) };
  }

  /** What a drag from here would take hold of. @param {Place} place @returns {Grip | null} */
  grab(place) {
    if (this.turnable) return { angles: this.picture.angles };
    if (!this.editable) return null;
    const center = this.nearest(this.picture.places("center"), place);
    if (center !== null) return { center };
    if (this.device === "touch") return this.nearest(this.player.marked(), place) === null ? null : this.gripOn(this.player.supply.row);
    const point = this.nearest(this.picture.places("point"), place);
    return this.gripOn(point === null ? null : this.outline.rows[point]);
  }

  /** @param {PointerEvent} event */
  press(event) {
    if (event.button !== 0 || !event.isPrimary) return;
    this.device = event.pointerType;
    const from = this.place(event);
    this.pressed = { from, grip: this.busy ? null : this.grab(from) };
    this.stage.setPointerCapture(event.pointerId);
  }

  /** @param {PointerEvent} event */
  move(event) {
    this.device = event.pointerType;
    const to = this.place(event);
    const { pressed } = this;
    if (pressed?.grip && (pressed.to || this.nearest([pressed.from], to, 3) === null)) {
      pressed.to = to;
      this.hover(null);
      this.drag(pressed.grip, pressed.from, to, false);
    } else if (this.device !== "touch") this.hover(to);
  }

  /** Name the point at this place. Called again whenever the points move. @param {Place | null} place */
  hover(place = this.hovered) {
    if (!place && !this.hovered) return;
    this.hovered = place;
    const places = this.picture.places("point");
    const point = place && this.nearest(places, place);
    this.player.screen.setTip(point === null ? null : label(this.outline, point), places[point ?? 0]);
    this.stage.style.cursor = place && this.grab(place) ? "grab" : point === null ? "" : "pointer";
  }

  /** The browser has taken the finger for scrolling, so whatever it began is undone. */
  cancel() {
    const { pressed } = this;
    this.pressed = null;
    if (pressed?.grip?.angles) this.drag(pressed.grip, pressed.from, pressed.from, true);
    else if (pressed?.to) this.send({ kind: "ping", done: true });
  }

  /** @param {PointerEvent} event */
  release(event) {
    if (!this.pressed || !event.isPrimary) return;
    const { from, to, grip } = this.pressed;
    this.pressed = this.center = null;
    const swiped = (this.place(event)[0] - from[0]) * this.stage.clientWidth;
    if (to && grip) this.drag(grip, from, to, true, true);
    else if (this.device === "touch" && Math.abs(swiped) > SWIPE) this.player.jump(this.player.index - Math.sign(swiped));
    else this.pick(from);
  }

  /** A saved page may hold the arithmetic of only some rows: the nearest of those is taken.
   * @param {Place} place */
  pick(place) {
    const places = this.picture.places("point");
    const { rows, sample } = this.outline;
    let point = this.nearest(places, place);
    if (point !== null && sample) {
      const saved = new Set(sample);
      point = this.nearest(places.map((at, i) => (saved.has(rows[i]) ? at : [Infinity, Infinity])), place, Infinity);
    }
    this.player.select(point === null ? null : rows[point]);
    if (this.device === "touch") this.hover(point === null ? null : places[point]);
  }

  /** @param {Place} to @param {boolean} play */
  add(to, play) {
    if (this.editable && !this.busy) this.send({ kind: "add", to, done: true, play });
  }

  /**
   * The picture follows at once. The kernel is told of a turn, and recolours after a move.
   * @param {Grip} grip
   * @param {Place} from
   * @param {Place} to
   * @param {boolean} done
   */
  drag(grip, from, to, done, play = false) {
    const shift = [to[0] - from[0], to[1] - from[1]];
    if (grip.angles) {
      this.picture.angles = [grip.angles[0] - 8 * shift[0], clamp(grip.angles[1] + 4 * shift[1], -1.57, 1.57)];
      this.picture.fit();
      if (done) this.player.tell("_angles", this.picture.angles);
      return;
    }
    if (grip.point !== -1) this.picture.hold(grip, shift); // a row outside the sample is not drawn
    this.send({ kind: "move", ...grip, from, to, done, play });
  }

  /** One request at a time, always the newest: positions passed over meanwhile are dropped.
   * @param {Edit} edit */
  async send(edit) {
    this.newest = edit;
    if (this.busy) return;
    this.busy = true;
    const { player } = this;
    player.pause();
    player.supply.paused = true;
    const { version } = this.outline;
    for (let next; (next = this.newest); ) {
      this.newest = null;
      const soft = next.done ? {} : { pixels: 0 }; // quicker, while it moves
      const state = { index: player.shown, inspected: player.supply.row, stacked: player.screen.stacked };
      const reply = await player.supply.ask({ ...next, ...soft, ...state });
      if (reply.frames) player.show(reply.frames[0], player.shown, reply.inspection);
      if (!next.done || (reply.version ?? version) !== version) continue; // or a new run takes over
      this.picture.release();
      this.picture.draw();
      player.resume();
    }
    this.busy = false;
  }

  /** @param {KeyboardEvent} event */
  key(event) {
    const nudge = NUDGES[event.key];
    const { row } = this.player.supply;
    if (nudge && event.shiftKey) this.nudge(nudge);
    else if (nudge?.[1]) {
      this.center = null;
      const { sample, n } = this.outline;
      const count = sample?.length ?? n;
      const next = row === null ? 0 : ((sample?.indexOf(row) ?? row) + nudge[1] + count) % count;
      this.player.select(sample?.[next] ?? next);
    } else if (event.key === "Escape") {
      this.center = null;
      this.player.select(null);
    } else if (this.editable && /^\d$/.test(event.key) && this.picture.places("center")[Number(event.key)]) {
      this.center = Number(event.key);
      this.player.select(null);
    } else if (this.editable && event.key === "+") {
      this.add([0.3, 0.5], false);
    } else return;
    event.preventDefault();
    event.stopPropagation();
  }

  /** One nudge tends to follow another, so the run does not play after it. @param {number[]} way */
  nudge([across, down]) {
    const chosen = this.center === null ? this.gripOn(this.player.supply.row) : { center: this.center };
    const grip = this.turnable ? { angles: this.picture.angles } : this.editable && !this.busy && chosen;
    const from = this.turnable ? [0, 0] : this.player.marked()[0];
    if (grip && from) this.drag(grip, from, [from[0] + 0.02 * across, from[1] + 0.04 * down], true);
  }
}
