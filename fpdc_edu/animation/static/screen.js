// Everything that the player shows. Users' text only ever enters through textContent.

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
    parent.append(this.root);
  }

  setFilm(film, hint) {
    this.hint = hint;
    this.root.style.setProperty("--aspect", film.aspect);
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
    this.tools.hidden = !film.live;
    if (film.live) this.setViews(film);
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

  setPosition(index, count) {
    this.scrubber.value = index;
    this.scrubber.setAttribute("aria-valuetext", `frame ${index} of ${count - 1}`);
    this.counter.firstChild.data = `${index} / ${count - 1}`;
    this.counter.style.minWidth = `${2 * String(count).length + 2}ch`;
  }

  // The old picture stays until the new one has loaded; the words then change with it.
  async setFrame(frame, index) {
    this.coming = frame;
    this.picture.src = frame.url;
    if (!this.picture.complete) {
      await new Promise((done) => (this.picture.onload = this.picture.onerror = done));
    }
    if (this.coming !== frame) return false;
    this.frame = frame;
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
      const bytes = Uint8Array.from(atob(this.packed), (c) => c.charCodeAt(0));
      const shares = [...new Uint16Array(bytes.buffer)].map((value) => value / 65535);
      this.unpacked = Array.from({ length: shares.length / 2 }, (_, i) => shares.slice(2 * i, 2 * i + 2));
    }
    return this.unpacked ?? [];
  }

  setRings(places) {
    if (!places.length && !this.rings.firstChild) return;
    this.rings.replaceChildren(...places.map((place) => pin(element("i"), place)));
  }

  setTip(text, place) {
    this.tip.hidden = !text;
    if (text) pin(this.tip, place).textContent = text;
  }

  // While a new inspection is on its way the last one stays, greyed, so that nothing jumps.
  setInspection(selected, inspection) {
    const wanted = selected ? (inspection ?? "waiting") : this.hint;
    if (wanted === this.inspected) return;
    this.inspected = wanted;
    this.root.classList.toggle("fpdc-inspecting", selected);
    this.inspector.setAttribute("aria-busy", selected && !inspection);
    if (!selected) this.inspector.replaceChildren(element("p", this.hint));
    else if (inspection) this.inspector.replaceChildren(...inspection.tables.flatMap(table));
  }
}

function pin(node, [across, down]) {
  node.style.left = `${100 * across}%`;
  node.style.top = `${100 * down}%`;
  return node;
}

function table({ run, name, head, rows, colors, note }) {
  const line = (cells, tag) => element("tr", "", ...cells.map((text) => element(tag, text)));
  const body = rows.map((cells) => line(cells, "td"));
  body.forEach((row, k) => (row.firstChild.style.borderLeft = `7px solid ${colors[k]}`));
  return [
    element("b", run ? `${run} · ${name}` : name),
    element("table", "", line(head, "th"), ...body),
    element("p", note),
  ];
}
