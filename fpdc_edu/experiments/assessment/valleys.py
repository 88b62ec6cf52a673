"""Do the rows thin out between two clusters, or is it one hump cut in two?

Any clustering makes a valley in the rows that it was fitted to, so only held-out rows are counted.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import combinations
from typing import TypeAlias

import numpy as np
from scipy.cluster.hierarchy import DisjointSet
from scipy.optimize import linear_sum_assignment
from scipy.stats import binom
from sklearn.covariance import ledoit_wolf_shrinkage

from ...method.data import Array, Labels
from ...progress import progress
from .table import Table

Refit: TypeAlias = Callable[[Array], Labels]
"""Clusters some rows from a fresh start."""

PLACES, WIDTH = (0.0, 0.5, 1.0), 0.4
"""The middles of the three windows in which rows are counted, and their width."""
_FOLDS = 4
_LEVEL = 0.05


@dataclass(frozen=True, eq=False)
class Pair:
    clusters: tuple[int, int]
    positions: Array
    """The held-out rows of both, on the line from the first's mean, at 0, to the other's, at 1."""

    @property
    def counts(self) -> list[int]:
        return [int((abs(self.positions - place) <= WIDTH / 2).sum()) for place in PLACES]

    @property
    def has_valley(self) -> bool:
        """With one hump the middle window expects at least as many rows as the emptier end."""
        first, middle, second = self.counts
        return bool(binom.cdf(middle, middle + min(first, second), 0.5) <= _LEVEL)

    @property
    def undecided(self) -> bool:
        """The middle has at most half the emptier end's rows, but so few prove nothing."""
        first, middle, second = self.counts
        return not self.has_valley and max(2 * middle, 3) <= min(first, second)


@dataclass(frozen=True, eq=False)
class ValleyTest:
    groups: tuple[tuple[int, ...], ...]
    """The clusters, joined wherever no valley lies between them."""
    neighbours: tuple[Pair, ...]
    """The pairs that join them, and then the closest pairs that link up the groups."""
    too_small: tuple[int, ...]
    """The clusters that were left out. Their rows count towards the nearest of the others."""

    @property
    def passed(self) -> bool:
        return len(self.groups) > 1


def valley_test(
    table: Table, labels: Labels, K: int, refit: Refit, rng: np.random.Generator
) -> ValleyTest:
    # A handful of rows can show no valley, and so would join every cluster to every other.
    large = np.bincount(labels, minlength=K) >= np.clip(len(labels) // (3 * K), 5, 10)
    tested = np.flatnonzero(large).tolist()
    positions: dict[tuple[int, int], list[float]] = {pair: [] for pair in combinations(tested, 2)}
    apart = dict.fromkeys(positions, 0.0)
    X, folds = blurred(table, rng), rng.permutation(len(labels)) % _FOLDS
    for fold in progress(range(_FOLDS if positions else 0), "valleys"):
        fitted = folds != fold
        found = _renumbered(labels_of(table.X[fitted], K, refit), labels[fitted], K)
        members = {k: np.flatnonzero(fitted)[found == k] for k in tested if (found == k).sum() >= 3}
        for pair, distance, along in _on_lines(members, table.X, X, X[~fitted]):
            positions[pair].extend(along)
            apart[pair] += distance

    pairs = [Pair(pair, np.array(along)) for pair, along in positions.items()]
    linked, joined, neighbours = DisjointSet(tested), DisjointSet(tested), []
    for one in sorted(pairs, key=lambda one: (one.has_valley, apart[one.clusters] or np.inf)):
        if linked.merge(*one.clusters):
            neighbours.append(one)
        if not one.has_valley:
            joined.merge(*one.clusters)
    groups = sorted(tuple(sorted(group)) for group in joined.subsets())
    return ValleyTest(tuple(groups), tuple(neighbours), tuple(np.flatnonzero(~large).tolist()))


def labels_of(X: Array, K: int, refit: Refit) -> Labels:
    """`refit(X)`, unless so few distinct rows are left that each is a cluster."""
    distinct, labels = np.unique(X, axis=0, return_inverse=True)
    return refit(X) if len(distinct) > K else labels.ravel()


def blurred(table: Table, rng: np.random.Generator) -> Array:
    """X without the valleys that come only from the way in which it was recorded."""
    X, n = table.X.copy(), len(table.X)
    for j in table.numeric:
        # Each value is spread over its recording step: a rating of 3 runs from 2.5 to 3.5.
        values = np.unique(X[~table.filled[:, j], j])
        if len(values) > 1:
            gaps = np.pad(np.diff(values), 1, mode="edge")
            step = np.interp(X[:, j], values, np.minimum(gaps[:-1], gaps[1:]))
            X[:, j] += step * rng.uniform(-0.5, 0.5, n)
    for columns in table.categories.values():
        # Normal noise of half the distance between two levels makes one hump of them. Only
        # several variables that agree can then make a valley.
        spread = np.ptp(X[:, columns], axis=0) / (2 if len(columns) == 1 else np.sqrt(2))
        X[:, columns] += spread * rng.normal(size=(n, len(columns)))
    return X


def _on_lines(
    members: dict[int, Labels], exact: Array, blurry: Array, new: Array
) -> Iterator[tuple[tuple[int, int], float, Array]]:
    """For each pair: its squared Mahalanobis distance, and where its `new` rows fall on its line.

    The line is that of linear discriminant analysis, which also gives each new row its cluster.
    """
    if len(members) < 2:
        return
    # Blurring widens the clusters, but their means are better known without it.
    names, means = list(members), np.array([exact[rows].mean(axis=0) for rows in members.values()])
    within = np.vstack([blurry[rows] - blurry[rows].mean(axis=0) for rows in members.values()])
    new, means = new - means[0], means - means[0]
    weights = _over_covariance(means, within)
    nearest = (new @ weights.T - (means * weights).sum(axis=1) / 2).argmax(axis=1)
    for a, b in combinations(range(len(names)), 2):
        line = weights[b] - weights[a]
        if (distance := float((means[b] - means[a]) @ line)) > 0:
            rows = new[(nearest == a) | (nearest == b)]
            yield (names[a], names[b]), distance, (rows - means[a]) @ line / distance


def _over_covariance(rows: Array, within: Array) -> Array:
    """rows Σ⁻¹, for Ledoit and Wolf's shrunk covariance Σ of `within`. No J × J array is made."""
    spread = within.std(axis=0)
    spread[spread <= 1e-12 * spread.max()] = np.inf  # a constant column says nothing
    rows, within = rows / spread, within / spread
    shrinkage = max(ledoit_wolf_shrinkage(within, assume_centered=True), 1e-6)
    _, singular, axes = np.linalg.svd(within, full_matrices=False)
    variances = (1 - shrinkage) * singular**2 / len(within) + shrinkage
    solved = rows / shrinkage + rows @ axes.T * (1 / variances - 1 / shrinkage) @ axes
    return np.asarray(solved / spread)


def _renumbered(found: Labels, labels: Labels, K: int) -> Labels:
    """`found`, with each cluster under the number of its best match in `labels`."""
    overlap = np.bincount(found * K + labels, minlength=K * K).reshape(K, K)
    matches: Labels = linear_sum_assignment(overlap, maximize=True)[1]
    return matches[found]
