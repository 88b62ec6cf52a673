"""The rule of PDC: how centres give distances, probabilities, weights and the next centres.

The loops know only the methods of `Rule`. Each of the `variants` changes a few of them.
"""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import ClassVar

import numpy as np
from numpy.typing import NDArray

from . import formulas
from .arrays import Array
from .clusters import Clusters
from .data import BATCH_ROWS, Points, Space
from .distances import SQUARED, Distance
from .sums import Batches, Notes, Sums


@dataclass(frozen=True)
class Rule:
    """Plain PDC: for each point, p·d is the same for every cluster."""

    distance: Distance = SQUARED
    floor: float = 0.0
    """For weights that divide by d: a point within this distance is resting under the centre."""
    fuzziness: float = 2.0
    """m. Only the variants can change it."""

    batch_rows: ClassVar[int] = BATCH_ROWS

    # One step, in the order of the loop.

    def distances(self, points: Points, clusters: Clusters) -> Array:
        return self.distance.measure(points, clusters.centers - points.origin)

    def probabilities(self, d: Array, clusters: Clusters) -> Array:
        return formulas.probabilities(d)

    def weights(self, p: Array, d: Array, clusters: Clusters) -> Array:
        floor = self.floor * clusters.stretch
        return self.distance.weights(p, np.maximum(d, floor) if floor else d)

    def notes(self, points: Points, d: Array, p: Array, u: Array, clusters: Clusters) -> Notes:
        """What to add up beside Σ u·x and Σ u, for `objective` and `move` to read."""
        return {"jdf": self.jdf(p, d), "resting": self.floor and self.resting(d, clusters).sum()}

    def jdf(self, p: Array, d: Array) -> float:
        return float(p[:, 0] @ d[:, 0])  # F_i = p_ik d_ik, whichever k is taken

    def objective(self, notes: Notes, clusters: Clusters) -> float:
        """What the rule minimises."""
        return float(notes["jdf"])

    def move(self, clusters: Clusters, means: Array, sums: Sums, batches: Batches) -> Clusters:
        """Put each centre at its mean, which like the points is measured from their origin."""
        if sums.notes["resting"]:
            means = self._past_resting_points(clusters, batches)
        return clusters.at(means + batches.origin)

    # Starting, and crossing between the variables and a factor space.

    def start(self, clusters: Clusters, space: Space, earlier: Iterable[Array] = ()) -> Clusters:
        """Add what a variant needs to these centres. `earlier` is the last pass's `shares`."""
        return replace(clusters, stretch=space.stretch)

    def shares(self, p: Array) -> Array:
        """How much of each point a cluster takes with it into another space: p²."""
        return p**self.fuzziness

    # What the pictures and the inspector say.

    @property
    def constant_name(self) -> str:
        return "p·d"

    @property
    def objective_name(self) -> str:
        return "JDF"

    @property
    def probability_formula(self) -> str:
        return "p ∝ 1/d"

    def constant(self, p: Array, d: Array, clusters: Clusters) -> Array:
        """The product that the principle holds equal along each row."""
        return p * d

    def covariances(self, clusters: Clusters, space: Space) -> Array | None:
        """The ellipses to draw, if the clusters have shapes."""
        return None

    # A centre on a data point, where the weight p²/d is infinite.

    def resting(self, d: Array, clusters: Clusters) -> NDArray[np.bool_]:
        return d < self.floor * clusters.stretch

    def _past_resting_points(self, clusters: Clusters, batches: Batches) -> Array:
        free = batches.add_up(self._free_pull, clusters)
        centers = clusters.centers - batches.origin
        return formulas.vardi_zhang(centers, free.means, free.u, free.notes["grip"])

    def _free_pull(self, points: Points, clusters: Clusters) -> Sums:
        """The pull of the points that rest under no centre, and the grip p² of those that do."""
        d = self.distances(points, clusters)
        u = self.weights(self.probabilities(d, clusters), d, clusters)
        free = u * ~self.resting(d, clusters)
        grip = (u - free).sum(axis=0) * self.floor * clusters.stretch
        return Sums(free.T @ points.X, free.sum(axis=0), {"grip": grip})
