"""PDC and FPDC as scikit-learn estimators: restarts and bookkeeping around the generators."""

from __future__ import annotations

import warnings
from collections import deque
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any, ClassVar, Self

import numpy as np
from joblib import Parallel, delayed
from sklearn.base import (
    BaseEstimator,
    ClassNamePrefixFeaturesOutMixin,
    ClusterMixin,
    TransformerMixin,
)
from sklearn.utils.validation import check_is_fitted

from .datasets import Dataset
from .datasets.original import Original
from .method import CollapseWarning, ConvergenceWarning, Distance, fpdc_steps, pdc_steps
from .method.data import Array, Data, Labels
from .method.starts import Init, KMeansStart, best_start, start_seeds
from .method.states import final_step
from .method.stopping import FPDC_MAX_ITER, PDC_MAX_ITER, TOL
from .method.tucker import Ranks
from .method.validation import RandomState, as_data, column_names, in_order_of, mismatch
from .method.variants.adaptive import ADAPTIVE_TOL, adaptive_steps
from .progress import progress

__all__ = ["FPDC", "PDC", "AdaptiveFPDC"]


class _BestOfStarts(ClusterMixin, BaseEstimator):  # type: ignore[misc]
    """Runs a generator from several starts and keeps the run with the lowest objective."""

    _steps: ClassVar[Callable[..., Iterator[Any]]]

    # For estimators that were stored before they had these arguments.
    fuzziness: float | None = 2.0
    shape = "round"
    whiten = False
    _table: Original | None = None

    def fit(self, X: Any, y: Any = None) -> Self:
        """Cluster the rows of X.

        Parameters
        ----------
        X : array, DataFrame or Dataset, n × J
            The data. It is copied.
        y : None
            Ignored.

        Returns
        -------
        self
            The estimator, fitted.
        """
        data = as_data(X)
        options = self.get_params()
        n_jobs, verbose = options.pop("n_jobs"), options.pop("verbose")
        seeds = start_seeds(options.pop("n_init"), options.pop("random_state"), "n_init")
        if isinstance(self.init, str) and self.init == "k-means":
            # The starts go to k-means, and the method itself runs once.
            options["init"], seeds = KMeansStart(len(seeds)), seeds[:1]
        run = partial(type(self)._steps, data, **self._comparable(data, options, seeds[0]))

        best = 0
        if len(seeds) > 1 and isinstance(self.init, str):
            finished = Parallel(n_jobs, return_as="generator")(
                delayed(_final_objective)(run, seed) for seed in seeds
            )
            watched = progress(finished, "starts", len(seeds)) if verbose else finished
            best = best_start(np.fromiter(watched, float))

        # Running the winner again is cheaper than keeping every run, and it alone may warn.
        self.states_ = list(run(random_state=seeds[best]))
        self._keep(self.states_[-1])
        self.n_features_in_ = data.X.shape[1]
        was_read = isinstance(X, Dataset) and X._source is not None
        self._table = data.original or (Original(data.feature_names, data.X) if was_read else None)
        if _text_names(X):
            self.feature_names_in_ = np.array(data.feature_names, dtype=object)
        elif hasattr(self, "feature_names_in_"):
            del self.feature_names_in_
        return self

    def _keep(self, last: Any) -> None:
        """Set the attributes that come from the run's last state."""
        self.cluster_centers_, self.labels_ = last.centers.copy(), last.labels.copy()
        self.jdf_, self.objective_, self.n_iter_ = last.jdf, last.objective, last.iteration
        self.sizes_, self.covariances_ = last.sizes, last.covariances

    def predict_proba(self, X: Any) -> Array:
        """Give each row its probability of belonging to each cluster.

        Parameters
        ----------
        X : array, DataFrame or Dataset, n × J
            Rows with the columns that `fit` saw.

        Returns
        -------
        array, n × K
            The probabilities. Each row sums to 1.
        """
        return np.concatenate([p for _, p in self._evaluate(X)])

    def predict(self, X: Any) -> Labels:
        """Give each row its most probable cluster.

        Parameters
        ----------
        X : array, DataFrame or Dataset, n × J
            Rows with the columns that `fit` saw.

        Returns
        -------
        array of n integers
            The clusters, counted from 0.
        """
        labels: Labels = self.predict_proba(X).argmax(axis=1)
        return labels

    def score(self, X: Any, y: Any = None) -> float:
        """Minus the JDF of X, so that higher is better.

        More clusters or fewer factors raise it whatever the data. To choose those, use
        `fe.choose_clusters`, or give a grid search another `scoring`.

        Parameters
        ----------
        X : array, DataFrame or Dataset, n × J
            Rows with the columns that `fit` saw.
        y : None
            Ignored.

        Returns
        -------
        float
            Minus the sum of the rows' joint distances to the fitted centres.
        """
        evaluated = self._evaluate(X)
        step = final_step(self.states_[-1])
        return -float(sum(step.rule.jdf(p, d) for d, p in evaluated))

    def _evaluate(self, X: Any) -> list[tuple[Array, Array]]:
        check_is_fitted(self)
        step = final_step(self.states_[-1])
        # New rows are measured from the training mean, exactly as the training rows were.
        new = Data(self._new_rows(X), step.space.data.mean, ())
        return [step.evaluate(step.space.points(rows)) for rows in new.centered()]

    def _new_rows(self, X: Any) -> Array:
        """X, checked, with its columns as they were in `fit`."""
        data = final_step(self.states_[-1]).space.data
        if (table := self._table or data.original) is not None:
            from .tables.new_rows import in_model_units  # needs pandas

            X = in_model_units(X, table, data.X)
        fitted, given = list(getattr(self, "feature_names_in_", ())), _text_names(X)
        if fitted and given and set(fitted).isdisjoint(given):
            raise ValueError(f"X must have the data's columns, but {mismatch(given, fitted)}.")
        rows = in_order_of(fitted, X, "X")
        if rows.shape[1] != self.n_features_in_:
            raise ValueError(
                f"X has {rows.shape[1]} features, but {type(self).__name__} is expecting "
                f"{self.n_features_in_} features as input."
            )
        return rows

    def _comparable(self, data: Data, options: dict[str, Any], seed: int) -> dict[str, Any]:
        """The options under which the starts' objectives can be compared."""
        return options


class PDC(_BestOfStarts):
    """Probabilistic distance clustering, from the best of several starts.

    `pdc_steps` makes each run, and says more about the options.

    Parameters
    ----------
    n_clusters : int
        K.
    init : "k-means++", "k-means", "random" or a K × J array
        Where the centres begin.
    distance : "squared", "euclidean" or a `Distance`
        How far a point is from a centre.
    weights : "matched" or "printed"
        "printed" is the paper's p²/d, under which the JDF can rise.
    principle : "inverse" or "exponential"
        Which is constant for a point: p·d, or p·e^d.
    adjust_sizes : bool
        Learn a size for each cluster.
    fuzziness : float
        The exponent m > 1. The paper's is 2, and a lower m is the cure for collapse.
    shape : "round", "gaussian" or "student"
        The last two give each cluster an ellipse.
    max_iter : int
        The most updates in a run.
    tol : float
        Stop when no centre moves more than this share of the data's spread.
    n_init : int
        The number of starts, of which the one with the lowest objective is kept. With
        `init="k-means"` they are starts of k-means, and one run follows.
    n_jobs : int or None
        Processes to share the runs among. The result does not depend on it.
    random_state : int, NumPy generator or None
        Seeds the starts.
    verbose : bool
        Show a progress bar when several runs take long.

    Attributes
    ----------
    cluster_centers_ : array, K × J
        The centres, in the units of X.
    labels_ : array of n integers
        Each row's most probable cluster.
    jdf_ : float
        The joint distance function at the end.
    objective_ : float
        What the runs are compared by. With the defaults it is the JDF.
    sizes_ : array of K floats, or None
        The clusters' sizes, which sum to n. None without `adjust_sizes`.
    covariances_ : array, K × J × J, or None
        The clusters' ellipses. None if they are round.
    n_iter_ : int
        The updates that the kept run made.
    states_ : list of PDCState
        Every state of the kept run, ready for `fe.play`. They hold a copy of the data.
    n_features_in_ : int
        J.
    feature_names_in_ : array of J strings
        The columns' names. Set only if all of them are text.

    Examples
    --------
    >>> model = PDC(n_clusters=2, random_state=0).fit([[0.0], [1.0], [9.0], [10.0]])
    >>> np.sort(model.cluster_centers_.round(1), axis=None)
    array([0.5, 9.5])
    """

    _steps = staticmethod(pdc_steps)

    def __init__(
        self,
        n_clusters: int = 3,
        *,
        init: Init = "k-means++",
        distance: str | Distance = "squared",
        weights: str = "matched",
        principle: str = "inverse",
        adjust_sizes: bool = False,
        fuzziness: float = 2.0,
        shape: str = "round",
        max_iter: int = PDC_MAX_ITER,
        tol: float = TOL,
        n_init: int = 10,
        n_jobs: int | None = None,
        random_state: RandomState = None,
        verbose: bool = False,
    ) -> None:
        _remember(self, locals())


class FPDC(ClassNamePrefixFeaturesOutMixin, TransformerMixin, _BestOfStarts):  # type: ignore[misc]
    """Factor PD-clustering, from the best of several starts.

    `fpdc_steps` makes each run, and says more about the options.

    Parameters
    ----------
    n_clusters : int
        K.
    n_factors : int, float or None
        Q, by default max(K − 1, 2). A share such as 0.9 settles Q on the first start, for all.
    ranks : (R, Q, S) or None
        All three Tucker3 ranks, instead of `n_factors`.
    tensor : "signed" or "absolute"
        Whether the tensor holds x − c or its absolute value.
    subspace : "tucker" or "joint"
        "joint" replaces Tucker3 by a step under which the objective never rises.
    whiten : bool
        Measure the variables by their spread within the clusters before choosing the factors.
    stop : "centers" or "jdf"
        Stop when the centres do, or at the first pass that fails to lower the JDF.
    init : "k-means++", "k-means", "random" or a K × J array
        Where the centres begin.
    distance : "squared", "euclidean" or a `Distance`
        How far a point is from a centre.
    weights : "matched" or "printed"
        "printed" is the paper's p²/d, under which the JDF can rise.
    principle : "inverse" or "exponential"
        Which is constant for a point: p·d, or p·e^d.
    adjust_sizes : bool
        Learn a size for each cluster.
    fuzziness : float
        The exponent m > 1. The paper's is 2, and a lower m is the cure for collapse.
    shape : "round", "gaussian" or "student"
        The last two give each cluster an ellipse.
    max_iter : int
        The most passes in a run.
    tol : float
        Stop when no centre moves more than this share of the data's spread.
    n_init : int
        The number of starts, of which the one with the lowest objective is kept. With
        `init="k-means"` they are starts of k-means, and one run follows.
    n_jobs : int or None
        Processes to share the runs among. The result does not depend on it.
    random_state : int, NumPy generator or None
        Seeds the starts.
    verbose : bool
        Show a progress bar when several runs take long.

    Attributes
    ----------
    cluster_centers_ : array, K × J
        The centres, in the units of X.
    labels_ : array of n integers
        Each row's most probable cluster.
    components_ : array, Q × J
        The loadings, a row for each factor.
    jdf_ : float
        The joint distance function at the end, in the factors.
    objective_ : float
        What the runs are compared by. With the defaults it is the JDF.
    sizes_ : array of K floats, or None
        The clusters' sizes, which sum to n. None without `adjust_sizes`.
    covariances_ : array, K × Q × Q, or None
        The clusters' ellipses, in the factors. None if they are round.
    n_iter_ : int
        The passes that the kept run made.
    states_ : list of FPDCState
        Every state of the kept run, ready for `fe.play`. They hold a copy of the data.
    n_features_in_ : int
        J.
    feature_names_in_ : array of J strings
        The columns' names. Set only if all of them are text.

    Examples
    --------
    >>> import fpdc_edu as fe
    >>> data = fe.datasets.wine().standardized()
    >>> FPDC(n_clusters=3, random_state=0).fit(data).transform(data).shape
    (178, 2)
    """

    _steps = staticmethod(fpdc_steps)

    def __init__(
        self,
        n_clusters: int = 3,
        n_factors: int | float | None = None,
        *,
        ranks: Ranks | None = None,
        tensor: str = "signed",
        subspace: str = "tucker",
        whiten: bool = False,
        stop: str = "centers",
        init: Init = "k-means++",
        distance: str | Distance = "squared",
        weights: str = "matched",
        principle: str = "inverse",
        adjust_sizes: bool = False,
        fuzziness: float = 2.0,
        shape: str = "round",
        max_iter: int = FPDC_MAX_ITER,
        tol: float = TOL,
        n_init: int = 10,
        n_jobs: int | None = None,
        random_state: RandomState = None,
        verbose: bool = False,
    ) -> None:
        _remember(self, locals())

    def _keep(self, last: Any) -> None:
        super()._keep(last)
        self.components_: Array = last.loadings.T.copy()
        self._n_features_out = len(self.components_)

    def transform(self, X: Any) -> Array:
        """Project rows onto the factors.

        Parameters
        ----------
        X : array, DataFrame or Dataset, n × J
            Rows with the columns that `fit` saw.

        Returns
        -------
        array, n × Q
            The scores XB.
        """
        check_is_fitted(self)
        return self._new_rows(X) @ self.components_.T

    def _comparable(self, data: Data, options: dict[str, Any], seed: int) -> dict[str, Any]:
        if not isinstance(self.n_factors, float | np.floating):
            return options
        brief: dict[str, Any] = options | {"max_iter": 2, "tol": 0, "random_state": seed}
        first = next(type(self)._steps(data, **brief))
        return {**options, "n_factors": first.loadings.shape[1]}


class AdaptiveFPDC(FPDC):
    """FPDC that learns the clusters' shapes and sizes, and whitens before it picks its factors.

    It is `FPDC` with other defaults. `fe.experiments.adaptive_steps` makes each run.

    Parameters
    ----------
    n_clusters : int
        K.
    n_factors : int, float or None
        Q, by default K and at least 2. A share such as 0.9 takes the fewest that explain it.
    whiten : bool
        Measure the variables by their spread within the clusters before choosing the factors.
    init : "k-means", "k-means++", "random" or a K × J array
        "k-means" starts from the best of `n_init` runs of k-means. It also tries k-means on
        sphered data, which sees groups in quiet directions, and takes that start if it leads to
        a clearly better fit. "k-means++" makes `n_init` whole runs, each from K distant rows.
    adjust_sizes : bool
        Learn a size for each cluster.
    fuzziness : float or None
        The exponent m > 1. By default 1 + 2/Q and at most 1.5, so that the mean cannot attract
        the centres.
    shape : "round", "gaussian" or "student"
        The last two give each cluster an ellipse.
    max_iter : int
        The most passes in a run.
    tol : float
        Stop when no centre moves more than this share of the data's spread.
    n_init : int
        The number of starts: of k-means if `init="k-means"`, or else of whole runs.
    n_jobs : int or None
        Processes to share the runs among. The result does not depend on it.
    random_state : int, NumPy generator or None
        Seeds the starts.
    verbose : bool
        Show a progress bar when several runs take long.

    Attributes
    ----------
    cluster_centers_ : array, K × J
        The centres, in the units of X.
    labels_ : array of n integers
        Each row's most probable cluster.
    components_ : array, Q × J
        The loadings, a row for each factor.
    jdf_ : float
        The joint distance function at the end, in the factors.
    objective_ : float
        With whitening, the log determinant of the covariance within the clusters, plus twice
        the entropy of their shares of the rows. Lower is better.
    sizes_ : array of K floats, or None
        The clusters' sizes, which sum to n. None without `adjust_sizes`.
    covariances_ : array, K × Q × Q, or None
        The clusters' ellipses, in the factors. None if they are round.
    n_iter_ : int
        The passes that the kept run made.
    states_ : list of FPDCState
        Every state of the kept run, ready for `fe.play`. They hold a copy of the data.
    n_features_in_ : int
        J.
    feature_names_in_ : array of J strings
        The columns' names. Set only if all of them are text.

    Examples
    --------
    >>> import fpdc_edu as fe
    >>> data = fe.datasets.iris()
    >>> model = AdaptiveFPDC(n_clusters=3, random_state=0).fit(data)
    >>> fe.experiments.ari(data.labels, model.labels_) > 0.85
    True
    """

    _steps = staticmethod(adaptive_steps)

    def __init__(
        self,
        n_clusters: int = 3,
        n_factors: int | float | None = None,
        *,
        whiten: bool = True,
        init: Init = "k-means",
        adjust_sizes: bool = True,
        fuzziness: float | None = None,
        shape: str = "gaussian",
        max_iter: int = FPDC_MAX_ITER,
        tol: float = ADAPTIVE_TOL,
        n_init: int = 10,
        n_jobs: int | None = None,
        random_state: RandomState = None,
        verbose: bool = False,
    ) -> None:
        _remember(self, locals())


def _text_names(X: Any) -> list[str]:
    """As in scikit-learn, columns have names only if all of them are text."""
    names = column_names(X) or []
    return names if all(isinstance(name, str) for name in names) else []


def _remember(estimator: _BestOfStarts, arguments: dict[str, Any]) -> None:
    """Store each argument of `__init__` under its own name, as scikit-learn requires."""
    for name in estimator._get_param_names():
        setattr(estimator, name, arguments[name])


def _final_objective(run: Callable[..., Iterator[Any]], seed: int) -> float:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", CollapseWarning)
        warnings.simplefilter("ignore", ConvergenceWarning)
        return float(deque(run(random_state=seed), maxlen=1)[0].objective)
