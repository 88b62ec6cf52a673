"""The formulas of PD-clustering, one function each.

X is n × J (a row a point) and `centers` is K × J. The distances d, the probabilities p and
the weights u are all n × K.
"""

import numpy as np
from numpy.typing import ArrayLike

from .data import Array


def squared_distances(X: Array, centers: Array, lengths: Array | None = None) -> Array:
    """d_ik = ‖x_i − c_k‖² = ‖x_i‖² − 2 x_i·c_k + ‖c_k‖². Pass `lengths` if ‖x_i‖² is known.

    >>> squared_distances(np.array([[0.0, 0.0]]), np.array([[1.0, 0.0], [0.0, 2.0]]))
    array([[1., 4.]])
    """
    center_norms = squared_lengths(centers)
    d: Array = (-2 * centers) @ X.T  # K × n in memory, so that sums over k are fast
    d += squared_lengths(X) if lengths is None else lengths
    d += center_norms[:, None]
    # The expansion cancels most of its digits near a centre: there, subtract first.
    near = 1e-3 * center_norms
    for k in np.flatnonzero(d.min(axis=1) <= near):
        rows = np.flatnonzero(d[k] <= near[k])
        d[k, rows] = squared_lengths(X[rows] - centers[k])
    return d.T


def euclidean_distances(X: Array, centers: Array, lengths: Array | None = None) -> Array:
    """d_ik = ‖x_i − c_k‖"""
    return np.sqrt(squared_distances(X, centers, lengths))


def probabilities(d: Array) -> Array:
    """p_ik = (1 / d_ik) / Σ_m (1 / d_im), which makes p_ik d_ik the same for every k.

    >>> probabilities(np.array([[1.0, 4.0], [0.0, 9.0]]))
    array([[0.8, 0.2],
           [1. , 0. ]])
    """
    with np.errstate(divide="ignore", over="ignore"):
        closeness = 1 / d
        total = closeness.sum(axis=1)
    on_center = np.isinf(total)
    if on_center.any():  # such a point belongs to the centre, or centres, under it
        closeness[on_center] = d[on_center] == d[on_center].min(axis=1, keepdims=True)
        total = closeness.sum(axis=1)
    closeness *= 1 / total[:, None]  # quicker than dividing K times
    return closeness


def point_jdf(d: Array) -> Array:
    """F_i = 1 / Σ_m (1 / d_im), which is the constant p_ik d_ik. The JDF is Σ_i F_i.

    >>> point_jdf(np.array([[1.0, 4.0], [0.0, 9.0]]))
    array([0.8, 0. ])
    """
    with np.errstate(divide="ignore", over="ignore"):
        F: Array = 1 / (1 / d).sum(axis=1)
    return F


def squared_weights(p: Array, d: Array) -> Array:
    """u_ik = p_ik², the weight that belongs to squared distance."""
    return p**2


def euclidean_weights(p: Array, d: Array) -> Array:
    """u_ik = p_ik² / d_ik, the weight that belongs to Euclidean distance."""
    return p**2 / d


def weighted_means(sums: Array, weights: Array, centers: Array) -> Array:
    """c_k = Σ_i u_ik x_i / Σ_i u_ik, from those two sums. A centre with no weight stays."""
    means: Array = np.divide(sums, weights[:, None], out=centers.copy(), where=weights[:, None] > 0)
    return means


def vardi_zhang(centers: Array, means: Array, weights: Array, grip: Array) -> Array:
    """c_k + max(0, 1 − η_k / r_k) (m_k − c_k): Weiszfeld's step for a centre on a data point.

    That point's weight p²/d is infinite, and would hold the centre for ever. So Vardi and Zhang
    (2000) leave it out of the mean m_k, and give it the finite weight η_k = p² (`grip`). The
    centre moves only if that is less than r_k = ‖m_k − c_k‖ Σ_i u_ik, the length of the other
    points' gradient.
    """
    r = weights * np.sqrt(squared_lengths(means - centers))
    share = np.divide(r - grip, r, out=np.zeros_like(r), where=r > grip)
    moved: Array = centers + share[:, None] * (means - centers)
    return moved


def largest_move(before: Array, after: Array) -> float:
    """max_k ‖c_k after − c_k before‖"""
    return float(np.sqrt(squared_lengths(after - before).max()))


def squared_lengths(rows: Array) -> Array:
    """‖v‖² for each row v."""
    lengths: Array = np.einsum("ij,ij->i", rows, rows)
    return lengths


def dbs(probabilities: ArrayLike) -> Array:
    """The density-based silhouette: dbs_i = log(p_own / p_best other) / its largest value.

    It is Menardi's (2011), as the paper adapts it to the probabilities of PD-clustering.

    Parameters
    ----------
    probabilities : array, n × K
        As `state.probabilities` or `predict_proba` gives them.

    Returns
    -------
    array of n values
        0 for a point torn between two clusters, up to 1 for the surest. A point that is
        certain (it lies on a centre, or K = 1) gets 1 and does not set the scale of the rest.

    Examples
    --------
    >>> dbs([[0.9, 0.1], [0.75, 0.25], [0.5, 0.5], [1.0, 0.0]])
    array([1. , 0.5, 0. , 1. ])
    """
    p = np.asarray(probabilities, dtype=np.float64)
    if p.ndim != 2 or p.size == 0 or not (p >= 0).all() or not np.allclose(p.sum(1), 1, atol=0.02):
        raise ValueError(
            "probabilities must be an n × K table whose rows are non-negative and sum to 1, "
            "such as state.probabilities."
        )
    silhouette = np.ones(len(p))
    if p.shape[1] > 1:
        other, own = np.sort(p, axis=1)[:, -2:].T
        unsure = other > np.finfo(float).eps  # below that, "on a centre" but for rounding
        log_odds = np.log(own[unsure] / other[unsure])
        silhouette[unsure] = log_odds / (log_odds.max(initial=0) or 1)
    return silhouette
