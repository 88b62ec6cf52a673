"""Which lines of a text file are comments. A header or a cell can begin with # or % too."""

import re
from collections import Counter
from collections.abc import Callable
from itertools import takewhile

from fpdc_edu.tables.cells import is_number, is_word

# Not a spreadsheet's error value: #N/A, #DIV/0!, #NAME? or their like in another language.
_MARKED = re.compile(r"[ \t]*(%|#(?!N/?[ADV]\b|[A-ZÀ-Ü¡¿/0]+[!?]))")
_ATTACHED = re.compile(r"[ \t]*[#%][^\s#%]")


def marked_lines(lines: list[str]) -> set[str]:
    """The lines that begin as comments do, unless most rows do so, as in "#ff0000" or "#12"."""
    marked = {line for line in lines if _MARKED.match(line)}
    body = lines[len(leading(lines, marked)) + 1 :] or lines
    if marked and sum(bool(_ATTACHED.match(line)) for line in body) > len(body) / 2:
        return {line for line in marked if not _ATTACHED.match(line)}
    return marked


def leading(lines: list[str], marked: set[str]) -> list[str]:
    return list(takewhile(marked.__contains__, lines))


def comment_lines(
    lines: list[str], marked: set[str], cells_of: Callable[[str], list[str]]
) -> set[str]:
    marked = marked - _rows_of_a_category(lines, marked, cells_of)
    return marked - _possible_headers(lines, marked, cells_of)


def _possible_headers(
    lines: list[str], marked: set[str], cells_of: Callable[[str], list[str]]
) -> set[str]:
    """The marked lines at the top that may name the columns, as "# x y" and "% fat,salt" do."""
    top = leading(lines, marked)
    first = cells_of(lines[len(top)]) if len(top) < len(lines) else []
    if not any(map(is_number, first)):
        return set()

    def names_them(cells: list[str]) -> bool:
        if len(cells) != len(first) or is_number(cells[0].lstrip("#% \t")):
            return False
        numbers = [cell.strip() for cell in cells if is_number(cell)]
        return all(re.fullmatch(r"(19|20)\d\d", number) for number in numbers)

    return {line for line in top if names_them(cells_of(line))}


def _rows_of_a_category(
    lines: list[str], marked: set[str], cells_of: Callable[[str], list[str]]
) -> set[str]:
    """The marked lines whose first cell recurs in a column of words, as "#travel" or "#1" may.

    "#red" is none of them if other rows say "red": that row was commented out.
    """
    body = lines[len(leading(lines, marked)) + 1 :]
    attached = [line for line in body if line in marked and _ATTACHED.match(line)]
    if len(attached) < 2:
        return set()
    others = [cells for line in body[:1000] if line not in marked and (cells := cells_of(line))]
    words = [cells[0].strip() for cells in others if is_word(cells[0])]
    if len(words) <= len(others) / 2:
        return set()
    widths = set(map(len, others))
    rows = [(line, cells[0].strip()) for line in attached if len(cells := cells_of(line)) in widths]
    counts = Counter(first for _, first in rows)
    found = {first for first, count in counts.items() if count > 1 and first[1:] not in words}
    return {line for line, first in rows if first in found}
