"""What is known of the clusters at one moment."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Self

from .arrays import Array, read_only


@dataclass(frozen=True, eq=False)
class Clusters:
    """In plain PDC, the centres alone. The variants fill in the other fields."""

    centers: Array
    sizes: Array | None = None
    """q, summing to n."""
    shapes: Array | None = None
    """K × Q × Q. Cluster k measures an offset x − c as ‖(x − c) shapes[k]‖."""
    stretch: float = 1.0
    """The unit of their space against the data's, for tolerances. See `Space.stretch`."""
    tail_scale: float = 1.0
    """The Student distance's s²."""

    def __post_init__(self) -> None:
        for array in (self.centers, self.sizes, self.shapes):
            if array is not None:
                read_only(array)

    def at(self, centers: Array) -> Self:
        """The same clusters, with their centres elsewhere in the same space."""
        return replace(self, centers=centers)

    def carried_to(self, centers: Array) -> Self:
        """The same clusters in another space. Sizes come along; shapes would mean nothing there."""
        return replace(self, centers=centers, shapes=None, stretch=1.0)
