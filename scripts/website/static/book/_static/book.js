// Typesets the formulas, and loads each player as the reader comes to it.

for (const formula of document.querySelectorAll(".math")) {
  const displayMode = formula.tagName === "DIV";
  katex.render(formula.textContent, formula, { displayMode, throwOnError: false, strict: false });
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
  if ("opening" in player.dataset) load(player, true);
}

// Not before the first scroll: a player can be megabytes, and the first screen must be light.
const reached = new IntersectionObserver(
  (entries) => entries.forEach((entry) => entry.isIntersecting && load(entry.target, false)),
  { rootMargin: "300px" },
);
addEventListener("scroll", () => players.forEach((each) => reached.observe(each)), { once: true });
