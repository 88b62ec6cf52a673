"""Axes used as a sheet of paper, measured in inches, and rows of pictures set out on it."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.text import Text

from .canvas import inches
from .pictures import Pixels, Tile
from .style import FAINT, FONT_SIZE, INK

LINE = 0.18
"""The height of a line of small text."""
MOST_PICTURES = 24


class Sheet:
    def __init__(self, ax: Axes) -> None:
        self.ax = ax
        self.width, self.height = inches(ax)
        ax.set(xlim=(0, self.width), ylim=(0, self.height), autoscale_on=False, aspect="equal")
        ax.set_axis_off()

    def write(self, x: float, y: float, text: str, **style: Any) -> Text:
        """By default, small and hanging from its middle."""
        usual = {"size": FONT_SIZE - 1, "color": INK, "ha": "center", "va": "top"}
        return self.ax.text(x, y, text, **usual | style)  # type: ignore[arg-type]


class Gallery:
    """Pictures of one shape with a caption under each, as large as the Axes allow."""

    def __init__(
        self,
        ax: Axes,
        shape: tuple[int, int],
        captions: Sequence[str],
        frames: Sequence[Any] | None = None,
    ) -> None:
        sheet, count, tallness = Sheet(ax), len(captions), shape[0] / shape[1]
        gap, below = 0.08, 0.08 + LINE * max(text.count("\n") + 1 for text in captions)

        def width_with(columns: int) -> float:
            high = (sheet.height - gap) / -(-count // columns) - below
            return max(min(sheet.width / columns - gap, high / tallness), 0.02)

        columns = max(range(1, count + 1), key=width_with)
        width, rows = width_with(columns), -(-count // columns)
        height, pitch = width * tallness, min(sheet.width / columns, width + 0.45)
        top = (sheet.height - gap) / 2 + rows * (height + below) / 2
        longest = max(len(line) for text in captions for line in text.splitlines())
        size = min(FONT_SIZE - 1, 120 * pitch / longest)
        self.tiles = []
        for k, caption in enumerate(captions):
            row, column = divmod(k, columns)
            middle = sheet.width / 2 + (column - (columns - 1) / 2) * pitch
            bottom = top - row * (height + below) - height
            frame = (FAINT, 1) if frames is None else (frames[k], 2.5)
            self.tiles.append(Tile(ax, (middle - width / 2, bottom, width, height), *frame))
            sheet.write(middle, bottom - 0.04, caption, size=size)

    def show(self, pictures: Pixels) -> Sequence[Artist]:
        for tile, pixels in zip(self.tiles, pictures, strict=False):
            tile.pixels = pixels
        return self.tiles


def gallery_size(count: int, shape: tuple[int, int]) -> tuple[float, float]:
    """A figure's width and height for so many pictures, in rows of at most six."""
    rows = -(-count // 6)
    return max(1.45 * -(-count // rows), 3.6), 0.3 + rows * (
        0.45 + 1.3 * min(shape[0] / shape[1], 2)
    )
