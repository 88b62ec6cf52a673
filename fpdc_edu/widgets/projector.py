"""The kernel's half of the player. It keeps the film, and draws what `supply.js` asks for."""

from __future__ import annotations

import time
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import traitlets

from ..animation.feed import Feed
from ..animation.film import USUAL, Film, Frame
from ..animation.scene import Screen
from ..animation.scripts import PLAYER_SCRIPT, PLAYER_STYLE, data_url
from ..animation.timeline import Moment, Run
from ..animation.views import View, make_view, view_name
from .link import Linked, Reply, Request, drawing
from .notebook import caught_warnings

_FIRST_SECONDS, _LATER_SECONDS = 0.4, 0.15
SHORT_RUN_FRAMES, SHORT_RUN_SECONDS = 60, 2.0


class Projector(Linked):
    """Each change of the film has a new `_outline`, whose version the browser's requests quote."""

    _esm = PLAYER_SCRIPT
    _css = PLAYER_STYLE
    _room = 0.06
    """Free space around the points, as a share of their range."""

    index = traitlets.CInt(0, help="The frame on show. −1 goes to the last.").tag(sync=True)
    _outline = traitlets.Dict().tag(sync=True)
    _ahead = traitlets.Dict().tag(sync=True)
    _problem = traitlets.Unicode().tag(sync=True)
    _film: Film

    def __init__(self, states: Any, panels: Any, view: Any, max_states: int = 2000) -> None:
        self._panels, self._max_states = panels, max_states
        self._versions = 0
        self._turned_from: list[View] | None = None
        outline = self._load(states, view)  # first, so that a bad argument leaves no widget behind
        super().__init__(_outline=outline)

    @property
    def _version(self) -> int:
        return int(self._outline["version"])

    def close(self) -> None:
        if hasattr(self, "_film"):
            self._film.release()
        super().close()

    def _load(self, states: Any, view: Any, bounds: Any = None) -> dict[str, Any]:
        """Take up new runs. If that fails, nothing has changed."""
        named = states if isinstance(states, Mapping) else {"": states}
        if not 1 <= len(named) <= 2:
            raise ValueError(f"play shows one run, or two side by side; got {len(named)}.")
        feeds = {str(name): Feed(run, self._max_states) for name, run in named.items()}
        for feed in feeds.values():
            feed.take(_FIRST_SECONDS / len(feeds))
        return self._cut(feeds, view, 0, bounds)

    def _cut(self, feeds: dict[str, Feed], view: Any, index: int, bounds: Any) -> dict[str, Any]:
        """Make a film of the states taken so far, and return its outline."""
        runs = [Run(feed.states, name) for name, feed in feeds.items()]
        name = view_name(view, runs)
        views = [make_view(run, name) for run in runs]
        if bounds is not None:
            views = [replace(view, bounds=bounds) for view in views]
        with drawing:
            film = Film(runs, views, self._panels, self._room)
            outline = self._describe(film, feeds, index)
            if hasattr(self, "_film"):
                self._film.release()
            self._feeds, self._film, self._bounds = feeds, film, bounds
            return outline

    def _describe(self, film: Film, feeds: dict[str, Feed], index: int) -> dict[str, Any]:
        """The outline carries one frame, so that a picture shows with no round trip."""
        moments = film.frames[index]
        # A panel that cannot draw even the start is a mistake for the caller to see.
        first, picture = self._frame(film, moments, USUAL) if index else film.frame(moments)
        self._versions += 1
        return film.outline() | {
            "version": self._versions,
            "first": first | {"index": index, "url": data_url(picture)},
            "view": film.views[0].name,
            "factors": any(run.passes for run in film.runs),
            "variables": min((run.data.feature_names for run in film.runs), key=len),
            "collecting": not all(feed.finished for feed in feeds.values()),
            "note": " ".join(dict.fromkeys(feed.note for feed in feeds.values() if feed.note)),
            "live": True,
        }

    def _collect(self, seconds: float) -> None:
        """Take more states. The film is made again only at the end, so that its axes hold still."""
        with drawing:
            if not self._outline["collecting"]:
                return
            try:
                for feed in self._feeds.values():
                    feed.take(seconds)
            finally:
                if all(feed.finished for feed in self._feeds.values()):
                    view = self._film.views[0].name
                    self._outline = self._cut(self._feeds, view, self.index, self._bounds)

    def _draw_ahead(self) -> None:
        """Send a short run's frames unasked: the next cell may keep the kernel from answering."""
        deadline, frames = time.perf_counter() + SHORT_RUN_SECONDS, []
        with drawing:
            film, version = self._film, self._version
            done = self._outline["collecting"] or self._ahead.get("version") == version
            if done or len(film.frames) > SHORT_RUN_FRAMES:
                return
            for moments in film.frames:
                frames.append(self._frame(film, moments, USUAL))
                if time.perf_counter() > deadline:
                    break
            self._ahead = _sent(frames) | {"version": version}

    @traitlets.observe("_outline")
    def _forget_the_last_film(self, _: object) -> None:
        self._ahead = {}

    def _reply_to(self, request: Request) -> Reply | None:
        if request["kind"] != "ping" and request["version"] != self._version:
            return {"outdated": True}
        try:
            return super()._reply_to(request)
        except Exception as error:
            self._problem = f"{type(error).__name__}: {error}"
            raise

    def _on_frames(self, request: Request) -> Reply:
        film, screen = self._film, screen_of(request)
        # WebP is the smaller, but with more pixels its encoding would take most of the time.
        kind = "webp" if screen.ratio == 1 else "jpeg"
        return _sent([self._frame(film, film.frames[i], screen, kind) for i in request["wanted"]])

    def _on_inspect(self, request: Request) -> Reply:
        film, row, screen = self._film, request["row"], screen_of(request)
        return {
            "inspections": [film.inspection(film.frames[i], row, screen) for i in request["wanted"]]
        }

    def _on_collect(self, _: Request) -> Reply:
        # The cell has finished, so a warning would have nowhere to appear.
        with caught_warnings() as messages:
            self._collect(_LATER_SECONDS)
        if messages:
            self._problem = " ".join(messages)
        return {"states": sum(len(feed.states) for feed in self._feeds.values())}

    def _on_view(self, request: Request) -> None:
        self._outline = self._cut(self._feeds, request["view"], request["index"], None)

    def _on_turn(self, request: Request) -> Reply | None:
        film = self._film
        self._turned_from = self._turned_from or film.views
        across, down = (
            to - start for start, to in zip(request["from"], request["to"], strict=True)
        )
        film.turn([view.turned(-8 * across, 4 * down) for view in self._turned_from])
        if not request["done"]:
            return self._preview(film.frames[request["index"]], request)
        self._outline = self._describe(film, self._feeds, request["index"])
        self._turned_from = None
        return None

    def _preview(self, moments: Sequence[Moment], request: Request) -> Reply:
        """One frame of a drag."""
        screen, row = screen_of(request), request.get("inspected")
        inspection = None if row is None else self._film.inspection(moments, row, screen)
        frame = self._frame(self._film, moments, screen, "jpeg")
        return _sent([frame]) | {"inspection": inspection}

    @staticmethod
    def _frame(film: Film, moments: Sequence[Moment], screen: Screen, kind: str = "webp") -> Frame:
        try:
            return film.frame(moments, screen, kind)
        except Exception as error:
            return film.failed_frame(moments, screen, error)


def screen_of(request: Request) -> Screen:
    return Screen.fitting(request.get("pixels", 0), request.get("stacked", False))


def _sent(frames: Sequence[Frame]) -> Reply:
    descriptions, pictures = zip(*frames, strict=True)
    return {"frames": list(descriptions), "pictures": list(pictures)}
