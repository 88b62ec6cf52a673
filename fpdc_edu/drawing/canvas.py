"""Figures that pyplot never sees, so that none is left open, and their pixels."""

from __future__ import annotations

import io
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from typing import Any

import matplotlib as mpl
import numpy as np
from matplotlib import font_manager
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from PIL import Image

from .style import FONT_SIZE, INK

DPI = 130
_ENCODINGS: dict[str, dict[str, Any]] = {
    "webp": {"quality": 85, "method": 0},
    "jpeg": {"quality": 85, "subsampling": 0},
    "png": {"compress_level": 3},
}
_WIDE_FONTS = {"Noto Sans CJK JP", "Microsoft YaHei", "Malgun Gothic", "Arial Unicode MS"}


class Canvas(FigureCanvasAgg):
    """A white figure. It stays white in a dark theme, so that its colours mean the same."""

    def __init__(self, width: float, height: float, **options: Any) -> None:
        super().__init__(Figure((width, height), DPI, facecolor="white", **options))

    def picture(self) -> Image.Image:
        """What has been drawn so far."""
        return Image.fromarray(np.asarray(self.buffer_rgba())).convert("RGB")  # type: ignore[no-untyped-call]

    def release(self) -> None:
        """Free the pixels now: a figure is full of cycles, and the collector may be long coming."""
        self.figure.clear()
        vars(self).pop("renderer", None)


@contextmanager
def house_style() -> Iterator[None]:
    """Dark text on white at a projector's size, whatever style the notebook has set."""
    with mpl.rc_context(_settings()), warnings.catch_warnings():
        warnings.filterwarnings("ignore", r"Glyph \d+ .* missing")  # or one for every frame
        yield


def encode(picture: Image.Image, kind: str = "webp") -> bytes:
    """WebP is the smallest, for frames that are kept; JPEG the quickest, for those of a drag."""
    buffer = io.BytesIO()
    picture.save(buffer, kind, **_ENCODINGS[kind])
    return buffer.getvalue()


@cache
def _settings() -> Any:
    installed = {font.name for font in font_manager.fontManager.ttflist}
    inked = ["text.color", "axes.labelcolor", "axes.edgecolor", "xtick.color", "ytick.color"]
    return dict.fromkeys(inked, INK) | {
        "font.size": FONT_SIZE,
        "font.family": ["DejaVu Sans", *sorted(_WIDE_FONTS & installed)],
        "axes.titlesize": FONT_SIZE,
        "axes.labelsize": FONT_SIZE,
        "axes.facecolor": "white",
        "axes.grid": False,
        "text.usetex": False,
        "text.parse_math": True,
        "figure.autolayout": False,
        "figure.constrained_layout.use": False,
    }
