"""The main picture: points, centres and their trails."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection

from ...drawing.canvas import inches
from ...drawing.classes import makeup
from ...drawing.labels import mark_constants
from ...drawing.marks import HALO, MOST_NUMBERED, Ellipses, Rings, Thumbnails, class_key
from ...drawing.style import FONT_SIZE, INK, MUTED, cluster_colors, folded, membership_colors, plain
from ...method.data import Array
from ..timeline import Moment, Run
from ..views import View, make_view, view_name
from .base import Panel
from .box import Box
from .field import Field


class PointsPanel(Panel):
    """Points coloured by membership and faded by doubt."""

    margins, width, tall = (0.62, 0.5, 0.2, 0.3), 1.6, True

    def __init__(self, view: View | None = None, room: float = 0.06) -> None:
        self._chosen, self._room = view, room
        if view is not None and view.name == "3d":
            self.margins = (0.12, 0.12, 0.05, 0.3)

    def build(self, ax: Axes, run: Run) -> None:
        super().build(ax, run)
        view = self._chosen or make_view(run, view_name(None, [run]))
        self._box = Box(ax, run) if view.name == "3d" else None
        self._jitter = np.random.default_rng(0).uniform(-0.8, 0.8, len(run.data.X) * view.is_strip)
        self.look(view)
        self._name_axes()
        self._field = Field(ax)
        area = np.clip(9000 / len(run.rows), 7, 45) * min(inches(ax)[1] / 3.2, 1)
        self._points = ax.scatter([], [], s=area, linewidths=0, marker="o")
        colors, few = cluster_colors(run.K), run.K <= MOST_NUMBERED
        self._trails = LineCollection([], colors=0.7 * colors, linewidths=1.5)
        self._spokes = LineCollection([], colors=colors, linewidths=1.6, linestyles=[(0, (3, 1))])
        for lines in (self._trails, self._spokes):
            ax.add_collection(lines, autolim=False)
        (self._one_point,) = ax.plot([], [], "o", color=INK, ms=6)
        self._ellipses = Ellipses(ax, run.K)
        images = few and run.data.image_shape is not None
        self._centers = Thumbnails(ax, run.K, run.data) if images else Rings(ax, run.K)
        held = makeup(run.data, run.final_labels, run.K, run.rows) if few and not images else []
        self._key = class_key(ax, [] if run.states[-1].collapsed else held)
        style = {"size": FONT_SIZE - 2, "color": MUTED, "ha": "right", "va": "bottom"}
        sample = f"{len(run.rows):,} of {len(run.data.X):,} points" * (
            len(run.rows) < len(run.data.X)
        )
        self._note = ax.text(0.99, 0.01, sample, style, transform=ax.transAxes, path_effects=HALO)

    def look(self, view: View) -> None:
        """Take up a view. Ticks are drawn only once, so a later call suits only a turn in 3-D."""
        self.view = view
        self._paths = np.array([view.place(m.centers, m) for m in self.run.moments])
        self._fix_limits()

    def positions(self, moment: Moment, rows: Sequence[int] | None = None) -> Array:
        """Where the drawn points, or the given rows, are in the picture."""
        chosen = self.run.rows if rows is None else np.asarray(rows)
        xy = self.view.place(moment.step.space.data.X[chosen], moment)
        if self.view.is_strip:
            xy[:, 1] = self._jitter[chosen]
        return xy

    def update(self, moment: Moment) -> Sequence[Artist]:
        run, xy = self.run, self.positions(moment)
        p = run.probabilities(moment)
        self._points.set_offsets(xy)
        self._points.set_facecolor(membership_colors(p))  # type: ignore[arg-type]
        centers = self.view.place(moment.centers, moment)
        travelled = self._paths[: 0 if moment.phase == "drag" else moment.index + 1]
        self._trails.set_segments(list(travelled.swapaxes(0, 1)))
        self._field.show(self.view, moment)
        if self._key:
            self._key.set_visible(moment is run.moments[-1])
        active = bool(run.passes) and moment.phase in ("project", "cluster")
        return [
            self._field,
            *(self._box.update(self.view, moment) if self._box else []),
            *(self._points, self._trails),
            *self._shapes(centers, moment),
            *self._differences(xy, centers, moment.phase == "tensor"),
            *self._centers.show(centers, moment.centers),
            *filter(None, [self._key]),
            *self._axis_labels(moment),
            self._note,
            self._title(self._heading(moment), active),
        ]

    def _shapes(self, centers: Array, moment: Moment) -> list[Artist]:
        """FPDC's clusters have no shapes until they are in a factor space."""
        early = self.run.passes and moment.step.space.B is None
        seen = None if early or self.view.is_strip else self.view.covariances(moment.step, moment)
        if seen is not None:
            self._ellipses.show(centers, seen)
        self._ellipses.set_visible(seen is not None)
        return [self._ellipses]

    def _differences(self, xy: Array, centers: Array, shown: bool) -> list[Artist]:
        """One row of the tensor: a line from each centre to a point that is clear of them all."""
        if shown:
            gaps = np.abs(xy[:, None] - centers[:MOST_NUMBERED]).max(axis=2).min(axis=1)
            point = xy[np.argsort(gaps)[len(xy) * 19 // 20]]
            self._spokes.set_segments([[center, point] for center in centers])
            self._one_point.set_data(point[:, None])
        self._spokes.set_visible(shown)
        self._one_point.set_visible(shown)
        return [self._spokes, self._one_point]

    def _axis_labels(self, moment: Moment) -> list[Artist]:
        """Until FPDC has found its first factors, the picture is the plane of most variance."""
        if len(self.view.planes) == 1 or self.view.is_strip:
            return []
        across, up = self.view.labels if moment.space_index else ("the principal plane", " ")
        return [self.ax.set_xlabel(across), self.ax.set_ylabel(up)]

    def _heading(self, moment: Moment) -> str:
        J, B = len(self.run.data.mean), moment.step.space.B
        if self.view.name != "factors" or (B is None and not self.run.passes):
            what = "Data" if J <= 2 or self._box else f"Data, 2 of {J:,} dimensions"
        elif B is None:
            what = "Data, not yet projected"
        else:
            what = "Factor space" + (f", 2 of {B.shape[1]} factors" if B.shape[1] > 2 else "")
        return (f"{plain(self.run.name, 20)} · " if self.run.name else "") + what

    def _fix_limits(self) -> None:
        """Limits that hold every frame, on one scale unless that would squash the picture."""
        ax, view = self.ax, self.view
        bounds = view.bounds
        if bounds is None:
            one_each = {moment.space_index: moment for moment in self.run.moments}
            moments = list(one_each.values())[: len(view.planes)]
            corners = [view.place(self._box.corners)] if self._box else []
            shown = np.vstack([*map(self.positions, moments), *self._paths, *corners])
            bounds = np.array([shown.min(axis=0), shown.max(axis=0)])
            bounds += np.outer(
                [-1, 1], (0.04 if self._box else self._room) * np.ptp(bounds, axis=0)
            )
        middle, span = bounds.mean(axis=0), np.ptp(bounds, axis=0)
        flat = span <= 1e-12 * np.abs(middle)
        if not view.is_strip:  # a constant's centres differ from it by rounding
            flat |= self._constant() & (span < 1e-6 * self.run.data.spread)
        span[flat] = max((span * ~flat).max(), 1e-9 * np.abs(middle).max()) or 1
        if self._box or (not view.is_strip and span.max() < 6 * span.min()):
            span = ax.bbox.size * (span / ax.bbox.size).max()
        self.bounds = np.array([middle - span / 2, middle + span / 2])
        ax.set(xlim=self.bounds[:, 0], ylim=self.bounds[:, 1], autoscale_on=False)

    def _constant(self) -> Array:
        """Which of the two axes shows a variable that never varies."""
        name, X = self.view.name, self.run.data.X
        return np.ptp(X[:, name], axis=0) == 0 if isinstance(name, tuple) else np.zeros(2, bool)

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
            ax.set(yticks=[], ylabel="spread out at random")
        if self._box:
            ax.set_axis_off()
