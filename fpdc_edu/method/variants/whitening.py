"""Factors that separate the clusters, whatever their variance.

Each pass first measures the variables in units of their spread within the clusters. A direction
in which the clusters lie apart then stands out, however little it varied.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from typing import Self
from weakref import WeakKeyDictionary

import numpy as np

from ...compat import restore_fields
from ..data import Array, Data, Space, read_only
from ..states import PDCState, Placement
from ..subspaces import Span, TuckerSubspace
from ..tucker import Factors, Tensor, Tucker, decompose, small_tensor

FLOOR = 0.01
"""Added to each standardised variance, so that whitening magnifies no direction over ten times."""
SCORING_FLOOR = 0.001
"""Nothing is divided by a score, so its floor can be lower, and hide less."""


@dataclass(frozen=True, eq=False, repr=False)
class Whitening:
    """The change of units W*^(−½), done in two steps: standardise, then scale along axes."""

    scales: Array
    """Each variable's standard deviation. Infinite for a constant, which so drops out."""
    variances: Array
    """The standardised W*'s eigenvalues."""
    axes: Array | None
    """Its eigenvectors; None where it is diagonal, so that wide data needs no J × J matrix."""

    def apply(self, rows: Array) -> Array:
        """Rows of J variables, in the units in which the clusters are round."""
        return self.powered(rows / self.scales, -0.5)

    def loadings(self, B: Array) -> Array:
        """Directions among the whitened variables, as loadings on the original ones."""
        return (self.powered(B.T, -0.5) / self.scales).T

    def directions(self, B: Array) -> Array:
        """The same directions, as moves among the original variables."""
        return (self.powered(B.T, 0.5) * np.nan_to_num(self.scales, posinf=0)).T

    def powered(self, rows: Array, exponent: float) -> Array:
        """Standardised rows, times a power of W*."""
        if self.axes is None:
            return rows * self.variances**exponent
        return (rows @ self.axes * self.variances**exponent) @ self.axes.T


class WithinSpread:
    """Estimates W*, the covariance within the clusters, cautiously enough to divide by."""

    def __init__(self, data: Data) -> None:
        from sklearn.covariance import ledoit_wolf_shrinkage

        self.data, (n, J) = data, data.X.shape
        deviations = np.sqrt(sum((X**2).sum(axis=0) for X in data.centered()) / n)
        self.scales = np.where(deviations > 0, deviations, np.inf)
        self.rounding = (recording_steps(data.X) / self.scales) ** 2 / 12
        self.shrinkage = 1.0
        """α: how far to trust only the diagonal."""
        if n > J:
            # Ledoit and Wolf would discard chance correlations, but the factors still see them,
            # and take them for clusters. So with rows to spare, α stays small.
            suggested = ledoit_wolf_shrinkage((data.X - data.mean) / self.scales)
            self.shrinkage = float(np.clip(suggested, (J / n) ** 2, J / n))

    def around(self, centers: Array, found: Placement) -> Whitening:
        """W* = (1 − α) W + α diag W + the floor, for standardised variables."""
        floor = FLOOR + self.rounding
        if self.shrinkage == 1:
            variances = self._within(centers, found, _column_products)
            return Whitening(self.scales, variances.clip(min=0) + floor, None)
        W = self._within(centers, found, lambda A, B: A.T @ B)
        shrunk = (1 - self.shrinkage) * W + np.diag(self.shrinkage * np.diag(W) + floor)
        return Whitening(self.scales, *np.linalg.eigh(shrunk))

    def log_volume(self, centers: Array, found: Placement, whitening: Whitening) -> float:
        """log det W*, but with W itself along the factors.

        Shrinking hides how thin the clusters are, and a few factors can be measured without it.
        """
        assert found.space.B is not None
        E = np.linalg.qr(found.space.B * np.nan_to_num(self.scales, posinf=0)[:, None])[0]
        less, Q = FLOOR - SCORING_FLOOR, E.shape[1]
        shrunk = whitening.powered(E.T, 1) @ E - less * np.eye(Q)
        itself = self._within(centers, found, lambda A, B: (A @ E).T @ (B @ E))
        itself = itself + E.T * (SCORING_FLOOR + self.rounding) @ E
        change = np.linalg.slogdet(itself)[1] - np.linalg.slogdet(shrunk)[1]
        return float(np.log(whitening.variances - less).sum() + change)

    def _within(
        self, centers: Array, found: Placement, product: Callable[[Array, Array], Array]
    ) -> Array:
        """W, or the part of it that `product` takes of each AᵀB."""
        C, W = (centers - self.data.mean) / self.scales, np.zeros(1)
        for centered, shares in found.shares():
            X = centered / self.scales
            v = shares / shares.sum(axis=1, keepdims=True).clip(min=np.finfo(float).tiny)
            # Σ_k v_ik (x_i − c_k)(x_i − c_k)ᵀ, multiplied out.
            cross = product(v.T @ X, C)
            W = W + product(X, X) - cross - cross.T + product(C * v.sum(axis=0)[:, None], C)
        return W / len(self.data.X)


def _column_products(A: Array, B: Array) -> Array:
    """The diagonal of AᵀB."""
    products: Array = np.einsum("ij,ij->j", A, B)
    return products


def recording_steps(X: Array) -> Array:
    """Each variable's smallest gap h between two of its values.

    A value recorded in steps of h stands for a whole interval, whose variance is h²/12. Without
    that, splitting on a yes-or-no variable leaves no spread within, and looks perfect.

    >>> recording_steps(np.array([[0, 1.5, 7], [1, 1.0, 7], [1, 3.0, 7]]))
    array([1. , 0.5, 0. ])
    """
    gaps = np.diff(np.sort(X, axis=0), axis=0)
    steps: Array = np.nan_to_num(gaps.min(axis=0, where=gaps > 0, initial=np.inf), posinf=0)
    return steps


@dataclass(frozen=True, eq=False, repr=False)
class WhitenedTucker(Tucker):
    """The decomposition of the whitened tensor. Its B is orthonormal; the loadings are not."""

    whitening: Whitening | None = field(default=None, kw_only=True)
    """None in the first pass, which has no clusters to measure yet."""

    sphering: Array | None = field(default=None, kw_only=True)
    """Q × Q. With shapes, the first pass spheres its scores instead: see `sphering_matrix`."""

    method = "whitened"
    objective_name = "log det W* + 2H"
    __setstate__ = restore_fields

    @cached_property
    def loadings(self) -> Array:
        if self.whitening is not None:
            return read_only(self.whitening.loadings(self.B))
        return self.B if self.sphering is None else read_only(self.B @ self.sphering)

    def scores(self, data: Data) -> Space:
        if self.whitening is not None:
            return Space(data, self.loadings, read_only(self.whitening.directions(self.B)))
        if self.sphering is not None:
            return Space(data, self.loadings, read_only(self.B @ np.linalg.inv(self.sphering)))
        return super().scores(data)

    def _flipped(self, signs: Array) -> Self:
        sphering = None if self.sphering is None else self.sphering * np.outer(signs, signs)
        return replace(super()._flipped(signs), sphering=sphering)


def sphering_matrix(scores: Array) -> Array:
    """The Q × Q matrix that gives these centred scores the same spread in every direction.

    A factor's large variance may lie within the clusters, not between them. Left as it is,
    it would need longer ellipses than are allowed, and long clusters would be cut across.
    """
    w, axes = np.linalg.eigh(scores.T @ scores)
    sphering: Array = axes / np.sqrt((w / (w.mean() or 1)).clip(min=1e-3)) @ axes.T
    return sphering


class WhitenedSubspace(TuckerSubspace):
    """Tucker3 of G, with its variables whitened by the last pass's clusters."""

    def find(self, G: Tensor, last: Placement) -> Tucker:
        if not isinstance(last, PDCState):
            plain = super().find(G, last)
            shaped = last.rule.shape != "round"
            sphering = sphering_matrix(self._rows @ plain.B) if shaped else None
            parts = plain.B, plain.explained, plain.V, plain.core, G.times
            return WhitenedTucker(*parts, sphering=sphering)
        whitening = self._whitening(G.centers, last)
        if G.kind == "absolute":
            whitened = whitening.apply(G.full().transpose(0, 2, 1)).transpose(0, 2, 1)
            B, V, core, explained = decompose(whitened, self.clipped_ranks)
        else:
            offsets = whitening.apply(G.centers - self.data.mean)
            span = Span.of_rows(whitening.apply(self._rows), offsets)
            stand_in = small_tensor(span.r_factor, span.narrow(offsets), len(self.data.X))
            B, V, core, explained = decompose(stand_in, self.clipped_ranks)
            B = span.widen(B)
        times = partial(_whitened_times, G, whitening)
        return WhitenedTucker(B, explained, V, core, times, whitening=whitening)

    def objective(self, factors: Factors, found: PDCState, centers: Array) -> float:
        """log det W* + 2H, where H is the entropy of the clusters' shares of the points.

        The JDF will not do, since each start ends in units of its own. This is, but for a
        constant, about −2/n times the log likelihood of normal clusters with one covariance.
        """
        shares = np.bincount(found.labels) / len(self.data.X)
        entropy = -float(shares[shares > 0] @ np.log(shares[shares > 0]))
        whitening = self._whitening(centers, found)
        return self._spread.log_volume(centers, found, whitening) + 2 * entropy

    def _whitening(self, centers: Array, found: Placement) -> Whitening:
        if found not in self._measured:  # a pass is scored by it, and the next is whitened by it
            self._measured[found] = self._spread.around(centers, found)
        return self._measured[found]

    @cached_property
    def _spread(self) -> WithinSpread:
        return WithinSpread(self.data)

    @cached_property
    def _measured(self) -> WeakKeyDictionary[Placement, Whitening]:
        return WeakKeyDictionary()

    @cached_property
    def _rows(self) -> Array:
        """As few rows as possible that have the centred data's cross-products."""
        n, J = self.data.X.shape
        return self.data.r_factor if n > J else self.data.X - self.data.mean


def _whitened_times(G: Tensor, whitening: Whitening, B: Array) -> Array:
    return G.times(whitening.loadings(B))
