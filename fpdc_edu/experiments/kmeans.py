"""k-means, as PD-clustering with all-or-nothing probabilities."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np

from ..method import formulas
from ..method.data import Array, Space
from ..method.options import choose_stopping
from ..method.pdc import pdc_loop
from ..method.rules import Clusters, Rule, Statistics
from ..method.starts import Init, starting_centers
from ..method.states import PDCState
from ..method.stopping import PDC_MAX_ITER, TOL, with_warnings
from ..method.validation import RandomState, as_data


class NearestCenter(Rule):
    """A point belongs wholly to its nearest centre, so the weighted means are plain means."""

    principle = "nearest"
    objective_name = "within sum of squares"

    def probabilities(self, d: Array, clusters: Clusters) -> Array:
        p = np.zeros_like(d)
        p[np.arange(len(d)), d.argmin(axis=1)] = 1
        return p

    def constant(self, p: Array, d: Array, clusters: Clusters) -> Array:
        return np.broadcast_to(d.min(axis=1, keepdims=True), d.shape)

    def statistics(self, X: Array, d: Array, p: Array, u: Array, clusters: Clusters) -> Statistics:
        within = d.min(axis=1).sum(keepdims=True)
        return super().statistics(X, d, p, u, clusters)._replace(costs=within)

    def jdf(self, p: Array, d: Array) -> float:
        return float(formulas.point_jdf(d).sum())


def kmeans_steps(
    X: Any,
    n_clusters: int,
    *,
    init: Init = "k-means++",
    max_iter: int = PDC_MAX_ITER,
    tol: float = TOL,
    random_state: RandomState = None,
) -> Iterator[PDCState]:
    """Run k-means (Lloyd's algorithm), yielding the start and then the state after each update.

    A centre that is nearest to no point stays where it is.

    Parameters
    ----------
    X : array, DataFrame or Dataset, n × J
        The data.
    n_clusters : int
        K.
    init : "k-means++", "k-means", "random" or a K × J array
        As in `pdc_steps`. The same seed gives the same start.
    max_iter : int
        The most updates to make.
    tol : float
        Stop when no centre moves more than this share of the data's spread.
    random_state : int, NumPy generator or None
        Seeds the start.

    Yields
    ------
    PDCState
        Its probabilities are 0 or 1, `objective` is the within sum of squares, and `jdf` is the
        JDF of the same centres.

    Examples
    --------
    >>> for state in kmeans_steps([[0.0], [1.0], [9.0], [10.0]], 2, init=[[0.0], [1.0]]):
    ...     print(state.labels, round(state.objective, 1))
    [0 1 1 1] 145.0
    [0 0 1 1] 17.6
    [0 0 1 1] 1.0
    [0 0 1 1] 1.0
    """
    data, rule = as_data(X), NearestCenter()
    stopping = choose_stopping(data, max_iter, tol, stop="centers", first=0)
    start = Clusters(starting_centers(data, n_clusters, init, random_state))
    return with_warnings(pdc_loop(Space(data), start, rule, stopping), stopping)
