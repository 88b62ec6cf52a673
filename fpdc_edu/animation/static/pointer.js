// Hands on the picture: hover, click, drag, and the keys that do the same.

const REACH = 12; // pixels
const NUDGES = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

class Pointer {
  constructor(player) {
    this.player = player;
    this.screen = player.screen;
    this.center = null; // chosen with a digit key
    const stage = this.screen.stage;
    stage.addEventListener("pointerdown", (event) => this.press(event));
    stage.addEventListener("pointermove", (event) => this.move(event));
    stage.addEventListener("pointerup", () => this.release());
    stage.addEventListener("pointercancel", () => this.release());
    stage.addEventListener("pointerleave", () => this.screen.setTip(""));
    stage.addEventListener("dblclick", (event) => this.add(this.place(event)));
    stage.addEventListener("keydown", (event) => this.key(event));
  }

  get film() {
    return this.player.film;
  }

  get turnable() {
    return this.film.live && this.film.view === "3d";
  }

  get editable() {
    return this.film.editable && !this.turnable;
  }

  get hint() {
    if (!this.film.live) return "Hover over a point for its name.";
    const inspect = "Click a point, or press ↑ ↓ on the picture, for its arithmetic.";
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

  nearest(places, place) {
    const distances = places.map(this.pixels(...place));
    const least = Math.min(...distances);
    return least <= REACH ? distances.indexOf(least) : null;
  }

  // What a drag from here would take hold of, as the start of a request.
  grab(place) {
    if (this.turnable) return { kind: "turn" };
    if (!this.editable || !this.screen.frame) return null;
    const center = this.nearest(this.screen.frame.centers, place);
    if (center !== null) return { kind: "move", center };
    const point = this.nearest(this.screen.places, place);
    return point === null ? null : { kind: "move", row: this.film.rows[point] };
  }

  press(event) {
    if (event.button !== 0) return;
    const from = this.place(event);
    this.pressed = { from, request: this.busy ? null : this.grab(from) };
    this.screen.stage.setPointerCapture(event.pointerId);
  }

  move(event) {
    const to = this.place(event);
    const pressed = this.pressed;
    if (pressed?.request && (pressed.to || this.pixels(...pressed.from)(to) > 3)) {
      pressed.to = to;
      this.screen.setTip("");
      this.drag({ ...pressed.request, from: pressed.from, to, done: false });
      return;
    }
    const point = this.nearest(this.screen.places, to);
    this.screen.setTip(this.film.pointNames[point], this.screen.places[point]);
    this.screen.stage.style.cursor = this.grab(to) ? "grab" : point === null ? "" : "pointer";
  }

  release() {
    if (!this.pressed) return;
    const { from, to, request } = this.pressed;
    this.pressed = null;
    this.center = null;
    if (to) this.drag({ ...request, from, to, done: true });
    else this.player.select(this.film.rows[this.nearest(this.screen.places, from)] ?? null);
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
      const { frames, inspection } = await player.supply.ask(sending);
      if (frames && !this.newest?.done) player.preview(frames[0], inspection);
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
      this.player.select(row === null ? 0 : (row + nudge[1] + this.film.n) % this.film.n);
    } else if (event.key === "Escape") {
      this.center = null;
      this.player.select(null);
    } else if (this.editable && this.screen.frame.centers[event.key] && /^\d$/.test(event.key)) {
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
    if (!from || !(this.turnable || this.editable)) return;
    const to = [from[0] + 0.02 * across, from[1] + 0.04 * down];
    this.drag({ kind: this.turnable ? "turn" : "move", ...target, from, to, done: true });
  }
}
