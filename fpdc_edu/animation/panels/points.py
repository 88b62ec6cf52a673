"""The main picture: points, centres, their trails, and the probability field."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import combinations, product

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.patches import Polygon

from ...drawing.style import (
    FONT_SIZE,
    INK,
    MUTED,
    certainty,
    cluster_colors,
    membership_colors,
    plain,
)
from ...method.arrays import Array
from ...method.data import Block
from ..timeline import Moment, Run
from ..views import View, make_view, view_name
from .base import Panel
from .marks import Backdrop, Numerals

_FIELD_CELLS = 96


class PointsPanel(Panel):
    """Points coloured by membership and faded by doubt."""

    width, tall = 1.6, True

    def __init__(self, view: View | None = None, room: float = 0.06) -> None:
        self._chosen, self._room = view, room

    def build(self, ax: Axes, run: Run) -> None:
        super().build(ax, run)
        self.look(self._chosen or make_view(run, view_name(None, [run])))
        self._jitter = np.random.default_rng(0).uniform(-0.8, 0.8, len(run.data.X))
        self._fix_axes()
        colors, few = cluster_colors(run.K), run.K <= 12
        self._field = Backdrop(ax)
        self._box = _Box(self) if self.view.name == "3d" else None
        area = np.clip(9000 / len(run.rows), 7, 45)
        self._points = ax.scatter([], [], s=area, linewidths=0)
        self._trails = [
            LineCollection([], colors=c, linewidths=w) for c, w in [(INK, 3.2), (colors, 1.7)]
        ]
        for trail in self._trails:
            ax.add_collection(trail, autolim=False)
        self._centers = ax.scatter(
            np.zeros(run.K), np.zeros(run.K), s=250 if few else 70, c="white" if few else colors
        )
        self._centers.set_edgecolor(colors.tolist() if few else INK)
        self._centers.set_linewidth(3 if few else 1)
        self._numbers = [Numerals(ax, run.K)] if few else []

    def look(self, view: View) -> None:
        """Take up a view. Once built, the limits stay, so this suits only a turn in 3-D."""
        self.view = view
        self._paths = np.array([view.place(m.centers, m) for m in self.run.moments])

    def positions(self, moment: Moment, rows: Sequence[int] | None = None) -> Array:
        """Where the drawn points, or the given rows, are in the picture."""
        chosen = self.run.rows if rows is None else np.asarray(rows)
        xy = self.view.place(moment.step.space.data.X[chosen], moment)
        if self.view.is_strip:
            xy[:, 1] = self._jitter[chosen]
        return xy

    def update(self, moment: Moment) -> Sequence[Artist]:
        space = moment.step.space
        _, p = moment.step.evaluate(space.block(space.data.X[self.run.rows] - space.data.mean))
        self._points.set_offsets(self.positions(moment))
        self._points.set_facecolor(membership_colors(p))  # type: ignore[arg-type]
        centers = self.view.place(moment.centers, moment)
        self._centers.set_offsets(centers)
        for numbers in self._numbers:
            numbers.place(centers)
        travelled = self._paths[: 0 if moment.phase == "drag" else moment.index + 1]
        for trail in self._trails:
            trail.set_segments(list(travelled.swapaxes(0, 1)))
        self._show_field(moment)
        active = bool(self.run.passes) and moment.phase in ("project", "cluster")
        return [
            self._field,
            *(self._box.update(moment) if self._box else []),
            *(self._points, *self._trails, self._centers, *self._numbers),
            *self._axis_labels(moment),
            self._title(self._heading(moment), active),
        ]

    def _axis_labels(self, moment: Moment) -> list[Artist]:
        """Until FPDC has found its first factors, the picture is the plane of most variance."""
        if len(self.view.planes) == 1 or self.view.is_strip:
            return []
        across, up = self.view.labels if moment.space_index else ("the principal plane", " ")
        return [self.ax.set_xlabel(across), self.ax.set_ylabel(up)]

    def _heading(self, moment: Moment) -> str:
        n, J = self.run.data.X.shape
        B, drawn = moment.step.space.B, len(self.run.rows)
        if self.view.name != "factors" or (B is None and not self.run.passes):
            what = "Data" if J <= 2 or self._box else f"Data, 2 of {J:,} dimensions"
        elif B is None:
            what = "Data, not yet projected"
        else:
            what = "Factor space" + (f", 2 of {B.shape[1]} factors" if B.shape[1] > 2 else "")
        sample = f" ({drawn:,} of {n:,} points)" if drawn < n else ""
        return (f"{plain(self.run.name, 20)} · " if self.run.name else "") + what + sample

    def _show_field(self, moment: Moment) -> None:
        """Where the picture is the whole space, colour every place as a point there would be."""
        space, plane = moment.step.space, self.view.plane(moment)
        to_space = space.project(plane.T)
        whole = not self._box and np.isclose(np.sum(to_space**2), to_space.shape[1])
        self._field.set_visible(bool(whole))
        if whole:
            middles = (np.arange(_FIELD_CELLS) + 0.5) / _FIELD_CELLS
            (x0, x1), (y0, y1) = self.ax.get_xlim(), self.ax.get_ylim()
            grid = np.meshgrid(x0 + middles * (x1 - x0), y0 + middles * (y1 - y0))
            places = np.reshape(grid, (2, -1)).T - self.view.offset
            places += (self.view.mean - space.data.mean) @ plane
            _, p = moment.step.evaluate(Block(places @ to_space, space.origin))
            tint = 0.3 * certainty(p)[:, None] * (1 - cluster_colors(self.run.K)[p.argmax(axis=1)])
            self._field.colors = 1 - tint.reshape(_FIELD_CELLS, _FIELD_CELLS, 3)

    def _fix_axes(self) -> None:
        """Limits that hold every frame, on one scale unless that would squash the picture."""
        ax, view = self.ax, self.view
        bounds = view.bounds
        if bounds is None:
            one_each = {moment.space_index: moment for moment in self.run.moments}
            moments = list(one_each.values())[: len(view.planes)]
            shown = np.vstack([*map(self.positions, moments), *self._paths])
            bounds = np.array([shown.min(axis=0), shown.max(axis=0)])
            bounds += np.outer([-1, 1], self._room * np.ptp(bounds, axis=0))
        middle, span = bounds.mean(axis=0), np.ptp(bounds, axis=0)
        span[span <= 1e-12 * np.abs(middle)] = max(span.max(), 1e-9 * np.abs(middle).max()) or 1
        if not view.is_strip and span.max() < 6 * span.min():
            span = ax.bbox.size * (span / ax.bbox.size).max()
        self.bounds = np.array([middle - span / 2, middle + span / 2])
        ax.set(xlim=self.bounds[:, 0], ylim=self.bounds[:, 1], autoscale_on=False)
        ax.set_xlabel(plain(view.labels[0], 40), labelpad=2)
        ax.set_ylabel(plain(view.labels[1], 30), labelpad=2)
        ax.locator_params(nbins=6)
        ax.ticklabel_format(scilimits=(-3, 4))
        if view.is_strip:
            ax.set(yticks=[], ylabel="spread out at random")
        if view.name == "3d":
            ax.set_axis_off()


class _Box:
    """The furniture of the 3-D view: the data's box, its three names, and the Tucker plane."""

    def __init__(self, panel: PointsPanel) -> None:
        self.panel, ax, X = panel, panel.ax, panel.run.data.X[panel.run.rows]
        self.corners = np.array(list(product(*zip(X.min(axis=0), X.max(axis=0), strict=True))))
        self.pairs = [(a, b) for a, b in combinations(range(8), 2) if (a ^ b).bit_count() == 1]
        self.edges = LineCollection([], colors="#b5b5b5", linewidths=0.8)
        ax.add_collection(self.edges, autolim=False)
        self.sheet = Polygon(np.zeros((4, 2)), facecolor="#ffd75e55", edgecolor="#9a7400", lw=1.5)
        ax.add_patch(self.sheet)
        style = {"color": MUTED, "size": FONT_SIZE - 1, "va": "top"}
        self.names = [
            ax.text(0, 0, f" {plain(name, 16)} ", style) for name in panel.run.data.feature_names
        ]

    def update(self, moment: Moment) -> list[Artist]:
        run, view = self.panel.run, self.panel.view
        corners = view.place(self.corners, moment)
        self.edges.set_segments([corners[[a, b]] for a, b in self.pairs])
        for name, bit in zip(self.names, (4, 2, 1), strict=True):
            middles = np.array(
                [corners[[a, b]].mean(axis=0) for a, b in self.pairs if a ^ b == bit]
            )
            outermost = middles[middles[:, 0 if bit == 1 else 1].argmin()]
            left = bit == 1 or outermost[0] < corners[:, 0].mean()
            name.set(position=outermost, horizontalalignment="right" if left else "left")
        B = run.loadings[moment.loadings_index] if run.passes else None
        self.sheet.set_visible(B is not None and moment.loadings_index >= 0 and B.shape[1] < 3)
        if B is not None and B.shape[1] < 3:
            scores = (run.data.X[run.rows] - view.mean) @ run.loadings[-1]
            high = np.array([[1, 1], [1, 0], [0, 0], [0, 1]])[:, : B.shape[1]]
            sheet = np.where(high, scores.max(axis=0), scores.min(axis=0)) @ B.T + view.mean
            self.sheet.set_xy(view.place(sheet, moment))
        return [self.edges, self.sheet, *self.names]
