"""Heat maps of signed values, and of a tensor as its slices."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes

from ..method.arrays import Array, Labels
from .style import DIVERGING, FONT_SIZE, plain

MOST_SLICES, MOST_COLUMNS, MOST_ROWS = 8, 64, 80
HEATMAP = "heat map"
"""The id of an image that changes only through `Heatmap.show`."""


class Heatmap:
    """A table of values between −limit (blue) and +limit (red), which can be shown anew."""

    def __init__(self, ax: Axes, values: Array, limit: float) -> None:
        self.ax, self.limit = ax, limit or 1.0
        colors = colormaps[DIVERGING].with_extremes(bad="white")
        self.image = ax.imshow(
            values / self.limit, colors, vmin=-1, vmax=1, aspect="auto", interpolation="nearest"
        )
        self.image.set_gid(HEATMAP)
        ax.spines[:].set_visible(False)
        ax.tick_params(length=0, labelsize=FONT_SIZE - 1)
        ax.set(xticks=[], yticks=[])

    def show(self, values: Array) -> None:
        self.image.set_data(values / self.limit)

    def name_rows(self, names: Sequence[object], most: int = 20, width: int = 14) -> None:
        """Label the rows: all of them, or `most` evenly spaced."""
        rows = evenly(len(names), most)
        self.ax.set_yticks(rows, [plain(names[row], width) for row in rows])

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
