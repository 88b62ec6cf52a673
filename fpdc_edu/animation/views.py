"""The player's `view` argument, and the projection that it asks of a run."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ..drawing.projections import (
    View,
    ViewName,
    factor_view,
    principal_view,
    solid_view,
    variables_view,
)
from ..drawing.variables import columns, separating_pair
from ..method.data import Array
from ..method.tucker import nearest_orthonormal
from .geometry import Geometry
from .timeline import Run

__all__ = ["View", "best_pair", "make_view", "make_views", "view_name"]


def view_name(choice: Any, runs: Sequence[Run]) -> ViewName:
    """Check the `view` argument against every run, and put it in its standard form."""
    narrowest = min(runs, key=lambda run: len(run.data.mean))
    J = len(narrowest.data.mean)
    if choice is None:
        # Two variables show all there is, unless the runs have different ones or change units.
        same = len({run.data.feature_names for run in runs}) == 1
        whole = same or not (runs[0].beside or any(len(run.data.mean) > 2 for run in runs))
        return (0, 1) if J == 2 and whole and not any(run.whitened for run in runs) else "factors"
    if isinstance(choice, str) and choice == "variables":
        return best_pair(narrowest) if J > 1 else "factors"
    if isinstance(choice, str) and choice in ("factors", "3d"):
        if choice == "3d" and any(len(run.data.mean) != 3 for run in runs):
            raise ValueError(f"view='3d' needs exactly 3 variables, but the data has {J}.")
        return choice
    if isinstance(choice, tuple | list) and len(choice) == 2:
        x, y = columns(runs[0].data, choice, "view")
        if x != y and max(x, y) < J:
            return x, y
    raise ValueError(
        "view must be 'factors', '3d', 'variables' or two different variables, by name or by "
        f"number from 0 to {J - 1}; got {choice!r}."
    )


def make_views(runs: Sequence[Run], name: ViewName, room: float) -> list[View]:
    """Runs on one table get one scale, and the second is turned to look like the first FPDC."""
    views = [make_view(run, name) for run in runs]
    if runs[0].beside is None or views[0].is_strip != views[1].is_strip:
        return views
    model, other = sorted((0, 1), key=lambda r: (runs[r].magnified, not runs[r].passes))
    if name == "factors":
        views[other] = _turned_like(views[other], runs[other], views[model].place(runs[model].X))
    elif not np.array_equal(runs[0].X, runs[1].X):
        return views
    elif name == "3d":
        return [views[model]] * 2
    limits = np.array([Geometry(*pair, room).limits for pair in zip(runs, views, strict=True)])
    bounds = np.array([limits[:, 0].min(axis=0), limits[:, 1].max(axis=0)])
    return [replace(view, bounds=bounds) for view in views]


def _turned_like(view: View, run: Run, target: Array) -> View:
    """The same planes, turned or mirrored so that the last puts the points nearest to `target`."""
    view, target = replace(view, offset=np.zeros(2)), target - target.mean(axis=0)
    own = view.place(run.X)
    turn = nearest_orthonormal(own.T @ target)
    if view.is_strip:
        turn = np.diag([-1.0 if own[:, 0] @ target[:, 0] < 0 else 1.0, 1.0])
    labels = view.labels
    if not np.allclose(turn, np.eye(2), atol=1e-3):
        plane = "factors" if "factor" in labels[0] else "principal components"
        labels = (
            (f"{labels[0]}, reversed", "") if view.is_strip else (f"{plane}, turned to match", " ")
        )
    if run.magnified and own.any() and target.any():
        turn = turn * np.linalg.norm(target) / np.linalg.norm(own)
    return replace(view, planes=[plane @ turn for plane in view.planes], labels=labels)


def make_view(run: Run, name: ViewName) -> View:
    """For PDC, which has no factors, "factors" is the plane of the two principal components."""
    data = run.data
    if len(data.mean) == 1:
        return replace(variables_view(data, [0]).flat(), name=name)
    if isinstance(name, tuple):
        return variables_view(data, name)
    if name == "3d":
        return solid_view(
            data,
            [
                state.inner[0].space.unproject(np.eye(state.loadings.shape[1])).T
                for state in run.passes
            ],
        )
    if run.passes:
        planes = [B[:, :2] for B in run.loadings]
        before = principal_view(data).plane()[:, : planes[0].shape[1]]
        planes.insert(0, run.turned_towards(before, planes[0]))
        return factor_view(data, [run.scaled_like(plane, planes[-1]) for plane in planes]).flat()
    if (B := run.moments[0].step.space.B) is not None:  # the inner states of one pass
        return factor_view(data, [B]).flat()
    return principal_view(data)


def best_pair(run: Run) -> tuple[int, int]:
    """The two variables that together best separate the run's final clusters."""
    return separating_pair(run.X, run.final_labels)
