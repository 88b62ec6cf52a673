"""Messages that carry their options, so that Python, the command and a widget can each word them.

>>> message = Message("Try ", Option("fuzziness", 1.5), " or ", Either("more", command="less"), ".")
>>> message
'Try fuzziness=1.5 or more.'
>>> worded(ValueError(message), lambda part: getattr(part, "command", None))
'Try fuzziness=1.5 or less.'
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Self


class Option:
    """An argument with a value, or with several to choose from: `missing='fill'`."""

    def __init__(self, name: str, *values: object) -> None:
        self.name, self.values = name, values

    def __str__(self) -> str:
        return " or ".join(f"{self.name}={value!r}" for value in self.values)


class Advice(Option):
    """An option with its verb, since one passes an argument but ticks a box."""

    def __str__(self) -> str:
        return f"pass {super().__str__()}"


@dataclass(frozen=True)
class Either:
    """Words that differ for the command, which has no `X` and no `max_iter`."""

    python: str
    command: str

    def __str__(self) -> str:
        return self.python


Spelling = Callable[[Option | Either], str | None]
"""How one audience words a part of a message. None leaves it as in Python."""


class Message(str):
    """The text as worded for Python, which remembers its parts. Raise it or warn with it."""

    parts: tuple[str | Option | Either, ...]
    warns: bool
    """Whether a user who does not read it could lose data or be misled."""

    def __new__(cls, *parts: str | Option | Either, warns: bool = False) -> Self:
        message = super().__new__(cls, "".join(map(str, parts)))
        message.parts, message.warns = parts, warns
        return message

    def advises(self, *names: str) -> bool:
        """Whether it tells the user to set one of these options."""
        return any(isinstance(part, Advice) and part.name in names for part in self.parts)


def notice(
    fact: str, name: str | None = None, *values: object, purpose: str = "", warns: bool = False
) -> Message:
    """A fact and, where an argument changes it, the values worth trying.

    >>> notice("Left out row 3", "missing", "fill", purpose="to keep it")
    "Left out row 3; pass missing='fill' to keep it."
    """
    if name is None:
        return Message(fact, ".", warns=warns)
    return Message(fact, "; ", Advice(name, *values), f" {purpose or 'to settle it'}.", warns=warns)


def worded(problem: object, spell: Spelling) -> str:
    """A message, or the error or warning that holds one, in the words of one audience."""
    if isinstance(problem, BaseException) and len(problem.args) == 1:
        problem = problem.args[0] if isinstance(problem.args[0], Message) else problem
    if isinstance(problem, Message):
        return "".join(worded(part, spell) for part in problem.parts)
    own = spell(problem) if isinstance(problem, Option | Either) else None
    return str(problem) if own is None else own


def typed(value: object) -> list[str]:
    """An option's value as the words that one types after a flag, or into a box.

    >>> typed({"age": [-1, 99]}), untyped(["age=-1", "age=99"]), untyped(["99", "refused"])
    (['age=-1', 'age=99'], {'age': ['-1', '99']}, ['99', 'refused'])
    """
    if isinstance(value, dict):
        pairs = ((name, word) for name, own in value.items() for word in typed(own))
        return [word if name is None else f"{name}={word}" for name, word in pairs]
    return [*map(str, value)] if isinstance(value, list | tuple) else [str(value)]


def untyped(words: Sequence[str]) -> list[str] | dict[str | None, list[str]]:
    """The `na_values` that such words mean. The key None stands for every column."""
    found: dict[str | None, list[str]] = {}
    for word in words:
        name, _, value = word.rpartition("=")
        found.setdefault(name.strip() or None, []).append(value.strip())
    return found if any(found) else found.get(None, [])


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


def named(names: Sequence[str], most: int = 10) -> str:
    """The first few names, each in quotes."""
    return listed([quoted(name) for name in names], most)
