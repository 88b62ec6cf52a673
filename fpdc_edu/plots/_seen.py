"""A figure's `view` argument, and the points and centres as that view sees them."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from ..drawing.projections import View, centers_of, factor_view, principal_view, variables_view
from ..drawing.variables import columns, separating_pair
from ..method.data import Array, Space
from ..method.states import FPDCState, final_step
from ..method.validation import check_table
from ._inputs import Grouped


@dataclass(frozen=True, eq=False)
class Seen:
    view: View
    points: Array
    centers: Array | None
    whole: bool
    """Whether the view has all the coordinates in which distances were measured."""


def see(grouped: Grouped, choice: Any, centers: Any) -> Seen:
    data, state, J = grouped.data, grouped.state, len(grouped.data.mean)
    space = Space(data) if state is None else final_step(state).space
    view = _view(grouped, choice, space.B)
    if centers is not None:
        centers = check_table(centers, "centers")
        if centers.shape[1] != J:
            raise ValueError(
                f"centers must have {J} columns, as the data has; got {centers.shape}."
            )
    elif isinstance(state, FPDCState) or (state and (space.B is None or view.name == "factors")):
        centers = centers_of(state)
    spots = None if centers is None else view.place(centers)
    points = data.X[:, view.name] if isinstance(view.name, tuple) else view.place(data.X)
    return Seen(view, points, spots, view.into(space) is not None)


def _view(grouped: Grouped, choice: Any, B: Array | None) -> View:
    data, J, word = grouped.data, len(grouped.data.mean), choice if isinstance(choice, str) else ""
    if word == "factors" or (choice is None and B is not None and J > 2):
        if B is None:
            raise ValueError("view='factors' needs an FPDC state or a fitted FPDC.")
        return replace(factor_view(data, [B]), offset=data.mean @ B[:, :2])  # the scores, XB
    if choice is None:
        return principal_view(data) if J > 2 else variables_view(data, range(J))
    if word == "variables" and word not in data.feature_names:
        return variables_view(data, separating_pair(data.X, grouped.codes)[:J])
    chosen = columns(data, choice, "view")
    if len(chosen) > 3:
        raise ValueError(
            f"view has {len(chosen)} variables, and at most 3 can be drawn. For more, use "
            "scatter_matrix or parallel_coordinates."
        )
    return variables_view(data, chosen)


def keep_shapes(ax: Axes, points: Array) -> None:
    """Give both axes one scale, so that near looks near, unless that would flatten the picture."""
    spans = np.ptp(points, axis=0)
    if len(spans) == 2 and 0 < spans.max() <= 4 * spans.min():
        ax.set_aspect("equal", adjustable="datalim")
