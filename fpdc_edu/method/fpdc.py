"""Factor PD-clustering (Gettler Summa, Palumbo and Tortora)."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import count
from typing import Any, Literal

import numpy as np

from .data import Data, Space
from .formulas import largest_move, weighted_means
from .options import choose_rule, choose_stopping, choose_subspace
from .pdc import pdc_loop
from .rules import Clusters, Distance, Rule, Shape
from .starts import Init, starting_centers
from .states import FPDCState, Placement
from .stopping import FPDC_MAX_ITER, TOL, Stopping, with_warnings
from .subspaces import Subspace
from .tucker import Ranks, Tensor, TensorKind
from .validation import RandomState, as_data


def fpdc_loop(
    data: Data, clusters: Clusters, subspace: Subspace, rule: Rule, stopping: Stopping
) -> Iterator[FPDCState]:
    """Tensor, Tucker3, project, cluster, lift; until the centres stop.

    This is `textbook.fpdc`, with its factors taken from `subspace` and its PDC from `rule`.
    """
    # Where the last pass's PDC ended. Shapes, whitening and the factors' signs carry on from it.
    last, last_objective = Placement(Space(data), clusters, rule), np.inf
    for iteration in count(1):
        # 1. Tensor: g_ijk = x_ij − c_kj. 2. Tucker3 of G gives the loadings B.
        factors = subspace.factorize(Tensor(data, clusters.centers, subspace.kind), last)
        # 3. Project: the points go to XB, and the centres to CB.
        scores = factors.scores(data)
        projected = clusters.carried_to(scores.project(clusters.centers))
        start = rule.start(projected, scores, (shares for _, shares in last.shares()))
        # 4. Cluster: run PDC on XB, from CB, until it settles.
        inner = tuple(pdc_loop(scores, start, rule, stopping.inner))
        # 5. Lift: keep the centres found, and in the other directions take means under p².
        lifted = lift(inner[-1], clusters)

        objective = subspace.objective(factors, inner[-1], lifted.centers)
        shift = largest_move(clusters.centers, lifted.centers)
        reason = stopping.reason(iteration, shift, fell=objective < last_objective)
        yield FPDCState(
            iteration=iteration,
            start_centers=clusters.centers,
            tensor_kind=subspace.kind,
            factors=factors,
            inner=inner,
            centers=lifted.centers,
            objective=objective,
            shift=shift,
            stop_reason=reason,
        )
        if reason:
            return
        clusters, last, last_objective = lifted, inner[-1], objective


def lift(found: Placement, before: Clusters) -> Clusters:
    """K × J centres from the K × Q ones `found`.

    Along the factors they are the centres found. In every other direction they are the means of
    X under p². Means under u would do for squared distance, but under Euclidean distance one
    point can hold nearly all of u; the lift then jumps to that point, and the run cycles.
    A cluster that holds no point at all keeps its place from `before`.
    """
    scores, mean = found.space, found.space.data.mean
    sums, totals = np.zeros(before.centers.shape), np.zeros(len(before.centers))
    for X, shares in found.shares():
        sums += shares.T @ X
        totals += shares.sum(axis=0)
    means = weighted_means(sums, totals, before.centers - mean)  # less the data's mean
    gap = found.centers - scores.origin - scores.project(means)  # the centres found − means·B
    return found.clusters.carried_to(mean + (means + scores.unproject(gap)))


def fpdc_steps(
    X: Any,
    n_clusters: int,
    n_factors: int | float | None = None,
    *,
    ranks: Ranks | None = None,
    tensor: TensorKind = "signed",
    subspace: Literal["tucker", "joint"] = "tucker",
    whiten: bool = False,
    stop: Literal["centers", "jdf"] = "centers",
    init: Init = "k-means++",
    distance: Literal["squared", "euclidean"] | Distance = "squared",
    weights: Literal["matched", "printed"] = "matched",
    principle: Literal["inverse", "exponential"] = "inverse",
    adjust_sizes: bool = False,
    fuzziness: float = 2.0,
    shape: Shape = "round",
    max_iter: int = FPDC_MAX_ITER,
    tol: float = TOL,
    random_state: RandomState = None,
) -> Iterator[FPDCState]:
    """Run Factor PD-clustering, yielding the state after each pass.

    The arguments are checked at the call, and each pass is made when it is asked for.

    Parameters
    ----------
    X : array, DataFrame or Dataset, n × J
        The points, one in each row. They are copied.
    n_clusters : int
        K.
    n_factors : int, float or None
        Q, by default max(K − 1, 2), and at most J and n. A share such as 0.9 takes the fewest
        factors that explain that much of the first pass's tensor.
    ranks : (R, Q, S) or None
        All three Tucker3 ranks, instead of `n_factors`. By default R = Q + 1 and S = K. Each is
        clipped to the tensor's shape and to the product of the other two.
    tensor : "signed" or "absolute"
        Whether G holds x − c or its absolute value. The paper has both.
    subspace : "tucker" or "joint"
        "joint" replaces Tucker3 by a step that minimises one objective together with the
        clustering, so that `state.objective` never rises.
    whiten : bool
        From the second pass on, measure the variables in units of their spread within the
        clusters before Tucker3, so that the factors are those that separate the clusters.
    stop : "centers" or "jdf"
        Stop when the centres do, or, as the paper means to, at the first pass that fails to
        lower the JDF (a variant's `objective`).
    init, distance, weights, principle, adjust_sizes, fuzziness, shape : as in `pdc_steps`
        The start is among the J variables; the rest apply in the factor space.
    max_iter : int
        The most passes to make. Each pass runs its PDC until it settles.
    tol : float
        Stop when no centre moves more than this share of the data's spread in a pass. 0 runs all
        `max_iter` passes.
    random_state : int, NumPy generator or None
        Seeds the start.

    Yields
    ------
    FPDCState
        The state after each pass. Only the last has a `stop_reason`.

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
    >>> import fpdc_edu as fe
    >>> *_, last = fpdc_steps(fe.datasets.iris(), n_clusters=3, random_state=0)
    >>> last.loadings.shape, last.centers.shape, last.stop_reason
    ((4, 2), (3, 4), 'converged')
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
    stopping = choose_stopping(data, max_iter, tol, stop, first=1)
    centers = starting_centers(data, n_clusters, init, random_state)
    chosen = choose_subspace(
        data,
        centers,
        rule,
        stopping,
        subspace=subspace,
        tensor=tensor,
        n_factors=n_factors,
        ranks=ranks,
        whiten=whiten,
    )
    states = fpdc_loop(data, rule.start(Clusters(centers), Space(data)), chosen, rule, stopping)
    return with_warnings(states, stopping)
