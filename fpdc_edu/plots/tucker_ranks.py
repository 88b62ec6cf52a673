"""The Tucker explorer's figure: what goes in, its parts, what is left over, and other ranks."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from ..drawing.heatmap import MOST_ROWS, Heatmap, slices
from ..drawing.style import FONT_SIZE, INK, cluster_colors, tidy
from ..drawing.theme import apply_theme
from ..drawing.tucker import TuckerDiagram, part_drawn
from ..method import tucker3
from ..method.data import Array
from ..method.tucker import Ranks, clip_ranks, decompose

RANKS = {"R": "R, point patterns", "Q": "Q, factors", "S": "S, centre patterns"}
"""What each rank counts."""


class TuckerPicture:
    """Draws the decompositions of one tensor, at whatever ranks are asked for."""

    def __init__(self, G: Array) -> None:
        self.G = G
        self.highest = clip_ranks((9, 8, 8), G.shape)
        self._part = np.ix_(*part_drawn(G.shape, most_rows=MOST_ROWS))
        self._explained = lru_cache(maxsize=None)(lambda ranks: decompose(G, ranks)[3])

    def draw(self, figure: Figure, R: int, Q: int, S: int) -> None:
        fit = tucker3(self.G, (R, Q, S))
        halves = figure.add_gridspec(2, height_ratios=[1, 1.8])
        top, bottom = (figure.add_subfigure(halves[i], facecolor="white") for i in range(2))
        G, rebuilt = self.G[self._part], fit.reconstruction[self._part]
        tensors = {
            "G, by centre (red +, blue −)": G,
            f"Rebuilt: {fit.explained:.1%} of Σg²": rebuilt,
            f"Residual: {1 - fit.explained:.1%}": G - rebuilt,
        }
        for ax, (title, tensor) in zip(top.subplots(1, 3), tensors.items(), strict=True):
            Heatmap(apply_theme(ax), slices(tensor), float(np.abs(G).max())).name_slices(G.shape[2])
            ax.set_title(title, loc="left")
        some = len(G) < len(self.G)
        top.axes[0].set_ylabel(f"{len(G)} of the points" if some else "points")

        parts, curves = bottom.subplots(1, 2, width_ratios=[7, 3], gridspec_kw={"left": 0.01})
        rows, columns, _ = (indices.ravel() for indices in self._part)
        diagram = TuckerDiagram(parts, self.G.shape, fit.core.shape)
        diagram.show(G, fit.U[rows], fit.core, fit.B[columns], fit.V)
        if fit.core.shape != (R, Q, S):
            parts.set_title("No rank can pass the product of the other two", loc="left")
        self._curves(tidy(apply_theme(curves)), (R, Q, S))

    def _curves(self, ax: Axes, ranks: Ranks) -> None:
        """The share explained as one rank varies and the other two stay."""
        for mode, (name, color, marker) in enumerate(
            zip(RANKS.values(), cluster_colors(3), "os^", strict=True)
        ):
            values = range(1, self.highest[mode] + 1)
            shares = [self._share(np.where(np.arange(3) == mode, v, ranks)) for v in values]
            ax.plot(values, shares, marker=marker, color=color, label=name, ms=5)
            ax.plot(ranks[mode], self._share(ranks), "o", mfc="none", mec=INK, ms=11)
        ax.set(xlabel="rank", ylabel="% explained")
        ax.set_title("Varying one rank", loc="left")
        ax.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
        ax.margins(0.08, 0.12)
        ax.legend(frameon=False, loc="lower right", labelspacing=0.1, fontsize=FONT_SIZE - 1)

    def _share(self, ranks: Sequence[int] | Array) -> float:
        R, Q, S = map(int, ranks)
        return 100 * self._explained(clip_ranks((R, Q, S), self.G.shape))
