"""The methods that an experiment can name, and what one start of any of them leaves behind."""

from __future__ import annotations

import warnings
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, TypeAlias

import numpy as np
import sklearn.exceptions
from sklearn.cluster import AgglomerativeClustering
from sklearn.metrics import pairwise_distances_argmin
from sklearn.mixture import GaussianMixture

from ..method import CollapseWarning, ConvergenceWarning, fpdc_steps, pdc_steps
from ..method.data import Array, Data, Labels, read_only
from ..method.starts import Init, group_means, starting_centers
from ..method.states import PDCState, State
from ..method.stopping import lower_fuzziness
from ..method.tucker import default_factors, upright_signs
from ..method.validation import (
    RandomState,
    as_data,
    check_choice,
    check_n_clusters,
    check_random_state,
    check_table,
    check_whole,
    column_names,
)
from ..method.variants.adaptive import adaptive_steps
from .kmeans import kmeans_steps
from .rivals import factorial_kmeans_steps, reduced_kmeans_steps

Steps: TypeAlias = Callable[..., Iterable[State]]
"""Called as steps(X, n_clusters, random_state=seed), like `pdc_steps`."""
Method: TypeAlias = str | Steps

CONVERGED: dict[str, Any] = {"tol": 1e-10, "max_iter": 10_000}
"""For scikit-learn's mixtures. At their own `tol` of 0.001, EM often stops on a plateau."""
WARD_ROWS = 5000
"""Ward's method holds every pair's distance, so it sees at most this many rows: 100 MB."""


@dataclass(frozen=True, eq=False, repr=False)
class Run:
    """One start of one method, run to its end.

    Attributes
    ----------
    labels : array of n integers
        Each row's cluster.
    objective : float
        What the method minimises, at the end. It cannot be compared between methods.
    objective_name : str
        What that is called.
    settled : bool
        False if the run used all its iterations before it converged.
    collapsed : bool
        Whether two or more centres coincide.
    states : tuple
        Every state, ready for `fe.play`. The mixtures and Ward's method have none.

    Examples
    --------
    >>> import fpdc_edu as fe
    >>> fe.experiments.restarts("PDC", fe.datasets.iris(), 3, n_starts=2).best
    Run ending with JDF 60.5057
    """

    labels: Labels
    objective: float
    objective_name: str
    settled: bool
    collapsed: bool = False
    states: tuple[State, ...] = ()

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
    X : array, DataFrame or Dataset, n × J
        The data.
    n_clusters : int
        K.
    n_factors : int or None
        Q, the components to keep. By default as in `fpdc_steps`: max(K − 1, 2), and at most J.
    then : `kmeans_steps` or `pdc_steps`
        The clustering.
    **options
        Passed to `then`. Centres given as `init` are K × J, in the original variables as for
        `fpdc_steps`, or K × Q, in the components. Where Q = J they are read as components,
        unless they are rows of X or a frame with its column names.

    Yields
    ------
    PDCState
        The states of `then`, whose `X` and `centers` are in the components' coordinates.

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
    axes = principal_axes(data, Q)
    if _in_variables(options.get("init"), data, axes.shape[1]):
        options["init"] = (starting_centers(data, K, options["init"], None) - data.mean) @ axes
    scores = as_data((data.X - data.mean) @ axes)
    names = tuple(f"component {q + 1}" for q in range(scores.X.shape[1]))
    reduced = replace(data, X=scores.X, mean=scores.mean, feature_names=names, image_shape=None)
    return then(reduced, K, **options)


def _in_variables(init: Init | None, data: Data, Q: int) -> bool:
    """Whether `init` holds centres in the data's own variables, and not in its Q components."""
    if init is None or isinstance(init, str):
        return False
    centers = check_table(init, "init")
    if centers.shape[1] != Q or not set(column_names(init) or ()).isdisjoint(data.feature_names):
        return True
    return data.X.shape[1] == Q and all((c == data.X).all(axis=1).any() for c in centers)


def principal_axes(data: Data, count: int) -> Array:
    """J × count, or as many as there are: the directions of greatest variance."""
    axes = np.linalg.svd(data.r_factor, full_matrices=False).Vh[:count].T
    upright: Array = axes * upright_signs(axes)
    return upright


def _kmeans_from_random_rows(
    data: Data, n_clusters: int, random_state: RandomState, **options: Any
) -> Iterator[PDCState]:
    """Forgy's start: the usual one before k-means++, and scikit-learn's init="random"."""
    K = check_n_clusters(n_clusters, data.X)
    rows = check_random_state(random_state).choice(len(data.X), K, replace=False)
    return kmeans_steps(data, K, init=data.X[rows], **options)


def _low_fuzziness_pdc(data: Data, n_clusters: int, **options: Any) -> Iterator[PDCState]:
    """PDC at the fuzziness that a collapse warning would suggest for this data: at most 1.4."""
    start = next(pdc_steps(data, 1, init=data.X[:1]))
    defaults: dict[str, Any] = {"fuzziness": lower_fuzziness(start) or 1.0001}
    return pdc_steps(data, n_clusters, **defaults | options)


def _mixture(data: Data, n_clusters: int, seed: int, **options: Any) -> Run:
    K = check_n_clusters(n_clusters, data.X)
    model = GaussianMixture(K, random_state=seed, **CONVERGED | options)
    labels = read_only(model.fit_predict(data.X))
    return Run(labels, -model.score(data.X) * len(labels), "−log likelihood", model.converged_)


def _ward(data: Data, n_clusters: int, seed: int) -> Run:
    """A long table is sampled, and each row then joins the nearest cluster's mean."""
    X, K = data.X - data.mean, check_n_clusters(n_clusters, data.X)
    size, labels = max(WARD_ROWS, K), np.zeros(len(X), dtype=np.intp)
    if len(X) > size:
        sample = X[check_random_state(seed).choice(len(X), size, replace=False)]
        means = group_means(sample, AgglomerativeClustering(K).fit_predict(sample))
        labels = np.unique(pairwise_distances_argmin(X, means), return_inverse=True)[1]
    elif K > 1:
        labels = AgglomerativeClustering(K).fit_predict(X)
    within = float(((X - group_means(X, labels)[labels]) ** 2).sum())
    return Run(read_only(labels), within, "within sum of squares", settled=True)


_FITS: dict[str, Callable[..., Run]] = {
    "Gaussian mixture": _mixture,
    "tied mixture": partial(_mixture, covariance_type="tied"),
    "diagonal mixture": partial(_mixture, covariance_type="diag"),
    "Ward": _ward,
}
_GENERATORS: dict[str, Steps] = {
    "FPDC": fpdc_steps,
    "PDC": pdc_steps,
    "k-means": _kmeans_from_random_rows,
    "k-means++": kmeans_steps,
    "tandem": tandem_steps,
    "PCA + PDC": partial(tandem_steps, then=pdc_steps),
    "low-fuzziness PDC": _low_fuzziness_pdc,
    "PCA + k-means": tandem_steps,
    "adaptive FPDC": adaptive_steps,
    "factorial k-means": factorial_kmeans_steps,
    "reduced k-means": reduced_kmeans_steps,
}


def check_method(method: Any) -> Method:
    if callable(method):
        steps: Steps = method
        return steps
    return check_choice("method", method, [*_GENERATORS, *_FITS], "or a function like pdc_steps")


def run_once(method: Method, data: Data, n_clusters: int, seed: int, **options: Any) -> Run:
    """One start. A bad ending is recorded on the run, since a hundred warnings help nobody."""
    with warnings.catch_warnings():
        for ending in (CollapseWarning, ConvergenceWarning, sklearn.exceptions.ConvergenceWarning):
            warnings.simplefilter("ignore", ending)
        if isinstance(method, str) and method in _FITS:
            return _FITS[method](data, n_clusters, seed, **options)
        steps = _GENERATORS[method] if isinstance(method, str) else method
        states = tuple(steps(data, n_clusters, random_state=seed, **options))
    last = states[-1]
    settled = last.stop_reason != "max_iter"
    return Run(last.labels, last.objective, last.objective_name, settled, last.collapsed, states)
