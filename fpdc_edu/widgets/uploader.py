"""A button that reads a table from the user's own computer."""

from __future__ import annotations

import re
from typing import Any

import ipywidgets
import traitlets

from ..datasets import Dataset
from ..messages import Advice, Either, Option, typed, untyped, worded
from ..method.validation import check_choice
from .box import LiveBox, Menu
from .notebook import Message, as_text, caught_warnings

_MISSING = {"drop (up to half)": None, "fill": "fill", "drop (any number)": "drop"}
_TICKS = {
    "categories": ("categories", "Cluster text and true/false columns too"),
    "unskew": ("unskew", "Put strongly skewed columns on a log scale, and standardise"),
    "standardize": ("standardise", "Give every column the same scale"),
}
_BOXES = {"label": "label column", "na_values": "codes for no answer"}


def upload(**options: Any) -> Upload:
    """Show a button that reads a CSV, TSV, text, ARFF or .xlsx file from your own computer.

    It is the way in on Binder, which has none of your files.

    Parameters
    ----------
    **options
        For `fe.read_table`. `label`, `categories`, `unskew`, `standardize`, `missing` and
        `na_values` can also be set beside the button.

    Returns
    -------
    Upload
        A widget. Once a file is read, its `data` is the Dataset.

    Examples
    --------
    >>> upload(label="class").data is None
    True
    """
    return _UploadAlone(options, preview=True)


def beside_controls(problem: object) -> str:
    """A notice, warning or error of the reader, worded for the controls beside the button."""
    return worded(problem, _spelled)


def _spelled(part: Option | Either) -> str | None:
    if not isinstance(part, Advice):
        return None
    if part.name in _TICKS and part.values == (True,):
        return f"tick “{_TICKS[part.name][0]}”"
    if part.name in _BOXES:
        return f"type {', '.join(typed(part.values[0]))} in the box “{_BOXES[part.name]}”"
    if part.name == "missing":
        entries = [f"“{entry}”" for entry, value in _MISSING.items() if value in part.values]
        return f"set “missing” to {' or '.join(entries)}"
    return f"call fe.upload with {Option(part.name, *part.values)}"


class _Button(ipywidgets.FileUpload):  # type: ignore[misc]
    """A FileUpload that is the same under ipywidgets 7 and 8."""

    def set_state(self, sync_data: dict[str, Any]) -> None:
        # Colab sends version 8's message to a kernel with version 7, which would drop it.
        if isinstance(self.value, dict) and "value" in sync_data:
            sync_data = dict(sync_data)
            self.set_trait("value", {file["name"]: file for file in sync_data.pop("value")})
        super().set_state(sync_data)

    def last_file(self) -> tuple[str, bytes]:
        files = self.value if isinstance(self.value, dict) else {f["name"]: f for f in self.value}
        name = [*files][-1]
        return name, bytes(files[name]["content"])


class Upload(ipywidgets.VBox):  # type: ignore[misc]
    """The widget that `upload` returns."""

    data = traitlets.Instance(Dataset, allow_none=True, help="None until a file has been read.")

    def __init__(self, options: dict[str, Any], preview: bool) -> None:
        self._options, self._preview = options, preview
        self.button = _Button(accept=".csv,.tsv,.txt,.dat,.data,.arff,.xlsx")
        self.button.tooltip = "CSV, TSV, text, ARFF or .xlsx, up to 10 MB"
        self.label, self.na_values = (_box(options.get(n), text) for n, text in _BOXES.items())
        self.categories, self.unskew, self.standardize = (
            _tick(options.get(name), *words) for name, words in _TICKS.items()
        )
        self.missing = Menu(
            options=_MISSING,
            value=options.get("missing")
            and check_choice("missing", options["missing"], ("fill", "drop")),
            description="missing",
            style={"description_width": "initial"},
            layout={"width": "210px"},
        )
        self.choices: dict[str, Any] = {}
        """The settings beside the button with which `data` was read, if they are not defaults."""
        self.message, self._report = Message(), ipywidgets.HTML()
        # The playground has a box of its own for standardising.
        ticks = [self.categories, self.unskew, *[self.standardize] * preview]
        controls = [self.button, self.label, *ticks, self.missing, self.na_values]
        row = ipywidgets.HBox(controls, layout={"flex_flow": "row wrap"})
        super().__init__([row, self.message, self._report])
        for control in controls:
            control.observe(self._read, "value")

    def __repr__(self) -> str:
        return "An upload button, which works in a running notebook"

    def _read(self, _: object) -> None:
        from ..tables import TableError, read_table

        if not self.button.value:
            return
        name, content = self.button.last_file()
        choices = {
            "label": self.label.value.strip() or None,
            "categories": self.categories.value and (self._options.get("categories") or True),
            "unskew": self.unskew.value,
            "standardize": self.standardize.value,
            "missing": self.missing.value,
            "na_values": untyped(re.findall(r"[^,;\s][^,;]*", self.na_values.value)),
        }
        options: dict[str, Any] = {**self._options, **choices, "name": name}
        try:
            with caught_warnings():  # the report says the same
                data = read_table(content, **options)
        except TableError as error:
            self.message.show(beside_controls(error))
            return
        except (Exception, KeyboardInterrupt) as error:
            self.message.report(error)
            return
        self.message.show("")
        notes = " ".join(map(beside_controls, data._messages()))
        self._report.value = data._html(_spelled) if self._preview else as_text(notes)
        self.choices = {option: value for option, value in choices.items() if value}
        self.data = data


def _box(value: object, meaning: str) -> ipywidgets.Text:
    text = "" if value is None else ", ".join(typed(value))
    return ipywidgets.Text(
        text, placeholder=meaning, continuous_update=False, layout={"width": "160px"}
    )


def _tick(value: object, description: str, tooltip: str) -> ipywidgets.Checkbox:
    ticked = value is not None and value is not False
    tick = ipywidgets.Checkbox(ticked, description=description, indent=False)
    tick.layout.width, tick.tooltip = "105px", tooltip  # Version 7 takes no tooltip as an argument.
    return tick


class _UploadAlone(Upload, LiveBox):
    """As a cell's output, and not a part of the playground."""

    def _still_html(self) -> str:
        return as_text(f"{self!r}.")
