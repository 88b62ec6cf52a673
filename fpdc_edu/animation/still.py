"""One frame as a figure for a paper or a slide: SVG, PDF or PNG."""

from __future__ import annotations

import textwrap
from pathlib import Path

from matplotlib.transforms import Bbox

from ..drawing.style import FONT_SIZE, plain
from ..drawing.theme import restyle
from ..files import atomic_write
from .renderer import Renderer

_DPI, _COLUMNS, _LINE = 300, 100, 0.2


def write_still(path: Path, index: int, renderer: Renderer, note: str) -> None:
    """The frame's panels, with its captions and the note under them."""
    moments, scene = renderer.frames[index], renderer.new_scene()
    scene.draw(moments)  # a new scene builds only the panels that this frame shows
    figure = scene.figure
    width, height = figure.get_size_inches()
    lines = [
        plain(line, 2 * _COLUMNS)
        for caption in [*renderer.words(moments)["captions"], note]
        for line in textwrap.wrap(caption, _COLUMNS)
    ]
    for number, line in enumerate(lines, start=1):
        figure.text(0.15 / width, -_LINE * number / height, line, size=FONT_SIZE)
    restyle(figure)
    box = Bbox.from_extents(0, -_LINE * len(lines) - 0.12, width, height)
    with atomic_write(path) as file:
        options = {"dpi": _DPI, "bbox_inches": box, "facecolor": "white", "transparent": False}
        figure.savefig(file, format=path.suffix[1:].lower(), **options)  # type: ignore[arg-type]
