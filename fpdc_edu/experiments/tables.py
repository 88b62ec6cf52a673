"""Results as plain text, which reads the same in a terminal, a notebook and on GitHub."""

from collections.abc import Sequence


def text_table(rows: Sequence[Sequence[str]]) -> str:
    """The rows in aligned columns: the first to the left, the others to the right."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    lines = (
        "  ".join([name.ljust(widths[0]), *map(str.rjust, cells, widths[1:])]).rstrip()
        for name, *cells in rows
    )
    return "\n".join(lines)


def counted(number: int, noun: str, separator: str = "") -> str:
    return f"{number:{separator}} {noun}{'s' * (number != 1)}"
