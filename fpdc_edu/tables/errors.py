"""How the reader refuses and warns, and how large a table it takes."""

import warnings
from collections.abc import Iterable

from fpdc_edu.messages import Message, notice

# Past these, a table would not fit in the memory of a Binder session.
MAX_BYTES = 100_000_000
MAX_CELLS = 5_000_000
MAX_COLUMNS = 20_000
MAX_CODED_CELLS = 25_000_000


class TableError(ValueError):
    """The file cannot be read as a table of numbers, or can be read in more than one way.

    Parameters
    ----------
    fact : str
        What is wrong.
    argument : str, optional
        The argument of `read_table` that settles it.
    *values
        Those of its values that are worth trying.
    purpose : str
        What they would do.

    Examples
    --------
    >>> print(TableError("Row 1 could be the header or data", "header_row", 1, 0))
    Row 1 could be the header or data; pass header_row=1 or header_row=0 to settle it.
    """

    def __init__(
        self, fact: str, argument: str | None = None, *values: object, purpose: str = ""
    ) -> None:
        is_whole = isinstance(fact, Message)  # as it is when a pickle is loaded
        self.message = fact if is_whole else notice(fact, argument, *values, purpose=purpose)
        super().__init__(self.message)


class TableWarning(UserWarning):
    """The table was read, but rows were left out, a guess was made or a column may mislead.

    Examples
    --------
    >>> with warnings.catch_warnings(action="ignore", category=TableWarning):
    ...     pass  # Read here in silence. The Dataset's `notices` still say everything.
    """


def warn(notices: Iterable[Message], stacklevel: int) -> None:
    for message in notices:
        if message.warns:
            warnings.warn(TableWarning(message), stacklevel=stacklevel + 1)


def check_size(*, cells: int = 0, columns: int = 0, size: int = 0, of: str = "The file") -> None:
    if size > MAX_BYTES:
        fact = f"{of} is larger than the limit of {MAX_BYTES / 1e6:g} MB"
    elif columns > MAX_COLUMNS:
        fact = f"The table is wider than the limit of {MAX_COLUMNS:,} columns"
    elif cells > MAX_CELLS:
        fact = f"The table is larger than the limit of {MAX_CELLS:,} cells"
    else:
        return
    cure = "save a part of it, or give its numbers straight to fe.FPDC as a DataFrame"
    raise TableError(f"{fact}: {cure}")
