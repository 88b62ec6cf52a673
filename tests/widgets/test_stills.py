"""Wherever a widget cannot run, its still shows."""

import re
import shutil
import subprocess
import sys

import jupyterlab_driver as driver
import pytest
from jupyterlab_driver import at_frame, command, run_cell
from playwright.sync_api import expect

PLAYER = "import fpdc_edu as fe\nplayer = fe.play(fe.pdc_steps([[0], [1], [5], [6]], 2))\n"
CELLS = [PLAYER + "player", "fe.explore(lambda ax, a: ax.plot([0, a]), a=(0, 4))", "fe.upload()"]


def expect_one_still_each(page):
    expect(page.get_by_role("img", name=re.compile("the run has converged"))).to_have_count(1)
    expect(page.get_by_role("img", name="Explorer at a = 2")).to_have_count(1)
    expect(page.get_by_text("An upload button").locator("visible=true")).to_have_count(1)
    expect(page.locator(".jupyter-widgets:visible")).to_have_count(0)


@pytest.mark.parametrize("saved_state", [False, True])
def test_in_a_reopened_notebook(lab, page, saved_state):
    setting = lab.folder / ".home/settings/@jupyter-widgets/jupyterlab-manager"
    setting.mkdir(parents=True, exist_ok=True)
    (setting / "plugin.jupyterlab-settings").write_text(
        f'{{"saveState": {str(saved_state).lower()}}}'
    )
    page.expected.append("widget model not found")
    name = lab.write(*CELLS)
    lab.open(page, name)
    command(page, "notebook:run-all-cells")
    expect(page.locator(".fpdc-live:visible, .fpdc-box:visible")).to_have_count(3)
    expect(page.locator(".fpdc-fallback:visible")).to_have_count(0)
    command(page, "docmanager:save")
    assert ("widget-state" in (lab.folder / name).read_text("utf-8")) == saved_state
    driver.shut_down_kernels(page)
    lab.open(page, name)
    expect(page.locator(".fpdc-fallback:visible")).to_have_count(3)
    expect_one_still_each(page)


def test_until_a_page_from_before_anywidget_was_installed_is_reloaded(lab, page):
    page.expected.append("anywidget")
    shutil.rmtree(lab.folder / ".home" / "extensions" / "anywidget")
    name = lab.write(*CELLS)
    try:
        lab.open(page, name)
    finally:
        driver.install(lab.folder, "anywidget")
    command(page, "notebook:run-all-cells")
    expect(page.locator(".jupyter-widgets-error-widget")).to_have_count(3)
    expect_one_still_each(page)
    expect(page.get_by_text("reload the page").first).to_be_visible()
    command(page, "docmanager:save")
    lab.open(page, name)
    at_frame(run_cell(page, 0).locator(".fpdc-player"), 0)


def test_when_a_rerun_closes_a_player_that_another_cell_shows(lab, page):
    lab.open(page, lab.write(PLAYER, "player"))
    run_cell(page, 0)
    cell = run_cell(page, 1)
    at_frame(cell.locator(".fpdc-player"), 0)
    run_cell(page, 0)
    expect(cell.get_by_role("img", name=re.compile("the run has converged"))).to_be_visible()


def test_in_nbconverts_pages(lab, page):
    page.context.set_offline(True)
    page.expected += ["ERR_INTERNET_DISCONNECTED", "dynamically imported module", "$ is not"]
    convert = [sys.executable, "-m", "nbconvert", lab.folder / lab.write(*CELLS), "--to"]
    subprocess.run([*convert, "notebook", "--execute", "--inplace"], check=True)
    for template in ("lab", "classic"):
        subprocess.run([*convert, "html", "--template", template, "--output", template], check=True)
        page.goto((lab.folder / f"{template}.html").as_uri())
        expect_one_still_each(page)
