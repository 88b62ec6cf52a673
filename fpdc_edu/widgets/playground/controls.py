"""The playground: stock controls, a player to drag things in, and the Python for what is shown."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace
from inspect import signature
from typing import Any

import ipywidgets
import numpy as np
import traitlets
from PIL import Image

from ...datasets import Dataset
from ...method.guards.checks import check_choice
from ...method.guards.intake import as_data
from ..box import LiveBox
from ..notebook import Message, as_text, caught_warnings
from ..uploader import Upload
from .board import Board, Edit
from .recipe import DATA, DATA_KNOBS, METHODS, Recipe

_DATA_SETTINGS = {"data", "standardize", *DATA_KNOBS}
_START_SETTINGS = {"n_clusters", "init", "random_state"}


def playground(data: Any = "four groups", **settings: Any) -> Playground:
    """Drag centres and points, turn the knobs, and play from there.

    Parameters
    ----------
    data : str, array, DataFrame or Dataset
        "four groups", "contaminated", "hidden in noise", "iris", "wine", "digits", or your own.
    **settings
        The controls' first values: `method` ("PDC", "FPDC" or "k-means"), `standardize`, the data
        sets' `correlation`, `contamination` and `n_noise`, and the generators' `n_clusters`,
        `n_factors`, `distance`, `principle`, `adjust_sizes`, `tensor`, `subspace`, `init` and
        `random_state`.

    Examples
    --------
    >>> ground = playground("iris", method="FPDC")
    >>> print(ground.code)
    import fpdc_edu as fe
    <BLANKLINE>
    data = fe.datasets.iris()
    states = fe.fpdc_steps(data, n_clusters=3, random_state=0)
    fe.play(states)
    """
    return Playground(data, settings)


class Playground(LiveBox):
    """The widget that `playground` returns. It has a `player`, `controls` by name, and `code`."""

    def __init__(self, data: Any, settings: dict[str, Any]) -> None:
        own: dict[str, tuple[Dataset, str]] = {}
        if not isinstance(data, str):
            own["your data"], data = _own(data), "your data"
        self.controls = _controls([*DATA, *own])
        self._own, self._adjusting = own, False
        self._set({"data": data})
        self._set(self._suggested() | settings)
        self._recipe = self._tried = Recipe(self._values(), own)
        self._message, self._code = Message(), ipywidgets.HTML()
        with caught_warnings() as messages:
            self.player = Board(self._recipe.states(), self._edited)
        self._message.show(" ".join(messages))

        self.upload = Upload({}, preview=False)
        reset = ipywidgets.Button(description="Undo drags", layout={"width": "100px"})
        knobs = ipywidgets.HBox(
            [*self.controls.values(), reset, self.upload], layout={"flex_flow": "row wrap"}
        )
        super().__init__([knobs, self._message, self.player, self._code])
        self._show_settings()
        for name, control in self.controls.items():
            control.observe(lambda _, name=name: self._changed(name), "value")
        reset.on_click(lambda _: self._try(Recipe(self._values(), self._own)))
        self.upload.observe(self._uploaded, "data")

    @property
    def code(self) -> str:
        """The Python that makes the run on show."""
        return self._recipe.code()

    def __repr__(self) -> str:
        settings = self._recipe.settings
        return f"Playground: {settings['method']} on {settings['data']}"

    def _still(self) -> tuple[Image.Image, str]:
        return self.player._still()

    def _values(self) -> dict[str, Any]:
        return {name: control.value for name, control in self.controls.items()}

    def _set(self, settings: dict[str, Any]) -> None:
        """Move controls without setting off a run for each."""
        self._adjusting = True
        try:
            for name, value in settings.items():
                _turn(self.controls[check_choice("Each setting", name, self.controls)], name, value)
        finally:
            self._adjusting = False

    def _suggested(self) -> dict[str, Any]:
        """The chosen data's own knobs, and as many clusters as it has groups."""
        name = self.controls["data"].value
        data = self._own[name][0] if name in self._own else DATA[name]()
        takes = signature(DATA[name]).parameters if name in DATA else {}
        K = 3 if data.labels is None else len(set(data.labels.tolist()))
        return {knob: takes[knob].default for knob in DATA_KNOBS if knob in takes} | {
            "n_clusters": min(K, len(data.X), self.controls["n_clusters"].max),
            "standardize": name == "wine",
        }

    def _changed(self, name: str) -> None:
        if self._adjusting:
            return
        if name == "data":
            self._set(self._suggested())
        # What was placed by hand stays while it still makes sense, so that methods can be compared.
        recipe = replace(self._tried, settings=self._values(), own=self._own)
        if name in _DATA_SETTINGS:
            recipe = replace(recipe, points={})
        if name in _DATA_SETTINGS | _START_SETTINGS:
            recipe = replace(recipe, centers=None)
        self._try(recipe)

    def _uploaded(self, _: object) -> None:
        data, label = self.upload.data, self.upload.label.value.strip()
        assert data is not None
        code = f"fe.read_table({data.name!r}" + f", label={label!r}" * bool(label) + ")"
        self._own = self._own | {data.name: (data, code)}
        self._adjusting = True
        self.controls["data"].options = [*DATA, *self._own]
        self._set({"data": data.name})
        self._changed("data")

    def _edited(self, edit: Edit) -> None:
        """An edit belongs to the run on show, so controls left at a bad setting go back to it."""
        self._set(dict(self._recipe.settings))
        self._try(self._recipe.edited(*edit))

    def _try(self, recipe: Recipe) -> None:
        """Show the run. If it cannot be made, say why, and keep the last good one."""
        self._tried, shown = recipe, self._recipe
        same_data = recipe.own is shown.own and all(
            recipe.settings[name] == shown.settings[name] for name in _DATA_SETTINGS
        )
        try:
            with self._message.reporting():
                self.player.restart(recipe.states(), same_data)
                self._recipe = recipe
        finally:
            self._show_settings()

    def _show_settings(self) -> None:
        for name, control in self.controls.items():
            control.layout.display = None if name in self._tried.relevant else "none"
        self._code.value = as_text(self.code, "pre", "max-height: 12em; overflow: auto")


def _turn(control: Any, name: str, value: Any) -> None:
    """Set a control. A menu would refuse a bad value obscurely, and a slider would clip it."""
    with suppress(traitlets.TraitError):
        control.value = value
    if control.value != value:
        allowed = "True or False"
        if hasattr(control, "options"):
            allowed = f"one of {[o[1] if isinstance(o, tuple) else o for o in control.options]}"
        elif hasattr(control, "min"):
            allowed = f"from {control.min} to {control.max}"
        raise ValueError(f"{name} must be {allowed}; got {value!r}.")


def _own(table: Any) -> tuple[Dataset, str]:
    if isinstance(table, Dataset):
        return table, "your_data"
    names = as_data(table).feature_names
    code = f"fe.Dataset(np.array(your_data, dtype=float), None, {names!r})"
    return Dataset(np.array(table, dtype=float), None, names), code


def _controls(data_names: list[str]) -> dict[str, Any]:
    def make(kind: Any, label: str, width: int, **options: Any) -> Any:
        layout = {"width": f"{width}px", "margin": "2px 10px 2px 0"}
        return kind(
            description=label, layout=layout, style={"description_width": "initial"}, **options
        )

    def menu(label: str, width: int, options: Any) -> Any:
        return make(ipywidgets.Dropdown, label, width, options=options)

    def tick(label: str, width: int) -> Any:
        return make(ipywidgets.Checkbox, label, width, indent=False)

    def whole(label: str, width: int, low: int, high: int) -> Any:
        return make(ipywidgets.BoundedIntText, label, width, min=low, max=high)

    def share(label: str, high: float) -> Any:
        options = {"max": high, "step": 0.05, "continuous_update": False}
        return make(ipywidgets.FloatSlider, label, 250, **options)

    return {
        "data": menu("data", 170, data_names),
        "correlation": share("correlation", 1.0),
        "contamination": share("contamination", 1.0),
        "n_noise": whole("noise variables", 160, 0, 500),
        "standardize": tick("standardise", 100),
        "method": menu("method", 145, list(METHODS)),
        "n_clusters": whole("K", 72, 1, 50),
        "n_factors": menu("Q", 88, [("auto", None), *((str(Q), Q) for Q in range(1, 13))]),
        "distance": menu("distance", 160, ["squared", "euclidean"]),
        "principle": menu("principle", 170, ["inverse", "exponential"]),
        "adjust_sizes": tick("adjust sizes", 100),
        "tensor": menu("tensor", 140, ["signed", "absolute"]),
        "subspace": menu("subspace", 145, ["tucker", "joint"]),
        "init": menu("start", 145, ["k-means++", "random"]),
        "random_state": whole("seed", 100, 0, 9999),
    }
