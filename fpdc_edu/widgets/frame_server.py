"""The kernel's half of the player. It keeps the runs, and draws what `supply.js` asks for."""

from __future__ import annotations

import time
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import traitlets

from ..animation.buffer import StateBuffer
from ..animation.renderer import USUAL, Frame, Renderer
from ..animation.scene import Screen
from ..animation.scripts import PLAYER_SCRIPT, PLAYER_STYLE
from ..animation.timeline import Moment, named_runs
from ..animation.views import make_views, view_name
from ..experiments.loops import is_one_step
from .link import Linked, Reply, Request, drawing
from .notebook import caught_warnings

_FIRST_SECONDS, _LATER_SECONDS = 0.4, 0.15
SHORT_RUN_FRAMES, SHORT_RUN_SECONDS = 60, 2.0


class FrameServer(Linked):
    """Each change of runs or view has a new `_outline`, whose version requests must quote."""

    _esm = PLAYER_SCRIPT
    _css = PLAYER_STYLE
    _room = 0.06
    """Free space around the points, as a share of their range."""

    index = traitlets.CInt(0, help="The frame on show. −1 goes to the last.").tag(sync=True)
    _outline = traitlets.Dict().tag(sync=True)
    _ahead = traitlets.Dict().tag(sync=True)
    _angles: Any = traitlets.List(help="Of the 3-D view, once it is turned.").tag(sync=True)
    _problem = traitlets.Unicode().tag(sync=True)
    _renderer: Renderer

    def __init__(
        self, states: Any, panels: Any, view: Any, max_states: int = 2000, data: Any = None
    ) -> None:
        self._panels, self._max_states, self._data = panels, max_states, data
        self._versions = 0
        outline = self._load(states, view)  # first, so that a bad argument leaves no widget behind
        super().__init__(_outline=outline)

    @property
    def _version(self) -> int:
        return int(self._outline["version"])

    def close(self) -> None:
        if hasattr(self, "_renderer"):
            self._renderer.release()
        super().close()

    def _load(self, states: Any, view: Any, bounds: Any = None) -> dict[str, Any]:
        """Take up new runs. If that fails, nothing has changed."""
        named = states if isinstance(states, Mapping) and not is_one_step(states) else {"": states}
        if not 1 <= len(named) <= 2:
            raise ValueError(f"play shows one run, or two side by side; got {len(named)}.")
        deadline = time.perf_counter() + _FIRST_SECONDS  # a buffer looks at its first state at once
        buffers = {
            str(name): StateBuffer(run, self._max_states, self._data) for name, run in named.items()
        }
        share = (deadline - time.perf_counter()) / len(buffers)
        for buffer in buffers.values():
            buffer.take(share)
        return self._cut(buffers, view, 0, bounds)

    def _cut(
        self, buffers: dict[str, StateBuffer], view: Any, index: int, bounds: Any
    ) -> dict[str, Any]:
        """Make a renderer for the states taken so far, and return its outline."""
        runs = named_runs({name: buffer.states for name, buffer in buffers.items()})
        views = make_views(runs, view_name(view, runs), self._room)
        if bounds is not None:
            views = [replace(view, bounds=bounds) for view in views]
        with drawing:
            renderer = Renderer(runs, views, self._panels, self._room)
            outline = self._describe(renderer, buffers, index)
            if hasattr(self, "_renderer"):
                self._renderer.release()
            self._buffers, self._renderer, self._bounds = buffers, renderer, bounds
            return outline

    def _describe(
        self, renderer: Renderer, buffers: dict[str, StateBuffer], index: int
    ) -> dict[str, Any]:
        """The outline carries one frame, so that a picture shows with no round trip."""
        moments = renderer.frames[index]
        # A panel that cannot draw even the start is a mistake for the caller to see.
        first, picture = self._frame(renderer, moments, USUAL) if index else renderer.frame(moments)
        self._versions += 1
        notes = [*(buffer.note for buffer in buffers.values()), *renderer.review.notes]
        return renderer.outline() | {
            "version": self._versions,
            "first": first | {"index": index, "picture": picture},
            "factors": any(run.passes for run in renderer.runs),
            "variables": min((run.data.feature_names for run in renderer.runs), key=len),
            "collecting": not all(buffer.finished for buffer in buffers.values()),
            "note": " ".join(dict.fromkeys(filter(None, notes))),
            "slips": "\n".join(renderer.review.slips),
            "live": True,
        }

    def _collect(self, seconds: float) -> None:
        """Take more states. They are shown only at the end, so that the axes hold still."""
        with drawing:
            if not self._outline["collecting"]:
                return
            try:
                for buffer in self._buffers.values():
                    buffer.take(seconds)
            finally:
                if all(buffer.finished for buffer in self._buffers.values()):
                    view = self._renderer.views[0].name
                    self._outline = self._cut(self._buffers, view, self.index, self._bounds)

    def _draw_ahead(self) -> None:
        """Send a short run's frames unasked: the next cell may keep the kernel from answering."""
        deadline, frames = time.perf_counter() + SHORT_RUN_SECONDS, []
        with drawing:
            renderer, version = self._renderer, self._version
            done = self._outline["collecting"] or self._ahead.get("version") == version
            if done or len(renderer.frames) > SHORT_RUN_FRAMES:
                return
            for moments in renderer.frames:
                frames.append(self._frame(renderer, moments, USUAL))
                if time.perf_counter() > deadline:
                    break
            self._ahead = _sent(frames) | {"version": version}

    @traitlets.observe("_outline")
    def _forget_old_frames(self, _: object) -> None:
        self._ahead = {}
        self._problem = self._outline["slips"] or self._problem

    def _reply_to(self, request: Request) -> Reply | None:
        if request["kind"] != "ping" and request["version"] != self._version:
            return {"outdated": True}
        try:
            return super()._reply_to(request)
        except Exception as error:
            self._problem = f"{type(error).__name__}: {error}"
            raise

    def _on_frames(self, request: Request) -> Reply:
        renderer, screen = self._renderer, screen_of(request)
        # WebP is the smaller, but with more pixels its encoding would take most of the time.
        kind = "webp" if screen.ratio == 1 else "jpeg"
        return _sent(
            [self._frame(renderer, renderer.frames[i], screen, kind) for i in request["wanted"]]
        )

    def _on_inspect(self, request: Request) -> Reply:
        renderer, row, screen = self._renderer, request["row"], screen_of(request)
        return {
            "inspections": [
                renderer.inspection(renderer.frames[i], row, screen) for i in request["wanted"]
            ]
        }

    def _on_collect(self, _: Request) -> Reply:
        # The cell has finished, so a warning would have nowhere to appear.
        with caught_warnings() as messages:
            self._collect(_LATER_SECONDS)
        if messages:
            self._problem = " ".join([self._outline["slips"], *messages]).strip()
        return {"states": sum(len(buffer.states) for buffer in self._buffers.values())}

    def _on_view(self, request: Request) -> None:
        self._outline = self._cut(self._buffers, request["view"], request["index"], None)

    @traitlets.observe("_angles")
    def _follow_the_browser(self, _: object) -> None:
        """So that a saved picture is from the angle on show."""
        with drawing:
            if self._renderer.views[0].name == "3d":
                self._renderer.look_from(*self._angles)

    @staticmethod
    def _frame(
        renderer: Renderer, moments: Sequence[Moment], screen: Screen, kind: str = "webp"
    ) -> Frame:
        try:
            return renderer.frame(moments, screen, kind)
        except Exception as error:
            return renderer.failed_frame(moments, screen, error)


def screen_of(request: Request) -> Screen:
    return Screen.fitting(request.get("pixels", 0), request.get("stacked", False))


def _sent(frames: Sequence[Frame]) -> Reply:
    descriptions, pictures = zip(*frames, strict=True)
    return {"frames": list(descriptions), "pictures": list(pictures)}
