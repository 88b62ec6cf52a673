"""Probabilistic distance clustering (Ben-Israel and Iyigun, 2008)."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import count
from typing import Any, Literal

from .data import Space
from .distances import Distance
from .formulas import largest_move
from .guards.checks import RandomState, as_data
from .guards.diagnosis import with_warnings
from .guards.options import choose_rule, choose_stopping
from .rules import Clusters, Rule, Totals
from .starts import Init, starting_centers
from .states import PDCState
from .stopping import PDC_MAX_ITER, TOL, Stopping


def pdc_loop(
    space: Space, clusters: Clusters, rule: Rule, stopping: Stopping
) -> Iterator[PDCState]:
    """Distances, probabilities, weights, new centres; until the centres stop."""
    blocks = list(space.blocks(rule.block_rows))
    shift = 0.0
    for iteration in count():
        totals = Totals(rule, clusters)
        for block in blocks:  # the points, a few thousand at a time
            d = rule.distances(block, clusters)  # d = ‖x − c‖²
            p = rule.probabilities(d, clusters)  # p ∝ 1/d
            u = rule.weights(p, d)  # u = p²
            totals.add(block, d, p, u)  # Σ p·d, Σ u·x and Σ u

        stop = stopping.reason(iteration, shift)
        state = PDCState(
            space, clusters, rule, iteration, totals.jdf, totals.objective, shift, stop
        )
        yield state
        if stop:
            return

        clusters = rule.step(state, totals, blocks)  # c = Σ u·x / Σ u
        shift = largest_move(state.centers, clusters.centers)


def pdc_steps(
    X: Any,
    n_clusters: int,
    *,
    init: Init = "k-means++",
    distance: Literal["squared", "euclidean"] | Distance = "squared",
    weights: Literal["matched", "printed"] = "matched",
    principle: Literal["inverse", "exponential"] = "inverse",
    adjust_sizes: bool = False,
    max_iter: int = PDC_MAX_ITER,
    tol: float = TOL,
    random_state: RandomState = None,
) -> Iterator[PDCState]:
    """Run PD-clustering, yielding the start and then the state after each update.

    Parameters
    ----------
    X : array, DataFrame or Dataset, n × J
        It is copied, so changing it afterwards changes no state.
    n_clusters : int
        K.
    init : "k-means++", "random" or a K × J array
        "random" is uniform in the data's box.
    distance : "squared", "euclidean" or a `Distance`
    weights : "matched" or "printed"
        "printed" is the paper's p²/d even with squared distance, under which the JDF can rise.
    principle : "inverse" or "exponential"
        Which is constant for a point: p·d, or p·e^d. The latter depends on the data's units.
    adjust_sizes : bool
        Give each cluster a size q, and hold p·d/q constant.
    max_iter : int
        The most updates to make.
    tol : float
        Stop when no centre moves more than this share of the data's spread. 0 runs all
        `max_iter` updates.
    random_state : int, NumPy generator or None
        Seeds the start.

    Warns
    -----
    CollapseWarning, ConvergenceWarning

    Examples
    --------
    >>> X = [[0.0], [1.0], [9.0], [10.0]]
    >>> for state in pdc_steps(X, 2, init=[[4.0], [5.0]], tol=0.01):
    ...     print(state.iteration, round(state.jdf, 2), state.stop_reason)
    0 40.03 None
    1 23.79 None
    2 1.3 None
    3 1.0 None
    4 1.0 converged
    """
    data = as_data(X)
    rule = choose_rule(data, distance, weights, principle, adjust_sizes)
    stopping = choose_stopping(data, max_iter, tol, stop="centers", first=0)
    centers = starting_centers(data, n_clusters, init, random_state)
    return with_warnings(pdc_loop(Space(data), rule.start(centers, data), rule, stopping), stopping)
