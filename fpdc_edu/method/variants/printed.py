"""The weight as the paper prints it, kept to show what goes wrong."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np

from ..data import Array, Space
from ..rules import Batches, Clusters, Rule, Sums


class PrintedWeights(Rule):
    """Squared distance with the weight p²/d, which belongs to Euclidean. The JDF can rise."""

    printed = True

    def start(self, clusters: Clusters, space: Space, earlier: Iterable[Array] = ()) -> Clusters:
        return _Unmoved(clusters.centers)

    def move(self, clusters: Clusters, means: Array, sums: Sums, batches: Batches) -> Clusters:
        """A centre that arrives on a data point stays, as its infinite weight demands.

        One that starts on a point ignores that point once, or k-means++ starts would never move.
        """
        if not sums.notes["resting"]:
            return Clusters(means + batches.origin)
        free = batches.add_up(self._free_pull, clusters)
        held = (free.notes["grip"] > 0) & (not isinstance(clusters, _Unmoved))
        return Clusters(np.where(held[:, None], clusters.centers, free.means + batches.origin))


class _Unmoved(Clusters):
    """Centres that are still where they started."""
