"""Numbers as small pictures: a row of an image data set, or a table of signed values."""

from __future__ import annotations

from typing import Any, TypeAlias
from weakref import WeakKeyDictionary

import numpy as np
from matplotlib import colormaps
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backend_bases import RendererBase
from matplotlib.colors import to_rgb
from numpy.typing import NDArray
from PIL import Image, ImageOps

from ..method.data import Array, Data
from .style import DIVERGING

Pixels: TypeAlias = NDArray[np.uint8]
Box: TypeAlias = tuple[float, float, float, float]
"""Left, bottom, width and height."""

_ink_scales: WeakKeyDictionary[Data, tuple[float, float]] = WeakKeyDictionary()


def ink(rows: Array, data: Data) -> Pixels:
    """m × height × width × 3: rows of image data, from white at its least value to black."""
    assert data.image_shape is not None
    if data not in _ink_scales:
        sample = data.X[:: max(len(data.X) // 500, 1)]
        low, high = np.quantile(sample, [0.01, 0.99])
        _ink_scales[data] = low, high - low or np.ptp(sample) or 1
    blank, full = _ink_scales[data]
    darkness = ((rows - blank) / full).clip(0, 1)
    greys = np.round(255 * (1 - darkness)).astype(np.uint8).reshape(-1, *data.image_shape)
    return np.repeat(greys[..., None], 3, axis=3)


def signed(values: Array, limit: float) -> Pixels:
    """Values from −limit (blue) through 0 (white) to +limit (red), as RGB."""
    colors: Pixels = colormaps[DIVERGING](0.5 + 0.5 * values / (limit or 1), bytes=True)[..., :3]
    return colors


class Tile(Artist):
    """A small picture stretched over a box of the Axes: several times quicker than `imshow`."""

    def __init__(
        self, ax: Axes, box: Box, edge: Any = None, line: float = 1.0, smooth: bool = False
    ) -> None:
        super().__init__()
        self.pixels: Pixels = np.full((1, 1, 3), 255, np.uint8)
        """RGB, with the top row first."""
        self.box, self._edge, self._line, self._smooth = box, edge, line, smooth
        ax.add_artist(self)
        self.set_in_layout(False)

    def draw(self, renderer: RendererBase) -> None:
        if not self.get_visible():
            return
        x, y, width, height = self.box
        corners = self.get_transform().transform([(x, y), (x + width, y + height)])
        zoom = renderer.get_image_magnification()  # not 1 in a PDF or an SVG
        low, high = np.round(zoom * np.sort(corners, axis=0)).astype(int)
        border = 0 if self._edge is None else _whole(renderer.points_to_pixels(zoom * self._line))
        across, up = (_whole(side - 2 * border) for side in high - low)
        how = Image.Resampling.BILINEAR if self._smooth else Image.Resampling.NEAREST
        picture = Image.fromarray(self.pixels[::-1]).resize((across, up), how)
        if border:
            red, green, blue = (round(255 * part) for part in to_rgb(self._edge))
            picture = ImageOps.expand(picture, border, (red, green, blue))
        left, bottom = low / zoom
        context = renderer.new_gc()
        context.set_clip_rectangle(self.get_clip_box())
        renderer.draw_image(context, left, bottom, np.array(picture.convert("RGBA")))


def _whole(pixels: Any) -> int:
    return max(round(float(pixels)), 1)
