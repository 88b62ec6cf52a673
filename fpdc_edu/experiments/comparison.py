"""Several methods, several data sets, several starts on each."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass

import numpy as np

from ..datasets import Dataset
from ..method.data import Array
from ..method.starts import start_seeds
from ..method.validation import RandomState, as_data, check_choice, check_number, check_random_state
from ..progress import progress
from .baselines import Method, check_method
from .scores import coded
from .starts import Restarts, each_start
from .tables import counted, text_table
from .uncertainty import SCORES, Difference, Trials


@dataclass(frozen=True, eq=False, repr=False)
class Comparison(Mapping[str, tuple[Restarts, ...]]):
    """What `compare` found: for each method's name, its `Restarts` on each data set.

    It shows as a table with a row for each method. "Best start" takes, on each data set, the
    start with the lowest objective, as a user would; the other columns take every start.

    After each ± is a standard error. With several data sets, each gives one value (the mean of
    its starts), so it says how the mean would vary with new data sets. With one data set, each
    start gives a value, so it says only how the mean would vary with new starts on that data.
    To compare two rows, use `difference`.

    Examples
    --------
    >>> import fpdc_edu as fe
    >>> found = compare(["PDC", "Ward"], fe.datasets.iris(), n_starts=2)
    >>> list(found), found.best_aris("Ward").round(2)
    (['PDC', 'Ward'], array([0.73]))
    """

    _found: dict[str, tuple[Restarts, ...]]
    _good_error: float

    def errors(self, method: str) -> Array:
        """The method's error rates.

        Parameters
        ----------
        method : str
            Its name in the comparison.

        Returns
        -------
        array
            A row for each data set, a column for each start.
        """
        return np.array([found.errors for found in self[method]])

    def aris(self, method: str) -> Array:
        """The method's adjusted Rand indices.

        Parameters
        ----------
        method : str
            Its name in the comparison.

        Returns
        -------
        array
            A row for each data set, a column for each start.
        """
        return np.array([found.aris for found in self[method]])

    def best_aris(self, method: str) -> Array:
        """For each data set, the ARI of the start with the lowest objective.

        Parameters
        ----------
        method : str
            Its name in the comparison.

        Returns
        -------
        array
            One value for each data set.
        """
        return np.array([found.aris[found.runs.index(found.best)] for found in self[method]])

    def difference(self, first: str, second: str, score: str = "ari") -> Difference:
        """The first method's score minus the second's, data set by data set.

        Both met the same data sets, so what makes one easy or hard cancels. This standard error
        is often far smaller than those in the table. With one data set, starts are paired by seed.

        Parameters
        ----------
        first, second : str
            Two methods' names in the comparison.
        score : "ari", "best_ari", "error" or "good"
            A column of the table; "good" is the share of starts with at most `good_error`.

        Returns
        -------
        Difference
            It has `mean`, `standard_error`, `wins`, `losses` and `ties`, and shows as one line.

        Examples
        --------
        >>> import fpdc_edu as fe
        >>> draws = [fe.datasets.hidden_in_noise(random_state=seed) for seed in range(4)]
        >>> gain = compare(["FPDC", "PDC"], draws, n_starts=1).difference("FPDC", "PDC")
        >>> gain.wins, gain.losses, gain.mean > 2 * gain.standard_error
        (4, 0, True)
        """
        score = check_choice("score", score, list(SCORES))
        ours, theirs = self._trials(first, score), self._trials(second, score)
        return Difference(ours.values - theirs.values, ours.unit, score, first, second)

    def _trials(self, method: str, score: str) -> Trials:
        if score == "best_ari":
            return Trials(self.best_aris(method), "data set", score)
        table = self.aris(method) if score == "ari" else self.errors(method)
        if score == "good":
            table = (table <= self._good_error).astype(float)
        if len(table) == 1:
            return Trials(table[0], "start", score)
        return Trials(table.mean(axis=1), "data set", score)

    def __getitem__(self, method: str) -> tuple[Restarts, ...]:
        if method not in self._found:
            raise KeyError(f"{method!r} was not compared; the methods are {list(self)}.")
        return self._found[method]

    def __iter__(self) -> Iterator[str]:
        return iter(self._found)

    def __len__(self) -> int:
        return len(self._found)

    def __repr__(self) -> str:
        good = f"error ≤ {100 * self._good_error:g}%"
        rows = [["", good, "mean error", "mean ARI", "best start's ARI", "collapsed"]]
        for name in self:
            cells = [repr(self._trials(name, score)) for score in SCORES]
            collapsed = [run.collapsed for found in self[name] for run in found.runs]
            rows.append([name, *cells, f"{np.mean(collapsed):.0%}"])
        n_sets, n_starts = self.errors(name).shape
        if n_sets > 1:
            note = "± is one standard error, over the data sets."
        elif n_starts > 1:
            note = "± is one standard error, over the starts. It says nothing about other data."
        else:
            note = "One run is an example: it has no standard error."
        size = f"{counted(n_sets, 'data set')} × {counted(n_starts, 'start')}"
        return f"{size}\n{text_table(rows)}\n{note}"


def compare(
    methods: Iterable[str] | Mapping[str, Method],
    datasets: Dataset | Iterable[Dataset],
    n_starts: int = 5,
    *,
    good_error: float = 0.015,
    random_state: RandomState = 0,
) -> Comparison:
    """Score several methods on labelled data sets, asking each for the true number of groups.

    Parameters
    ----------
    methods : list of names, or dict from your own names to methods
        A method is as in `restarts`. Set its options with `functools.partial`.
    datasets : Dataset, or several
        Typically many draws of one simulation.
    n_starts : int
        On each data set. Every method gets the same seeds.
    good_error : float
        The table counts the starts with no more error than this. The default is the most that
        the paper reports for FPDC's commonest ending.
    random_state : int, NumPy generator or None
        Seeds the starts.

    Returns
    -------
    Comparison
        Every run of every method. It shows as a table, and `fe.plots.comparison` draws it.

    Examples
    --------
    >>> import fpdc_edu as fe
    >>> draws = [fe.datasets.four_groups(random_state=seed) for seed in range(3)]
    >>> compare(["PDC", "k-means"], draws, n_starts=2).errors("PDC").shape
    (3, 2)
    """
    named, labelled = _named(methods), _labelled(datasets)
    good_error = check_number("good_error", good_error, 0, 1)
    rng = check_random_state(random_state)
    cases = [
        (
            as_data(data),
            len(coded(np.asarray(data.labels), "labels")[0]),
            start_seeds(n_starts, rng),
        )
        for data in labelled
    ]
    found: dict[str, tuple[Restarts, ...]] = dict.fromkeys(named, ())
    for name, (data, K, seeds) in progress([(n, c) for c in cases for n in named], "comparing"):
        ended = Restarts(tuple(each_start(named[name], data, K, seeds)), data)
        _ = ended.errors, ended.aris  # scoring takes time too, so do it under the progress bar
        found[name] += (ended,)
    return Comparison(found, good_error)


def _named(methods: Iterable[str] | Mapping[str, Method]) -> dict[str, Method]:
    if isinstance(methods, Mapping):
        pairs = list(methods.items())
    else:
        several = isinstance(methods, Iterable) and not isinstance(methods, str)
        pairs = [(method, method) for method in (methods if several else [methods])]
    if not pairs or not all(isinstance(name, str) for name, _ in pairs):
        raise ValueError(
            "methods must be a list of names, such as ['FPDC', 'k-means'], or a dict that names "
            "each function, such as {'mine': fe.pdc_steps}."
        )
    return {name: check_method(method) for name, method in pairs}


def _labelled(datasets: Dataset | Iterable[Dataset]) -> list[Dataset]:
    sets = list(datasets) if isinstance(datasets, Iterable) else [datasets]
    if not sets or not all(isinstance(data, Dataset) and data.labels is not None for data in sets):
        raise ValueError(
            "datasets must be a Dataset with known labels, or a list of them, such as "
            "[fe.datasets.iris()]. Without labels, use restarts and look at the objectives."
        )
    return sets
