"""The browser's canvas draws what Matplotlib does, at rest and on the way; and its timeline."""

import io
import re

import numpy as np
import pytest
from helpers import run
from jupyterlab_driver import at_frame, drag
from PIL import Image
from playwright.sync_api import expect
from scipy.ndimage import gaussian_filter

import fpdc_edu as fe
from fpdc_edu.animation.marks import between

# Short names, since the browser's letters are not quite as wide as Matplotlib's.
IRIS = fe.Dataset(fe.datasets.iris().X, None, tuple("abcd"))
SHORT = {"init": "random", "max_iter": 2, "tol": 0.02}
RUNS = {
    "turn": (fe.fpdc_steps, IRIS, 3, {}, None, (1, "tucker")),
    "squeeze": (fe.fpdc_steps, IRIS, 3, {"whiten": True}, None, (2, "whiten")),
    "images": (fe.fpdc_steps, fe.datasets.digits(), 5, {}, None, (1, "cluster")),
    "ellipses": (fe.pdc_steps, fe.datasets.four_groups(), 4, {"shape": "gaussian"}, None, (2,)),
    "tilt": (fe.fpdc_steps, IRIS.X[:, :3], 3, {}, "3d", (1, "tucker")),
    "line": (fe.fpdc_steps, IRIS.X[:, :3], 2, {"n_factors": 1}, "3d", (1, "lift")),
    "few points": (fe.pdc_steps, IRIS.X[::10, :2] * 1e9, 2, {}, None, (1,)),
    "many centres": (fe.pdc_steps, IRIS, 14, {}, None, (1,)),
}
# Glides read this clock, so a test can stop one at any time.
STOPPED_CLOCK = "window.now = 0; performance.now = () => now"
WAIT = "ms => { now += ms; return new Promise(requestAnimationFrame) }"
AT_MATPLOTLIBS_SIZE = ".fpdc-player { max-width: none } .fpdc-stage { flex: 0 0 1144px }"


def saved(name, page, folder):
    steps, data, K, options, view, where = RUNS[name]
    original = fe.play(run(steps, data, K, **SHORT, **options), view=view, panels=["points", "jdf"])
    original.save(folder / "run.html", sharp=False)
    original.go(*where)
    page.add_init_script(STOPPED_CLOCK)
    page.goto((folder / "run.html").as_uri())
    page.add_style_tag(content=AT_MATPLOTLIBS_SIZE)
    player = page.locator(".fpdc-player")
    expect(player).to_have_attribute("data-frame", "0")
    return original, player


def go(player, index, button=None):
    button.click() if button else player.get_by_role("slider").fill(str(index))
    expect(player).to_have_attribute("data-frame", str(index))


def difference(player, original, marks=None):
    """The worst between the screen and the still, of 255, once both are a little blurred."""
    seen = Image.open(io.BytesIO(player.get_by_role("img").screenshot())).convert("RGB")
    still = original._renderer.picture(original._moments, marks=marks)
    gap = np.asarray(seen, float)[:570, :1144] - np.asarray(still, float)[:570]
    return np.abs(gaussian_filter(gap, (3, 3, 0))).max()


@pytest.mark.parametrize("name", RUNS)
def test_canvas_and_still_agree_at_rest_and_half_way(name, page, tmp_path):
    original, player = saved(name, page, tmp_path)
    index, renderer = original.index, original._renderer
    a, b = (renderer.scene.marks(renderer.frames[i]) for i in (index - 1, index))
    go(player, index - 1)
    page.evaluate(WAIT, 9000)
    go(player, index, player.get_by_role("button", name="Step forward"))
    page.evaluate(WAIT, max(0.75 * renderer.pace[index], 350) / 2)
    half_way = [between(*a, *b, 0.5)]
    assert difference(player, original, half_way) < 40 < difference(player, original)
    expect(player.locator(".fpdc-caption")).to_have_text(original.caption)
    page.evaluate(WAIT, 9000)
    assert difference(player, original) < 40 < difference(player, original, half_way)


@pytest.mark.parametrize("screen", [{"reduced_motion": "reduce"}], ids=["reduced"])
def test_with_reduced_motion_a_step_is_there_at_once(page, tmp_path):
    original, player = saved("turn", page, tmp_path)
    go(player, 1, player.get_by_role("button", name="Step forward"))
    assert difference(player, original) < 40


def test_the_3d_view_turns_with_no_kernel(page, tmp_path):
    original, player = saved("tilt", page, tmp_path)
    original.index = 0
    drag(page, player, (0.25, 0.5), (0.375, 0.625))
    page.mouse.move(0, 0)
    player.get_by_role("group").blur()
    assert difference(player, original) > 40
    azimuth, elevation = original._outline["angles"]
    original._angles = [azimuth - 1, elevation + 0.5]
    assert difference(player, original) < 40


def test_the_timeline_marks_where_two_runs_part_even_when_thinned(page, tmp_path):
    states = run(fe.pdc_steps, IRIS, 3, tol=0, max_iter=20)
    mine = [state.centers + 0.1 * (state.iteration == 20) for state in states]
    fe.play({"mine": mine, "ours": states}, data=IRIS, panels="points").save(
        tmp_path / "run.html", max_frames=4, sharp=False
    )
    page.goto((tmp_path / "run.html").as_uri())
    page.get_by_title("The runs first differ here").click()
    assert "first differ here" in at_frame(page.locator(".fpdc-player"), 3)[1]


def test_the_timeline_goes_to_passes_and_phases_and_play_passes_over_quiet_ones(page, tmp_path):
    original = fe.play(run(fe.fpdc_steps, IRIS, 3), panels="points")
    original.save(tmp_path / "run.html", sharp=False)
    page.goto((tmp_path / "run.html").as_uri())
    player = page.locator(".fpdc-player")
    for action, where in [
        (player.get_by_title("Pass 1, project").click, (1, "project")),
        (player.get_by_role("button", name="Next phase").click, (1, "cluster")),
        (lambda: page.keyboard.press("n"), (1, "lift")),
        (lambda: page.keyboard.press("p"), (1, "cluster")),
    ]:
        action()
        original.go(*where)
        assert at_frame(player, original.index)[1] == original.caption

    inspector = player.get_by_role("region")
    player.evaluate(
        """root => {
          window.seen = new Set();
          const note = () => seen.add(Number(root.dataset.frame));
          new MutationObserver(note).observe(root, { attributeFilter: ["data-frame"] });
        }"""
    )
    player.get_by_role("button", name="Play").click()
    expect(inspector).to_have_attribute("aria-live", "off")
    expect(player.locator(".fpdc-caption")).to_have_text(re.compile("converged"))
    expect(inspector).to_have_attribute("aria-live", "polite")
    paced = np.flatnonzero(original._outline["pace"])
    assert page.evaluate("[...seen]") == paced[paced > original.index].tolist()
    assert len(paced) < original.n_frames
