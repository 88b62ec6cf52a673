"""Where many starts ended."""

from __future__ import annotations

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Patch
from matplotlib.ticker import MaxNLocator

from ..drawing.canvas import axes
from ..drawing.labels import add_legend, name_axes
from ..drawing.style import cluster_colors
from ..experiments import Restarts

_BARS = 30
_OTHERS = "#a6a6a6"


def restart_histogram(found: Restarts, *, ax: Axes | None = None) -> Axes:
    """Draw the final objective of many starts, with the commonest ending picked out.

    Parameters
    ----------
    found : Restarts
        From `fe.experiments.restarts`.
    ax : Axes or None
        Where to draw. By default on a new figure.

    Returns
    -------
    Axes
        The Axes drawn on.

    Examples
    --------
    >>> import fpdc_edu as fe
    >>> restart_histogram(fe.experiments.restarts("PDC", fe.datasets.iris(), 3, 5)).get_xlabel()
    'final JDF'
    """
    if not isinstance(found, Restarts):
        raise ValueError(
            "restart_histogram draws the result of fe.experiments.restarts(method, X, n_clusters); "
            f"got {type(found).__name__}."
        )
    values = found.objectives
    modal = np.isin([id(run) for run in found.runs], [id(run) for run in found.modal])
    # Without a least width, the rounding between runs that agree would fill the picture.
    width = max(np.ptp(values) / (_BARS - 1), np.abs(values).max() / 200) or 1.0
    # The commonest ending is put in the middle of a bar, so that no edge splits it.
    anchor = np.median(values[modal])
    bars = np.round((values - anchor) / width).astype(int)
    spare = max(0, _BARS - 1 - int(np.ptp(bars))) // 2
    edges = anchor + width * (np.arange(bars.min() - spare, bars.max() + spare + 2) - 0.5)

    ax, accent = axes(ax, 6.4, 3.6), tuple(cluster_colors(1)[0])
    parts = [values[modal], values[~modal]]
    ax.hist(parts, edges.tolist(), stacked=True, color=[accent, _OTHERS], rwidth=0.9)
    ax.set_ylim(0, 1.2 * np.bincount(bars - bars.min()).max())  # room for the legend
    ax.yaxis.set_major_locator(MaxNLocator(5, integer=True, steps=[1, 2, 5, 10]))
    ax.xaxis.set_major_locator(MaxNLocator(5))
    name_axes(ax, f"final {found.best.objective_name}", "starts")
    entry = Patch(color=accent), f"commonest: {modal.sum()} of {len(values)}"
    add_legend(ax, [entry], loc="upper right", borderaxespad=0)
    return ax
