"""How FPDC chooses its subspace. The paper's way is Tucker3; `variants` has the others."""

from __future__ import annotations

from abc import ABC, abstractmethod
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from .data import Array, Data
from .states import PDCState, Placement
from .tucker import (
    Factors,
    Ranks,
    Tensor,
    TensorKind,
    Tucker,
    clip_ranks,
    decompose,
    default_ranks,
    fewest_factors,
    small_tensor,
)


@dataclass(frozen=True, eq=False)
class Subspace(ABC):
    """The second phase of a pass: from the tensor to the factors."""

    data: Data
    start: Array
    n_factors: int | float
    """Q, or a share that settles Q once, so that the passes' JDFs can be compared."""
    kind: TensorKind = "signed"

    def factorize(self, G: Tensor, last: Placement) -> Factors:
        """The factors, each with the sign nearest to the last pass's."""
        return self.find(G, last).aligned_with(last.space.B)

    @abstractmethod
    def find(self, G: Tensor, last: Placement) -> Factors:
        """The factors of this pass. `last` is where the pass before it ended."""

    def objective(self, factors: Factors, found: PDCState, centers: Array) -> float:
        """The pass's score, by which starts are compared. Lower is better."""
        return found.objective + factors.residual

    @cached_property
    def span(self) -> Span:
        return Span.holding(self.data, self.start)


@dataclass(frozen=True, eq=False)
class TuckerSubspace(Subspace):
    """The paper's step: B comes from the least-squares Tucker3 fit of G."""

    ranks: Ranks | None = None

    def find(self, G: Tensor, last: Placement) -> Tucker:
        B, V, core, explained = decompose(self.stand_in(G), self.clipped_ranks)
        return Tucker(self.span.widen(B) if G.kind == "signed" else B, explained, V, core, G.times)

    def stand_in(self, G: Tensor) -> Array:
        """An array with the same decomposition as G. The absolute tensor has no smaller one."""
        if G.kind == "absolute":
            return G.full()
        offsets = self.span.narrow(G.centers - self.data.mean)
        return small_tensor(self.span.r_factor, offsets, len(self.data.X))

    @cached_property
    def clipped_ranks(self) -> Ranks:
        (n, J), K = self.data.X.shape, len(self.start)
        shape = (n, min(J, n), K)  # n points have no use for more than n factors
        Q = self.n_factors
        if isinstance(Q, float):
            Q = fewest_factors(self.stand_in(Tensor(self.data, self.start, self.kind)), Q, shape)
        return clip_ranks(self.ranks or default_ranks(Q, K), shape)


@dataclass(frozen=True, eq=False)
class Span:
    """The n + K directions that wide data and its centres span, in which all the work is done."""

    basis: Array | None
    """J × (n + K), orthonormal. None if the variables themselves are fewer."""
    r_factor: Array
    """A small matrix R, in the basis, with the data's cross-products: RᵀR = Σ_i x_i x_iᵀ."""

    @classmethod
    def holding(cls, data: Data, start: Array) -> Span:
        """Later centres are made of the points and the start, so it holds those too."""
        n, J = data.X.shape
        if n + len(start) >= J:
            return cls(None, data.r_factor)
        return cls.of_rows(data.X - data.mean, start - data.mean)

    @classmethod
    def of_rows(cls, rows: Array, centers: Array) -> Span:
        if len(rows) + len(centers) >= rows.shape[1]:
            return cls(None, rows)
        basis, coordinates = np.linalg.qr(np.vstack([rows, centers]).T)
        return cls(basis, coordinates.T[: len(rows)])

    def narrow(self, centered: Array) -> Array:
        """Centred rows of J variables, in the basis."""
        return centered if self.basis is None else centered @ self.basis

    def widen(self, B: Array) -> Array:
        """Loadings in the basis, as loadings on the J variables."""
        return B if self.basis is None else self.basis @ B
