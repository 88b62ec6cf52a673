"""Ways to look at J variables on a flat screen. Each is a linear map, and a name for its axes."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Protocol, TypeAlias

import numpy as np

from ..experiments.baselines import principal_axes
from ..method.data import Array, Data, Space
from ..method.states import FPDCState, Placement

ViewName: TypeAlias = str | tuple[int, ...]

_MOST_ROWS = 2000


class When(Protocol):
    @property
    def space_index(self) -> int: ...


@dataclass(frozen=True, eq=False)
class View:
    name: ViewName
    planes: Sequence[Array]
    """J × axes: one, or one for each of FPDC's spaces. A second column of zeros makes a strip."""
    mean: Array
    offset: Array
    """Where the data's mean is drawn."""
    labels: tuple[str, ...]
    bounds: Array | None = None
    """[[left, bottom], [right, top]], if they are not to follow from the run."""
    angles: tuple[float, float] = (0.6, 0.35)

    @property
    def is_strip(self) -> bool:
        return not self.planes[-1][:, 1:].any()

    def plane(self, when: When | None = None) -> Array:
        return self.planes[-1 if when is None else min(when.space_index, len(self.planes) - 1)]

    def place(self, rows: Array, when: When | None = None) -> Array:
        """Rows of J variables, as positions in the picture."""
        return (rows - self.mean) @ self.plane(when) + self.offset

    def back(self, when: When | None = None) -> Array:
        """J × axes: turns a move in the picture into the least such move of the variables."""
        return np.asarray(np.linalg.pinv(self.plane(when)).T, float)

    def into(self, space: Space, when: When | None = None) -> Array | None:
        """Turns a move in the picture into one in `space`; None if it hides part of that space."""
        plane = self.plane(when)
        if space.B is None and len(plane) > plane.shape[1]:
            return None
        B = np.eye(len(plane)) if space.B is None else space.B
        into = self.back(when).T @ B
        return into if np.abs(plane @ into - B).max() <= 1e-6 * np.abs(B).max() else None

    def covariances(self, step: Placement, when: When | None = None) -> Array | None:
        """K × axes × axes: the clusters' ellipses as the view sees them. None if they are round."""
        own, space, plane = step.covariances, step.space, self.plane(when)
        if own is None:
            return None
        seen = plane if space.B is None else space.unproject(np.eye(space.B.shape[1])) @ plane
        return seen.T @ own @ seen

    def flat(self) -> View:
        """With two axes: the first two, or the only one and a blank."""
        spare = max(2 - len(self.labels), 0)
        return replace(
            self,
            planes=[np.pad(plane[:, :2], [(0, 0), (0, spare)]) for plane in self.planes],
            offset=np.pad(self.offset[:2], (0, spare)),
            labels=(*self.labels, "")[:2],
        )

    def turned(self, sideways: float, upward: float) -> View:
        """The 3-D view after a turn by these angles, in radians."""
        a, e = self.angles[0] + sideways, float(np.clip(self.angles[1] + upward, -1.57, 1.57))
        right = [np.cos(a), -np.sin(a), 0]
        up = [np.sin(a) * np.sin(e), np.cos(a) * np.sin(e), np.cos(e)]
        return replace(self, planes=[np.column_stack([right, up])], angles=(a, e))


def centers_of(state: Placement | FPDCState) -> Array:
    """K × J. Those of a state inside FPDC lie on its factor space, through the data's mean."""
    if isinstance(state, FPDCState) or state.space.B is None:
        return state.centers
    return state.space.unproject(state.centers - state.space.origin) + state.space.data.mean


def variables_view(data: Data, chosen: Sequence[int]) -> View:
    plane = np.zeros((len(data.mean), len(chosen)))
    plane[list(chosen), range(len(chosen))] = 1
    names = tuple(data.feature_names[j] for j in chosen)
    return View(tuple(chosen), [plane], data.mean, data.mean @ plane, names)


def factor_view(data: Data, loadings: Sequence[Array]) -> View:
    """The first two factors of each of the loadings, measured from the data's mean."""
    planes = [B[:, :2] for B in loadings]
    names = ("factor 1", "factor 2")[: planes[0].shape[1]]
    return View("factors", planes, data.mean, np.zeros(len(names)), names)


def principal_view(data: Data) -> View:
    """The plane of most variance."""
    found = principal_axes(_sample(data), 2)  # a single row has only one
    names = ("principal component 1", "principal component 2")
    plane = np.pad(found, [(0, 0), (0, 2 - found.shape[1])])
    return View("factors", [plane], data.mean, np.zeros(2), names)


def solid_view(data: Data) -> View:
    """Three variables, from the corner that shows the most of their main plane."""
    view, main = View("3d", [], data.mean, np.zeros(2), ("", "")), principal_view(data).plane()
    corners = [view.turned(k * np.pi / 2, 0) for k in range(4)]
    return max(corners, key=lambda corner: abs(np.linalg.det(corner.plane().T @ main)))


def _sample(data: Data) -> Data:
    if len(data.X) <= _MOST_ROWS:
        return data
    return replace(data, X=data.X[np.random.default_rng(0).choice(len(data.X), _MOST_ROWS, False)])
