"""The centres themselves: as pictures if the rows are images, otherwise variable by variable."""

from __future__ import annotations

from collections.abc import Sequence

from matplotlib.artist import Artist
from matplotlib.axes import Axes

from ...drawing.canvas import inches
from ...drawing.center_lines import CenterLines
from ...drawing.classes import ARBITRARY
from ...drawing.pictures import ink
from ...drawing.sheet import MOST_PICTURES, Gallery
from ...drawing.style import FONT_SIZE, MUTED, cluster_colors
from ...drawing.variables import highest, separation
from ..timeline import Moment, Run
from .base import Panel


class CenterImages(Panel):
    margins, width, tall = (0.2, 0.2, 0.12, 0.3), 1.3, True

    def build(self, ax: Axes, run: Run) -> None:
        super().build(ax, run)
        assert run.data.image_shape is not None
        count = min(run.K, MOST_PICTURES)
        captions = [f"cluster {k}" for k in range(count)]
        self._gallery = Gallery(ax, run.data.image_shape, captions, list(cluster_colors(count)))
        note = ARBITRARY if count == run.K else f"the first {count} of {run.K}"
        ax.text(0.5, 0, note, size=FONT_SIZE - 2, color=MUTED, ha="center", va="top").set(
            transform=ax.transAxes
        )

    def update(self, moment: Moment) -> Sequence[Artist]:
        pictures = ink(moment.centers[:MOST_PICTURES], self.run.data)
        title = self._title(_heading(moment, "pixels"), moment.phase == "lift")
        return [*self._gallery.show(pictures), title]


class CenterProfiles(Panel):
    margins, width, tall = (0.2, 0.5, 0.12, 0.3), 1.3, True

    def build(self, ax: Axes, run: Run) -> None:
        super().build(ax, run)
        J, most = len(run.data.mean), max(int(inches(ax)[1] / 0.2), 1)
        chosen = highest(separation(run.X, run.final_labels), most)
        self._name_rows([run.data.feature_names[j] for j in chosen])
        every = (moment.centers for moment in run.moments)
        self._lines = CenterLines(ax, run.data, chosen, every, cluster_colors(run.K))
        some = f" ({len(chosen)} of {J:,} variables)" * (len(chosen) < J)
        label = f"SDs from the mean{some}" if some else "standard deviations from the mean"
        ax.set_xlabel(label, labelpad=2, loc="right", size=FONT_SIZE - 1)

    def update(self, moment: Moment) -> Sequence[Artist]:
        title = self._title(_heading(moment, "variables"), moment.phase == "lift")
        return [*self._lines.show(moment.centers), title]


def _heading(moment: Moment, variables: str) -> str:
    if moment.phase == "lift":
        return f"Centres, lifted to all the {variables}"
    return "Centres, as the factors see them" if moment.in_factor_space else "Centres"
