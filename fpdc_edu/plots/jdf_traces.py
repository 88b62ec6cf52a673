"""The objective against the iteration, for one run or many."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from itertools import chain
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator

from ..animation.trace import residual_of, takes_residual
from ..drawing.canvas import axes
from ..drawing.labels import Entry, add_footnote, add_legend, name_axes
from ..drawing.rises import RiseMarks, change
from ..drawing.style import RISE, cluster_colors
from ..experiments import Restarts
from ..experiments.scores import objectives_of
from ..method.data import Array
from ..method.states import FPDCState, State, final_step
from ._inputs import states_of

_MOST_RUNS = 200
_MOST_DOTS = 40
_LOG_BEYOND = 30
"""If the highest value is this many times the lowest, a linear axis would hide the ending."""
_LEAST_SPAN = 0.002
"""Of the axis, as a share of the values, so that a settled run looks flat."""


def jdf_traces(runs: Any, *, residual: bool = False, ax: Axes | None = None) -> Axes:
    """Draw the JDF (or a variant's objective) at each iteration, marking each rise by its size.

    Parameters
    ----------
    runs : a run, several runs, or a dict from names to either
        A run is a generator or list of states, a fitted `PDC` or `FPDC`, or a `Run`. Several are
        a list of those, or `Restarts`. Each name gets a colour. To leave out the first
        iterations, slice the states.
    residual : bool
        Add to FPDC's JDF what its factors leave out, Σ ‖x − BBᵀx‖², as the player does. Each pass
        has its own subspace, so only this sum can be compared from pass to pass. It needs plain
        squared distances and orthonormal loadings.
    ax : Axes or None
        Where to draw. By default on a new figure.

    Returns
    -------
    Axes
        The Axes drawn on.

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
    moves: list[Array] = []
    names: set[str] = set()
    leaps = False
    for (name, bundle), color in zip(bundles.items(), cluster_colors(len(bundles)), strict=True):
        drawn = bundle[:_MOST_RUNS]
        for states in drawn:
            steps, (values, own) = [state.iteration for state in states], _values(states, residual)
            dotted = [-1] if len(drawn) > 1 or len(states) > _MOST_DOTS else None
            alpha = max(len(drawn) ** -0.4, 0.25)
            ax.plot(steps, values, "o-", color=color, ms=4, markevery=dotted, alpha=alpha)
            moves.append(np.array([steps[1:], values[1:], values[:-1]]))
            names.add(own)
            rose = (change(values[:-1], values[1:]) > 0).any()
            leaps |= bool(rose and not own.endswith("residual") and takes_residual(states))
        entries += [(Line2D([], [], color=color, lw=2), name)] * (named is runs)
    name = names.pop() if len(names) == 1 else "own objective"
    x, y, before = np.hstack(moves)
    if (change(before, y) > 0).any():
        RiseMarks(ax).show(x, y, before, name)
        entries.append((Line2D([], [], ls="", marker="^", color=RISE), "went up"))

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
    name_axes(ax, " or ".join(sorted(units)), name)
    add_legend(ax, entries, loc="best")
    too_many = max(map(len, bundles.values()))
    add_footnote(
        ax,
        f"the first {_MOST_RUNS} of {too_many:,} runs" * (too_many > _MOST_RUNS),
        remark="each pass is measured in its own subspace" * leaps,
    )
    return ax


def _values(states: list[State], with_residual: bool) -> tuple[Array, str]:
    """A run's values, and their name. PDC leaves nothing out, so its residual is 0."""
    if not with_residual:
        return objectives_of(states), states[-1].objective_name
    passes = [state for state in states if isinstance(state, FPDCState)]
    if passes and not takes_residual(passes):
        raise ValueError(
            "residual=True needs plain squared distances and orthonormal loadings. With these "
            f"options, draw the run's own objective ({states[-1].objective_name}) without it."
        )
    values = np.array([final_step(state).objective for state in states])
    name = f"{final_step(states[-1]).objective_name} + residual"
    return values + ([residual_of(state) for state in passes] or 0), name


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
