// Added to each player: a presenter's clicker steps it, and then goes on through the slides.
addEventListener(
  "keydown",
  ({ key }) => {
    const { value, min, max } = document.querySelector(".fpdc-scrubber");
    const forward = ["PageDown", "ArrowRight"].includes(key) && value === max;
    const back = ["PageUp", "ArrowLeft"].includes(key) && value === min;
    if (forward || back) parent.postMessage(JSON.stringify({ method: back ? "prev" : "next" }), "*");
  },
  { capture: true },
);
