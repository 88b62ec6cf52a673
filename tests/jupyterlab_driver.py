"""Real JupyterLab in real Chromium, for the browser tests and the benchmark of the player."""

import io
import json
import os
import re
import secrets
import shutil
import socket
import subprocess
import sys
import time
from contextlib import contextmanager
from pathlib import Path

import nbformat
import numpy as np
from jupyter_core.paths import jupyter_path
from PIL import Image
from playwright.sync_api import expect

CHROMIUM = (
    os.environ.get("CHROMIUM") or shutil.which("chromium") or shutil.which("chromium-browser")
)
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]
SETTINGS = {
    "apputils-extension/notification": {"fetchNews": "false", "checkForUpdates": False},
    "notebook-extension/tracker": {"windowingMode": "none"},  # so that every cell is in the page
}
EXTENSIONS = ["@jupyter-widgets", "anywidget"]  # and no others that happen to be installed
expect.set_options(timeout=60_000)


def launch(playwright):
    return playwright.chromium.launch(executable_path=CHROMIUM, args=QUIET)


def configure(folder, name, values):
    """Store one of JupyterLab's settings, for the pages opened from now on."""
    path = folder / ".home" / "settings" / "@jupyterlab" / f"{name}.jupyterlab-settings"
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(json.dumps(values))


def install(folder, extension):
    source = next(Path(p) for p in jupyter_path("labextensions", extension) if Path(p).exists())
    shutil.copytree(source, folder / ".home" / "extensions" / extension, dirs_exist_ok=True)


@contextmanager
def serve(folder):
    """Start JupyterLab on `folder`, with private settings. Yields a `Lab`."""
    home = folder / ".home"
    for name, values in SETTINGS.items():
        configure(folder, name, values)
    (home / "extensions").mkdir(exist_ok=True)
    for name in EXTENSIONS:
        install(folder, name)
    command = [sys.executable, "-m", "jupyterlab", "--expose-app-in-browser"]
    command += ["--LabApp.extension_manager=readonly"]
    with running([*command, f"--LabApp.labextensions_path={home / 'extensions'}"], folder) as lab:
        yield lab


@contextmanager
def running(command, folder):
    """Start a Jupyter server of any kind on `folder`. Yields a `Lab`."""
    home = folder / ".home"
    home.mkdir(exist_ok=True)
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    token = secrets.token_hex(16)
    environment = os.environ | {
        "JUPYTER_TOKEN": token,
        "JUPYTERLAB_SETTINGS_DIR": str(home / "settings"),
        "JUPYTERLAB_WORKSPACES_DIR": str(home / "workspaces"),
        "JUPYTER_CONFIG_DIR": str(home / "config"),
        "JUPYTER_DATA_DIR": str(home / "data"),
    }
    command = [*command, "--no-browser", "--allow-root", "--ip=127.0.0.1", f"--port={port}"]
    with (home / "log").open("wb") as log:
        server = subprocess.Popen(command, cwd=folder, env=environment, stdout=log, stderr=log)
    try:
        _wait_for(port, server, home / "log")
        yield Lab(folder, f"http://127.0.0.1:{port}", token)
    finally:
        server.terminate()
        server.wait(60)


def _wait_for(port, server, log):
    for _ in range(600):
        with socket.socket() as probe:
            if probe.connect_ex(("127.0.0.1", port)) == 0:
                return
        if server.poll() is not None:
            break
        time.sleep(0.1)
    raise RuntimeError(f"Jupyter did not start:\n{log.read_text('utf-8', 'replace')}")


class Lab:
    def __init__(self, folder, address, token):
        self.folder, self.address, self.token = folder, address, token

    def write(self, *cells):
        """A new notebook of these code cells. Returns its name."""
        name = f"scratch-{secrets.token_hex(4)}.ipynb"
        notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(c) for c in cells])
        notebook.metadata.kernelspec = {"name": "python3", "display_name": "Python 3"}
        nbformat.write(notebook, self.folder / name)
        return name

    def open(self, page, name):
        page.goto(f"{self.address}/lab/tree/{name}?reset&token={self.token}")
        page.wait_for_function(
            "window.jupyterapp?.shell.currentWidget?.sessionContext?.session?.kernel?.status"
            " === 'idle'",
            timeout=120_000,
        )
        expect(page.locator("#jupyterlab-splash")).to_have_count(0)
        page.evaluate("jupyterapp.shell.collapseLeft()")


def command(page, name, **arguments):
    """Run one of JupyterLab's commands to its end."""
    page.evaluate(
        "async ([c, a]) => { await jupyterapp.commands.execute(c, a) }", [name, arguments]
    )


def run_cell(page, number):
    """Run one cell, and return its locator."""
    page.evaluate("n => { jupyterapp.shell.currentWidget.content.activeCellIndex = n }", number)
    command(page, "notebook:run-cell")
    return page.locator(".jp-Notebook .jp-Cell").nth(number)


def start_cell(page, number):
    """Set a cell running, and return its locator without waiting for it."""
    page.evaluate(
        """n => {
          jupyterapp.shell.currentWidget.content.activeCellIndex = n;
          jupyterapp.commands.execute("notebook:run-cell");
        }""",
        number,
    )
    return page.locator(".jp-Notebook .jp-Cell").nth(number)


def printed(page, number):
    output = run_cell(page, number).locator(".jp-OutputArea-output")
    expect(output).not_to_be_empty()
    return output.inner_text().strip()


def shut_down_kernels(page):
    page.evaluate("jupyterapp.serviceManager.sessions.shutdownAll()")


def wait_for_frames(player):
    expect(player).to_have_attribute("data-frame", re.compile(r"\d"))
    expect(player.get_by_role("status")).not_to_contain_text("…")


def shown(player):
    """The picture's pixels, and its caption, which must also be its alt text."""
    expect(player.locator("[data-gliding]")).to_have_count(0)
    caption = player.locator(".fpdc-caption").inner_text()
    expect(player.get_by_role("img")).to_have_attribute("aria-label", caption.replace("\n", " "))
    return player.get_by_role("img").screenshot(), caption


def at_frame(player, index):
    expect(player).to_have_attribute("data-frame", str(index))
    expect(player.locator(".fpdc-counter")).to_have_text(re.compile(f"^{index} /"))
    return shown(player)


def play_step_and_scrub(player):
    seen = [at_frame(player, 0)]
    player.get_by_role("button", name="Step forward").click()
    seen.append(at_frame(player, 1))
    player.get_by_role("slider", name="Frame").fill("4")
    seen.append(at_frame(player, 4))
    player.get_by_role("button", name="Step back").click()
    seen.append(at_frame(player, 3))
    player.get_by_role("button", name="Play").click()
    expect(player).to_have_attribute("data-frame", re.compile(r"^([6-9]|\d\d+)$"))
    player.get_by_role("slider", name="Frame").press("End")
    seen.append(at_frame(player, player.get_by_role("slider").get_attribute("max")))
    pictures, captions = zip(*seen, strict=True)
    assert len(set(pictures)) == len(set(captions)) == len(seen)


def on_picture(player, shares):
    """The page's coordinates of a place given in shares of the picture's width and height."""
    player.get_by_role("img").scroll_into_view_if_needed()
    box = player.get_by_role("img").bounding_box()
    return box["x"] + shares[0] * box["width"], box["y"] + shares[1] * box["height"]


def drag(page, player, start, end, release=True):
    page.mouse.move(*on_picture(player, start))
    page.mouse.down()
    page.mouse.move(*on_picture(player, end), steps=8)
    if release:
        page.mouse.up()


def swipe(page, start, end):
    """Move a finger between two places on the page."""
    browser = page.context.new_cdp_session(page)
    for step, (x, y) in enumerate(np.linspace(start, end, 11).tolist()):
        kind = "touchMove" if step else "touchStart"
        browser.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": [{"x": x, "y": y}]})
    browser.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})


def contrast(words):
    """How far the ink of an element's text is from what lies behind it, of 255."""
    seen = Image.open(io.BytesIO(words.screenshot())).convert("L")
    inside = np.asarray(seen, float)[3:-3, 3:-3]
    return np.abs(inside - np.median(inside)).max()
