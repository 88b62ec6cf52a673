// A saved page: the file's own contents stand in for the kernel.

const saved = JSON.parse(document.getElementById("film").textContent);
const words = new Set(`${location.hash.slice(1)},${window.name}`.split(","));
const framed = window.parent !== window;

class SavedLink {
  state = "ready";
  mostHeld = 40; // a frame is quick to put together again
  tiles = [];
  rows = new Map();

  async ask({ kind, wanted, stacked, row }) {
    if (kind === "inspect") {
      const tables = await this.arithmetic(row);
      const problem = `Row ${row}'s arithmetic is not here. ${saved.outline.sampleNote}`;
      return { inspections: wanted.map((index) => (tables ? { tables: tables[index] } : { problem })) };
    }
    const frames = wanted.map((index) => {
      const frame = { ...saved.frames[index], ...saved.frames[index][stacked ? "stacked" : "wide"] };
      return { ...frame, points: saved.points[frame.points], centers: [], stacked, type: "image/jpeg" };
    });
    return { frames, buffers: await Promise.all(frames.map((frame) => this.assemble(frame))) };
  }

  // A frame is saved as a grid of tiles, most of which it shares with other frames.
  async assemble({ size: [width, height], tiles }) {
    const canvas = Object.assign(document.createElement("canvas"), { width, height });
    const context = canvas.getContext("2d", { willReadFrequently: true });
    const across = Math.ceil(width / saved.side);
    (await Promise.all(tiles.map((number) => this.tile(number)))).forEach((image, i) => {
      context.drawImage(image, (i % across) * saved.side, Math.floor(i / across) * saved.side);
    });
    await new Promise((done) => setTimeout(done)); // let clicks through between frames
    // toBlob waits for the browser to be idle, which it never is during playback.
    return bytes(canvas.toDataURL("image/jpeg", 0.95).split(",")[1]);
  }

  tile(number) {
    return (this.tiles[number] ??= new Promise((done) => {
      const image = Object.assign(new Image(), { src: saved.tiles[number], onload: () => done(image) });
    }));
  }

  // A row's tables for every frame are saved as one gzipped text.
  arithmetic(row) {
    if (row in saved.rows && !this.rows.has(row)) {
      const text = new Blob([bytes(saved.rows[row])]).stream().pipeThrough(new DecompressionStream("gzip"));
      this.rows.set(row, new Response(text).json());
    }
    return this.rows.get(row);
  }
}

const classes = document.documentElement.classList;
const darkSystem = !framed && matchMedia("(prefers-color-scheme: dark)").matches;
classes.toggle("dark", words.has("dark") || (darkSystem && !words.has("light")));
classes.toggle("embedded", framed && !words.has("fit"));
classes.toggle("fit", words.has("fit"));

const values = { _outline: saved.outline, _problem: "", index: 0, selected: null };
const model = { get: (name) => values[name], set() {}, save_changes() {}, on() {} };
const player = new Player(model, document.querySelector("main"), new SavedLink());
if (words.has("play") && !matchMedia("(prefers-reduced-motion: reduce)").matches) player.play();

// A frame from another origin, as every file: page is, cannot be measured from outside.
if (framed) {
  new ResizeObserver(() => {
    const height = Math.ceil(document.documentElement.getBoundingClientRect().height);
    window.parent.postMessage({ type: "fpdc-height", height }, "*");
  }).observe(document.documentElement);
}
