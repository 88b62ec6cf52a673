"""The density-based silhouette."""

from __future__ import annotations

from typing import Any

import numpy as np
from matplotlib.axes import Axes

from ..drawing.canvas import axes
from ..drawing.labels import add_footnote, name_axes
from ..drawing.style import INK, cluster_colors
from ..method import dbs
from ._inputs import grouped, states_of

_MOST_TICKS = 15


def silhouette(clusters: Any, *, mark_errors: bool = False, ax: Axes | None = None) -> Axes:
    """Draw each point's `dbs` as a bar, cluster by cluster, from the surest to the least sure.

    It shows how sure the method is, which is not the same as how right.

    Parameters
    ----------
    clusters : n × K probabilities, or a result
        A result is a state, a run or a fitted model.
    mark_errors : bool
        Put a cross on the bar of each point that is misclassified against the known groups.
    ax : Axes or None
        Where to draw. By default on a new figure.

    Returns
    -------
    Axes
        The Axes drawn on.

    Examples
    --------
    >>> ax = silhouette([[0.9, 0.1], [0.75, 0.25], [0.1, 0.9]])
    >>> [tick.get_text() for tick in ax.get_yticklabels()]
    ['cluster 0 (2)', 'cluster 1 (1)']
    """
    if states := states_of(clusters):
        points = grouped(states[-1])
    elif np.ndim(clusters) == 2:
        points = grouped(clusters, clusters)
    else:
        raise ValueError(
            "A silhouette needs probabilities: pass a state, a fitted PDC or FPDC, or an n × K "
            "table such as model.predict_proba(X)."
        )
    assert points.probabilities is not None
    wrong = points.errors() if mark_errors else None
    values, K = dbs(points.probabilities), len(points.names)
    sizes = np.bincount(points.codes, minlength=K)
    order = np.lexsort((-values, points.codes))
    gap = len(values) * min(0.03, 0.3 / K)
    heights = np.empty(len(values))
    heights[order] = np.arange(len(values)) + gap * points.codes[order]
    tops = np.cumsum(sizes) - sizes + gap * np.arange(K)

    ax = axes(ax)
    for k, color in enumerate(cluster_colors(K)):
        bars = values[order[points.codes[order] == k]]
        # A polygon, since `stairs` is slow to measure a hundred thousand steps.
        edges = np.repeat(tops[k] + np.arange(len(bars) + 1), 2)[1:-1]
        # Its outline keeps in sight a bar that is thinner than a pixel, as the longest often is.
        ax.fill_betweenx(edges, np.repeat(bars, 2), color=color, linewidth=0.9, snap=False)
    ax.axvline(values.mean(), color=INK, linestyle="--", linewidth=1)
    if wrong is not None:
        ax.scatter(values[wrong], heights[wrong] + 0.5, 24, INK, marker="x", linewidths=1)
    named = np.arange(0, K, 1 + (K - 1) // _MOST_TICKS)
    ax.set_yticks((tops + sizes / 2)[named], [f"cluster {k} ({sizes[k]:,})" for k in named])
    ax.tick_params(axis="y", length=0)
    ax.set(xlim=(0, 1), ylim=(tops[-1] + sizes[-1] + gap, -gap))
    name_axes(ax, f"dbs (dashed: the mean, {values.mean():.2f})")
    add_footnote(ax, "" if wrong is None else points.error_note("×"))
    return ax
