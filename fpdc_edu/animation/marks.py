"""The marks that move, as numbers. Matplotlib draws them in a still, and `plot.js` in a browser."""

from __future__ import annotations

import base64
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ..drawing.pictures import Pixels
from ..method.data import Array, Labels
from .turns import STRAIGHT, weights_at

_GRID = 4000  # whole numbers to one unit, in the points' packed coordinates


@dataclass(frozen=True, eq=False)
class Marks:
    """One moment's. Places have D = 2 coordinates, or 3 in the 3-D view."""

    plane: int
    """Counts the planes on which the run is seen."""
    turn: Array
    """The weights that lead here from the plane before."""
    points: Array
    colors: Pixels
    switched: Labels
    """Which of the points have just changed cluster."""
    centers: Array
    images: Pixels | None
    """K × height × width greys, if the centres are drawn as pictures."""
    trail: Array
    """m × K × D: where the centres have been."""
    spokes: Array | None
    """K × D: where a dashed line from each centre ends."""
    ellipses: Array | None
    """K × D × D: the square roots of the clusters' covariances."""
    unsqueezed: Array | None
    """Those ellipses in the plane before, if this frame whitens."""
    arrows: Array | None
    """The tips of the variables' arrows."""
    leading: Array | None
    """Each arrow's opacity."""
    sheet: Array | None
    """In 3-D, the one or two directions of the factor space."""
    field: Pixels | None = None
    """The colour behind the points."""
    arrived: float = 1.0
    """The opacity of what the frame before did not have: rings and spokes."""


def between(a: Marks, b: Marks, t: float) -> Marks:
    """The marks at a time from 0 to 1 on the way to a later frame. `glide.js` does the same."""
    same_plane = a.plane == b.plane
    M, N = weights_at(b.turn if b.plane == a.plane + 1 else STRAIGHT, t)

    def turned(start: Any, end: Any) -> Any:
        return mixed(start, end) if same_plane or end is None else start @ M + end @ N

    def mixed(start: Any, end: Any) -> Any:
        if start is None or end is None:
            return end
        return ((1 - t) * start + t * end).astype(end.dtype)

    def blank_if_none(field: Pixels | None, other: Pixels | None) -> Pixels | None:
        return np.full_like(other, 255) if field is None and other is not None else field

    centers = turned(a.centers, b.centers)
    return replace(
        b,
        points=turned(a.points, b.points),
        colors=mixed(a.colors, b.colors),
        centers=centers,
        images=mixed(a.images, b.images),
        trail=np.array([*a.trail, centers]) if same_plane else centers[None],
        ellipses=mixed(a.ellipses if b.unsqueezed is None else b.unsqueezed, b.ellipses),
        arrows=turned(a.arrows, b.arrows),
        leading=mixed(a.leading, b.leading),
        sheet=mixed(a.sheet, b.sheet),
        field=mixed(blank_if_none(a.field, b.field), blank_if_none(b.field, a.field)),
        arrived=t,
    )


@dataclass(frozen=True, eq=False)
class Packing:
    """Places as the browser gets them: near 0 and about 1 across, whatever the data's units."""

    origin: Array
    unit: Array

    def places(self, places: Array | None) -> list[float] | None:
        return None if places is None else self.moves(places - self.origin)

    def moves(self, moves: Array | None) -> list[float] | None:
        return None if moves is None else _listed(moves / self.unit)

    def marks(self, marks: Marks) -> dict[str, Any]:
        """All but the field, which depends on the screen."""
        grid = ((marks.points - self.origin) / self.unit * _GRID).round().clip(-32767, 32767)
        in_units = marks.turn * self.unit[:2, None] / self.unit[:2]
        return {
            "plane": marks.plane,
            "turn": None if marks.turn is STRAIGHT else _listed(in_units),
            "points": as_text(grid.astype("<i2")),
            "colors": as_text(marks.colors),
            "switched": marks.switched.tolist(),
            "centers": self.places(marks.centers),
            "images": as_text(marks.images),
            "trail": self.places(marks.trail),
            "spokes": self.places(marks.spokes),
            "ellipses": self.moves(marks.ellipses),
            "unsqueezed": self.moves(marks.unsqueezed),
            "arrows": self.places(marks.arrows),
            "leading": None if marks.leading is None else _listed(marks.leading),
            "sheet": self.moves(marks.sheet),
        }


def as_text(array: Any) -> str | None:
    return None if array is None else base64.b64encode(array.tobytes()).decode()


def _listed(array: Array) -> list[float]:
    numbers: list[float] = array.round(4).ravel().tolist()
    return numbers
