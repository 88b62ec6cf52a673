"""An ellipse for each cluster: e_ik = (x_i − c_k)ᵀ M_k (x_i − c_k).

With γ = 0 the Gaussian shape is Gustafson and Kessel's method (1979). The two distances follow
Tortora, McNicholas and Palumbo (2020), with a constraint on M that theirs do not have.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import ClassVar

import numpy as np

from ..data import Array, Space, read_only
from ..formulas import squared_distances, squared_lengths
from ..rules import Clusters, Shape, Statistics
from .fuzzy import Fuzzy
from .sizes import SizeAdjusted

SHRINKAGE = 0.05
"""γ: how much of a circle is mixed into each ellipse, so that none can go flat."""
FREEDOM = 20
"""ν, the Student shape's degrees of freedom."""


def fitted_shapes(W: Array) -> Array:
    """For each cluster's scatter W_k = Σ_i u_ik (x_i − c_k)(x_i − c_k)ᵀ, a root of its best M_k.

    On W's axes: a ∝ 1 / (w + γ mean(w)) with product 1, and M is (a + γ mean(a)) / (1 + γ).
    The product is held so that an ellipse cannot lower the objective just by growing.
    """
    w, axes = np.linalg.eigh(W)
    w = w.clip(min=0)
    mean = w.mean(axis=1, keepdims=True)
    a = 1 / (w / np.where(mean > 0, mean, 1) + SHRINKAGE)
    a /= np.exp(np.log(a).mean(axis=1, keepdims=True))
    m = (a + SHRINKAGE * a.mean(axis=1, keepdims=True)) / (1 + SHRINKAGE)
    shapes: Array = axes * np.sqrt(m)[:, None, :]
    return shapes


def scatters(X: Array, centers: Array, u: Array) -> Array:
    """W_k = Σ_i u_ik (x_i − c_k)(x_i − c_k)ᵀ, K × Q × Q."""
    pairs = zip((X.T - center[:, None] for center in centers), u.T, strict=True)
    return np.array([np.dot(offsets * weights, offsets.T) for offsets, weights in pairs])


def mahalanobis(X: Array, clusters: Clusters, lengths: Array | None = None) -> Array:
    """e, n × K: the squared Mahalanobis distances, each cluster with its own M."""
    if clusters.shapes is None:
        return squared_distances(X, clusters.centers, lengths)
    pairs = zip(clusters.centers, clusters.shapes, strict=True)
    return np.array([squared_lengths((root.T @ (X.T - c[:, None])).T) for c, root in pairs]).T


class Gaussian(Fuzzy):
    """d = e. Clusters start round, and each step fits the ellipses to the weights."""

    shape: ClassVar[Shape] = "gaussian"

    def distances(self, X: Array, clusters: Clusters, lengths: Array | None = None) -> Array:
        return mahalanobis(X, clusters, lengths)

    def statistics(self, X: Array, d: Array, p: Array, u: Array, clusters: Clusters) -> Statistics:
        W = scatters(X, clusters.centers, u)
        return super().statistics(X, d, p, u, clusters)._replace(scatters=W)

    def update(
        self, statistics: Statistics, clusters: Clusters, batches: Sequence[Array]
    ) -> Clusters:
        moved = super().update(statistics, clusters, batches)
        step = moved.centers - clusters.centers
        # W was summed about the old centres. About the means it is smaller by this much.
        excess = statistics.totals[:, None, None] * step[:, :, None] * step[:, None, :]
        return replace(moved, shapes=fitted_shapes(statistics.scatters - excess))

    def start(self, clusters: Clusters, space: Space, earlier: Iterable[Array] = ()) -> Clusters:
        """A warm start: a pass of FPDC fits the ellipses to the last pass's p^m, not to circles."""
        batches = zip(earlier, space.batches(self.batch_rows), strict=False)
        if W := [scatters(X, clusters.centers - space.origin, shares) for shares, X in batches]:
            clusters = replace(clusters, shapes=fitted_shapes(np.sum(W, axis=0)))
        return super().start(clusters, space, earlier)

    def covariances(self, clusters: Clusters, space: Space) -> Array:
        """M⁻¹, scaled to the cluster's own spread: the mean of e under u, for each dimension."""
        (K, Q), clusters = clusters.centers.shape, clusters.shifted(-space.origin)
        spread, total = np.zeros(K), np.zeros(K)
        for X in space.batches(self.batch_rows):
            d = self.distances(X, clusters)
            u = self.weights(self.probabilities(d, clusters), d, clusters)
            spread += (u * mahalanobis(X, clusters)).sum(axis=0) / Q
            total += u.sum(axis=0)
        least = (space.data.resolution * space.scale) ** 2
        variances = np.maximum(spread / np.where(total > 0, total, 1), least)
        roots = np.eye(Q)[None] if clusters.shapes is None else np.linalg.inv(clusters.shapes)
        return read_only(variances[:, None, None] * (roots.transpose(0, 2, 1) @ roots))


class Student(Gaussian):
    """d = (ν + Q) log(1 + e / νs²). It grows ever more slowly, so far points pull less."""

    shape = "student"

    def start(self, clusters: Clusters, space: Space, earlier: Iterable[Array] = ()) -> Clusters:
        """s² is the median e to the nearest centre, over Q. It is fixed, so that PDC descends."""
        clusters = super().start(clusters, space, earlier)
        batches, centered = space.batches(self.batch_rows), clusters.shifted(-space.origin)
        nearest = np.concatenate([mahalanobis(X, centered).min(axis=1) for X in batches])
        # Points under a centre say nothing of the scale, and may be most of them.
        apart = nearest[nearest > (space.data.resolution * space.scale) ** 2]
        usual = np.median(apart) if len(apart) else (space.data.spread * space.scale) ** 2 or 1
        return replace(clusters, tail_scale=float(usual) / clusters.centers.shape[1])

    def distances(self, X: Array, clusters: Clusters, lengths: Array | None = None) -> Array:
        Q, e = clusters.centers.shape[1], mahalanobis(X, clusters, lengths)
        d: Array = (FREEDOM + Q) * np.log1p(e / (FREEDOM * clusters.tail_scale))
        return d

    def weights(self, p: Array, d: Array, clusters: Clusters) -> Array:
        """u = p^m (ν + Q) / (νs² + e), the last factor being the slope of d against e."""
        Q = clusters.centers.shape[1]
        slope = (FREEDOM + Q) / (FREEDOM * clusters.tail_scale) * np.exp(-d / (FREEDOM + Q))
        u: Array = self.shares(p) * slope
        return u


class SizedGaussian(SizeAdjusted, Gaussian):
    """Gaussian shapes with sizes. The two change different parts of one objective."""


class SizedStudent(SizeAdjusted, Student):
    """Student shapes with sizes, which combine as in `SizedGaussian`."""
