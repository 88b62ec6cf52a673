"""Factors that lower the same objective as the clustering does, so that FPDC descends."""

from __future__ import annotations

from functools import cached_property

import numpy as np

from ..data import Array
from ..formulas import squared_lengths
from ..states import Placement
from ..subspaces import Subspace
from ..tucker import Factors, Tensor


class JointSubspace(Subspace):
    """B minimises Σ_ik p_ik² ‖Bᵀ(x_i − c_k)‖² + Σ_i ‖x_i − BBᵀx_i‖², as the inner PDC does.

    With T = Σ_i x_i x_iᵀ, that sum is tr T − tr Bᵀ(T − W)B. So the best B is the top Q
    eigenvectors of T − W. With hard labels for p, this is reduced k-means.
    """

    def find(self, G: Tensor, last: Placement) -> Factors:
        T = self.span.r_factor.T @ self.span.r_factor
        B = self.span.widen(
            np.linalg.eigh(T - self.within(G, last)).eigenvectors[:, ::-1][:, : self.Q]
        )
        residual = self.left_out(B)
        return Factors(B, 1 - residual / (self.data.sum_of_squares or 1), residual=residual)

    def within(self, G: Tensor, last: Placement) -> Array:
        """W = Σ_ik p_ik² (x_i − c_k)(x_i − c_k)ᵀ"""
        C = self.span.narrow(G.centers - self.data.mean)
        W = np.zeros((C.shape[1], C.shape[1]))
        for centered, u in last.shares():
            X = self.span.narrow(centered)
            cross = (X.T @ u) @ C
            W += (X.T * u.sum(axis=1)) @ X - cross - cross.T + (C.T * u.sum(axis=0)) @ C
        return W

    def left_out(self, B: Array) -> float:
        """Σ_i ‖x_i − BBᵀx_i‖²"""
        return float(sum(squared_lengths(X - X @ B @ B.T).sum() for X in self.data.centered()))

    @cached_property
    def Q(self) -> int:
        """A share counts the principal components that hold that much of the variance."""
        Q = self.n_factors
        if isinstance(Q, float):
            held = np.cumsum(np.linalg.svd(self.span.r_factor, compute_uv=False) ** 2)
            Q = 1 + int(np.searchsorted(held, Q * held[-1]))
        return min(Q, *self.data.X.shape)
