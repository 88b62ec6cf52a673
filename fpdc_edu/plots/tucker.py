"""One picture of a Tucker3 decomposition: what goes in, its parts, and what is left over."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from ..drawing.heatmap import MOST_COLUMNS, MOST_ROWS, MOST_SLICES, Heatmap, evenly, slices
from ..drawing.style import INK, cluster_colors, tidy
from ..method import tucker3
from ..method.arrays import Array
from ..method.tucker import Ranks, clip_ranks, decompose


class TuckerPicture:
    """Draws the decompositions of one tensor, at whatever ranks are asked for."""

    def __init__(self, G: Array, feature_names: Sequence[str]) -> None:
        self.G, self.feature_names = G, feature_names
        n, J, K = G.shape
        self.highest = clip_ranks((9, 8, 8), G.shape)
        self._part = np.ix_(
            evenly(n, MOST_ROWS), evenly(J, MOST_COLUMNS), np.arange(min(K, MOST_SLICES))
        )
        self._explained = lru_cache(maxsize=None)(lambda ranks: decompose(G, ranks)[3])

    def draw(self, figure: Figure, R: int, Q: int, S: int) -> None:
        fit = tucker3(self.G, (R, Q, S))
        rows = figure.add_gridspec(2, height_ratios=[1, 1.15])
        top, bottom = figure.add_subfigure(rows[0]), figure.add_subfigure(rows[1])
        G, rebuilt = self.G[self._part], fit.reconstruction[self._part]
        tensors = {
            "G, by centre (red +, blue −)": G,
            f"Rebuilt: {fit.explained:.1%} of Σg²": rebuilt,
            f"Residual: {1 - fit.explained:.1%}": G - rebuilt,
        }
        for ax, (title, tensor) in zip(top.subplots(1, 3), tensors.items(), strict=True):
            Heatmap(ax, slices(tensor), float(np.abs(G).max())).name_slices(G.shape[2])
            ax.set_title(title, loc="left")
        some = len(G) < len(self.G)
        top.axes[0].set_ylabel(f"{len(G)} of the points" if some else "points")

        *axes, core_ax, curves_ax = bottom.subplots(1, 5, width_ratios=[1, 1, 1, 2, 3])
        factors = [
            ("U", fit.U[self._part[0].ravel()], []),
            ("B", fit.B, self.feature_names),
            ("V", fit.V, [str(k) for k in range(len(fit.V))]),
        ]
        for ax, (title, factor, names) in zip(axes, factors, strict=True):
            heatmap = Heatmap(ax, factor, float(np.abs(factor).max()))
            heatmap.number_columns(factor.shape[1], most=4)
            if names:
                heatmap.name_rows(names, most=8)
            ax.set_title(title, loc="left")
        for ax, rank in zip(axes, "rqs", strict=True):
            ax.set_xlabel(rank)
        core = Heatmap(core_ax, slices(fit.core), float(np.abs(fit.core).max()))
        core.name_slices(fit.core.shape[2], first=1)
        clipped = "" if fit.core.shape == (R, Q, S) else ", clipped"
        core_ax.set_title("Core {} × {} × {}".format(*fit.core.shape) + clipped, loc="left")
        core_ax.set_xlabel("r × q, for each s")
        self._curves(tidy(curves_ax), (R, Q, S))

    def _curves(self, ax: Axes, ranks: Ranks) -> None:
        """The share explained as one rank varies and the other two stay."""
        for mode, (name, color, marker) in enumerate(
            zip("RQS", cluster_colors(3), "os^", strict=True)
        ):
            values = range(1, self.highest[mode] + 1)
            shares = [self._share(np.where(np.arange(3) == mode, v, ranks)) for v in values]
            ax.plot(values, shares, marker=marker, color=color, label=name, ms=5)
            ax.plot(ranks[mode], self._share(ranks), "o", mfc="none", mec=INK, ms=11)
        ax.set(xlabel="rank", ylabel="% explained")
        ax.set_title("Varying one rank", loc="left")
        ax.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
        ax.margins(0.08, 0.12)
        ax.legend(frameon=False, loc="lower right", labelspacing=0.1)

    def _share(self, ranks: Sequence[int] | Array) -> float:
        R, Q, S = map(int, ranks)
        return 100 * self._explained(clip_ranks((R, Q, S), self.G.shape))
