"""The widgets in real JupyterLab, which nbval never sees."""

import io
import json
import re
import shutil

import jupyterlab_driver as driver
import numpy as np
import pytest
from helpers import ROOT
from jupyterlab_driver import (
    at_frame,
    command,
    drag,
    on_picture,
    play_step_and_scrub,
    printed,
    run_cell,
    shown,
    wait_for_frames,
)
from PIL import Image
from playwright.sync_api import expect

import fpdc_edu as fe

SHORT_RUN = """
import fpdc_edu as fe
X = [[0, 0], [1, 0], [0, 2], [9, 9], [10, 8], [8, 10], [4, 6]]
player = fe.play(fe.pdc_steps(X, 2, init=[[2, 6], [4, 2]]))
player
"""
PRINT_PLACES = """
import json
renderer = {player}._renderer
_, panel = renderer.scene.plots[0]
pixels = panel.ax.transData.transform({places}) / panel.ax.figure.bbox.size
print(json.dumps([[x, 1 - y] for x, y in pixels.tolist()]))
"""


def test_the_tour_plays(lab, page):
    shutil.copy(ROOT / "notebooks" / "00_tour.ipynb", lab.folder)
    lab.open(page, "00_tour.ipynb")
    command(page, "notebook:run-all-cells")
    players = page.locator(".fpdc-player")
    expect(players).to_have_count(3)
    for player in players.all():
        play_step_and_scrub(player)
        assert (
            player.bounding_box()["height"] <= page.locator(".jp-Notebook").bounding_box()["height"]
        )
    fpdc = players.last
    for index, line in enumerate(["G ←", "Tucker3", "XB", "PDC on"]):
        fpdc.get_by_role("slider").fill(str(index))
        at_frame(fpdc, index)
        expect(fpdc.locator("[aria-current=step]")).to_contain_text(line)
    expect(page.locator(".fpdc-fallback:visible")).to_have_count(0)


def test_a_click_inspects_a_point_and_the_kernel_knows_the_frame(lab, page):
    places = PRINT_PLACES.format(player="player", places="X")
    lab.open(page, lab.write(SHORT_RUN, places, "print(player.state.iteration, player.selected)"))
    player = run_cell(page, 0).locator(".fpdc-player")
    wait_for_frames(player)
    spot = on_picture(player, json.loads(printed(page, 1))[6])
    page.mouse.move(*spot)
    expect(player.locator(".fpdc-tip")).to_have_text("row 6")
    page.mouse.click(*spot)
    # (4, 6) is at squared distances 4 and 16 from the two centres.
    first_row = player.locator("tr").nth(1).locator("td")
    expect(first_row).to_contain_text(["0", "4", "0.8", "3.2", "0.64"])
    page.keyboard.press("ArrowRight")
    page.keyboard.press("ArrowRight")
    at_frame(player, 2)
    expect(first_row.nth(1)).not_to_have_text("4")
    expect(player.locator(".fpdc-rings i")).to_have_count(1)
    page.locator(".jp-Cell .cm-content").nth(2).click()
    assert printed(page, 2) == "2 6"


def test_the_keyboard_plays_pauses_and_selects(lab, page):
    source = "import fpdc_edu as fe\nfe.play(fe.pdc_steps([[0], [1], [5]], 2, tol=0, max_iter=700))"
    lab.open(page, lab.write(source))
    player = run_cell(page, 0).locator(".fpdc-player")
    player.get_by_role("combobox", name="Speed").select_option("30")
    player.get_by_role("group").press("Space")
    expect(player).to_have_attribute("data-frame", re.compile(r"^\d\d$"))
    page.keyboard.press("Space")
    stopped = player.get_by_role("slider").input_value()
    page.wait_for_timeout(500)
    at_frame(player, stopped)
    page.keyboard.press("End")  # beyond the frames that are held
    at_frame(player, 700)
    page.keyboard.press("ArrowDown")
    expect(player.get_by_role("region")).to_contain_text("row 0")
    page.keyboard.press("Escape")
    expect(player.locator("table")).to_have_count(0)


def test_views_change_and_the_solid_one_turns(lab, page):
    source = "import fpdc_edu as fe\nfe.play(fe.fpdc_steps(fe.datasets.iris().X[:, :3], 3))"
    lab.open(page, lab.write(source))
    player = run_cell(page, 0).locator(".fpdc-player")
    pictures = {at_frame(player, 0)[0]}

    def after(action):
        action()
        for _ in range(300):
            if (picture := shown(player)[0]) not in pictures:
                return pictures.add(picture)
            page.wait_for_timeout(100)

    view = player.get_by_role("combobox", name="View")
    after(lambda: view.select_option("variables"))
    across, up = (
        player.get_by_role("combobox", name=f"Variable {way}") for way in ("across", "up")
    )
    (unused,) = {"0", "1", "2"} - {across.input_value(), up.input_value()}
    after(lambda: up.select_option(unused))
    after(lambda: view.select_option("3d"))
    after(lambda: drag(page, player, (0.2, 0.5), (0.3, 0.6)))
    assert len(pictures) == 5


def test_dragging_in_the_playground_and_a_bad_setting(lab, page):
    source = "import fpdc_edu as fe\nground = fe.playground(n_clusters=2)\nground"
    targets = "[*ground.player.state.centers, (-3, 8), (11, -2)]"
    places = PRINT_PLACES.format(player="ground.player", places=targets)
    lab.open(page, lab.write(source, places, "print(ground.player.state.centers[1].tolist())"))
    cell = run_cell(page, 0)
    player, code = cell.locator(".fpdc-player"), cell.locator(".widget-html pre")
    _, center, corner, other_corner = json.loads(printed(page, 1))
    before = at_frame(player, 0)

    drag(page, player, center, corner, release=False)
    expect(player.locator(".fpdc-caption")).to_contain_text("With the centres here")
    page.mouse.up()
    expect(code).to_contain_text("init=[[")
    expect(player.locator(".fpdc-caption")).to_contain_text("converged")  # it plays by itself
    player.get_by_role("slider").fill("0")
    assert at_frame(player, 0)[1] != before[1]
    page.locator(".jp-Cell .cm-content").nth(2).click()
    np.testing.assert_allclose(json.loads(printed(page, 2)), [-3, 8], atol=0.1)

    page.mouse.dblclick(*on_picture(player, other_corner))
    expect(code).to_contain_text("np.vstack")
    expect(player.locator(".fpdc-caption")).to_contain_text("Step")
    added = code.inner_text()
    drag(page, player, other_corner, (other_corner[0], 0.5))
    expect(code).not_to_have_text(added)
    expect(player.locator(".fpdc-caption")).to_contain_text("converged")
    moved = code.inner_text()
    player.get_by_role("group").press("0")
    page.keyboard.press("Shift+ArrowUp")
    expect(code).not_to_have_text(moved)

    cell.get_by_role("button", name="More settings").click()
    cell.get_by_label("adjust sizes").check()
    expect(code).to_contain_text("adjust_sizes=True")
    wait_for_frames(player)
    good = shown(player)
    cell.get_by_label("principle").select_option("exponential")
    expect(cell.get_by_role("alert").first).to_contain_text("cannot go with")
    assert shown(player)[1] == good[1]


def test_an_upload_reaches_the_playground_with_its_names_as_text(lab, page, tmp_path):
    rows = "".join(f"{x:.2f};{y:.2f};{z:.2f}\n" for x, y, z in fe.datasets.iris().X[:, :3])
    (tmp_path / "mine.csv").write_text("<b>;$x$;a_b\n" + rows.replace(".", ","))
    lab.open(page, lab.write("import fpdc_edu as fe\nfe.playground()"))
    cell = run_cell(page, 0)
    cell.get_by_role("button", name="More settings").click()
    with page.expect_file_chooser() as chooser:
        cell.get_by_role("button", name="Upload").click()
    chooser.value.set_files(tmp_path / "mine.csv")
    expect(cell.locator(".widget-html pre")).to_contain_text("fe.read_table('mine.csv')")
    cell.get_by_role("combobox", name="View").select_option("variables")
    names = cell.get_by_role("combobox", name="Variable up").locator("option")
    expect(names).to_have_text(["<b>", "$x$", "a_b"])


def test_an_endless_generator_is_cut_short_in_the_background(lab, page):
    steps = "fe.fpdc_steps(fe.datasets.digits(), 5, tol=0, max_iter=10**9)"
    lab.open(page, lab.write(f"import fpdc_edu as fe\nfe.play({steps}, max_states=300)"))
    player = run_cell(page, 0).locator(".fpdc-player")
    expect(player.get_by_role("slider")).to_have_attribute("max", re.compile(r"^1\d\d\d$"))
    player.get_by_role("slider").press("End")
    expect(player.locator(".fpdc-caption")).to_contain_text("Pass 300, lift")


def test_rerunning_a_cell_lets_go_of_its_player(lab, page):
    count = "import gc\ngc.collect()\nprint(sum(type(o) is type(player) for o in gc.get_objects()))"
    lab.open(page, lab.write(SHORT_RUN, count))
    for _ in range(8):
        at_frame(run_cell(page, 0).locator(".fpdc-player"), 0)
    assert int(printed(page, 1)) <= 3  # IPython keeps its last three results


def test_the_digit_under_the_pointer_is_shown_with_its_name(lab, page):
    source = """
import fpdc_edu as fe
data = fe.datasets.digits()
player = fe.play(fe.pdc_steps(data, 5, tol=0, max_iter=1, random_state=0))
player
"""
    edge = """
import json
renderer = player._renderer
_, panel = renderer.scene.plots[0]
places = panel.geometry.points(renderer.frames[0][0])
row = int(places[:, 0].argmax())
x, y = panel.ax.transData.transform(places[row]) / panel.ax.figure.bbox.size
print(json.dumps([row, [x, 1 - y]]))
"""
    lab.open(page, lab.write(source, edge))
    player = run_cell(page, 0).locator(".fpdc-player")
    row, place = json.loads(printed(page, 1))
    digits = fe.datasets.digits()
    page.mouse.click(*on_picture(player, place))
    for part in (player.locator(".fpdc-tip"), player.get_by_role("region")):
        expect(part).to_contain_text(f"row {row}, {digits.class_names[digits.labels[row]]}")
        seen = Image.open(io.BytesIO(part.locator(".fpdc-thumbnail").screenshot())).convert("L")
        darkness = 255 - np.ravel(seen.resize((8, 8), Image.Resampling.NEAREST))
        assert np.corrcoef(darkness, digits.X[row])[0, 1] > 0.98
    expect(player.get_by_role("region")).to_contain_text("number is arbitrary")


@pytest.mark.parametrize("screen", [{"device_scale_factor": 2}], ids=["2x"])
def test_pictures_have_the_screens_pixels_and_stack_in_a_narrow_window(lab, page):
    explorer = "fe.explore(lambda ax, a: ax.plot([0, a]), columns=1, a=(0, 2))"
    lab.open(page, lab.write(SHORT_RUN, explorer))
    player = run_cell(page, 0).locator(".fpdc-player")
    sharp = "i => i.clientWidth && (i.naturalWidth ?? i.width) >= 2 * i.clientWidth - 2"
    bitmap, marks = player.locator("canvas").first, player.locator("canvas").last
    for image in (bitmap, marks, run_cell(page, 1).locator(".widget-image")):
        page.wait_for_function(sharp, arg=image.element_handle())
    page.set_viewport_size({"width": 480, "height": 800})
    upright = "image => image.height > image.width"
    page.wait_for_function(upright, arg=bitmap.element_handle())


@pytest.mark.parametrize("screen", [{"has_touch": True}], ids=["tablet"])
def test_a_finger_drags_a_centre_up_the_page_without_scrolling_it(lab, page):
    source = "import fpdc_edu as fe\nground = fe.playground(n_clusters=2)\nground"
    places = PRINT_PLACES.format(player="ground.player", places="ground.player.state.centers")
    lab.open(page, lab.write(source, places))
    cell = run_cell(page, 0)
    player = cell.locator(".fpdc-player")
    x, y = on_picture(player, json.loads(printed(page, 1))[0])
    top = player.bounding_box()["y"]
    driver.swipe(page, (x, y), (x, y - 60))
    expect(cell.locator(".widget-html pre")).to_contain_text("init=[[")
    assert player.bounding_box()["y"] == top


def test_a_row_that_arrives_as_undefined_is_no_row(lab, page):
    """As None does from a kernel that runs in the browser."""
    lab.open(page, lab.write(SHORT_RUN.rstrip() + ".selected = 2\nplayer"))
    player = run_cell(page, 0).locator(".fpdc-player")
    expect(player.get_by_role("region")).to_contain_text("row 2")
    page.evaluate(
        """async () => {
          const output = jupyterapp.shell.currentWidget.content.widgets[0].outputArea.widgets[0];
          const view = output.widgets[1].widgets[0]._view;
          view.model.set_state({ selected: undefined });
        }"""
    )
    expect(player.get_by_role("region")).to_contain_text("Click a point")


def test_stock_controls_are_legible_on_a_dark_page_without_jupyterlabs_colours(lab, page):
    source = (
        "import fpdc_edu as fe\nfe.explore(lambda ax, slope: ax.plot([0, slope]), slope=(0, 2))"
    )
    lab.open(page, lab.write(source))
    box = run_cell(page, 0).locator(".fpdc-box")
    expect(box.locator(".fpdc-live")).to_have_count(1)
    unset = "--jp-layout-color0: initial; --jp-ui-font-color0: initial"
    page.add_style_tag(content=f".jp-OutputArea {{ background: #1e1e1e; color: #ccc; {unset} }}")
    for part in (".widget-label", ".widget-readout"):
        assert driver.contrast(box.locator(part).first) > 150
