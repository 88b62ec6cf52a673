"""The results file: every row of the input, with its cluster beside it."""

import os
import re
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from fpdc_edu.datasets import Dataset
from fpdc_edu.datasets.source import Source
from fpdc_edu.files import atomic_write, same_file
from fpdc_edu.method import dbs
from fpdc_edu.tables.cells import StoredNumber, as_text, each, is_number
from fpdc_edu.tables.table import arrays_of, distinct_names

_FORMULA = re.compile(r"[\t\r]|[\s\x00-\x1f\ufeff]*[=+\-@＝＋－＠]")


def write_results(path: str | os.PathLike[str], data: Dataset, probabilities: ArrayLike) -> None:
    """Write a CSV file of every input row with its cluster, probabilities and dbs.

    Rows that `read_table` left out are there too, with the reason in the column ``left_out``.
    After ``missing="fill"`` the gaps are still gaps, and the column ``filled`` names them.
    The file is complete or absent, and never replaces the one that `data` was read from.

    Parameters
    ----------
    path : str or Path
        Where to write.
    data : Dataset
        What was clustered, from `read_table` or anywhere else.
    probabilities : array of shape (n, K)
        From a state, or from an estimator's `predict_proba`.

    Raises
    ------
    ValueError
        The probabilities do not fit the data, or `path` is the input file.
    OSError
        The file cannot be written, as when it is open in Excel. Any earlier file is unchanged.

    Examples
    --------
    >>> from tempfile import TemporaryDirectory
    >>> data = Dataset(np.array([[1.5], [-4.0]]), None, ("x",))
    >>> with TemporaryDirectory() as folder:
    ...     write_results(Path(folder, "out.csv"), data, [[0.9, 0.1], [0.25, 0.75]])
    ...     print(Path(folder, "out.csv").read_text("utf-8-sig"), end="")
    x,cluster,probability_0,probability_1,dbs,left_out
    1.5,0,0.9,0.1,1,
    -4.0,1,0.25,0.75,0.5,
    """
    if data._source and data._source.path and same_file(Path(path).expanduser(), data._source.path):
        raise ValueError(f"{os.fspath(path)!r} is the input file: choose another name to write to.")
    source = _source_of(data)
    # A spreadsheet that writes decimal commas expects them back, between semicolons.
    decimal = source.decimal
    separator = ";" if decimal == "," or source.separator == ";" else ","

    used = source.cells.index.drop(list(source.left_out))
    results = _results(_checked(probabilities, len(used))).set_axis(used)
    results = results.reindex(source.cells.index, fill_value="")
    results["left_out"] = [source.left_out.get(row, "") for row in results.index]
    if source.filled is not None:
        results["filled"] = [source.filled.get(row, "") for row in results.index]
    table = pd.concat([source.written, results], axis=1)
    spell = partial(_as_written, decimal=decimal)
    header = [*map(spell, distinct_names(table.columns))]
    table = pd.DataFrame(np.array([each(spell, as_text(c), object) for c in arrays_of(table)]).T)
    with atomic_write(path) as file:
        # Without the byte-order mark, Excel takes UTF-8 for the local code page.
        form: dict[str, Any] = {"encoding": "utf-8-sig", "errors": "replace", "index": False}
        table.to_csv(file, sep=separator, header=header, lineterminator="\r\n", **form)


def _source_of(data: Dataset) -> Source:
    """The file's rows or, for data that has none or no longer matches them, its own values."""
    source = data._source
    if source is not None and source.matches(len(data)):
        return source
    cells = pd.DataFrame(data.X, columns=list(data.feature_names))
    if data.row_names is not None:
        cells.insert(0, "name", list(data.row_names), allow_duplicates=True)
    if data.labels is not None:
        cells.insert(cells.shape[1], "label", list(map(str, data.labels)), allow_duplicates=True)
    return Source(None, cells, {}, ",", ".", ())


def _checked(probabilities: ArrayLike, n_rows: int) -> NDArray[np.float64]:
    table = np.asarray(probabilities, dtype=np.float64)
    if table.ndim != 2 or len(table) != n_rows or not np.allclose(table.sum(axis=1), 1, atol=1e-4):
        raise ValueError(
            f"probabilities must have {n_rows} rows that each sum to 1, one for each row of the "
            "data: pass model.predict_proba(data) or state.probabilities."
        )
    return table


def _results(probabilities: NDArray[np.float64]) -> pd.DataFrame:
    columns = {
        "cluster": probabilities.argmax(axis=1),
        **{f"probability_{k}": column for k, column in enumerate(probabilities.T)},
        "dbs": dbs(probabilities),
    }
    texts = {name: [StoredNumber(f"{x:.10g}") for x in own] for name, own in columns.items()}
    return pd.DataFrame(texts, dtype=object)


def _as_written(cell: str, decimal: str) -> str:
    """The cell, with an apostrophe before any text that a spreadsheet would run as a formula."""
    if isinstance(cell, StoredNumber):
        return cell.replace(".", decimal)
    return f"'{cell}" if _FORMULA.match(cell) and not is_number(cell) else cell
