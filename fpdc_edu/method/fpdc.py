"""Factor PD-clustering (Gettler Summa, Palumbo and Tortora)."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, Literal

from .crossing import lift, project
from .data import Data, Space
from .history import PassHistory
from .options import Shape, choose_rule, choose_stopping, choose_subspace
from .pdc import pdc_loop
from .rules import Clusters, Distance, Rule
from .starts import Init, starting_centers
from .states import FPDCState
from .stopping import FPDC_MAX_ITER, TOL, Stopping, with_warnings
from .subspaces import Subspace
from .tucker import Ranks, Tensor, TensorKind
from .validation import RandomState, as_data


def fpdc_loop(
    data: Data, clusters: Clusters, subspace: Subspace, rule: Rule, stopping: Stopping
) -> Iterator[FPDCState]:
    """Tensor, Tucker3, project, cluster, lift; until the centres stop.

    `data` holds X and `clusters` the centres C. `subspace` finds the factors, and the comments
    say how plain FPDC does it. `history.last` is where the last pass ended: a variant's shapes
    and whitening carry on from it, and the factors keep their signs by it.
    """
    history = PassHistory(data, clusters, subspace, rule, stopping)
    while True:
        # 1. Tensor: g_ijk = x_ij − c_kj, each point minus each centre (`kind` can drop the sign).
        G = Tensor(data, clusters.centers, subspace.kind)
        # 2. Tucker3 of G gives the loadings B.
        factors = subspace.factorize(G, history.last)
        # 3. Project: the points go to XB, and the centres to CB.
        scores = factors.scores(data)
        start = project(clusters, scores, history.last)
        # 4. Cluster: run PDC on XB, from CB, until it settles.
        inner = list(pdc_loop(scores, start, rule, stopping.inner))
        # 5. Lift: keep the centres found, and in the other directions take means under p².
        clusters = lift(inner[-1], clusters)

        state = history.record(factors, inner, clusters)  # asks too: did the centres stop?
        yield state
        if state.stop_reason:
            return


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
    whiten : bool
        From the second pass on, measure the variables in units of their spread within the
        clusters before Tucker3, so that the factors are those that separate the clusters.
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
