"""One method, one data set, many starts."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from ..method.data import Array, Data, read_only
from ..method.starts import best_start, start_seeds
from ..method.validation import RandomState, as_data
from ..progress import progress
from .baselines import Method, Run, check_method, run_once
from .scores import ari, error_rate
from .tables import counted, text_table

SAME_ENDING = 1e-3
"""Runs whose objectives are within this share of each other count as ending alike."""


@dataclass(frozen=True, eq=False, repr=False)
class Restarts:
    """What `restarts` found. It shows as a short summary.

    Attributes
    ----------
    runs : tuple of Run
        One for each start, in the order of their seeds.

    Examples
    --------
    >>> import fpdc_edu as fe
    >>> found = restarts("k-means++", fe.datasets.iris(), 3, n_starts=5)
    >>> len(found.runs), bool(found.best.objective == found.objectives.min())
    (5, True)
    """

    runs: tuple[Run, ...]
    _data: Data

    @property
    def objectives(self) -> Array:
        """Each run's final objective: the JDF for PDC and FPDC."""
        return np.array([run.objective for run in self.runs])

    @cached_property
    def errors(self) -> Array:
        """Each run's `error_rate` against the data's known groups."""
        return self._scored(error_rate)

    @cached_property
    def aris(self) -> Array:
        """Each run's `ari` against the data's known groups."""
        return self._scored(ari)

    @property
    def best(self) -> Run:
        """The run with the lowest objective: the one to keep, not knowing the groups."""
        return self.runs[best_start(self.objectives)]

    @cached_property
    def modal(self) -> tuple[Run, ...]:
        """The runs with the commonest ending: the most whose objectives lie within 0.1 %."""
        values = self.objectives
        ordered = np.sort(values)
        reach = ordered + SAME_ENDING * np.abs(ordered)
        first = (np.searchsorted(ordered, reach, "right") - np.arange(len(ordered))).argmax()
        inside = (ordered[first] <= values) & (values <= reach[first])
        return tuple(self.runs[i] for i in np.flatnonzero(inside))

    def _scored(self, score: Callable[[Any, Any], float]) -> Array:
        if self._data.known_labels is None:
            raise ValueError(
                "Errors and ARIs need known groups: pass a Dataset that has labels, not its X."
            )
        groups = np.asarray(self._data.known_labels)
        return read_only(np.array([score(groups, run.labels) for run in self.runs]))

    def __repr__(self) -> str:
        endings = {"lowest": self.best, "commonest": self.modal[0]}
        endings["highest"] = self.runs[int(self.objectives.argmax())]
        scored = self._data.known_labels is not None
        rows = [["ending", self.best.objective_name, "starts", *["error"] * scored]]
        for name, run in endings.items():
            alike = np.isclose(self.objectives, run.objective, rtol=SAME_ENDING, atol=0).sum()
            count = len(self.modal) if run in self.modal else alike
            error = [f"{self.errors[self.runs.index(run)]:.1%}"] if scored else []
            rows.append([name, f"{run.objective:.5g}", str(count), *error])
        troubles = {
            "collapsed": sum(run.collapsed for run in self.runs),
            "not settled": sum(not run.settled for run in self.runs),
        }
        title = [counted(len(self.runs), "start"), *(f"{n} {t}" for t, n in troubles.items() if n)]
        return f"{', '.join(title)}\n{text_table(rows)}"


def restarts(
    method: Method,
    X: Any,
    n_clusters: int,
    n_starts: int = 100,
    *,
    random_state: RandomState = 0,
    **options: Any,
) -> Restarts:
    """Run one method from many starts, keeping every run.

    A run that collapses or fails to settle gives no warning here: the result counts them.

    Parameters
    ----------
    method : str or function
        A function like `pdc_steps`, or one of these names.

        - Ours: "PDC", "FPDC" and "adaptive FPDC". One start of the last is a whole fit of
          `AdaptiveFPDC`, since it searches among many starts of k-means.
        - FPDC's controls: "PCA + PDC", and "low-fuzziness PDC", which is PDC at the fuzziness
          that a `CollapseWarning` would suggest for X.
        - Rivals: "k-means" (from K random rows), "k-means++", "PCA + k-means" (also called
          "tandem"), "factorial k-means", "reduced k-means" and "Ward". Ward's method has no
          random start, but takes a sample of a table with over 5,000 rows.
        - scikit-learn's mixtures, run until they converge (`tol=1e-10`): "Gaussian mixture", with
          a full covariance for each cluster; "tied mixture"; and "diagonal mixture".
    X : array, DataFrame or Dataset
        Errors and ARIs need a Dataset with labels.
    n_clusters : int
        K.
    n_starts : int
        The number of runs.
    random_state : int, NumPy generator or None
        Seeds the starts. Methods given the same one get the same seeds, start for start.
    **options
        Passed to the method, such as `init="random"`.

    Returns
    -------
    Restarts
        Every run, with its objective and scores.

    Examples
    --------
    >>> import fpdc_edu as fe
    >>> found = restarts("PDC", fe.datasets.iris(), 3, n_starts=5)
    >>> len(found.modal), round(found.best.objective, 1), found.errors.round(2)
    (5, 60.5, array([0.11, 0.11, 0.11, 0.11, 0.11]))
    """
    data, seeds = as_data(X), start_seeds(n_starts, random_state)
    runs = each_start(check_method(method), data, n_clusters, seeds, **options)
    return Restarts(tuple(progress(runs, "starts", len(seeds))), data)


def each_start(
    method: Method, data: Data, n_clusters: int, seeds: list[int], **options: Any
) -> Iterator[Run]:
    return (run_once(method, data, n_clusters, seed, **options) for seed in seeds)
