"""Ways to look at J variables on a flat screen. Each is a projection onto a plane."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, TypeAlias

import numpy as np

from ..drawing.variables import separating_pair
from ..method.arrays import Array
from ..method.factors import upright_signs
from .timeline import Moment, Run, turned_towards

ViewName: TypeAlias = str | tuple[int, int]


@dataclass(frozen=True, eq=False)
class View:
    name: ViewName
    planes: Sequence[Array]
    """J × 2: one, or one for each of FPDC's spaces. A second column of zeros makes a strip."""
    mean: Array
    offset: Array
    """Where the data's mean is drawn."""
    labels: tuple[str, str]
    bounds: Array | None = None
    """[[left, bottom], [right, top]], if they are not to follow from the run."""
    angles: tuple[float, float] = (0.6, 0.35)

    @property
    def is_strip(self) -> bool:
        return not self.planes[-1][:, 1].any()

    def plane(self, moment: Moment) -> Array:
        return self.planes[min(moment.space_index, len(self.planes) - 1)]

    def place(self, rows: Array, moment: Moment) -> Array:
        """Rows of J variables, as positions in the picture."""
        return (rows - self.mean) @ self.plane(moment) + self.offset

    def back(self, moment: Moment) -> Array:
        """J × 2: turns a move in the picture into the least move of the variables that makes it."""
        return np.asarray(np.linalg.pinv(self.plane(moment)).T, float)

    def turned(self, sideways: float, upward: float) -> View:
        """The 3-D view after a turn by these angles, in radians."""
        a, e = self.angles[0] + sideways, float(np.clip(self.angles[1] + upward, -1.57, 1.57))
        right = [np.cos(a), -np.sin(a), 0]
        up = [np.sin(a) * np.sin(e), np.cos(a) * np.sin(e), np.cos(e)]
        return replace(self, planes=[np.column_stack([right, up])], angles=(a, e))


def view_name(choice: Any, runs: Sequence[Run]) -> ViewName:
    """Check the `view` argument against every run, and put it in its standard form."""
    names = runs[0].data.feature_names
    J = min(run.data.X.shape[1] for run in runs)
    if choice is None:
        return (0, 1) if J == 2 else "factors"
    if isinstance(choice, str) and choice == "variables":
        return best_pair(min(runs, key=lambda run: run.data.X.shape[1])) if J > 1 else "factors"
    if isinstance(choice, str) and choice in ("factors", "3d"):
        if choice == "3d" and any(run.data.X.shape[1] != 3 for run in runs):
            raise ValueError(f"view='3d' needs exactly 3 variables, but the data has {J}.")
        return choice
    if isinstance(choice, tuple | list) and len(choice) == 2:
        x, y = (names.index(v) if isinstance(v, str) and v in names else v for v in choice)
        if all(isinstance(j, int | np.integer) and 0 <= j < J for j in (x, y)) and x != y:
            return int(x), int(y)
    some = ", ".join(map(repr, names[:6])) + (", …" if J > 6 else "")
    raise ValueError(
        "view must be 'factors', '3d' or two different variables, by name "
        f"({some}) or by number from 0; got {choice!r}."
    )


def make_view(run: Run, name: ViewName) -> View:
    """For PDC, which has no factors, "factors" is the plane of the two principal components."""
    mean, names = run.data.mean, run.data.feature_names
    J, centered = len(mean), np.zeros(2)
    if J == 1:
        return View(name, [np.eye(1, 2)], mean, np.append(mean, 0), (names[0], ""))
    if isinstance(name, tuple):
        plane = np.zeros((J, 2))
        plane[name, (0, 1)] = 1
        return View(name, [plane], mean, mean @ plane, (names[name[0]], names[name[1]]))
    if name == "3d":
        return _solid_view(run)
    principal = _principal_axes(run)
    if run.passes:
        planes = [B[:, :2] for B in run.loadings]
        planes.insert(0, turned_towards(principal[:, : planes[0].shape[1]], planes[0]))
    elif (B := run.moments[0].step.space.B) is not None:  # the inner states of one pass
        planes = [B[:, :2]]
    else:
        return View(name, [principal], mean, centered, ("principal axis 1", "principal axis 2"))
    planes = [np.pad(plane, [(0, 0), (0, 2 - plane.shape[1])]) for plane in planes]
    return View(name, planes, mean, centered, ("factor 1", "factor 2"))


def _solid_view(run: Run) -> View:
    """The 3-D view, from the corner that shows the most of the data's main plane."""
    X, mean = run.data.X[run.rows], run.data.mean
    reach = np.linalg.norm(np.abs(X - mean).max(axis=0)) or 1
    view = View("3d", [], mean, np.zeros(2), ("", ""), np.outer([-1, 1], [reach, reach]))
    corners, principal = [view.turned(k * np.pi / 2, 0) for k in range(4)], _principal_axes(run)
    return max(corners, key=lambda corner: abs(np.linalg.det(corner.planes[0].T @ principal)))


def _principal_axes(run: Run) -> Array:
    from sklearn.utils.extmath import randomized_svd

    X = (run.data.X[run.rows] - run.data.mean) / (run.data.spread or 1)
    axes: Array = randomized_svd(np.pad(X, [(0, 1), (0, 0)]), 2, random_state=0)[2].T
    return axes * upright_signs(axes)


def best_pair(run: Run) -> tuple[int, int]:
    """The two variables that together best separate the run's final clusters."""
    return separating_pair(run.data.X[run.rows], run.states[-1].labels[run.rows])
