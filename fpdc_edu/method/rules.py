"""The rule of PDC: how centres give distances, probabilities, weights and the next centres."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from typing import ClassVar, Literal, NamedTuple, Self, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ..compat import restore_fields
from . import formulas
from .data import BATCH_ROWS, Array, Space, read_only

Shape: TypeAlias = Literal["round", "gaussian", "student"]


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

    def shifted(self, offset: Array) -> Self:
        """The same clusters, with `offset` added to every centre."""
        return self.at(self.centers + offset)

    def carried_to(self, centers: Array) -> Self:
        """The same clusters in another space. Sizes come along; shapes would mean nothing there."""
        return replace(self, centers=centers, shapes=None, scale=1.0)


@dataclass(frozen=True)
class Distance:
    """A distance of your own, for the `distance` argument of the generators and estimators.

    Parameters
    ----------
    between : function (X, centers) -> d
        The n × K distances. They should depend on x − c alone: the function is given some of the
        rows at a time, and both arguments have the data's mean taken off.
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


class Statistics(NamedTuple):
    """The sufficient statistics of a step. Each is a sum over points, so batches can be added."""

    n_points: int
    sums: Array
    """Σ_i u_ik x_i, a row for each centre."""
    totals: Array
    """Σ_i u_ik, a number for each centre."""
    resting: Array
    """η_k = Σ p_ik² over the points under centre k, which the two sums above leave out."""
    jdf: float
    costs: Array
    """The terms of the objective: one for each cluster, or a single one."""
    scatters: Array | float = 0.0
    """W_k = Σ_i u_ik (x_i − c_k)(x_i − c_k)ᵀ, if the clusters have shapes."""


@dataclass(frozen=True)
class Rule:
    """Plain PDC: for each point, p·d is the same for every cluster. A variant overrides hooks.

    The hooks of a step are given points and centres that are both measured from the data's mean.
    All but `objective` and `update` see one batch of rows, and may run in several threads at once.
    """

    distance: Distance = SQUARED
    floor: float = 0.0
    """For weights that divide by d: a point within this distance is resting under the centre."""
    fuzziness: float = 2.0
    """m. Only the variants can change it."""

    batch_rows: ClassVar[int] = BATCH_ROWS

    # Which variant this is, for whoever describes a run.
    principle: ClassVar[Literal["inverse", "exponential", "nearest"]] = "inverse"
    shape: ClassVar[Shape] = "round"
    adjust_sizes: ClassVar[bool] = False
    printed: ClassVar[bool] = False

    @property
    def metric(self) -> str:
        """One of "squared", "euclidean" and "custom"."""
        return self.distance.name if self.distance in (SQUARED, EUCLIDEAN, PRINTED) else "custom"

    # One step, in the order of the loop.

    def distances(self, X: Array, clusters: Clusters, lengths: Array | None = None) -> Array:
        """d, n × K. `lengths` is each row's ‖x‖², which the loop keeps from step to step."""
        between = self.distance.between
        if between in (formulas.squared_distances, formulas.euclidean_distances):
            return between(X, clusters.centers, lengths)
        return between(X, clusters.centers)

    def probabilities(self, d: Array, clusters: Clusters) -> Array:
        """p, n × K."""
        return formulas.probabilities(d)

    def weights(self, p: Array, d: Array, clusters: Clusters) -> Array:
        """u, n × K."""
        floor = self.floor * clusters.scale
        return self.distance.weights(p, np.maximum(d, floor) if floor else d)

    def statistics(self, X: Array, d: Array, p: Array, u: Array, clusters: Clusters) -> Statistics:
        """All that `objective` and `update` need to know about these points."""
        resting, jdf = np.zeros(d.shape[1]), self.jdf(p, d)
        if self.floor and (under := self.resting(d, clusters)).any():
            resting = (u * under).sum(axis=0) * self.floor * clusters.scale
            u = u * ~under
        sums = np.dot(u.T, X)  # not `@`, which holds the GIL when its result is this small
        return Statistics(len(X), sums, u.sum(axis=0), resting, jdf, costs=np.array([jdf]))

    def jdf(self, p: Array, d: Array) -> float:
        """Σ_i F_i, where F_i = p_ik d_ik whichever k is taken."""
        return float(p[:, 0] @ d[:, 0])

    def objective(self, statistics: Statistics, clusters: Clusters) -> float:
        """What the rule minimises."""
        return float(statistics.costs.sum())

    def update(
        self, statistics: Statistics, clusters: Clusters, batches: Sequence[Array]
    ) -> Clusters:
        """Move each centre to its weighted mean. `batches` is there for a line search."""
        old, totals = clusters.centers, statistics.totals
        new = formulas.weighted_means(statistics.sums, totals, old)
        if statistics.resting.any():
            new = formulas.vardi_zhang(old, new, totals, statistics.resting)
        return clusters.at(new)

    # Starting, among the variables or in a factor space.

    def start(self, clusters: Clusters, space: Space, earlier: Iterable[Array] = ()) -> Clusters:
        """Add what a variant needs to these centres. `earlier` is the last pass's `shares`."""
        return replace(clusters, scale=space.scale)

    def shares(self, p: Array) -> Array:
        """How much of each point a cluster takes with it into another space: p²."""
        return p**self.fuzziness

    # What a state reports.

    @property
    def objective_name(self) -> str:
        """The formula or the usual name of `objective`."""
        return "JDF"

    def constant(self, p: Array, d: Array, clusters: Clusters) -> Array:
        """The product that the principle holds equal along each row."""
        return p * d

    def covariances(self, clusters: Clusters, space: Space) -> Array | None:
        """The ellipses to draw, if the clusters have shapes."""
        return None

    def resting(self, d: Array, clusters: Clusters) -> NDArray[np.bool_]:
        """Which points lie under which centres, where the weight p²/d would be infinite."""
        return d < self.floor * clusters.scale
