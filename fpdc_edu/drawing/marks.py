"""How a cluster is marked among the points: its centre, its ellipse and what it holds."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PathCollection
from matplotlib.font_manager import FontProperties
from matplotlib.legend import Legend
from matplotlib.lines import Line2D
from matplotlib.patheffects import withStroke
from matplotlib.textpath import TextPath
from matplotlib.transforms import Affine2D, ScaledTranslation

from ..method.data import Array, Data
from .canvas import inches
from .classes import ARBITRARY
from .pictures import Pixels, Tile, ink
from .style import FONT_SIZE, INK, MUTED, cluster_colors, plain

MOST_NUMBERED = 12
HALO = [withStroke(linewidth=3, foreground="#ffffff")]
_THUMBNAIL = 0.44  # inches


def draw_centers(ax: Axes, centers: Array) -> None:
    """Each centre as a ring in its cluster's colour, around its number."""
    rings: dict[str, Any] = {"s": 230, "c": "white", "linewidths": 2.5, "alpha": 1, "zorder": 5}
    if ax.name == "3d":
        rings["depthshade"] = False
    numbers: dict[str, Any] = {"ha": "center", "va": "center_baseline", "weight": "bold"}
    ax.scatter(
        *centers.T, edgecolors=cluster_colors(len(centers)).tolist(), label="centres", **rings
    )
    style: dict[str, Any] = {"size": FONT_SIZE - 1, "color": INK, "zorder": 6}
    style["clip_on"] = ax.name != "3d"
    limits = [getattr(ax, f"get_{axis}lim")() for axis in "xyz"[: centers.shape[1]]]
    shares = centers / np.ptp(limits, axis=1)
    touching = np.linalg.norm(shares[:, None] - shares, axis=2) < 0.02
    for k, center in enumerate(centers):
        if touching[k, k + 1 :].any():
            continue  # the later centre that covers this one names it
        place: list[Any] = [*center, str(k)]
        ax.text(*place, **style | numbers)
        if under := ", ".join(map(str, np.flatnonzero(touching[k, :k]))):
            place[-1] = f"    and {plain(under, 20)}"
            ax.text(*place, va="center", path_effects=HALO, **style)


class Rings:
    """Centres that move: numbered rings or, if there are many, dots.

    A `hollow` ring shows the points under it, and has its number at its shoulder.
    """

    def __init__(self, ax: Axes, K: int, hollow: bool) -> None:
        colors, few = cluster_colors(K), K <= MOST_NUMBERED
        self._rings = ax.scatter(np.zeros(K), np.zeros(K), s=250 if few else 70, marker="o")
        self._rings.set(facecolor=("none" if hollow else "white") if few else colors, zorder=5)
        self._rings.set(edgecolor=colors.tolist() if few else INK, linewidth=3 if few else 1)
        self._numerals = [_Numerals(ax, K, 11 * hollow)] if few else []

    def show(self, places: Array) -> Sequence[Artist]:
        self._rings.set_offsets(places)
        for numerals in self._numerals:
            numerals.place(places)
        return [self._rings, *self._numerals]


class Thumbnails:
    """The centres of image data, each drawn as its picture in a frame of its cluster's colour."""

    def __init__(self, ax: Axes, K: int, data: Data) -> None:
        assert data.image_shape is not None
        side = min(_THUMBNAIL, 0.12 * min(inches(ax)))
        height, width = side * np.divide(data.image_shape, max(data.image_shape))
        self.size = float(width), float(height)
        box = (-width / 2, -height / 2, width, height)
        self._ax, self._data = ax, data
        self._tiles = [Tile(ax, box, color, line=2) for color in cluster_colors(K)]

    def show(self, places: Array, centers: Array) -> Sequence[Artist]:
        return self.show_pixels(places, ink(centers, self._data))

    def show_pixels(self, places: Array, pictures: Pixels) -> Sequence[Artist]:
        ax: Any = self._ax
        for tile, (x, y), pixels in zip(self._tiles, places, pictures, strict=True):
            tile.pixels = pixels
            there = ax.figure.dpi_scale_trans + ScaledTranslation(x, y, ax.transData)
            tile.set(transform=there, zorder=7)
        return self._tiles


class Ellipses(LineCollection):
    """Each cluster's outline, at two standard deviations."""

    def __init__(self, ax: Axes, K: int) -> None:
        super().__init__(
            [], colors=0.8 * cluster_colors(K), linewidths=2, label="ellipses", zorder=4
        )
        ax.add_collection(self, autolim=False)

    def show(self, places: Array, covariances: Array) -> Array:
        """Takes K × 2 and K × 2 × 2, and returns the outlines' points."""
        variances, axes = np.linalg.eigh(covariances)
        turn = np.linspace(0, 2 * np.pi, 73)
        circle = 2 * np.column_stack([np.cos(turn), np.sin(turn)])
        stretched = circle * np.sqrt(variances.clip(min=0))[:, None]
        outlines: Array = places[:, None] + stretched @ axes.transpose(0, 2, 1)
        self.set_segments(list(outlines))
        return outlines


def class_key(ax: Axes, held: Sequence[str]) -> Legend | None:
    """A legend that says what each cluster holds, where it hides least; None without room."""
    width, height = inches(ax)
    if not 0 < len(held) <= 5 or width < 3 or height < 1.8 + 0.2 * len(held):
        return None
    dots = [Line2D([], [], ls="", marker="o", color=color) for color in cluster_colors(len(held))]
    legend = ax.legend(
        dots,
        [f"{k}: {plain(text, 34)}" for k, text in enumerate(held)],
        loc="best",
        title=ARBITRARY,
        fontsize=FONT_SIZE - 1,
        title_fontsize=FONT_SIZE - 2,
        alignment="left",
        edgecolor="none",
        handletextpad=0.1,
        labelspacing=0.2,
    )
    legend.get_title().set_color(MUTED)
    return legend


class _Numerals(PathCollection):
    """The numbers from 0, as outlines, which are quicker than text. A covered one is left out."""

    def __init__(self, ax: Axes, count: int, aside: float) -> None:
        bold = FontProperties(family="DejaVu Sans", weight="bold")
        outlines = [TextPath((0, 0), str(k), FONT_SIZE - 1, bold) for k in range(count)]
        paths = [
            path.transformed(Affine2D().translate(*aside - path.get_extents().get_points().mean(0)))
            for path in outlines
        ]
        super().__init__(paths, sizes=[1], offset_transform=ax.transData, linewidths=0)
        self.set(transform=Affine2D(), zorder=6)
        self._near = 0.14 * ax.figure.dpi
        ax.add_collection(self, autolim=False)

    def place(self, positions: Array) -> None:
        pixels = self.get_offset_transform().transform(positions)
        near = np.linalg.norm(pixels[:, None] - pixels, axis=2) < self._near
        self.set_offsets(positions)
        self.set_facecolor(["none" if covered else INK for covered in np.triu(near, 1).any(axis=1)])
