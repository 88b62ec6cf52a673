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
from ...method.validation import as_data, check_choice
from ..box import LiveBox, Menu
from ..notebook import Message, as_text, caught_warnings
from ..uploader import Upload
from .board import Board, Edit
from .recipe import DATA, DATA_KNOBS, METHODS, Recipe

_IN_SIGHT = ("data", "method", "n_clusters")
_DATA_SETTINGS = {"data", "standardize", *DATA_KNOBS}
_START_SETTINGS = {"n_clusters", "init", "random_state"}
_NEEDS = {
    "fuzziness": "it says how probabilities are shared, and k-means has none",
    "shape": "k-means measures every cluster with the same round distance",
    "whiten": "it steers the choice of factors in FPDC",
}


def playground(data: Any = "four groups", **settings: Any) -> Playground:
    """Drag centres and points, and watch the method run from where you leave them.

    The centres start at random places. That is a poor start, so there is much to watch.
    Adaptive FPDC starts from k-means, as it does elsewhere.

    Parameters
    ----------
    data : str, array, DataFrame or Dataset
        "four groups", "contaminated", "hidden in noise", "size and shape", "iris", "wine",
        "digits", "zoo", or your own.
    **settings
        The controls' first values. `method` is "PDC", "FPDC", "adaptive FPDC", "k-means",
        "factorial k-means" or "reduced k-means". The others are `standardize`; the data sets'
        `correlation`, `contamination`, `n_noise` and `size_spread`; the generators' `n_clusters`,
        `n_factors`, `fuzziness`, `shape`, `whiten`, `distance`, `principle`, `adjust_sizes`,
        `tensor`, `subspace`, `init` and `random_state`; and, for a DataFrame or an upload,
        `categories` and `missing` as in `read_table`.

    Returns
    -------
    Playground
        A widget. Its `code` is the Python that makes the run on show, `controls` has the
        controls by name, and `player` is the player inside it.

    Examples
    --------
    >>> ground = playground("iris", method="FPDC")
    >>> print(ground.code)
    import fpdc_edu as fe
    <BLANKLINE>
    data = fe.datasets.iris()
    states = fe.fpdc_steps(data, n_clusters=3, init='random', random_state=0)
    fe.play(states)
    """
    return Playground(data, settings)


class Playground(LiveBox):
    """The widget that `playground` returns. It has a `player`, `controls` by name, and `code`."""

    def __init__(self, data: Any, settings: dict[str, Any]) -> None:
        own: dict[str, tuple[Dataset, str]] = {}
        reading: dict[str, Any] = {
            name: settings.pop(name) for name in ("categories", "missing") if name in settings
        }
        if not isinstance(data, str):
            own["your data"], data = _own(data, reading), "your data"
        self.controls = _controls([*DATA, *own])
        self._own, self._adjusting = own, False
        self._set({"data": data})
        self._set(self._suggested() | settings)
        usual = Recipe(self._values(), own).usual
        self._set(usual | settings)
        self._recipe = self._tried = Recipe(self._values(), own)
        for name, reason in _NEEDS.items():
            if name not in self._recipe.relevant and self.controls[name].value != usual[name]:
                method = self.controls["method"].value
                raise ValueError(f"{name} means nothing to {method}: {reason}.")
        self._message, self._code = Message(), ipywidgets.HTML()
        with caught_warnings() as messages:
            self.player = Board(self._recipe.states(), self._edited)
        self._message.show(" ".join(messages))

        self.upload = Upload(reading, preview=False)
        reset = ipywidgets.Button(description="Undo drags", layout={"width": "100px"})
        others = [control for name, control in self.controls.items() if name not in _IN_SIGHT]
        folded = _row([*others, reset, self.upload])
        unfold = _unfolder(folded)
        first = _row([*(self.controls[name] for name in _IN_SIGHT), unfold])
        super().__init__([first, folded, self._message, self.player, self._code])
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
        # A setting that was left at the last method's default moves to the new one's.
        values, was = self._values(), self._tried.usual
        usual = Recipe(values, self._own).usual
        self._set(
            {knob: usual[knob] for knob in usual if knob != name and values[knob] == was[knob]}
        )
        # What was placed by hand stays while it still makes sense, so that methods can be compared.
        recipe = replace(self._tried, settings=self._values(), own=self._own)
        if name in _DATA_SETTINGS:
            recipe = replace(recipe, points={})
        if name in _DATA_SETTINGS | _START_SETTINGS:
            recipe = replace(recipe, centers=None)
        self._try(recipe)

    def _uploaded(self, _: object) -> None:
        data = self.upload.data
        assert data is not None
        code = _reading(repr(data.name), self.upload.choices)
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


def _row(widgets: list[Any]) -> Any:
    return ipywidgets.HBox(widgets, layout={"flex_flow": "row wrap"})


def _unfolder(box: Any) -> Any:
    """A button that shows and hides the box, which starts hidden."""
    button = ipywidgets.ToggleButton(description="More settings", layout={"width": "130px"})
    ipywidgets.dlink((button, "value"), (box.layout, "display"), lambda on: None if on else "none")
    ipywidgets.dlink(
        (button, "value"), (button, "icon"), lambda on: f"caret-{'up' if on else 'down'}"
    )
    return button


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


def _reading(source: str, options: dict[str, Any]) -> str:
    return f"fe.read_table({source}{''.join(f', {name}={v!r}' for name, v in options.items())})"


def _own(table: Any, reading: dict[str, Any]) -> tuple[Dataset, str]:
    if isinstance(table, Dataset):
        return table, "your_data"
    if any(reading.values()):
        from ...tables import read_table

        return read_table(table, **reading), _reading("your_data", reading)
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
        return make(Menu, label, width, options=options)

    def tick(label: str, width: int) -> Any:
        return make(ipywidgets.Checkbox, label, width, indent=False)

    def whole(label: str, width: int, low: int, high: int) -> Any:
        return make(ipywidgets.BoundedIntText, label, width, min=low, max=high)

    def slider(label: str, low: float, high: float, step: float) -> Any:
        options = {"min": low, "max": high, "step": step, "continuous_update": False}
        return make(ipywidgets.FloatSlider, label, 250, **options)

    return {
        "data": menu("data", 170, data_names),
        "correlation": slider("correlation", 0, 1, 0.05),
        "contamination": slider("contamination", 0, 1, 0.05),
        "n_noise": whole("noise variables", 160, 0, 500),
        "size_spread": slider("size spread", 0, 16, 0.5),
        "standardize": tick("standardise", 100),
        "method": menu("method", 200, list(METHODS)),
        "n_clusters": whole("K", 72, 1, 50),
        "n_factors": menu("Q", 88, [("auto", None), *((str(Q), Q) for Q in range(1, 13))]),
        "fuzziness": slider("fuzziness", 1.01, 4, 0.01),
        "shape": menu("shape", 145, ["round", "gaussian", "student"]),
        "whiten": tick("whiten", 75),
        "distance": menu("distance", 160, ["squared", "euclidean"]),
        "principle": menu("principle", 170, ["inverse", "exponential"]),
        "adjust_sizes": tick("adjust sizes", 100),
        "tensor": menu("tensor", 140, ["signed", "absolute"]),
        "subspace": menu("subspace", 145, ["tucker", "joint"]),
        "init": menu("start", 145, ["random", "k-means++", "k-means"]),
        "random_state": whole("seed", 100, 0, 9999),
    }
