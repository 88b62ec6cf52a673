for (const link of document.querySelectorAll(".anchor-link")) link.remove();
document.title = document.querySelector("h1")?.textContent ?? document.title;

renderMathInElement(document.querySelector(".slides"), {
  delimiters: [
    { left: "$$", right: "$$", display: true },
    { left: "$", right: "$", display: false },
  ],
});

Reveal.initialize({
  width: 1280,
  height: 720,
  margin: 0.02,
  display: "flex",
  center: false,
  hash: true,
  slideNumber: "c/t",
  controls: false,
  transition: "none",
  scrollActivationWidth: null,
  plugins: [RevealNotes],
});

// A player that has been clicked holds the keyboard, so take it back on leaving its slide.
Reveal.on("slidechanged", () => {
  document.activeElement?.blur();
  window.focus();
});
