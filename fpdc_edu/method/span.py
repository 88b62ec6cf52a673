"""Wide data, turned into the few directions that it fills, so that nothing is J × J."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from .arrays import Array
from .data import Data


@dataclass(frozen=True, eq=False)
class Span:
    basis: Array | None
    """J × (n + K), orthonormal. None if the variables themselves are fewer."""
    triangle: Array
    """A small matrix R, in the basis, with the data's cross-products: RᵀR = Σ_i x_i x_iᵀ."""

    @classmethod
    def holding(cls, data: Data, start: Array) -> Span:
        """Later centres are made of the points and the start, so it holds those too."""
        n, J = data.X.shape
        if n + len(start) >= J:
            return cls(None, data.triangle)
        return cls.of_rows(data.X - data.mean, start - data.mean)

    @classmethod
    def of_rows(cls, rows: Array, centers: Array) -> Span:
        if len(rows) + len(centers) >= rows.shape[1]:
            return cls(None, rows)
        basis, coordinates = np.linalg.qr(np.vstack([rows, centers]).T)
        return cls(basis, coordinates.T[: len(rows)])

    def narrow(self, centered: Array) -> Array:
        return centered if self.basis is None else centered @ self.basis

    def widen(self, B: Array) -> Array:
        return B if self.basis is None else self.basis @ B
