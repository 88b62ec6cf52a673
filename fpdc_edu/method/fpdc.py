"""Factor PD-clustering (Gettler Summa, Palumbo and Tortora)."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import count
from math import inf
from typing import Any, Literal

from .data import Data, Space
from .distances import Distance
from .formulas import largest_move
from .guards.checks import RandomState, as_data
from .guards.diagnosis import with_warnings
from .guards.options import choose_rule, choose_stopping, choose_subspace
from .pdc import pdc_loop
from .rules import Clusters, Rule
from .starts import Init, starting_centers
from .states import FPDCState, Placement
from .stopping import FPDC_MAX_ITER, TOL, Stopping
from .subspaces import Subspace
from .tensors import TensorKind
from .tucker import Ranks


def fpdc_loop(
    data: Data, clusters: Clusters, subspace: Subspace, rule: Rule, stopping: Stopping
) -> Iterator[FPDCState]:
    """Tensor, Tucker3, project, cluster, lift; until the centres stop."""
    last, before = Placement(Space(data), clusters, rule), inf
    for iteration in count(1):
        C = clusters.centers
        G = subspace.tensor(C, last)  # 1. g_ijk = x_ij − c_kj
        factors = subspace.factorize(G, C).aligned_with(last.space.B)  # 2. B from Tucker3(G)
        scores = Space(data, factors.B)  # 3. X* = XB
        start = clusters.at(C @ factors.B)
        inner = tuple(pdc_loop(scores, start, rule, stopping.inner))  # 4. PDC on X*, from CB
        last = inner[-1]
        clusters = rule.lift(last, clusters)  # 5. C = the means of X under the weights u

        objective = last.objective + factors.residual
        shift = largest_move(C, clusters.centers)
        stop = stopping.reason(iteration, shift, fell=objective < before)
        yield FPDCState(
            iteration, C, subspace.kind, factors, inner, clusters.centers, objective, shift, stop
        )
        if stop:
            return
        before = objective


def fpdc_steps(
    X: Any,
    n_clusters: int,
    n_factors: int | float | None = None,
    *,
    ranks: Ranks | None = None,
    tensor: TensorKind = "signed",
    subspace: Literal["tucker", "joint"] = "tucker",
    stop: Literal["centers", "jdf"] = "centers",
    init: Init = "k-means++",
    distance: Literal["squared", "euclidean"] | Distance = "squared",
    weights: Literal["matched", "printed"] = "matched",
    principle: Literal["inverse", "exponential"] = "inverse",
    adjust_sizes: bool = False,
    max_iter: int = FPDC_MAX_ITER,
    tol: float = TOL,
    random_state: RandomState = None,
) -> Iterator[FPDCState]:
    """Run Factor PD-clustering, yielding the state after each pass.

    The arguments not listed here are those of `pdc_steps`.

    Parameters
    ----------
    n_factors : int, float or None
        Q, by default max(K − 1, 2), and at most J and n. A share such as 0.9 takes the fewest
        factors that explain that much of the first pass's tensor.
    ranks : (R, Q, S) or None
        All three Tucker3 ranks, instead of `n_factors`. By default R = Q + 1 and S = K. Each is
        clipped to the tensor's shape and to the product of the other two.
    tensor : "signed" or "absolute"
        Whether G holds x − c or |x − c|. The paper has both.
    subspace : "tucker" or "joint"
        "joint" replaces Tucker3 by a step that minimises one objective together with the
        clustering, so that `state.objective` never rises.
    stop : "centers" or "jdf"
        Stop when the centres do, or, as the paper means to, at the first pass that fails to
        lower the JDF (a variant's `objective`).
    max_iter : int
        The most passes to make. Each pass runs its PDC until it settles.

    Examples
    --------
    >>> import fpdc_edu as fe
    >>> *_, last = fpdc_steps(fe.datasets.iris(), n_clusters=3, random_state=0)
    >>> last.loadings.shape, last.centers.shape, last.stop_reason
    ((4, 2), (3, 4), 'converged')
    """
    data = as_data(X)
    rule = choose_rule(data, distance, weights, principle, adjust_sizes)
    stopping = choose_stopping(data, max_iter, tol, stop, first=1)
    centers = starting_centers(data, n_clusters, init, random_state)
    chosen = choose_subspace(data, centers, rule, subspace, tensor, n_factors, ranks)
    states = fpdc_loop(data, rule.start(centers, data), chosen, rule, stopping)
    return with_warnings(states, stopping)
