"""A tensor as a block of slices, and Tucker3 as that block, a core and three matrices."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.patches import FancyBboxPatch

from ..experiments.tables import counted
from ..method.data import Array, Labels
from .heatmap import MOST_COLUMNS, MOST_SLICES, evenly
from .pictures import Box, Tile, signed
from .sheet import LINE, Sheet
from .style import FONT_SIZE, LIT, MUTED, cluster_colors, plain

_MOST_ROWS = 48


def part_drawn(
    shape: Sequence[int], groups: Labels | None = None, most_rows: int = _MOST_ROWS
) -> tuple[Labels, Labels, Labels]:
    """The rows, columns and slices of a tensor that are drawn; with `groups`, group by group."""
    n, J, K = shape
    order = np.arange(n) if groups is None else np.argsort(groups, kind="stable")
    return order[evenly(n, most_rows)], evenly(J, MOST_COLUMNS), np.arange(min(K, MOST_SLICES))


class Block:
    """A three-way array as cards, one behind another. `spread` is how much of a card shows."""

    def __init__(self, ax: Axes, box: Box, frames: Sequence[Any], spread: float) -> None:
        (x, y, width, height), behind = box, len(frames) - 1
        across = width / (1 + spread * behind)
        right = spread * across
        up = min(0.6 * right, 0.25 * height / max(behind, 1))
        self.cards = [
            (x + k * right, y + k * up, across, height - behind * up) for k in range(behind + 1)
        ]
        edge = [(left + across, bottom) for left, bottom, _, _ in self.cards]
        ax.add_collection(LineCollection([edge], colors=MUTED, linewidths=0.7, zorder=-1), False)
        cards = list(zip(self.cards, frames, strict=True))
        self._tiles = [Tile(ax, card, frame, 1.3) for card, frame in reversed(cards)]

    def show(self, values: Array) -> list[Artist]:
        limit = _limit(values)
        for k, tile in enumerate(reversed(self._tiles)):
            tile.pixels = signed(values[:, :, k], limit)
        return list(self._tiles)


class TensorDiagram:
    """G alone, with its three directions named."""

    def __init__(
        self, ax: Axes, shape: Sequence[int], names: Sequence[str] = (), order: str = ""
    ) -> None:
        sheet, (n, J, K) = Sheet(ax), shape
        longest = max(map(len, names), default=0)
        named = 0 < longest <= 24 and J <= 8 and sheet.height > 2.5 and sheet.width > 3
        left = max(0.3, 0.055 * longest * named)
        below = 0.3 + (0.052 * longest + 0.05) * named + LINE * (not named)
        box = (left, below, sheet.width - left - 0.05, max(sheet.height - below - 0.25, 0.1))
        slices = min(K, MOST_SLICES)
        self._block = Block(ax, box, list(cluster_colors(slices)), min(0.8, 1.6 / slices))
        x, y, width, height = self._block.cards[0]
        points = counted(n, "point", separator=",") + order
        sheet.write(x - 0.06, y + height / 2, points, rotation=90, ha="right", va="center")
        slant = {"rotation": 40, "ha": "right", "rotation_mode": "anchor"}
        for j, name in enumerate(names if named else ()):
            sheet.write(x + width * (j + 0.4) / J, y - 0.03, plain(name), **slant)
        if not named:
            sheet.write(x + width / 2, y - 0.06, counted(J, "variable", separator=","))
        for k, (x, y, _, height) in enumerate(self._block.cards):
            roomy = slices == 1 or self._block.cards[1][0] - left > 0.62
            label = f"centre {k}" if roomy or k == slices - 1 else str(k)
            sheet.write(x, y + height + 0.02, label, ha="left", va="bottom")
        some = f"; {slices} of {K} centres" * (slices < K)
        sheet.write(sheet.width, 0, "red +, blue −" + some, ha="right", va="bottom", color=MUTED)

    def show(self, G: Array) -> list[Artist]:
        return self._block.show(G)


class TuckerDiagram:
    """G ≈ a core, with U for its points, B for its variables and V for its centres."""

    def __init__(self, ax: Axes, shape: Sequence[int], ranks: Sequence[int]) -> None:
        sheet = self._sheet = Sheet(ax)
        (n, J, K), (R, Q, S), W = shape, ranks, sheet.width
        floor = 3.6 * LINE
        H = max(sheet.height - floor, 0.5)
        # A rank is drawn as a thickness, so that the parts grow and fit as the matrices do.
        cell = min(0.03 * W, 0.085 * H, 0.1 * W / max(R, Q), 0.2 * H / R)
        slices = min(K, MOST_SLICES)
        frames = list(cluster_colors(slices))
        self._G = Block(ax, (0, floor, 0.3 * W, 0.92 * H), frames, 0.5 / max(slices - 1, 1))
        *_, across, tall = self._G.cards[0]
        self._name(across / 2, floor, "G", "the tensor", (n, J, K))
        middle = floor + 0.56 * tall
        sheet.write(0.345 * W, middle, "≈", size=2 * FONT_SIZE, va="center")

        U = (0.44 * W - R * cell / 2, floor, R * cell, tall)
        self._name(0.44 * W, floor, "U", "points", (n, R))
        depth = min(S, MOST_SLICES)
        deep = 0.05 * W * (depth > 1)
        core = (0.6 * W - (Q * cell + deep) / 2, middle - R * cell / 2)
        size = Q * cell + deep, R * cell + 0.6 * deep
        spread = deep / (Q * cell * max(depth - 1, 1))
        self._core = Block(ax, (*core, *size), [MUTED] * depth, spread)
        self._name(0.6 * W, core[1], "core", "links all", (R, Q, S))
        B = (0.76 * W, middle - Q * cell / 2, 0.215 * W, Q * cell)
        self._name(B[0] + B[2] / 2, B[1], "Bᵀ", "variables", (Q, J))
        side = min(0.035 * W, 0.24 * H / min(K, 12), 0.1 * W / S)
        V = (0.66 * W, floor + H - min(K, 12) * side, S * side, min(K, 12) * side)
        self._name(V[0] + V[2] + 0.45, V[1] + V[3] + 0.06, "V", "centres", (K, S))
        self._U, self._B, self._V = (Tile(ax, box, MUTED, 1) for box in (U, B, V))

        hub = (0.6 * W, middle)
        ends = [(0.44 * W, middle), (B[0], middle), (V[0] + V[2] / 2, V[1] + V[3] / 2)]
        links = LineCollection([[hub, end] for end in ends], colors=MUTED, linewidths=1, zorder=-1)
        ax.add_collection(links, False)
        kept = (B[0], B[1] - 3.3 * LINE), B[2], B[3] + 3.3 * LINE
        glow = FancyBboxPatch(*kept, "round,pad=0.06", fc=LIT, ec="none", zorder=-2, clip_on=False)
        ax.add_patch(glow)

    def show(self, G: Array, U: Array, core: Array, B: Array, V: Array) -> list[Artist]:
        for tile, values in [(self._U, U), (self._B, B.T), (self._V, V)]:
            tile.pixels = signed(values, _limit(values))
        return [*self._G.show(G), *self._core.show(core), self._U, self._B, self._V]

    def _name(self, x: float, y: float, letter: str, role: str, shape: Sequence[int]) -> None:
        write, small = self._sheet.write, FONT_SIZE - 1 - (self._sheet.width < 4.5)
        write(x, y - 0.06, letter, size=FONT_SIZE + 1, weight="bold")
        write(x, y - 0.08 - LINE, role, size=small)
        size = "\u200a×\u200a".join(f"{side:,}" for side in shape)
        write(x, y - 0.08 - 2 * LINE, size, size=small, color=MUTED)


def _limit(values: Array) -> float:
    """A few large values should not wash out the rest."""
    sizes = np.abs(values)
    return float((np.quantile(sizes, 0.99) if sizes.size > 200 else 0) or sizes.max())
