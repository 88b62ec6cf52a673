"""The built site in real Chromium, for its tests and the benchmark of the live lessons."""

import os
import re
import threading
from contextlib import contextmanager
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

from helpers import ROOT
from jupyterlab_driver import at_frame

PYODIDE = Path(os.environ.get("PYODIDE") or ROOT / "build" / "pyodide")
NOTEBOOK = "jupyterapp.shell.currentWidget"
PATIENCE = 600_000


class _Files(SimpleHTTPRequestHandler):
    def end_headers(self):
        self.send_header("Access-Control-Allow-Origin", "*")  # as Pyodide's own host does
        super().end_headers()

    def log_message(self, *_):
        pass


@contextmanager
def serve(folder):
    """A plain file server on this machine. Yields its address."""
    with ThreadingHTTPServer(("127.0.0.1", 0), partial(_Files, directory=folder)) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}"
        finally:
            server.shutdown()


def open_lesson(page, address):
    page.goto(address)
    page.wait_for_function(f"window.{NOTEBOOK.replace('.', '?.')}?.sessionContext?.session?.kernel")


def start_all(page):
    """Choose Run All, without waiting for it."""
    page.evaluate(
        """() => {
            window.finished = false;
            jupyterapp.commands.execute("notebook:run-all-cells").finally(() => (finished = true));
        }"""
    )


def finished_cells(page):
    """Wait for `start_all`, and return the code cells as a notebook stores them."""
    page.wait_for_function("window.finished", timeout=PATIENCE, polling=250)
    cells = page.evaluate(f"{NOTEBOOK}.model.toJSON().cells")
    return [cell for cell in cells if cell["cell_type"] == "code"]


def glides(player):
    """Whether the marks move by degrees from the first frame to the second."""
    player.get_by_role("slider", name="Frame").press("Home")
    at_frame(player, 0)
    player.evaluate(
        """node => new MutationObserver(() => (node.glided = true))
            .observe(node, { subtree: true, attributeFilter: ["data-gliding"] })"""
    )
    player.get_by_role("button", name="Step forward").click()
    at_frame(player, 1)
    return player.evaluate("node => !!node.glided")


def printed(cell):
    """A cell's text: what it printed, its errors, and its value, but no progress bar."""
    parts = []
    for output in cell["outputs"]:
        data = output.get("data", {})
        if output["output_type"] == "error":
            parts.append(f"{output['ename']}: {output['evalue']}")
        elif not any("image" in kind or "widget" in kind for kind in data):
            parts.append("".join(output.get("text") or data.get("text/plain", "")))
    return re.sub(r".*\d%\|.*\n?", "", "".join(parts))
