"""What the widgets that are made of stock controls share."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

import ipywidgets
import traitlets

from ..animation.scripts import joined
from .link import Linked, Request
from .notebook import Displayed


class LiveBox(Displayed, ipywidgets.VBox):  # type: ignore[misc]
    """A column of widgets that says when its kernel is busy or gone.

    Give it a `__repr__`, and `_still` or `_still_html` for where it cannot run. If it has a
    picture, `sharpen` is told how many pixels across the screen wants of it.
    """

    def __init__(
        self, children: Sequence[Any], sharpen: Callable[[float], None] | None = None
    ) -> None:
        super().__init__([*children, _Watch(sharpen)])
        self.add_class("fpdc-box")
        self._replace_earlier()

    def _prepare(self) -> None:
        for child in self.children:
            if isinstance(child, Displayed):
                child._prepare()


class Menu(ipywidgets.Dropdown):  # type: ignore[misc]
    """A Dropdown in which None can be a choice. The stock one goes blank for it."""

    index: int | None

    def __init__(self, **options: Any) -> None:
        super().__init__(**options)
        self.observe(self._choose_none, "index")
        self._choose_none()

    def _choose_none(self, _: object = None) -> None:
        if self.index is None and None in self._options_values:
            self.index = self._options_values.index(None)


class _Watch(Linked):
    _esm = joined("link.js", "box.js")
    _css = joined("theme.css", "box.css")
    has_picture = traitlets.Bool().tag(sync=True)

    def __init__(self, sharpen: Callable[[float], None] | None) -> None:
        super().__init__(has_picture=sharpen is not None, _dom_classes=["fpdc-watch"])
        self._sharpen = sharpen

    def _on_sharpen(self, request: Request) -> None:
        if self._sharpen:
            self._sharpen(request["pixels"])
