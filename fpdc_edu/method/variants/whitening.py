"""Factors that separate the clusters, not factors that are loud.

Each pass first measures the variables in units of their spread within the clusters. A direction
in which the clusters lie apart then stands out, however quiet it was.
"""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from typing import Self
from weakref import WeakKeyDictionary

import numpy as np

from ..arrays import Array, read_only
from ..data import Data, Space
from ..factors import Factors, Tucker
from ..span import Span
from ..states import PDCState, Placement
from ..subspaces import TuckerSubspace
from ..tensors import Tensor, small_tensor
from ..tucker import decompose
from .shapes import Gaussian
from .within import Whitening, WithinSpread


@dataclass(frozen=True, eq=False, repr=False)
class WhitenedTucker(Tucker):
    """The decomposition of the whitened tensor. Its B is orthonormal; the loadings are not."""

    whitening: Whitening | None = field(default=None, kw_only=True)
    """None in the first pass, which has no clusters to measure yet."""

    evening: Array | None = field(default=None, kw_only=True)
    """Q × Q. What the first pass may do instead: see `evened`."""

    objective_name = "log det W* + 2H"

    @cached_property
    def loadings(self) -> Array:
        if self.whitening is not None:
            return read_only(self.whitening.loadings(self.B))
        return self.B if self.evening is None else read_only(self.B @ self.evening)

    def scores(self, data: Data) -> Space:
        if self.whitening is not None:
            return Space(data, self.loadings, read_only(self.whitening.directions(self.B)))
        if self.evening is not None:
            return Space(data, self.loadings, read_only(self.B @ np.linalg.inv(self.evening)))
        return super().scores(data)

    def _flipped(self, signs: Array) -> Self:
        evening = None if self.evening is None else self.evening * np.outer(signs, signs)
        return replace(super()._flipped(signs), evening=evening)


def evened(scores: Array) -> Array:
    """The Q × Q matrix that gives these centred scores the same spread in every direction.

    Before there are clusters, a loud factor may be loud within them, not between them. Left so,
    it would need longer ellipses than are allowed, and long clusters would be cut across.
    """
    w, axes = np.linalg.eigh(scores.T @ scores)
    evening: Array = axes / np.sqrt((w / (w.mean() or 1)).clip(min=1e-3)) @ axes.T
    return evening


class WhitenedSubspace(TuckerSubspace):
    """Tucker3 of G, with its variables whitened by the last pass's clusters."""

    def find(self, G: Tensor, last: Placement) -> Tucker:
        if not isinstance(last, PDCState):
            plain = super().find(G, last)
            shaped = isinstance(last.rule, Gaussian)
            evening = evened(self._rows @ plain.B) if shaped else None
            parts = plain.B, plain.explained, plain.V, plain.core, G.times
            return WhitenedTucker(*parts, evening=evening)
        whitening = self._whitening(G.centers, last)
        if G.kind == "absolute":
            whitened = whitening.apply(G.full().transpose(0, 2, 1)).transpose(0, 2, 1)
            B, V, core, explained = decompose(whitened, self.clipped_ranks)
        else:
            offsets = whitening.apply(G.centers - self.data.mean)
            span = Span.of_rows(whitening.apply(self._rows), offsets)
            stand_in = small_tensor(span.triangle, span.narrow(offsets), len(self.data.X))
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
        return self.data.triangle if n > J else self.data.X - self.data.mean


def _whitened_times(G: Tensor, whitening: Whitening, B: Array) -> Array:
    return G.times(whitening.loadings(B))
