"""The objective against the iteration, for one run or many."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from itertools import chain
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator

from ..drawing.canvas import axes
from ..drawing.labels import Entry, add_footnote, add_legend, name_axes
from ..drawing.style import RISE, cluster_colors
from ..experiments import Restarts
from ..experiments.scores import objectives_of, rises
from ..method.states import FPDCState, State
from ._inputs import states_of

_MOST_RUNS = 200
_MOST_DOTS = 40
_LOG_BEYOND = 30
"""If the highest value is this many times the lowest, a linear axis would hide the ending."""
_LEAST_SPAN = 0.002
"""Of the axis, as a share of the values, so that a settled run looks flat."""


def jdf_traces(runs: Any, *, ax: Axes | None = None) -> Axes:
    """Draw the JDF (or a variant's objective) at each iteration, marking every rise.

    Parameters
    ----------
    runs : a run, several runs, or a dict from names to either
        A run is a generator or list of states, a fitted `PDC` or `FPDC`, or a `Run`. Several are
        a list of those, or `Restarts`. Each name gets a colour. To leave out the first
        iterations, slice the states.
    ax : Axes or None

    Examples
    --------
    >>> import fpdc_edu as fe
    >>> jdf_traces(fe.experiments.restarts("FPDC", fe.datasets.iris(), 3, 5)).get_xlabel()
    'pass'
    """
    named = runs if isinstance(runs, Mapping) else {"": runs}
    bundles = {str(name): _several(each) for name, each in named.items()}
    if not bundles:
        raise ValueError("runs is an empty dict: give it at least one name and its states.")
    ax = axes(ax, 6.4, 3.8)
    entries: list[Entry] = []
    up: list[tuple[float, float]] = []
    for (name, bundle), color in zip(bundles.items(), cluster_colors(len(bundles)), strict=True):
        drawn = bundle[:_MOST_RUNS]
        for states in drawn:
            steps, values = np.array([state.iteration for state in states]), objectives_of(states)
            dotted = [-1] if len(drawn) > 1 or len(states) > _MOST_DOTS else None
            alpha = max(len(drawn) ** -0.4, 0.25)
            ax.plot(steps, values, "o-", color=color, ms=4, markevery=dotted, alpha=alpha)
            up += zip(steps[1:][rises(values)], values[1:][rises(values)], strict=True)
        entries += [(Line2D([], [], color=color, lw=2), name)] * (named is runs)
    if up:
        size = 7 if len(up) <= _MOST_DOTS else 3.5
        (marks,) = ax.plot(*np.transpose(up), "^", color=RISE, markersize=size, label="rises")
        entries.append((marks, "went up"))

    low, high = ax.dataLim.intervaly
    if 0 < _LOG_BEYOND * low < high:
        ax.set_yscale("log")
    else:
        ax.ticklabel_format(axis="y", useOffset=False)
        if high - low < (least := _LEAST_SPAN * abs(high)):
            ax.set_ylim((low + high - least) / 2, (low + high + least) / 2)
    ax.xaxis.set_major_locator(MaxNLocator("auto", integer=True, min_n_ticks=1))
    ends = [states[-1] for bundle in bundles.values() for states in bundle]
    units = {"pass" if isinstance(end, FPDCState) else "iteration" for end in ends}
    names = {end.objective_name for end in ends}
    name_axes(ax, " or ".join(sorted(units)), names.pop() if len(names) == 1 else "own objective")
    add_legend(ax, entries, loc="best")
    too_many = max(map(len, bundles.values()))
    add_footnote(ax, f"the first {_MOST_RUNS} of {too_many:,} runs" * (too_many > _MOST_RUNS))
    return ax


def _several(runs: Any) -> list[list[State]]:
    if isinstance(runs, Restarts):
        runs = runs.runs
    if isinstance(runs, Iterable) and not isinstance(runs, str):
        items = iter(runs)
        first = next(items, None)
        if isinstance(first, State):
            return [states_of(chain([first], items))]
        bundle = [states_of(each) for each in chain([first], items)]
    else:
        bundle = [states_of(runs)]
    if not all(bundle):
        raise ValueError(
            "runs must hold states, as fe.pdc_steps(X, 3), a fitted PDC or FPDC, or restarts of "
            "those do. A generator can be used only once: keep it with states = list(...)."
        )
    return bundle
