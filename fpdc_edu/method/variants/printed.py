"""The weight as the paper prints it, kept to show what goes wrong."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

import numpy as np

from ..data import Array, Space
from ..formulas import weighted_means
from ..rules import Clusters, Rule, Statistics


class PrintedWeights(Rule):
    """Squared distance with the weight p²/d, which belongs to Euclidean. The JDF can rise."""

    printed = True

    def start(self, clusters: Clusters, space: Space, earlier: Iterable[Array] = ()) -> Clusters:
        return _Unmoved(clusters.centers)

    def update(
        self, statistics: Statistics, clusters: Clusters, batches: Sequence[Array]
    ) -> Clusters:
        """A centre that arrives on a data point stays, as its infinite weight demands.

        One that starts on a point ignores that point once, or k-means++ starts would never move.
        """
        means = weighted_means(statistics.sums, statistics.totals, clusters.centers)
        held = (statistics.resting > 0) & (not isinstance(clusters, _Unmoved))
        return Clusters(np.where(held[:, None], clusters.centers, means))


class _Unmoved(Clusters):
    """Centres that are still where they started."""
