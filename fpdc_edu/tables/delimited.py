"""From text to cells: find the separator, then let the csv module split on it."""

import csv
import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from io import StringIO
from statistics import multimode

from fpdc_edu.tables.cells import is_number, is_word
from fpdc_edu.tables.comments import comment_lines, leading, marked_lines
from fpdc_edu.tables.errors import TableError, check_size
from fpdc_edu.tables.table import Grid

# Rarest in ordinary text first: a file that splits well on two of them means the earlier.
_SEPARATORS = "\t;|, "
_DECLARATION = re.compile(r'\A"?sep=(.)"?[,; \t]*$', re.IGNORECASE | re.MULTILINE)
_CODE_FENCE = re.compile(r"^```\w*$", re.MULTILINE)
_MARKUP = re.compile(r'\s*(\{\s*"|\[\s*[\[{]|<(\?xml|!doctype|html|table))', re.IGNORECASE)


def cleaned(text: str, separator: str | None) -> tuple[str, str | None]:
    """The text with plain line endings, and the separator if it is given or declared."""
    if _MARKUP.match(text):
        raise TableError("The file holds JSON, XML or HTML, not a table: save it as CSV or .xlsx")
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    # These lines are emptied, not removed, so that rows keep their numbers.
    if "`" in text:
        text = _CODE_FENCE.sub("", text)
    if declared := _DECLARATION.match(text):
        separator, text = separator or declared[1], text[declared.end() :]
    return text.rstrip("\x1a\x00"), separator


def split(text: str, separator: str | None, header_row: int | None) -> Grid:
    check_size(cells=text.count("\n"))  # Refuse at once what is far too large.
    lines = list(filter(str.strip, text.split("\n")))
    marked = marked_lines(lines)
    separator = separator or _find_separator(_opening(lines, marked))
    if separator != " ":  # Padding and quoted cells also hold separators.
        check_size(cells=text.count(separator) // 3)
    marked = comment_lines(lines, marked, lambda line: [*_sample([line], separator), []][0])
    if lines and not header_row and marked.issuperset(lines):
        raise TableError("Every line of the file is a comment: it begins with # or %")
    comments = []

    def is_comment(line: str, row: int) -> bool:
        if found := row != header_row and line.removesuffix("\n") in marked:
            comments.append(row)
        return found

    grid = Grid.of(_rows(StringIO(text), separator, is_comment), separator)
    return replace(grid, comments=tuple(comments))


def _opening(lines: list[str], marked: set[str]) -> list[str]:
    """The first lines, without comments but for one at the top that may be the header."""
    opening = [line for line in leading(lines, marked)[-1:] if line.count('"') % 2 == 0]
    size = 0
    for line in lines:
        if len(opening) == 200 or size > 500_000:
            break
        if line not in marked:
            opening.append(line)
            size += len(line)
    return opening


def _rows(
    lines: Iterable[str], separator: str, is_comment: Callable[[str, int], bool] | None = None
) -> Iterator[list[str]]:
    record: list[str] = []

    def remembered() -> Iterator[str]:
        for line in lines:
            if is_comment and not record and is_comment(line, count + 1):
                line = "\n"
            if separator == " ":  # Any run of blanks separates, and NumPy's header follows "# ".
                line = re.sub("^[#%] ", "", line.replace("\t", " ").strip()) + "\n"
            record.append(line)
            yield line

    count = 0
    try:
        for row in csv.reader(remembered(), delimiter=separator, skipinitialspace=True):
            if len(record) > 1:  # A line break in a cell, unless a stray quote swallowed rows.
                list(csv.reader(record, delimiter=separator, skipinitialspace=True, strict=True))
            record.clear()
            count += 1
            yield row
    except csv.Error:
        raise TableError(
            f'Row {count + 1} has a quote (") that is never closed, or a cell of over '
            f"{csv.field_size_limit():,} characters: correct it in the file"
        ) from None


def _find_separator(lines: list[str]) -> str:
    """The separator that best turns the first lines into a header over columns of numbers.

    General sniffers look for regular rows alone, which a decimal comma provides as well as a
    separator does, and a title throws them off.
    """
    samples = {separator: _sample(lines, separator) for separator in _SEPARATORS}
    candidates = [separator for separator, rows in samples.items() if _usual_width(rows) > 1]
    if not candidates:
        return ";" if any("," in line for line in lines[1:]) else "\t"
    best = max(candidates, key=lambda separator: _merit(samples[separator]))
    if best == " " or not _merit(samples[best])[1]:
        # Among words, numbers are no guide: the separator is the one that makes the rows alike.
        headed = [separator for separator in candidates if _has_words_on_top(samples[separator])]
        best = max([best, *headed], key=lambda separator: _evenness(samples[separator]))
    if best == "," and len(samples[","][0]) == 1 and not any(map(is_word, lines[1:])):
        raise TableError(
            f"{lines[1].strip()!r} could be one number or two",
            "separator",
            ";",
            ",",
            purpose="to read one column or two",
        )
    if best == "\t" and _aligned_with_blanks(samples["\t"], samples[" "]):
        return " "
    return best


def _sample(lines: list[str], separator: str) -> list[list[str]]:
    rows: list[list[str]] = []
    with suppress(TableError):  # The sample may end inside a quoted cell.
        for row in _rows(lines, separator):
            rows.append(row[:1000])
    return rows


def _usual_width(rows: list[list[str]]) -> int:
    return max(multimode(map(len, rows)), default=0)


def _evenness(rows: list[list[str]]) -> float:
    width = _usual_width(rows)
    return sum(len(row) == width for row in rows) / len(rows)


def _has_words_on_top(rows: list[list[str]]) -> bool:
    width = _usual_width(rows)
    return not any(map(is_number, next(row for row in rows if len(row) == width)))


def _merit(rows: list[list[str]]) -> tuple[bool, float]:
    """Whether a header stands over the rows; failing that, how many digits ended up in numbers."""
    width = _usual_width(rows)
    table = [row for row in rows if len(row) >= max(width - 1, 2)][:30]
    with_digits = [cell for row in table[-20:] for cell in row if re.search(r"\d", cell)]
    numbers = sum(is_number(cell) and not cell.endswith(",") for cell in with_digits)
    top = next(row for row in table if len(row) == width or len(row) > 2 or row is table[0])
    has_header = len(table) > len(rows) / 2 and not any(map(is_number, top))
    if has_header and (numbers or not re.search(r"\d", "".join(top))):
        return True, bool(numbers)
    return False, numbers / max(len(with_digits), 1)


def _aligned_with_blanks(by_tabs: list[list[str]], by_blanks: list[list[str]]) -> bool:
    """Whether some rows have two tabs, or spaces, where the others have one tab."""
    width = _usual_width(by_blanks)
    if any(re.search(r"[^\W\d] +\S", cell) for row in by_tabs for cell in row):
        return False
    uneven = len({len(row) for row in by_tabs}) > 1
    return uneven and width <= _usual_width(by_tabs) and all(len(row) == width for row in by_blanks)
