"""The exported page in a real browser, with no kernel and no network."""

import re

import numpy as np
import pytest
from frames import in_picture
from helpers import run
from jupyterlab_driver import at_frame, contrast, on_picture, play_step_and_scrub, swipe
from playwright.sync_api import expect

import fpdc_edu as fe
from fpdc_edu.animation import webpage
from fpdc_edu.animation.scene import Screen

HOSTILE = "</script><b>$x$"
PHONE = {
    "viewport": {"width": 390, "height": 664},
    "device_scale_factor": 2,
    "is_mobile": True,
    "has_touch": True,
}


@pytest.fixture(scope="module")
def saved(tmp_path_factory):
    """A player, and its file."""
    iris = fe.datasets.iris()
    data = fe.Dataset(iris.X, np.array([HOSTILE] * 150), iris.feature_names)
    player = fe.play({HOSTILE: run(fe.fpdc_steps, data, 3, tol=1e-2)})
    path = tmp_path_factory.mktemp("saved") / "run.html"
    player.save(path)
    return player, path


def place_of(player, row, stacked=False):
    frame, _ = player._renderer.frame(player._renderer.frames[0], Screen(1, stacked))
    return in_picture(frame, "points")[row]


def test_it_plays_and_inspects_offline_and_keeps_names_as_text(page, saved):
    original, path = saved
    requests = []
    page.context.set_offline(True)
    page.on("request", lambda request: requests.append(request.url))
    page.goto(path.as_uri())
    player = page.locator(".fpdc-player")
    assert at_frame(player, 0)[1] == original.caption
    page.mouse.click(*on_picture(player, place_of(original, 118)))
    expect(player.locator(".fpdc-tip")).to_have_text(f"row 118, {HOSTILE}")
    play_step_and_scrub(player)
    (table,) = original._renderer.inspection(original._renderer.frames[-1], 118)["tables"]
    expect(player.locator("td")).to_have_text([cell for row in table["rows"] for cell in row])
    assert {url.split(":")[0] for url in requests} <= {"file", "data", "blob"}


def test_a_sample_of_rows_is_stated_and_a_click_takes_one_of_them(page, tmp_path, monkeypatch):
    monkeypatch.setattr(webpage, "MOST_NUMBERS", 5 * 2 * 3 * 10)
    original = fe.play(run(fe.pdc_steps, fe.datasets.iris(), 3, tol=0, max_iter=1))
    original.save(tmp_path / "run.html", sharp=False)
    page.goto((tmp_path / "run.html").as_uri())
    player = page.locator(".fpdc-player")
    expect(player.get_by_role("region")).to_contain_text("10 of the 150 rows")
    page.mouse.click(*on_picture(player, place_of(original, 118)))
    expect(player.locator("td")).to_have_count(18)
    assert player.get_by_role("spinbutton").input_value() != "118"
    player.get_by_role("spinbutton").fill("118")
    expect(player.get_by_role("region")).to_contain_text("Row 118's arithmetic is not here")


@pytest.mark.parametrize("screen", [PHONE], ids=["phone"])
def test_on_a_phone_panels_stack_a_tap_inspects_and_a_swipe_scrolls(page, saved):
    original, path = saved
    page.goto(path.as_uri())
    player = page.locator(".fpdc-player")
    at_frame(player, 0)
    box = player.get_by_role("img").bounding_box()
    assert box["height"] > box["width"] > 350
    assert page.evaluate("document.documentElement.scrollWidth") <= 390
    x, y = on_picture(player, place_of(original, 118, stacked=True))
    page.touchscreen.tap(x + 15, y)  # a finger is not exact
    expect(player.locator(".fpdc-tip")).to_contain_text("row 118")
    expect(player.get_by_role("region")).to_contain_text("row 118")

    swipe(page, (280, 300), (130, 300))
    at_frame(player, 1)
    swipe(page, (280, 300), (280, 100))
    page.wait_for_function("scrollY > 100")
    expect(player.get_by_role("spinbutton")).to_have_value("118")


def test_in_a_frame_it_reports_its_height_or_fits_the_one_given(page, saved):
    host = saved[1].with_name("host.html")
    host.write_text(
        """<iframe src="run.html#play" width="900"></iframe>
        <iframe src="run.html#fit" width="1200" height="400"></iframe>
        <script>onmessage = ({ source, data }) => {
          if (source === frames[0]) document.querySelector("iframe").height = data.height;
        }</script>"""
    )
    page.goto(host.as_uri())
    expect(page.locator("iframe").first).to_have_attribute("height", re.compile(r"^[3-5]\d\d$"))
    playing, fitted = page.main_frame.child_frames
    expect(playing.locator(".fpdc-player")).to_have_attribute("data-frame", re.compile("[1-9]"))
    at_frame(fitted.locator(".fpdc-player"), 0)
    for frame in (playing, fitted):
        frame.wait_for_function("document.documentElement.scrollHeight <= innerHeight")


@pytest.mark.parametrize(
    "theme",
    [
        "body { background: #1e1e1e; color: #ccc }",
        "body { background: #1e1e1e; --jp-ui-font-color0: #fff }",
        "body { --jp-layout-color0: #111; --jp-ui-font-color0: #fff }",
    ],
    ids=["no variables", "some", "all"],
)
def test_words_are_legible_on_a_dark_page(page, saved, theme):
    page.goto(saved[1].as_uri())
    page.add_style_tag(content=theme)
    player = page.locator(".fpdc-player")
    at_frame(player, 0)
    for part in (".fpdc-caption", ".fpdc-counter", ".fpdc-inspector p", ".fpdc-speed"):
        assert contrast(player.locator(part)) > 150, part
