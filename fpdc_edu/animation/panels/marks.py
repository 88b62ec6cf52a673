"""Two artists for the points panel that are several times quicker than Matplotlib's own."""

from __future__ import annotations

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backend_bases import RendererBase
from matplotlib.collections import PathCollection
from matplotlib.font_manager import FontProperties
from matplotlib.textpath import TextPath
from matplotlib.transforms import Affine2D
from PIL import Image

from ...drawing.style import FONT_SIZE, INK
from ...method.arrays import Array


class Backdrop(Artist):
    """A small picture, stretched smoothly over a whole Axes."""

    def __init__(self, ax: Axes) -> None:
        super().__init__()
        self.colors: Array = np.ones((1, 1, 3))
        """RGB from 0 to 1, with the bottom row first."""
        self._box = ax.bbox
        ax.add_artist(self)

    def draw(self, renderer: RendererBase) -> None:
        if self.get_visible():
            left, bottom, width, height = map(round, self._box.padded(-1).bounds)
            small = Image.fromarray(np.round(255 * self.colors).astype(np.uint8))
            large = small.resize((width, height), Image.Resampling.BILINEAR).convert("RGBA")
            renderer.draw_image(renderer.new_gc(), left, bottom, np.array(large))


class Numerals(PathCollection):
    """The numbers from 0, drawn as outlines. One that a later one would cover is left out."""

    def __init__(self, ax: Axes, count: int) -> None:
        bold = FontProperties(family="DejaVu Sans", weight="bold")
        outlines = [TextPath((0, 0), str(k), FONT_SIZE - 1, bold) for k in range(count)]
        paths = [
            path.transformed(Affine2D().translate(*-path.get_extents().get_points().mean(axis=0)))
            for path in outlines
        ]
        super().__init__(paths, sizes=[1], offset_transform=ax.transData, linewidths=0)
        self.set_transform(Affine2D())
        ax.add_collection(self, autolim=False)

    def place(self, positions: Array) -> None:
        pixels = self.get_offset_transform().transform(positions)
        near = np.linalg.norm(pixels[:, None] - pixels, axis=2) < 18
        self.set_offsets(positions)
        self.set_facecolor(["none" if covered else INK for covered in np.triu(near, 1).any(axis=1)])
