"""A player whose centres and points can be dragged."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from typing import Any, TypeAlias

import numpy as np

from ...animation.buffer import StateBuffer
from ...animation.panels import PointsPanel
from ...animation.renderer import Renderer, in_data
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
    """During a drag it redraws one frame; on release it hands the edit to `on_edit`."""

    _room = 0.2  # somewhere to put an outlier

    def __init__(self, states: Any, on_edit: Callable[[Edit], None]) -> None:
        self._on_edit = on_edit
        super().__init__(states, panels=None, view=None)

    def restart(self, states: Any, same_data: bool) -> None:
        """Show another run from its start; on the same data, from the same viewpoint."""
        view = self._renderer.views[0].name if same_data else None
        bounds = next(self._renderer.point_panels())[1].bounds if isinstance(view, tuple) else None
        outline = self._load(states, view, bounds)
        with self.hold_sync():
            self.index, self._problem = 0, ""
            if self.selected is not None and self.selected >= outline["n"]:
                self.selected = None
            self._outline = outline | {"restart": True}

    def _describe(
        self, renderer: Renderer, buffers: dict[str, StateBuffer], index: int
    ) -> dict[str, Any]:
        return super()._describe(renderer, buffers, index) | {"editable": True}

    def _under_hand(self, request: Request) -> tuple[Moment, PointsPanel]:
        (moment,) = self._renderer.frames[request["index"]]
        return moment, next(self._renderer.point_panels(screen_of(request)))[1]

    def _on_move(self, request: Request) -> Reply | None:
        moment, panel = self._under_hand(request)
        on_screen = in_data(panel, *request["to"]) - in_data(panel, *request["from"])
        move = _back(moment, panel.view) @ on_screen
        centers, row, point = _whole_centers(moment, panel.view), request.get("row"), None
        if row is None:
            centers[request["center"]] += move
        else:
            point = moment.step.space.data.X[row] + move
        if request["done"]:
            self._on_edit((centers, row, point))
            return None
        preview = _previewed(moment, (centers, row, point), panel.view.name == "factors")
        return self._preview([preview], request)

    def _on_add(self, request: Request) -> None:
        moment, panel = self._under_hand(request)
        x, y = np.array([request["to"][0], 1 - request["to"][1]]) * panel.ax.figure.bbox.size
        if panel.ax.bbox.contains(x, y) and self._renderer.scene_for(screen_of(request)).shows(
            panel, moment
        ):
            view = panel.view
            point = view.mean + _back(moment, view) @ (in_data(panel, *request["to"]) - view.offset)
            self._on_edit(
                (_whole_centers(moment, panel.view), len(moment.step.space.data.X), point)
            )


def _back(moment: Moment, view: View) -> Array:
    """J × 2: turns a move in the picture into one of the variables, leaving hidden factors be."""
    space = moment.step.space
    if view.name != "factors" or space.B is None:
        return view.back(moment)
    shown = np.linalg.pinv(space.B) @ view.plane(moment)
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
