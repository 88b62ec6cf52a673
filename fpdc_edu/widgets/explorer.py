"""Stock sliders that drive a Matplotlib picture."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any

import ipywidgets
from matplotlib.figure import Figure
from PIL import Image

from ..drawing.canvas import Canvas, encode, pixel_ratio
from ..drawing.style import tidy
from ..method.validation import check_whole
from .box import LiveBox
from .link import drawing
from .notebook import Message


def explore(
    draw: Callable[..., object],
    /,
    *,
    columns: int = 1,
    start: Mapping[str, Any] | None = None,
    **knobs: Any,
) -> Explorer:
    """Draw a picture that follows some sliders.

    Parameters
    ----------
    draw : function
        Called as `draw(ax, **values)`. With several `columns`, `ax` is an array of Axes.
    columns : int
        The number of Axes, side by side.
    start : dict, optional
        The knobs' first values. By default, the middle of a range and the first of a list.
    **knobs : tuple, list or bool
        `(low, high)` or `(low, high, step)` makes a slider, a list a menu, a bool a tick box.

    Returns
    -------
    Explorer
        The widget. Its `controls` has the knobs by name.

    Examples
    --------
    >>> explorer = explore(lambda ax, slope: ax.plot([0, 1], [0, slope]), slope=(0.0, 2.0, 0.1))
    >>> explorer.controls["slope"].value = 2
    """
    columns = check_whole("columns", columns, minimum=1)

    def paint(figure: Figure, **values: Any) -> None:
        axes = figure.subplots(1, columns)
        for ax in figure.axes:
            tidy(ax)
        draw(axes, **values)

    return Explorer(paint, knobs, start or {}, (6.4 if columns == 1 else 9.6, 3.7))


class Explorer(LiveBox):
    """The widget that `explore` and `tucker_explorer` return. `controls` has its knobs by name."""

    def __init__(
        self,
        paint: Callable[..., None],
        knobs: Mapping[str, Any],
        start: Mapping[str, Any],
        size: tuple[float, float],
    ) -> None:
        if unknown := set(start) - set(knobs):
            raise ValueError(f"start names {sorted(unknown)}, which are not among the knobs.")
        self._paint, self._size, self._ratio = paint, size, 1.0
        self.controls = {name: _control(name, knob, start) for name, knob in knobs.items()}
        layout = {"width": f"{size[0] * 88:.0f}px", "max_width": "100%"}
        self._image, self._message = ipywidgets.Image(format="png", layout=layout), Message()
        self._redraw()
        row = ipywidgets.HBox(list(self.controls.values()), layout={"flex_flow": "row wrap"})
        super().__init__([row, self._message, self._image], self._sharpen)
        for control in self.controls.values():
            control.observe(self._changed, "value")

    def __repr__(self) -> str:
        values = ", ".join(f"{name} = {c.value}" for name, c in self.controls.items())
        return f"Explorer at {values}"

    def _still(self) -> tuple[Image.Image, str]:
        return self._picture, repr(self)

    def _changed(self, _: object = None) -> None:
        """A picture that could not follow the knobs is greyed, under the reason."""
        followed = False
        try:
            with self._message.reporting():
                self._redraw()
                followed = True
        finally:
            (self._image.remove_class if followed else self._image.add_class)("fpdc-stale")

    def _sharpen(self, pixels: float) -> None:
        ratio = pixel_ratio(pixels, self._size[0])
        if ratio > self._ratio:
            self._ratio = ratio
            self._changed()

    def _redraw(self) -> None:
        with drawing:
            canvas = Canvas(*self._size, self._ratio, layout="constrained")
            try:
                self._paint(canvas.figure, **{n: c.value for n, c in self.controls.items()})
                canvas.draw()
                self._picture = canvas.picture()
            finally:
                canvas.release()
        self._image.value = encode(self._picture, "png")


def _control(name: str, knob: Any, start: Mapping[str, Any]) -> Any:
    is_range = isinstance(knob, tuple) and len(knob) in (2, 3)
    control = (
        ipywidgets.interactive.widget_from_abbrev(knob)
        if is_range or isinstance(knob, list | bool)
        else None
    )
    if control is None:
        raise ValueError(f"{name} must be (low, high, step), a list or a bool; got {knob!r}.")
    control.description = name.replace("_", " ")
    control.style.description_width = "initial"
    control.layout.margin = "2px 14px 2px 0"
    if control.has_trait("continuous_update"):
        control.continuous_update = False  # or a slow picture would queue up behind the slider
    if name in start:
        control.value = start[name]
    return control
