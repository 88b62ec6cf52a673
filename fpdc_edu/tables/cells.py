"""What one cell holds: nothing, a number as people write it, or text."""

import math
import re
import unicodedata
from collections.abc import Callable
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

EMPTY_MARKS = frozenset({"", "na", "n/a", "#n/a", "n.a.", "nan", "<na>", "?"})
# These mean "no number", but could be the name of a group.
_NO_NUMBER_MARKS = EMPTY_MARKS | {"null", "none", "-", "--", "–", "—", ".", ".."}

# Some software fills gaps with the largest float, on which any sum would overflow.
LARGEST = 1e300

_PLAIN = {
    mark: re.compile(rf" *[+-]?(?:[0-9]+(?:[{mark}][0-9]*)?|[{mark}][0-9]+)(?:[eE][+-]?[0-9]+)? *")
    for mark in ".,"
}
_SIMPLE = re.compile(r"-?[0-9]{1,99}(?:\.[0-9]+)?")
# The groups of two are India's: 12,34,567.
_GROUPED = {
    mark: re.compile(
        rf"[+-]?[1-9](?:\d{{0,2}}([{other} '’])(?:\d{{3}}\1)*|\d?,(?:\d\d,)+(?<![{mark}]))"
        rf"\d{{3}}(?:[{mark}]\d+)?"
    )
    for mark, other in (".,", ",.")
}
# Not e, which begins an exponent, nor m, which ends a terminal's colour code.
_LETTER = re.compile("[a-df-ln-zA-DF-Z]")
_ACCOUNTING_NEGATIVE = re.compile(r"\((.+)\)|(.+)-")
_UNIT = re.compile(r" ?([%$€£¥₹]) ?")
_TO_ASCII = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)} | str.maketrans("−–", "--")
_DATE = re.compile(r"\d{1,4}([-/. ])(\d{1,2}|[^\W\d]{3,9})\1\d{1,4}\b.*|\d{1,2}:\d\d.*")
_INVISIBLE = re.compile(r"\x1b\[[0-9;]*m|[\u200b\u200e\u200f\u202a-\u202e\u2066-\u2069\ufeff]")
_BLANKS = re.compile(r"[\s\x00-\x1f\x7f-\x9f]+")


class StoredNumber(str):
    """The text of a number that its source stores as a number, so its point is never in doubt."""

    __slots__ = ()


def each(judge: Callable[[str], Any], cells: NDArray[Any], dtype: type = bool) -> NDArray[Any]:
    """`judge` of every cell in a column of text. It is asked once for each distinct cell."""
    return np.array([*map(lru_cache(maxsize=None, typed=True)(judge), cells.tolist())], dtype)


def as_text(cells: NDArray[Any]) -> NDArray[np.object_]:
    """A column, or a row, as text, whether it holds text or numbers."""
    texts = (x if isinstance(x, str) else StoredNumber(x) if x == x else "" for x in cells.tolist())
    return np.array([*texts], dtype=object)


def tidy(cell: str) -> str:
    """The text on one line, without padding or control characters, its accents composed."""
    if cell.isascii() and cell.isprintable():  # Most cells are, and need no patterns.
        return " ".join(cell.split())
    return unicodedata.normalize("NFC", _BLANKS.sub(" ", _INVISIBLE.sub("", cell)).strip())


def is_missing(cell: str) -> bool:
    return tidy(cell).casefold() in _NO_NUMBER_MARKS


def unit_of(cell: str) -> str:
    """The cell's percent or currency sign, if it has one."""
    found = _UNIT.search(cell)
    return found[1] if found else ""


def to_number(cell: str, decimal: str) -> float:
    """The finite number in the cell, given the decimal mark, or else NaN.

    >>> to_number("1.234,5", ","), to_number(" −12 % ", "."), to_number("12,5", ".")
    (1234.5, -0.12, nan)
    """
    if isinstance(cell, StoredNumber):
        number = float(cell)
    elif _PLAIN[decimal].fullmatch(cell):
        number = float(cell.replace(",", "."))
    elif _LETTER.search(cell):
        return math.nan
    else:
        number = _decorated_number(tidy(cell).translate(_TO_ASCII), decimal)
    return number if abs(number) < LARGEST else math.nan


def is_number(cell: str) -> bool:
    """Whether the cell is a number under either decimal mark."""
    return bool(_SIMPLE.fullmatch(cell)) or any(not math.isnan(to_number(cell, m)) for m in ".,")


def is_plain_number(cell: str) -> bool:
    return bool(_PLAIN["."].fullmatch(cell))


def is_accounting_negative(cell: str) -> bool:
    return bool(_ACCOUNTING_NEGATIVE.fullmatch(tidy(cell)))


def is_date(cell: str) -> bool:
    return bool(_DATE.fullmatch(tidy(cell)))


def is_word(cell: str) -> bool:
    return not (is_number(cell) or is_missing(cell))


def _decorated_number(text: str, decimal: str) -> float:
    if owed := _ACCOUNTING_NEGATIVE.fullmatch(text):
        text = "-" + (owed[1] or owed[2])
    unit = unit_of(text)
    if unit and (text.lstrip("+-").startswith(unit) or text.endswith(unit)):
        text = _UNIT.sub("", text, count=1)
    if _GROUPED[decimal].fullmatch(text):
        text = re.sub(rf"[^\d{decimal}-]", "", text)
    if not _PLAIN[decimal].fullmatch(text):
        return math.nan
    return float(text.replace(",", ".")) / (100 if unit == "%" else 1)
