// What is said of one point: its name under the pointer, and its arithmetic beside the picture.

import { element } from "./dom.js";

export class Inspector {
  constructor(node) {
    this.node = node;
  }

  // Shows tables, or a sentence. With neither, the last tables stay, greyed, so that nothing jumps.
  show(content) {
    if (content === this.content) return;
    this.content = content;
    this.node.setAttribute("aria-busy", !content);
    if (typeof content === "string") {
      this.node.replaceChildren(element("p", content));
      this.node.parentNode.classList.remove("fpdc-too-wide", "fpdc-too-tall");
    } else if (content) {
      this.node.replaceChildren(...content.tables.flatMap(table));
      this.makeRoom(this.node.parentNode);
    }
  }

  // Room once made is kept until the point is let go, so that nothing jumps from frame to frame.
  makeRoom(side) {
    if (side.scrollWidth > side.clientWidth) side.classList.add("fpdc-too-wide");
    if (side.scrollHeight > side.clientHeight) side.classList.add("fpdc-too-tall");
  }
}

function table({ run, name, image, traits, head, rows, colors, note }) {
  const line = (cells, tag) => element("tr", "", ...cells.map((text) => formula(tag, text)));
  const body = rows.map((cells) => line(cells, "td"));
  body.forEach((row, k) => (row.firstChild.style.borderLeft = `7px solid ${colors[k]}`));
  const heading = element("header", "", element("b", run ? `${run} · ${name}` : name));
  if (image) heading.prepend(thumbnail(image, 0));
  return [
    heading,
    ...(traits ? [element("p", traits.replaceAll(" = ", "\u00a0=\u00a0"))] : []),
    element("table", "", line(head, "th"), ...body),
    formula("p", note),
  ];
}

// Raises the exponents of "p^1.5".
function formula(tag, text) {
  const parts = text.split(/\^(\d+(?:\.\d+)?)/);
  return element(tag, "", ...parts.map((part, i) => (i % 2 ? element("sup", part) : part)));
}

// One cell of a sheet of small images.
function thumbnail({ url, columns, rows, aspect }, number) {
  const share = (at, of) => `${(100 * at) / Math.max(of - 1, 1)}%`;
  const node = Object.assign(element("span"), { className: "fpdc-thumbnail" });
  Object.assign(node.style, {
    aspectRatio: aspect,
    [aspect > 1 ? "width" : "height"]: "var(--thumbnail)",
    backgroundImage: `url(${url})`,
    backgroundSize: `${100 * columns}% ${100 * rows}%`,
    backgroundPosition: `${share(number % columns, columns)} ${share(Math.floor(number / columns), rows)}`,
  });
  return node;
}

// The name of the outline's `point`th drawn point, after its image if the rows are images.
export function label(outline, point) {
  const sheet = outline.sheets.find(({ first, count }) => point >= first && point < first + count);
  return [...(sheet ? [thumbnail(sheet, point - sheet.first)] : []), outline.pointNames[point]];
}
