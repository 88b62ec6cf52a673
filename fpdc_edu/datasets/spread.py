"""How a column's values are spread: their scale, their skew, and which categories are rare."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

RARE_SHARE = 0.01
STRONG_SKEW = 2.0
"""The skewness of an exponential distribution."""
_FEW_VALUES = 10


def least_count(n_rows: int) -> int:
    """A category with fewer rows than this is rare."""
    return max(2, math.ceil(RARE_SHARE * n_rows))


def spreads(X: NDArray[np.float64]) -> NDArray[np.float64]:
    """Each column's standard deviation: exactly 0 if it is constant, and safe from overflow."""
    extent = np.ptp(X, axis=0)
    found: NDArray[np.float64] = extent * (X / np.where(extent > 0, extent, np.inf)).std(axis=0)
    return found


def skewed_columns(X: NDArray[np.float64]) -> dict[int, float]:
    """The skewness of each strongly skewed column. One with few values, as ratings, is none."""
    skewed = {}
    for j, column in enumerate(X.T):
        x = column[~np.isnan(column)]
        if len(x) > _FEW_VALUES and (extent := np.ptp(x)):
            z = (x - x.mean()) / extent  # so that no cube overflows
            squares = z * z
            skewness = float(squares @ z / len(x) / squares.mean() ** 1.5)
            if abs(skewness) > STRONG_SKEW and len(np.unique(x)) > _FEW_VALUES:
                skewed[j] = skewness
    return skewed


@dataclass(frozen=True)
class LogScale:
    """asinh((x − origin) / unit): a logarithm in the long tail, and a straight line near `origin`.

    Unlike a plain logarithm it takes any number, and gives the same result in any units.

    >>> LogScale.of(np.array([0.0, 1.0, 10.0, 100.0, 1000.0]), 1)(np.array([0, 100, 1000])).round(1)
    array([0. , 1.4, 3.6])
    """

    origin: float
    """The end of the column that has no long tail."""
    unit: float

    @classmethod
    def of(cls, column: NDArray[np.float64], skewness: float) -> LogScale:
        origin = float(np.nanmin(column) if skewness > 0 else np.nanmax(column))
        distances = np.abs(column - origin)
        return cls(origin, float(np.median(distances[distances > 0])))

    def __call__(self, column: NDArray[np.float64]) -> NDArray[np.float64]:
        return np.arcsinh((column - self.origin) / self.unit)
