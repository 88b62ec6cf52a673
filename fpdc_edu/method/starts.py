"""Where the centres begin, and which of several starts is kept."""

from __future__ import annotations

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

Init: TypeAlias = Literal["k-means++", "random"] | ArrayLike


def starting_centers(data: Data, n_clusters: int, init: Init, random_state: RandomState) -> Array:
    K = check_n_clusters(n_clusters, data.X)
    rng = check_random_state(random_state)
    if isinstance(init, str) or init is None:
        starts = {"k-means++": kmeans_plus_plus, "random": uniform_in_box}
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


def ward_labels(X: Array, K: int, rng: np.random.Generator, max_rows: int) -> Labels:
    """Ward's clusters. A longer table is sampled, and each row joins the nearest cluster's mean."""
    from sklearn.cluster import AgglomerativeClustering
    from sklearn.metrics import pairwise_distances_argmin

    labels: Labels = np.zeros(len(X), dtype=np.intp)
    if len(X) > max(max_rows, K):
        sample = X[rng.choice(len(X), max(max_rows, K), replace=False)]
        means = group_means(sample, ward_labels(sample, K, rng, max_rows))
        nearest = pairwise_distances_argmin(X - means[0], means - means[0])
        labels = np.unique(nearest, return_inverse=True)[1]
    elif K > 1:
        labels = AgglomerativeClustering(K).fit_predict(X)
    return labels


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
