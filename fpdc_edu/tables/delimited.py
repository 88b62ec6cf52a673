"""From text to cells: find the comments and the separator, then let the csv module split."""

import csv
import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from io import StringIO
from itertools import takewhile
from statistics import multimode

from fpdc_edu.tables.cells import is_number, is_word
from fpdc_edu.tables.errors import TableError, check_size
from fpdc_edu.tables.table import Grid

# Rarest in ordinary text first: a file that splits well on two of them means the earlier.
_SEPARATORS = "\t;|, "
_DECLARATION = re.compile(r'\A"?sep=(.)"?[,; \t]*$', re.IGNORECASE | re.MULTILINE)
_CODE_FENCE = re.compile(r"^```\w*$", re.MULTILINE)
_MARKUP = re.compile(r'\s*(\{\s*"|\[\s*[\[{]|<(\?xml|!doctype|html|table))', re.IGNORECASE)
# Not a spreadsheet's error value: #N/A, #DIV/0!, #NAME? or their like in another language.
_MARKED = re.compile(r"[ \t]*(%|#(?!N/?[ADV]\b|[A-ZÀ-Ü¡¿/0]+[!?]))")
_ATTACHED = re.compile(r"[ \t]*[#%][^\s#%]")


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
    marked = _marked(lines)
    separator = separator or _find_separator(_opening(lines, marked))
    if separator != " ":  # Padding and quoted cells also hold separators.
        check_size(cells=text.count(separator) // 3)
    marked -= _rows_of_a_category(lines, marked, separator)
    marked -= _possible_headers(lines, marked, separator)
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
    opening = [line for line in _leading(lines, marked)[-1:] if line.count('"') % 2 == 0]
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
        fact = f"{lines[1].strip()!r} could be one number or two"
        raise TableError(fact, "separator", ";", ",", purpose="to read one column or two")
    return " " if best == "\t" and _aligned_with_blanks(samples["\t"], samples[" "]) else best


def _sample(lines: list[str], separator: str) -> list[list[str]]:
    rows: list[list[str]] = []
    with suppress(TableError):  # The sample may end inside a quoted cell.
        for row in _rows(lines, separator):
            rows.append(row[:1000])
    return rows


def _cells(line: str, separator: str) -> list[str]:
    return [*_sample([line], separator), []][0]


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


def _marked(lines: list[str]) -> set[str]:
    """The lines that begin as comments do, unless most rows do so, as in "#ff0000" or "#12"."""
    marked = {line for line in lines if _MARKED.match(line)}
    body = lines[len(_leading(lines, marked)) + 1 :] or lines
    if marked and sum(bool(_ATTACHED.match(line)) for line in body) > len(body) / 2:
        return {line for line in marked if not _ATTACHED.match(line)}
    return marked


def _leading(lines: list[str], marked: set[str]) -> list[str]:
    return list(takewhile(marked.__contains__, lines))


def _possible_headers(lines: list[str], marked: set[str], separator: str) -> set[str]:
    """The marked lines at the top that may name the columns, as "# x y" and "% fat,salt" do."""
    top = _leading(lines, marked)
    first = _cells(lines[len(top)], separator) if len(top) < len(lines) else []
    if not any(map(is_number, first)):
        return set()

    def names_them(cells: list[str]) -> bool:
        if len(cells) != len(first) or is_number(cells[0].lstrip("#% \t")):
            return False
        numbers = [cell.strip() for cell in cells if is_number(cell)]
        return all(re.fullmatch(r"(19|20)\d\d", number) for number in numbers)

    return {line for line in top if names_them(_cells(line, separator))}


def _rows_of_a_category(lines: list[str], marked: set[str], separator: str) -> set[str]:
    """The marked lines whose first cell recurs in a column of words, as "#travel" or "#1" may.

    "#red" is none of them if other rows say "red": that row was commented out.
    """
    body = lines[len(_leading(lines, marked)) + 1 :]
    attached = [line for line in body if line in marked and _ATTACHED.match(line)]
    if len(attached) < 2:
        return set()
    others = _sample([line for line in body[:1000] if line not in marked], separator)
    words = [cells[0].strip() for cells in others if is_word(cells[0])]
    if len(words) <= len(others) / 2:
        return set()
    widths, split_up = set(map(len, others)), ((line, _cells(line, separator)) for line in attached)
    rows = [(line, cells[0].strip()) for line, cells in split_up if len(cells) in widths]
    counts = Counter(first for _, first in rows)
    found = {first for first, count in counts.items() if count > 1 and first[1:] not in words}
    return {line for line, first in rows if first in found}
