"""The whiten phase: one plane of the data, before and after its change of units."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes

from ...drawing.marks import Ellipses, Rings
from ...drawing.style import FONT_SIZE, membership_colors
from ...method.data import Array
from ...method.tucker import upright_signs
from ...method.variants.whitening import Whitening
from ..timeline import Moment, Run
from .base import Panel


class WhiteningPanel(Panel):
    """The points, with the spread within clusters, W*, as an ellipse around each centre."""

    margins, tall = (0.4, 0.35, 0.2, 0.3), True

    def __init__(self, after: bool) -> None:
        self._after = after

    def build(self, ax: Axes, run: Run) -> None:
        super().build(ax, run)
        ax.set(xticks=[], yticks=[], autoscale_on=False)
        across, up = "the direction of most spread within clusters", "across it, towards factor 1"
        if self._after:
            across, up = "the same plane, in units of that spread", ""
        ax.set_xlabel(across, size=FONT_SIZE - 1)
        ax.set_ylabel(up, size=FONT_SIZE - 1)
        area = np.clip(5000 / len(run.rows), 6, 30)
        self._points = ax.scatter([], [], s=area, linewidths=0, marker="o")
        self._ellipses, self._centers = Ellipses(ax, run.K), Rings(ax, run.K)

    def update(self, moment: Moment) -> Sequence[Artist]:
        run, state = self.run, self.run.passes[moment.state_index]
        X, centers = run.X - run.data.mean, state.start_centers - run.data.mean
        p = moment.probabilities_of(X)
        plane = _telling_plane(
            X - centers[p.argmax(axis=1)], run.loadings[moment.state_index][:, 0]
        )
        assert moment.whitening is not None
        spread = _spread_in(plane, moment.whitening)
        if self._after:
            variances, axes = np.linalg.eigh(spread)
            some = variances > 1e-12 * variances.max()
            shrink = axes[:, some] / np.sqrt(variances[some]) @ axes[:, some].T
            plane, spread = plane @ shrink, shrink @ spread @ shrink
        self._points.set_offsets(X @ plane)
        self._points.set_facecolor(membership_colors(p))  # type: ignore[arg-type]
        outlines = self._ellipses.show(centers @ plane, np.tile(spread, (run.K, 1, 1)))
        self._frame(np.vstack([X @ plane, *outlines]))
        title = (
            "After: the clusters are round" if self._after else "Before: in the data's own units"
        )
        return [
            self._points,
            self._ellipses,
            *self._centers.show(centers @ plane, centers),
            self._title(title, self._after),
        ]

    def _frame(self, places: Array) -> None:
        """One scale for both axes, or round would not look round."""
        low, high, size = places.min(axis=0), places.max(axis=0), np.array(self.ax.bbox.size)
        reach = 0.54 * size * (((high - low) / size).max() or 1)
        x, y = (low + high)[:, None] / 2 + np.outer(reach, [-1, 1])
        self.ax.set(xlim=x, ylim=y)


def _telling_plane(residuals: Array, factor: Array) -> Array:
    """J × 2, orthonormal: where the clusters are longest, and what else a factor measures."""
    from sklearn.utils.extmath import randomized_svd

    if len(factor) == 1:
        return np.eye(1, 2)
    longest = randomized_svd(residuals, 1, random_state=0)[2][0]
    plane = np.linalg.qr(np.column_stack([longest, factor])).Q
    upright: Array = plane * upright_signs(plane)
    return upright


def _spread_in(plane: Array, whitening: Whitening) -> Array:
    """planeᵀ W* plane, without the J × J matrix."""
    scales = whitening.scales[:, None]
    root = whitening.directions(np.nan_to_num(scales, posinf=0) * plane) / scales
    return root.T @ root
