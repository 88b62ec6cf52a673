// Speaks for a box of stock widgets, which by themselves look the same whatever the kernel is doing.

const CONTROLS = ":is(input, select, textarea, button, .slider-container):not(.fpdc-player *)";

function render({ model, el }) {
  const notice = Object.assign(document.createElement("div"), { className: "fpdc-notice" });
  notice.setAttribute("role", "status");
  el.append(notice);
  const box = () => el.closest(".fpdc-box");
  let changes = 0; // that the kernel has yet to follow
  const tell = () => {
    const state = link.state === "waiting" && !changes ? "ready" : link.state;
    notice.textContent = state === "ready" ? "" : link.notice;
    notice.dataset.kernel = state;
    notice.classList.toggle("fpdc-unfollowed", changes > 0 && state !== "ready");
    if (link.state === "gone") box()?.querySelectorAll(CONTROLS).forEach((node) => (node.inert = true));
  };
  const link = new Link(model, tell);
  if (link.state === "gone") return; // saved with no kernel: the still picture shows instead
  notice.classList.add("fpdc-live");

  // A ping sent after a control's own message is answered once the kernel has dealt with that.
  const stop = new AbortController();
  const options = { capture: true, signal: stop.signal };
  const ping = () =>
    setTimeout(async () => {
      changes++;
      tell();
      await link.ask({ kind: "ping" });
      if (link.state !== "gone") changes--;
      tell();
    }, 30);
  const after = (type, selector, act) => {
    const listener = ({ target }) => {
      if (box()?.contains(target) && target.closest?.(selector) && !target.closest(".fpdc-player")) act();
    };
    document.addEventListener(type, listener, options);
  };
  after("change", "*", ping);
  after("click", "button", ping);
  after("keydown", ".widget-slider", ping);
  after("pointerdown", ".widget-slider", () => {
    document.addEventListener("pointerup", ping, { ...options, once: true });
  });

  // ipywidgets does not tie a slider's label to its handle, so a screen reader finds no name.
  const nameSliders = () => {
    for (const slider of box()?.querySelectorAll(".widget-slider") ?? []) {
      const name = slider.querySelector(".widget-label")?.textContent ?? "";
      slider.querySelector(".noUi-handle, .ui-slider-handle")?.setAttribute("aria-label", name);
    }
  };
  after("focusin", ".widget-slider", nameSliders);

  let pixels = 0;
  const unwatch = onResize(el, () => {
    nameSliders();
    const wanted = (box()?.querySelector(".widget-image")?.clientWidth ?? 0) * devicePixelRatio;
    if (wanted <= pixels || !model.get("has_picture")) return;
    link.ask({ kind: "sharpen", pixels: (pixels = wanted) });
  });
  return () => (stop.abort(), unwatch(), link.close());
}

export default { render };
