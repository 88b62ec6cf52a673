"""Adaptive FPDC's start: k-means, unless k-means on sphered data is clearly better.

k-means cuts across the directions of greatest variance. In real tables those usually hold the
groups. Where they do not, sphering helps: it gives every direction the same variance, and k-means
then cuts where the data has a gap. But it also finds accidents, so it has two tests to pass.
"""

from __future__ import annotations

import warnings
from collections.abc import Callable, Iterator

import numpy as np

from ..data import Array, Data, Labels
from ..starts import group_means, kmeans_labels, kmeans_plus_plus, sampled
from ..states import FPDCState
from ..stopping import CollapseWarning, ConvergenceWarning
from .whitening import SCORING_FLOOR, recording_steps

FEW_VALUES = 10
"""A column with no more values than this is all gaps, so sphered k-means would only copy it."""
MORE_STARTS = 3
"""Sphered data has no favoured direction, and k-means needs this many times the starts."""
KEPT = 0.5
"""The ARI between a start's clusters and its run's, below which the run has abandoned them."""


def better_of_two_starts(
    data: Data,
    K: int,
    steps: Callable[..., Iterator[FPDCState]],
    rng: np.random.Generator,
    n_starts: int,
) -> Array:
    """The centres from which to run `steps`, chosen by a trial run from each start."""
    from sklearn.metrics import adjusted_rand_score

    X = sampled(data.X, K, rng)
    plain = kmeans_labels(X, K, rng, n_starts)
    if plain is None:
        return kmeans_plus_plus(data, K, rng)

    def trial(start: Labels) -> Labels:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", CollapseWarning)
            warnings.simplefilter("ignore", ConvergenceWarning)
            *_, last = steps(X, init=group_means(X, start))
        return last.labels

    Z = sphered(X)
    other = kmeans_labels(Z, K, rng, MORE_STARTS * n_starts) if Z.size else None
    if other is not None and adjusted_rand_score(other, plain) < 1:
        ending = trial(other)
        kept = adjusted_rand_score(other, ending) > KEPT
        if kept and (log_likelihoods(X, ending) > log_likelihoods(X, trial(plain))).all():
            return group_means(X, other)
    return group_means(X, plain)


def sphered(X: Array) -> Array:
    """The columns with many values, mixed so that every direction has the same variance.

    With no more rows than columns, every split of the rows has a gap, so nothing is returned.
    """
    values = 1 + np.count_nonzero(np.diff(np.sort(X, axis=0), axis=0), axis=0)
    measured = values > FEW_VALUES
    if len(X) <= X.shape[1] or not measured.any():
        return X[:, :0]
    U, sizes, _ = np.linalg.svd(_standardized(X[:, measured]), full_matrices=False)
    return U[:, sizes > 1e-6 * sizes[0]]


def log_likelihoods(X: Array, labels: Labels) -> Array:
    """Of two normal mixtures made from these clusters: with one covariance, and with one each.

    The first can be raised by setting a few extreme rows apart, and the second by finding a flat
    cluster. Better clusters raise both. Unlike log det W* + 2H, they allow clusters to overlap.
    """
    from scipy.special import logsumexp
    from scipy.stats import multivariate_normal

    X, labels = _standardized(X), np.unique(labels, return_inverse=True)[1]
    (n, J), means = X.shape, group_means(X, labels)
    offsets = X - means[labels]
    pooled = offsets.T @ offsets / n
    floor = np.diag(SCORING_FLOOR + recording_steps(X) ** 2 / 12)
    densities = np.empty((2, len(means), n))
    for k, mean in enumerate(means):
        mine = offsets[labels == k]
        # A small cluster cannot show its own covariance, so each borrows J + 1 average rows.
        own = (mine.T @ mine + (J + 1) * pooled) / (len(mine) + J + 1)
        for model, covariance in enumerate([pooled, own]):
            density = multivariate_normal.logpdf(X, mean, covariance + floor)
            densities[model, k] = np.log(len(mine) / n) + density
    totals: Array = logsumexp(densities, axis=1).sum(axis=1)
    return totals


def _standardized(X: Array) -> Array:
    centered = X - X.mean(axis=0)
    deviations = centered.std(axis=0)
    standardized: Array = centered / np.where(deviations > 0, deviations, 1)
    return standardized
