"""Choosing the numbers of clusters and factors, without knowing the groups."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np
from sklearn.metrics import calinski_harabasz_score

from ..method.arrays import Array, read_only
from ..method.data import Data
from ..method.guards.checks import RandomState, check_n_clusters, check_whole
from ..method.guards.intake import as_data
from ..method.restarting import start_seeds
from ..method.tucker import default_factors
from ..progress import progress
from .starts import Restarts, each_start
from .tables import counted, text_table

_AS_GOOD = 0.01
"""Fewer factors are preferred if they lose no more than this share of the score."""
_CLOSE = 0.05
"""Another K within this share of the best score is worth a mention."""
_TOL = 1e-4
"""Looser than a fit's, since only the labels are used."""


@dataclass(frozen=True, eq=False, repr=False)
class ClusterChoice:
    """What `choose_clusters` found. It shows as a table; `fe.plots.cluster_choice` draws it."""

    n_clusters: int
    """The suggested K."""
    n_factors: int
    """The suggested Q."""
    clusters_tried: tuple[int, ...]
    factors_tried: tuple[int, ...]
    table: Array
    """The scores: a row for each K tried, a column for each Q. NaN if not tried or collapsed."""
    collapsed: tuple[tuple[int, int], ...]
    """The pairs (K, Q) ruled out, because centres coincided or a cluster was empty."""

    def __repr__(self) -> str:
        rows = [["", *(f"Q = {Q}" for Q in self.factors_tried)]]
        for K, scores in zip(self.clusters_tried, self.table, strict=True):
            cells = zip(self.factors_tried, scores, strict=True)
            rows.append([f"K = {K}", *(self._cell(K, Q, score) for Q, score in cells)])
        lines = [
            f"Suggested: {counted(self.n_clusters, 'cluster')} and "
            f"{counted(self.n_factors, 'factor')}.",
            "Variance between clusters over variance within, in all variables (higher is better):",
            text_table(rows),
        ]
        return "\n".join([*lines, *self._cautions()])

    def _cell(self, K: int, Q: int, score: float) -> str:
        if np.isnan(score):
            return "collapsed" * ((K, Q) in self.collapsed)
        return "→ " * ((self.n_clusters, self.n_factors) == (K, Q)) + f"{score:.1f}"

    def _cautions(self) -> list[str]:
        close = (self.table >= (1 - _CLOSE) * np.nanmax(self.table)).any(axis=1)
        rivals = [str(K) for K in np.array(self.clusters_tried)[close] if self.n_clusters != K]
        cautions = [f"K = {' or '.join(rivals)} scores nearly as well."] if rivals else []
        if self.n_clusters == 2:
            cautions.append("Data with no clusters often gives K = 2 as well: look at a picture.")
        elif len(self.clusters_tried) > 1 and self.n_clusters == self.clusters_tried[-1]:
            cautions.append("That is the largest K tried, so try larger ones too.")
        return cautions


def choose_clusters(
    X: Any,
    n_clusters: int | Iterable[int] = range(2, 9),
    n_factors: int | Iterable[int] | None = None,
    *,
    n_init: int = 3,
    random_state: RandomState = 0,
    **options: Any,
) -> ClusterChoice:
    """Suggest the numbers of clusters K and factors Q for FPDC.

    The JDF cannot choose them: it falls with more clusters and with fewer factors, whatever the
    data. So each pair is fitted, and its partition is scored in all the original variables, a
    yardstick that is the same for every pair. The score is Calinski and Harabasz's ratio of the
    variance between clusters to the variance within them. A fit that collapses is ruled out. The
    highest score gives K, and Q is the fewest factors that come within 1 % of it.

    It is a suggestion. The ratio favours round clusters, merges groups that lie close together,
    and cannot say that there are no clusters at all. It finds the true K on the three bundled
    simulations, on iris and on standardised wine; it suggests 2 for standardised iris, and 3 for
    the five digits.

    Parameters
    ----------
    X : array, DataFrame or Dataset
        Standardise it first if its columns have different units.
    n_clusters : int, or several
        The values of K to try, each 2 or more. Those that X has too few points for are skipped.
    n_factors : int, or several, or None
        The values of Q to try, clipped to the shape of X. By default, for each K, every Q up to
        max(K − 1, 2), since K centres span no more than K − 1 dimensions.
    n_init : int
        Starts for each pair, of which the one with the lowest objective is scored.
    random_state : int, NumPy generator or None
    **options
        Passed to `fpdc_steps`, such as `distance="euclidean"`.

    Examples
    --------
    >>> import fpdc_edu as fe
    >>> choice = choose_clusters(fe.datasets.wine().standardized(), range(2, 5))
    >>> choice.n_clusters, choice.n_factors
    (3, 2)
    """
    data, seeds = as_data(X), start_seeds(n_init, random_state, "n_init")
    pairs = _pairs(data, n_clusters, n_factors)
    Ks, Qs = (tuple(sorted(set(values))) for values in zip(*pairs, strict=True))
    table, collapsed = np.full((len(Ks), len(Qs)), np.nan), []
    for K, Q in progress(pairs, "choosing K and Q"):
        runs = each_start("FPDC", data, K, seeds, n_factors=Q, **{"tol": _TOL, **options})
        best = Restarts(tuple(runs), data).best
        if best.collapsed or len(np.unique(best.labels)) < K:
            collapsed.append((K, Q))
        else:
            table[Ks.index(K), Qs.index(Q)] = calinski_harabasz_score(data.X, best.labels)
    if len(collapsed) == len(pairs):
        raise ValueError(
            "Every fit collapsed, so there is nothing to choose from. Try fewer factors "
            "(n_factors=[1, 2]) or fewer clusters; or the data may have no clusters."
        )
    row = int(np.nanargmax(table)) // len(Qs)
    column = int(np.argmax(table[row] >= (1 - _AS_GOOD) * np.nanmax(table)))
    return ClusterChoice(Ks[row], Qs[column], Ks, Qs, read_only(table), tuple(collapsed))


def _pairs(data: Data, n_clusters: Any, n_factors: Any) -> list[tuple[int, int]]:
    wanted = _whole_numbers("n_clusters", n_clusters, minimum=2)
    check_n_clusters(wanted[0], data.X)
    # With a cluster for every distinct point, no variance is left within to divide by.
    distinct = len(np.unique(data.X, axis=0))
    Ks = [K for K in wanted if distinct > K]
    if not Ks:
        raise ValueError(
            f"X has only {distinct} distinct points, so n_clusters={wanted[0]} leaves nothing to "
            "judge a partition by. Use more rows or fewer clusters."
        )
    given = None if n_factors is None else _whole_numbers("n_factors", n_factors, minimum=1)
    pairs = ((K, Q) for K in Ks for Q in given or range(1, default_factors(K) + 1))
    return sorted({(K, min(Q, *data.X.shape)) for K, Q in pairs})


def _whole_numbers(argument: str, values: Any, minimum: int) -> list[int]:
    several = isinstance(values, Iterable) and not isinstance(values, str)
    numbers = {
        check_whole(f"each of {argument}", v, minimum) for v in (values if several else [values])
    }
    if not numbers:
        raise ValueError(f"{argument} is empty: give the values to try, such as range(2, 6).")
    return sorted(numbers)
