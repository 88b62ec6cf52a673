"""A player whose centres and points can be dragged."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from typing import Any, TypeAlias

import numpy as np

from ...animation.buffer import StateBuffer
from ...animation.panels import PointsPanel
from ...animation.renderer import Renderer
from ...animation.timeline import Moment
from ...animation.views import View
from ...method import FPDCState
from ...method.data import Array, Space
from ...method.pdc import pdc_loop
from ...method.stopping import Stopping
from ..frame_server import screen_of
from ..link import Reply, Request
from ..player import Player

Edit: TypeAlias = tuple[Array, int | None, Array | None]
"""The centres, and a row with its new place, if a point was moved or added."""


class Board(Player):
    """During a drag it recolours one frame; on release it hands the edit to `on_edit`."""

    _room = 0.2  # somewhere to put an outlier

    def __init__(self, states: Any, on_edit: Callable[[Edit], None]) -> None:
        self._on_edit, self._play_next = on_edit, False
        super().__init__(states, panels=None, view=None)

    def restart(self, states: Any, same_data: bool) -> None:
        """Show another run from its start; on the same data, from the same viewpoint."""
        view = self._renderer.views[0].name if same_data else None
        bounds = self._renderer.scene.plots[0][1].bounds if isinstance(view, tuple) else None
        outline = self._load(states, view, bounds)
        with self.hold_sync():
            self.index, self._problem = 0, ""
            if self.selected is not None and self.selected >= outline["n"]:
                self.selected = None
            self._outline = outline | {"restart": True, "play": self._play_next}

    def _describe(
        self, renderer: Renderer, buffers: dict[str, StateBuffer], index: int
    ) -> dict[str, Any]:
        return super()._describe(renderer, buffers, index) | {"editable": True}

    def _under_hand(self, request: Request) -> tuple[Moment, PointsPanel, View]:
        (moment,) = self._renderer.frames[request["index"]]
        _, panel = self._renderer.scene_for(screen_of(request)).plots[0]
        return moment, panel, panel.geometry.view(moment)

    def _on_move(self, request: Request) -> Reply:
        moment, panel, view = self._under_hand(request)
        on_screen = panel.in_data(*request["to"]) - panel.in_data(*request["from"])
        move = _back(moment, view) @ on_screen
        centers, row, point = _whole_centers(moment, view), request.get("row"), None
        if row is None:
            centers[request["center"]] += move
        else:
            point = moment.step.space.data.X[row] + move
        if request["done"]:
            return self._edit((centers, row, point), request)

        moments = [_previewed(moment, (centers, row, point), _shows_its_factors(moment, view))]
        screen, row = screen_of(request), request.get("inspected")
        inspection = None if row is None else self._renderer.inspection(moments, row, screen)
        frame, picture = self._frame(self._renderer, moments, screen, "jpeg")
        return {"frames": [frame], "pictures": [picture], "inspection": inspection}

    def _on_add(self, request: Request) -> Reply | None:
        moment, panel, view = self._under_hand(request)
        if not panel.ax.get_position().contains(request["to"][0], 1 - request["to"][1]):
            return None
        point = view.mean + _back(moment, view) @ (panel.in_data(*request["to"]) - view.offset)
        row = len(moment.step.space.data.X)
        return self._edit((_whole_centers(moment, view), row, point), request)

    def _edit(self, edit: Edit, request: Request) -> Reply:
        """The reply's version tells the browser whether a new run is on its way."""
        self._play_next = request.get("play", False)
        try:
            self._on_edit(edit)
        finally:
            self._play_next = False
        return {"version": self._version}


def _shows_its_factors(moment: Moment, view: View) -> bool:
    """In the Tucker3 phase the view has turned, and the clusters are still in the old factors."""
    return view.name == "factors" and moment.phase != "tucker"


def _back(moment: Moment, view: View) -> Array:
    """J × 2: turns a move in the picture into one of the variables, leaving hidden factors be."""
    space = moment.step.space
    if not _shows_its_factors(moment, view) or space.B is None:
        return view.back()
    shown = np.linalg.pinv(space.B) @ view.plane()
    return space.unproject(np.linalg.pinv(shown)).T


def _whole_centers(moment: Moment, view: View) -> Array:
    """The centres on show. What they had outside the factors is kept, if the view hides it."""
    if view.name == "factors" and moment.in_factor_space and isinstance(moment.state, FPDCState):
        start, space = moment.state.start_centers, moment.step.space
        return start + space.unproject(moment.step.centers - space.project(start))
    return moment.centers.copy()


def _previewed(moment: Moment, edit: Edit, in_factor_space: bool) -> Moment:
    centers, row, point = edit
    step, space = moment.step, moment.step.space
    if row is not None:
        X = space.data.X.copy()
        X[row] = point
        space = replace(space, data=replace(space.data, X=X))
    if in_factor_space or space.B is None:
        clusters = step.clusters.at(space.project(centers))
    else:  # the ellipses and their scale belong to the factor space
        space = Space(space.data)
        clusters = step.rule.start(step.clusters.carried_to(centers), space)
    start = next(pdc_loop(space, clusters, step.rule, Stopping(step.space.data.spread)))
    return replace(moment, phase="drag", step=start)
