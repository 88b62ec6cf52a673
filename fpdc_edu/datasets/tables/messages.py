"""What the reader tells its user. A message names an argument in Python and a flag in a shell."""

import warnings
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

Spelling = Callable[[str, object], str]


@dataclass(frozen=True)
class Message:
    """A fact and, where an argument changes it, the values worth trying."""

    fact: str
    argument: str | None = None
    values: tuple[object, ...] = ()
    purpose: str = ""
    warns: bool = False
    """Whether the user could lose data or be misled by not reading it."""

    def spelled(self, spell: Spelling) -> str:
        """The sentence, with each setting written by `spell(argument, value)`."""
        if self.argument is None:
            return f"{self.fact}."
        settings = " or ".join(spell(self.argument, value) for value in self.values)
        return f"{self.fact}; pass {settings} {self.purpose or 'to settle it'}."

    def __str__(self) -> str:
        return self.spelled(lambda argument, value: f"{argument}={value!r}")


class TableError(ValueError):
    """The file cannot be read as a table of numbers, or can be read in more than one way."""

    def __init__(
        self, fact: str, argument: str | None = None, *values: object, purpose: str = ""
    ) -> None:
        self.message = Message(fact, argument, values, purpose)
        super().__init__(fact)

    def __str__(self) -> str:
        return str(self.message)


class TableWarning(UserWarning):
    """The table was read, but rows were left out, a guess was made or one scale dominates."""


def warn(notices: Iterable[Message], stacklevel: int) -> None:
    for notice in notices:
        if notice.warns:
            warnings.warn(TableWarning(notice), stacklevel=stacklevel + 1)


def listed(items: Sequence[object], most: int = 10) -> str:
    """The first few items in a sentence, and a count of the rest.

    >>> listed([3, 5, 8]), listed([3, 5, 8], most=2)
    ('3, 5 and 8', '3, 5 and 1 more')
    """
    words = [str(item) for item in items[:most]]
    if len(items) > most:
        words.append(f"{len(items) - most:,} more")
    return " and ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))


def quoted(text: str) -> str:
    """A user's text in quotes, short and free of control characters."""
    return repr(text if len(text) <= 40 else text[:37] + "...")
