"""The thresholds and special cases that docs/method.md states, each at its stated value."""

from itertools import pairwise

import numpy as np
import pytest
from helpers import run
from numpy.testing import assert_allclose, assert_array_equal
from sklearn.decomposition import PCA

import fpdc_edu as fe

IRIS = fe.datasets.iris().X
WINE = fe.datasets.wine().standardized().X


def spread(X):
    return np.sqrt(X.var(axis=0).sum())


def assert_stops_at_the_first_move_within(states, limit):
    *earlier, final = [state.shift for state in states if state.iteration]
    assert final <= limit < min(earlier, default=np.inf)


@pytest.mark.parametrize("steps", [fe.pdc_steps, fe.fpdc_steps])
def test_a_run_stops_at_the_first_move_within_tol_times_the_spread(steps):
    for tol in np.geomspace(1e-2, 1e-4, 8):
        states = run(steps, 50 * WINE, 3, tol=tol)
        assert_stops_at_the_first_move_within(states, tol * spread(50 * WINE))


def test_a_whitened_pdc_measures_its_moves_against_the_spread_of_its_scores():
    for state in run(fe.fpdc_steps, 1000 * WINE, 3, whiten=True, max_iter=3)[1:]:
        assert_stops_at_the_first_move_within(state.inner, 1e-5 * spread(state.scores))


def test_the_inner_pdc_settles_even_when_the_passes_are_counted():
    (state,) = run(fe.fpdc_steps, WINE, 3, tol=0, max_iter=1)
    assert_stops_at_the_first_move_within(state.inner, 1e-5 * spread(WINE))


def test_centres_coincide_when_their_probabilities_have_a_cosine_above_0_9999():
    found = set()
    for gap in np.geomspace(1e-3, 0.1, 20):
        state = next(fe.pdc_steps(IRIS, 3, init=[[5, 3, 1, 0], [6, 3, 5, 2], [6 + gap, 3, 5, 2]]))
        a, b = state.probabilities[:, 1:].T
        assert state.collapsed == (a @ b / np.linalg.norm(a) / np.linalg.norm(b) > 0.9999)
        found.add(state.coinciding)
    assert found == {(), (1, 2)}


def test_a_euclidean_centre_on_a_point_takes_vardi_and_zhangs_step():
    start, moved = run(fe.pdc_steps, IRIS, 2, init=IRIS[[0, 60]], distance="euclidean", max_iter=1)
    for k, row in enumerate([0, 60]):
        assert start.weights[row, k] == pytest.approx(1 / (1e-6 * spread(IRIS)))
        X, u = np.delete(IRIS, row, axis=0), np.delete(start.weights[:, k], row)
        gradient = u @ (X - IRIS[row])
        step = (1 - 1 / np.linalg.norm(gradient)) * gradient / u.sum()
        assert_allclose(moved.centers[k], IRIS[row] + step)


def test_a_printed_centre_leaves_the_point_that_it_starts_on_and_keeps_one_that_it_reaches():
    line = [[-1.0], [0.0], [1.0], [3.0], [50.0]]
    states = run(fe.pdc_steps, line, 1, init=[[50]], weights="printed", tol=0, max_iter=40)
    places = np.ravel([state.centers for state in states])
    assert places[1] < 3
    assert_allclose(places[-10:], 1, atol=1e-4)
    assert np.ptp(places[-10:]) < 1e-12


def test_the_random_start_is_uniform_in_the_datas_box():
    X = np.random.default_rng(0).exponential(size=(500, 2)) * [1, 100] + [-7, 300]
    centers = next(fe.pdc_steps(X, 500, init="random", random_state=0)).centers
    shares = (centers - X.min(axis=0)) / np.ptp(X, axis=0)
    assert shares.min() >= 0 and shares.max() <= 1
    assert_allclose(
        np.quantile(shares, [0.1, 0.5, 0.9], axis=0).T, [[0.1, 0.5, 0.9]] * 2, atol=0.08
    )


@pytest.mark.parametrize("options", [{}, {"subspace": "joint"}, {"tensor": "absolute"}])
def test_each_first_factor_has_its_largest_loading_positive(options):
    B = next(fe.fpdc_steps(WINE, 3, 6, random_state=0, **options)).loadings
    assert_array_equal(B.max(axis=0), np.abs(B).max(axis=0))


def test_a_share_is_settled_in_the_first_pass_and_kept():
    far = WINE[[0, 70, 170]] + 30  # one factor explains most of this tensor, but of no later one
    states = run(fe.fpdc_steps, WINE, 3, 0.9, init=far, tol=0, max_iter=3)
    assert [state.loadings.shape[1] for state in states] == [1, 1, 1]
    assert states[0].tucker.explained > 0.9 > states[-1].tucker.explained


@pytest.mark.parametrize("share", [0.5, 0.8, 0.95])
def test_for_the_joint_subspace_a_share_counts_principal_components(share):
    state = next(fe.fpdc_steps(WINE, 3, share, subspace="joint", random_state=0))
    assert state.loadings.shape[1] == PCA(share).fit(WINE).n_components_


def test_a_share_that_nothing_reaches_takes_every_factor():
    state = next(fe.fpdc_steps(IRIS, 3, 0.99999, tensor="absolute", random_state=0))
    assert state.loadings.shape == (4, 4) and state.tucker.explained < 0.99999


def test_the_lift_weighs_by_the_fuzziness_and_sizes_carry_into_the_next_pass():
    states = run(fe.fpdc_steps, WINE, 3, fuzziness=1.4, adjust_sizes=True, tol=0, max_iter=3)
    assert_allclose(states[0].inner[0].sizes, len(WINE) / 3)
    for before, state in pairwise(states):
        assert_array_equal(state.inner[0].sizes, before.sizes)
        u, outside = state.probabilities**1.4, np.eye(13) - state.loadings @ state.loadings.T
        assert_allclose(state.centers @ outside, u.T @ WINE / u.sum(axis=0)[:, None] @ outside)


@pytest.mark.parametrize("steps", [fe.kmeans_steps, fe.experiments.reduced_kmeans_steps])
def test_a_cluster_with_no_weight_keeps_its_place(steps):
    start = np.vstack([IRIS[[0, 100]], [90, 80, 70, 60]])
    assert_allclose(run(steps, IRIS, 3, init=start)[-1].centers[2], start[2])
