"""Every variable against every other."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from ..drawing.canvas import new_figure
from ..drawing.labels import add_legend, footnote, marker_area
from ..drawing.style import FONT_SIZE, MUTED, cluster_colors, folded, tidy
from ..method.data import Array, Labels
from ._inputs import group_entries, grouped, sample_rows, telling_columns

_MOST_POINTS = 2000
_MOST_VARIABLES = 7


def scatter_matrix(
    data: Any,
    clusters: Any = None,
    *,
    variables: Sequence[str | int] | None = None,
    figure: Figure | None = None,
) -> Figure:
    """Draw each pair of variables, with each variable's histogram on the diagonal.

    Parameters
    ----------
    data : array, DataFrame, Dataset, or a result
        The points. A result, such as a state or a fitted model, brings its clusters too.
    clusters : n labels, n × K probabilities, or a result
        The groups, if they are not those that `data` brings.
    variables : names or numbers
        By default all or, of more than seven, the seven that best separate the groups.
    figure : Figure or None
        An empty figure to draw on.

    Returns
    -------
    Figure
        The figure drawn on.

    Examples
    --------
    >>> import fpdc_edu as fe
    >>> len(scatter_matrix(fe.datasets.iris()).axes)
    10
    """
    points = grouped(data, clusters)
    chosen, left_out = telling_columns(points, variables, _MOST_VARIABLES)
    rows, sampled = sample_rows(len(points.codes), _MOST_POINTS)
    X, codes, count = points.data.X[rows][:, chosen], points.codes[rows], len(chosen)
    colors = cluster_colors(len(points.names))
    names = [folded(points.data.feature_names[j], 15, lines=3) for j in chosen]
    side = float(np.clip(1 + 1.2 * count, 4.5, 8.5))
    figure = new_figure(side, 0.9 * side) if figure is None else figure

    grid = figure.add_gridspec(count, count)
    for row, column in np.transpose(np.tril_indices(count)).tolist():
        ax = tidy(figure.add_subplot(grid[row, column]))
        for axis in (ax.xaxis, ax.yaxis):
            axis.set_major_locator(MaxNLocator(3, steps=[1, 2, 5, 10]))
        if row == column:
            _histograms(ax, X[:, row], codes, colors)
        else:
            area = marker_area(len(X)) / np.sqrt(2 * count)
            ax.scatter(X[:, column], X[:, row], area, colors[codes], linewidths=0, alpha=0.8)
        ax.set_xlim(_limits(X[:, column]))
        ax.set_xlabel(names[column], size=FONT_SIZE)
        ax.set_ylabel(names[row] if row else "count", size=FONT_SIZE)
        ax.label_outer()
    add_legend(figure, group_entries(points, shapes=False), loc="upper right")
    if note := footnote(sampled, left_out):
        figure.supxlabel(note, size=FONT_SIZE - 1, color=MUTED)
    return figure


def _histograms(ax: Axes, values: Array, codes: Labels, colors: Array) -> None:
    edges = np.linspace(*_limits(values), 25)
    for k in np.unique(codes):
        counts = np.histogram(values[codes == k], edges)[0]
        ax.stairs(counts, edges, fill=True, color=colors[k], alpha=0.6)
    ax.set_yticks([])


def _limits(values: Array) -> tuple[float, float]:
    margin = 0.06 * (np.ptp(values) or max(abs(values[0]), 1))
    return values.min() - margin, values.max() + margin
