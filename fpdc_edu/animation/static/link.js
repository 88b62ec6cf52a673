// The line to the kernel: requests and their replies, and whether the kernel is there to answer.
// (Each widget's scripts in this folder are joined into one module.)

const PATIENCE = 1000; // milliseconds of silence before the user is told
const LONGEST_NUDGE = 8000;
const WAITING = "Waiting for the kernel, which answers when any running cells are done…";
const GONE = "The kernel has restarted or stopped. Run the cells above, and this one, again.";

export class Link {
  // `state` is "ready", "waiting" or "gone". Silence alone never makes it "gone".
  constructor(model, onChange) {
    this.model = model;
    this.onChange = onChange;
    this.unanswered = new Map();
    // anywidget hands us a wrapper. The layout is a plain widget model, which knows its connection.
    this.layout = model.get("layout");
    this.kernel = this.layout?.widget_manager?.kernel;
    this.state = this.layout?.comm_live === false ? "gone" : "ready";
    this.listen("on", "connect");
  }

  listen(on, connect) {
    this.model[on]("msg:custom", this.receive);
    this.layout?.[on]?.("comm_live_update", this.commChanged);
    this.kernel?.statusChanged?.[connect](this.kernelChanged);
    this.kernel?.disposed?.[connect](this.end);
  }

  // Resolves to the reply, or to {lost: true} if none will come.
  ask(request) {
    if (this.state === "gone") return Promise.resolve({ lost: true });
    if (!this.unanswered.size) this.expect(PATIENCE);
    const id = Math.random().toString(36).slice(2);
    return new Promise((resolve) => {
      this.unanswered.set(id, resolve);
      this.model.send({ ...request, id });
    });
  }

  // The kernel answers in order, so a reply also shows that any request before it was lost.
  receive = (reply, buffers) => {
    if (!this.unanswered.has(reply.id)) return; // another view's
    for (const [id, resolve] of this.unanswered) {
      this.unanswered.delete(id);
      resolve(id === reply.id ? { ...reply, buffers } : { lost: true });
      if (id === reply.id) break;
    }
    clearTimeout(this.timer);
    if (this.unanswered.size) this.expect(PATIENCE);
    this.become("ready");
  };

  // An interrupt or a dropped connection can swallow the last request, so another is sent after it.
  expect(delay) {
    this.timer = setTimeout(() => {
      if (this.state === "waiting") this.ask({ kind: "ping" });
      this.expect(Math.min(2 * delay, LONGEST_NUDGE));
      this.become("waiting");
    }, delay);
  }

  commChanged = () => this.layout.comm_live || this.end();

  kernelChanged = (_, status) => /starting|dead/.test(status) && this.end();

  end = () => {
    clearTimeout(this.timer);
    this.become("gone");
    this.unanswered.forEach((resolve) => resolve({ lost: true }));
    this.unanswered.clear();
  };

  become(state) {
    if (state === this.state || this.state === "gone") return;
    this.state = state;
    this.onChange();
  }

  get notice() {
    // Some front ends do not tell a widget of a restart.
    const doubt = this.kernel?.statusChanged ? "" : " If it was restarted, run this cell again.";
    return { ready: "", waiting: WAITING + doubt, gone: GONE }[this.state];
  }

  close() {
    clearTimeout(this.timer);
    this.listen("off", "disconnect");
  }
}

// Calls `listener` now, and whenever `node` changes size or moves to a screen of another density.
export function onResize(node, listener) {
  const observer = new ResizeObserver(() => requestAnimationFrame(listener));
  const stop = new AbortController();
  const watchDensity = () => {
    const options = { once: true, signal: stop.signal };
    matchMedia(`(resolution: ${devicePixelRatio}dppx)`).addEventListener("change", watchDensity, options);
    listener();
  };
  observer.observe(node);
  watchDensity();
  return () => (observer.disconnect(), stop.abort());
}
