"""A frame with its pseudocode and caption drawn in, for GIFs and still pictures."""

from __future__ import annotations

import textwrap
from collections.abc import Sequence

from PIL import Image

from ..drawing.canvas import DPI, Canvas
from ..drawing.style import FONT_SIZE, LIT, plain

_LINE, _COLUMNS = 0.235, 118


def poster(
    picture: Image.Image,
    code: Sequence[Sequence[str]],
    lit: Sequence[Sequence[int]],
    captions: Sequence[str],
    note: str = "",
) -> Image.Image:
    """`picture`, with each run's `code` at its right and the captions and a note under it."""
    side = 0.25 + 0.078 * max(28, *(len(line) for lines in code for line in lines))
    width, height = picture.width / DPI + side, picture.height / DPI
    pitch = min(_LINE, height / sum(len(lines) + 1 for lines in code))
    below = 0.1 + _LINE * (2 * len(captions) + len(textwrap.wrap(note, _COLUMNS)))
    canvas = Canvas(width, height + below)

    def write(x: float, y: float, text: str, size: float, marked: bool = False) -> None:
        mark = {"facecolor": LIT, "edgecolor": "none", "pad": 2.5} if marked else None
        inches = canvas.figure.dpi_scale_trans
        canvas.figure.text(x, y, text, size=size, transform=inches, bbox=mark, va="top")

    y = height + below - 0.12
    for lines, marked in zip(code, lit, strict=True):
        for number, line in enumerate(lines):
            write(width - side + 0.12, y, line, FONT_SIZE * pitch / _LINE, number in marked)
            y -= pitch
        y -= pitch
    for row, caption in enumerate([*captions, note]):
        text = "\n".join(plain(line, 200) for line in textwrap.wrap(caption, _COLUMNS))
        write(0.15, below - 0.05 - 2 * _LINE * row, text, FONT_SIZE + 1)
    canvas.draw()
    whole = canvas.picture()
    canvas.release()
    whole.paste(picture)
    return whole
