"""A distance, and the weight that belongs to it."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from . import formulas
from .arrays import Array
from .data import Points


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
