"""Clusters of different sizes q (Iyigun and Ben-Israel, 2008): Σ p^m d / q^(m−1)."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np

from ..data import Array, Space
from ..rules import Clusters, Statistics
from .fuzzy import Fuzzy, power

_SMALLEST = 1e-15
"""Of the largest size. A size of 0 would make d/q 0/0."""


class SizeAdjusted(Fuzzy):
    """At m = 2, p·d/q is constant, so that a cluster of larger size q reaches further."""

    adjust_sizes = True

    def start(self, clusters: Clusters, space: Space, earlier: Iterable[Array] = ()) -> Clusters:
        if clusters.sizes is None:
            n, K = len(space.data.X), len(clusters.centers)
            clusters = replace(clusters, sizes=np.full(K, n / K))
        return super().start(clusters, space, earlier)

    def closeness(self, d: Array, clusters: Clusters) -> Array:
        """p_ik ∝ q_k d_ik^(−1/(m−1))"""
        closeness = super().closeness(d, clusters)
        closeness *= _sizes(clusters)
        return closeness

    def objective(self, statistics: Statistics, clusters: Clusters) -> float:
        positive = statistics.costs > 0
        costs, q = statistics.costs[positive], _sizes(clusters)[positive]
        return float(np.exp(np.log(costs) - (self.fuzziness - 1) * np.log(q)).sum())

    def update(
        self, statistics: Statistics, clusters: Clusters, batches: Sequence[Array]
    ) -> Clusters:
        """Move the centres as usual, and set q_k ∝ (Σ_i p_ik^m d_ik)^(1/m), summing to n."""
        moved, costs = super().update(statistics, clusters, batches), statistics.costs
        if not costs.any():  # every point is on a centre, and says nothing of the sizes
            return moved
        q = np.maximum((costs / costs.max()) ** (1 / self.fuzziness), _SMALLEST)
        return replace(moved, sizes=statistics.n_points * q / q.sum())

    def constant(self, p: Array, d: Array, clusters: Clusters) -> Array:
        return super().constant(p, d / _sizes(clusters) ** (self.fuzziness - 1), clusters)

    @property
    def objective_name(self) -> str:
        m = self.fuzziness
        return "Σ p²d/q" if m == 2 else f"Σ p{power(m)}·d/q{power(m - 1)}"


def _sizes(clusters: Clusters) -> Array:
    assert clusters.sizes is not None
    return clusters.sizes
