"""Panels laid out on one figure, and redrawn quickly for each frame."""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Sequence
from typing import Any, TypeAlias

import numpy as np
from matplotlib.artist import Artist
from matplotlib.colors import to_hex
from matplotlib.image import AxesImage
from matplotlib.text import Text
from PIL import Image

from ..drawing.canvas import Canvas, house_style
from ..drawing.heatmap import HEATMAP
from .panels import Panel
from .timeline import Moment, Run

WIDTH, HEIGHT = 8.8, 4.4
_MOST_STAMPS = 40
Cell: TypeAlias = tuple[float, float, float, float]


class Scene:
    """Axes, ticks and labels are drawn once; a frame draws only what varies on top of them."""

    def __init__(self, runs: Sequence[Run], panels: Sequence[Sequence[Panel]]) -> None:
        self.panels = panels
        self._stamps: dict[object, object] = {}
        with house_style():
            self._canvas = Canvas(WIDTH, HEIGHT)
            for r, (run, own) in enumerate(zip(runs, panels, strict=True)):
                cells = _columns(own) if len(runs) == 1 else _stack(own, r, len(runs))
                for panel, (x, y, width, height) in cells:
                    left, bottom, right, top = panel.margins
                    inches = x + left, y + bottom, width - left - right, height - bottom - top
                    box = np.maximum(inches, 0.1) / (WIDTH, HEIGHT, WIDTH, HEIGHT)
                    panel.build(self._canvas.figure.add_axes(tuple(box)), run)
            varying = [a for a in self._update([run.moments[0] for run in runs]) if a.get_visible()]
            for artist in varying:
                artist.set_visible(False)
            self._canvas.draw()  # type: ignore[no-untyped-call]
            for artist in varying:
                artist.set_visible(True)
        self._background = self._canvas.copy_from_bbox(self._canvas.figure.bbox)  # type: ignore[no-untyped-call]

    def draw(self, moments: Sequence[Moment]) -> Image.Image:
        with house_style():
            self._canvas.restore_region(self._background)  # type: ignore[no-untyped-call]
            for artist in self._update(moments):
                self._draw(artist)
        return self._canvas.picture()

    def _draw(self, artist: Artist) -> None:
        """Text and heat maps take most of a frame's time, so one seen before reuses its pixels."""
        canvas: Any = self._canvas
        look = _look(artist)
        if look in self._stamps:
            canvas.restore_region(self._stamps[look])
            return
        canvas.figure.draw_artist(artist)
        if look is not None:
            if len(self._stamps) > _MOST_STAMPS:
                self._stamps.clear()
            box = artist.get_window_extent().padded(5 if isinstance(artist, Text) else 1)
            self._stamps[look] = canvas.copy_from_bbox(box)

    def _update(self, moments: Sequence[Moment]) -> Iterator[Artist]:
        for moment, own in zip(moments, self.panels, strict=True):
            for panel in own:
                yield from panel.update(moment)


def _look(artist: Artist) -> Hashable | None:
    """All that decides the pixels of a heading or a heat map. None for anything else."""
    if not artist.get_visible() or (isinstance(artist, Text) and not artist.get_text().strip()):
        return None
    if isinstance(artist, AxesImage) and artist.get_gid() == HEATMAP:
        return artist, hash(np.asarray(artist.get_array()).tobytes())
    # Titles and axis labels, unlike text within the Axes, have only the background under them.
    if isinstance(artist, Text) and artist not in getattr(artist.axes, "texts", ()):
        box = artist.get_bbox_patch()
        return artist, artist.get_text(), to_hex(artist.get_color()), box and box.get_visible()
    return None


def _columns(panels: Sequence[Panel]) -> Iterator[tuple[Panel, Cell]]:
    """One run: a tall panel has a column to itself, and the others share by twos."""
    columns: list[list[Panel]] = []
    for panel in panels:
        if columns and len(columns[-1]) == 1 and not (panel.tall or columns[-1][0].tall):
            columns[-1].append(panel)
        else:
            columns.append([panel])
    unit, x = WIDTH / sum(column[0].width for column in columns), 0.0
    for column in columns:
        width, height = unit * column[0].width, HEIGHT / len(column)
        for row, panel in enumerate(column, start=1):
            yield panel, (x, HEIGHT - row * height, width, height)
        x += width


def _stack(panels: Sequence[Panel], place: int, of: int) -> Iterator[tuple[Panel, Cell]]:
    """One of several runs: its first panel on top, and the rest in a row below."""
    first, *rest = panels
    width, below = WIDTH / of, 0.35 * HEIGHT * bool(rest)
    yield first, (place * width, below, width, HEIGHT - below)
    for i, panel in enumerate(rest):
        yield panel, ((place + i / len(rest)) * width, 0, width / len(rest), below)
