"""The joint distance function as a map."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.colors import ListedColormap
from matplotlib.ticker import MaxNLocator
from numpy.typing import ArrayLike

from ..drawing.canvas import axes
from ..drawing.labels import add_footnote, marker_area, name_axes
from ..drawing.marks import draw_centers
from ..drawing.style import FONT_SIZE, INK, MUTED
from ..method.data import Array
from ..method.formulas import point_jdf
from ..method.rules import EUCLIDEAN, SQUARED
from ..method.states import final_step
from ..method.validation import check_choice
from ._inputs import grouped, sample_rows
from ._seen import see

_MOST_POINTS = 3000
_GRID = 160
_DISTANCES = {"squared": SQUARED, "euclidean": EUCLIDEAN}
_SHADES = ListedColormap(colormaps["YlGnBu"](np.linspace(0, 0.7, 64)))  # light under dark points


def jdf_landscape(
    data: Any,
    centers: ArrayLike | None = None,
    *,
    distance: str | None = None,
    view: str | Sequence[str | int] | None = None,
    ax: Axes | None = None,
) -> Axes:
    """Draw F(x), the JDF that a point at x would have: zero at each centre, rising all around.

    Parameters
    ----------
    data : array, DataFrame, Dataset, or a result
        The points. A result, such as a state or a fitted model, brings its centres too.
    centers : K × J array
        Needed unless `data` is a result.
    distance : "squared", "euclidean" or None
        By default the result's own, or else squared.
    view : one or two variables, "factors" or None
        As in `partition`. If the view leaves coordinates out, distances are measured within it,
        and the picture says so. One variable gives a curve.
    ax : Axes or None
        Where to draw. By default on a new figure.

    Returns
    -------
    Axes
        The Axes drawn on.

    Examples
    --------
    >>> jdf_landscape([[0.0], [1.0], [4.0]], centers=[[0.5], [4.0]]).get_ylabel()
    'F, the joint distance'
    """
    points = grouped(data)
    seen = see(points, view, centers)
    if seen.centers is None:
        raise ValueError("A landscape needs centres: pass centers=, or a state in place of data.")
    if len(seen.view.labels) > 2:
        raise ValueError("A landscape is drawn over one or two variables, but view has three.")
    measure = SQUARED if points.state is None else final_step(points.state).rule.distance
    if distance is not None:
        measure = _DISTANCES[check_choice("distance", distance, _DISTANCES)]

    ellipses = points.state is not None and points.state.covariances is not None
    shaped = "F for round clusters, not for this run's ellipses" * ellipses

    rows, sampled = sample_rows(len(seen.points), _MOST_POINTS)
    low, high = _frame(np.vstack([seen.points, seen.centers]))
    grid = np.meshgrid(*np.linspace(low, high, _GRID).T)
    middle = (low + high) / 2
    places = np.column_stack([coordinate.ravel() for coordinate in grid])
    F = point_jdf(measure.between(places - middle, seen.centers - middle)).reshape(grid[0].shape)

    ax, height = axes(ax, 6.4, 4.8), "F, the joint distance"
    if len(grid) == 1:
        ax.plot(grid[0], F, color=INK)
        ax.plot(seen.points[rows, 0], np.zeros(len(rows)), "|", color=MUTED, markersize=12)
        draw_centers(ax, np.pad(seen.centers, [(0, 0), (0, 1)]))
    else:
        # The scale follows from the points alone, so that it holds still while centres move.
        around = seen.points[rows] - seen.points.mean(axis=0)
        typical = measure.between(around, np.zeros((1, 2))).mean()
        levels = MaxNLocator(12).tick_values(0, 0.45 * typical or F.max())
        shades = ax.contourf(*grid, F, levels, cmap=_SHADES, extend="max")
        bar = ax.figure.colorbar(shades, cax=ax.inset_axes((1.03, 0, 0.04, 1)))
        bar.set_label(height, size=FONT_SIZE)
        x, y = seen.points[rows].T
        ax.scatter(x, y, marker_area(len(rows)) / 2, INK, linewidths=0, alpha=0.6)
        draw_centers(ax, seen.centers)
        if (high - low).max() <= 4 * (high - low).min():
            ax.set_aspect("equal")
    name_axes(ax, *[*seen.view.labels, height][:2])
    add_footnote(
        ax, sampled, "" if seen.whole else "distances measured within this view only", shaped
    )
    return ax


def _frame(places: Array) -> tuple[Array, Array]:
    spans = np.ptp(places, axis=0)
    margin = 0.1 * np.where(spans > 0, spans, 5 * (spans.max() or 1))
    return places.min(axis=0) - margin, places.max(axis=0) + margin
