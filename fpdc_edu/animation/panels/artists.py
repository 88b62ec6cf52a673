"""Matplotlib's drawing of the marks, for stills and GIFs. `plot.js` draws the same in a browser."""

from __future__ import annotations

from itertools import combinations
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.colors import to_hex, to_rgba
from matplotlib.patches import Polygon

from ...drawing.canvas import inches
from ...drawing.marks import HALO, MOST_NUMBERED, Ellipses, Rings, Thumbnails
from ...drawing.pictures import Tile
from ...drawing.style import FONT_SIZE, INK, MUTED, cluster_colors, plain
from ...method.data import Array
from ..geometry import Geometry
from ..marks import Marks

_FEW_POINTS = 40  # with no more, a centre must not hide any
_ARROW, _RAY = "#444444", "#aaaaaa"
_EDGES = [(a, b) for a, b in combinations(range(8), 2) if (a ^ b).bit_count() == 1]


class MarkArtists:
    """They are `animated`, so a drawing of the figure leaves them out unless it is being saved."""

    def __init__(self, ax: Axes, geometry: Geometry) -> None:
        run, before = geometry.run, set(ax.get_children())
        self._ax, self._geometry, colors = ax, geometry, cluster_colors(run.K)
        area = float(np.clip(9000 / len(run.rows), 7, 45) * min(inches(ax)[1] / 3.2, 1))
        hollow = len(run.rows) <= _FEW_POINTS
        self._field = Tile(ax, (0.002, 0.002, 0.998, 0.998), smooth=True)
        self._field.set(transform=ax.transAxes, zorder=0)
        self._box = _Box(ax, geometry) if geometry.solid else None
        self._points = ax.scatter([], [], s=area, linewidths=0, marker="o")
        self._switched = ax.scatter([], [], s=(area**0.5 + 2.5) ** 2, linewidths=0.8, marker="o")
        self._switched.set(facecolor="none", edgecolor=INK)
        self._arrows, self._rays = _lines(ax, linewidths=1.1), _lines(ax, linewidths=0.5)
        style = {"size": FONT_SIZE - 2, "color": _ARROW, "ha": "center", "va": "center"}
        self._names = [
            ax.text(0, 0, plain(name, 24), style, path_effects=HALO)
            for name in geometry.arrow_names
        ]
        self._trails = _lines(ax, colors=0.7 * colors, linewidths=1.5)
        self._spokes = _lines(ax, colors=colors, linewidths=1.6, linestyles=[(0, (3, 1))])
        (self._spoke_ends,) = ax.plot([], [], "o", color=INK, ms=5, mew=0)
        self._ellipses = Ellipses(ax, run.K)
        self._centers = (
            Thumbnails(ax, run.K, run.data) if geometry.image_step else Rings(ax, run.K, hollow)
        )
        for artist in set(ax.get_children()) - before:
            artist.set_animated(True)

        shape, step = run.data.image_shape, geometry.image_step
        names = run.data.feature_names if geometry.solid else geometry.arrow_names
        self.style = {
            "width": 72 * inches(ax)[0],
            "radius": area**0.5 / 2,
            "palette": [to_hex(tuple(color)) for color in colors],
            "centers": "dots" if run.K > MOST_NUMBERED else "hollow" if hollow else "rings",
            "names": [plain(name, 24).replace(r"\$", "$") for name in names],
            "corners": geometry.packing.places(geometry.corners) if geometry.solid else None,
            "image": None,
        }
        """What the browser needs to draw them alike. Lengths are in points."""
        if isinstance(self._centers, Thumbnails) and shape:
            pixels = [-(-side // step) for side in shape[::-1]]
            self.style["image"] = [*pixels, *(72 * side for side in self._centers.size)]

    def show(self, marks: Marks, camera: Array) -> list[Artist]:
        """`camera` (D × 2) takes the marks' places to the Axes'."""
        points, centers = marks.points @ camera, marks.centers @ camera
        shown: list[Artist] = []
        if marks.field is not None:
            self._field.pixels = marks.field
            shown.append(self._field)
        if self._box:
            shown += self._box.show(marks.sheet, camera)
        self._points.set(offsets=points, facecolor=marks.colors / 255)
        faint = np.clip(30 / max(len(marks.switched), 1), 0.3, 1)  # or many would blot out the rest
        self._switched.set(offsets=points[marks.switched], alpha=marks.arrived * faint)
        self._trails.set_segments(list(np.array([*marks.trail @ camera, centers]).swapaxes(0, 1)))
        shown += [self._points, self._switched, *self._show_arrows(marks), self._trails]
        if marks.ellipses is not None:
            roots = marks.ellipses @ camera
            self._ellipses.show(centers, roots.transpose(0, 2, 1) @ roots)
            shown.append(self._ellipses)
        if marks.spokes is not None:
            ends = marks.spokes @ camera
            self._spokes.set(segments=np.stack([centers, ends], axis=1), alpha=marks.arrived)
            self._spoke_ends.set(data=ends.T, alpha=marks.arrived)
            shown += [self._spokes, self._spoke_ends]
        if isinstance(self._centers, Rings):
            shown += self._centers.show(centers)
        elif marks.images is not None:
            shown += self._centers.show_pixels(centers, marks.images[..., None].repeat(3, axis=3))
        for artist in self._ax.get_children():
            if artist.get_animated():
                artist.set_visible(artist in shown)
        return shown

    def _show_arrows(self, marks: Marks) -> list[Artist]:
        """A faint ray leads from each to its name, along the Axes' edge, clear of the points.

        An arrow fades as its name comes up against that of a longer one.
        """
        if marks.arrows is None or marks.leading is None:
            return []
        by_length = np.argsort(-np.linalg.norm(marks.arrows, axis=1), kind="stable")
        ax, shown, arrows, rays = self._ax, by_length[marks.leading[by_length] > 0], [], []
        placed: list[tuple[Array, Array, float]] = []
        point, back = ax.figure.dpi / 72, ax.transData.inverted().transform
        origin = ax.transData.transform((0, 0))
        for j in shown:
            tip, name = ax.transData.transform(marks.arrows[j]), self._names[j]
            bearing = np.arctan2(*(tip - origin)[::-1])
            along = np.array([np.cos(bearing), np.sin(bearing)])
            barb, side = tip - 5 * point * along, 2.5 * point * along[::-1] * [1, -1]
            walls = np.where(along < 0, ax.bbox.min, ax.bbox.max)
            nearness = np.abs(along / (walls - origin))
            edge, upright = origin + along / nearness.max(), nearness[0] > nearness[1]
            arrows.append(back([origin, tip, barb + side, tip, barb - side]))
            rays.append(back([tip, edge]))
            name.set(visible=True, rotation=90 * upright)
            half = name.get_window_extent().size / 2 + 2.5 * point
            middle, opacity = edge.clip(ax.bbox.min + half, ax.bbox.max - half), marks.leading[j]
            for other, its_half, its_opacity in placed:
                overlap = (half + its_half - np.abs(middle - other)).min() / (2 * point)
                opacity *= 1 - its_opacity * np.clip(overlap, 0, 1)
            placed.append((middle, half, opacity))
            name.set(position=back(middle), alpha=opacity)
        self._arrows.set(segments=arrows, color=[to_rgba(_ARROW, a) for *_, a in placed])
        self._rays.set(segments=rays, color=[to_rgba(_RAY, a) for *_, a in placed])
        return [self._rays, self._arrows, *(self._names[j] for j in shown)]


class _Box:
    """The 3-D view's box, its three names, and the factors' plane."""

    def __init__(self, ax: Axes, geometry: Geometry) -> None:
        self._corners = geometry.corners
        self._edges = _lines(ax, colors="#b5b5b5", linewidths=0.8, zorder=0)
        self._sheet = Polygon(np.zeros((4, 2)), fc="#ffd75e40", ec="#9a7400", lw=1.5, zorder=0)
        ax.add_patch(self._sheet)
        style = {"color": MUTED, "size": FONT_SIZE - 1, "rotation_mode": "anchor", "ha": "center"}
        names = geometry.run.data.feature_names
        self._names = [ax.text(0, 0, plain(name, 24), style) for name in names]

    def show(self, sheet: Array | None, camera: Array) -> list[Artist]:
        corners = self._corners @ camera
        self._edges.set_segments([corners[[a, b]] for a, b in _EDGES])
        for name, bit in zip(self._names, (4, 2, 1), strict=True):
            edges = np.array([corners[[a, b]] for a, b in _EDGES if a ^ b == bit])
            start, end = edges[edges.mean(axis=1)[:, 0 if bit == 1 else 1].argmin()]
            across, up = end - start
            slope = 90 if bit == 1 else (np.degrees(np.arctan2(up, across)) + 90) % 180 - 90
            name.set(rotation=slope, position=(start + end) / 2, va="bottom" if bit == 1 else "top")
        if sheet is None:
            return [self._edges, *self._names]
        self._sheet.set_xy(self._cut(sheet) @ camera)
        return [self._edges, self._sheet, *self._names]

    def _cut(self, directions: Array) -> Array:
        """The outline of a line or a plane through the mean, as far as it lies in the box."""
        axes, corners = np.linalg.svd(directions).Vh, self._corners
        if len(directions) == 1:
            with np.errstate(all="ignore"):
                walls = np.sort(corners[[0, -1]] / axes[0], axis=0)
            return np.outer([np.nanmax(walls[0]), np.nanmin(walls[1])], axes[0])
        height = corners @ axes[2]
        outline = np.reshape(
            [
                corners[a] + (corners[b] - corners[a]) * height[a] / (height[a] - height[b])
                for a, b in _EDGES
                if (height[a] < 0) != (height[b] < 0)
            ]
            or corners,
            (-1, 3),
        )
        in_turn: Array = outline[np.argsort(np.arctan2(*(axes[:2] @ outline.T)))]
        return in_turn


def _lines(ax: Axes, **style: Any) -> LineCollection:
    lines = LineCollection([], **style)
    ax.add_collection(lines, autolim=False)
    return lines
