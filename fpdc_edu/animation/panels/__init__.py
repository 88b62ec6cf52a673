"""The player's panels, and the choice of them."""

from __future__ import annotations

import copy
from collections.abc import Sequence
from typing import Any

from ..timeline import Run
from ..views import View
from .base import FunctionPanel, Panel
from .descent import JDFPanel, ProbabilityPanel
from .points import PointsPanel
from .subspace import LoadingsPanel, TensorPanel

__all__ = ["Panel", "PointsPanel", "make_panels"]

_ANY_RUN = {"jdf": JDFPanel, "probabilities": ProbabilityPanel}
_FPDC_ONLY = {"tensor": TensorPanel, "loadings": LoadingsPanel}


def make_panels(choice: Any, run: Run, view: View, room: float, alone: bool) -> list[Panel]:
    """Fresh panels for the `panels` argument of `fe.play`."""
    if choice is None and not alone:
        choice = ["points", "jdf"]
    elif choice is None:
        others = ["tensor", "jdf", "loadings"] if run.passes else ["probabilities", "jdf"]
        choice = ["points", *others]
    elif isinstance(choice, str):
        choice = [choice]
    elif not isinstance(choice, Sequence):
        choice = ["points", choice]
    known = _ANY_RUN | (_FPDC_ONLY if run.passes else {})
    panels: list[Panel] = []
    for item in choice:
        if isinstance(item, str) and item in ("points", *known):
            panels.append(PointsPanel(view, room) if item == "points" else known[item]())
        elif isinstance(item, Panel):
            panels.append(copy.copy(item))
        elif isinstance(item, type) and issubclass(item, Panel):
            panels.append(item())
        elif callable(item):
            panels.append(FunctionPanel(item))
        elif alone or not isinstance(item, str) or item not in _FPDC_ONLY:
            names = ", ".join(map(repr, ["points", *known]))
            raise ValueError(
                f"panels may hold functions draw(ax, state), Panels and, for this run, {names}; "
                f"got {item!r}."
            )
    if not 0 < len(panels) <= 6:
        raise ValueError(f"panels must give each run from 1 to 6 panels; got {len(panels)}.")
    return panels
