"""Adding up over the points, a batch at a time."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import reduce
from operator import add
from typing import Any, TypeAlias

from .arrays import Array
from .clusters import Clusters
from .data import BATCH_ROWS, Points, Space

Notes: TypeAlias = dict[str, Any]
"""Whatever else a rule wants added up, by name: numbers or arrays."""


@dataclass(frozen=True, eq=False)
class Sums:
    """Sums over some points. Adding two gives the sums over both sets of points."""

    ux: Array
    """Σ_i u_ik x_i, a row for each centre."""
    u: Array
    """Σ_i u_ik, a number for each centre."""
    notes: Notes = field(default_factory=dict)

    def __add__(self, other: Sums) -> Sums:
        notes = {name: value + other.notes[name] for name, value in self.notes.items()}
        return Sums(self.ux + other.ux, self.u + other.u, notes)

    def anchored(self, centers: Array) -> Sums:
        """A centre that nothing pulls is made to pull on itself: it stays, and nothing is 0/0."""
        if self.u.all():
            return self
        idle = self.u == 0
        return Sums(self.ux + centers * idle[:, None], self.u + idle, self.notes)

    @property
    def means(self) -> Array:
        return self.ux / self.u[:, None]


class Batches:
    """All the points of a space, in batches whose arrays fit the processor's cache."""

    def __init__(self, space: Space, rows: int = BATCH_ROWS) -> None:
        self.origin, self.count = space.origin, len(space.data.X)
        self.points = list(space.batches(rows))

    def add_up(self, pull: Callable[[Points, Clusters], Sums], clusters: Clusters) -> Sums:
        """What `pull` would give for all the points at once."""
        total: Sums = reduce(add, (pull(points, clusters) for points in self.points))
        return total.anchored(clusters.centers - self.origin)
