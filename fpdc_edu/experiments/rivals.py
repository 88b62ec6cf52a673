"""The paper's rivals: two ways to find a subspace and a k-means partition together."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..method.fpdc import fpdc_loop
from ..method.options import choose_stopping
from ..method.rules import Clusters
from ..method.starts import Init, starting_centers
from ..method.states import FPDCState, Placement
from ..method.stopping import FPDC_MAX_ITER, TOL, with_warnings
from ..method.tucker import Factors, Tensor, default_factors
from ..method.validation import RandomState, as_data, check_whole
from ..method.variants.joint import JointSubspace
from .kmeans import NearestCenter


@dataclass(frozen=True, eq=False, repr=False)
class TightestFactors(Factors):
    """The directions in which the clusters are thinnest. What they leave out costs nothing."""

    method = "factorial"
    objective_name = "{}"


class TightestSubspace(JointSubspace):
    """B is the Q eigenvectors of W with the smallest eigenvalues."""

    def find(self, G: Tensor, last: Placement) -> Factors:
        # Where the data does not vary at all, W is 0 too. Such directions would always win.
        _, sizes, axes = np.linalg.svd(self.span.r_factor, full_matrices=False)
        varying = axes[: max(1, np.count_nonzero(sizes > 1e-7 * sizes[0]))].T
        within = varying.T @ self.within(G, last) @ varying
        B = self.span.widen(varying @ np.linalg.eigh(within).eigenvectors[:, : self.Q])
        return TightestFactors(B, 1 - self.left_out(B) / (self.data.sum_of_squares or 1))


def reduced_kmeans_steps(
    X: Any,
    n_clusters: int,
    n_factors: int | None = None,
    *,
    init: Init = "k-means++",
    max_iter: int = FPDC_MAX_ITER,
    tol: float = TOL,
    random_state: RandomState = None,
) -> Iterator[FPDCState]:
    """Run reduced k-means (De Soete and Carroll, 1994), yielding the state after each pass.

    A pass takes the directions in which the clusters lie furthest apart (the top eigenvectors of
    XᵀX − W, W being the cross-products within the clusters), and runs k-means in them.

    Parameters
    ----------
    X : array, DataFrame or Dataset, n × J
        The data.
    n_clusters : int
        K.
    n_factors : int or None
        Q, by default max(K − 1, 2).
    init : "k-means++", "k-means", "random" or a K × J array
        As in `pdc_steps`. The same seed gives the same start.
    max_iter : int
        The most passes to make.
    tol : float
        Stop when no centre moves more than this share of the data's spread.
    random_state : int, NumPy generator or None
        Seeds the start.

    Yields
    ------
    FPDCState
        Its objective, which never rises, adds what the factors leave out to the sum of squares.

    Examples
    --------
    >>> import fpdc_edu as fe
    >>> *_, last = reduced_kmeans_steps(fe.datasets.iris(), 3, random_state=0)
    >>> last.loadings.shape, last.objective_name
    ((4, 2), 'within sum of squares + residual')
    """
    return _steps(JointSubspace, X, n_clusters, n_factors, init, max_iter, tol, random_state)


def factorial_kmeans_steps(
    X: Any,
    n_clusters: int,
    n_factors: int | None = None,
    *,
    init: Init = "k-means++",
    max_iter: int = FPDC_MAX_ITER,
    tol: float = TOL,
    random_state: RandomState = None,
) -> Iterator[FPDCState]:
    """Run factorial k-means (Vichi and Kiers, 2001), yielding the state after each pass.

    As `reduced_kmeans_steps`, but a pass takes the directions in which the clusters are
    thinnest: the eigenvectors of W with the smallest eigenvalues. Loud noise cannot draw it,
    but a quiet direction can, with or without clusters in it.

    Parameters
    ----------
    X : array, DataFrame or Dataset, n × J
        The data.
    n_clusters : int
        K.
    n_factors : int or None
        Q, by default max(K − 1, 2).
    init : "k-means++", "k-means", "random" or a K × J array
        As in `pdc_steps`. The same seed gives the same start.
    max_iter : int
        The most passes to make.
    tol : float
        Stop when no centre moves more than this share of the data's spread.
    random_state : int, NumPy generator or None
        Seeds the start.

    Yields
    ------
    FPDCState
        Its objective is the within sum of squares in the factors.

    Examples
    --------
    >>> import fpdc_edu as fe
    >>> *_, last = factorial_kmeans_steps(fe.datasets.iris(), 3, random_state=0)
    >>> last.loadings.shape, last.objective_name
    ((4, 2), 'within sum of squares')
    """
    return _steps(TightestSubspace, X, n_clusters, n_factors, init, max_iter, tol, random_state)


def _steps(
    subspace: type[JointSubspace],
    X: Any,
    K: int,
    Q: int | None,
    init: Init,
    max_iter: int,
    tol: float,
    random_state: RandomState,
) -> Iterator[FPDCState]:
    data = as_data(X)
    stopping = choose_stopping(data, max_iter, tol, stop="centers", first=1)
    centers = starting_centers(data, K, init, random_state)
    Q = default_factors(K) if Q is None else check_whole("n_factors", Q, minimum=1)
    states = fpdc_loop(
        data, Clusters(centers), subspace(data, centers, Q), NearestCenter(), stopping
    )
    return with_warnings(states, stopping)
