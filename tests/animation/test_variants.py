"""The pictures and words of fuzziness, shapes, whitening and the paper's rivals."""

import numpy as np
import pytest
from helpers import any_ending, run
from numpy.testing import assert_allclose
from rendering import IRIS, Rendered

import fpdc_edu as fe
from fpdc_edu.animation.pseudocode import lit_lines, pseudocode
from fpdc_edu.animation.timeline import Run, side_by_side
from fpdc_edu.animation.trace import Trace
from fpdc_edu.experiments import adaptive_steps, factorial_kmeans_steps, reduced_kmeans_steps

SHORT = {"max_iter": 3, "tol": 0.003}
WHITENED = run(fe.fpdc_steps, IRIS, 3, whiten=True, shape="gaussian", **SHORT)


def squared_radii(outline, center, covariance):
    return np.einsum("ij,ij->i", (outline - center) @ np.linalg.inv(covariance), outline - center)


def test_an_ellipse_is_two_standard_deviations_of_its_step():
    states = run(fe.pdc_steps, IRIS, 3, shape="gaussian", max_iter=4)
    renderer, pair = Rendered(states, view=(3, 1)), [3, 1]
    for index in 0, -1:
        outlines, state = renderer.shown(index)[0]._artists._ellipses.get_segments(), states[index]
        for parts in zip(outlines, state.centers[:, pair], state.covariances, strict=True):
            assert_allclose(squared_radii(*parts[:2], parts[2][np.ix_(pair, pair)]), 4)


def test_whitened_ellipses_are_those_of_the_scores():
    renderer, last = Rendered(WHITENED), WHITENED[-1]
    outlines = renderer.shown(-1)[0]._artists._ellipses.get_segments()
    centers = last.inner[-1].centers - last.scores.mean(axis=0)
    for parts in zip(outlines, centers, last.covariances, strict=True):
        assert_allclose(squared_radii(*parts), 4)


def test_whitening_is_a_phase_from_the_second_pass_and_makes_the_clusters_round():
    renderer = Rendered(WHITENED)
    moments = [m for m in renderer.moments if m.phase == "whiten"]
    assert [m.state for m in moments] == WHITENED[1:]
    assert all(renderer.moments[m.index + 1].phase == "tensor" for m in moments)
    before, after = (renderer.points.marks(renderer.moments[moments[0].index - i]) for i in (1, 0))
    labels, lengths = moments[0].step.labels, []
    for xy in before.points, after.points:
        within = np.vstack([xy[labels == k] - xy[labels == k].mean(axis=0) for k in range(3)])
        lengths.append(np.sqrt(np.linalg.cond(within.T @ within)))
    assert lengths[0] > 1.5 and lengths[1] < 1.3
    assert np.linalg.cond(after.unsqueezed[0]) > 1.5
    assert_allclose(after.ellipses / after.ellipses.max(), [np.eye(2)] * 3, atol=1e-9)


def test_the_whitened_tucker_panel_shows_the_tensor_that_was_decomposed(monkeypatch):
    renderer, parts = Rendered(WHITENED, ["tucker"]), []
    monkeypatch.setattr(
        renderer.items[0]._diagram, "show", lambda *given: parts.extend(given) or []
    )
    renderer.pixels(renderer.first_of_each_phase()["whiten"] + 2)
    G, U, core, B, V = parts
    kept = 1 - np.sum((G - np.einsum("rqs,ir,jq,ks->ijk", core, U, B, V)) ** 2) / np.sum(G**2)
    assert kept == pytest.approx(WHITENED[1].tucker.explained, abs=0.02)


def test_a_change_of_units_is_no_rise_and_caption_and_chart_agree():
    renderer = Rendered(WHITENED)
    assert WHITENED[1].inner[-1].objective > WHITENED[0].inner[-1].objective
    trace, captions = Trace(renderer.run), renderer.captions()
    assert trace.y.tolist() == [state.objective for state in WHITENED] and not trace.rises.any()
    assert trace.name == WHITENED[-1].objective_name
    assert trace.name in captions[-1] and f"{trace.y[-1]:.5g}" in captions[-1]
    assert not any("JDF" in caption for caption in captions)


def test_a_whitened_run_keeps_in_phase_with_a_plain_one():
    plain = run(fe.fpdc_steps, IRIS, 3, max_iter=len(WHITENED), tol=0)
    frames = side_by_side([Run(WHITENED), Run(plain)])
    assert all(b.phase == ("lift" if a.phase == "whiten" else a.phase) for a, b in frames)


@pytest.mark.parametrize(
    ("steps", "options", "lines"),
    [
        (fe.pdc_steps, {}, ["p ∝ 1/d", "u ← p²"]),
        (fe.pdc_steps, {"fuzziness": 1.5}, ["p ∝ 1/d²", "u ← p^1.5"]),
        (fe.pdc_steps, {"fuzziness": 3, "distance": "euclidean"}, ["u ← p³/d"]),
        (fe.pdc_steps, {"shape": "gaussian"}, ["M ← ellipses fitted under u"]),
        (fe.pdc_steps, {"shape": "student"}, ["u ∝ p²/(νs² + e)"]),
        (fe.fpdc_steps, {"fuzziness": 3}, ["C ← lift: means under p³"]),
        (fe.fpdc_steps, {"whiten": True}, ["W* ← spread within clusters"]),
        (reduced_kmeans_steps, {}, ["B ← longest axes of T − W", "k-means on X*, from CB"]),
        (factorial_kmeans_steps, {}, ["B ← shortest axes of W"]),
    ],
)
def test_the_pseudocode_is_the_variants_own_and_every_line_is_lit(steps, options, lines):
    played = Run(run(steps, IRIS, 3, **SHORT, **options))
    code = [line.strip() for line in pseudocode(played)]
    assert set(lines) <= set(code)
    lit = {number for moment in played.moments for number in lit_lines(played, moment)}
    assert lit >= set(range(2, len(code)))


@pytest.mark.parametrize("steps", [adaptive_steps, factorial_kmeans_steps])
@pytest.mark.parametrize(
    ("X", "K", "view"),
    [
        (IRIS.X[:, :1], 2, None),
        (IRIS.X[:, :3], 2, "3d"),
        (np.column_stack([IRIS.X[:, 0], np.ones(150)]), 2, None),
        (np.ones((4, 3)), 1, None),
        (np.random.default_rng(0).normal(size=(6, 300)), 3, None),
    ],
)
def test_awkward_data_draws_every_phase_without_a_warning(steps, X, K, view):
    with any_ending():
        renderer = Rendered(run(steps, X, K, max_iter=2), view=view)
        for index in renderer.first_of_each_phase().values():
            assert renderer.pixels(index).min() < 100
    assert "nan" not in " ".join(renderer.captions())
