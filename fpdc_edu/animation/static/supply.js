// The frames and inspections that the browser holds, and the fetching of those it lacks.

const MOST_IN_FLIGHT = 2;
const MOST_HELD = 600;

export class Supply {
  constructor(link, onArrival) {
    this.link = link;
    this.onArrival = onArrival;
    this.frames = new Map();
    this.inspections = new Map();
    this.index = 0;
    this.row = null;
    this.format = { pixels: 0, stacked: false }; // what this screen calls for
  }

  // Start again on a new outline.
  reset(outline) {
    this.outline = outline;
    this.frames = new Map();
    if (outline.first) this.frames.set(outline.first.index, withPicture(outline.first, outline.first.picture));
    this.askedFrames = new Set();
    this.inFlight = 0;
    this.statesSoFar = 0;
    this.collecting = outline.collecting;
    this.paused = false;
    this.select(this.row);
  }

  select(row) {
    this.row = row;
    this.inspections = new Map();
    this.askedInspections = new Set();
  }

  // Frames that the kernel drew unasked, while it still could.
  accept({ version, frames, pictures }) {
    if (!frames || version !== this.outline.version) return;
    frames.forEach((frame, i) => this.frames.has(i) || this.frames.set(i, withPicture(frame, pictures[i])));
  }

  async ask(request) {
    request = { ...this.format, ...request, version: this.outline.version };
    const reply = await this.link.ask(request);
    // However many pixels it has, a frame will get no more by being asked for again.
    reply.frames?.forEach((frame) => (frame.pixels = Math.max(request.pixels, frame.size?.[0] ?? 0)));
    return { ...reply, frames: reply.frames?.map((frame, i) => withPicture(frame, reply.buffers?.[i])) };
  }

  // The frames worth holding, the most urgent first: those ahead of the playhead, then behind it.
  *window() {
    const { index, outline } = this;
    const first = Math.max(0, Math.min(index - MOST_HELD / 4, outline.count - MOST_HELD));
    const end = Math.min(outline.count, first + MOST_HELD);
    for (let i = index; i < end; i++) yield i;
    for (let i = index - 1; i >= first; i--) yield i;
  }

  firstFew(most, test) {
    const wanted = [];
    for (const i of this.window()) {
      if (test(i) && wanted.push(i) === most) break;
    }
    return wanted;
  }

  // A frame drawn for another screen is true, so it is shown until one that suits this has come.
  suits(frame) {
    return frame.stacked === this.format.stacked && (frame.pixels ?? frame.size?.[0] ?? Infinity) >= this.format.pixels;
  }

  // Keep a few small requests going, so that a new wish never waits behind a long queue.
  fetch() {
    while (!this.paused && this.link.state !== "gone" && this.inFlight < MOST_IN_FLIGHT) {
      const job = this.nextJob();
      if (!job) return;
      const outline = this.outline;
      this.inFlight++;
      job.then(() => {
        if (outline !== this.outline) return;
        this.inFlight--;
        this.evict();
        this.onArrival();
        this.fetch();
      });
    }
  }

  nextJob() {
    const { frames, askedFrames, inspections, askedInspections, index } = this;
    const missing = this.firstFew(3, (i) => !frames.has(i) && !askedFrames.has(i));
    const soft = this.firstFew(3, (i) => frames.has(i) && !askedFrames.has(i) && !this.suits(frames.get(i)));
    const batch = Math.max(2, Math.min(40, Math.floor(200000 / this.outline.n)));
    const unseen = (i) => !inspections.has(i) && !askedInspections.has(i);
    const tables = this.row === null ? [] : this.firstFew(batch, unseen);
    if (missing[0] === index) return this.fetchFrames(missing);
    if (tables[0] === index) return this.fetchInspections([index]);
    if (soft[0] === index) return this.fetchFrames([index]);
    if (this.collecting) return this.inFlight ? null : this.collect();
    if (tables.length) return this.fetchInspections(tables);
    if (missing.length) return this.fetchFrames(missing);
    return soft.length ? this.fetchFrames(soft) : null;
  }

  async collect() {
    const outline = this.outline;
    const { states, lost } = await this.ask({ kind: "collect" });
    if (outline !== this.outline || lost) return;
    this.collecting = states != null;
    this.statesSoFar = states;
  }

  fetchFrames(wanted) {
    return this.fill({ kind: "frames", wanted }, "frames", this.askedFrames);
  }

  fetchInspections(wanted) {
    const request = { kind: "inspect", row: this.row, wanted };
    return this.fill(request, "inspections", this.askedInspections);
  }

  // What was lost is asked for again. What the kernel refused stays marked as asked for.
  async fill(request, name, asked) {
    const held = this[name];
    request.wanted.forEach((i) => asked.add(i));
    const reply = await this.ask(request);
    if (reply.lost || reply[name]) request.wanted.forEach((i) => asked.delete(i));
    reply[name]?.forEach((item, at) => held.set(request.wanted[at], item));
  }

  evict() {
    if (Math.max(this.frames.size, this.inspections.size) <= MOST_HELD) return;
    const keep = new Set(this.window());
    for (const held of [this.frames, this.inspections]) {
      for (const i of held.keys()) keep.has(i) || held.delete(i);
    }
  }

  progress() {
    if (this.collecting) return `Computing the run: ${this.statesSoFar || "some"} states so far…`;
    const goal = Math.min(this.outline.count, MOST_HELD);
    if (this.frames.size < goal) return `Drawing frames: ${this.frames.size} of ${goal}…`;
    return this.frames.has(this.index) ? "" : "Drawing…";
  }

  close() {
    this.paused = true;
  }
}

// The picture is loaded now, so that it can be shown without any wait. A saved page has its own.
function withPicture(frame, picture) {
  if (frame.decode) return frame;
  const image = Object.assign(new Image(), { src: URL.createObjectURL(new Blob([picture], { type: frame.type })) });
  const loaded = new Promise((done) => (image.onload = () => done([{ image, x: 0, y: 0 }])));
  loaded.then(() => URL.revokeObjectURL(image.src));
  return { ...frame, decode: () => loaded };
}
