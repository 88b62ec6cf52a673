// Everything that the player shows. Users' text only ever enters through textContent.

const NARROW = 520; // pixels: with less room than this, the panels are stacked
const AWAY = 9; // the coordinates of a point that is not on show
const ICONS = {
  play: "M4 2v12l10-6z",
  pause: "M3 2h4v12H3zM9 2h4v12H9z",
  back: "M3 3h2v10H3zM13 3v10L6 8z",
  forward: "M11 3h2v10h-2zM3 3v10l7-5z",
};
const icon = (name) =>
  `<svg viewBox="0 0 16 16" aria-hidden="true"><path d="${ICONS[name]}"/></svg>`;

const LAYOUT = `
  <div class="fpdc-top">
    <div class="fpdc-stage" tabindex="0" role="group">
      <img class="fpdc-picture" decoding="sync" draggable="false">
      <div class="fpdc-rings"></div>
      <div class="fpdc-failure" hidden></div>
      <div class="fpdc-tip" hidden></div>
    </div>
    <div class="fpdc-side"><div class="fpdc-scroll">
      <div class="fpdc-code"></div>
      <div class="fpdc-inspector" role="region" aria-label="The selected point's arithmetic"></div>
    </div></div>
  </div>
  <div class="fpdc-caption"> </div>
  <div class="fpdc-controls">
    <button class="fpdc-back" aria-label="Step back" title="Step back (←)">${icon("back")}</button>
    <button class="fpdc-play"></button>
    <button class="fpdc-forward" aria-label="Step forward" title="Step forward (→)">
      ${icon("forward")}</button>
    <input class="fpdc-scrubber" type="range" min="0" value="0" aria-label="Frame">
    <span class="fpdc-counter"> </span>
    <select class="fpdc-speed" aria-label="Speed">
      ${[1, 2, 4, 8, 15, 30].map((n) => `<option value="${n}">${n} a second</option>`).join("")}
    </select>
    <span class="fpdc-tools">
      <select class="fpdc-view" aria-label="View"></select>
      <select class="fpdc-x" aria-label="Variable across"></select>
      <select class="fpdc-y" aria-label="Variable up"></select>
      <input class="fpdc-row" type="number" min="0" placeholder="row" aria-label="Row to inspect">
    </span>
  </div>
  <div class="fpdc-status" role="status"></div>
  <div class="fpdc-problem" role="alert"></div>`;

function element(tag, text = "", ...children) {
  const node = document.createElement(tag);
  node.textContent = text;
  node.append(...children);
  return node;
}

class Screen {
  constructor(parent) {
    this.root = element("div");
    this.root.className = "fpdc-player";
    this.root.dataset.lmSuppressShortcuts = "true"; // or JupyterLab takes the arrow keys
    this.root.innerHTML = LAYOUT;
    for (const node of this.root.querySelectorAll("[class]")) {
      this[node.className.replace("fpdc-", "")] = node;
    }
    this.speed.value = "4";
    this.stacked = false;
    parent.append(this.root);
  }

  setFilm(film, hint) {
    this.root.classList.toggle("fpdc-two", film.code.length > 1);
    this.root.classList.toggle("fpdc-editable", Boolean(film.editable));
    this.stage.setAttribute("aria-label", `The picture. ${hint}`);
    this.scrubber.max = film.count - 1;
    this.row.max = film.n - 1;
    this.code.replaceChildren(
      ...film.code.flatMap((lines, r) => [
        element("b", film.names[r]),
        element("ol", "", ...lines.map((line) => element("li", line))),
      ]),
    );
    if (film.live) this.setViews(film);
    else this.view.hidden = this.x.hidden = this.y.hidden = true;
  }

  setShape({ stacked, size }) {
    this.stacked = stacked;
    this.size = String(size);
    this.root.style.setProperty("--aspect", size[0] / size[1]);
    this.root.classList.toggle("fpdc-stacked", stacked);
  }

  // How frames should be drawn to suit the room that the player has. Null while it is out of sight.
  get format() {
    const room = this.root.parentNode?.clientWidth;
    if (!room) return null;
    const stacked = room < NARROW;
    const width = stacked ? room : this.stage.clientWidth;
    return { stacked, pixels: Math.floor(width * devicePixelRatio) };
  }

  setViews({ view, variables, factors }) {
    const pair = Array.isArray(view);
    const choices = [["factors", factors ? "Factor space" : "Principal axes"]];
    choices.push(["variables", "Two variables"]);
    if (variables.length === 3) choices.push(["3d", "3-D"]);
    this.view.replaceChildren(...choices.map(([value, text]) => new Option(text, value)));
    this.view.value = pair ? "variables" : view;
    this.view.hidden = variables.length < 2;
    [this.x, this.y].forEach((menu, axis) => {
      menu.hidden = !pair || variables.length < 3;
      menu.replaceChildren(...(pair ? variables.map((name, j) => new Option(name, j)) : []));
      if (pair) menu.value = view[axis];
    });
  }

  setPlaying(playing) {
    this.play.innerHTML = icon(playing ? "pause" : "play");
    this.play.setAttribute("aria-label", playing ? "Pause" : "Play");
    this.play.title = `${playing ? "Pause" : "Play"} (space)`;
    this.caption.setAttribute("aria-live", playing ? "off" : "polite");
  }

  // The old picture stays until the new one has loaded; the words and the counter change with it.
  async setFrame(frame, index, count) {
    this.coming = frame;
    this.picture.src = frame.url;
    if (!this.picture.complete) {
      await new Promise((done) => (this.picture.onload = this.picture.onerror = done));
    }
    if (this.coming !== frame) return false;
    this.frame = frame;
    this.counter.firstChild.data = `${index} / ${count - 1}`;
    this.counter.style.minWidth = `${2 * String(count).length + 2}ch`;
    this.scrubber.setAttribute("aria-valuetext", `frame ${index} of ${count - 1}`);
    if (frame.size && String(frame.size) !== this.size) this.setShape(frame);
    this.failure.hidden = !frame.problem;
    if (frame.problem) this.failure.textContent = frame.problem;
    this.picture.alt = frame.captions.join(" ");
    this.caption.firstChild.data = frame.captions.join("\n");
    this.code.querySelectorAll("ol").forEach((list, r) => {
      [...list.children].forEach((line, number) => {
        line.setAttribute("aria-current", frame.lit[r].includes(number) ? "step" : "false");
      });
    });
    this.root.dataset.frame = index;
    return true;
  }

  // The drawn points of the frame on show, as [across, down] in shares of the picture.
  get places() {
    if (this.packed !== this.frame?.points) {
      this.packed = this.frame.points;
      const shares = [...new Uint16Array(bytes(this.packed).buffer)].map((value) => (value < 65535 ? value / 65534 : AWAY));
      this.unpacked = Array.from({ length: shares.length / 2 }, (_, i) => shares.slice(2 * i, 2 * i + 2));
    }
    return this.unpacked ?? [];
  }

  setRings(places) {
    places = places.filter(([across]) => across !== AWAY);
    if (!places.length && !this.rings.firstChild) return;
    this.rings.replaceChildren(...places.map((place) => pin(element("i"), place)));
  }

  // The tip opens towards the middle, so that it never leaves the picture.
  setTip(content, place) {
    this.tip.hidden = !content;
    if (!content) return;
    pin(this.tip, place).replaceChildren(...content);
    const across = place[0] < 0.5 ? "12px" : "calc(-100% - 12px)";
    this.tip.style.translate = `${across} ${place[1] < 0.25 ? "12px" : "calc(-100% - 12px)"}`;
    this.tip.style.maxWidth = `calc(${100 * Math.max(place[0], 1 - place[0])}% - 28px)`;
  }

  setStatus(text, kernel, behind) {
    if (this.status.textContent !== text) this.status.textContent = text;
    if (this.root.dataset.kernel !== kernel) this.root.dataset.kernel = kernel;
    this.root.classList.toggle("fpdc-behind", behind);
    if (kernel === "gone") for (const tool of this.tools.children) tool.disabled = true;
  }
}

function pin(node, [across, down]) {
  node.style.left = `${100 * across}%`;
  node.style.top = `${100 * down}%`;
  return node;
}

function bytes(base64) {
  const text = atob(base64);
  const result = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) result[i] = text.charCodeAt(i);
  return result;
}
