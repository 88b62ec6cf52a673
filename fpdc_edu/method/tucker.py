"""The tensor G, its Tucker3 decomposition by TensorLy, and the choice of the ranks."""

from __future__ import annotations

import math
from bisect import bisect_left
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any, ClassVar, Literal, Self, TypeAlias

import numpy as np
import tensorly
from numpy.typing import ArrayLike
from scipy.linalg.lapack import dpstrf
from tensorly import unfold
from tensorly.decomposition import partial_tucker
from tensorly.tenalg import multi_mode_dot

from .data import Array, Data, Space, read_only
from .validation import check_ranks, require_memory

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


def small_tensor(r_factor: Array, centered_centers: Array, n: int) -> Array:
    """A stand-in for the signed tensor, whose size does not depend on n.

    With X − mean = Q₁R₁, slice k of G is [Q₁, 1/√n] times R₁ stacked on √n (mean − c_k). The
    first matrix has orthonormal columns and is the same for every k, so dropping it changes only
    U: the loadings B, V, the core and the share explained are those of G.
    """
    G = np.empty((len(r_factor) + 1, *centered_centers.T.shape))
    G[:-1] = r_factor[:, :, None]
    G[-1] = -np.sqrt(n) * centered_centers.T
    return G


def tensor_times(data: Data, centers: Array, kind: TensorKind, B: Array) -> Array:
    """Σ_j g_ijk b_jq, n × Q × K, without holding all of G."""
    C = centers - data.mean
    if kind == "signed":
        return np.concatenate([full_tensor(X @ B, C @ B) for X in data.centered()])
    return np.concatenate([B.T @ full_tensor(X, C, kind) for X in data.centered()])


@dataclass(frozen=True, eq=False, repr=False)
class Factors:
    """A subspace of the variables."""

    B: Array
    """J × Q, with orthonormal columns."""
    explained: float
    residual: float = field(default=0.0, kw_only=True)
    """What the subspace adds to the objective, beyond the JDF inside it."""
    whitening: Any = field(default=None, kw_only=True)
    """The `variants.whitening.Whitening` that the variables were given first, if any."""

    method: ClassVar[str] = "joint"
    """What found it: "tucker", "whitened", "joint" or "factorial"."""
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

    method = "tucker"
    objective_name = "{}"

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


Ranks: TypeAlias = tuple[int, int, int]

_MOST_TURNS = 100


def tucker3(G: ArrayLike, ranks: Ranks) -> Tucker:
    """The Tucker3 decomposition of a three-way array, by least squares.

    Parameters
    ----------
    G : array, n × J × K
        Any three-way array of finite numbers, such as an `FPDCState`'s `tensor`.
    ranks : (R, Q, S)
        The number of factors for each mode. Each is clipped to the shape of G and to the product
        of the other two.

    Returns
    -------
    Tucker
        Its `U` (n × R), `B` (J × Q) and `V` (K × S) have orthonormal columns. With the `core`
        (R × Q × S) they give the `reconstruction`, which keeps the share `explained` of Σ g².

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
