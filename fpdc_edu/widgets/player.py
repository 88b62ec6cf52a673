"""The player: the kernel's half. It answers the requests of `player.js`, which holds and plays."""

from __future__ import annotations

import os
import threading
import warnings
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import anywidget
import traitlets
from PIL import Image

from ..animation import export
from ..animation.feed import MOST_SECONDS, Feed
from ..animation.film import Film, data_url
from ..animation.timeline import Moment, Run
from ..animation.views import View, make_view, view_name
from ..method.guards.checks import check_whole
from ..method.states import Placement, State
from .notebook import Displayed

_FIRST_SECONDS, _LATER_SECONDS = 0.4, 0.15
# JupyterLab can deliver a widget's messages on another thread, and films share their scenes.
_drawing = threading.RLock()


def play(states: Any, *, panels: Any = None, view: Any = None, max_states: int = 2000) -> Player:
    """Watch a run: play, pause, step and scrub, and click a point to see its arithmetic.

    Parameters
    ----------
    states : generator, list of states, fitted estimator, or a dict of two of them
        `{"PDC": states, "FPDC": others}` plays two runs side by side.
    panels : list, optional
        Any of "points", "probabilities", "jdf", for FPDC "tensor" and "loadings", a function
        `draw(ax, state)` that draws on the Axes given, or a `fe.plots.Panel`. A function or Panel
        on its own is shown beside "points".
    view : "factors", "3d", or two variables by name or number
        For PDC, "factors" shows the first two principal components.
    max_states : int
        A generator is followed for this many states or 30 seconds, whichever comes first.
        A list is always played whole.

    Examples
    --------
    >>> import fpdc_edu as fe
    >>> player = fe.play(fe.fpdc_steps(fe.datasets.iris(), 3, random_state=0))
    >>> player.index = 1
    >>> player.phase, player.state.iteration
    ('tucker', 1)
    """
    player = Player(states, panels, view, check_whole("max_states", max_states, minimum=1))
    player._replace_earlier()
    return player


class Player(Displayed, anywidget.AnyWidget):
    """The widget that `play` returns."""

    _esm = export.SCRIPT
    _css = export.STYLE
    _room = 0.06
    """Free space around the points, as a share of their range."""

    index = traitlets.CInt(0, help="The frame on show. −1 goes to the last.").tag(sync=True)
    selected = traitlets.CInt(None, allow_none=True, help="The row inspected.").tag(sync=True)
    _outline = traitlets.Dict().tag(sync=True)
    _problem = traitlets.Unicode().tag(sync=True)
    _film: Film

    def __init__(self, states: Any, panels: Any, view: Any, max_states: int = 2000) -> None:
        self._panels, self._max_states = panels, max_states
        self._version = 0
        self._turned_from: list[View] | None = None
        outline = self._load(states, view)  # first, so that a bad argument leaves no widget behind
        super().__init__(_outline=outline)
        self.on_msg(self._answer)

    @property
    def state(self) -> State:
        """The generator's state on show. With two runs, the first one's."""
        return self._moments[0].state

    @property
    def states(self) -> dict[str, State]:
        """With two runs, each one's state on show, by name."""
        return {run.name: m.state for run, m in zip(self._film.runs, self._moments, strict=True)}

    @property
    def step(self) -> Placement:
        """The centres, distances and probabilities in the picture: in FPDC, an inner PDC state."""
        return self._moments[0].step

    @property
    def phase(self) -> str:
        """One of "start", "tensor", "tucker", "project", "cluster" and "lift"."""
        return self._moments[0].phase

    @property
    def caption(self) -> str:
        return self._film.caption(self.index)

    @property
    def n_frames(self) -> int:
        self._collect(MOST_SECONDS)
        return len(self._film.frames)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write a .gif, or one .html file that plays with no network and no Python."""
        write = export.writer_for(Path(path))
        with _drawing:
            self._collect(MOST_SECONDS)
            write(self._film, self._note())

    def close(self) -> None:
        if hasattr(self, "_film"):
            self._film.release()
        super().close()

    def __repr__(self) -> str:
        run = self._film.runs[0]
        names = [r.name or ("FPDC" if r.passes else "PDC") for r in self._film.runs]
        return f"Player of {' and '.join(names)} on {len(run.data.X)} × {run.data.X.shape[1]} data"

    @property
    def _moments(self) -> tuple[Moment, ...]:
        return self._film.frames[self.index]

    @traitlets.validate("index")
    def _within_the_film(self, proposal: Any) -> int:
        index: int = proposal["value"]
        count = len(self._film.frames) if 0 <= index < len(self._film.frames) else self.n_frames
        return max(count + index, 0) if index < 0 else min(index, count - 1)

    @traitlets.validate("selected")
    def _within_the_data(self, proposal: Any) -> int | None:
        row: int | None = proposal["value"]
        n = max(len(run.data.X) for run in self._film.runs)
        if row is not None and not 0 <= row < n:
            raise ValueError(f"selected must be None or a row from 0 to {n - 1}; got {row}.")
        return row

    def _still(self) -> tuple[Image.Image, str]:
        with _drawing:
            return self._film.poster(-1), self._film.caption(-1)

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
        with _drawing:
            film = Film(runs, views, self._panels, self._room)
            first = film.frame(film.frames[index])
            if hasattr(self, "_film"):
                self._film.release()
            self._feeds, self._film, self._bounds = feeds, film, bounds
            return self._describe(index, first)

    def _describe(self, index: int, first: tuple[dict[str, Any], bytes]) -> dict[str, Any]:
        """The outline carries one frame, so that a picture shows with no round trip."""
        self._version += 1
        film = self._film
        return film.outline() | {
            "version": self._version,
            "first": first[0] | {"index": index, "url": data_url(first[1])},
            "view": film.views[0].name,
            "factors": any(run.passes for run in film.runs),
            "variables": min((run.data.feature_names for run in film.runs), key=len),
            "collecting": not all(feed.finished for feed in self._feeds.values()),
            "note": self._note(),
            "live": True,
        }

    def _note(self) -> str:
        counts = [len(feed.states) for feed in self._feeds.values() if feed.cut_short]
        return f"Only the first {max(counts):,} states: the run goes on." if counts else ""

    def _collect(self, seconds: float) -> None:
        """Take more states. The film is made again only at the end, so that its axes hold still."""
        with _drawing:
            unfinished = [feed for feed in self._feeds.values() if not feed.finished]
            try:
                for feed in unfinished:
                    feed.take(seconds)
            finally:
                if unfinished and all(feed.finished for feed in unfinished):
                    view = self._film.views[0].name
                    self._outline = self._cut(self._feeds, view, self.index, self._bounds)

    def _answer(self, _: object, request: dict[str, Any], __: object) -> None:
        """Every request gets one reply, even a failed one, or the browser would wait for ever."""
        reply: dict[str, Any] = {"id": request["id"]}
        pictures: list[bytes] = []
        try:
            with _drawing:
                if request["version"] == self._version:
                    reply |= getattr(self, f"_on_{request['kind']}")(request, pictures) or {}
        except Exception as error:
            reply["failed"] = True
            self._problem = f"{type(error).__name__}: {error}"
            raise
        finally:
            self.send(reply, pictures)

    def _on_frames(self, request: dict[str, Any], pictures: list[bytes]) -> dict[str, Any]:
        return self._draw([self._film.frames[index] for index in request["wanted"]], pictures)

    def _on_inspect(self, request: dict[str, Any], _: list[bytes]) -> dict[str, Any]:
        frames = [self._film.frames[index] for index in request["wanted"]]
        return {"inspections": [self._film.inspection(m, request["row"]) for m in frames]}

    def _on_collect(self, *_: object) -> dict[str, Any]:
        # No cell is running, so a warning would have nowhere to appear.
        with warnings.catch_warnings(record=True) as caught:
            self._collect(_LATER_SECONDS)
        if caught:
            self._problem = " ".join(str(warning.message) for warning in caught)
        return {"states": sum(len(feed.states) for feed in self._feeds.values())}

    def _on_view(self, request: dict[str, Any], _: list[bytes]) -> None:
        self._outline = self._cut(self._feeds, request["view"], request["index"], None)

    def _on_turn(self, request: dict[str, Any], pictures: list[bytes]) -> dict[str, Any] | None:
        self._turned_from = self._turned_from or self._film.views
        across, down = (
            to - start for start, to in zip(request["from"], request["to"], strict=True)
        )
        self._film.turn([view.turned(-8 * across, 4 * down) for view in self._turned_from])
        moments = self._film.frames[request["index"]]
        if not request["done"]:
            return self._draw([moments], pictures, "jpeg")
        self._turned_from = None
        self._outline = self._describe(request["index"], self._film.frame(moments))
        return None

    def _draw(
        self, frames: Sequence[Sequence[Moment]], pictures: list[bytes], kind: str = "webp"
    ) -> dict[str, Any]:
        drawn = [self._film.frame(moments, kind) for moments in frames]
        pictures += [picture for _, picture in drawn]
        return {"frames": [description for description, _ in drawn]}
