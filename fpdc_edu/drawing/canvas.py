"""Where pictures are drawn: on Axes that a user gives, or on a canvas that pyplot never sees."""

from __future__ import annotations

import io
import math
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from PIL import Image

from .style import tidy
from .theme import apply_theme, restyle

DPI = 130
_ENCODINGS: dict[str, dict[str, Any]] = {
    "webp": {"quality": 85, "method": 0},
    "jpeg": {"quality": 85, "subsampling": 0},
    "png": {"compress_level": 3},
}


class Canvas(FigureCanvasAgg):
    """A white figure. It stays white in a dark theme, so that its colours mean the same."""

    def __init__(self, width: float, height: float, ratio: float = 1.0, **options: Any) -> None:
        options = {"facecolor": "white", "frameon": True, "layout": "none", **options}
        super().__init__(_ThemedFigure((width, height), DPI * ratio, **options))

    def draw(self) -> None:
        restyle(self.figure)
        super().draw()  # type: ignore[no-untyped-call]

    def picture(self) -> Image.Image:
        """What has been drawn so far."""
        return Image.fromarray(np.asarray(self.buffer_rgba())).convert("RGB")  # type: ignore[no-untyped-call]

    def release(self) -> None:
        """Free the pixels now: a figure is full of cycles, and the collector may be long coming."""
        self.figure.clear()
        vars(self).pop("renderer", None)


class _ThemedFigure(Figure):
    def add_axes(self, *args: Any, **options: Any) -> Any:
        return apply_theme(super().add_axes(*args, **options))

    def add_subplot(self, *args: Any, **options: Any) -> Any:
        return apply_theme(super().add_subplot(*args, **options))


def pixel_ratio(pixels: float, width: float) -> float:
    """The least ratio, in quarters from 1 to 3, that gives so many pixels to `width` inches."""
    return min(max(math.ceil(4 * pixels / (DPI * width)) / 4, 1.0), 3.0)


def encode(picture: Image.Image, kind: str = "webp") -> bytes:
    """WebP is the smallest, for frames that are kept; JPEG the quickest, for those of a drag."""
    buffer = io.BytesIO()
    picture.save(buffer, kind, **_ENCODINGS[kind])
    return buffer.getvalue()


def new_figure(width: float, height: float) -> Figure:
    import matplotlib.pyplot as plt  # only here, so that drawing on given Axes never loads it

    return plt.figure(figsize=(width, height), layout="constrained")


def axes(ax: Axes | None, width: float = 6.4, height: float = 4.2, solid: bool = False) -> Axes:
    """`ax`, or new Axes on a new figure; three-dimensional if `solid`."""
    if ax is None:
        ax = new_figure(width, height).add_subplot(projection="3d" if solid else None)
    if not isinstance(ax, Axes):
        raise ValueError(f"ax must be one Matplotlib Axes; got {type(ax).__name__}.")
    if solid != (ax.name == "3d"):
        cure = "with" if solid else "without"
        raise ValueError(f"This picture needs Axes made {cure} projection='3d'.")
    return ax if solid else tidy(ax)


def inches(ax: Axes) -> tuple[float, float]:
    """The Axes' width and height."""
    return ax.bbox.width / ax.figure.dpi, ax.bbox.height / ax.figure.dpi
