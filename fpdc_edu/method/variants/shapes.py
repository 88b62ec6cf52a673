"""An ellipse for each cluster: e_ik = (x_i − c_k)ᵀ M_k (x_i − c_k).

With γ = 0 the Gaussian shape is Gustafson and Kessel's method. The two distances follow Tortora,
McNicholas and Palumbo (2020), with a constraint on M that theirs do not have.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import replace

import numpy as np

from ..data import Array, Points, Space, read_only
from ..formulas import squared_lengths
from ..rules import Batches, Clusters, Notes, Sums
from .fuzzy import Fuzzy
from .sizes import SizeAdjusted

ROUNDING_OFF = 0.05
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
    a = 1 / (w / np.where(mean > 0, mean, 1) + ROUNDING_OFF)
    a /= np.exp(np.log(a).mean(axis=1, keepdims=True))
    m = (a + ROUNDING_OFF * a.mean(axis=1, keepdims=True)) / (1 + ROUNDING_OFF)
    shapes: Array = axes * np.sqrt(m)[:, None, :]
    return shapes


def scatters(points: Points, clusters: Clusters, u: Array) -> Array:
    """W, K × Q × Q."""
    pairs = zip(_offsets(points, clusters), u.T, strict=True)
    return np.array([(offsets * weights) @ offsets.T for offsets, weights in pairs])


def _offsets(points: Points, clusters: Clusters) -> Iterator[Array]:
    """For each centre, x − c with a column for each point."""
    return (points.X.T - center[:, None] for center in clusters.centers - points.origin)


class Gaussian(Fuzzy):
    """d = e. Clusters start round, and each step fits the ellipses to the weights."""

    shape = "gaussian"

    def squared(self, points: Points, clusters: Clusters) -> Array:
        """e, n × K."""
        if clusters.shapes is None:
            return super().distances(points, clusters)
        pairs = zip(_offsets(points, clusters), clusters.shapes, strict=True)
        return np.array([squared_lengths((shape.T @ offsets).T) for offsets, shape in pairs]).T

    def distances(self, points: Points, clusters: Clusters) -> Array:
        return self.squared(points, clusters)

    def notes(self, points: Points, d: Array, p: Array, u: Array, clusters: Clusters) -> Notes:
        return super().notes(points, d, p, u, clusters) | {"W": scatters(points, clusters, u)}

    def move(self, clusters: Clusters, means: Array, sums: Sums, batches: Batches) -> Clusters:
        moved = super().move(clusters, means, sums, batches)
        step = moved.centers - clusters.centers
        # W was summed about the old centres. About the means it is smaller by this much.
        W = sums.notes["W"] - sums.u[:, None, None] * step[:, :, None] * step[:, None, :]
        return replace(moved, shapes=fitted_shapes(W))

    def start(self, clusters: Clusters, space: Space, earlier: Iterable[Array] = ()) -> Clusters:
        """A pass of FPDC takes up the last one's work, rather than begin again from circles."""
        batches = zip(earlier, space.batches(self.batch_rows), strict=False)
        if W := [scatters(points, clusters, shares) for shares, points in batches]:
            clusters = replace(clusters, shapes=fitted_shapes(np.sum(W, axis=0)))
        return super().start(clusters, space, earlier)

    def covariances(self, clusters: Clusters, space: Space) -> Array:
        """M⁻¹, scaled to the cluster's own spread: the mean of e under u, for each dimension."""
        K, Q = clusters.centers.shape
        spread, total = np.zeros(K), np.zeros(K)
        for points in space.batches(self.batch_rows):
            d = self.distances(points, clusters)
            u = self.weights(self.probabilities(d, clusters), d, clusters)
            spread += (u * self.squared(points, clusters)).sum(axis=0) / Q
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
        batches = space.batches(self.batch_rows)
        nearest = np.concatenate([self.squared(points, clusters).min(axis=1) for points in batches])
        # Points under a centre say nothing of the scale, and may be most of them.
        apart = nearest[nearest > (space.data.resolution * space.scale) ** 2]
        usual = np.median(apart) if len(apart) else (space.data.spread * space.scale) ** 2 or 1
        return replace(clusters, tail_scale=float(usual) / clusters.centers.shape[1])

    def distances(self, points: Points, clusters: Clusters) -> Array:
        Q, e = clusters.centers.shape[1], self.squared(points, clusters)
        d: Array = (FREEDOM + Q) * np.log1p(e / (FREEDOM * clusters.tail_scale))
        return d

    def weights(self, p: Array, d: Array, clusters: Clusters) -> Array:
        """u = p^m (ν + Q) / (νs² + e), the last factor being the slope of d against e."""
        Q = clusters.centers.shape[1]
        slope = (FREEDOM + Q) / (FREEDOM * clusters.tail_scale) * np.exp(-d / (FREEDOM + Q))
        u: Array = self.shares(p) * slope
        return u

    def _powered(self, p: Array, u: Array) -> Array:
        return self.shares(p)


class SizedGaussian(SizeAdjusted, Gaussian):
    """Both at once: they change different parts of one objective."""


class SizedStudent(SizeAdjusted, Student):
    """Likewise."""
