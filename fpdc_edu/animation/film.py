"""The frames of one or more runs: pictures, captions and where the points are. No widget here."""

from __future__ import annotations

import base64
from collections import deque
from collections.abc import Iterator, Sequence
from typing import Any, ClassVar

import numpy as np
from PIL import Image

from ..drawing.canvas import encode
from ..method.arrays import Array
from . import narration
from .inspector import arithmetic, point_name
from .panels import PointsPanel, make_panels
from .poster import poster
from .scene import HEIGHT, WIDTH, Scene
from .timeline import Moment, Run, side_by_side
from .views import View


class Film:
    """Draws any frame on request and keeps none, so a long run costs the kernel only its states."""

    _with_scenes: ClassVar[deque[Film]] = deque()

    def __init__(
        self, runs: Sequence[Run], views: Sequence[View], panels: Any, room: float
    ) -> None:
        self.runs, self.views = runs, list(views)
        self.frames = side_by_side(runs)
        self.code = [narration.pseudocode(run) for run in runs]
        self._panels, self._room = panels, room
        self._scene: Scene | None = None

    @property
    def scene(self) -> Scene:
        """A scene takes megabytes, so only the four most recently built are kept."""
        if self._scene is None:
            panels = [
                make_panels(self._panels, run, view, self._room, alone=len(self.runs) == 1)
                for run, view in zip(self.runs, self.views, strict=True)
            ]
            self._scene = Scene(self.runs, panels)
            self._with_scenes.append(self)
            if len(self._with_scenes) > 4:
                self._with_scenes[0].release()
        return self._scene

    def release(self) -> None:
        if self._scene is not None:
            self._with_scenes.remove(self)
            self._scene = None

    def outline(self) -> dict[str, Any]:
        """What the browser needs to know of the whole film."""
        runs = [panel.run for _, panel in self.point_panels()]
        return {
            "count": len(self.frames),
            "aspect": WIDTH / HEIGHT,
            "names": [run.name for run in self.runs],
            "code": self.code,
            "n": max(len(run.data.X) for run in self.runs),
            "rows": [row for run in runs for row in run.rows.tolist()],
            "pointNames": [point_name(run.data, row) for run in runs for row in run.rows],
        }

    def frame(self, moments: Sequence[Moment], kind: str = "webp") -> tuple[dict[str, Any], bytes]:
        """A frame's description, and its picture."""
        picture = encode(self.scene.draw(moments), kind)
        return self.description(moments) | {"type": f"image/{kind}"}, picture

    def description(self, moments: Sequence[Moment]) -> dict[str, Any]:
        points, centers = [np.empty((0, 2))], []
        for r, panel in self.point_panels():
            points.append(_on_picture(panel, panel.positions(moments[r])))
            centers += _on_picture(panel, panel.view.place(moments[r].centers, moments[r])).tolist()
        packed = np.round(np.vstack(points).clip(0, 1) * 65535).astype("<u2")
        return {
            "captions": self._captions(moments),
            "lit": self._lit(moments),
            "points": base64.b64encode(packed.tobytes()).decode(),
            "centers": np.round(centers, 4).tolist(),
        }

    def poster(self, index: int, note: str = "") -> Image.Image:
        moments = self.frames[index]
        *others, last = self._captions(moments)
        captions = [*others, f"{last} {note}"]
        return poster(self.scene.draw(moments), self.code, self._lit(moments), captions)

    def caption(self, index: int) -> str:
        return " ".join(self._captions(self.frames[index]))

    def inspection(self, moments: Sequence[Moment], row: int) -> dict[str, Any]:
        """A row's arithmetic in each run, and its place, even if it is not in the drawn sample."""
        has_row = [row < len(run.data.X) for run in self.runs]
        return {
            "tables": [
                arithmetic(moment, row) | {"run": run.name}
                for run, moment, present in zip(self.runs, moments, has_row, strict=True)
                if present
            ],
            "places": [
                _on_picture(panel, panel.positions(moments[r], [row]))[0].tolist()
                for r, panel in self.point_panels()
                if has_row[r]
            ],
        }

    def turn(self, views: Sequence[View]) -> None:
        """Look from other angles, on the axes already drawn."""
        self.views = list(views)
        for r, panel in self.point_panels():
            panel.look(self.views[r])

    def point_panels(self) -> Iterator[tuple[int, PointsPanel]]:
        for r, panels in enumerate(self.scene.panels):
            yield from ((r, panel) for panel in panels if isinstance(panel, PointsPanel))

    def _captions(self, moments: Sequence[Moment]) -> list[str]:
        return [
            (f"{run.name} · " if run.name else "") + narration.caption(run, moment)
            for run, moment in zip(self.runs, moments, strict=True)
        ]

    def _lit(self, moments: Sequence[Moment]) -> list[list[int]]:
        return [narration.lit_lines(*pair) for pair in zip(self.runs, moments, strict=True)]


def in_data(panel: PointsPanel, across: float, down: float) -> Array:
    """A place on the picture, given in shares of its size, as a place within the panel's axes."""
    pixels = np.array([across, 1 - down]) * panel.ax.figure.bbox.size
    place: Array = panel.ax.transData.inverted().transform(pixels).clip(*panel.bounds)
    return place


def data_url(picture: bytes) -> str:
    return "data:image/webp;base64," + base64.b64encode(picture).decode()


def _on_picture(panel: PointsPanel, places: Array) -> Array:
    """The reverse of `in_data`, for many places."""
    across, up = (panel.ax.transData.transform(places) / panel.ax.figure.bbox.size).T
    return np.column_stack([across, 1 - up])
