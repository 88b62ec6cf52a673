"""All the tests of one clustering, and what they say in words."""

from __future__ import annotations

import textwrap
import warnings
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, Literal, TypeAlias

import numpy as np
from sklearn.base import clone

from ...estimators import FPDC, PDC
from ...messages import listed
from ...method import CollapseWarning, ConvergenceWarning
from ...method.data import Array, Data, Labels
from ...method.states import final_step
from ...method.validation import RandomState, as_data, check_random_state
from ...progress import progress
from ..scores import ari
from ..starts import Restarts, each_start
from ..tables import counted
from .cloud import CloudTest, cloud_test
from .table import Table, table_of
from .trivial import named_clusters, trivial_answers
from .valleys import Refit, ValleyTest, labels_of, valley_test

Verdict: TypeAlias = Literal["separated", "unclear", "none"]

STABLE = 0.75
"""The mean Jaccard overlap from which Hennig (2007) counts a cluster as found again."""
_RESAMPLES = 10
_STARTS = 5
_ALIKE = 0.8
"""The ARI from which two methods are said to find the same clusters."""


@dataclass(frozen=True, eq=False, repr=False)
class Evidence:
    """What `fe.assess` shows, without the figure. `Assessment` describes the fields."""

    cloud: CloudTest
    valleys: ValleyTest
    stability: Array
    agreement: dict[str, float]
    trivial: tuple[str, ...]
    notes: tuple[str, ...]

    @property
    def verdict(self) -> Verdict:
        """One of "separated", "unclear" and "none"."""
        return verdict_of(self.valleys, lambda: self.cloud)

    @property
    def groups(self) -> tuple[tuple[int, ...], ...]:
        """The clusters, joined wherever no valley lies between them."""
        return self.valleys.groups

    def __repr__(self) -> str:
        return self._text(str)

    def _text(self, reworded: Callable[[str], str]) -> str:
        """The command rewords the warnings, which name options."""
        sections = {
            "Are there groups at all?": [self._cloud(), *self._valleys()],
            "Which clusters come back when the rows are resampled?": [self._stability()],
            "Do other methods find the same clusters?": [self._agreement()],
            "Is the answer trivial?": [*map(reworded, self.trivial)]
            or ["No. It is not a copy of one column, and no cluster is a few extreme rows."],
        }
        parts = [_wrapped([self._headline(), *self.notes], "")]
        parts += [f"{question}\n{_wrapped(said, '  ')}" for question, said in sections.items()]
        return "\n\n".join(parts)

    def _headline(self) -> str:
        K, count = len(self.stability), len(self.groups)
        meaning = {
            "separated": f"Valleys divide the {K} clusters into {count} groups."
            if count < K
            else f"The {K} clusters are groups with valleys between them.",
            "unclear": "The table has some structure, but no valley separates these clusters. "
            "They may be groups that overlap, or slices of one skewed or flat cloud.",
            "none": "There is no evidence of groups. A table without groups could give similar "
            "clusters. That is not proof that there are none.",
        }
        caution = " But read the warning under the last question." * bool(self.trivial)
        return f"Verdict: {self.verdict}. {meaning[self.verdict]}{caution}"

    def _cloud(self) -> str:
        clouds = self.cloud.clouds
        tighter = "tighter than in all" if self.cloud.passed else "no tighter than in the best of"
        return (
            f"Clusters in this table are {tighter} {len(clouds)} simulated tables with no groups. "
            f"This test uses k-means. The variance within its clusters is {self.cloud.own:.1%} in "
            f"this table, and {clouds.min():.1%} to {clouds.max():.1%} in those. Lower is tighter."
        )

    def _valleys(self) -> Iterator[str]:
        for group in self.groups:
            if len(group) > 1:
                yield f"No valley separates {named_clusters(group)}, so they may really be one."
        if few := [pair.clusters for pair in self.valleys.neighbours if pair.undecided]:
            pairs = "; ".join(map(named_clusters, few))
            yield f"There is a dip between {pairs}, but with so few rows it may be chance."
        alone = [group[0] for group in self.groups if len(group) == 1]
        if self.valleys.passed and len(alone) == len(self.groups):
            yield f"A valley separates {named_clusters(alone)} from each other."
        elif self.valleys.passed and alone:
            each = "each of " * (len(alone) > 1)
            yield f"A valley separates {each}{named_clusters(alone)} from the rest."
        elif self.valleys.passed:
            yield "A valley separates each of those sets from the rest."
        if self.valleys.too_small:
            yield f"Too few rows are in {named_clusters(self.valleys.too_small)} to show a valley."

    def _stability(self) -> str:
        stable = np.flatnonzero(self.stability >= STABLE).tolist()
        answer = "All of them" if len(stable) == len(self.stability) else "None of them"
        if 0 < len(stable) < len(self.stability):
            answer = f"Only {named_clusters(stable)}"
        overlaps = listed([f"{overlap:.2f}" for overlap in self.stability], most=20)
        caution = " Slices of one cloud can be stable too." * (
            bool(stable) and not self.valleys.passed
        )
        return (
            f"{answer}. The clusters score {overlaps}. A score of 1 means that the same rows "
            f"always come together, and {STABLE} or more is stable.{caution}"
        )

    def _agreement(self) -> str:
        alike = [name for name, score in self.agreement.items() if score >= _ALIKE]
        answer = "Yes" if len(alike) == len(self.agreement) else "Some do" if alike else "No"
        scores = listed([f"{score:z.2f} with {name}" for name, score in self.agreement.items()])
        return f"{answer}. The ARI is {scores}, where {_ALIKE} or more is much the same."


def gather_evidence(data: Any, model: PDC | FPDC, random_state: RandomState = 0) -> Evidence:
    """The work of `fe.assess`."""
    data, model = _fitted(data, model)
    rng, K, whole = check_random_state(random_state), model.n_clusters, table_of(data)
    table, rows = whole.sample(rng)
    labels, refit = model.labels_[rows], refitter(model, rng)
    return Evidence(
        cloud_test(table, [K], rng),
        valley_test(table, labels, K, refit, rng),
        stability(table.X, labels, K, refit, rng),
        agreement(table, labels, model, rng),
        trivial_answers(data, whole, model.labels_),
        tuple(_notes(table, len(data.X), model)),
    )


def verdict_of(valleys: ValleyTest, cloud: Callable[[], CloudTest]) -> Verdict:
    """A valley settles it, so the cloud test is run only where there is none."""
    return "separated" if valleys.passed else "unclear" if cloud().passed else "none"


def stability(X: Array, labels: Labels, K: int, refit: Refit, rng: np.random.Generator) -> Array:
    """Each cluster's best Jaccard overlap with the clusters of a bootstrap sample, on average."""
    total, met = np.zeros(K), np.zeros(K)
    for _ in progress(range(_RESAMPLES), "resamples"):
        rows = rng.integers(len(X), size=len(X))
        distinct, first = np.unique(rows, return_index=True)
        old, new = labels[distinct], labels_of(X[rows], K, refit)[first]
        both = np.bincount(old * K + new, minlength=K * K).reshape(K, K)
        either = both.sum(axis=1, keepdims=True) + both.sum(axis=0) - both
        total += (both / either.clip(min=1)).max(axis=1)
        met += both.any(axis=1)
    return np.asarray(total / met.clip(min=1))


def agreement(
    table: Table, labels: Labels, model: PDC | FPDC, rng: np.random.Generator
) -> dict[str, float]:
    """The ARI between these clusters and each other method's best start, run to convergence."""
    data, K = as_data(table.X), min(model.n_clusters, len(np.unique(table.X, axis=0)))
    # Full covariances need rows to spare, and fit a category's few values too well.
    full = len(table.X) >= 3 * K * table.X.shape[1] and not table.categories
    methods: dict[str, tuple[str, dict[str, Any]]] = {
        "k-means": ("k-means++", {}),
        "a Gaussian mixture": (
            "Gaussian mixture",
            {"covariance_type": "full" if full else "spherical"},
        ),
        "PCA + PDC": ("PCA + PDC", {}),
        "low-fuzziness PDC": ("low-fuzziness PDC", {}),
    }
    # A mixture's floor on its variances is absolute, so the units must not matter.
    data = as_data((data.X - data.mean) / (data.spread or 1))
    scores, seeds = {}, rng.integers(2**31, size=_STARTS).tolist()
    for name, (method, options) in progress(methods.items(), "other methods", len(methods)):
        best = Restarts(tuple(each_start(method, data, K, seeds, **options)), data).best
        if not best.collapsed:  # which would say more about the method than about the clusters
            scores[name] = ari(labels, best.labels)
    return scores


def refitter(model: PDC | FPDC, rng: np.random.Generator) -> Refit:
    """Fits a copy of `model`, with fewer starts and a looser stop: only the labels are used."""
    copy = clone(model).set_params(n_jobs=None, verbose=False)
    if not (isinstance(model.init, str) and model.init == "k-means"):  # whose starts are cheap
        copy.set_params(n_init=min(model.n_init, _STARTS))
    if isinstance(model, FPDC):
        copy.set_params(tol=max(model.tol, 1e-2), max_iter=min(model.max_iter, 15))

    def refit(X: Array) -> Labels:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", CollapseWarning)
            warnings.simplefilter("ignore", ConvergenceWarning)
            labels: Labels = copy.set_params(random_state=rng.integers(2**31)).fit(X).labels_
        return labels

    return refit


def _fitted(data: Any, model: Any) -> tuple[Data, PDC | FPDC]:
    """The data as the model sees it, and the model, fitted."""
    if not isinstance(model, PDC | FPDC):
        raise ValueError(
            "assess(data, model) needs a PDC, FPDC or AdaptiveFPDC as its model, such as "
            f"fe.FPDC(3).fit(data); got {type(model).__name__}."
        )
    if model.n_clusters == 1:
        raise ValueError("One cluster leaves nothing to assess: use n_clusters=2 or more.")
    if not hasattr(model, "labels_"):
        model = clone(model).set_params(verbose=True).fit(data)
    fitted = final_step(model.states_[-1]).space.data
    rows = model._new_rows(data)
    if rows.shape != fitted.X.shape or abs(rows - fitted.X).max() > fitted.resolution:
        raise ValueError(
            "The model was fitted to other rows, or to these on another scale. Pass the data that "
            "it was fitted to, or fit it to this data first."
        )
    # A model of `data.X` has forgotten the names, categories and gaps that `data` knows.
    if fitted.original is None and np.array_equal((given := as_data(data)).X, fitted.X):
        return given, model
    return fitted, model


def _notes(table: Table, n_rows: int, model: PDC | FPDC) -> Iterator[str]:
    if len(table.X) < n_rows:
        yield f"The tests used a random sample of {len(table.X):,} of the {n_rows:,} rows."
    if len(table.X) < 15 * model.n_clusters:
        yield f"With only {counted(len(table.X), 'row')}, the tests can miss real groups."
    if model.states_[-1].collapsed:
        yield "Some of the model's centres coincide. A lower fuzziness may find more."
    variances = table.X.var(axis=0)
    if variances[table.numeric].sum() < 0.99 * variances.sum():
        yield (
            "Categories and yes/no columns were shuffled to make the tables with no groups. They "
            "make a valley only where several of them agree."
        )
    if table.filled.any():
        yield "The tables with no groups were given the same gaps, and filled in the same way."


def _wrapped(sentences: Sequence[str], indent: str) -> str:
    lines = (textwrap.wrap(one, 88 - len(indent), break_on_hyphens=False) for one in sentences)
    return "\n".join(indent + line for wrapped in lines for line in wrapped)
