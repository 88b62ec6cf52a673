"""Settings for the tests, the doctests and the notebooks' kernels alike."""

import os
from collections import defaultdict
from pathlib import Path

import nbformat
import pytest
from hypothesis import settings
from nbval.kernel import RunningKernel
from nbval.plugin import IPyNbCell, IPyNbFile

os.environ["TQDM_DISABLE"] = "1"  # whether a bar appears depends on the clock
os.environ.setdefault("OMP_NUM_THREADS", "1")  # one core, as on Binder

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=60)
settings.load_profile("seeded")

SLOW_FOLDERS = {"assignments", "book", "colab", "slides"}


@pytest.fixture(scope="module")
def browser():
    # Imported here, since the environment of tests/colab reads this file and has no Playwright.
    from jupyterlab_driver import CHROMIUM, launch
    from playwright.sync_api import sync_playwright

    if CHROMIUM is None:
        reason = "Chromium is not on the PATH: install it, or set CHROMIUM to its path"
        (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)
    with sync_playwright() as playwright, launch(playwright) as browser:
        yield browser


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """Mark the tests that `make test` leaves out."""
    for item in items:
        in_browser = "browser" in getattr(item, "fixturenames", ())
        if in_browser:
            item.add_marker("browser")
        if in_browser or item.path.parent.name in SLOW_FOLDERS:
            item.add_marker("slow")


def pytest_collectstart(collector):
    """Do not compare HTML: it is a widget's stand-by picture, or has a twin in plain text."""
    if hasattr(collector, "skip_compare"):
        collector.skip_compare += ("text/html",)


@pytest.hookimpl(wrapper=True)
def pytest_make_collect_report(collector):
    """Give each lesson two more cells, which move the controls of all the widgets that it shows."""
    report = yield
    if isinstance(collector, IPyNbFile) and report.passed:
        path = Path(__file__).parent / "tests" / "controls.py"
        load = f'_controls = __import__("runpy").run_path({str(path)!r})'
        report.result.insert(0, _cell(collector, "Watch", f'{load}\n_controls["watch"]()'))
        report.result.append(_cell(collector, "Controls", '_controls["work_all"]()'))
    return report


def _cell(notebook, name, source):
    cell = nbformat.v4.new_code_cell(source)
    options = defaultdict(bool)
    return IPyNbCell.from_parent(notebook, name=name, cell_num=-1, cell=cell, options=options)


def execute_with_history(kernel, source, allow_stdin=None):
    """As Jupyter does. Without history, IPython cannot see that a cell ends in a semicolon."""
    return kernel.kc.execute(source, allow_stdin=allow_stdin, stop_on_error=False)


RunningKernel.execute_cell_input = execute_with_history
