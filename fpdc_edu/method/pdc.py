"""Probabilistic distance clustering (Ben-Israel and Iyigun, 2008)."""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from functools import cache, partial, reduce
from itertools import count
from operator import add
from threading import Lock
from typing import Any, Literal

from threadpoolctl import ThreadpoolController  # type: ignore[import-untyped]

from .data import Array, Space
from .formulas import largest_move, squared_lengths
from .options import check_room_for_shapes, choose_rule, choose_stopping
from .rules import Clusters, Distance, Rule, Shape, Statistics
from .starts import Init, starting_centers
from .states import PDCState
from .stopping import PDC_MAX_ITER, TOL, Stopping, with_warnings
from .validation import RandomState, as_data


def pdc_loop(
    space: Space, clusters: Clusters, rule: Rule, stopping: Stopping
) -> Iterator[PDCState]:
    """Move each centre to a weighted mean of the points of `space`, until the centres stop.

    This is `textbook.pdc`, a batch of rows at a time, and with its formulas taken from `rule`.
    """

    def of_batch(clusters: Clusters, X: Array, lengths: Array) -> Statistics:
        d = rule.distances(X, clusters, lengths)  # d = ‖x − c‖²
        p = rule.probabilities(d, clusters)  # p ∝ 1/d
        u = rule.weights(p, d, clusters)  # u = p²
        return rule.statistics(X, d, p, u, clusters)  # Σ u·x, Σ u and the JDF

    batches = list(space.batches(rule.batch_rows))
    lengths = [squared_lengths(X) for X in batches]
    # A user's functions were not written to be called from two threads at once.
    most_threads = 1 if rule.metric == "custom" else len(batches) // 2
    shift = 0.0
    for iteration in count():
        centered = clusters.shifted(-space.origin)  # as the batches are
        with _parallel_map(most_threads) as each:
            # Added in the order of the batches, so that the threads change no digit.
            statistics = reduce(_added, each(partial(of_batch, centered), batches, lengths))
        objective = rule.objective(statistics, centered)
        reason = stopping.reason(iteration, shift / space.scale)
        yield PDCState(space, clusters, rule, iteration, statistics.jdf, objective, shift, reason)
        if reason:
            return
        moved = rule.update(statistics, centered, batches).shifted(space.origin)  # c = Σ u·x / Σ u
        clusters, shift = moved, largest_move(clusters.centers, moved.centers)


def pdc_steps(
    X: Any,
    n_clusters: int,
    *,
    init: Init = "k-means++",
    distance: Literal["squared", "euclidean"] | Distance = "squared",
    weights: Literal["matched", "printed"] = "matched",
    principle: Literal["inverse", "exponential"] = "inverse",
    adjust_sizes: bool = False,
    fuzziness: float = 2.0,
    shape: Shape = "round",
    max_iter: int = PDC_MAX_ITER,
    tol: float = TOL,
    random_state: RandomState = None,
) -> Iterator[PDCState]:
    """Run PD-clustering, yielding the start and then the state after each update.

    The arguments are checked at the call, and each step is made when it is asked for.

    Parameters
    ----------
    X : array, DataFrame or Dataset, n × J
        The points, one in each row. They are copied, so changing X afterwards changes no state.
    n_clusters : int
        K.
    init : "k-means++", "k-means", "random" or a K × J array
        "k-means++" is K rows that lie far apart. "k-means" is the centres of the best of ten runs
        of k-means, on a sample if the table is long. "random" is uniform in the data's box.
    distance : "squared", "euclidean" or a `Distance`
        How d is measured: ‖x − c‖², ‖x − c‖, or by functions of your own.
    weights : "matched" or "printed"
        "printed" is the paper's p²/d even with squared distance, under which the JDF can rise.
    principle : "inverse" or "exponential"
        Which is constant for a point: p·d, or p·e^d. The latter depends on the data's units.
    adjust_sizes : bool
        Give each cluster a size q, and hold p·d/q constant.
    fuzziness : float
        The power m > 1 of p in the objective. The paper's is 2. Towards 1 the probabilities
        sharpen and the method becomes k-means; a lower m is the cure for collapse.
    shape : "round", "gaussian" or "student"
        "gaussian" gives each cluster an ellipse. "student" does too, and lets far points pull less.
    max_iter : int
        The most updates to make.
    tol : float
        Stop when no centre moves more than this share of the data's spread. 0 runs all
        `max_iter` updates.
    random_state : int, NumPy generator or None
        Seeds the start.

    Yields
    ------
    PDCState
        The start, then the state after each update. Only the last has a `stop_reason`.

    Raises
    ------
    ValueError
        If X or an option is unusable, or two options cannot go together.

    Warns
    -----
    CollapseWarning
        If the run ends with centres that coincide.
    ConvergenceWarning
        If it uses all of `max_iter` without settling.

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
    rule = choose_rule(
        data,
        distance=distance,
        weights=weights,
        principle=principle,
        adjust_sizes=adjust_sizes,
        fuzziness=fuzziness,
        shape=shape,
    )
    stopping = choose_stopping(data, max_iter, tol, stop="centers", first=0)
    centers = starting_centers(data, n_clusters, init, random_state)
    check_room_for_shapes(rule, *centers.shape)
    space = Space(data)
    states = pdc_loop(space, rule.start(Clusters(centers), space), rule, stopping)
    return with_warnings(states, stopping)


def _added(first: Statistics, second: Statistics) -> Statistics:
    return Statistics(*map(add, first, second))


# BLAS has one setting for the whole process, so only one run at a time may change it.
_BLAS_LOCK = Lock()


@cache
def _blas() -> ThreadpoolController:
    return ThreadpoolController().select(user_api="blas")


@contextmanager
def _parallel_map(most_threads: int) -> Iterator[Callable[..., Iterable[Statistics]]]:
    """A `map` on as many threads as BLAS may use, with BLAS itself held to one meanwhile.

    BLAS gains nothing from splitting such thin matrices. Pyodide has no threads.
    """
    if most_threads < 2 or sys.platform == "emscripten" or not _BLAS_LOCK.acquire(blocking=False):
        yield map
        return
    try:
        allowed = min((library["num_threads"] for library in _blas().info()), default=1)
        threads = min(allowed, most_threads)
        with _blas().limit(limits=1), ThreadPoolExecutor(threads) as pool:
            yield pool.map if threads > 1 else map
    finally:
        _BLAS_LOCK.release()
