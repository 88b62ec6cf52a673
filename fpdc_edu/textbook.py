"""PDC and FPDC in full, written to be read. Paste this file into a notebook and change it.

X has a row for each of n points and a column for each of J variables. There are K centres.
In the formulas, i counts the points, j the variables and k the centres.
`fe.pdc_steps` and `fe.fpdc_steps` take the same steps, faster and with more options.
"""

from collections.abc import Iterator
from typing import Any

import numpy as np
from tensorly.decomposition import tucker


def pdc(X: Any, centers: Any, tol: float = 1e-5, max_iter: int = 500) -> Iterator[dict[str, Any]]:
    """Probabilistic distance clustering (Ben-Israel and Iyigun, 2008).

    Parameters
    ----------
    X, centers : arrays, n × J and K × J
        The points, and where the centres start.
    tol, max_iter : float, int
        Stop when no centre moves more than `tol` times the data's spread, or after `max_iter`.

    Yields
    ------
    dict
        The start, then each step: `centers`, `distances`, `probabilities` and `jdf`.

    Examples
    --------
    >>> *_, last = pdc([[0], [1], [9], [10]], centers=[[4], [5]])
    >>> last["centers"].round(1).tolist()
    [[0.5], [9.5]]
    """
    X, centers = np.array(X, dtype=float), np.array(centers, dtype=float)
    previous = centers + np.inf
    for _ in range(max_iter + 1):
        d = ((X[:, None] - centers) ** 2).sum(axis=2)  # d_ik = ‖x_i − c_k‖²
        closeness = 1 / np.maximum(d, 1e-100)  # 1 / d_ik, kept finite for a point on a centre
        p = closeness / closeness.sum(axis=1, keepdims=True)  # p_ik = (1/d_ik) / Σ_m (1/d_im)
        jdf = (p**2 * d).sum()  # JDF = Σ_i Σ_k p_ik² d_ik
        yield {"centers": centers, "distances": d, "probabilities": p, "jdf": jdf}
        if settled(X, previous, centers, tol):
            return
        previous, centers = centers, weighted_means(X, p**2)  # u_ik = p_ik²


def fpdc(
    X: Any, centers: Any, n_factors: int, tol: float = 1e-5, max_iter: int = 100
) -> Iterator[dict[str, Any]]:
    """Factor PD-clustering (Gettler Summa, Palumbo and Tortora, 2011).

    Parameters
    ----------
    X, centers : arrays, n × J and K × J
        The points, and where the centres start.
    n_factors : int
        Q, the number of dimensions in which the points are clustered.
    tol, max_iter : float, int
        As in `pdc`, with `max_iter` counting the passes.

    Yields
    ------
    dict
        Each pass: `tensor`, `tucker`, `loadings`, its PDC steps as `inner`, their last
        `probabilities` and `jdf`, and the `centers` among the J variables.

    Examples
    --------
    >>> X = [[0, 0], [1, 2], [9, 0], [10, 2]]
    >>> next(fpdc(X, centers=X[:2], n_factors=1))["loadings"].shape
    (2, 1)
    """
    X, centers = np.array(X, dtype=float), np.array(centers, dtype=float)
    K, Q = len(centers), min(n_factors, X.shape[1])
    # Tucker3's ranks are (Q + 1, Q, K), but none can exceed the product of the other two.
    ranks = [min(Q + 1, Q * K), Q, min(K, Q * (Q + 1))]
    for _ in range(max_iter):
        # 1. Tensor: g_ijk = x_ij − c_kj
        G = X[:, :, None] - centers.T
        # 2. Tucker3: g_ijk ≈ Σ_r Σ_q Σ_s core_rqs u_ir b_jq v_ks. The loadings B are J × Q.
        core, (U, B, V) = tucker(G, ranks, tol=1e-12)
        # 3. Project the points to XB and the centres to CB. 4. Cluster them there.
        inner = list(pdc(X @ B, centers @ B, tol))
        p, jdf = inner[-1]["probabilities"], inner[-1]["jdf"]
        # 5. Lift: the same weights give the centres in all J variables.
        previous, centers = centers, weighted_means(X, p**2)
        factors = {"tensor": G, "tucker": (core, (U, B, V)), "loadings": B}
        yield factors | {"inner": inner, "probabilities": p, "jdf": jdf, "centers": centers}
        if settled(X, previous, centers, tol):
            return


def weighted_means(X: Any, u: Any) -> Any:
    """Centre k is a mean of all the points, in which point i has the weight u_ik."""
    return (u.T @ X) / u.sum(axis=0)[:, None]  # c_k = Σ_i u_ik x_i / Σ_i u_ik


def settled(X: Any, previous: Any, centers: Any, tol: float) -> bool:
    """Whether every centre has moved less than `tol` times the data's spread."""
    spread = np.sqrt(X.var(axis=0).sum())  # the typical distance from a point to the mean
    return bool(np.linalg.norm(centers - previous, axis=1).max() < tol * spread)
