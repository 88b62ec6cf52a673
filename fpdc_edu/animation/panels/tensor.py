"""The tensor G, and its Tucker3 decomposition."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes

from ...drawing.pictures import Tile, ink, signed
from ...drawing.sheet import LINE, Sheet
from ...drawing.style import FAINT, FONT_SIZE, MUTED, cluster_colors
from ...drawing.tucker import TensorDiagram, TuckerDiagram, part_drawn
from ...experiments.loops import Supplied
from ...method.data import Array, Labels
from ...method.states import FPDCState
from ...method.tucker import full_tensor
from ..timeline import Moment, Run
from .base import Panel

_MOST_CENTERS, _MOST_POINTS = 6, 5


def _is_supplied(state: FPDCState) -> bool:
    """Whether a learner's tensor is other than the one that its centres give."""
    return isinstance(state, Supplied) and "tensor" in state.kept


class _OfTheTensor(Panel):
    margins, width, tall = (0.2, 0.1, 0.12, 0.3), 1.0, False

    def build(self, ax: Axes, run: Run) -> None:
        super().build(ax, run)
        self._shape = (*run.data.X.shape, run.K)
        self._rows, self._columns, self._slices = part_drawn(
            (*run.X.shape, run.K), run.final_labels
        )

    def _tensor(self, moment: Moment) -> Array:
        return self._differences(self._rows, moment).transpose(0, 2, 1)[:, self._columns]

    def _differences(self, drawn: Labels, moment: Moment) -> Array:
        """Drawn points × centres × variables, as Tucker3 is given them."""
        state = self.run.passes[moment.state_index]
        G = full_tensor(self.run.X[drawn], state.start_centers[self._slices], state.tensor_kind)
        if _is_supplied(state):
            G = state.tensor[self.run.rows[drawn]][:, :, self._slices]
        G = G.transpose(0, 2, 1)
        return G if moment.whitening is None else moment.whitening.apply(G)

    def _heading(self, moment: Moment) -> Artist:
        state = self.run.passes[moment.state_index]
        formula = "|point − centre|" if state.tensor_kind == "absolute" else "point − centre"
        formula = "as supplied" if _is_supplied(state) else formula
        name = "Differences: " if state.factors.method in ("joint", "factorial") else "Tensor G = "
        return self._title(
            name + formula + ", whitened" * bool(moment.whitening), moment.phase == "tensor"
        )


class TensorPanel(_OfTheTensor):
    """G as a block, with one slice for each centre."""

    def build(self, ax: Axes, run: Run) -> None:
        super().build(ax, run)
        self._diagram = TensorDiagram(ax, self._shape, run.data.feature_names, ", by cluster")

    def update(self, moment: Moment) -> Sequence[Artist]:
        return [*self._diagram.show(self._tensor(moment)), self._heading(moment)]


class DifferenceImages(_OfTheTensor):
    """A corner of G for image data: a few points down the side, less each centre along the top."""

    def build(self, ax: Axes, run: Run) -> None:
        super().build(ax, run)
        assert run.data.image_shape is not None
        sheet, shape, K = Sheet(ax), run.data.image_shape, min(run.K, _MOST_CENTERS)
        self._drawn = np.unique(run.final_labels, return_index=True)[1][:_MOST_POINTS]
        self._X = run.X[self._drawn]
        room = sheet.width - LINE - 0.15, sheet.height - 2 * LINE - 0.2
        across = max(
            min(room[0] / (K + 1), room[1] / (len(self._X) + 1) * shape[1] / shape[0]), 0.1
        )
        up = across * shape[0] / shape[1]
        left = LINE + 0.05 + (room[0] - across * (K + 1)) / 2
        top = sheet.height - LINE - 0.03 - (room[1] - up * (len(self._X) + 1)) / 2

        def tile(row: int, column: int, frame: object = FAINT, line: float = 1) -> Tile:
            x, y = left + column * across + 0.1 * (column > 0), top - (row + 1) * up
            return Tile(ax, (x, y - 0.1 * (row > 0), 0.93 * across, 0.93 * up), frame, line)

        for row, pixels in enumerate(ink(self._X, run.data), start=1):
            tile(row, 0, MUTED).pixels = pixels
        self._centers = [tile(0, k + 1, color, 2.5) for k, color in enumerate(cluster_colors(K))]
        self._cells = [tile(i + 1, k + 1) for i in range(len(self._X)) for k in range(K)]
        centers = "centres" if K == run.K else f"{K} of the {run.K} centres"
        sheet.write(left + 0.1 + across * (K / 2 + 1), top, centers, va="bottom")
        points, bottom = f"{len(self._X)} of {len(run.data.X):,} points", top - 0.1 - up
        side = {"rotation": 90, "ha": "right", "va": "center"}
        sheet.write(left - 0.05, bottom - up * len(self._X) / 2, points, **side)
        key = "red: more ink than the centre; blue: less"
        if run.passes[0].tensor_kind == "absolute":
            key = "red: where they differ"
        below = bottom - up * len(self._X) - 0.06
        sheet.write(sheet.width / 2, below, key, color=MUTED, size=FONT_SIZE - 1)

    def update(self, moment: Moment) -> Sequence[Artist]:
        state, data = self.run.passes[moment.state_index], self.run.data
        assert data.image_shape is not None
        centers = state.start_centers[:_MOST_CENTERS]
        G = self._differences(self._drawn, moment)[:, :_MOST_CENTERS]
        differences = signed(G.reshape(-1, *data.image_shape), float(np.abs(G).max()))
        tiles = [*self._centers, *self._cells]
        for tile, pixels in zip(tiles, [*ink(centers, data), *differences], strict=True):
            tile.pixels = pixels
        return [*tiles, self._heading(moment)]


class TuckerPanel(_OfTheTensor):
    """The pass's G as a core and three matrices."""

    width, tall = 1.9, True

    def build(self, ax: Axes, run: Run) -> None:
        super().build(ax, run)
        assert run.passes[0].tucker is not None
        self._diagram = TuckerDiagram(ax, self._shape, run.passes[0].tucker.core.shape)
        self._shown, self._parts = -1, list[Artist]()

    def update(self, moment: Moment) -> Sequence[Artist]:
        t = moment.state_index
        if t != self._shown:
            fit = self.run.passes[t].tucker
            assert fit is not None
            turn = np.linalg.pinv(fit.loadings) @ self.run.loadings[t]
            B, core = fit.B @ turn, np.einsum("rqs,qp->rps", fit.core, turn)
            U = fit.U[self.run.rows[self._rows]]
            self._parts = self._diagram.show(self._tensor(moment), U, core, B[self._columns], fit.V)
            self._shown = t
        of = " of the whitened G" * bool(moment.whitening)
        title = self._title(f"Tucker3{of}: a core and three matrices", moment.phase == "tucker")
        return [*self._parts, title]
