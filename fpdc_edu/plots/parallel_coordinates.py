"""Each point as a line across the variables."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.patheffects import withStroke

from ..drawing.canvas import axes
from ..drawing.labels import add_footnote, add_legend, marker, name_axes
from ..drawing.style import FAINT, cluster_colors, folded
from ..drawing.variables import standardized
from ._inputs import group_entries, grouped, sample_rows, telling_columns

_MOST_POINTS = 600
_MOST_VARIABLES = 20


def parallel_coordinates(
    data: Any,
    clusters: Any = None,
    *,
    variables: Sequence[str | int] | None = None,
    ax: Axes | None = None,
) -> Axes:
    """Draw each point as a thin line across the standardised variables, and each group's mean.

    Parameters
    ----------
    data : array, DataFrame, Dataset, or a result
        The points. A result, such as a state or a fitted model, brings its clusters too.
    clusters : n labels, n × K probabilities, or a result
        The groups, if they are not those that `data` brings.
    variables : names or numbers
        By default all or, of more than twenty, the twenty that best separate the groups.
    ax : Axes or None
        Where to draw. By default on a new figure.

    Returns
    -------
    Axes
        The Axes drawn on.

    Examples
    --------
    >>> import fpdc_edu as fe
    >>> len(parallel_coordinates(fe.datasets.wine()).get_xticks())
    13
    """
    points = grouped(data, clusters)
    chosen, left_out = telling_columns(points, variables, _MOST_VARIABLES)
    rows, sampled = sample_rows(len(points.codes), _MOST_POINTS)
    Z = standardized(points.data.X[:, chosen])
    colors, stations = cluster_colors(len(points.names)), np.arange(len(chosen))
    ax = axes(ax, 8.5, 4.6)

    across = stations if len(chosen) > 1 else np.array([-0.3, 0.3])  # one variable gets dashes
    lines = [np.column_stack(np.broadcast_arrays(across, z)) for z in Z[rows]]
    faint = float(np.clip(3 / np.sqrt(len(rows)), 0.1, 0.6))
    ax.add_collection(LineCollection(lines, colors=colors[points.codes[rows]], lw=0.8, alpha=faint))
    halo = [withStroke(linewidth=5, foreground="white")]
    for k in np.unique(points.codes):
        mean = Z[points.codes == k].mean(axis=0)
        ax.plot(stations, mean, marker=marker(k), color=colors[k], lw=2.5, path_effects=halo)

    names = [folded(points.data.feature_names[j]) for j in chosen]
    crowded = len(names) * max(map(len, names)) > 50
    slant: dict[str, Any] = {"rotation": 40, "ha": "right", "rotation_mode": "anchor"}
    ax.set_xticks(stations, names, **(slant if crowded else {}))
    ax.grid(axis="x", color=FAINT)
    ax.set_axisbelow(True)
    name_axes(ax, "", "standard deviations from the mean")
    add_legend(ax, group_entries(points))
    add_footnote(ax, sampled, left_out)
    return ax
