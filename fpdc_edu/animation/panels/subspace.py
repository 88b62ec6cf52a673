"""FPDC's own phases: the tensor, the lifted centres, and the loadings."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes

from ...drawing.heatmap import MOST_COLUMNS, MOST_ROWS, MOST_SLICES, Heatmap, evenly, slices
from ...method.tensors import full_tensor
from ..timeline import Moment, Run
from .base import Panel


class TensorPanel(Panel):
    """G as one slice for each centre. At the lift, the new centres take the slices' places."""

    def build(self, ax: Axes, run: Run) -> None:
        super().build(ax, run)
        n, J = run.data.X.shape
        rows, self._columns = evenly(n, MOST_ROWS), evenly(J, MOST_COLUMNS)
        self._X = run.data.X[np.ix_(rows, self._columns)]
        G = full_tensor(self._X, run.passes[-1].start_centers[:MOST_SLICES, self._columns])
        self._map = Heatmap(ax, slices(G), float(np.quantile(np.abs(G), 0.98)))
        self._map.name_slices(G.shape[2])
        which = f"{MOST_SLICES} centres" if run.K > MOST_SLICES else "each centre"
        ax.set_xlabel(f"variables, for {which}", labelpad=2)
        ax.set_ylabel(f"{len(rows)} of the points" if len(rows) < n else "points")

    def update(self, moment: Moment) -> Sequence[Artist]:
        state = self.run.passes[moment.state_index]
        if moment.phase == "lift":
            offsets = (state.centers - self.run.data.mean)[:MOST_SLICES, self._columns]
            G = np.full((3, *offsets.T.shape), np.nan)
            G[1] = offsets.T  # a centre is a single row
            title = "Lifted centres, less the mean"
        else:
            centers = state.start_centers[:MOST_SLICES, self._columns]
            G = full_tensor(self._X, centers, state.tensor_kind)
            title = "Tensor G = " if state.tucker else "Differences "
            title += "|x − c|" if state.tensor_kind == "absolute" else "x − c"
        self._map.show(slices(G))
        self.ax.yaxis.label.set_visible(moment.phase != "lift")
        active = moment.phase in ("tensor", "lift")
        return [self._map.image, self.ax.yaxis.label, self._title(title, active)]


class LoadingsPanel(Panel):
    """B, a row for each variable, with the share that it explains."""

    margins, width, tall = (1.22, 0.5, 0.08, 0.48), 0.74, True

    def build(self, ax: Axes, run: Run) -> None:
        super().build(ax, run)
        limit = max(float(np.abs(B).max()) for B in run.loadings)
        self._map = Heatmap(ax, run.loadings[0], limit)
        self._map.name_rows(run.data.feature_names, most=int(ax.bbox.height / ax.figure.dpi * 5))
        self._map.number_columns(run.loadings[0].shape[1], most=4)
        ax.set_xlabel("factor (red +, blue −)", labelpad=2, loc="right")

    def update(self, moment: Moment) -> Sequence[Artist]:
        t = moment.loadings_index
        self._map.show(self.run.loadings[t] * (t >= 0))
        share = (
            f"{self.run.passes[t].factors.explained:.1%} explained" if t >= 0 else "not yet found"
        )
        title = self._title(f"Loadings B\n{share}", moment.phase == "tucker")
        title.set(x=1, horizontalalignment="right")
        return [self._map.image, title]
