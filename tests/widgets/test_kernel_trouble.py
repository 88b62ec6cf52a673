"""The widgets tell the truth when their kernel is busy, interrupted or gone."""

import json
import re
import secrets
import time

import jupyterlab_driver as driver
import pytest
from frames import in_picture
from jupyterlab_driver import at_frame, command, printed, run_cell, start_cell, wait_for_frames
from playwright.sync_api import expect

SETUP = """
import fpdc_edu as fe, fpdc_edu.widgets.frame_server, pathlib, time
fpdc_edu.widgets.frame_server.SHORT_RUN_SECONDS = 600  # however loaded this machine is
iris = fe.datasets.iris()
def steps(count):
    return fe.pdc_steps(iris, 3, tol=0, max_iter=count, random_state=0)
def hold():
    "The first time, wait for the test."
    gate = pathlib.Path({gate!r})
    if not gate.exists():
        gate.write_text("shut")
        while gate.read_text() != "open":
            time.sleep(0.02)
"""
LONG_RUN = "fe.play(list(steps(70)), panels='points')"
EXPLORER = "fe.explore(lambda ax, a: ax.plot([0, a]), a=(0, 4))"
SOURCE = "image => image.src"


class Gate:
    """Where the kernel's `hold()` waits."""

    def __init__(self, path):
        self.path = path

    def reached(self, page):
        deadline = time.monotonic() + 120
        while not (self.path.exists() and self.path.read_text()):
            assert time.monotonic() < deadline
            page.wait_for_timeout(50)

    def open(self):
        self.path.write_text("open")


@pytest.fixture
def notebook(lab, page):
    """Opens a notebook of these cells, numbered from 1, and returns its gate."""
    gate = Gate(lab.folder / secrets.token_hex(4))

    def open_(*cells):
        lab.open(page, lab.write(SETUP.format(gate=gate.path.name), *cells))
        run_cell(page, 0)
        return gate

    yield open_
    gate.open()


def run_all(page):
    page.evaluate("() => { jupyterapp.commands.execute('notebook:run-all-cells') }")


def test_while_a_cell_runs_a_short_run_plays_and_a_long_one_says_that_it_waits(notebook, page):
    gate = notebook("fe.play(list(steps(8)))", LONG_RUN, "hold()")
    run_all(page)
    gate.reached(page)
    short, long = (page.locator(".fpdc-player").nth(i) for i in (0, 1))
    driver.play_step_and_scrub(short)
    expect(short.get_by_role("status")).to_be_empty()

    _, caption = at_frame(long, 0)
    long.get_by_role("slider").fill("8")
    expect(long.get_by_role("status")).to_contain_text("Frame 8 is not drawn yet. Waiting")
    assert at_frame(long, 0)[1] == caption
    long.get_by_role("spinbutton").fill("3")
    expect(long.get_by_role("region")).to_have_text("Row 3 waits for the kernel.")
    long.get_by_role("combobox", name="View").select_option("variables")
    expect(long.get_by_role("status")).to_contain_text("The new view is not drawn yet")
    expect(long.get_by_role("combobox", name="View")).to_have_value("factors")

    gate.open()
    expect(long.get_by_role("combobox", name="View")).to_have_value("variables")
    assert at_frame(long, 8)[1] != caption
    expect(long.get_by_role("region")).to_contain_text("row 3, setosa")


def test_stock_controls_say_that_they_wait(notebook, page):
    gate = notebook(EXPLORER, "fe.playground('iris')", "hold()")
    run_all(page)
    gate.reached(page)
    explorer, ground = (page.locator(".fpdc-box").nth(i) for i in (0, 1))
    picture = explorer.locator(".widget-image")
    expect(page.locator(".fpdc-notice.fpdc-live")).to_have_count(2)
    before = picture.evaluate(SOURCE)
    explorer.get_by_role("slider").press("ArrowRight")
    ground.get_by_label("method").select_option("FPDC")
    for box, stale in [(explorer, picture), (ground, ground.locator(".fpdc-top"))]:
        expect(box.locator(".fpdc-notice")).to_contain_text("Waiting for the kernel")
        expect(stale).to_have_css("opacity", "0.4")
    gate.open()
    expect(page.locator(".fpdc-notice")).to_have_text(["", ""])
    expect(picture).to_have_css("opacity", "1")
    assert picture.evaluate(SOURCE) != before
    expect(ground.locator("pre")).to_contain_text("fpdc_steps")


def test_a_dragged_centre_follows_without_the_kernel_and_the_run_plays_once_it_is_back(
    notebook, page
):
    first = "import json; print(json.dumps(ground.player._outline['first'] | {'picture': 0}))"
    gate = notebook("ground = fe.playground(method='FPDC')\nground", first, "hold()")
    player = run_cell(page, 1).locator(".fpdc-player")
    wait_for_frames(player)
    start = in_picture(json.loads(printed(page, 2)), "centers")[1].tolist()
    _, caption = at_frame(player, 0)
    player.get_by_role("group").press("1")  # rings the centre, wherever it goes
    start_cell(page, 3)
    gate.reached(page)
    driver.drag(page, player, start, (0.3, 0.3), release=False)
    ring, (x, y) = (
        player.locator(".fpdc-rings i").bounding_box(),
        driver.on_picture(player, (0.3, 0.3)),
    )
    assert (ring["x"] + ring["width"] / 2, ring["y"] + ring["height"] / 2) == pytest.approx(
        (x, y), abs=2
    )
    expect(player.get_by_role("status")).to_contain_text("Waiting")
    assert at_frame(player, 0)[1] == caption
    page.mouse.up()
    gate.open()
    expect(player.locator(".fpdc-caption")).to_contain_text("lift")


def test_a_picture_that_never_followed_its_slider_stays_grey_after_a_restart(notebook, page):
    gate = notebook(EXPLORER, "hold()")
    box = run_cell(page, 1).locator(".fpdc-box")
    expect(box.locator(".fpdc-live")).to_have_count(1)
    start_cell(page, 2)
    gate.reached(page)
    box.get_by_role("slider").press("ArrowRight")
    expect(box.get_by_role("status")).to_contain_text("Waiting")
    page.expected.append("Canceled future")
    page.evaluate("jupyterapp.shell.currentWidget.sessionContext.session.kernel.restart()")
    expect(box.get_by_role("status")).to_contain_text("restarted")
    expect(box.locator(".widget-image")).to_have_css("opacity", "0.4")


def test_frames_lost_to_an_interrupt_are_drawn_again(notebook, page):
    panel = "[lambda ax, state: state.iteration == 5 and hold()]"
    gate = notebook(f"fe.play(list(steps(62)), panels={panel})")
    player = run_cell(page, 1).locator(".fpdc-player")
    gate.reached(page)
    command(page, "notebook:interrupt-kernel")
    wait_for_frames(player)
    player.get_by_role("slider").fill("5")
    at_frame(player, 5)


def test_requests_that_vanish_are_made_again(notebook, page):
    deafen = """
player = fe.play(list(steps(62)), panels='jdf')
player.on_msg(player._answer, remove=True)
heard = []
player.on_msg(lambda *message: heard.append(1) or (len(heard) > 3 and player._answer(*message)))
player
"""
    notebook(deafen)
    player = run_cell(page, 1).locator(".fpdc-player")
    player.get_by_role("slider").fill("2")
    at_frame(player, 2)


def test_a_run_that_an_interrupt_cut_short_says_so(notebook, page):
    source = """
def slow():
    for state in steps(60):
        time.sleep(0.5 * (state.iteration == 0))  # so that the rest is left to the background
        if state.iteration == 12:
            hold()
        yield state
fe.play(slow(), panels='jdf')
"""
    gate = notebook(source)
    player = run_cell(page, 1).locator(".fpdc-player")
    gate.reached(page)
    command(page, "notebook:interrupt-kernel")
    expect(player.get_by_role("status")).to_contain_text("Cut short after 12 states")
    player.get_by_role("slider").press("End")
    at_frame(player, 11)


def test_an_interrupted_explorer_greys_its_picture_until_it_draws_again(notebook, page):
    gate = notebook("fe.explore(lambda ax, a: a == 3 and hold(), a=(0, 4))")
    box = run_cell(page, 1).locator(".fpdc-box")
    box.get_by_role("slider").press("ArrowRight")
    gate.reached(page)
    command(page, "notebook:interrupt-kernel")
    expect(box.get_by_role("alert")).to_contain_text("Interrupted")
    expect(box.locator(".widget-image")).to_have_css("opacity", "0.4")
    box.get_by_role("slider").press("ArrowRight")
    expect(box.get_by_role("alert")).to_have_count(0)
    expect(box.locator(".widget-image")).to_have_css("opacity", "1")


@pytest.mark.parametrize("ending", ["restart", "shutdown"])
def test_every_widget_says_that_its_kernel_has_gone(notebook, page, ending):
    boxes = [EXPLORER, "fe.tucker_explorer(iris, iris.X[::50])", "fe.playground()", "fe.upload()"]
    notebook("fe.play(list(steps(8)))", *(boxes if ending == "restart" else boxes[:1]))
    command(page, "notebook:run-all-cells")
    count = len(boxes) if ending == "restart" else 1
    expect(page.locator(".fpdc-notice.fpdc-live")).to_have_count(count)
    player = page.locator(".fpdc-player").first
    wait_for_frames(player)
    page.evaluate(f"jupyterapp.shell.currentWidget.sessionContext.session.kernel.{ending}()")
    advice = re.compile("restarted or stopped. Run the cells")
    expect(player.get_by_role("status")).to_have_text(advice)
    expect(page.locator(".fpdc-notice")).to_have_text([advice] * count)
    expect(player.get_by_role("combobox", name="View")).to_be_disabled()
    expect(page.locator(".fpdc-box .slider-container:not([inert])")).to_have_count(0)
    driver.play_step_and_scrub(player)


def test_a_kernel_that_dies_leaves_the_player_on_the_frames_that_it_has(notebook, page):
    notebook(LONG_RUN, "import os; os._exit(1)")
    page.expected += ["WebSocket", "Canceled future"]
    run_all(page)
    page.get_by_role("dialog").get_by_role("button").last.click()
    player = page.locator(".fpdc-player")
    expect(player.get_by_role("status")).to_contain_text("restarted or stopped")
    player.get_by_role("slider").press("End")
    expect(player.get_by_role("slider")).to_have_value("0")
    at_frame(player, 0)


def test_playback_goes_on_past_a_frame_that_fails(notebook, page):
    source = """
def faulty(ax, state):
    ax.set_title(1 / (state.iteration - 2) / (state.iteration - 5))
fe.play(list(steps(5)), panels=faulty)
"""
    notebook(source)
    player = run_cell(page, 1).locator(".fpdc-player")
    player.get_by_role("button", name="Play").click()
    at_frame(player, 5)
    for index, failed in [(1, False), (2, True), (3, False)]:
        player.get_by_role("slider").fill(str(index))
        at_frame(player, index)
        expect(player.get_by_text("In faulty, line")).to_be_visible(visible=failed)


def test_drawing_on_a_subshell_leaves_a_cells_settings_alone(lab, notebook, page):
    source = """
import matplotlib as mpl, threading, warnings
threads, drawing, changed = set(), threading.Event(), threading.Event()
def panel(ax, state):
    threads.add(threading.current_thread())
    if state.iteration == 50:  # the first few are asked for before the subshell has started
        drawing.set()
        changed.wait(120)
fe.play(list(steps(62)), panels=[panel])
"""
    meanwhile = """
drawing.wait(120)
mpl.rcParams["font.size"] = 31
warnings.filterwarnings("ignore", "mine")
changed.set()
"""
    report = 'print(len(threads), mpl.rcParams["font.size"], "mine" in str(warnings.filters))'
    name = "apputils-extension/kernels-settings"
    driver.configure(lab.folder, name, {"commsOverSubshells": "perCommTarget"})
    try:
        notebook(source, meanwhile, report)
    finally:
        driver.configure(lab.folder, name, {})
    player = run_cell(page, 1).locator(".fpdc-player")
    start_cell(page, 2)
    wait_for_frames(player)
    assert printed(page, 3) == "2 31.0 True"
