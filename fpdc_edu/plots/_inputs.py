"""From whatever a user has in hand to the things that a figure draws."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import Any

import numpy as np
from matplotlib.lines import Line2D
from numpy.typing import NDArray

from ..datasets import Dataset
from ..datasets.profiles import predicted
from ..drawing.classes import label_name
from ..drawing.labels import Entry, marker
from ..drawing.style import cluster_colors
from ..drawing.variables import columns, highest, separation
from ..experiments import Restarts, Run, misclassified
from ..experiments.scores import coded
from ..method import dbs
from ..method.data import Array, Data, Labels
from ..method.states import FPDCState, PDCState, State, final_step
from ..method.validation import as_data

_MOST_STATES = 100_000
_MOST_GROUPS = 100


@dataclass(frozen=True, eq=False)
class Grouped:
    """Points in groups: the clusters of a run, known groups, or all in one."""

    data: Data
    codes: Labels
    """Each point's group, as its place in `names`."""
    names: Sequence[str]
    probabilities: Array | None = None
    state: State | None = None
    """The state behind the groups, if it was reached on this very data."""
    known: bool = False
    """Whether the groups are the data's own known classes."""

    def errors(self) -> NDArray[np.bool_]:
        if self.data.known_labels is None:
            raise ValueError(
                "mark_errors=True needs known groups: cluster a Dataset that has labels, not its X."
            )
        return misclassified(np.asarray(self.data.known_labels), self.codes)

    def error_note(self, mark: str) -> str:
        wrong = self.errors()
        return f"{mark} on each error: {wrong.sum():,} of {len(wrong):,} ({wrong.mean():.1%})"


def states_of(source: Any) -> list[State]:
    """The states of a state, a generator, a list, a fitted estimator, a Run or Restarts' best.

    Anything else has none.
    """
    if isinstance(source, Restarts):
        source = source.best
    if isinstance(source, Run):
        return list(source.states)
    if isinstance(source, PDCState | FPDCState):
        return [source]
    if hasattr(source, "fit"):
        if not hasattr(source, "labels_"):
            raise ValueError(f"This {type(source).__name__} has no labels yet: call fit first.")
        return list(getattr(source, "states_", []))
    if not isinstance(source, Iterable) or hasattr(source, "shape"):
        return []
    items = iter(source)
    first = list(islice(items, 1))
    if not first and items is source:
        raise ValueError("This generator is used up. Keep its states with states = list(...).")
    if not first or not isinstance(first[0], PDCState | FPDCState):
        return []
    states = [*first, *islice(items, _MOST_STATES)]
    if len(states) > _MOST_STATES:
        raise ValueError(f"This run has over {_MOST_STATES:,} states: give it a smaller max_iter.")
    return states


def grouped(data: Any, clusters: Any = None) -> Grouped:
    """`data` in the groups that `clusters` gives, or else in those that it carries itself."""
    if own := states_of(data):
        table = final_step(own[-1]).space.data
        clusters = own[-1] if clusters is None else clusters
    elif isinstance(data, Run | Restarts) or hasattr(data, "fit"):
        raise ValueError("This result does not hold its data: pass the data first, and it second.")
    else:
        table = as_data(data)
        if isinstance(data, Dataset) and hasattr(clusters, "predict"):
            clusters = _for_these_rows(clusters, data)
    found = _grouped(table, table.known_labels if clusters is None else clusters, clusters is None)
    if len(found.codes) != len(table.X):
        raise ValueError(
            f"clusters describes {len(found.codes)} points, but the data has {len(table.X)}."
        )
    return found


def _for_these_rows(model: Any, data: Dataset) -> Any:
    """The model itself if it was fitted on these rows, and otherwise its labels for them."""
    own = states_of(model)
    if own and np.array_equal(final_step(own[-1]).space.data.X, data.X):
        return model
    labels = predicted(model, data, data._as_read())
    return model if np.array_equal(labels, getattr(model, "labels_", ())) else labels


def _grouped(table: Data, clusters: Any, known: bool) -> Grouped:
    if clusters is None:
        return Grouped(table, np.zeros(len(table.X), np.intp), ["all points"])
    if states := states_of(clusters):
        same = np.array_equal(final_step(states[-1]).space.data.X, table.X)
        return _soft(table, states[-1].probabilities, states[-1] if same else None)
    if isinstance(clusters, Restarts):
        clusters = clusters.best
    values = np.asarray(getattr(clusters, "labels_", getattr(clusters, "labels", clusters)))
    if values.ndim == 2:
        dbs(values)  # refuses a table that is not probabilities
        return _soft(table, values.astype(np.float64), None)
    distinct, codes = coded(values, "clusters")
    if len(distinct) > _MOST_GROUPS:
        raise ValueError(
            f"There are {len(distinct)} different labels, too many to colour. Pass clusters= "
            "with a group for each point, not a measurement or an ID."
        )
    if distinct.dtype.kind not in "iu":
        return Grouped(table, codes, [str(name) for name in distinct], known=known)
    noun = "group" if known else "cluster"
    if 0 <= distinct[0] <= distinct[-1] < _MOST_GROUPS:  # so that k keeps its colour in any subset
        distinct, codes = np.arange(distinct[-1] + 1), values.astype(np.intp)
    names = [(known and label_name(table, k)) or f"{noun} {k}" for k in distinct]
    return Grouped(table, codes, names, known=known)


def _soft(table: Data, p: Array, state: State | None) -> Grouped:
    return Grouped(table, p.argmax(axis=1), [f"cluster {k}" for k in range(p.shape[1])], p, state)


def telling_columns(points: Grouped, variables: Any, most: int) -> tuple[list[int], str]:
    """The variables asked for; or all; or, with a note, the `most` that have most to show."""
    data, J = points.data, len(points.data.mean)
    if variables is not None:
        return columns(data, variables, "variables"), ""
    if most >= J:
        return list(range(J)), ""
    interest, why = data.X.var(axis=0), "vary most"
    if np.ptp(points.codes):
        interest, why = separation(data.X, points.codes), "best separate the groups"
    chosen = highest(interest, most)
    return chosen.tolist(), f"the {most} of {J:,} variables that {why}"


def sample_rows(n: int, most: int) -> tuple[Labels, str]:
    """Rows to draw, shuffled so that no group always lies on top; and a note if it is not all."""
    rows = np.random.default_rng(0).permutation(n)[:most]
    return rows, f"a random {most:,} of {n:,} points" * (n > most)


def group_entries(points: Grouped, shapes: bool = True) -> list[Entry]:
    """A legend entry for each group that has points; none if there is only one."""
    present, colors = np.unique(points.codes).tolist(), cluster_colors(len(points.names))
    return [
        (Line2D([], [], ls="", marker=marker(k * shapes), color=colors[k]), points.names[k])
        for k in present * (len(present) > 1)
    ]
