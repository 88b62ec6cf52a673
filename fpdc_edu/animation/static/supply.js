// The frames and inspections that the browser holds, and the fetching of those it lacks.
// (The four scripts in this folder are joined into one module.)

const MOST_HELD = 600;
const MOST_IN_FLIGHT = 2;

class Supply {
  constructor(model, onArrival) {
    this.model = model;
    this.onArrival = onArrival;
    this.waiting = new Map();
    this.frames = new Map();
    this.index = 0;
    this.receive = (reply, buffers) => {
      this.waiting.get(reply.id)?.(reply, buffers);
    };
    model.on("msg:custom", this.receive);
  }

  // Start again on a new film.
  reset(film) {
    this.clear();
    this.film = film;
    this.frames = new Map([[film.first.index, film.first]]);
    this.askedFrames = new Set();
    this.inFlight = 0;
    this.statesSoFar = 0;
    this.collecting = film.collecting;
    this.paused = false;
    this.select(this.row ?? null);
  }

  select(row) {
    this.row = row;
    this.inspections = new Map();
    this.askedInspections = new Set();
  }

  ask(request) {
    const id = Math.random().toString(36).slice(2);
    return new Promise((resolve) => {
      this.waiting.set(id, (reply, buffers) => {
        this.waiting.delete(id);
        const frames = reply.frames?.map((frame, i) => {
          const url = frame.url ?? URL.createObjectURL(new Blob([buffers[i]], { type: frame.type }));
          return { ...frame, url };
        });
        resolve({ ...reply, frames });
      });
      this.model.send({ ...request, id, version: this.film.version });
    });
  }

  // The frames worth holding, the most urgent first: those ahead of the playhead, then behind it.
  *window() {
    const first = Math.max(0, Math.min(this.index - MOST_HELD / 4, this.film.count - MOST_HELD));
    const end = Math.min(this.film.count, first + MOST_HELD);
    for (let i = this.index; i < end; i++) yield i;
    for (let i = this.index - 1; i >= first; i--) yield i;
  }

  missing(held, asked, most) {
    const wanted = [];
    for (const i of this.window()) {
      if (!held.has(i) && !asked.has(i) && wanted.push(i) === most) break;
    }
    return wanted;
  }

  // Keep a few small requests going, so that a new wish never waits behind a long queue.
  fetch() {
    while (!this.paused && this.inFlight < MOST_IN_FLIGHT) {
      const job = this.nextJob();
      if (!job) return;
      const film = this.film;
      this.inFlight++;
      job.then(() => {
        if (film !== this.film) return;
        this.inFlight--;
        this.evict();
        this.onArrival();
        this.fetch();
      });
    }
  }

  nextJob() {
    const frames = this.missing(this.frames, this.askedFrames, 3);
    const inspecting = this.film.live && this.row !== null;
    const batch = Math.max(2, Math.min(40, Math.floor(200000 / this.film.n)));
    const tables = inspecting ? this.missing(this.inspections, this.askedInspections, batch) : [];
    if (frames[0] === this.index) return this.fetchFrames(frames);
    if (tables[0] === this.index) return this.fetchInspections(tables.slice(0, 1));
    if (this.collecting) return this.inFlight ? null : this.collect();
    if (tables.length) return this.fetchInspections(tables);
    return frames.length ? this.fetchFrames(frames) : null;
  }

  async collect() {
    const film = this.film;
    const { states } = await this.ask({ kind: "collect" });
    if (film !== this.film) return;
    this.collecting = states !== undefined;
    this.statesSoFar = states;
  }

  fetchFrames(wanted) {
    return this.fill({ kind: "frames", wanted }, "frames", this.askedFrames);
  }

  fetchInspections(wanted) {
    const request = { kind: "inspect", row: this.row, wanted };
    return this.fill(request, "inspections", this.askedInspections);
  }

  // What failed stays marked as asked for, so that it is not asked for again and again.
  async fill(request, name, asked) {
    const held = this[name];
    request.wanted.forEach((i) => asked.add(i));
    const reply = await this.ask(request);
    reply[name]?.forEach((item, at) => {
      asked.delete(request.wanted[at]);
      // A picture that some image has loaded can be shown without any wait.
      if (item.url) item.loaded = Object.assign(new Image(), { src: item.url });
      if (held === this[name]) held.set(request.wanted[at], item);
      else discard(item);
    });
  }

  evict() {
    if (Math.max(this.frames.size, this.inspections.size) <= MOST_HELD) return;
    const keep = new Set(this.window());
    for (const held of [this.frames, this.inspections]) {
      for (const [i, item] of held) {
        if (!keep.has(i) && held.delete(i)) discard(item);
      }
    }
  }

  progress() {
    if (this.collecting) return `Computing the run: ${this.statesSoFar || "some"} states so far…`;
    const goal = Math.min(this.film.count, MOST_HELD);
    if (this.frames.size < goal) return `Drawing frames: ${this.frames.size} of ${goal}…`;
    return this.frames.has(this.index) ? "" : "Drawing…";
  }

  clear() {
    this.frames.forEach(discard);
  }

  close() {
    this.paused = true;
    this.model.off("msg:custom", this.receive);
    this.clear();
  }
}

// The picture may be on its way to the screen, so it is freed a little later.
function discard({ url }) {
  if (url?.startsWith("blob:")) setTimeout(() => URL.revokeObjectURL(url), 1000);
}
