"""The rule of PDC: how centres give distances, probabilities, weights and the next centres."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from functools import reduce
from operator import add
from typing import Any, ClassVar, Literal, Self, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ..compat import restore_fields
from . import formulas
from .data import BATCH_ROWS, Array, Points, Space, read_only


@dataclass(frozen=True, eq=False)
class Clusters:
    """In plain PDC, the centres alone. The variants fill in the other fields."""

    centers: Array
    sizes: Array | None = None
    """q, summing to n."""
    shapes: Array | None = None
    """K × Q × Q. Cluster k measures an offset x − c as ‖(x − c) shapes[k]‖."""
    scale: float = 1.0
    """The unit of their space against the data's, for tolerances. See `Space.scale`."""
    tail_scale: float = 1.0
    """The Student distance's s²."""

    __setstate__ = restore_fields

    def __post_init__(self) -> None:
        for array in (self.centers, self.sizes, self.shapes):
            if array is not None:
                read_only(array)

    def at(self, centers: Array) -> Self:
        """The same clusters, with their centres elsewhere in the same space."""
        return replace(self, centers=centers)

    def carried_to(self, centers: Array) -> Self:
        """The same clusters in another space. Sizes come along; shapes would mean nothing there."""
        return replace(self, centers=centers, shapes=None, scale=1.0)


@dataclass(frozen=True)
class Distance:
    """A distance of your own, for the `distance` argument of the generators and estimators.

    Parameters
    ----------
    between : function (X, centers) -> d
        The n × K distances. They should depend on x − c alone: the function is given a few
        thousand rows at a time, and both arguments have the data's mean taken off.
    weights : function (p, d) -> u
        The n × K weights of the next centres. If d = φ(‖x − c‖²) with φ rising and concave,
        then u = p² φ′ guarantees that the JDF never rises.
    name : str
        A label for your own use; the package only carries it along.

    Examples
    --------
    >>> import fpdc_edu as fe
    >>> from fpdc_edu.method.formulas import squared_distances
    >>> gentle = fe.Distance(
    ...     between=lambda X, centers: np.log1p(squared_distances(X, centers)),
    ...     weights=lambda p, d: p**2 * np.exp(-d),
    ... )
    >>> *_, last = fe.pdc_steps(fe.datasets.iris(), 2, distance=gentle, random_state=0)
    >>> last.stop_reason
    'converged'
    """

    between: Callable[[Array, Array], Array]
    weights: Callable[[Array, Array], Array]
    name: str = "custom"

    def measure(self, points: Points, centers: Array) -> Array:
        if self.between in (formulas.squared_distances, formulas.euclidean_distances):
            # The points' lengths are the same in every step, so they are kept.
            return self.between(points.X, centers, points.squared_lengths)
        return self.between(points.X, centers)


SQUARED = Distance(formulas.squared_distances, formulas.squared_weights, "squared")
EUCLIDEAN = Distance(formulas.euclidean_distances, formulas.euclidean_weights, "euclidean")
PRINTED = Distance(formulas.squared_distances, formulas.euclidean_weights, "squared")
"""The mismatched pair that the paper prints."""


@dataclass(frozen=True)
class Guarded:
    """A user's distance, with every answer checked before the loop relies on it."""

    distance: Distance

    def between(self, X: Array, centers: Array) -> Array:
        return self._checked("between", self.distance.between(X, centers), (len(X), len(centers)))

    def weights(self, p: Array, d: Array) -> Array:
        with np.errstate(divide="ignore", invalid="ignore"):
            return self._checked("weights", self.distance.weights(p, d), p.shape)

    @staticmethod
    def _checked(function: str, answer: Array, shape: tuple[int, ...]) -> Array:
        if np.shape(answer) != shape:
            raise ValueError(
                f"distance: `{function}` must return a row for each point and a column for each "
                f"centre, here {shape}, but returned the shape {np.shape(answer)}."
            )
        values = np.asarray(answer, dtype=np.float64)
        if not (np.isfinite(values) & (values >= 0)).all():
            raise ValueError(
                f"distance: `{function}` returned a value that is negative, infinite or NaN. "
                "A centre can sit on a data point, so if you divide by d, add a small constant."
            )
        return values


Notes: TypeAlias = dict[str, Any]
"""Whatever else a rule wants added up, by name: numbers or arrays."""


@dataclass(frozen=True, eq=False)
class Sums:
    """Sums over some points. Adding two gives the sums over both sets of points."""

    ux: Array
    """Σ_i u_ik x_i, a row for each centre."""
    u: Array
    """Σ_i u_ik, a number for each centre."""
    notes: Notes = field(default_factory=dict)

    def __add__(self, other: Sums) -> Sums:
        notes = {name: value + other.notes[name] for name, value in self.notes.items()}
        return Sums(self.ux + other.ux, self.u + other.u, notes)

    def anchored(self, centers: Array) -> Sums:
        """A centre that nothing pulls is made to pull on itself: it stays, and nothing is 0/0."""
        if self.u.all():
            return self
        idle = self.u == 0
        return Sums(self.ux + centers * idle[:, None], self.u + idle, self.notes)

    @property
    def means(self) -> Array:
        return self.ux / self.u[:, None]


class Batches:
    """All the points of a space, in batches whose arrays fit the processor's cache."""

    def __init__(self, space: Space, rows: int = BATCH_ROWS) -> None:
        self.origin, self.count = space.origin, len(space.data.X)
        self.points = list(space.batches(rows))

    def add_up(self, pull: Callable[[Points, Clusters], Sums], clusters: Clusters) -> Sums:
        """What `pull` would give for all the points at once."""
        total: Sums = reduce(add, (pull(points, clusters) for points in self.points))
        return total.anchored(clusters.centers - self.origin)


@dataclass(frozen=True)
class Rule:
    """Plain PDC: for each point, p·d is the same for every cluster."""

    distance: Distance = SQUARED
    floor: float = 0.0
    """For weights that divide by d: a point within this distance is resting under the centre."""
    fuzziness: float = 2.0
    """m. Only the variants can change it."""

    batch_rows: ClassVar[int] = BATCH_ROWS

    # Which variant this is, for whoever describes a run.
    principle: ClassVar[Literal["inverse", "exponential", "nearest"]] = "inverse"
    shape: ClassVar[Literal["round", "gaussian", "student"]] = "round"
    adjust_sizes: ClassVar[bool] = False
    printed: ClassVar[bool] = False

    @property
    def metric(self) -> str:
        """One of "squared", "euclidean" and "custom"."""
        return self.distance.name if self.distance in (SQUARED, EUCLIDEAN, PRINTED) else "custom"

    # One step, in the order of the loop.

    def distances(self, points: Points, clusters: Clusters) -> Array:
        return self.distance.measure(points, clusters.centers - points.origin)

    def probabilities(self, d: Array, clusters: Clusters) -> Array:
        return formulas.probabilities(d)

    def weights(self, p: Array, d: Array, clusters: Clusters) -> Array:
        floor = self.floor * clusters.scale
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
        return replace(clusters, scale=space.scale)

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
        return d < self.floor * clusters.scale

    def _past_resting_points(self, clusters: Clusters, batches: Batches) -> Array:
        free = batches.add_up(self._free_pull, clusters)
        centers = clusters.centers - batches.origin
        return formulas.vardi_zhang(centers, free.means, free.u, free.notes["grip"])

    def _free_pull(self, points: Points, clusters: Clusters) -> Sums:
        """The pull of the points that rest under no centre, and the grip p² of those that do."""
        d = self.distances(points, clusters)
        u = self.weights(self.probabilities(d, clusters), d, clusters)
        free = u * ~self.resting(d, clusters)
        grip = (u - free).sum(axis=0) * self.floor * clusters.scale
        return Sums(free.T @ points.X, free.sum(axis=0), {"grip": grip})
