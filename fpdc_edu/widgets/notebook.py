"""How our widgets live in a notebook: with a still picture, and only until their cell is re-run."""

from __future__ import annotations

import base64
import html
from typing import Any

import ipywidgets
from IPython.core.getipython import get_ipython
from IPython.display import publish_display_data
from PIL import Image

from ..animation.film import data_url
from ..drawing.canvas import encode

_WIDGET_TYPE = "application/vnd.jupyter.widget-view+json"
_STILL_WIDTH = 900
_MOST_WITHOUT_CELL = 12

# JupyterLab prefers a saved widget to the still picture beside it even when the widget is gone,
# and prints an error. This second output replaces that error, and is otherwise invisible.
_DEAD = ".jp-OutputArea-child:has(> .jupyter-widgets):not(:has(> .jupyter-widgets > *))"
_STANDBY = ".jp-OutputArea-child:has(> * > .fpdc-standby)"
_STANDBY_STYLE = f"""<style>
{_STANDBY}, {_DEAD}:has(+ * > * > .fpdc-standby) {{ display: none; }}
{_DEAD} + {_STANDBY} {{ display: flex; }}
{_DEAD} + * .fpdc-standby {{ display: block !important; }}
</style>"""

_alive: list[tuple[str | None, int, Displayed]] = []


class Displayed:
    """A mixin for a widget that a cell shows."""

    model_id: str
    comm: Any

    def _still(self) -> tuple[Image.Image, str]:
        """The picture to show where widgets cannot run, and its alt text."""
        raise NotImplementedError

    def _repr_mimebundle_(self, **_: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        return self._bundle(*self._still())

    def _ipython_display_(self) -> None:
        picture, alt = self._still()
        publish_display_data(*self._bundle(picture, alt))  # type: ignore[no-untyped-call]
        standby = (
            f'<img class="fpdc-standby" style="display: none" width="{_STILL_WIDTH}" '
            f'alt="{html.escape(alt)}" src="{data_url(encode(picture))}">'
        )
        publish_display_data({"text/html": _STANDBY_STYLE + standby})  # type: ignore[no-untyped-call]

    def _bundle(self, picture: Image.Image, alt: str) -> tuple[dict[str, Any], dict[str, Any]]:
        data: dict[str, Any] = {
            "text/plain": repr(self),
            "image/png": base64.b64encode(encode(picture, "png")).decode(),
        }
        if self.comm is not None:
            data[_WIDGET_TYPE] = {"version_major": 2, "version_minor": 0, "model_id": self.model_id}
        return data, {"image/png": {"width": _STILL_WIDTH, "alt": alt}}

    def _replace_earlier(self) -> None:
        """Close what earlier runs of this cell made; ipywidgets would keep it for ever.

        Where the front end does not say which cell is running, close all but the latest few.
        """
        shell: Any = get_ipython()
        request = shell.get_parent() if hasattr(shell, "get_parent") else {}
        cell, count = (
            request.get("metadata", {}).get("cellId"),
            getattr(shell, "execution_count", 0),
        )
        same_cell = [entry for entry in _alive if entry[0] == cell]
        stale = [e for e in same_cell if e[1] != count] if cell else same_cell[:-_MOST_WITHOUT_CELL]
        for entry in stale:
            _alive.remove(entry)
            _close(entry[2])
            for number in [n for n, out in _outputs(shell).items() if out is entry[2]]:
                del _outputs(shell)[number]
                shell.user_ns.pop(f"_{number}", None)
                shell.user_ns_hidden.pop(f"_{number}", None)
        _alive.append((cell, count, self))


class Message(ipywidgets.HTML):  # type: ignore[misc]
    """A line that says why the last action failed. Empty, it takes no room."""

    def show(self, text: str) -> None:
        style = "color: var(--jp-error-color1, #b2182b)"
        self.value = text and f'<div role="alert">{as_text(text, style=style)}</div>'

    def report(self, error: Exception) -> None:
        """Show a setting's own explanation. Anything else is a fault, and is raised as well."""
        if isinstance(error, ValueError | OSError):
            self.show(str(error))
        else:
            self.show(f"{type(error).__name__}: {error}")
            raise error


def as_text(text: str, tag: str = "div", style: str = "") -> str:
    """HTML that shows `text` as typed: neither the browser nor MathJax will interpret it."""
    attributes = f'class="tex2jax_ignore mathjax_ignore" style="line-height: 1.4; {style}"'
    return f"<{tag} {attributes}>{html.escape(text)}</{tag}>"


def _outputs(shell: Any) -> dict[int, object]:
    """IPython's `Out`, which holds on to the last value of every cell."""
    outputs: dict[int, object] = shell.user_ns.get("_oh", {}) if shell else {}
    return outputs


def _close(widget: Any) -> None:
    for part in (
        *getattr(widget, "children", ()),
        *(getattr(widget, n, None) for n in ("layout", "style")),
    ):
        if isinstance(part, ipywidgets.Widget):
            _close(part)
    widget.close()
