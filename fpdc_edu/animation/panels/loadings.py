"""The loadings B: as pictures if the rows are images, otherwise as a bar for each variable."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection

from ...drawing.canvas import inches
from ...drawing.pictures import signed
from ...drawing.sheet import Gallery
from ...drawing.style import FONT_SIZE, MUTED
from ...drawing.variables import highest
from ...method.data import Array
from ..timeline import Moment, Run
from .base import Panel

_MOST_IMAGES, _MOST_COLUMNS = 12, 6
_ABOVE, _BELOW = "#d6604d", "#4393c3"


class _Loadings(Panel):
    width, tall = 1.0, True

    def _newest(self, moment: Moment) -> Array:
        """The loadings on show, with the largest at ±1; zeros before the first are found."""
        B = self.run.loadings[moment.loadings_index]
        scaled: Array = B / np.abs(B).max() * (moment.loadings_index >= 0)
        return scaled

    def _heading(self, moment: Moment) -> Artist:
        t = moment.loadings_index
        share = f"{self.run.passes[t].factors.explained:.1%} explained" if t >= 0 else "none yet"
        if t >= 0 and self.run.whitened:
            return self._title("Loadings B, in the data's units", moment.phase == "tucker")
        return self._title(f"Loadings B: {share}", moment.phase == "tucker")


class FactorImages(_Loadings):
    margins = (0.2, 0.3, 0.12, 0.3)

    def build(self, ax: Axes, run: Run) -> None:
        super().build(ax, run)
        assert run.data.image_shape is not None
        self._shape, Q = run.data.image_shape, run.loadings[0].shape[1]
        count = min(Q, _MOST_IMAGES)
        self._gallery = Gallery(ax, self._shape, [f"factor {q + 1}" for q in range(count)])
        note = "red pixels count +, blue −" if count == Q else f"the first {count} of {Q}"
        ax.text(0.5, 0, note, size=FONT_SIZE - 1, color=MUTED, ha="center", va="top").set(
            transform=ax.transAxes
        )

    def update(self, moment: Moment) -> Sequence[Artist]:
        pictures = signed(self._newest(moment).T.reshape(-1, *self._shape), 1)
        return [*self._gallery.show(pictures), self._heading(moment)]


class LoadingBars(_Loadings):
    margins = (0.2, 0.5, 0.12, 0.3)

    def build(self, ax: Axes, run: Run) -> None:
        super().build(ax, run)
        (J, Q), most = run.loadings[-1].shape, max(int(inches(ax)[1] / 0.2), 1)
        self._count = count = min(Q, _MOST_COLUMNS)
        rows = self._rows = highest(np.abs(run.loadings[-1][:, :count]).max(axis=1), most)
        ax.set(xlim=(0.5, count + 0.5), ylim=(len(rows) - 0.5, -0.5), xticks=range(1, count + 1))
        self._name_rows([run.data.feature_names[j] for j in rows])
        self._thickness = min(0.7, 0.3 * len(rows) / inches(ax)[1])
        ax.vlines(range(1, count + 1), -0.5, len(rows) - 0.5, MUTED, lw=0.8)
        ax.spines[:].set_visible(False)
        ax.tick_params(length=0)
        notes = [f"{count} of {Q}"] * (count < Q)
        notes += [f"top {len(rows)} of {J:,} variables"] * (len(rows) < J)
        label = f"factor ({'; '.join(notes) or 'red +, blue −'})"
        ax.set_xlabel(label, labelpad=2, loc="right", size=FONT_SIZE - 1)
        self._bars = PolyCollection([], linewidths=0)
        ax.add_collection(self._bars, autolim=False)

    def update(self, moment: Moment) -> Sequence[Artist]:
        B = self._newest(moment)[self._rows, : self._count]
        corners = np.array([(0, -0.5), (1, -0.5), (1, 0.5), (0, 0.5)])
        self._bars.set_verts(
            [corners * (0.47 * b, self._thickness) + (q + 1, j) for (j, q), b in np.ndenumerate(B)]
        )
        self._bars.set_facecolor([_ABOVE if b > 0 else _BELOW for b in B.flat])
        return [self._bars, self._heading(moment)]
