"""Factorial and reduced k-means."""

from itertools import pairwise

import numpy as np
import pytest
from helpers import run
from numpy.testing import assert_allclose

import fpdc_edu as fe
from fpdc_edu.experiments import (
    ari,
    count_rises,
    factorial_kmeans_steps,
    reduced_kmeans_steps,
    restarts,
)

WINE = fe.datasets.wine().standardized()
both = pytest.mark.parametrize("steps", [factorial_kmeans_steps, reduced_kmeans_steps])


@both
def test_a_pass_takes_its_eigenvectors_and_then_runs_k_means(steps):
    X, states = WINE.X, run(steps, WINE, 3)
    assert len(states) > 2 and states[-1].stop_reason == "converged"
    for before, state in pairwise(states):
        offsets = (
            X - np.array([X[before.labels == k].mean(axis=0) for k in range(3)])[before.labels]
        )
        W = offsets.T @ offsets
        B = np.linalg.eigh(W if steps is factorial_kmeans_steps else W - X.T @ X)[1][:, :2]
        assert_allclose(state.loadings @ state.loadings.T, B @ B.T, atol=1e-8)
        alone = run(fe.kmeans_steps, state.scores, 3, init=state.inner[0].centers)[-1]
        assert (state.labels == alone.labels).all()
    assert count_rises(states) == 0


@both
@pytest.mark.parametrize("shape", [(40, 3), (8, 50)], ids=["tall", "wide"])
def test_no_factor_is_a_direction_in_which_nothing_varies(steps, shape):
    X = np.column_stack([np.random.default_rng(0).normal(size=shape), np.ones(shape[0])])
    assert (run(steps, X, 2)[-1].scores.std(axis=0) > 1e-3).all()


def test_factorial_k_means_sees_past_loud_noise_and_reduced_k_means_does_not():
    data = fe.datasets.hidden_in_noise(n_noise=2, noise_scale=6)
    factorial, reduced = (
        ari(data.labels, restarts(name, data, 3, 10).best.labels)
        for name in ("factorial k-means", "reduced k-means")
    )
    assert factorial > 0.95 and reduced < 0.2


@both
def test_they_play(steps):
    player = fe.play(steps(WINE, 3, random_state=0))
    player.index = -1
    assert player.state.stop_reason == "converged" and "converged" in player.caption
