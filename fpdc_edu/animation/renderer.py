"""The frames of one or more runs: pictures, captions and the marks that move. No widget here."""

from __future__ import annotations

import traceback
from collections.abc import Sequence
from pathlib import Path
from typing import Any, ClassVar, TypeAlias

import numpy as np
from PIL import Image

from ..drawing.canvas import encode
from . import narration
from .inspector import arithmetic, point_name, sheet
from .marks import Marks
from .pace import pace, sections
from .panels import make_panels
from .poster import poster
from .review import Review
from .scene import Scene, Screen
from .timeline import Moment, Run, side_by_side
from .views import View

Frame: TypeAlias = tuple[dict[str, Any], bytes]
"""A frame's description, and its picture."""

USUAL = Screen()
_MOST_SCENES = 6


class Renderer:
    """Draws any frame on request and keeps none, so a long run costs the kernel only its states."""

    _scenes: ClassVar[dict[tuple[Renderer, Screen], Scene]] = {}

    def __init__(
        self, runs: Sequence[Run], views: Sequence[View], panels: Any, room: float
    ) -> None:
        self.runs, self.views = runs, list(views)
        if self.views[0].name == "3d":  # the browser turns all runs together
            self.views = [view.seen_from(*views[0].angles) for view in views]
        self.frames = side_by_side(runs)
        self.review = Review(runs, self.frames)
        self.code = [narration.pseudocode(run) for run in runs]
        self.pace = pace(runs, self.frames, self.review.parting)
        self._panels, self._room = panels, room
        self._images: dict[tuple[Run, int], dict[str, Any]] = {}

    @property
    def scene(self) -> Scene:
        return self.scene_for(USUAL)

    def scene_for(self, screen: Screen) -> Scene:
        """A scene takes megabytes, so only the few last used, of all renderers, are kept."""
        scene = self._scenes.pop((self, screen), None) or self.new_scene(screen)
        self._scenes[self, screen] = scene
        if len(self._scenes) > _MOST_SCENES:
            del self._scenes[next(iter(self._scenes))]
        return scene

    def new_scene(self, screen: Screen = USUAL) -> Scene:
        panels = [
            make_panels(self._panels, run, view, self._room, alone=len(self.runs) == 1)
            for run, view in zip(self.runs, self.views, strict=True)
        ]
        return Scene(self.runs, panels, screen)

    def release(self) -> None:
        for key in [key for key in self._scenes if key[0] is self]:
            del self._scenes[key]

    def outline(self) -> dict[str, Any]:
        """What the browser needs to know of the whole animation."""
        runs = [panel.run for _, panel in self.scene.plots]
        firsts = np.cumsum([0, *(len(run.rows) for run in runs)]).tolist()
        return {
            "count": len(self.frames),
            "names": [run.name for run in self.runs],
            "code": self.code,
            "pace": self.pace,
            "sections": sections(self.runs, self.frames),
            "parting": self.review.parting,
            "view": self.views[0].name,
            "angles": self.views[0].angles,
            "n": max(len(run.data.X) for run in self.runs),
            "rows": [row for run in runs for row in run.rows.tolist()],
            "pointNames": [point_name(run.data, row) for run in runs for row in run.rows],
            "sheets": [
                sheet(run.data, run.rows) | {"first": first, "count": len(run.rows)}
                for run, first in zip(runs, firsts, strict=False)
                if run.data.image_shape
            ],
        }

    def picture(
        self,
        moments: Sequence[Moment],
        screen: Screen = USUAL,
        marks: Sequence[Marks] | None = None,
    ) -> Image.Image:
        """With the moments' own marks, unless others are given."""
        try:
            return self.scene_for(screen).draw(moments, marks)
        except KeyboardInterrupt:  # it may have been left half built
            self.release()
            raise

    def frame(self, moments: Sequence[Moment], screen: Screen = USUAL, kind: str = "webp") -> Frame:
        """For a browser: the picture without its marks, and those as numbers."""
        picture = self.picture(moments, screen, [])
        shape = {"type": f"image/{kind}", "size": picture.size, "stacked": screen.stacked}
        drawing = {"marks": self.marks(moments, screen), "layouts": self.layouts(moments, screen)}
        return self.words(moments) | drawing | shape, encode(picture, kind)

    def failed_frame(self, moments: Sequence[Moment], screen: Screen, error: Exception) -> Frame:
        """A blank picture and the reason, so that a run plays on past a frame that failed."""
        description = self.words(moments) | {"marks": [], "layouts": [], "type": "image/webp"}
        description |= {"stacked": screen.stacked, "problem": explain(error)}
        return description, encode(Image.new("RGB", (1, 1), "white"))

    def words(self, moments: Sequence[Moment]) -> dict[str, Any]:
        return {"captions": self._captions(moments), "lit": self._lit(moments)}

    def marks(self, moments: Sequence[Moment], screen: Screen) -> list[dict[str, Any]]:
        """Each points panel's, packed. They are the same on any screen."""
        plots = self.scene_for(screen).plots
        return [plot.geometry.packing.marks(plot.geometry.marks(moments[r])) for r, plot in plots]

    def layouts(self, moments: Sequence[Moment], screen: Screen) -> list[dict[str, Any]]:
        return [plot.layout(moments[r]) for r, plot in self.scene_for(screen).plots]

    def poster(self, index: int, note: str = "") -> Image.Image:
        moments = self.frames[index]
        captions = self._captions(moments)
        return poster(self.picture(moments), self.code, self._lit(moments), captions, note)

    def caption(self, index: int) -> str:
        return " ".join(self._captions(self.frames[index]))

    def tables(self, moments: Sequence[Moment], rows: Sequence[int]) -> list[list[dict[str, Any]]]:
        """For each row, its arithmetic in each run that has such a row."""
        tables: dict[int, list[dict[str, Any]]] = {row: [] for row in rows}
        for run, moment in zip(self.runs, moments, strict=True):
            present = [row for row in rows if row < len(run.data.X)]
            for row, table in zip(present, arithmetic(moment, present), strict=True):
                if run.data.image_shape and (run, row) not in self._images:
                    self._images[run, row] = sheet(run.data, [row])
                tables[row].append(table | {"run": run.name, "image": self._images.get((run, row))})
        return list(tables.values())

    def inspection(
        self, moments: Sequence[Moment], row: int, screen: Screen = USUAL
    ) -> dict[str, Any]:
        """A row's arithmetic, and its place, even if it is not in the drawn sample."""
        places = [
            plot.geometry.packing.places(plot.geometry.points(moments[r], [row]))
            if row < len(plot.run.data.X)
            else None
            for r, plot in self.scene_for(screen).plots
        ]
        (tables,) = self.tables(moments, [row])
        return {"tables": tables, "places": places}

    def look_from(self, azimuth: float, elevation: float) -> None:
        """Turn the 3-D view, on the axes already drawn."""
        self.views = [view.seen_from(azimuth, elevation) for view in self.views]
        for (renderer, _), scene in self._scenes.items():
            for r, plot in scene.plots if renderer is self else ():
                plot.look(self.views[r])

    def _captions(self, moments: Sequence[Moment]) -> list[str]:
        captions = [
            (f"{run.name} · " if run.name else "") + narration.caption(run, moment)
            for run, moment in zip(self.runs, moments, strict=True)
        ]
        if self.review.parting is not None and tuple(moments) == self.frames[self.review.parting]:
            captions[-1] += " The runs first differ here."
        return captions

    def _lit(self, moments: Sequence[Moment]) -> list[list[int]]:
        return [narration.lit_lines(*pair) for pair in zip(self.runs, moments, strict=True)]


def explain(error: Exception) -> str:
    """Why a frame failed, with the first line on the way there that is not this package's."""
    package = Path(__file__).parent.parent
    calls = traceback.extract_tb(error.__traceback__)
    theirs = [call for call in calls if not Path(call.filename).is_relative_to(package)]
    where = [f"In {call.name}, line {call.lineno}: {call.line}" for call in theirs[:1]]
    return "\n".join(["This frame could not be drawn.", f"{type(error).__name__}: {error}", *where])
