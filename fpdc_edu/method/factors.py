"""What the subspace step of FPDC hands on: the loadings, and how they were found."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import ClassVar, Self

import numpy as np

from .arrays import Array, read_only
from .data import Data, Space


@dataclass(frozen=True, eq=False, repr=False)
class Factors:
    """A subspace of the variables."""

    B: Array
    """J × Q, with orthonormal columns."""
    explained: float
    residual: float = field(default=0.0, kw_only=True)
    """What the subspace adds to the objective, beyond the JDF inside it."""

    objective_name: ClassVar[str] = "{} + residual"
    """Of a pass, with the inner PDC's in the braces."""

    def __post_init__(self) -> None:
        read_only(self.B)

    @property
    def loadings(self) -> Array:
        return self.B

    def scores(self, data: Data) -> Space:
        """The space of the points XB."""
        return Space(data, self.loadings)

    def aligned_with(self, earlier: Array | None) -> Self:
        """Settle the arbitrary sign of each factor: as in `earlier`, else largest entry up."""
        if earlier is None:
            return self._flipped(upright_signs(self.loadings))
        return self._flipped(np.where((self.loadings * earlier).sum(axis=0) < 0, -1.0, 1.0))

    def _flipped(self, signs: Array) -> Self:
        return replace(self, B=self.B * signs)


@dataclass(frozen=True, eq=False, repr=False)
class Tucker(Factors):
    """g_ijk ≈ Σ_rqs core_rqs U_ir B_jq V_ks, keeping the share `explained` of Σ g²."""

    V: Array
    """K × S, with orthonormal columns."""
    core: Array
    """R × Q × S."""
    _tensor_times: Callable[[Array], Array]
    """Gives G with its variables mode multiplied by a matrix: all that U needs of G."""

    objective_name: ClassVar[str] = "{}"

    def __post_init__(self) -> None:
        for array in (self.B, self.V, self.core):
            read_only(array)

    @property
    def U(self) -> Array:
        """n × R, with orthonormal columns. It is as long as the data, so it is made on demand."""
        reduced = self._tensor_times(self.B) @ self.V
        return read_only(nearest_orthonormal(np.tensordot(reduced, self.core, ([1, 2], [1, 2]))))

    @property
    def reconstruction(self) -> Array:
        """The n × J × K tensor that the factors and the core stand for."""
        parts = self.core, self.U, self.B, self.V
        G: Array = np.einsum("rqs,ir,jq,ks->ijk", *parts, optimize=True)
        return G

    def _flipped(self, signs: Array) -> Self:
        return replace(self, B=self.B * signs, core=self.core * signs[:, None])

    def __repr__(self) -> str:
        return f"Tucker3 with ranks {self.core.shape}, explaining {self.explained:.1%}"


def upright_signs(columns: Array) -> Array:
    """For each column, the sign that makes its largest entry positive."""
    largest = columns[np.abs(columns).argmax(axis=0), np.arange(columns.shape[1])]
    return np.where(largest < 0, -1.0, 1.0)


def nearest_orthonormal(matrix: Array) -> Array:
    """The matrix with orthonormal columns that is closest to `matrix` (its polar factor)."""
    left, _, right = np.linalg.svd(matrix, full_matrices=False)
    nearest: Array = left @ right
    return nearest
