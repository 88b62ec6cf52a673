"""What each cluster's centre looks like."""

from __future__ import annotations

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from ..drawing.canvas import axes
from ..drawing.center_lines import CenterLines
from ..drawing.classes import ARBITRARY, makeup
from ..drawing.labels import add_footnote, add_legend, name_axes
from ..drawing.pictures import ink
from ..drawing.projections import centers_of
from ..drawing.sheet import MOST_PICTURES, Gallery, gallery_size
from ..drawing.style import cluster_colors, folded
from ._inputs import grouped, telling_columns

_MOST_VARIABLES = 20


def centers(data: Any, clusters: Any = None, *, ax: Axes | None = None) -> Axes:
    """Draw each centre: as a picture if the rows are images, otherwise variable by variable.

    Parameters
    ----------
    data : array, DataFrame, Dataset, or a result
        The points. A result, such as a state or a fitted model, brings its clusters too.
    clusters : n labels, n × K probabilities, or a result
        The groups, if they are not those that `data` brings.
        A result brings its centres; of any other groups, the means are drawn.
    ax : Axes or None
        Where to draw. By default on a new figure.

    Returns
    -------
    Axes
        The Axes drawn on.

    Examples
    --------
    >>> import fpdc_edu as fe
    >>> centers(fe.datasets.digits([3, 8])).texts[1].get_text()
    'digit 8'
    """
    points = grouped(data, clusters)
    table, names = points.data, list(points.names)
    if points.state is None:
        present = np.unique(points.codes)
        found = np.array([table.X[points.codes == k].mean(axis=0) for k in present])
    else:
        present, found = np.arange(len(names)), centers_of(points.state)
    held = [] if points.known else makeup(table, points.codes, len(names))
    words = [[names[k], *held[k : k + 1]] for k in present]
    colors = cluster_colors(len(names))[present]

    if table.image_shape is not None:
        captions = ["\n".join(folded(line, 20) for line in each) for each in words[:MOST_PICTURES]]
        ax = axes(ax, *gallery_size(len(captions), table.image_shape))
        Gallery(ax, table.image_shape, captions, list(colors)).show(ink(found, table))
        left_out = f"the first {MOST_PICTURES} of {len(found)}" * (len(found) > MOST_PICTURES)
    else:
        chosen, left_out = telling_columns(points, None, _MOST_VARIABLES)
        ax = axes(ax, 8, 1.8 + 0.25 * len(chosen))
        CenterLines(ax, table, np.array(chosen), [found], colors).show(found)
        ax.set_yticks(range(len(chosen)), [folded(table.feature_names[j]) for j in chosen])
        name_axes(ax, "standard deviations from the mean")
        lines = [Line2D([], [], color=color, marker="o", lw=2) for color in colors]
        add_legend(ax, list(zip(lines, map(": ".join, words), strict=True)))
    add_footnote(ax, left_out, remark=ARBITRARY * bool(held))
    return ax
