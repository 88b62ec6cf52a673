// Hands on the picture: hover, click, drag, and the keys that do the same.

const REACH = { mouse: 12, pen: 12, touch: 26 }; // pixels
const SWIPE = 50;
const NUDGES = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

class Pointer {
  constructor(player) {
    this.player = player;
    this.screen = player.screen;
    this.center = null; // chosen with a digit key
    const stage = this.screen.stage;
    stage.addEventListener("pointerdown", (event) => this.press(event));
    stage.addEventListener("pointermove", (event) => this.move(event));
    stage.addEventListener("pointerup", (event) => this.release(event));
    stage.addEventListener("pointercancel", () => this.cancel());
    stage.addEventListener("pointerleave", () => this.device === "touch" || this.hover(null));
    // A finger that holds something must not scroll the page; any other finger does.
    stage.addEventListener("touchstart", (event) => this.holding && event.preventDefault(), { passive: false });
    stage.addEventListener("dblclick", (event) => this.add(this.place(event)));
    stage.addEventListener("keydown", (event) => this.key(event));
  }

  get film() {
    return this.player.film;
  }

  get turnable() {
    return this.player.live && this.film.view === "3d";
  }

  get editable() {
    return this.player.live && this.film.editable && !this.turnable;
  }

  get holding() {
    return this.pressed?.request?.kind === "move";
  }

  get hint() {
    const finger = matchMedia("(pointer: coarse)").matches;
    const inspect = finger
      ? "Tap a point for its arithmetic."
      : "Click a point, or press ↑ ↓ on the picture, for its arithmetic.";
    if (this.player.link.state === "gone") return "";
    if (this.film.sample) return `${inspect} ${this.film.sampleNote}`;
    if (finger && this.turnable) return `${inspect} Drag sideways to turn.`;
    if (finger && this.editable) return `${inspect} Drag a centre, or the tapped point; double-tap to add one.`;
    if (this.turnable) return `${inspect} Drag, or Shift + arrows, to turn.`;
    if (!this.editable) return inspect;
    return (
      "Drag a centre or a point; double-click to add a point; click one for its arithmetic. " +
      "Keys: a digit picks a centre and ↑ ↓ a point, Shift + arrows move it, + adds a point."
    );
  }

  place({ clientX, clientY }) {
    const box = this.screen.picture.getBoundingClientRect();
    return [(clientX - box.left) / box.width, (clientY - box.top) / box.height];
  }

  pixels(a, b) {
    const { width, height } = this.screen.picture.getBoundingClientRect();
    return ([x, y]) => Math.hypot((x - a) * width, (y - b) * height);
  }

  nearest(places, place, reach = REACH[this.device] ?? REACH.mouse) {
    const distances = places.map(this.pixels(...place));
    const least = Math.min(...distances);
    return least <= reach ? distances.indexOf(least) : null;
  }

  // What a drag from here would take hold of, as the start of a request.
  grab(place) {
    if (this.turnable) return { kind: "turn" };
    if (!this.editable || !this.screen.frame) return null;
    const center = this.nearest(this.screen.frame.centers, place);
    if (center !== null) return { kind: "move", center };
    const point = this.nearest(this.screen.places, place);
    if (this.device !== "touch") return point === null ? null : { kind: "move", row: this.film.rows[point] };
    const held = this.nearest(this.player.marked(), place) !== null && this.player.supply.row !== null;
    return held ? { kind: "move", row: this.player.supply.row } : null;
  }

  press(event) {
    if (event.button !== 0 || !event.isPrimary) return;
    this.device = event.pointerType;
    const from = this.place(event);
    this.pressed = { from, request: this.busy ? null : this.grab(from) };
    this.screen.stage.setPointerCapture(event.pointerId);
  }

  move(event) {
    this.device = event.pointerType;
    const to = this.place(event);
    const pressed = this.pressed;
    if (pressed?.request && (pressed.to || this.pixels(...pressed.from)(to) > 3)) {
      pressed.to = to;
      this.hover(null);
      this.drag({ ...pressed.request, from: pressed.from, to, done: false });
    } else if (this.device !== "touch") this.hover(to);
  }

  // Name the point at this place. Called again for each frame, since the points may have moved.
  hover(place = this.hovered) {
    if (!place && !this.hovered) return;
    this.hovered = place;
    const point = place && this.nearest(this.screen.places, place);
    this.screen.setTip(point === null ? null : label(this.film, point), this.screen.places[point]);
    this.screen.stage.style.cursor = place && this.grab(place) ? "grab" : point === null ? "" : "pointer";
  }

  // The browser has taken the finger for scrolling, so whatever it began is undone.
  cancel() {
    const { from, to, request } = this.pressed ?? {};
    this.pressed = null;
    if (to && request.kind === "turn") this.drag({ ...request, from, to: from, done: true });
    else if (to) this.drag({ kind: "ping", done: true });
  }

  release(event) {
    if (!this.pressed || !event.isPrimary) return;
    const { from, to, request } = this.pressed;
    this.pressed = null;
    this.center = null;
    const swiped = (this.place(event)[0] - from[0]) * this.screen.stage.clientWidth;
    if (to) this.drag({ ...request, from, to, done: true });
    else if (this.device === "touch" && Math.abs(swiped) > SWIPE) this.player.jump(this.player.index - Math.sign(swiped));
    else this.pick(from);
  }

  // A saved page may hold the arithmetic of only some rows: the nearest of those is taken.
  pick(place) {
    const { places } = this.screen;
    const { rows, sample } = this.film;
    let point = this.nearest(places, place);
    if (point !== null && sample) {
      const saved = new Set(sample);
      point = this.nearest(places.map((at, i) => (saved.has(rows[i]) ? at : [AWAY, AWAY])), place, Infinity);
    }
    this.player.select(rows[point] ?? null);
    if (this.device === "touch") this.hover(places[point] ?? null);
  }

  add(to) {
    if (this.editable && !this.busy) this.drag({ kind: "add", to, done: true });
  }

  // One request at a time, always the newest: positions passed over meanwhile are dropped.
  async drag(request) {
    this.newest = request;
    if (this.busy) return;
    this.busy = true;
    const { player } = this;
    player.pause();
    player.supply.paused = true;
    while (this.newest) {
      const sending = { ...this.newest, index: player.shown, inspected: player.supply.row };
      this.newest = null;
      const soft = sending.done ? {} : { pixels: 0 }; // quicker, while it moves
      const { frames, inspection } = await player.supply.ask({ ...sending, ...soft, stacked: this.screen.stacked });
      if (frames && !this.newest?.done) player.show(frames[0], player.shown, inspection);
      frames?.forEach(discard);
      if (sending.done) player.resume();
    }
    this.busy = false;
  }

  key(event) {
    const nudge = NUDGES[event.key];
    const row = this.player.supply.row;
    if (nudge && event.shiftKey) this.nudge(nudge, row);
    else if (nudge?.[1]) {
      this.center = null;
      const { sample, n } = this.film;
      const count = sample?.length ?? n;
      const next = row === null ? 0 : ((sample?.indexOf(row) ?? row) + nudge[1] + count) % count;
      this.player.select(sample?.[next] ?? next);
    } else if (event.key === "Escape") {
      this.center = null;
      this.player.select(null);
    } else if (this.editable && this.screen.frame?.centers[event.key] && /^\d$/.test(event.key)) {
      this.center = Number(event.key);
      this.player.select(null);
    } else if (this.editable && event.key === "+") {
      this.add([0.3, 0.5]);
    } else return;
    event.preventDefault();
    event.stopPropagation();
  }

  nudge([across, down], row) {
    if (this.busy) return;
    const target = this.center === null ? { row } : { center: this.center };
    const from = this.turnable ? [0, 0] : this.player.marked()[0];
    if (!from || from[0] === AWAY || !(this.turnable || this.editable)) return;
    const to = [from[0] + 0.02 * across, from[1] + 0.04 * down];
    this.drag({ kind: this.turnable ? "turn" : "move", ...target, from, to, done: true });
  }
}
