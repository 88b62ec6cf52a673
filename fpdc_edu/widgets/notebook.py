"""How our widgets live in a notebook: with a still picture, and only until their cell is re-run."""

from __future__ import annotations

import base64
import html
import threading
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

import ipywidgets
from IPython.core.getipython import get_ipython
from IPython.display import publish_display_data
from PIL import Image

from ..animation.scripts import data_url
from ..drawing.canvas import encode
from .fallback import fallback

_WIDGET_TYPE = "application/vnd.jupyter.widget-view+json"
_STILL_WIDTH = 900
_MOST_WITHOUT_CELL = 12

on_display: list[Callable[[Displayed], None]] = []
"""Each is called with every widget that a cell has just shown: for tools that run the lessons."""
_alive: list[tuple[str | None, int, Displayed]] = []


class Displayed:
    """A mixin for a widget that a cell shows."""

    model_id: str
    comm: Any

    def _still(self) -> tuple[Image.Image, str]:
        """The picture to show where widgets cannot run, and its alt text."""
        raise NotImplementedError

    def _still_html(self) -> str | None:
        """For a widget of words, these instead of a picture."""
        return None

    def _prepare(self) -> None:
        """Once it is on a user's screen, do what the cells to come would hold up."""

    def _repr_mimebundle_(self, **_: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        return self._outputs()[0]

    def _ipython_display_(self) -> None:
        bundle, still = self._outputs()
        # Not returned as the cell's result: Colab gives its custom widget manager, which anywidget
        # turns on, only to what is published.
        publish_display_data(*bundle)  # type: ignore[no-untyped-call]
        publish_display_data({"text/html": fallback(still)})  # type: ignore[no-untyped-call]
        for observer in on_display:
            observer(self)
        if _running_cell(get_ipython()) and self.comm is not None:
            self._prepare()

    def _outputs(self) -> tuple[tuple[dict[str, Any], dict[str, Any]], str]:
        """The widget and its still, with their metadata; and the still again, as HTML."""
        data: dict[str, Any] = {"text/plain": repr(self)}
        if self.comm is not None:
            data[_WIDGET_TYPE] = {"version_major": 2, "version_minor": 0, "model_id": self.model_id}
        if (words := self._still_html()) is not None:
            return (data | {"text/html": f'<div class="fpdc-still">{words}</div>'}, {}), words
        picture, alt = self._still()
        data["image/png"] = base64.b64encode(encode(picture, "png")).decode()
        image = (
            f'<img width="{_STILL_WIDTH}" style="max-width: 100%" alt="{html.escape(alt)}" '
            f'src="{data_url(encode(picture))}">'
        )
        return (data, {"image/png": {"width": _STILL_WIDTH, "alt": alt}}), image

    def _replace_earlier(self) -> None:
        """Close what earlier runs of this cell made; ipywidgets would keep it for ever.

        Where the front end does not say which cell is running, close all but the latest few.
        """
        shell: Any = get_ipython()
        cell, count = _running_cell(shell), getattr(shell, "execution_count", 0)
        same_cell = [entry for entry in _alive if entry[0] == cell]
        stale = [e for e in same_cell if e[1] != count] if cell else same_cell[:-_MOST_WITHOUT_CELL]
        for entry in stale:
            _alive.remove(entry)
            _close(entry[2])
            for number in [n for n, out in _results(shell).items() if out is entry[2]]:
                del _results(shell)[number]
                shell.user_ns.pop(f"_{number}", None)
                shell.user_ns_hidden.pop(f"_{number}", None)
        _alive.append((cell, count, self))


class Message(ipywidgets.HTML):  # type: ignore[misc]
    """A line that says why the last action failed. Empty, it takes no room."""

    def show(self, text: str) -> None:
        style = "color: var(--alarm, #d32f2f)"
        self.value = text and f'<div role="alert">{as_text(text, style=style)}</div>'

    def report(self, error: BaseException) -> None:
        """Show a setting's own explanation. Anything else is a fault, and is raised as well."""
        if isinstance(error, KeyboardInterrupt):
            self.show("Interrupted: what is shown is from before the last change.")
        elif isinstance(error, ValueError | OSError):
            self.show(str(error))
        else:
            self.show(f"{type(error).__name__}: {error}")
            raise error

    @contextmanager
    def reporting(self) -> Iterator[None]:
        """Show the error, interrupt or warnings of what is done inside; or else nothing."""
        try:
            with caught_warnings() as messages:
                yield
        except (Exception, KeyboardInterrupt) as error:
            self.report(error)
        else:
            self.show(" ".join(dict.fromkeys(messages)))


@contextmanager
def caught_warnings() -> Iterator[list[str]]:
    """Collect this thread's warnings.

    `warnings.catch_warnings` would put back all the filters at its end, and so undo those that a
    cell running on another thread had set meanwhile.
    """
    messages: list[str] = []
    thread: int | None = threading.get_ident()
    usual = warnings.showwarning

    def divert(message: Any, *details: Any, **options: Any) -> None:
        if threading.get_ident() == thread:
            messages.append(str(message))
        else:
            usual(message, *details, **options)

    warnings.showwarning = divert
    try:
        yield messages
    finally:
        thread = None
        if warnings.showwarning is divert:
            warnings.showwarning = usual


def as_text(text: str, tag: str = "div", style: str = "") -> str:
    """HTML that shows `text` as typed: neither the browser nor MathJax will interpret it."""
    attributes = f'class="tex2jax_ignore mathjax_ignore" style="line-height: 1.4; {style}"'
    return f"<{tag} {attributes}>{html.escape(text)}</{tag}>"


def _running_cell(shell: Any) -> str | None:
    """The cell's id, which an interactive front end sends and a batch runner does not."""
    # On Pyodide only the kernel has the request.
    asked = shell if hasattr(shell, "get_parent") else getattr(shell, "kernel", None)
    request = asked.get_parent() if hasattr(asked, "get_parent") else None  # type: ignore[union-attr]
    metadata = (request or {}).get("metadata") or {}
    cell: str | None = metadata.get("cellId") or metadata.get("colab", {}).get("cell_id")
    return cell


def _results(shell: Any) -> dict[int, object]:
    """IPython's `Out`, which holds on to the last value of every cell."""
    results: dict[int, object] = shell.user_ns.get("_oh", {}) if shell else {}
    return results


def _close(widget: Any) -> None:
    for part in (
        *getattr(widget, "children", ()),
        *(getattr(widget, n, None) for n in ("layout", "style")),
    ):
        if isinstance(part, ipywidgets.Widget):
            _close(part)
    widget.close()
