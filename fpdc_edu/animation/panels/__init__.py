"""The player's panels, and the choice of them."""

from __future__ import annotations

import copy
from collections.abc import Callable, Sequence
from typing import Any

from ..timeline import Phase, Run
from ..views import View
from .base import FunctionPanel, Panel, Stage
from .centers import CenterImages, CenterProfiles
from .descent import JDFPanel, ProbabilityPanel
from .loadings import FactorImages, LoadingBars
from .points import PointsPanel
from .tensor import DifferenceImages, TensorPanel, TuckerPanel

__all__ = ["Panel", "PointsPanel", "make_panels"]


def make_panels(choice: Any, run: Run, view: View, room: float, alone: bool) -> list[Panel | Stage]:
    """Fresh panels for the `panels` argument of `fe.play`."""
    stock = _stock(run) | {"points": lambda: PointsPanel(view, room)}
    if choice is None:
        return [stock["points"](), *_beside_the_points(run, view, alone)]
    if isinstance(choice, str):
        choice = [choice]
    elif not isinstance(choice, Sequence):
        choice = ["points", choice]
    panels: list[Panel | Stage] = []
    for item in choice:
        if isinstance(item, str) and item in stock:
            panels.append(stock[item]())
        elif isinstance(item, Panel):
            panels.append(copy.copy(item))
        elif isinstance(item, type) and issubclass(item, Panel):
            panels.append(item())
        elif callable(item):
            panels.append(FunctionPanel(item))
        elif alone or not isinstance(item, str) or item not in ("tensor", "tucker", "loadings"):
            raise ValueError(
                "panels may hold functions draw(ax, state), Panels and, for this run, "
                f"{', '.join(map(repr, sorted(stock)))}; got {item!r}."
            )
    if not 0 < len(panels) <= 6:
        raise ValueError(f"panels must give each run from 1 to 6 panels; got {len(panels)}.")
    return panels


def _stock(run: Run) -> dict[str, Callable[[], Panel]]:
    """The panels that a run can have. Image data has its own form of some."""
    images = run.data.image_shape is not None
    stock: dict[str, Callable[[], Panel]] = {"jdf": JDFPanel, "probabilities": ProbabilityPanel}
    stock["centers"] = CenterImages if images else CenterProfiles
    if run.passes:
        stock["tensor"] = DifferenceImages if images else TensorPanel
        stock["loadings"] = FactorImages if images else LoadingBars
        if run.passes[0].tucker:
            stock["tucker"] = TuckerPanel
    return stock


def _beside_the_points(run: Run, view: View, alone: bool) -> list[Panel | Stage]:
    """By default, whatever shows the phase in hand."""
    stock, images = _stock(run), run.data.image_shape is not None
    if not alone:
        below = stock["centers" if images else "jdf"]()
        below.tall = False
        return [below]
    if not run.passes and not images:
        return [ProbabilityPanel(), JDFPanel()]
    progress = [stock["centers"](), JDFPanel()]
    if not run.passes:
        return [Stage(progress)]
    loadings = [stock["loadings"]()]
    acts: dict[Phase, Sequence[Panel]] = {"tensor": [stock["tensor"]()], "lift": progress}
    acts |= {"tucker": loadings, "project": loadings}
    # In 3-D the loadings' bars explain the tilt better than the diagram does.
    if "tucker" in stock and view.name != "3d":
        acts["tucker"] = [TuckerPanel()]
    return [Stage(progress if images else [JDFPanel()], acts)]
