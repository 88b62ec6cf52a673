"""Where the centres begin, and which of several starts is kept."""

from __future__ import annotations

import warnings
from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from .data import Array, Data, Labels
from .validation import (
    RandomState,
    check_choice,
    check_n_clusters,
    check_random_state,
    check_whole,
    in_order_of,
)

SAMPLE_ROWS = 2000
"""A start need not be exact, so k-means sees this many rows, or 100 for each cluster if more."""


@dataclass(frozen=True)
class KMeansStart:
    """`init="k-means"`, with the number of times to start k-means itself."""

    n_starts: int = 10

    def __call__(self, data: Data, K: int, rng: np.random.Generator) -> Array:
        """The centres of the run of k-means with the lowest within sum of squares."""
        X = sampled(data.X, K, rng)
        labels = kmeans_labels(X, K, rng, self.n_starts)
        return kmeans_plus_plus(data, K, rng) if labels is None else group_means(X, labels)


Init: TypeAlias = Literal["k-means++", "k-means", "random"] | KMeansStart | ArrayLike


def starting_centers(data: Data, n_clusters: int, init: Init, random_state: RandomState) -> Array:
    K = check_n_clusters(n_clusters, data.X)
    rng = check_random_state(random_state)
    if isinstance(init, KMeansStart):
        return init(data, K, rng)
    if isinstance(init, str) or init is None:
        starts: dict[str, Callable[[Data, int, np.random.Generator], Array]] = {
            "k-means++": kmeans_plus_plus,
            "random": uniform_in_box,
            "k-means": KMeansStart(),
        }
        return starts[check_choice("init", init, starts, "or a K × J array")](data, K, rng)
    centers = in_order_of(data.feature_names, init, "init")
    if centers.shape != (K, data.X.shape[1]):
        raise ValueError(
            f"init must have a row for each cluster and a column for each variable, "
            f"{(K, data.X.shape[1])}, but has the shape {centers.shape}."
        )
    return centers


def kmeans_plus_plus(data: Data, K: int, rng: np.random.Generator) -> Array:
    """K data points, each likely to be far from those before it."""
    from sklearn.cluster import kmeans_plusplus

    standard = data.X - data.mean
    standard /= data.spread or 1
    _, rows = kmeans_plusplus(standard, K, random_state=int(rng.integers(2**32)))
    centers: Array = data.X[rows]
    return centers


def uniform_in_box(data: Data, K: int, rng: np.random.Generator) -> Array:
    """K points drawn uniformly from the smallest box that holds the data."""
    return rng.uniform(data.X.min(axis=0), data.X.max(axis=0), size=(K, data.X.shape[1]))


def sampled(X: Array, K: int, rng: np.random.Generator) -> Array:
    """The rows on which to look for a start: all of them, unless the table is long."""
    size = max(SAMPLE_ROWS, 100 * K)
    return X if len(X) <= size else X[rng.choice(len(X), size, replace=False)]


def kmeans_labels(X: Array, K: int, rng: np.random.Generator, n_starts: int) -> Labels | None:
    """The best of some runs of k-means. None if it cannot tell K of the rows apart."""
    from sklearn.cluster import KMeans
    from sklearn.exceptions import ConvergenceWarning

    centered = X - X.mean(axis=0)
    model = KMeans(K, n_init=n_starts, tol=0, random_state=int(rng.integers(2**32)))
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", ConvergenceWarning)
        labels: Labels = model.fit_predict(centered / (np.abs(centered).max() or 1))
    return labels if len(np.unique(labels)) == K else None


def group_means(X: Array, labels: Labels) -> Array:
    """The mean row of each cluster. The labels run from 0, and none is unused."""
    return np.array([X[labels == k].mean(axis=0) for k in range(labels.max() + 1)])


def start_seeds(count: int, random_state: RandomState, argument: str = "n_starts") -> list[int]:
    size = check_whole(argument, count, minimum=1)
    seeds: list[int] = check_random_state(random_state).integers(2**31, size=size).tolist()
    return seeds


def best_start(objectives: Array) -> int:
    """The first with the lowest objective. Rounding must not choose among equal endings."""
    return int(np.isclose(objectives, objectives.min(), rtol=1e-9, atol=0).argmax())
