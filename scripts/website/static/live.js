// A line over JupyterLite that says what the reader is waiting for. With ?cell=N in the address,
// it also runs the lesson as far as that cell, which is how the book's stills come alive.
(() => {
  const wanted = new URLSearchParams(location.search).get("cell");
  const line = Object.assign(document.createElement("div"), { id: "fpdc-progress", hidden: true });
  line.setAttribute("role", "status");
  line.style.cssText = `position: fixed; z-index: 2000; left: 50%; bottom: 36px; translate: -50%;
    width: max-content; max-width: 80vw; padding: 8px 16px; border-radius: 6px; color: #fff;
    background: #24466b; font: 15px/1.4 system-ui, sans-serif; pointer-events: none`;
  document.body.append(line);

  function say(text) {
    line.hidden = !text;
    if (line.textContent !== text) line.textContent = text;
  }

  if (location.protocol === "file:") {
    document.getElementById("jupyterlite-loading-indicator").remove();
    line.style.cssText += "bottom: 50%; pointer-events: auto";
    say(`The live lessons need a web server. In the site's folder, run "python -m http.server"
      and open http://localhost:8000.`);
    return;
  }

  // Unlike JupyterLab, JupyterLite takes a key before a widget hears it, unless the very element
  // that has the focus bears this mark. A player bears it only on its frame.
  addEventListener("focusin", ({ target }) => {
    if (target.closest?.("[data-lm-suppress-shortcuts]")) target.dataset.lmSuppressShortcuts = true;
  });

  const SLOW_START = 120_000;
  const kernels = new Map(); // when each was first seen, and whether it has answered since
  let opened = false;
  let most = 0;

  function runUpTo(panel, index) {
    const { commands } = window.jupyterapp;
    if (!(index >= 0 && index < panel.content.widgets.length)) return;
    panel.content.activeCellIndex = index;
    const show = () => panel.content.widgets[index].node.scrollIntoView({ block: "end" });
    panel.content.scrollToItem(index, "center");
    commands.execute("notebook:run-all-above");
    panel.content.activeCellIndex = index;
    commands.execute("notebook:run-cell").then(() => setTimeout(show, 500)); // once it is drawn
  }

  // The kernel says that it is idle long before it is, so ask it something.
  function awaitStart(kernel) {
    const start = { at: Date.now(), ready: false };
    const forget = () => kernels.get(kernel.id) === start && kernels.delete(kernel.id);
    kernels.set(kernel.id, start);
    kernel.statusChanged.connect((_, status) => status.endsWith("restarting") && forget());
    kernel.requestIsComplete({ code: "" }).then(() => (start.ready = true), forget);
  }

  function progress() {
    const panel = window.jupyterapp?.shell.currentWidget;
    const kernel = panel?.sessionContext?.session?.kernel;
    if (!kernel || !panel.content?.widgets) return "";
    if (!kernels.has(kernel.id)) awaitStart(kernel);
    if (!opened && innerWidth < 900) window.jupyterapp.shell.collapseLeft();
    if (!opened && wanted !== null) runUpTo(panel, Number(wanted));
    opened = true;

    const { at, ready } = kernels.get(kernel.id);
    if (!ready) {
      return Date.now() - at < SLOW_START
        ? "Starting Python in your browser. The first visit downloads about 100 MB."
        : "Python has still not started. If your connection is working, reload the page.";
    }
    const waiting = panel.content.widgets.filter((c) => c.model.executionState === "running").length;
    most = waiting && Math.max(most, waiting);
    return most > 1 ? `Running cell ${most - waiting + 1} of ${most}` : "";
  }

  setInterval(() => say(progress()), 250);
})();
