"""Ways to look at J variables on a flat screen. Each is a linear map, and a name for its axes."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import TypeAlias

import numpy as np

from ..experiments.baselines import principal_axes
from ..method.data import Array, Data, Space
from ..method.states import FPDCState, Placement

ViewName: TypeAlias = str | tuple[int, ...]

_MOST_ROWS = 2000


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

    def plane(self) -> Array:
        """The last, if there are several."""
        return self.planes[-1]

    def place(self, rows: Array) -> Array:
        """Rows of J variables, as positions in the picture."""
        return (rows - self.mean) @ self.plane() + self.offset

    def back(self) -> Array:
        """J × axes: turns a move in the picture into the least such move of the variables."""
        return np.asarray(np.linalg.pinv(self.plane()).T, float)

    def into(self, space: Space) -> Array | None:
        """Turns a move in the picture into one in `space`; None if it hides part of that space."""
        plane = self.plane()
        if space.B is None and len(plane) > plane.shape[1]:
            return None
        B = np.eye(len(plane)) if space.B is None else space.B
        into = self.back().T @ B
        return into if np.abs(plane @ into - B).max() <= 1e-6 * np.abs(B).max() else None

    def covariances(self, step: Placement) -> Array | None:
        """K × axes × axes: the clusters' ellipses as the view sees them. None if they are round."""
        own, space, plane = step.covariances, step.space, self.plane()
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

    def seen_from(self, a: float, e: float) -> View:
        """The 3-D view from an azimuth and an elevation, in radians."""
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


def solid_view(data: Data, subspaces: Sequence[Array] = ()) -> View:
    """Three variables, seen so that their main plane and these subspaces lie at a slant.

    Edge-on, a plane would hide the clusters; face-on, it would hide the drop onto it.
    """
    view = View("3d", [], data.mean, np.zeros(2), ("", ""))
    flat = [B for B in subspaces if B.shape[1] < 3]
    main = principal_view(data).plane()[:, : flat[0].shape[1] if flat else 2]
    bases = np.linalg.qr(np.array([main, *flat])).Q
    wanted = 0.65 if bases.shape[2] == 2 else 1

    def misfit(candidate: View) -> float:
        share_seen = np.linalg.svd(candidate.plane().T @ bases).S.prod(axis=1)
        misses = np.abs(share_seen - wanted)
        return float(2 * misses.max() + misses[-1] + 0.1 * candidate.angles[1])

    azimuths = [k * np.pi / 2 + offset for k in range(4) for offset in (0.35, 0.6, 0.95, 1.2)]
    return min((view.seen_from(a, e) for a in azimuths for e in (0.3, 0.5, 0.7)), key=misfit)


def _sample(data: Data) -> Data:
    if len(data.X) <= _MOST_ROWS:
        return data
    return replace(data, X=data.X[np.random.default_rng(0).choice(len(data.X), _MOST_ROWS, False)])
