"""The categories in a column of cells, however each was spelled."""

import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from fpdc_edu.datasets.spread import least_count
from fpdc_edu.tables.cells import EMPTY_MARKS, tidy
from fpdc_edu.tables.table import Kind

NOT_TICKED = "(not ticked)"
_NEEDLESS_ZEROS = re.compile(r"^(-?\d+)[.,]0$")


@dataclass(frozen=True, eq=False)
class Categories:
    names: tuple[str, ...]
    codes: NDArray[np.float64]
    """Each cell's place in `names`, or NaN for a gap."""
    respelled: dict[str, str]
    """The category of each cell that was written in another way."""

    @cached_property
    def counts(self) -> NDArray[np.intp]:
        return np.bincount(self.codes[self.codes >= 0].astype(int), minlength=len(self.names))

    @property
    def common_share(self) -> float:
        """The share of the filled cells whose category is not rare."""
        common = self.counts[self.counts >= least_count(len(self.codes))]
        return float(common.sum() / max(self.counts.sum(), 1))


def gap_marks_of(declared: Kind | None) -> frozenset[str]:
    """In words, "None" and "-" are answers. So is "NA", where the source lists the categories."""
    return frozenset({"", "?"}) if declared is Kind.CATEGORIES else EMPTY_MARKS | {"null"}


def read_categories(
    cells: Sequence[str], gap_marks: Collection[str], known: Sequence[str] = ()
) -> Categories:
    """The `known` categories first, then the others, each under its commonest spelling.

    >>> found = read_categories(["red", "Blue", "RED ", "", "red"], gap_marks={""})
    >>> found.names, found.codes.tolist(), found.respelled
    (('Blue', 'red'), [1.0, 0.0, 1.0, nan, 1.0], {'RED ': 'red'})
    """
    spellings = defaultdict(list)
    for cell, _ in Counter(cells).most_common():
        if tidy(cell).casefold() not in gap_marks:
            spellings[_key(cell)].append(cell)
    names = {_key(name): name for name in known}
    for key in sorted(spellings.keys() - names.keys(), key=_in_natural_order):
        names[key] = _plain(spellings[key][0])
    code_of = {cell: code for code, key in enumerate(names) for cell in spellings.get(key, ())}
    gap = known.index(NOT_TICKED) if NOT_TICKED in known else np.nan
    return Categories(
        tuple(names.values()),
        np.array([code_of.get(cell, gap) for cell in cells], dtype=np.float64),
        {
            cell: names[key]
            for key, written in spellings.items()
            for cell in written[_plain(written[0]) == names[key] :]
            if _NEEDLESS_ZEROS.sub(r"\1", cell) != names[key]
        },
    )


def _plain(cell: str) -> str:
    """A code is 3 whether it was saved as 3 or, because its column has a gap, as 3.0."""
    return _NEEDLESS_ZEROS.sub(r"\1", tidy(cell))


def _key(cell: str) -> str:
    key = unicodedata.normalize("NFKC", _plain(cell)).casefold().replace(" ", "")
    return key.removesuffix(".") or key


def _in_natural_order(key: str) -> tuple[str, str]:
    """So that "grade 2" comes before "grade 10"."""
    return re.sub(r"\d+", lambda digits: digits[0].zfill(12), key), key
