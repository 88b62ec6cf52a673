"""Whitening, against its formulas written out the slow way."""

import tracemalloc
from itertools import pairwise

import numpy as np
import pytest
from helpers import run
from numpy.testing import assert_allclose
from scipy.linalg import fractional_matrix_power, subspace_angles
from sklearn.covariance import ledoit_wolf_shrinkage

import fpdc_edu as fe
from fpdc_edu.method.validation import as_data
from fpdc_edu.method.variants.whitening import WithinSpread

RNG = np.random.default_rng(0)
TABLES = {
    "wine": fe.datasets.wine().X,
    "with a yes-or-no column": np.column_stack([fe.datasets.iris().X, RNG.integers(2, size=150)]),
    "wide": RNG.normal(size=(12, 30)) + np.repeat(RNG.normal(0, 2, (3, 30)), 4, axis=0),
}


def spreads(X, state, m):
    """W with its rounding, and W* without its floor, for standardised variables."""
    (n, J), scales = X.shape, X.std(axis=0)
    v = state.probabilities**m
    v /= v.sum(axis=1, keepdims=True)
    offsets = (X[:, None] - state.centers) / scales
    W = np.einsum("ik,ikj,ikl->jl", v, offsets, offsets) / n
    steps = np.array([np.diff(np.unique(column)).min() for column in X.T])
    rounding = np.diag((steps / scales) ** 2 / 12)
    alpha = 1 if n <= J else np.clip(ledoit_wolf_shrinkage(X / scales), (J / n) ** 2, J / n)
    return W + rounding, (1 - alpha) * W + alpha * np.diag(np.diag(W)) + rounding


@pytest.mark.parametrize("tensor", ["signed", "absolute"])
@pytest.mark.parametrize("name", TABLES)
def test_each_pass_decomposes_the_tensor_whitened_by_the_pass_before(name, tensor):
    X, options = TABLES[name], {"tensor": tensor, "fuzziness": 1.6, "tol": 0, "max_iter": 3}
    states = run(fe.fpdc_steps, X, 3, whiten=True, **options)
    assert_allclose(states[0].loadings, run(fe.fpdc_steps, X, 3, **options)[0].loadings)
    for before, state in pairwise(states):
        _, shrunk = spreads(X, before, 1.6)
        root = fractional_matrix_power(shrunk + 0.01 * np.eye(len(shrunk)), -0.5)
        units = root / X.std(axis=0)[:, None]
        expected = fe.tucker3(np.einsum("ijk,jl->ilk", state.tensor, units), (3, 2, 3))
        assert subspace_angles(units @ expected.B, state.loadings).max() < 1e-4
        assert_allclose(state.loadings, units @ state.tucker.B, atol=1e-10)
        assert_allclose(state.scores, X @ state.loadings)
        assert_allclose(state.centers @ state.loadings, state.inner[-1].centers)


@pytest.mark.parametrize("name", TABLES)
def test_a_pass_is_scored_by_its_clusters_volume_and_entropy(name):
    X = TABLES[name]
    for state in run(fe.fpdc_steps, X, 3, whiten=True, tol=0, max_iter=2):
        W, shrunk = (M + 0.001 * np.eye(len(M)) for M in spreads(X, state, 2))
        B = state.loadings * X.std(axis=0)[:, None]
        whole, own, held = (
            np.linalg.slogdet(M)[1] for M in (shrunk, B.T @ W @ B, B.T @ shrunk @ B)
        )
        shares = np.bincount(state.labels) / len(X)
        assert state.objective == pytest.approx(whole + own - held - 2 * shares @ np.log(shares))


def test_with_shapes_the_first_factors_have_one_spread():
    first = next(fe.fpdc_steps(fe.datasets.size_and_shape(), 3, 3, whiten=True, shape="gaussian"))
    spread = np.cov(first.scores.T)
    assert_allclose(spread / spread[0, 0], np.eye(3), atol=1e-9)


def test_chance_correlations_are_whitened_when_there_are_rows_to_spare():
    noise = RNG.normal(size=(300, 20))
    assert ledoit_wolf_shrinkage(noise) > 0.8
    assert WithinSpread(as_data(noise)).shrinkage == pytest.approx(20 / 300)


def test_correlations_are_shrunk_a_little_even_if_ledoit_and_wolf_trust_them():
    X = np.outer(np.resize([-1, 1], 40), np.ones(20)) + RNG.normal(0, 0.01, (40, 20))
    assert ledoit_wolf_shrinkage(X) < 0.01
    assert WithinSpread(as_data(X)).shrinkage == (20 / 40) ** 2


def test_a_constant_column_changes_nothing():
    X = TABLES["wine"]
    plain, padded = (
        run(fe.fpdc_steps, table, 3, whiten=True, init=table[[0, 80, 170]])[-1]
        for table in (X, np.column_stack([X, np.full(len(X), 7.0)]))
    )
    assert (padded.loadings[-1] == 0).all() and (padded.centers[:, -1] == 7).all()
    assert (plain.labels == padded.labels).all()


def test_wide_data_needs_no_square_matrix():
    X = RNG.normal(size=(20, 5000))
    run(fe.fpdc_steps, X[:, :30], 2, whiten=True, max_iter=2)  # imports what it needs
    tracemalloc.start()
    run(fe.experiments.adaptive_steps, X, 2, max_iter=3)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert peak < 8 * 5000**2 / 10
