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
from .timeline import Run

__all__ = ["View", "best_pair", "make_view", "view_name"]


def view_name(choice: Any, runs: Sequence[Run]) -> ViewName:
    """Check the `view` argument against every run, and put it in its standard form."""
    narrowest = min(runs, key=lambda run: len(run.data.mean))
    J = len(narrowest.data.mean)
    if choice is None:
        return (0, 1) if J == 2 else "factors"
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
