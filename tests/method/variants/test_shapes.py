"""Gaussian and Student shapes, against their formulas written out the slow way."""

from itertools import pairwise

import numpy as np
import pytest
from helpers import run
from numpy.testing import assert_allclose

import fpdc_edu as fe
from fpdc_edu.experiments import ari, count_rises
from fpdc_edu.method import validation

FREEDOM = 20
IRIS = fe.datasets.iris().X
shapes = pytest.mark.parametrize("shape", ["gaussian", "student"])


def best_metric(offsets, u, gamma=0.05):
    W, eye = (offsets.T * u) @ offsets, np.eye(offsets.shape[1])
    A = np.linalg.inv(W + gamma * np.trace(W) / len(W) * eye)
    A /= np.linalg.det(A) ** (1 / len(A))
    return (A + gamma * np.trace(A) / len(A) * eye) / (1 + gamma)


@shapes
def test_each_step_follows_the_formulas(shape):
    states = run(fe.pdc_steps, IRIS, 3, shape=shape, fuzziness=1.6, init="random", max_iter=4)
    s2 = np.median(((IRIS[:, None] - states[0].centers) ** 2).sum(axis=2).min(axis=1)) / 4
    for before, state in pairwise(states):
        u = before.weights
        assert_allclose(state.centers, u.T @ IRIS / u.sum(axis=0)[:, None])
        for k, center in enumerate(state.centers):
            M = best_metric(IRIS - center, u[:, k])
            e = np.einsum("ij,jl,il->i", IRIS - center, M, IRIS - center)
            d, slope = e, 1
            if shape == "student":
                d = (FREEDOM + 4) * np.log1p(e / (FREEDOM * s2))
                slope = (FREEDOM + 4) / (FREEDOM * s2 + e)
            assert_allclose(state.distances[:, k], d)
            assert_allclose(state.weights[:, k], state.probabilities[:, k] ** 1.6 * slope)
            spread = np.average(e, weights=state.weights[:, k]) / 4
            assert_allclose(state.covariances[k], spread * np.linalg.inv(M))


@shapes
def test_pdc_starts_from_circles_and_a_pass_of_fpdc_from_the_points_held_before(shape):
    options = {"shape": shape, "fuzziness": 1.6, "init": "random"}
    start = run(fe.pdc_steps, IRIS, 3, max_iter=0, **options)[0]
    assert_allclose(start.covariances / start.covariances[:, :1, :1], [np.eye(4)] * 3)
    passes = run(fe.fpdc_steps, IRIS, 3, tol=0, max_iter=3, **options)
    for before, state in zip([start, *passes], passes, strict=False):
        offsets = state.scores - state.inner[0].centers[:, None]
        M = [*map(best_metric, offsets, before.probabilities.T**1.6)]
        d = e = np.einsum("kij,kjl,kil->ik", offsets, M, offsets)
        if shape == "student":
            d = (FREEDOM + 2) * np.log1p(e / (FREEDOM * np.median(e.min(axis=1)) / 2))
        assert_allclose(state.inner[0].distances, d)


def test_round_clusters_have_no_covariances_and_fpdc_has_them_in_its_factors():
    for steps in (fe.pdc_steps, fe.fpdc_steps):
        assert next(steps(IRIS, 3, fuzziness=1.5)).covariances is None
    assert next(fe.fpdc_steps(IRIS, 3, shape="gaussian")).covariances.shape == (3, 2, 2)


@shapes
def test_ellipses_part_two_cigars_that_circles_cut_across(shape):
    groups = np.repeat([0, 1], 200)
    X = np.random.default_rng(0).normal(size=(400, 2)) * [4, 0.5] + np.outer(groups, [0, 4])
    assert ari(groups, fe.PDC(2, random_state=0).fit_predict(X)) < 0.3
    model = fe.PDC(2, shape=shape, random_state=0).fit(X)
    assert ari(groups, model.labels_) > 0.95
    assert (model.covariances_[:, 0, 0] > 5 * model.covariances_[:, 1, 1]).all()


def test_far_points_pull_a_student_centre_less():
    X = np.vstack([np.random.default_rng(0).normal(size=(100, 2)), np.full((5, 2), 200.0)])
    gaussian, student = (
        np.abs(run(fe.pdc_steps, X, 1, shape=shape, init=[[1, 1]])[-1].centers).max()
        for shape in ("gaussian", "student")
    )
    assert student < 0.5 and gaussian > 9


RNG = np.random.default_rng(0)
DEGENERATE = {
    "flat": np.vstack([np.outer(RNG.normal(size=30), [1, 2, 0]) + shift for shift in (0, 5, 9)]),
    "duplicates": np.repeat(RNG.normal(size=(4, 3)), 20, axis=0),
    "constant and binary": np.column_stack([np.ones(60), RNG.integers(2, size=(60, 3))]),
    "fewer points than dimensions": RNG.normal(size=(7, 12)),
    "tight and far apart": np.vstack([RNG.normal(c, 1e-3, (20, 3)) for c in (0, 1, 1e5)]),
}


@shapes
@pytest.mark.parametrize("case", DEGENERATE)
def test_degenerate_clusters_descend_and_keep_proper_ellipses(shape, case):
    states = run(fe.pdc_steps, DEGENERATE[case], 3, shape=shape, adjust_sizes=True, max_iter=30)
    assert count_rises(states) == 0
    assert (np.linalg.eigvalsh(states[-1].covariances) > 0).all()


def test_shapes_in_too_many_variables_are_refused(monkeypatch):
    monkeypatch.setattr(validation, "available_memory", lambda: 10**9)
    with pytest.raises(ValueError, match=r"shape in 5,000 variables.*Use FPDC"):
        fe.pdc_steps(RNG.normal(size=(6, 5000)), 2, shape="gaussian")
