"""Weka's ARFF files, as OpenML also hands them out.

SciPy's reader refuses strings and sparse rows, and liac-arff dates and comments after a row.
"""

import re
from collections.abc import Iterator
from typing import NamedTuple

import pandas as pd

from fpdc_edu.messages import notice, quoted
from fpdc_edu.tables.cells import StoredNumber, is_plain_number, tidy
from fpdc_edu.tables.errors import TableError, check_size
from fpdc_edu.tables.table import Kind, Table, distinct_names

_QUOTED = r"""'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*\""""
_DECLARATION = re.compile(r"(?:\A|[\r\n])[ \t]*@attribute[ \t]+\S+[ \t{]", re.IGNORECASE)
_ATTRIBUTE = re.compile(rf"@attribute\s+({_QUOTED}|[^\s{{]+)\s*(\S.*)", re.IGNORECASE)
_BEFORE_COMMENT = re.compile(rf"(?:{_QUOTED}|[^%]|(?<=[^\s,'\"}}\d])%(?!\s)|%(?=\s*[,}}]))*")
_UP_TO_COMMA = re.compile(rf"\s*({_QUOTED}|[^,]*?)\s*,")
_SPARSE_CELL = re.compile(rf"\s*(\d+)\s+({_QUOTED}|[^,]*?)\s*,")
_UP_TO_BLANK = re.compile(rf"{_QUOTED}|[^\s,]+")
_WEIGHT = re.compile(r",\s*\{\s*[\d.eE+-]+\s*\}$")
_TYPES = {"numeric": None, "real": None, "integer": None, "string": Kind.TEXT, "date": Kind.DATES}


class _Attribute(NamedTuple):
    name: str
    kind: Kind | None
    """None for numbers, which may still turn out to be an ID."""
    unlisted: str
    """What a sparse row means by leaving it out."""


def is_arff(text: str) -> bool:
    return "@" in text and bool(_DECLARATION.search(text[:1_000_000]))


def read_arff(text: str) -> Table:
    lines = _lines(text)
    attributes = _attributes(lines)
    width = len(attributes)
    rows: dict[int, list[str]] = {}
    not_data, notices = {}, []
    for number, line in lines:
        check_size(cells=(len(rows) + 1) * width, columns=width)
        line, weighted = _WEIGHT.subn("", line) if line.endswith("}") else (line, 0)
        if weighted:
            notices = [notice("Ignored the rows' weights: every row counts once", warns=True)]
        cells = _sparse(line, attributes, number) if line[0] == "{" else _dense(line, width)
        if len(cells) != width:
            not_data[number] = f"{len(cells)} cells instead of {width}"
            cells = [*cells[: width - 1], ",".join(cells[width - 1 :]), *[""] * width][:width]
        rows[number] = [
            StoredNumber(cell) if attribute.kind is None and is_plain_number(cell) else cell
            for attribute, cell in zip(attributes, cells, strict=True)
        ]
    if not rows:
        raise TableError("The ARFF file has no rows after its @data line")
    names = distinct_names(attribute.name for attribute in attributes)
    kinds = {name: a.kind for name, a in zip(names, attributes, strict=True) if a.kind}
    table = pd.DataFrame(list(rows.values()), index=list(rows), columns=names, dtype=object)
    return Table(table, names, not_data, notices, ",", kinds)


def _lines(text: str) -> Iterator[tuple[int, str]]:
    """The lines that say something, by their number, without comments."""
    for number, found in enumerate(re.finditer(r"([^\r\n]*)(?:\r*\n|\r|$)", text), 1):
        line = found[1].strip(" \t\x1a\x00")
        if "%" in line and (before := _BEFORE_COMMENT.match(line)):
            line = before[0].rstrip()
        if line:
            yield number, line


def _attributes(lines: Iterator[tuple[int, str]]) -> list[_Attribute]:
    declarations: list[tuple[int, str]] = []
    for number, line in lines:
        if line.lower().startswith("@data") and declarations:
            return [_attribute(*declaration) for declaration in declarations]
        if line.lower().startswith("@attribute"):
            declarations.append((number, line))
        elif declarations and not line.startswith("@"):  # A long list of values runs on.
            declarations[-1] = declarations[-1][0], f"{declarations[-1][1]} {line}"
    raise TableError("The ARFF file needs @attribute lines and then a @data line, but lacks one")


def _attribute(number: int, line: str) -> _Attribute:
    if found := _ATTRIBUTE.match(line):
        name, declared = tidy(_unquoted(found[1])), found[2]
        if declared.startswith("{"):
            return _Attribute(name, Kind.CATEGORIES, _dense(declared[1:].rstrip("}"), 1)[0])
        if (word := re.split(r"\W", declared.lower())[0]) in _TYPES:
            return _Attribute(name, _TYPES[word], "" if _TYPES[word] else "0")
    kinds = "numeric, nominal, string or date"
    raise TableError(f"Line {number}, {quoted(line)}, declares no {kinds} attribute")


def _dense(line: str, width: int) -> list[str]:
    """The cells between commas or, as some files have them, between blanks."""
    if "'" in line or '"' in line:
        cells = list(map(_unquoted, _UP_TO_COMMA.findall(line + ",")))
    else:
        cells = [cell.strip() for cell in line.split(",")]
    if len(cells) != width and len(words := _UP_TO_BLANK.findall(line)) == width:
        return list(map(_unquoted, words))
    return cells


def _sparse(line: str, attributes: list[_Attribute], number: int) -> list[str]:
    cells = [attribute.unlisted for attribute in attributes]
    entries = line.strip("{} \t") + ","
    found = _SPARSE_CELL.findall(entries)
    if _SPARSE_CELL.sub("", entries).strip(", ") or any(int(j) >= len(cells) for j, _ in found):
        form = f"pairs such as {{0 1.5, 2 red}}, with columns from 0 to {len(cells) - 1}"
        raise TableError(f"Line {number} is no sparse row: that needs {form}")
    for j, cell in found:
        cells[int(j)] = _unquoted(cell)
    return cells


def _unquoted(cell: str) -> str:
    if not re.fullmatch(_QUOTED, cell):
        return cell
    if cell[1:-1] == "?":  # As in Weka, only a bare ? is a gap. Its quotes tell this one apart.
        return "'?'"
    escapes = {"n": "\n", "t": "\t", "r": "\r"}
    return re.sub(r"\\(.)", lambda found: escapes.get(found[1], found[1]), cell[1:-1])
