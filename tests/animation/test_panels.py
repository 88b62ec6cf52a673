"""Each stock panel draws the run's own numbers."""

from itertools import pairwise

import numpy as np
import pandas as pd
import pytest
from helpers import run
from numpy.testing import assert_allclose
from rendering import DIGITS, FPDC, IRIS, PDC, Rendered

import fpdc_edu as fe
from fpdc_edu.drawing.pictures import Tile, ink, signed

ON_DIGITS = run(fe.fpdc_steps, DIGITS, 5, max_iter=2, tol=0.01)


def tiles(panel):
    return np.array([tile.pixels for tile in panel.ax.findobj(Tile)])


def test_the_axes_hold_every_frame_and_the_projection_does_not_flip():
    renderer = Rendered(run(fe.fpdc_steps, fe.datasets.contaminated(), 4, init="random"))
    panel = renderer.points
    for before, after in pairwise(renderer.moments):
        A, Z = (panel.geometry.view(moment).plane() for moment in (before, after))
        assert (np.diag(A.T @ Z) > 0).all()
        places = panel.geometry.points(after)
        assert (panel.bounds[0] <= places).all() and (places <= panel.bounds[1]).all()
    last = renderer.moments[-1].state
    assert_allclose(places, (last.scores - last.scores.mean(axis=0))[:, :2], atol=1e-9)


@pytest.mark.parametrize(
    ("states", "view", "whole"),
    [(PDC, None, True), (FPDC, None, True), (FPDC, (0, 1), False), (FPDC[0].inner, None, True)],
)
def test_the_field_shows_only_where_the_view_is_the_whole_space(states, view, whole):
    renderer = Rendered(states, view=view)
    panel = renderer.points
    marks = panel.marks(renderer.moments[-1])
    assert (marks.field is not None) == whole
    if whole:  # under each centre, the field has that cluster's tint
        field, places = marks.field[::-1] / 255, marks.centers
        x, y = (len(field) * (places - panel.bounds[0]) / np.ptp(panel.bounds, 0)).astype(int).T
        assert_allclose(field[y, x], 1 - 0.3 * (1 - fe.plots.cluster_colors(3)), atol=0.02)


def test_big_data_is_drawn_as_a_stated_sample():
    renderer = Rendered(
        run(fe.pdc_steps, np.random.default_rng(0).normal(size=(30_000, 2)), 3, max_iter=2)
    )
    assert "2,000 of 30,000 points" in renderer.points._heading(renderer.moments[0])


def test_names_are_drawn_as_typed():
    names = ["$x$", "$\\bad{$", "a_b", "<b>"]
    states = run(fe.fpdc_steps, pd.DataFrame(IRIS.X, columns=names), 3)
    points, loadings = Rendered(states, view=names[:2]).shown(2)
    texts = [points.ax.xaxis.label, points.ax.yaxis.label, *loadings.ax.get_yticklabels()]
    typeset = [text._preprocess_math(text.get_text()) for text in texts]
    assert typeset == [(name, False) for name in names[:2] + names]


def test_images_show_their_centres_and_factors_as_pictures():
    renderer, last = Rendered(ON_DIGITS), ON_DIGITS[-1]
    assert (tiles(renderer.shown(-1)[1]) == ink(last.centers, renderer.run.data)).all()
    projected = [m.index for m in renderer.moments if m.phase == "project"][-1]
    factors = signed(last.loadings.T.reshape(4, 8, 8), np.abs(last.loadings).max())
    assert_allclose(tiles(renderer.shown(projected)[1]), factors, atol=4)


def test_collapsed_centres_are_one_smudge():
    pictures = tiles(Rendered(run(fe.pdc_steps, DIGITS, 5)).shown(-1)[1])
    assert len(pictures) == 5 and np.ptp(pictures, axis=0).max() <= 2


def test_the_tucker_panels_parts_multiply_out_to_the_passes_own_model(monkeypatch):
    renderer, parts = Rendered(ON_DIGITS, ["tucker"]), []
    panel = renderer.items[0]
    monkeypatch.setattr(panel._diagram, "show", lambda *given: parts.extend(given) or [])
    renderer.pixels(1)
    G, U, core, B, V = parts
    assert_allclose(G, ON_DIGITS[0].tensor[panel._rows])
    rebuilt = np.einsum("rqs,ir,jq,ks->ijk", core, U, B, V, optimize=True)
    assert_allclose(rebuilt, ON_DIGITS[0].tucker.reconstruction[panel._rows], atol=1e-8)


def test_a_constant_is_drawn_as_a_constant():
    renderer = Rendered(ON_DIGITS, view=(0, 20))
    ax = renderer.shown(-1)[0].ax
    assert ax.get_xlabel() == "pixel_0_0 (constant)" and ax.get_xticks().tolist() == [0]
    assert np.ptp(ax.get_xlim()) > 1


def test_two_variables_start_from_a_pair_that_separates():
    X = fe.datasets.hidden_in_noise().X[:, ::-1]
    assert Rendered(run(fe.fpdc_steps, X, 3), view="variables").view.name == (48, 49)


def test_the_solid_view_fills_its_panel_from_any_angle():
    renderer = Rendered(run(fe.fpdc_steps, IRIS.X[:, :3], 3), view="3d")
    for turn in 0, 0.7, 2:
        renderer.points.look(view := renderer.view.seen_from(turn, turn / 4))
        corners = renderer.points.geometry.corners @ view.plane()
        assert 0.85 < (np.ptp(corners, 0) / np.ptp(renderer.points.bounds, 0)).max() < 1


def test_the_last_frame_says_which_class_each_cluster_found():
    renderer = Rendered(FPDC)
    key = renderer.shown(-1)[0].ax.get_legend()
    assert f"{FPDC[-1].labels[0]}: only setosa" in [text.get_text() for text in key.get_texts()]
    assert key.get_visible() and "arbitrary" in key.get_texts()[-1].get_text()
    assert not renderer.shown(-2)[0].ax.get_legend().get_visible()
