"""Panels laid out on one figure, and redrawn quickly for each frame."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from typing import Any

from matplotlib.artist import Artist
from matplotlib.colors import to_hex
from matplotlib.figure import Figure
from matplotlib.text import Text
from PIL import Image

from ..drawing.canvas import Canvas
from ..drawing.theme import restyle
from .layout import Cell, Screen, arrange, down, run_cells
from .marks import Marks
from .panels import PointsPanel
from .panels.base import Panel, Stage
from .timeline import Moment, Run

__all__ = ["Scene", "Screen"]

_MOST_STAMPS = 60


class Scene:
    """Axes, ticks and labels are drawn once for each page: each set of panels that show together.

    A frame draws only what varies, on top of its page.
    """

    def __init__(
        self,
        runs: Sequence[Run],
        panels: Sequence[Sequence[Panel | Stage]],
        screen: Screen = Screen(),  # noqa: B008
    ) -> None:
        self._runs, self._items = runs, panels
        cells = run_cells(panels, screen)
        self._size = screen.width, cells[-1].y + cells[-1].height
        self.aspect = self._size[0] / self._size[1]
        self._canvas: Any = Canvas(*self._size, screen.ratio)
        self.figure: Figure = self._canvas.figure
        self._pages: dict[Hashable, object] = {}
        self._stamps: dict[Hashable, object] = {}
        self._unbuilt: dict[int, Cell] = {}
        self._owners: dict[Artist, int] = {}
        self.panels = [self._place(*each, screen) for each in zip(runs, panels, cells, strict=True)]
        """Each run's panels, but for those of a `Stage`."""
        self.plots = [
            (r, panel)
            for r, own in enumerate(self.panels)
            for panel in own
            if isinstance(panel, PointsPanel)
        ]
        """The points panels, each with its run's number."""

    def marks(self, moments: Sequence[Moment]) -> list[Marks]:
        return [panel.marks(moments[r]) for r, panel in self.plots]

    def draw(self, moments: Sequence[Moment], marks: Sequence[Marks] | None = None) -> Image.Image:
        """`marks` are for each points panel: by default the moments' own. A browser wants none."""
        shown = [
            (panel, run, moment)
            for own, run, moment in zip(self._items, self._runs, moments, strict=True)
            for panel in _on_show(own, moment)
        ]
        for panel, run, _ in shown:
            if id(panel) in self._unbuilt:
                self._build(panel, run, self._unbuilt[id(panel)])
                del self._unbuilt[id(panel)]
        varying = [artist for panel, _, moment in shown for artist in panel.update(moment)]
        page = tuple(id(panel) for panel, _, _ in shown)
        if page not in self._pages:
            self._pages[page] = self._background(page, varying)
        self._canvas.restore_region(self._pages[page])
        for (_, plot), own in zip(
            self.plots, self.marks(moments) if marks is None else marks, strict=False
        ):
            varying[:0] = plot.show(own)
        for artist in varying:
            self._draw(artist, page)
        picture: Image.Image = self._canvas.picture()
        return picture

    def _place(
        self, run: Run, items: Sequence[Panel | Stage], whole: Cell, screen: Screen
    ) -> list[Panel]:
        """Build a run's panels. A stage's wait until they are first shown."""
        for item, cell in arrange(items, whole, screen):
            if isinstance(item, Panel):
                self._build(item, run, cell)
                continue
            for act in (*item.acts.values(), item.usual):
                self._unbuilt |= {id(panel): part for panel, part in down(act, cell)}
        return [item for item in items if isinstance(item, Panel)]

    def _build(self, panel: Panel, run: Run, cell: Cell) -> None:
        (left, bottom, right, top), (across, up) = panel.margins, self._size
        width, height = max(cell.width - left - right, 0.1), max(cell.height - bottom - top, 0.1)
        x, y = cell.x + left, up - cell.y - cell.height + bottom
        figure = self._canvas.figure
        before = set(figure.axes)
        try:
            panel.build(figure.add_axes((x / across, y / up, width / across, height / up)), run)
        except BaseException:  # an interrupt too: the next frame starts the panel afresh
            for ax in set(figure.axes) - before:
                ax.remove()
            raise
        for ax in set(figure.axes) - before:  # a panel may add a twin, or a colour bar
            self._owners[ax] = id(panel)

    def _background(self, page: Sequence[int], varying: Sequence[Artist]) -> object:
        elsewhere = [ax for ax, owner in self._owners.items() if owner not in page]
        hidden = [artist for artist in (*varying, *elsewhere) if artist.get_visible()]
        for artist in hidden:
            artist.set_visible(False)
        try:
            self._canvas.draw()
        finally:
            for artist in hidden:
                artist.set_visible(True)
        return self._canvas.copy_from_bbox(self._canvas.figure.bbox)

    def _draw(self, artist: Artist, page: Hashable) -> None:
        """Text takes much of a frame's time, so a heading seen before reuses its pixels."""
        restyle(artist)
        look = _look(artist)
        if (page, look) in self._stamps:
            self._canvas.restore_region(self._stamps[page, look])
            return
        self._canvas.figure.draw_artist(artist)
        if look is not None:
            if len(self._stamps) > _MOST_STAMPS:
                self._stamps.clear()
            box = artist.get_window_extent().padded(self._canvas.figure.dpi / 26)
            self._stamps[page, look] = self._canvas.copy_from_bbox(box)


def _on_show(items: Sequence[Panel | Stage], moment: Moment) -> Sequence[Panel]:
    shown: list[Panel] = []
    for item in items:
        if isinstance(item, Panel):
            shown.append(item)
        else:
            shown += item.acts.get(moment.phase, item.usual)
    return shown


def _look(artist: Artist) -> Hashable | None:
    """All that decides the pixels of a heading. None for anything else."""
    if not (isinstance(artist, Text) and artist.get_visible() and artist.get_text().strip()):
        return None
    # Titles and axis labels, unlike text within the Axes, have only the background under them.
    if artist in getattr(artist.axes, "texts", ()):
        return None
    box = artist.get_bbox_patch()
    return artist, artist.get_text(), to_hex(artist.get_color()), box and box.get_visible()
