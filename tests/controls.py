"""Works every widget that a lesson shows. conftest.py runs this in the lesson's own kernel."""

import ipywidgets

from fpdc_edu.widgets import notebook
from fpdc_edu.widgets.explorer import Explorer
from fpdc_edu.widgets.player import Player

shown = []


def watch():
    notebook.on_display.append(shown.append)
    notebook._MOST_WITHOUT_CELL = 10**6  # nbval names no cells, so early widgets would be closed


def work_all():
    for widget in shown:
        work(widget)


def work(widget):
    """Move each control to both its ends and back. Whatever fails on the way is raised."""
    for name, control in getattr(widget, "controls", {}).items():
        trait, ends = _ends(control)
        start = getattr(control, trait)
        if control.layout.display == "none" or not ends:
            continue
        for end in ends:
            if end != getattr(control, trait):
                setattr(control, trait, end)
                # A playground rightly refuses some settings, but an explorer must draw them all.
                if isinstance(widget, Explorer) and "fpdc-stale" in widget._image._dom_classes:
                    raise AssertionError(f"{widget!r}, on moving {name}: {widget._message.value}")
        setattr(control, trait, start)
    if isinstance(player := getattr(widget, "player", widget), Player):
        player._renderer.picture(player._renderer.frames[player.n_frames - 1])


def _ends(control):
    if hasattr(control, "options"):
        return "index", [0, len(control.options) - 1]
    if hasattr(control, "min"):
        return "value", [control.min, control.max]
    return "value", [False, True] if isinstance(control, ipywidgets.Checkbox) else []
