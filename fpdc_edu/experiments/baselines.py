"""The methods that an experiment can name, and what one start of any of them leaves behind."""

from __future__ import annotations

import warnings
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, TypeAlias

import numpy as np
import sklearn.exceptions
from sklearn.mixture import GaussianMixture

from ..method import CollapseWarning, ConvergenceWarning, fpdc_steps, pdc_steps
from ..method.arrays import Array, Labels, read_only
from ..method.data import Data
from ..method.factors import upright_signs
from ..method.guards.checks import (
    RandomState,
    check_choice,
    check_n_clusters,
    check_random_state,
    check_whole,
)
from ..method.guards.intake import as_data
from ..method.states import PDCState, State
from ..method.tucker import default_factors
from ..method.variants.adaptive import adaptive_steps
from .kmeans import kmeans_steps
from .rivals import factorial_kmeans_steps, reduced_kmeans_steps

Steps: TypeAlias = Callable[..., Iterable[State]]
"""Called as steps(X, n_clusters, random_state=seed), like `pdc_steps`."""
Method: TypeAlias = str | Steps


@dataclass(frozen=True, eq=False, repr=False)
class Run:
    """One start of one method, run to its end."""

    labels: Labels
    objective: float
    """What the method minimises, at the end. Different methods' are not comparable."""
    objective_name: str
    settled: bool
    """False if it ran out of iterations."""
    collapsed: bool = False
    states: tuple[State, ...] = ()
    """Ready for `fe.play`. A Gaussian mixture has none."""

    def __repr__(self) -> str:
        notes = ", collapsed" * self.collapsed + ", not settled" * (not self.settled)
        return f"Run ending with {self.objective_name} {self.objective:.6g}{notes}"


def tandem_steps(
    X: Any,
    n_clusters: int,
    n_factors: int | None = None,
    *,
    then: Callable[..., Iterator[PDCState]] = kmeans_steps,
    **options: Any,
) -> Iterator[PDCState]:
    """Tandem analysis: keep the first principal components, then cluster their scores.

    Parameters
    ----------
    n_factors : int or None
        The components to keep. By default as in `fpdc_steps`: max(K − 1, 2), and at most J.
    then : `kmeans_steps` or `pdc_steps`
        The clustering, which is given the other `options`. Its states are yielded, so their
        `X` and `centers` are in the components' coordinates.

    Examples
    --------
    >>> import fpdc_edu as fe
    >>> *_, last = tandem_steps(fe.datasets.iris(), 3, then=fe.pdc_steps, random_state=0)
    >>> last.X.shape
    (150, 2)
    """
    data = as_data(X)
    K = check_n_clusters(n_clusters, data.X)
    Q = default_factors(K) if n_factors is None else check_whole("n_factors", n_factors, minimum=1)
    scores = as_data((data.X - data.mean) @ principal_axes(data, Q))
    names = tuple(f"component {q + 1}" for q in range(scores.X.shape[1]))
    reduced = replace(data, X=scores.X, mean=scores.mean, feature_names=names, image_shape=None)
    return then(reduced, K, **options)


def principal_axes(data: Data, count: int) -> Array:
    """J × count, or as many as there are: the directions of greatest variance."""
    axes = np.linalg.svd(data.triangle, full_matrices=False).Vh[:count].T
    upright: Array = axes * upright_signs(axes)
    return upright


def _kmeans_from_random_rows(
    data: Data, n_clusters: int, random_state: RandomState
) -> Iterator[PDCState]:
    """Forgy's start: the usual one before k-means++, and scikit-learn's init="random"."""
    K = check_n_clusters(n_clusters, data.X)
    rows = check_random_state(random_state).choice(len(data.X), K, replace=False)
    return kmeans_steps(data, K, init=data.X[rows])


_MIXTURE = "Gaussian mixture"
_GENERATORS: dict[str, Steps] = {
    "FPDC": fpdc_steps,
    "PDC": pdc_steps,
    "k-means": _kmeans_from_random_rows,
    "k-means++": kmeans_steps,
    "tandem": tandem_steps,
    "PCA + PDC": partial(tandem_steps, then=pdc_steps),
    "PCA + k-means": tandem_steps,
    "adaptive FPDC": adaptive_steps,
    "factorial k-means": factorial_kmeans_steps,
    "reduced k-means": reduced_kmeans_steps,
}


def check_method(method: Any) -> Method:
    if callable(method):
        steps: Steps = method
        return steps
    return check_choice("method", method, [*_GENERATORS, _MIXTURE], "or a function like pdc_steps")


def run_once(method: Method, data: Data, n_clusters: int, seed: int, **options: Any) -> Run:
    """One start. A bad ending is recorded on the run, since a hundred warnings help nobody."""
    with warnings.catch_warnings():
        for ending in (CollapseWarning, ConvergenceWarning, sklearn.exceptions.ConvergenceWarning):
            warnings.simplefilter("ignore", ending)
        if method == _MIXTURE:
            return _mixture(data, n_clusters, seed, **options)
        steps = _GENERATORS[method] if isinstance(method, str) else method
        states = tuple(steps(data, n_clusters, random_state=seed, **options))
    last = states[-1]
    settled = last.stop_reason != "max_iter"
    return Run(last.labels, last.objective, last.objective_name, settled, last.collapsed, states)


def _mixture(data: Data, n_clusters: int, seed: int, **options: Any) -> Run:
    model = GaussianMixture(check_n_clusters(n_clusters, data.X), random_state=seed, **options)
    labels = read_only(model.fit_predict(data.X))
    return Run(labels, -model.score(data.X) * len(labels), "−log likelihood", model.converged_)
