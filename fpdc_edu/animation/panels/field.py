"""The colour behind the points."""

from __future__ import annotations

import numpy as np
from matplotlib.axes import Axes

from ...drawing.pictures import Tile
from ...drawing.projections import View
from ...drawing.style import certainty, cluster_colors
from ..timeline import Moment

_CELLS = 96


class Field(Tile):
    """Where the picture is the whole space, every place has the colour of a point there."""

    def __init__(self, ax: Axes) -> None:
        super().__init__(ax, (0.002, 0.002, 0.998, 0.998), smooth=True)
        self.set_transform(ax.transAxes)
        self._ax = ax

    def show(self, view: View, moment: Moment) -> None:
        space = moment.step.space
        whole = moment.has_formula and view.name != "3d" and view.into(space, moment) is not None
        self.set_visible(whole)
        if whole:
            middles = (np.arange(_CELLS) + 0.5) / _CELLS
            (x0, x1), (y0, y1) = self._ax.get_xlim(), self._ax.get_ylim()
            grid = np.meshgrid(x0 + middles * (x1 - x0), y1 - middles * (y1 - y0))
            places = np.reshape(grid, (2, -1)).T - view.place(space.data.mean, moment)
            p = moment.probabilities_of(places, view.back(moment).T)
            tint = 0.3 * certainty(p)[:, None] * (1 - cluster_colors(p.shape[1])[p.argmax(axis=1)])
            self.pixels = np.round(255 * (1 - tint)).astype(np.uint8).reshape(_CELLS, _CELLS, 3)
