"""A button that reads a table from the user's own computer."""

from __future__ import annotations

from typing import Any

import ipywidgets
import traitlets

from ..datasets import Dataset
from ..method.validation import check_choice
from .box import LiveBox, Menu
from .notebook import Message, as_text, caught_warnings

_MISSING = {"drop (up to half)": None, "fill": "fill", "drop (any number)": "drop"}


def upload(**options: Any) -> Upload:
    """A button for a CSV, TSV, text, ARFF or .xlsx file. Once one is read, `.data` is its Dataset.

    It is the way in on Binder, which has none of your files. `options` go to `fe.read_table`;
    `label`, `categories` and `missing` can also be set beside the button.
    """
    return _UploadAlone(options, preview=True)


class Upload(ipywidgets.VBox):  # type: ignore[misc]
    """The widget that `upload` returns."""

    data = traitlets.Instance(Dataset, allow_none=True, help="None until a file has been read.")

    def __init__(self, options: dict[str, Any], preview: bool) -> None:
        self._options, self._preview = options, preview
        self.button = ipywidgets.FileUpload(
            accept=".csv,.tsv,.txt,.dat,.data,.arff,.xlsx",
            tooltip="CSV, TSV, text, ARFF or .xlsx, up to 10 MB",
        )
        self.label = ipywidgets.Text(
            str(options.get("label") or ""),
            placeholder="label column, if any",
            continuous_update=False,
            layout={"width": "160px"},
        )
        self.categories = ipywidgets.Checkbox(
            options.get("categories") not in (None, False),
            description="categories",
            tooltip="Cluster text and true/false columns too",
            indent=False,
            layout={"width": "100px"},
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
        controls = [self.button, self.label, self.categories, self.missing]
        row = ipywidgets.HBox(controls, layout={"flex_flow": "row wrap"})
        super().__init__([row, self.message, self._report])
        for control in controls:
            control.observe(self._read, "value")

    def __repr__(self) -> str:
        return "An upload button, which works in a running notebook"

    def _read(self, _: object) -> None:
        from ..datasets.tables import read_table

        if not self.button.value:
            return
        file = self.button.value[-1]
        choices = {
            "label": self.label.value.strip() or None,
            "categories": self.categories.value and (self._options.get("categories") or True),
            "missing": self.missing.value,
        }
        options: dict[str, Any] = {**self._options, **choices, "name": file["name"]}
        try:
            with caught_warnings():  # the report says the same
                data = read_table(bytes(file["content"]), **options)
        except (Exception, KeyboardInterrupt) as error:
            self.message.report(error)
            return
        self.message.show("")
        notes = " ".join([*data.notices, *(f"{w}." for w in [data.scale_warning] if w)])
        self._report.value = data._repr_html_() if self._preview else as_text(notes)
        self.choices = {name: value for name, value in choices.items() if value}
        self.data = data


class _UploadAlone(Upload, LiveBox):
    """As a cell's output, and not a part of the playground."""

    def _still_html(self) -> str:
        return as_text(f"{self!r}.")
