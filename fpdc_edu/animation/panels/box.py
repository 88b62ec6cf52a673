"""What makes the points panel three-dimensional."""

from __future__ import annotations

from itertools import combinations, product

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.patches import Polygon

from ...drawing.projections import View
from ...drawing.style import FONT_SIZE, MUTED, plain
from ...method.data import Array
from ..timeline import Moment, Run


class Box:
    """The furniture of the 3-D view: the data's box, its three names, and the Tucker plane."""

    def __init__(self, ax: Axes, run: Run) -> None:
        self.run, X = run, run.X
        self.corners = np.array(list(product(*zip(X.min(axis=0), X.max(axis=0), strict=True))))
        self.pairs = [(a, b) for a, b in combinations(range(8), 2) if (a ^ b).bit_count() == 1]
        self.edges = LineCollection([], colors="#b5b5b5", linewidths=0.8)
        ax.add_collection(self.edges, autolim=False)
        self.sheet = Polygon(np.zeros((4, 2)), facecolor="#ffd75e40", edgecolor="#9a7400", lw=1.5)
        ax.add_patch(self.sheet)
        style = {"color": MUTED, "size": FONT_SIZE - 1, "ha": "center", "rotation_mode": "anchor"}
        self.names = [ax.text(0, 0, plain(name, 36), style) for name in run.data.feature_names]

    def update(self, view: View, moment: Moment) -> list[Artist]:
        run = self.run
        corners = view.place(self.corners, moment)
        self.edges.set_segments([corners[[a, b]] for a, b in self.pairs])
        for name, bit in zip(self.names, (4, 2, 1), strict=True):
            edges = np.array([corners[[a, b]] for a, b in self.pairs if a ^ b == bit])
            start, end = edges[edges.mean(axis=1)[:, 0 if bit == 1 else 1].argmin()]
            across, up = end - start
            slope = 90 if bit == 1 else (np.degrees(np.arctan2(up, across)) + 90) % 180 - 90
            name.set(rotation=slope, position=(start + end) / 2, ha="center")
            name.set_verticalalignment("bottom" if bit == 1 else "top")
            pixels = np.linalg.norm(np.diff(name.get_transform().transform([start, end]), axis=0))
            if bit != 1 and name.get_window_extent().width > 0.8 * pixels:  # or the two would meet
                low, high = sorted([start, end], key=lambda corner: corner[1])
                name.set(
                    position=0.85 * low + 0.15 * high, ha="left" if high[0] > low[0] else "right"
                )
        found = bool(run.passes) and moment.loadings_index >= 0 and run.loadings[0].shape[1] < 3
        self.sheet.set_visible(found)
        if found:
            space = run.passes[moment.loadings_index].inner[0].space
            directions = space.unproject(np.eye(run.loadings[0].shape[1]))
            self.sheet.set_xy(view.place(self._cut(directions) + view.mean, moment))
        return [self.edges, self.sheet, *self.names]

    def _cut(self, directions: Array) -> Array:
        """The outline of a line or a plane through the mean, as far as it lies in the box."""
        axes, corners = np.linalg.svd(directions).Vh, self.corners - self.run.data.mean
        if len(directions) == 1:
            along = (self.run.X - self.run.data.mean) @ axes[0]
            return np.outer([along.min(), along.max()], axes[0])
        height = corners @ axes[2]
        crossings = [
            corners[a] + (corners[b] - corners[a]) * height[a] / (height[a] - height[b])
            for a, b in self.pairs
            if height[a] * height[b] < 0
        ]
        outline = np.array(crossings) if crossings else corners  # flat data lies in the plane
        in_turn: Array = outline[np.argsort(np.arctan2(*(axes[:2] @ outline.T)))]
        return in_turn
