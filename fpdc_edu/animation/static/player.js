// The playhead. `index` is the frame that the user wants, and `shown` the one in the picture; the
// caption, the counter and the inspector follow `shown`. In a saved page `model` and `link` are
// stand-ins for the widget and its kernel.

class Player {
  constructor(model, parent, link = new Link(model, () => this.kernelChanged())) {
    this.model = model;
    this.link = link;
    this.screen = new Screen(parent);
    this.inspector = new Inspector(this.screen.inspector);
    this.supply = new Supply(link, () => this.refresh());
    this.pointer = new Pointer(this);
    this.listeners = {
      "change:_outline": () => this.load(),
      "change:_ahead": () => (this.supply.accept(model.get("_ahead")), this.refresh()),
      "change:index": () => model.get("index") === this.index || this.go(model.get("index")),
      "change:selected": () => this.select(model.get("selected")),
      "change:_problem": () => (this.screen.problem.textContent = model.get("_problem")),
    };
    for (const [name, listener] of Object.entries(this.listeners)) model.on(name, listener);
    this.connectControls();
    this.screen.setPlaying(false);
    // A widget that was saved without its kernel gives way to the still picture.
    this.screen.root.classList.toggle("fpdc-live", link.state !== "gone");
    this.load();
    this.listeners["change:_problem"]();
    this.unwatch = onResize(parent, () => this.fit());
  }

  get live() {
    return this.film.live && this.link.state !== "gone";
  }

  fit() {
    this.supply.format = this.screen.format ?? this.supply.format;
    this.supply.fetch();
  }

  kernelChanged() {
    if (this.link.state !== "ready") this.screen.setViews(this.film);
    if (this.link.state === "gone") this.supply.collecting = false;
    this.go(this.index);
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
    this.supply.accept(this.model.get("_ahead") ?? {});
    this.fit();
    // The last film's picture must not stay under this one's menus.
    if (film.first && !this.supply.frames.has(this.index)) this.show(film.first, film.first.index);
    this.select(this.model.get("selected"));
    this.go(this.index);
  }

  // The menus go back to the view in the picture if the new one is slow to come, or never does.
  async changeView() {
    const { view, x, y } = this.screen;
    let choice = view.value;
    if (choice === "variables" && x.options.length) {
      choice = x.value === y.value ? [...this.film.view].reverse() : [Number(x.value), Number(y.value)];
    }
    const wish = (this.viewWished = { kind: "view", view: choice });
    if (this.link.state === "waiting") this.kernelChanged();
    let reply = { lost: true };
    while ((reply.lost || reply.outdated) && this.live && wish === this.viewWished) {
      if (reply.outdated) await new Promise((done) => setTimeout(done, 50)); // a new film is on its way
      reply = await this.supply.ask({ ...wish, index: this.index });
    }
    if (wish !== this.viewWished) return;
    this.viewWished = null;
    if (reply.failed) this.screen.setViews(this.film);
    this.refresh();
  }

  jump(index) {
    this.pause();
    this.go(index);
  }

  go(index) {
    index = Math.max(0, Math.min(index, this.film.count - 1));
    const outOfReach = this.link.state === "gone" && !this.supply.frames.has(index);
    this.screen.scrubber.value = this.supply.index = outOfReach ? (this.shown ?? 0) : index;
    // Every message makes JupyterLab redraw its status, so the kernel hears only of where we stop.
    clearTimeout(this.telling);
    this.telling = setTimeout(() => this.tell("index", this.index), 250);
    this.refresh();
    this.supply.fetch();
  }

  select(row) {
    row ??= null; // a kernel in the browser sends None as undefined
    if (row !== this.supply.row) this.supply.select(row);
    if (this.screen.row.value !== String(row ?? "")) this.screen.row.value = row ?? "";
    this.tell("selected", row);
    this.annotate();
    this.supply.fetch();
  }

  tell(name, value) {
    if ((this.model.get(name) ?? null) === value || this.link.state === "gone") return;
    this.model.set(name, value);
    this.model.save_changes();
  }

  // Show the frame at the playhead, if it has come.
  async refresh() {
    const { screen, supply, index } = this;
    const frame = supply.frames.get(index);
    screen.setStatus(this.status(), this.link.state, !frame);
    if (supply.paused) return;
    if (frame && frame !== screen.coming) await this.show(frame, index);
    else this.annotate();
  }

  status() {
    const { link, supply, film, index } = this;
    let news = film.live && link.state !== "gone" ? supply.progress() : "";
    const wish = this.viewWished ? "The new view" : supply.frames.has(index) ? "" : `Frame ${index}`;
    // To wait only for sharper copies of frames that are here is not worth a word.
    const held = news || wish || supply.paused || (supply.row !== null && !supply.inspections.has(index));
    if (link.state === "gone") news = link.notice;
    else if (link.state === "waiting" && held) news = (wish && `${wish} is not drawn yet. `) + link.notice;
    return [film.note, news].filter(Boolean).join(" ");
  }

  async show(frame, index, inspection) {
    const { stacked } = this.screen;
    if (!(await this.screen.setFrame(frame, index, this.film.count))) return;
    if (this.shown !== index && this.pointer.device === "touch") this.pointer.hover(null);
    this.shown = index;
    if (stacked !== this.screen.stacked) this.fit();
    this.annotate(inspection ?? undefined);
    this.pointer.hover();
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
    return drawn.length ? drawn : (inspection?.stacked === screen.stacked && inspection.places) || [];
  }

  annotate(inspection = this.supply.inspections.get(this.shown)) {
    this.screen.setRings(this.marked(inspection));
    const { row } = this.supply;
    const absent = { waiting: `Row ${row} waits for the kernel.`, gone: `Row ${row} needs the kernel.` };
    this.screen.root.classList.toggle("fpdc-inspecting", row !== null);
    if (row === null) this.inspector.show(this.pointer.hint);
    else this.inspector.show(inspection?.problem ?? inspection ?? absent[this.link.state]);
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
      if (!ready && this.link.state === "gone") return this.pause();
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
    this.unwatch();
    this.supply.close();
    this.link.close();
    for (const [name, listener] of Object.entries(this.listeners)) this.model.off(name, listener);
  }
}

function render({ model, el }) {
  const player = new Player(model, el);
  return () => player.close();
}

export default { render };
