// @ts-check
// The passes and their phases, or PDC's steps, each as wide as the time that play gives it. An
// unseen slider lies over it, for the keyboard and for screen readers.

import { clamp, element } from "./dom.js";
/** @import { Outline, Section } from "./types.js" */

const EVEN_SHARE = 0.2; // of the width goes to all frames alike, so that each can be pointed at
const MOST_SECTIONS = 300; // more would be too thin to see

export class Timeline {
  /** @param {HTMLElement} node @param {(index: number) => void} onPick */
  constructor(node, onPick) {
    this.node = node;
    this.track = element("div");
    this.head = element("i");
    this.slider = Object.assign(element("input"), { className: "fpdc-scrubber", type: "range", min: "0", value: "0" });
    this.slider.setAttribute("aria-label", "Frame");
    this.track.setAttribute("aria-hidden", "true");
    node.append(this.track, this.head, this.slider);
    /** Where each frame begins, and the last one ends, in shares of the width. */
    this.edges = [0, 1];
    /** @type {Section[]} */
    this.sections = [];

    /** @param {PointerEvent} event */
    const pick = (event) => {
      const { left, width } = node.getBoundingClientRect();
      const share = clamp((event.clientX - left) / width, 0, 1);
      onPick(this.edges.findIndex((edge, i) => i > 0 && edge >= share) - 1);
    };
    this.slider.oninput = () => onPick(Number(this.slider.value));
    node.onmousedown = (event) => event.preventDefault(); // or the focus would leave the slider
    node.onpointerdown = (event) => {
      if (event.button) return;
      node.setPointerCapture(event.pointerId);
      this.slider.focus({ preventScroll: true });
      if (event.pointerType !== "touch") pick(event); // a finger may be about to scroll the page
    };
    node.onpointermove = node.onpointerup = (event) => node.hasPointerCapture(event.pointerId) && pick(event);
  }

  /** @param {Outline} outline */
  load({ count, pace, sections, parting }) {
    const even = (EVEN_SHARE * pace.reduce((sum, time) => sum + time)) / count;
    let reached = 0;
    this.edges = [0, ...pace.map((time) => (reached += time + even))].map((edge) => edge / reached);
    this.sections = sections;
    this.slider.max = String(count - 1);

    const passes = sections.filter((section, i) => section.name && section.number !== sections[i - 1]?.number);
    const thin = sections.length > MOST_SECTIONS;
    this.track.replaceChildren(
      ...this.cells(thin ? [] : sections, ({ name, number }) => [name ? "fpdc-phase" : "fpdc-step", name || `${number}`]),
      ...this.cells(passes.length > MOST_SECTIONS ? [] : passes, ({ number }) => ["fpdc-pass", `${number}`]),
    );
    if (typeof parting === "number") {
      const flag = Object.assign(element("b", "≠"), { title: "The runs first differ here" });
      flag.style.left = this.middle(parting);
      this.track.append(flag);
    }
  }

  /** @param {Section[]} sections @param {(section: Section) => string[]} describe its class and its text */
  cells(sections, describe) {
    return sections.map((section, i) => {
      const [className, text] = describe(section);
      const [left, right] = [this.edges[section.first], this.edges[sections[i + 1]?.first] ?? 1];
      const cell = Object.assign(element("div", "", element("span", text)), { className });
      cell.title = { "fpdc-pass": "Pass ", "fpdc-step": "Step ", "fpdc-phase": `Pass ${section.number}, ` }[className] + text;
      cell.dataset.phase = section.phase;
      Object.assign(cell.style, { left: `${100 * left}%`, width: `${100 * (right - left)}%` });
      return cell;
    });
  }

  /** @param {number} index */
  middle(index) {
    return `${50 * (this.edges[index] + this.edges[index + 1])}%`;
  }

  /** @param {number} index */
  point(index) {
    this.slider.value = String(index);
    this.head.style.left = this.middle(index);
    this.head.style.width = `${100 * (this.edges[index + 1] - this.edges[index])}%`;
  }

  /**
   * The first frame of the next phase or, going back, of this one or the one before.
   * @param {number} index
   * @param {1 | -1} way
   */
  phaseFrom(index, way) {
    const firsts = this.sections.map(({ first }) => first);
    return (way > 0 ? firsts.find((first) => first > index) : firsts.findLast((first) => first < index)) ?? index + way;
  }
}
