"""The timeline, and the words beside each frame."""

from itertools import pairwise

import numpy as np
import pytest
from helpers import run
from numpy.testing import assert_allclose
from rendering import DIGITS, FPDC, IRIS, PDC, Rendered

import fpdc_edu as fe
from fpdc_edu.animation.timeline import Run
from fpdc_edu.animation.trace import Trace
from fpdc_edu.drawing.rises import change
from fpdc_edu.drawing.style import figures
from fpdc_edu.experiments.loops import as_states


def test_fpdc_visits_every_phase_and_every_inner_state():
    for state in FPDC:
        own = [m for m in Run(FPDC).moments if m.state is state]
        inner = ["cluster"] * (len(state.inner) - 1)
        assert [m.phase for m in own] == ["tensor", "tucker", "project", *inner, "lift"]
        assert tuple(m.step for m in own[2:-1]) == state.inner


def test_captions_come_from_the_numbers_and_tell_of_rises_and_endings():
    captions = Rendered(PDC).captions()
    assert all(f"{state.jdf:.5g}" in text for state, text in zip(PDC, captions, strict=True))
    assert "converged" in captions[-1] and "converged" not in captions[-2]

    digits = run(fe.fpdc_steps, DIGITS, 5, max_iter=3)
    renderer = Rendered(digits)
    lifts = [renderer.captions()[m.index] for m in renderer.moments if m.phase == "lift"]
    assert digits[1].jdf > digits[0].jdf  # but in another subspace
    X = DIGITS.X - DIGITS.X.mean(axis=0)
    sums = [s.jdf + np.sum((X - X @ s.loadings @ s.loadings.T) ** 2) for s in digits]
    trace = Trace(renderer.run)
    assert_allclose(trace.y[trace.pass_ends], sums)
    assert trace.y[trace.rises] == pytest.approx([sums[2]])  # the sum is not sure to fall either
    for text, way, (before, after) in zip(lifts[1:], ("fell", "rose"), pairwise(sums), strict=True):
        assert f"residual {way} by {figures(abs(before - after), 2)} to {after:,.0f}" in text

    collapsed = run(fe.pdc_steps, fe.datasets.hidden_in_noise(), 3)
    assert "collapsed" in Rendered(collapsed).captions()[-1]


def test_captions_count_the_points_that_switched_and_give_the_angle_of_the_turn():
    states = run(fe.fpdc_steps, IRIS, 3, 1, init=IRIS.X[:3], max_iter=2)
    renderer = Rendered(states)
    captions = {
        (m.state.iteration, m.phase): renderer.captions()[m.index] for m in renderer.moments[::-1]
    }
    first, second = states
    count = (first.inner[0].labels != first.inner[1].labels).sum()
    assert count > 1 and f"step 1: {count} points changed cluster;" in captions[1, "cluster"]
    angle = np.degrees(np.arccos(abs(first.loadings[:, 0] @ second.loadings[:, 0])))
    assert 1 < angle < 9 and f"the factor turned {angle:.1f}°" in captions[2, "tucker"]


@pytest.mark.parametrize(
    ("options", "name"),
    [
        ({"fuzziness": 3}, "Σ p³·d + residual"),
        ({"subspace": "joint"}, "JDF + residual"),
        ({"distance": "euclidean"}, "JDF"),  # a length and a square cannot be added
        ({"adjust_sizes": True}, "Σ p²d/q"),
    ],
)
def test_the_residual_is_added_only_to_squared_distances_and_only_once(options, name):
    states = run(fe.fpdc_steps, IRIS, 3, max_iter=2, **options)
    trace = Trace(Run(states))
    added = np.sum(IRIS.X.var(axis=0)) * 150 - np.sum(states[-1].scores.var(axis=0)) * 150
    assert trace.name == name
    assert trace.y[-1] == pytest.approx(states[-1].inner[-1].objective + added * ("+" in name))


def test_a_rise_is_marked_by_its_size_and_rounding_is_not():
    assert not change(1000, 1000.001) and change(-1000, -999) == pytest.approx(0.001)
    start = {"centers": IRIS.X[:3]}
    states = as_states([start | {"jdf": jdf} for jdf in (100, 100.0001, 101, 50, 75)], IRIS)
    renderer = Rendered(states, ["jdf"])
    marks = renderer.shown(-1)[0]._rises
    assert marks.triangles.get_offsets().tolist() == [[2, 101], [4, 75]]
    assert np.diff(marks.triangles.get_sizes()) > 0 and marks.label.get_text() == "+50%"
    assert ["rose" in text for text in renderer.captions()] == [False, False, True, False, True]
