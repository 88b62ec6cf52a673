"""The tensor G of differences between points and centres, and its small stand-in."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Literal, TypeAlias

import numpy as np

from .arrays import Array
from .data import Data
from .guards.memory import require_memory

TensorKind: TypeAlias = Literal["signed", "absolute"]


@dataclass(frozen=True, eq=False)
class Tensor:
    """G, known by what it is made of. Its n × J × K numbers are written out only on request."""

    data: Data
    centers: Array
    kind: TensorKind = "signed"

    def full(self) -> Array:
        return full_tensor(self.data.X, self.centers, self.kind)

    def times(self, B: Array) -> Array:
        return tensor_times(self.data, self.centers, self.kind, B)


def full_tensor(X: Array, centers: Array, kind: TensorKind = "signed") -> Array:
    """g_ijk = x_ij − c_kj, or its absolute value: n × J × K.

    >>> full_tensor(np.array([[1.0, 5.0]]), np.array([[0.0, 0.0], [2.0, 2.0]]))[:, :, 1]
    array([[-1.,  3.]])
    """
    shape = (*X.shape, len(centers))
    require_memory(8 * math.prod(shape), f"The tensor of shape {shape}", "Use fewer rows.")
    G = (X[:, None, :] - centers).transpose(0, 2, 1)  # in memory, the variables stay side by side
    return np.abs(G, out=G) if kind == "absolute" else G


def small_tensor(triangle: Array, centered_centers: Array, n: int) -> Array:
    """A stand-in for the signed tensor, whose size does not depend on n.

    With X − mean = Q₁R₁, slice k of G is [Q₁, 1/√n] times R₁ stacked on √n (mean − c_k). The
    first matrix has orthonormal columns and is the same for every k, so dropping it changes only
    U: the loadings B, V, the core and the share explained are those of G.
    """
    G = np.empty((len(triangle) + 1, *centered_centers.T.shape))
    G[:-1] = triangle[:, :, None]
    G[-1] = -np.sqrt(n) * centered_centers.T
    return G


def tensor_times(data: Data, centers: Array, kind: TensorKind, B: Array) -> Array:
    """Σ_j g_ijk b_jq, n × Q × K, without holding all of G."""
    C = centers - data.mean
    if kind == "signed":
        return np.concatenate([full_tensor(X @ B, C @ B) for X in data.centered()])
    return np.concatenate([B.T @ full_tensor(X, C, kind) for X in data.centered()])
