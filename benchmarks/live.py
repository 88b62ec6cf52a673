"""Run lessons in the built site's JupyterLite, each in a new browser with nothing cached.

Usage: make bench-live [ARGS="--site site 00 07"], after `make site ARGS="--pyodide FOLDER"`.
Times run from opening the link, with Run All chosen at once. Where the text that a lesson prints
there differs from the stored text, the lines are shown.
"""

import argparse
import difflib
import time
from contextlib import suppress
from pathlib import Path

import nbformat
import psutil
from helpers import ROOT
from jupyterlab_driver import launch
from playwright.sync_api import sync_playwright
from site_driver import PATIENCE, finished_cells, open_lesson, printed, serve, start_all
from website import live


def browser_seconds() -> float:
    total = 0.0
    for process in psutil.Process().children(recursive=True):
        with suppress(psutil.NoSuchProcess):
            if "chrom" in process.name():
                total += sum(process.cpu_times()[:2])
    return total


def measure(playwright, address: str, lesson: Path) -> None:
    with launch(playwright) as browser:
        page = browser.new_page()
        started = time.perf_counter()
        open_lesson(page, f"{address}/{live.address(lesson.name)}")
        start_all(page)
        shown = "window.finished || document.querySelector('.fpdc-player[data-frame]')"
        page.wait_for_function(shown, timeout=PATIENCE, polling=250)
        first = f"{time.perf_counter() - started:.0f}"
        cells = finished_cells(page)
        whole, cpu = time.perf_counter() - started, browser_seconds()
        if not page.locator(".fpdc-player").count():
            first = "–"
    print(f"| {lesson.stem} | {first} | {whole:.0f} | {cpu:.0f} | {psutil.getloadavg()[0]:.1f} |")
    stored = [c for c in nbformat.read(lesson, as_version=4).cells if c.cell_type == "code"]
    for there, here in zip(cells, stored, strict=True):
        for line in difflib.ndiff(printed(here).splitlines(), printed(there).splitlines()):
            if line[0] in "+-":
                print("   ", "stored: " if line[0] == "-" else "browser:", line[2:])


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("numbers", nargs="*", default=[""], help="how the lessons' names begin")
    parser.add_argument("--site", type=Path, default=ROOT / "site")
    arguments = parser.parse_args()
    print("| Lesson | First player (s) | Run All (s) | Browser's CPU (s) | Load average |")
    print("| --- | --- | --- | --- | --- |")
    with serve(arguments.site) as address, sync_playwright() as playwright:
        for lesson in sorted((ROOT / "notebooks").glob("*.ipynb")):
            if lesson.name.startswith(tuple(arguments.numbers)):
                measure(playwright, address, lesson)
