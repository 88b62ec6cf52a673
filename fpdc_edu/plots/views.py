"""The line, plane or three-dimensional space in which points and centres are drawn."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from ..drawing.style import FONT_SIZE, INK, cluster_colors
from ..experiments.baselines import principal_axes
from ..method.arrays import Array
from ..method.guards.checks import check_table
from ..method.states import FPDCState, final_step
from .inputs import Grouped, columns


@dataclass(frozen=True, eq=False)
class View:
    points: Array
    centers: Array | None
    names: list[str]
    whole: bool
    """Whether these are all the coordinates in which distances were measured."""


def choose_view(grouped: Grouped, view: Any, centers: Any) -> View:
    data, state, J = grouped.data, grouped.state, len(grouped.data.mean)
    step = None if state is None else final_step(state)
    B = None if step is None else step.space.B
    if centers is not None:
        centers = check_table(centers, "centers")
        if centers.shape[1] != J:
            raise ValueError(
                f"centers must have {J} columns, as the data has; got {centers.shape}."
            )
    elif state is not None and (B is None or isinstance(state, FPDCState)):
        centers = state.centers

    wants_factors = isinstance(view, str) and view == "factors"
    if wants_factors or (view is None and B is not None and J > 2):
        if step is None or B is None:
            raise ValueError("view='factors' needs an FPDC state or a fitted FPDC.")
        seen = step.centers if centers is None else centers @ B
        names = [f"factor {q + 1}" for q in range(B.shape[1])][:2]
        return View(data.X @ B[:, :2], seen[:, :2], names, B.shape[1] <= 2)
    if view is None and J > 2:
        plane = np.zeros((J, 2))
        found = principal_axes(data, 2)  # a single row has only one
        plane[:, : found.shape[1]] = found
        seen_centers = None if centers is None else (centers - data.mean) @ plane
        names = ["principal component 1", "principal component 2"]
        return View((data.X - data.mean) @ plane, seen_centers, names, False)
    chosen = list(range(J)) if view is None else columns(data, view, "view")
    if len(chosen) > 3:
        raise ValueError(
            f"view has {len(chosen)} variables, and at most 3 can be drawn. For more, use "
            "scatter_matrix or parallel_coordinates."
        )
    whole = len(set(chosen)) == J and (B is None or B.shape[1] == J)
    names = [data.feature_names[j] for j in chosen]
    return View(data.X[:, chosen], None if centers is None else centers[:, chosen], names, whole)


def keep_shapes(ax: Axes, points: Array) -> None:
    """Give both axes one scale, so that near looks near, unless that would flatten the picture."""
    spans = np.ptp(points, axis=0)
    if len(spans) == 2 and 0 < spans.max() <= 4 * spans.min():
        ax.set_aspect("equal", adjustable="datalim")


def draw_centers(ax: Axes, centers: Array) -> None:
    """Each centre as a ring in its cluster's colour, around its number."""
    rings: dict[str, Any] = {"s": 230, "c": "white", "linewidths": 2.5, "alpha": 1, "zorder": 5}
    if ax.name == "3d":
        rings["depthshade"] = False
    numbers: dict[str, Any] = {"ha": "center", "va": "center_baseline", "weight": "bold"}
    ax.scatter(
        *centers.T, edgecolors=cluster_colors(len(centers)).tolist(), label="centres", **rings
    )
    touching = 0.01 * np.abs(ax.dataLim.size).max()
    for k, center in enumerate(centers):
        if (np.linalg.norm(centers[k + 1 :] - center, axis=1) < touching).any():
            continue  # a later centre covers this one
        place: list[Any] = [*center, str(k)]
        ax.text(*place, size=FONT_SIZE - 1, color=INK, zorder=6, clip_on=True, **numbers)
