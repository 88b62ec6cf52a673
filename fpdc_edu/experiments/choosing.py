"""Choosing the numbers of clusters and factors, without knowing the groups."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import partial
from typing import Any, Literal, TypeAlias

import numpy as np
from numpy.typing import NDArray
from sklearn.metrics import calinski_harabasz_score, silhouette_score

from ..messages import Either, Message
from ..method.data import Array, Data, Labels, read_only
from ..method.starts import start_seeds
from ..method.tucker import default_factors
from ..method.validation import RandomState, as_data, check_choice, check_n_clusters, check_whole
from ..progress import progress
from .assessment.cloud import cloud_test
from .assessment.evidence import Verdict, verdict_of
from .assessment.table import table_of
from .assessment.valleys import valley_test
from .baselines import Run
from .scores import ari
from .starts import Restarts, each_start
from .tables import counted, text_table

Yardstick: TypeAlias = Literal["variance ratio", "silhouette", "stability"]

_AS_GOOD = 0.01
"""Fewer factors are preferred if they lose no more than this share of the score."""
_CLOSE = 0.05
"""A K within this share of the best score is nearly as good."""
_AS_STABLE = 0.02
"""Tighter, since cutting a true group in two is often nearly as stable as leaving it whole."""
_STOPPING: dict[str, dict[str, Any]] = {
    "FPDC": {"tol": 1e-4},
    # From k-means, even a needless split comes back every time, and would pass for stable.
    "adaptive FPDC": {"tol": 1e-2, "max_iter": 15, "init": "k-means++"},
    "PDC": {"tol": 1e-4},
}
"""Looser than a fit's, since only the labels are used."""
_SUBSETS, _SUBSET_SHARE = 4, 0.75
_TITLES = {
    "variance ratio": "Variance between clusters over variance within, in all variables",
    "silhouette": "Mean silhouette, in all variables",
    "stability": f"ARI between the clusters of all the rows and of a random {_SUBSET_SHARE:.0%}",
}


@dataclass(frozen=True, eq=False, repr=False)
class ClusterChoice:
    """What `choose_clusters` found. It shows as a table; `fe.plots.cluster_choice` draws it.

    Attributes
    ----------
    n_clusters : int
        The K that scores best. It is no suggestion if the `verdict` is "none".
    n_factors : int or None
        The suggested Q. None where Q was left to the method, or PDC has none.
    clusters_tried, factors_tried : tuple
        The rows and the columns of `table`.
    table : array
        The scores. NaN where a pair was not tried, or collapsed.
    collapsed : tuple
        The pairs (K, Q) ruled out, because centres coincided or a cluster was empty.
    by : str
        What the scores are.
    verdict : "separated", "unclear" or "none"
        As in `fe.assess`. With "none", the data supports no K that was tried.

    Examples
    --------
    >>> noise = np.random.default_rng(0).normal(size=(100, 3))
    >>> choose_clusters(noise, [2, 3], method="PDC").verdict
    'none'
    """

    n_clusters: int
    n_factors: int | None
    clusters_tried: tuple[int, ...]
    factors_tried: tuple[int | None, ...]
    table: Array
    collapsed: tuple[tuple[int, int | None], ...]
    by: Yardstick = "variance ratio"
    verdict: Verdict | None = None

    def __repr__(self) -> str:
        return str(self._message())

    def _message(self) -> Message:
        rows = [["", *(f"Q = {Q}" if Q else self.by for Q in self.factors_tried)]]
        for K, scores in zip(self.clusters_tried, self.table, strict=True):
            cells = zip(self.factors_tried, scores, strict=True)
            rows.append([f"K = {K}", *(self._cell(K, Q, score) for Q, score in cells)])
        factors = f" and {counted(self.n_factors, 'factor')}" if self.n_factors else ""
        best = f"{counted(self.n_clusters, 'cluster')}{factors}"
        scores = [f"{_TITLES[self.by]} (higher is better):", text_table(rows)]
        if self.verdict == "none":
            refusal = "No K is supported: the table clusters no better than tables with no groups."
            chance = f"The best score, for {best}, may be mere chance."
            return Message("\n".join([refusal, *scores, chance]))
        text = "\n".join([f"Suggested: {best}.", *scores, *self._cautions()])
        if len(self.clusters_tried) > 1 and self.n_clusters == self.clusters_tried[-1]:
            larger = Either("larger ones", command="a larger -k")
            return Message(text, "\nThat is the largest K tried, so try ", larger, " too.")
        return Message(text)

    def _cell(self, K: int, Q: int | None, score: float) -> str:
        if np.isnan(score):
            return "collapsed" * ((K, Q) in self.collapsed)
        decimals = 1 if self.by == "variance ratio" else 2
        return "→ " * ((self.n_clusters, self.n_factors) == (K, Q)) + f"{score:z.{decimals}f}"

    def _cautions(self) -> list[str]:
        share, verdict = _CLOSE, "scores nearly as well"
        if self.by == "stability":
            share, verdict = _AS_STABLE, "is about as stable, and of those the largest K wins"
        close = _near_best(self.table, share).any(axis=1)
        rivals = [str(K) for K in np.array(self.clusters_tried)[close] if self.n_clusters != K]
        cautions = [f"K = {' or '.join(rivals)} {verdict}."] if rivals else []
        if self.verdict == "unclear":
            cautions.append("No valley separates these clusters: they may be slices of one cloud.")
        return cautions


def choose_clusters(
    X: Any,
    n_clusters: int | Iterable[int] = range(2, 9),
    n_factors: int | Iterable[int] | None = None,
    *,
    method: Literal["FPDC", "adaptive FPDC", "PDC"] = "FPDC",
    by: Yardstick = "variance ratio",
    n_init: int = 3,
    random_state: RandomState = 0,
    **options: Any,
) -> ClusterChoice:
    """Suggest the numbers of clusters K and factors Q.

    The JDF cannot choose them: it falls with more clusters and with fewer factors, whatever the
    data. So each pair is fitted, and its partition is scored by a yardstick that is the same for
    every pair. A fit that collapses is ruled out. The scores give K, and Q is the fewest factors
    that come within 1 % of that K's best.

    It is a suggestion. Every yardstick tends to merge groups that lie close together, and
    docs/choosing.md says how often they are right. None of them can say that there are no clusters
    at all, so the tests of `fe.assess` do: the result says when the data supports no K.

    Parameters
    ----------
    X : array, DataFrame or Dataset
        Standardise it first if its columns have different units.
    n_clusters : int, or several
        The values of K to try, each 2 or more. Those that X has too few points for are skipped.
    n_factors : int, or several, or None
        The values of Q to try, clipped to the shape of X. By default, for each K, every Q up to
        max(K − 1, 2), since K centres span no more than K − 1 dimensions. With another `method`
        or yardstick, Q is by default left to the method.
    method : "FPDC", "adaptive FPDC" or "PDC"
        What clusters the rows.
    by : "variance ratio", "silhouette" or "stability"
        The variance ratio is Calinski and Harabasz's: the variance between clusters over that
        within them. The silhouette is Rousseeuw's, and its time grows as the square of the rows.
        Both use all the original variables and favour round clusters, and the highest wins.
        Stability clusters four random subsets, each of 75 % of the rows, and takes their mean ARI
        against the clusters of all the rows. A coarse split of true groups is stable too, so the
        largest K within 2 % of the best wins. It assumes no shape, and makes five times the fits.
    n_init : int
        Starts for each pair, of which the one with the lowest objective is scored.
    random_state : int, NumPy generator or None
        Seeds the starts, the subsets and the tests.
    **options
        Passed to the method's generator, such as `distance="euclidean"`.

    Returns
    -------
    ClusterChoice
        The suggestion, every score, and whether the data supports any K.

    Examples
    --------
    >>> import fpdc_edu as fe
    >>> choice = choose_clusters(fe.datasets.wine().standardized(), range(2, 5))
    >>> choice.n_clusters, choice.n_factors
    (3, 2)
    """
    check_choice("method", method, list(_STOPPING))
    check_choice("by", by, list(_TITLES))
    if method == "PDC" and n_factors is not None:
        raise ValueError("PDC has no factors: leave out n_factors, or use method='FPDC'.")
    data, seeds = as_data(X), start_seeds(n_init, random_state, "n_init")
    subsets = _subsets(len(data.X), seeds) if by == "stability" else []
    Ks = _clusters_to_try(data, n_clusters, subsets)
    pairs: list[tuple[int, int | None]] = [(K, None) for K in Ks]
    if n_factors is not None or (method, by) == ("FPDC", "variance ratio"):
        pairs = [*_pairs(data, Ks, n_factors)]
    Qs = tuple(sorted({Q for _, Q in pairs}, key=lambda Q: Q or 0))
    table, collapsed = np.full((len(Ks), len(Qs)), np.nan), []
    fits, labels = {}, {}
    for K, Q in progress(pairs, "choosing K and Q"):
        settings = _STOPPING[method] | options | ({"n_factors": Q} if Q else {})
        fit = partial(_best_run, method, K, seeds, settings)
        best, cell = fit(data), (Ks.index(K), Qs.index(Q))
        fits[cell], labels[cell] = fit, best.labels
        if best.collapsed or len(np.unique(best.labels)) < K:
            collapsed.append((K, Q))
        elif by == "stability":
            again = [ari(best.labels[rows], fit(as_data(data.X[rows])).labels) for rows in subsets]
            table[cell] = np.mean(again)
        elif by == "silhouette":
            table[cell] = silhouette_score(data.X, best.labels)
        else:
            table[cell] = calinski_harabasz_score(data.X, best.labels)
    if len(collapsed) == len(pairs):
        fewer = Either("fewer factors (n_factors=[1, 2])", command="fewer factors (--factors 1)")
        raise ValueError(
            Message(
                "Every fit collapsed, so no K is supported. Try ",
                "a lower fuzziness" if method == "PDC" else fewer,
                " or fewer clusters; or the data may have no clusters.",
            )
        )
    row = int(np.nanargmax(table)) // len(Qs)
    if by == "stability":
        row = int(np.flatnonzero(_near_best(table, _AS_STABLE).any(axis=1))[-1])
    column = int(_near_best(table[row], _AS_GOOD).argmax())
    verdict = _verdict(data, Ks[row], Ks, fits[row, column], labels[row, column], seeds)
    scores = read_only(table)
    return ClusterChoice(Ks[row], Qs[column], Ks, Qs, scores, tuple(collapsed), by, verdict)


def _verdict(
    data: Data,
    K: int,
    Ks: tuple[int, ...],
    fit: Callable[[Data], Run],
    labels: Labels,
    seeds: list[int],
) -> Verdict:
    """Valleys are sought at the best K and, if there are none, tight clusters at any K."""
    rng = np.random.default_rng(seeds)
    table, rows = table_of(data).sample(rng)
    valleys = valley_test(table, labels[rows], K, lambda X: fit(as_data(X)).labels, rng)
    return verdict_of(valleys, lambda: cloud_test(table, Ks, rng))


def _best_run(method: str, K: int, seeds: list[int], options: dict[str, Any], data: Data) -> Run:
    return Restarts(tuple(each_start(method, data, K, seeds, **options)), data).best


def _near_best(scores: Array, share: float) -> NDArray[np.bool_]:
    best = float(np.nanmax(scores))
    return scores >= best - share * abs(best)


def _subsets(n: int, seeds: list[int]) -> list[Labels]:
    """Every K meets the same subsets, so that luck in drawing them favours none."""
    rng = np.random.default_rng(seeds)
    return [rng.permutation(n)[: math.ceil(_SUBSET_SHARE * n)] for _ in range(_SUBSETS)]


def _clusters_to_try(data: Data, n_clusters: Any, subsets: list[Labels]) -> tuple[int, ...]:
    wanted = _whole_numbers("n_clusters", n_clusters, minimum=2)
    check_n_clusters(wanted[0], data.X)
    # With a cluster for every distinct point, no variance is left within, and nothing can change.
    tables = [data.X[rows] for rows in subsets] or [data.X]
    distinct = min(len(np.unique(X, axis=0)) for X in tables)
    Ks = tuple(K for K in wanted if distinct > K)
    if not Ks:
        raise ValueError(
            Message(
                Either("X", command="The table"),
                f" has only {distinct} distinct points{' in a subset' * bool(subsets)}, so ",
                Either(f"n_clusters={wanted[0]}", command=f"-k {wanted[0]}"),
                " leaves nothing to judge a partition by. Use more rows or fewer clusters.",
            )
        )
    return Ks


def _pairs(data: Data, Ks: tuple[int, ...], n_factors: Any) -> list[tuple[int, int]]:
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
