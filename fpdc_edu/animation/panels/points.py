"""The main picture: axes for the points, centres and arrows."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.legend import Legend
from matplotlib.lines import Line2D

from ...drawing.canvas import inches
from ...drawing.classes import ARBITRARY, makeup
from ...drawing.labels import mark_constants
from ...drawing.style import FONT_SIZE, MUTED, cluster_colors, folded, plain
from ...method.data import Array
from ..geometry import Geometry
from ..marks import Marks, as_text
from ..timeline import Moment, Run
from ..views import View, make_view, view_name
from .artists import MarkArtists
from .base import Panel

_KEY_LINE = 0.165  # inches
_AROUND_THE_BOX = 1.14  # room for the 3-D view's names


class PointsPanel(Panel):
    """Points coloured by membership and faded by doubt.

    `update` gives only the words around them. A still adds `show(marks)`; a browser is sent the
    marks and the `layout`, and draws them itself.
    """

    margins, width, tall = (0.66, 0.5, 0.2, 0.3), 1.6, True

    def __init__(self, view: View | None = None, room: float = 0.06) -> None:
        self._chosen, self._room = view, room
        if view is not None and view.name == "3d":
            self.margins = (0.12, 0.12, 0.05, 0.3)

    def build(self, ax: Axes, run: Run) -> None:
        super().build(ax, run)
        view = self._chosen or make_view(run, view_name(None, [run]))
        self.geometry = Geometry(run, view, self._room)
        self._key = self._make_key()
        self.look(view)
        self._name_axes()
        self._artists = MarkArtists(ax, self.geometry)

    def look(self, view: View) -> None:
        """Take up a view. Ticks are drawn only once, so a later call suits only a turn in 3-D."""
        ax, solid, limits = self.ax, self.geometry.solid, self.geometry.limits
        self.view, self._camera = view, view.plane() if solid else np.eye(2)
        if solid:
            limits = np.sort(self.geometry.corners @ self._camera, axis=0)[[0, -1]]
        middle, span = limits.mean(axis=0), np.ptp(limits, axis=0) * _AROUND_THE_BOX**solid
        # One scale for both axes, unless that would squash a picture that need not be round.
        if solid or (not view.is_strip and (self.run.whitened or span.max() < 6 * span.min())):
            span = ax.bbox.size * (span / ax.bbox.size).max()
        self.bounds = np.array([middle - span / 2, middle + span / 2])
        ax.set(xlim=self.bounds[:, 0], ylim=self.bounds[:, 1], autoscale_on=False)

    def update(self, moment: Moment) -> Sequence[Artist]:
        if self._key:
            self._key.set_visible(moment is self.run.moments[-1])
        active = bool(self.run.passes) and moment.phase in ("whiten", "project", "cluster")
        title = self._title(self._heading(moment), active)
        return [*filter(None, [self._key]), *self._axis_labels(moment), title]

    def marks(self, moment: Moment) -> Marks:
        return replace(self.geometry.marks(moment), field=self.geometry.field(moment, self.bounds))

    def show(self, marks: Marks) -> Sequence[Artist]:
        return self._artists.show(marks, self._camera)

    def layout(self, moment: Moment) -> dict[str, Any]:
        """What depends on the screen: the Axes' place in the picture, their limits, the field."""
        left, bottom, width, height = self.ax.get_position().bounds
        return {
            "box": [left, 1 - bottom - height, width, height],
            "bounds": None if self.geometry.solid else self.geometry.packing.places(self.bounds),
            "style": self._artists.style,
            "field": as_text(self.geometry.field(moment, self.bounds)),
        }

    def in_data(self, across: float, down: float) -> Array:
        """A place on the picture, given in shares of its size, as a place within the Axes."""
        pixels = np.array([across, 1 - down]) * self.ax.figure.bbox.size
        place: Array = self.ax.transData.inverted().transform(pixels).clip(*self.bounds)
        return place

    def _make_key(self) -> Legend | None:
        """What each cluster ends up holding, under the Axes, which shrink to leave it room."""
        ax, run, (width, height) = self.ax, self.run, inches(self.ax)
        unnamed = run.K > 5 or self.geometry.image_step or run.states[-1].collapsed
        # Beside a run on the same table, a key would give the two pictures different scales.
        held = [] if unnamed or run.beside else makeup(run.data, run.final_labels, run.K, run.rows)
        if not held:
            return None
        texts = [f"{k}: {plain(text, 34)}" for k, text in enumerate(held)] + [f"({ARBITRARY})"]
        room = width + self.margins[0] + self.margins[2]
        columns = 2 if 0.066 * (max(map(len, texts[:-1])) + len(texts[-1])) + 0.5 < room else 1
        needed = _KEY_LINE * -(-len(texts) // columns)
        if height - needed < 1.7 or room < 2.8:
            return None
        x, y, across, up = ax.get_position().bounds
        ax.set_position((x, y + up * needed / height, across, up * (1 - needed / height)))
        dots = [Line2D([], [], ls="", marker="o", color=color) for color in cluster_colors(run.K)]
        key = ax.legend(
            [*dots, Line2D([], [], ls="")],
            texts,
            loc="upper left",
            bbox_to_anchor=((0.1 - self.margins[0]) / width, -self.margins[1] / (height - needed)),
            ncols=columns,
            fontsize=FONT_SIZE - 2,
            frameon=False,
            **dict.fromkeys(["borderpad", "borderaxespad"], 0),
            handlelength=1,
            handletextpad=0.2,
            labelspacing=0.2,
            columnspacing=0.8,
        )
        key.get_texts()[-1].set_color(MUTED)
        return key

    def _axis_labels(self, moment: Moment) -> list[Artist]:
        """Until FPDC has found its first factors, the picture is the plane of most variance."""
        if len(self.view.planes) == 1 or self.view.is_strip:
            return []
        across, up = self.view.labels
        if moment.loadings_index < 0:
            across, up = "the principal plane", " "
        elif moment.whitening and moment.phase in ("whiten", "tensor"):
            across, up = "the same plane, whitened", " "
        return [self.ax.set_xlabel(across), self.ax.set_ylabel(up)]

    def _heading(self, moment: Moment) -> str:
        run, (n, J) = self.run, self.run.data.X.shape
        B = run.loadings[0] if run.passes else moment.step.space.B
        if self.geometry.solid and run.passes and B is not None and B.shape[1] < 3:
            found = "the factors'" if moment.loadings_index >= 0 else "the principal"
            what = f"Data, {'on' if moment.in_factor_space else 'and'} {found} "
            what += "plane" if B.shape[1] == 2 else "line"
        elif self.view.name != "factors" or B is None:
            what = "Data" if J <= 2 or self.geometry.solid else f"Data, 2 of {J:,} dimensions"
        elif run.passes and moment.loadings_index < 0:
            what = "Data, not yet projected"
        elif moment.whitening and moment.phase in ("whiten", "tensor"):
            what = "Data, whitened"
        else:
            what = "Factor space" + (f", 2 of {B.shape[1]} factors" if B.shape[1] > 2 else "")
        sample = f" ({len(run.rows):,} of {n:,} points)" if len(run.rows) < n else ""
        return (f"{plain(run.name, 20)} · " if run.name else "") + what + sample

    def _name_axes(self) -> None:
        ax, view = self.ax, self.view
        for axis, name, length in zip((ax.xaxis, ax.yaxis), view.labels, inches(ax), strict=True):
            size = float(np.clip(135 * length / max(len(name), 1), 8, FONT_SIZE))
            axis.set_label_text(folded(name, int(135 * length / 8), lines=1), size=size)
            axis.labelpad = 2
        ax.locator_params(nbins=6)
        ax.ticklabel_format(scilimits=(-3, 4), useMathText=False)
        if isinstance(view.name, tuple):
            mark_constants(ax, self.run.data.X[:, view.name])
        if self.run.magnified and view.name == "factors":
            ax.set(xticks=[], yticks=[])
        if view.is_strip:
            ax.set(yticks=[], ylabel="density")
        if self.geometry.solid:
            ax.set_axis_off()
