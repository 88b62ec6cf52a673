"""Points coloured by their cluster."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator
from numpy.typing import ArrayLike

from ..drawing.canvas import axes
from ..drawing.classes import makeup
from ..drawing.distribution import density, heights
from ..drawing.labels import (
    add_footnote,
    add_legend,
    mark_constants,
    marker,
    marker_area,
    name_axes,
)
from ..drawing.marks import MOST_NUMBERED, Ellipses, Thumbnails, class_key, draw_centers
from ..drawing.projections import centers_of
from ..drawing.style import INK, MUTED, cluster_colors, membership_colors
from ..method.data import Array
from ..method.states import final_step
from ._inputs import Grouped, group_entries, grouped, sample_rows
from ._seen import Seen, keep_shapes, see

_MOST_POINTS = 5000


def partition(
    data: Any,
    clusters: Any = None,
    *,
    view: str | Sequence[str | int] | None = None,
    centers: ArrayLike | None = None,
    mark_errors: bool = False,
    ax: Axes | None = None,
) -> Axes:
    """Draw the points, coloured by cluster and fading to grey where it is in doubt.

    Clusters with a `shape` get their ellipses, at two standard deviations, in a view of two axes.
    One variable or factor is drawn as a distribution.

    Parameters
    ----------
    data : array, DataFrame, Dataset, or a result
        A result is a state, a run's states, a fitted `PDC` or `FPDC`, or a `Run` or `Restarts`.
        It brings its data, clusters and centres. A Dataset brings its known groups.
    clusters : n labels, n × K probabilities, or a result
        Colour by these instead.
    view : one to three variables (names or numbers), "factors", "variables" or None
        By default the variables if there are at most two; otherwise the first two factors of
        an FPDC result, or the first two principal components. "variables" takes the two that best
        separate the clusters.
    centers : K × J array
        Centres to draw, instead of the result's.
    mark_errors : bool
        Outline the points that are misclassified against the known groups.
    ax : Axes or None
        Where to draw; for three variables, Axes made with projection="3d".

    Returns
    -------
    Axes
        The Axes drawn on.

    Examples
    --------
    >>> import fpdc_edu as fe
    >>> model = fe.FPDC(3, random_state=0).fit(fe.datasets.iris())
    >>> partition(model, mark_errors=True).get_xlabel()
    'factor 1'
    """
    points = grouped(data, clusters)
    seen = see(points, view, centers)
    wrong = points.errors() if mark_errors else None
    places, spots, names = seen.points, seen.centers, list(seen.view.labels)
    solid = len(names) == 3
    ax = axes(ax, 6.4, 4.8, solid)
    if len(names) == 1:  # the points fill their density, with the centres on a line beneath
        if np.ptp(places):
            ax.plot(*density(places[:, 0]), color=MUTED, lw=1)
        ax.set_yticks([])
        places, names = np.column_stack([places, heights(places[:, 0])]), [*names, "density"]
        if spots is not None:
            spots = np.column_stack([spots, np.full(len(spots), -0.08)])
    else:
        keep_shapes(ax, places)
    if solid:
        solid_ax: Any = ax
        solid_ax.computed_zorder = False  # or the points would hide the centres
        solid_ax.set_box_aspect(None, zoom=1.03)
        for axis in (ax.xaxis, ax.yaxis, solid_ax.zaxis):
            axis.set_major_locator(MaxNLocator(4))

    rows, note = sample_rows(len(places), _MOST_POINTS)
    if points.probabilities is None:
        colors = cluster_colors(len(points.names))[points.codes[rows]]
    else:
        colors = membership_colors(points.probabilities[rows])
    area = marker_area(len(rows))
    for k in np.unique(points.codes[rows]):
        own = points.codes[rows] == k
        _dots(ax, places[rows[own]], s=area, c=colors[own], marker=marker(k), alpha=0.9)
    if wrong is not None:  # behind the points, so that even a crowd of errors keeps its colour
        outlined = places[rows[wrong[rows]]]
        _dots(ax, outlined, s=2.6 * area, c=INK, alpha=1, zorder=0.9, label="misclassified")
    if spots is None or centers is not None:  # a result's numbered centres are its legend
        add_legend(ax, group_entries(points))
    name_axes(ax, *names)
    if not solid:
        mark_constants(ax, places)
    if spots is not None:
        rounding = (np.ptp(places, axis=0) == 0) & np.isclose(spots, places[0])
        draw_centers(ax, np.where(rounding, places[0], spots))
    if centers is None and len(seen.view.labels) == 2:
        _describe(ax, points, seen)
    add_footnote(ax, note, "" if wrong is None else points.error_note("a black outline"))
    return ax


def _describe(ax: Axes, points: Grouped, seen: Seen) -> None:
    """Show what a result's clusters are: their ellipses, and their pictures or classes."""
    state, data, K = points.state, points.data, len(points.names)
    if state is None or seen.centers is None:
        return
    if (covariances := seen.view.covariances(final_step(state))) is not None:
        ax.update_datalim(np.vstack(list(Ellipses(ax, K).show(seen.centers, covariances))))
        ax.autoscale_view()
    if K > MOST_NUMBERED:
        return
    if data.image_shape is not None:
        Thumbnails(ax, K, data).show(seen.centers, centers_of(state))
    elif not state.collapsed:
        class_key(ax, makeup(data, points.codes, K))


def _dots(ax: Axes, places: Array, **style: Any) -> None:
    ax.scatter(*places.T, **{"linewidths": 0, **style})
