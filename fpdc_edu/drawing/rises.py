"""Marking the steps on which an objective went up, each by its size."""

from __future__ import annotations

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes

from ..method.data import Array
from .marks import HALO
from .style import FONT_SIZE, RISE, figures

ROUNDING = 1e-5
"""A smaller share of a value is within the loops' tolerance, and beyond the figures shown."""


def change(before: Array | float, after: Array | float) -> Array:
    """As a share of the value before. Rounding counts as 0."""
    shares = np.subtract(after, before) / np.where(before == 0, 1, np.abs(before))
    return np.where(np.abs(shares) > ROUNDING, shares, 0)


class RiseMarks:
    """A triangle on each rise, larger for a larger one. The largest has its size written by it."""

    def __init__(self, ax: Axes) -> None:
        self.triangles = ax.scatter([], [], marker="^", color=RISE, linewidths=0, zorder=3)
        self.label = ax.annotate(
            "", (0, 0), (7, 0), textcoords="offset points", color=RISE, size=FONT_SIZE - 2
        )
        self.label.set(path_effects=HALO, in_layout=False, verticalalignment="bottom")
        self._ax = ax

    def show(self, x: Array, y: Array, before: Array, name: str) -> list[Artist]:
        """Mark each y that is above its value `before`. A logarithm's rise is no percentage."""
        shares = change(before, y)
        up = shares > 0
        self.triangles.set_offsets(np.column_stack([x, y])[up])
        self.triangles.set_sizes(np.interp(np.log10(shares[up]), [-5, -1], [4.5, 11]) ** 2)
        self.label.set_visible(bool(up.any()))
        if up.any():
            i = int(shares.argmax())
            size = f"{figures(100 * shares[i], 2)}%"
            if name.startswith("log"):
                size = figures(y[i] - before[i], 2)
            side = -1 if x[i] > np.mean(self._ax.get_xlim()) else 1
            at_the_top = y[i] > np.average(self._ax.get_ylim(), weights=[1, 3])  # near the title
            self.label.xy, self.label.xyann = (x[i], y[i]), (5 * side, -13 if at_the_top else 3)
            self.label.set(text=f"+{size}", horizontalalignment="left" if side > 0 else "right")
        return [self.triangles, self.label]
