"""Probabilistic distance clustering (Ben-Israel and Iyigun, 2008)."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, Literal

from .data import Points, Space
from .history import StepHistory
from .options import Shape, check_room_for_shapes, choose_rule, choose_stopping
from .rules import Batches, Clusters, Distance, Rule, Sums
from .starts import Init, starting_centers
from .states import PDCState
from .stopping import PDC_MAX_ITER, TOL, Stopping, with_warnings
from .validation import RandomState, as_data


def pdc_loop(
    space: Space, clusters: Clusters, rule: Rule, stopping: Stopping
) -> Iterator[PDCState]:
    """Move each centre to a weighted mean of the points, until the centres stop.

    `space` holds the points, measured from their mean, and `clusters` the centres. `rule` holds
    the formulas: the comments give those of plain PDC.
    """

    def pull(batch: Points, clusters: Clusters) -> Sums:
        """How one batch of points pulls on the centres."""
        d = rule.distances(batch, clusters)  # d = ‖x − c‖², a row a point, a column a centre
        p = rule.probabilities(d, clusters)  # p ∝ 1/d
        u = rule.weights(p, d, clusters)  # u = p²
        notes = rule.notes(batch, d, p, u, clusters)  # its part of the JDF; variants note more
        return Sums(ux=u.T @ batch.X, u=u.sum(axis=0), notes=notes)  # Σ u·x and Σ u

    batches = Batches(space, rule.batch_rows)  # a few thousand points at a time is fastest
    history = StepHistory(space, rule, stopping)
    while True:
        sums = batches.add_up(pull, clusters)  # calls pull on each batch
        state = history.record(clusters, sums)  # counts the step, and asks: did the centres stop?
        yield state
        if state.stop_reason:
            return
        means = sums.ux / sums.u[:, None]  # Σ u·x / Σ u, a weighted mean for each centre
        clusters = rule.move(clusters, means, sums, batches)  # c ← its mean; variants refit more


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
    fuzziness : float
        m > 1, the power of p in the objective. The paper's is 2. Towards 1 the probabilities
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
