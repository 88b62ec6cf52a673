// Typesets the formulas, and loads each player as the reader comes to it.

for (const formula of document.querySelectorAll(".math")) {
  const displayMode = formula.tagName === "DIV";
  const tex = formula.textContent;
  katex.render(tex, formula, { displayMode, throwOnError: false, strict: false });
  if (!displayMode && tex.length < 30) keepWithItsStop(formula);
}

// Or a line could begin with the comma that follows a formula.
function keepWithItsStop(formula) {
  const after = formula.nextSibling;
  if (!(after instanceof Text && /^[.,;:?)]/.test(after.data))) return;
  after.splitText(1);
  const both = Object.assign(document.createElement("span"), { className: "book-unbroken" });
  formula.before(both);
  both.append(formula, after);
}

const players = [...document.querySelectorAll(".book-player")];

function load(player, play) {
  if (player.querySelector("iframe")) return;
  const frame = Object.assign(document.createElement("iframe"), {
    src: player.querySelector("a").href + (play ? "#play" : ""),
    title: `Animation. ${player.querySelector("img").alt}`,
  });
  player.append(frame);
}

// A player says how tall it is, and the still stays until it has.
addEventListener("message", ({ source, data }) => {
  const player = players.find((each) => each.querySelector("iframe")?.contentWindow === source);
  if (!player || data?.type !== "fpdc-height" || !data.height) return;
  player.querySelector("iframe").style.height = `${data.height}px`;
  player.classList.add("book-loaded");
});

for (const player of players) {
  player.querySelector("a").addEventListener("click", (event) => {
    event.preventDefault();
    player.querySelector(".book-button").textContent = "Loading…";
    load(player, true);
  });
}

// Not before the first scroll: a player can be megabytes, and the first screen must be light.
const reached = new IntersectionObserver(
  (entries) => entries.forEach((entry) => entry.isIntersecting && load(entry.target, false)),
  { rootMargin: "300px" },
);
const waiting = document.querySelectorAll(".book-when-reached");
addEventListener("scroll", () => waiting.forEach((each) => reached.observe(each)), { once: true });
