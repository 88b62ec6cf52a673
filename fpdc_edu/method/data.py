"""The one read-only copy of the data, and the spaces in which it is clustered."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, TypeAlias, TypeVar

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[np.float64]
Labels: TypeAlias = NDArray[np.intp]
AnyArray = TypeVar("AnyArray", bound=NDArray[Any])

BATCH_ROWS = 10_000
"""The formulas run on this many rows at a time, so that their arrays stay in the CPU's cache."""


def read_only(array: AnyArray) -> AnyArray:
    """Lock `array` against writing, and return it."""
    array.flags.writeable = False
    return array


@dataclass(frozen=True, eq=False, repr=False)
class Data:
    """A checked table that nobody can change. Every state of a run shares one."""

    X: Array
    mean: Array
    feature_names: tuple[str, ...]
    row_names: Sequence[str] | None = None
    known_labels: Sequence[Any] | None = None
    class_names: tuple[str, ...] | None = None
    image_shape: tuple[int, int] | None = None
    original: Any = None
    """A Dataset's table in its own units and words, which the method only carries along."""

    def centered(self, rows: int = BATCH_ROWS) -> Iterator[Array]:
        """X − mean, some rows at a time."""
        for first in range(0, len(self.X), rows):
            yield self.X[first : first + rows] - self.mean

    @cached_property
    def sum_of_squares(self) -> float:
        """Σ_i ‖x_i − mean‖²"""
        return float(sum(np.einsum("ij,ij->i", X, X).sum() for X in self.centered()))

    @property
    def spread(self) -> float:
        """The root-mean-square distance from the mean: the data's own unit of length."""
        return float(np.sqrt(self.sum_of_squares / len(self.X)))

    @property
    def resolution(self) -> float:
        """Two places closer than this count as one: it is far above any rounding error."""
        rounding = 16 * np.finfo(float).eps * np.linalg.norm(self.mean)
        return float(max(1e-6 * self.spread, min(rounding, 1e-3 * self.spread))) or 1e-6

    @cached_property
    def r_factor(self) -> Array:
        """R₁ of the QR decomposition X − mean = Q₁R₁, in one pass over the data."""
        R = np.empty((0, self.X.shape[1]))
        for X in self.centered(max(BATCH_ROWS, 2 * self.X.shape[1])):
            R = np.asarray(np.linalg.qr(np.vstack([R, X]), mode="r"))
        return read_only(R)


@dataclass(frozen=True, eq=False, repr=False)
class Space:
    """Where PDC runs: on the data X or, given loadings B, on the scores XB.

    The scores are made when asked for, so that keeping a state does not keep them.
    """

    data: Data
    B: Array | None = None
    directions: Array | None = None
    """J × Q: the move among the variables that adds 1 to each score. B itself, unless whitened."""

    def project(self, rows: Array) -> Array:
        """Rows of J variables, in this space's coordinates."""
        return rows if self.B is None else rows @ self.B

    def unproject(self, moves: Array) -> Array:
        """Moves within this space, as moves among the J variables."""
        directions = self.B if self.directions is None else self.directions
        return moves if directions is None else moves @ directions.T

    @cached_property
    def origin(self) -> Array:
        """The data's mean. Points are measured from it, so that a large offset costs no digits."""
        return self.project(self.data.mean)

    @cached_property
    def scale(self) -> float:
        """This space's unit of length against the data's. Only whitening changes it from 1."""
        if self.directions is None or not self.data.spread:
            return 1.0
        squares = sum(np.einsum("ij,ij->i", X, X).sum() for X in self.batches())
        return float(np.sqrt(squares / len(self.data.X)) / self.data.spread) or 1.0

    def points(self, centered: Array) -> Array:
        """Rows of J variables, less the data's mean, as points of this space."""
        # Stored column by column, which is the order in which the formulas read them.
        X = np.asfortranarray(centered) if self.B is None else (self.B.T @ centered.T).T
        return read_only(X)

    def batches(self, rows: int = BATCH_ROWS) -> Iterator[Array]:
        """All the points of this space, measured from `origin`, some rows at a time."""
        return map(self.points, self.data.centered(rows))
