"""Centres across named variables: a row for each variable, and a line for each centre."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection

from ..method.data import Array, Data, Labels
from .style import FAINT, MUTED
from .variables import standardized


class CenterLines:
    """`every` holds all the centres that will be shown, so that the axis can stay still."""

    def __init__(
        self, ax: Axes, data: Data, chosen: Labels, every: Iterable[Array], colors: Array
    ) -> None:
        self._mean, self._chosen, X = data.mean[chosen], chosen, data.X[:, chosen]
        self._per_unit = np.ptp(standardized(X), axis=0) / np.where(
            np.ptp(X, axis=0) > 0, np.ptp(X, axis=0), np.inf
        )
        reach = 1.12 * max(0.5, *(float(np.abs(self._scores(centers)).max()) for centers in every))
        ax.set(xlim=(-reach, reach), ylim=(len(chosen) - 0.5, -0.5), autoscale_on=False)
        ax.hlines(range(len(chosen)), -reach, reach, FAINT, lw=0.8, zorder=0)
        ax.axvline(0, color=MUTED, lw=0.8, zorder=0)
        ax.spines["left"].set_visible(False)
        ax.tick_params(axis="y", length=0)
        ax.locator_params(axis="x", nbins=5)
        self._lines = LineCollection([], colors=colors, linewidths=2)
        ax.add_collection(self._lines, autolim=False)
        self._dots = ax.scatter([], [], s=40, linewidths=0, marker="o", zorder=3)
        self._dots.set_facecolor(np.repeat(colors, len(chosen), axis=0).tolist())

    def show(self, centers: Array) -> Sequence[Artist]:
        places = np.stack(np.broadcast_arrays(self._scores(centers), range(len(self._chosen))), -1)
        self._lines.set_segments(list(places))
        self._dots.set_offsets(places.reshape(-1, 2))
        return [self._lines, self._dots]

    def _scores(self, centers: Array) -> Array:
        """Standard deviations from the mean; 0 for a constant."""
        scores: Array = (centers[:, self._chosen] - self._mean) * self._per_unit
        return scores
