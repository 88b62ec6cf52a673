"""Tucker3, by TensorLy, and the choice of its ranks."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from typing import TypeAlias

import numpy as np
import tensorly
from numpy.typing import ArrayLike
from scipy.linalg.lapack import dpstrf
from tensorly import unfold
from tensorly.decomposition import partial_tucker
from tensorly.tenalg import multi_mode_dot

from .arrays import Array
from .factors import Tucker, upright_signs
from .guards.checks import check_ranks

Ranks: TypeAlias = tuple[int, int, int]

_MOST_TURNS = 100


def tucker3(G: ArrayLike, ranks: Ranks) -> Tucker:
    """The Tucker3 decomposition of a three-way array, by least squares.

    Parameters
    ----------
    G : array, n × J × K
    ranks : (R, Q, S)
        Each is clipped to the shape of G and to the product of the other two.

    Examples
    --------
    >>> tucker3(np.arange(24.0).reshape(4, 3, 2), (2, 2, 2))
    Tucker3 with ranks (2, 2, 2), explaining 100.0%
    """
    tensor = np.array(G, dtype=np.float64)
    if tensor.ndim != 3 or tensor.size == 0 or not np.isfinite(tensor).all():
        raise ValueError(f"G must be a three-way array of finite numbers; it is {tensor.shape}.")
    B, V, core, explained = decompose(tensor, clip_ranks(check_ranks(ranks), tensor.shape))
    return Tucker(B, explained, V, core, partial(_times, tensor)).aligned_with(None)


@contextmanager
def _in_numpy() -> Iterator[None]:
    """Hold TensorLy to NumPy in this thread, whatever backend the user has chosen."""
    # Its own `backend_context` leaves the choice changed for other threads.
    chosen = tensorly.backend.current_backend()
    if chosen.backend_name == "numpy":
        yield
        return
    tensorly.set_backend("numpy", local_threadsafe=True)
    try:
        yield
    finally:
        tensorly.set_backend(chosen, local_threadsafe=True)


@_in_numpy()
def decompose(G: Array, ranks: Ranks) -> tuple[Array, Array, Array, float]:
    """B, V, the core and the share explained, for ranks that are already clipped."""
    R, Q, S = ranks
    size = np.linalg.norm(G)
    if size == 0:
        return np.eye(G.shape[1], Q), np.eye(G.shape[2], S), np.zeros(ranks), 1.0
    G = _shortened(G, mode=0)
    if len(G) < R:  # rows of zeros change no factor, and leave room for the rank asked for
        G = np.pad(G, [(0, R - len(G)), (0, 0), (0, 0)])
    U, V = _fit(_shortened(G, mode=1) / size, ranks)
    # One more turn for each mode brings B back to the variables, and puts the factors in order.
    # Taking U last makes it exactly the best U for this B and V, which is how it is recovered.
    B = _leading(unfold(_over_points(G, U) @ V, 1), Q)
    reduced = _times(G, B)
    V = _leading(unfold(_over_points(reduced, U), 2), S)
    V = V * upright_signs(V)
    reduced = unfold(reduced @ V, 0)
    core = _leading(reduced, R).T @ reduced
    return B, V, core.reshape(ranks), min(float(np.sum((core / size) ** 2)), 1.0)


def default_factors(K: int) -> int:
    """K centres span K − 1 dimensions, and a picture needs two."""
    return max(K - 1, 2)


def default_ranks(Q: int, K: int) -> Ranks:
    """R = Q + 1 leaves room for the centres' offset; S = K keeps every cluster's slice."""
    return Q + 1, Q, K


def clip_ranks(ranks: Ranks, shape: tuple[int, ...]) -> Ranks:
    """No rank can exceed its side of the tensor, or the product of the other two ranks."""
    R, Q, S = (min(rank, side) for rank, side in zip(ranks, shape, strict=True))
    return min(R, Q * S), min(Q, R * S), min(S, R * Q)


def fewest_factors(G: Array, share: float, shape: tuple[int, ...]) -> int:
    """The paper's heuristic: the smallest Q whose default ranks explain `share` of G."""

    def enough(Q: int) -> bool:
        return decompose(G, clip_ranks(default_ranks(Q, shape[2]), shape))[3] >= share

    return 1 + bisect_left(range(1, min(shape[:2])), True, key=enough)


def _fit(G: Array, ranks: Ranks) -> tuple[Array, Array]:
    """U and V, by TensorLy's higher-order orthogonal iteration."""
    # With the long modes first and last, TensorLy unfolds them without a copy.
    G = np.ascontiguousarray(G.transpose(0, 2, 1))
    R, Q, S = ranks
    cuts = {mode: rank for mode, rank in enumerate((R, S, Q)) if rank < G.shape[mode]}
    found = {}
    if modes := list(cuts):  # the other modes are kept whole
        start = [np.eye(G.shape[modes[0]], cuts[modes[0]])]  # the first turn replaces it unseen
        start += [_leading_by_eigenvalues(unfold(G, mode), cuts[mode]) for mode in modes[1:]]
        init = multi_mode_dot(G, start, modes, transpose=True), start
        (_, factors), _ = partial_tucker(
            G, list(cuts.values()), modes, init=init, tol=1e-12, n_iter_max=_MOST_TURNS
        )
        found = dict(zip(modes, factors, strict=True))
    return found.get(0, np.eye(R)), found.get(1, np.eye(S))


def _shortened(G: Array, mode: int) -> Array:
    """Rotate a mode that is longer than the other two multiplied, and drop the zeros left over.

    The other two modes' factors are unchanged, and TensorLy has far less to do.
    """
    if G.shape[mode] ** 2 <= G.size:
        return G
    G = np.moveaxis(G.transpose(0, 2, 1), 2 * mode, 0)  # as `full_tensor` lays it out: no copy
    unfolded = G.reshape(len(G), -1)
    # Cholesky with pivots gives rows with the same cross-products, and allows a lower rank.
    root, pivots, rank, _ = dpstrf(unfolded.T @ unfolded)
    root[rank:] = 0
    short: Array = np.triu(root)[:, np.argsort(pivots)].reshape(-1, *G.shape[1:])
    return np.moveaxis(short, 0, 2 * mode).transpose(0, 2, 1)


def _leading(matrix: Array, rank: int) -> Array:
    """The first left singular vectors, signed by the right ones so that row order is irrelevant."""
    left, _, right = np.linalg.svd(matrix, full_matrices=False)
    leading: Array = left[:, :rank] * upright_signs(right[:rank].T)
    return leading


def _leading_by_eigenvalues(matrix: Array, rank: int) -> Array:
    """TensorLy's usual start. Its own SVD is slower, and can fail on a tensor of low rank."""
    # All of them: LAPACK's routine for only the top few fails when eigenvalues are repeated.
    return np.linalg.eigh(matrix @ matrix.T).eigenvectors[:, -rank:]


def _times(G: Array, B: Array) -> Array:
    return B.T @ G


def _over_points(G: Array, U: Array) -> Array:
    """Σ_i g_ijk u_ir, R × J × K. It reads G in the order in which `full_tensor` lays it out."""
    return np.tensordot(U.T, G.transpose(0, 2, 1), 1).transpose(0, 2, 1)
