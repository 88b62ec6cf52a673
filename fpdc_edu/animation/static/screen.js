// @ts-check
// Everything that the player shows.

import { element, pin } from "./dom.js";
/** @import { Frame, Outline, Place } from "./types.js" */

const NARROW = 520; // pixels: with less room than this, the panels are stacked
const ICONS = {
  play: "M4 2v12l10-6z",
  pause: "M3 2h4v12H3zM9 2h4v12H9z",
  back: "M3 3h2v10H3zM13 3v10L6 8z",
  forward: "M11 3h2v10h-2zM3 3v10l7-5z",
  next: "M13 3h2v10h-2zM1 3v10l6-5zM7 3v10l6-5z",
};
/** @param {keyof ICONS} name */
const icon = (name) => `<svg viewBox="0 0 16 16" aria-hidden="true"><path d="${ICONS[name]}"/></svg>`;

const LAYOUT = `
  <div class="fpdc-top">
    <div class="fpdc-stage" tabindex="0" role="group">
      <div class="fpdc-picture" role="img"></div>
      <div class="fpdc-rings"></div>
      <div class="fpdc-failure" hidden></div>
      <div class="fpdc-tip" hidden></div>
    </div>
    <div class="fpdc-side"><div class="fpdc-scroll">
      <div class="fpdc-code"></div>
      <div class="fpdc-inspector" role="region" aria-atomic="true" aria-label="The selected point's arithmetic"></div>
    </div></div>
  </div>
  <div class="fpdc-caption"></div>
  <div class="fpdc-controls">
    <button class="fpdc-back" aria-label="Step back" title="Step back (←)">${icon("back")}</button>
    <button class="fpdc-play"></button>
    <button class="fpdc-forward" aria-label="Step forward" title="Step forward (→)">${icon("forward")}</button>
    <button class="fpdc-next" aria-label="Next phase" title="Next phase (N; P goes back)">${icon("next")}</button>
    <div class="fpdc-timeline"></div>
    <span class="fpdc-counter"></span>
    <select class="fpdc-speed" aria-label="Speed">
      <optgroup label="Paced by what happens">
        ${[0.5, 1, 2].map((n) => `<option value="${n}x">${n}×</option>`).join("")}
      </optgroup>
      <optgroup label="Every frame, so many a second">
        ${[1, 4, 30].map((n) => `<option value="${n}">${n}/s</option>`).join("")}
      </optgroup>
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

export class Screen {
  /** @param {HTMLElement} parent */
  constructor(parent) {
    this.root = element("div");
    this.root.className = "fpdc-player";
    this.root.dataset.lmSuppressShortcuts = "true"; // or JupyterLab takes the arrow keys
    this.root.innerHTML = LAYOUT;
    this.menu("speed").value = "1x";
    this.row = /** @type {HTMLInputElement} */ (this.part("row"));
    this.stacked = false;
    this.size = "";
    parent.append(this.root);
  }

  /** @param {string} name */
  part(name) {
    return /** @type {HTMLElement} */ (this.root.querySelector(`.fpdc-${name}`));
  }

  /** @param {"speed" | "view" | "x" | "y"} name */
  menu(name) {
    return /** @type {HTMLSelectElement} */ (this.part(name));
  }

  /** @param {Outline} outline @param {string} hint */
  setOutline(outline, hint) {
    this.root.classList.toggle("fpdc-two", outline.code.length > 1);
    this.root.classList.toggle("fpdc-editable", Boolean(outline.editable));
    this.part("stage").setAttribute("aria-label", `The picture. ${hint}`);
    this.part("next").hidden = !outline.sections[0].name;
    this.row.max = String(outline.n - 1);
    this.part("code").replaceChildren(
      ...outline.code.flatMap((lines, r) => [
        element("b", outline.names[r]),
        element("ol", "", ...lines.map((line) => element("li", line))),
      ]),
    );
    if (outline.live) this.setViews(outline);
    else for (const name of ["view", "x", "y"]) this.part(name).hidden = true;
  }

  /** How frames should be drawn to suit the room that the player has. Null while it is out of sight. */
  get format() {
    const room = this.root.parentElement?.clientWidth;
    if (!room) return null;
    const stacked = room < NARROW;
    const width = stacked ? room : this.part("stage").clientWidth;
    return { stacked, pixels: Math.floor(width * devicePixelRatio) };
  }

  /** @param {Outline} outline */
  setViews({ view, variables, factors }) {
    const pair = Array.isArray(view);
    const choices = [["factors", factors ? "Factor space" : "Principal axes"], ["variables", "Two variables"]];
    if (variables.length === 3) choices.push(["3d", "3-D"]);
    this.menu("view").replaceChildren(...choices.map(([value, text]) => new Option(text, value)));
    this.menu("view").value = pair ? "variables" : view;
    this.menu("view").hidden = variables.length < 2;
    [this.menu("x"), this.menu("y")].forEach((menu, axis) => {
      menu.hidden = !pair || variables.length < 3;
      menu.replaceChildren(...(pair ? variables.map((name, j) => new Option(name, String(j))) : []));
      if (pair) menu.value = String(view[axis]);
    });
  }

  /** During play the words change too fast to be read aloud. @param {boolean} playing */
  setPlaying(playing) {
    const [button, action] = [this.part("play"), playing ? "Pause" : "Play"];
    button.innerHTML = icon(playing ? "pause" : "play");
    button.setAttribute("aria-label", action);
    button.title = `${action} (space)`;
    for (const name of ["caption", "inspector"]) this.part(name).setAttribute("aria-live", playing ? "off" : "polite");
  }

  /** The words are always a frame's own, never those of a picture on the way to it.
   * @param {Frame} frame @param {number} index @param {number} count */
  setFrame({ size, stacked, problem, captions, lit }, index, count) {
    if (size && String(size) !== this.size) {
      this.stacked = stacked;
      this.size = String(size);
      this.root.style.setProperty("--aspect", String(size[0] / size[1]));
      this.root.classList.toggle("fpdc-stacked", stacked);
    }
    this.part("counter").textContent = `${index} / ${count - 1}`;
    this.part("counter").style.minWidth = `${2 * String(count).length + 2}ch`;
    this.part("scrubber").setAttribute("aria-valuetext", `frame ${index} of ${count - 1}`);
    Object.assign(this.part("failure"), { hidden: !problem, textContent: problem ?? "" });
    this.part("picture").setAttribute("aria-label", captions.join(" "));
    if (this.part("caption").textContent !== captions.join("\n")) this.part("caption").textContent = captions.join("\n");
    this.part("code").querySelectorAll("ol").forEach((list, r) => {
      [...list.children].forEach((line, number) => {
        line.setAttribute("aria-current", lit[r].includes(number) ? "step" : "false");
      });
    });
    this.root.dataset.frame = String(index);
  }

  /** @param {Place[]} places */
  setRings(places) {
    const rings = this.part("rings");
    if (places.length || rings.firstChild) rings.replaceChildren(...places.map((place) => pin(element("i"), place)));
  }

  /** The tip opens towards the middle, so that it never leaves the picture.
   * @param {(Node | string)[] | null} content @param {Place} place */
  setTip(content, place) {
    const tip = this.part("tip");
    tip.hidden = !content;
    if (!content) return;
    pin(tip, place).replaceChildren(...content);
    const across = place[0] < 0.5 ? "12px" : "calc(-100% - 12px)";
    tip.style.translate = `${across} ${place[1] < 0.25 ? "12px" : "calc(-100% - 12px)"}`;
    tip.style.maxWidth = `calc(${100 * Math.max(place[0], 1 - place[0])}% - 28px)`;
  }

  /** @param {string} text @param {string} kernel its state @param {boolean} behind the playhead */
  setStatus(text, kernel, behind) {
    if (this.part("status").textContent !== text) this.part("status").textContent = text;
    if (this.root.dataset.kernel !== kernel) this.root.dataset.kernel = kernel;
    this.root.classList.toggle("fpdc-behind", behind);
    if (kernel === "gone") for (const tool of this.part("tools").children) tool.setAttribute("disabled", "");
  }
}
