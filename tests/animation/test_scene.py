"""Pages, screens, and drawing that neither reads a notebook's style nor changes it."""

import warnings
from itertools import pairwise

import matplotlib as mpl
import matplotlib.style
import numpy as np
import pytest
from helpers import any_ending, run
from matplotlib.patches import Circle
from matplotlib.text import Text
from rendering import DIGITS, FPDC, IRIS, PDC, Rendered

import fpdc_edu as fe
from fpdc_edu.animation.scene import Screen


def test_a_frame_looks_the_same_whatever_was_drawn_before_it():
    renderer, fresh = Rendered(FPDC), Rendered(FPDC)
    indices = [*range(5), -2, -1]
    forward = [renderer.pixels(i) for i in indices]
    for other in renderer, fresh:
        assert all((other.pixels(indices[i]) == forward[i]).all() for i in reversed(range(7)))
    assert all((a != b).any() for a, b in pairwise(forward))


def test_a_panel_whose_building_was_interrupted_is_built_again(monkeypatch):
    def interrupt(*_):
        raise KeyboardInterrupt

    renderer = Rendered(FPDC)
    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(fe.plots.Panel, "_name_rows", interrupt)
        renderer.pixels(2)
    assert (renderer.pixels(2) == Rendered(FPDC).pixels(2)).all()


def test_each_phase_has_its_own_panels():
    renderer = Rendered(FPDC)
    shown = {
        phase: [type(panel).__name__ for panel in renderer.shown(index)]
        for phase, index in renderer.first_of_each_phase().items()
    }
    assert shown == {
        "tensor": ["PointsPanel", "TensorPanel"],
        "tucker": ["PointsPanel", "TuckerPanel"],
        "project": ["PointsPanel", "LoadingBars"],
        "cluster": ["PointsPanel", "JDFPanel"],
        "lift": ["PointsPanel", "CenterProfiles", "JDFPanel"],
    }


def test_chosen_panels_show_in_every_phase():
    renderer = Rendered(FPDC, ["points", "tucker"])
    assert all(
        renderer.shown(index) == renderer.items for index in renderer.first_of_each_phase().values()
    )


@pytest.mark.parametrize("stacked", [False, True])
def test_the_pixel_ratio_changes_the_pixels_and_not_the_layout(stacked):
    plain, sharp = (Rendered(FPDC, ratio=ratio, stacked=stacked) for ratio in (1, 2))
    small, large = plain.pixels(3), sharp.pixels(3)
    assert large.shape[:2] == (2 * small.shape[0], 2 * small.shape[1])
    assert plain.scene.aspect == pytest.approx(small.shape[1] / small.shape[0], abs=0.01)
    assert (plain.scene.aspect < 1) == stacked
    assert sharp.points.bounds == pytest.approx(plain.points.bounds)


def test_a_screen_has_at_least_the_pixels_asked_for():
    assert [Screen.fitting(pixels).ratio for pixels in (700, 1145, 1680, 9000)] == [1, 1.25, 1.5, 3]
    assert Screen.fitting(3 * 358, stacked=True) == Screen(2, stacked=True)


@pytest.mark.parametrize("stacked", [False, True])
@pytest.mark.parametrize(("data", "K"), [(IRIS, 3), (DIGITS, 5), (fe.datasets.wine(), 3)])
def test_no_word_is_cut_or_leaves_the_picture(data, K, stacked):
    renderer = Rendered(run(fe.fpdc_steps, data, K, max_iter=2, tol=0.01), stacked=stacked)
    for index in renderer.first_of_each_phase().values():
        for ax in (panel.ax for panel in renderer.shown(index)):
            assert not any("…" in text.get_text() for text in ax.findobj(Text))
            whole, box = ax.figure.bbox.padded(1), ax.get_tightbbox()
            assert whole.contains(*box.min) and whole.contains(*box.max)


def sizes(ax, state):
    ax.bar(range(3), np.bincount(state.labels), label="points")
    ax.axhline(50)
    ax.hlines(80, 0, 1)
    ax.add_patch(Circle((1, 80), 0.5, fill=False))
    ax.annotate("here", (1, 60), (1.5, 70), arrowprops={"arrowstyle": "->"})
    ax.set(title="Sizes", xlabel="cluster", ylim=(0, 100), xticks=range(3))
    ax.legend()


@pytest.mark.parametrize("panels", [None, ["points", sizes]])
def test_a_dark_style_changes_nothing(panels):
    def frames():
        renderer = Rendered(FPDC, panels)
        return np.array([renderer.pixels(i) for i in (0, 1, 3, -1)])

    usual = frames()
    with mpl.style.context(["dark_background", {"axes.grid": True, "image.origin": "lower"}]):
        dark = frames()
    assert (usual != dark).any(axis=-1).mean() < 1e-4


def test_drawing_changes_no_global_setting(monkeypatch):
    seen = []

    def spy(ax, state):
        seen.append((dict.copy(mpl.rcParams), warnings.filters))
        ax.set_title("名前 \U0001f9ea")

    Rendered(PDC, spy).pixels(0)  # Matplotlib's own first imports
    before = dict.copy(mpl.rcParams)
    monkeypatch.setattr(mpl.RcParams, "__setitem__", lambda *_: pytest.fail("rcParams was set"))
    with any_ending():
        filters = warnings.filters
        Rendered(FPDC, ["points", "tucker", spy]).pixels(1)
    assert seen[-1][0] == before and seen[-1][1] is filters


@pytest.mark.parametrize("steps", [fe.pdc_steps, fe.fpdc_steps])
@pytest.mark.parametrize(
    ("X", "K"),
    [
        (IRIS.X[:, :1], 2),
        (IRIS.X, 1),
        (IRIS.X, 50),
        (IRIS.X * 1e100, 3),
        (IRIS.X * 1e-100, 3),
        (IRIS.X[:, :2] + 1e8, 3),
        (np.column_stack([IRIS.X[:, 0], np.ones(150)]), 2),
        (np.ones((1, 3)), 1),
        (np.random.default_rng(0).normal(size=(6, 300)), 3),
        (fe.Dataset(IRIS.X, None, tuple("abcd"), image_shape=(1, 4)), 30),
    ],
)
def test_any_shape_of_data_draws_every_phase_without_a_warning(steps, X, K):
    with any_ending():
        renderer = Rendered(run(steps, X, K, max_iter=2))
        for index in renderer.first_of_each_phase().values():
            assert renderer.pixels(index).min() < 100
    last, (low, high) = renderer.moments[-1], renderer.points.bounds
    centers = renderer.view.place(last.centers)
    assert (low < centers).all() and (centers < high).all()
    assert "nan" not in " ".join(renderer.captions())


def test_a_learners_panel_is_drawn_once_for_each_state():
    drawn = []

    def growing(ax, state):
        drawn.append(state)
        ax.bar(range(3), np.bincount(state.labels) * state.iteration)
        ax.set_ylim(0, 500)

    renderer = Rendered(FPDC, [growing])
    pictures = {renderer.pixels(moment.index).tobytes() for moment in renderer.moments}
    assert drawn == FPDC and len(pictures) == len(FPDC)
