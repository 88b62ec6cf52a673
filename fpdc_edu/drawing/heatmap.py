"""Heat maps of signed values, and of a tensor as its slices."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes

from ..method.data import Array, Labels
from .style import DIVERGING, FONT_SIZE, INK

MOST_SLICES, MOST_COLUMNS, MOST_ROWS = 8, 64, 80


class Heatmap:
    """A table of values between −limit (blue) and +limit (red)."""

    def __init__(self, ax: Axes, values: Array, limit: float) -> None:
        self.ax, self._dark = ax, np.abs(values) > 0.6 * limit
        colors = colormaps[DIVERGING].with_extremes(bad="white")
        style: dict[str, Any] = {"aspect": "auto", "interpolation": "nearest", "origin": "upper"}
        ax.imshow(values / (limit or 1), colors, vmin=-1, vmax=1, **style)
        ax.spines[:].set_visible(False)
        ax.tick_params(length=0, labelsize=FONT_SIZE - 1)
        ax.set(xticks=[], yticks=[])

    def write(self, cells: Sequence[Sequence[str]]) -> None:
        """Put a text in each cell: white where the cell is dark."""
        for (row, column), dark in np.ndenumerate(self._dark):
            text, color = cells[row][column], "#ffffff" if dark else INK
            self.ax.text(
                column, row, text, ha="center", va="center", color=color, size=FONT_SIZE - 1
            )

    def number_columns(self, count: int, most: int = 6) -> None:
        columns = evenly(count, most)
        self.ax.set_xticks(columns, map(str, columns + 1))

    def name_slices(self, count: int, first: int = 0) -> None:
        """Label the slices of a picture made by `slices`."""
        left, right = self.ax.get_xlim()
        middles = left + (right - left) * (np.arange(count) + 0.5) / count
        self.ax.set_xticks(middles, map(str, range(first, first + count)))


def slices(G: Array) -> Array:
    """The slices G[:, :, k] side by side, with gaps between them."""
    n, J, _ = G.shape
    wide = np.repeat(G, -(-16 // J), axis=1)  # so that a gap is thin even beside one column
    gap = max(wide.shape[1] // 16, 1)
    padded = np.pad(wide, [(0, 0), (gap, gap), (0, 0)], constant_values=np.nan)
    return padded.transpose(0, 2, 1).reshape(n, -1)


def evenly(count: int, most: int) -> Labels:
    """At most `most` evenly spaced indices below `count`."""
    return np.arange(0, count, -(-count // most))
