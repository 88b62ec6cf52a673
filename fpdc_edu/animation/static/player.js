// The playhead. `model` is the widget's, or in an exported page a stand-in that holds the frames.

class Player {
  constructor(model, parent) {
    this.model = model;
    this.screen = new Screen(parent);
    this.supply = new Supply(model, () => this.refresh());
    this.pointer = new Pointer(this);
    this.listeners = {
      "change:_outline": () => this.load(),
      "change:index": () => model.get("index") === this.index || this.go(model.get("index")),
      "change:selected": () => this.select(model.get("selected")),
      "change:_problem": () => (this.screen.problem.textContent = model.get("_problem")),
    };
    for (const [name, listener] of Object.entries(this.listeners)) model.on(name, listener);
    this.connectControls();
    this.screen.setPlaying(false);
    this.load();
    this.listeners["change:_problem"]();
  }

  get index() {
    return this.supply.index;
  }

  connectControls() {
    const { screen } = this;
    screen.play.onclick = () => (this.playing ? this.pause() : this.play());
    screen.back.onclick = () => this.jump(this.index - 1);
    screen.forward.onclick = () => this.jump(this.index + 1);
    screen.scrubber.oninput = () => this.jump(Number(screen.scrubber.value));
    screen.row.oninput = () => {
      if (screen.row.validity.valid) this.select(screen.row.value ? Number(screen.row.value) : null);
    };
    screen.view.onchange = screen.x.onchange = screen.y.onchange = () => this.changeView();
    screen.root.addEventListener("focusout", () => this.tell("index", this.index));
    screen.root.addEventListener("keydown", (event) => this.key(event));
  }

  key(event) {
    if (event.target.matches("select, input[type=number]")) return;
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const frames = {
      ArrowLeft: this.index - 1,
      ArrowRight: this.index + 1,
      PageUp: this.index - 1, // what a presenter's clicker sends
      PageDown: this.index + 1,
      Home: 0,
      End: this.film.count - 1,
    };
    if (event.key in frames) this.jump(frames[event.key]);
    else if (event.key === " " && !event.target.matches("button")) this.screen.play.click();
    else return;
    event.preventDefault();
    event.stopPropagation();
  }

  load() {
    const film = this.model.get("_outline");
    const afresh = film.restart || !this.film;
    if (afresh) this.pause();
    this.film = film;
    this.supply.reset(film);
    this.screen.setFilm(film, this.pointer.hint);
    this.supply.index = Math.min(afresh ? this.model.get("index") : this.index, film.count - 1);
    this.select(this.model.get("selected"));
    this.go(this.index);
  }

  changeView() {
    const { view, x, y } = this.screen;
    let pair = x.options.length ? [Number(x.value), Number(y.value)] : [0, 1];
    if (pair[0] === pair[1]) pair = [...this.film.view].reverse();
    const choice = view.value === "variables" ? pair : view.value;
    this.supply.ask({ kind: "view", view: choice, index: this.index });
  }

  jump(index) {
    this.pause();
    this.go(index);
  }

  go(index) {
    this.supply.index = Math.max(0, Math.min(index, this.film.count - 1));
    this.screen.setPosition(this.index, this.film.count);
    // Every message makes JupyterLab redraw its status, so the kernel hears only of where we stop.
    clearTimeout(this.telling);
    this.telling = setTimeout(() => this.tell("index", this.index), 250);
    this.refresh();
    this.supply.fetch();
  }

  select(row) {
    if (!this.film.live) row = null;
    if (row !== this.supply.row) this.supply.select(row);
    if (this.screen.row.value !== String(row ?? "")) this.screen.row.value = row ?? "";
    this.tell("selected", row);
    this.annotate();
    this.supply.fetch();
  }

  tell(name, value) {
    if (this.model.get(name) === value) return;
    this.model.set(name, value);
    this.model.save_changes();
  }

  // Show the frame at the playhead, if it has come.
  async refresh() {
    const { screen, supply, index } = this;
    const status = supply.progress() || this.film.note;
    if (screen.status.textContent !== status) screen.status.textContent = status;
    if (supply.paused) return;
    const frame = supply.frames.get(index);
    if (frame && frame !== screen.coming && (await screen.setFrame(frame, index))) {
      this.shown = index;
    }
    this.annotate();
  }

  async preview(frame, inspection) {
    if (await this.screen.setFrame(frame, this.shown)) this.annotate(inspection);
  }

  resume() {
    this.supply.paused = false;
    this.go(this.index);
  }

  // Where the selected point, or the centre chosen by key, is in the picture.
  marked(inspection = this.supply.inspections.get(this.shown)) {
    const { screen, supply, pointer } = this;
    if (pointer.center !== null) return screen.frame.centers.slice(pointer.center, pointer.center + 1);
    if (supply.row === null) return [];
    const drawn = screen.places.filter((_, i) => this.film.rows[i] === supply.row);
    return drawn.length ? drawn : (inspection?.places ?? []);
  }

  annotate(inspection = this.supply.inspections.get(this.shown)) {
    this.screen.setRings(this.marked(inspection));
    this.screen.setInspection(this.supply.row !== null, inspection);
  }

  play() {
    if (this.index === this.film.count - 1) this.go(0);
    this.playing = true;
    this.screen.setPlaying(true);
    let due = performance.now();
    const tick = (now) => {
      const atEnd = this.index === this.film.count - 1;
      if (atEnd && !this.supply.collecting) return this.pause();
      const period = 1000 / this.screen.speed.value;
      const ready = this.supply.collecting ? this.shown === this.index : this.supply.frames.has(this.index + 1);
      if (now >= due && ready && !atEnd) {
        due = Math.max(due + period, now + period / 4); // keep time, but never race to catch up
        this.go(this.index + 1);
      }
      this.timer = requestAnimationFrame(tick);
    };
    this.timer = requestAnimationFrame(tick);
  }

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
    this.supply.close();
    for (const [name, listener] of Object.entries(this.listeners)) this.model.off(name, listener);
  }
}

function render({ model, el }) {
  const player = new Player(model, el);
  return () => player.close();
}

export default { render };
