"""Exercises that are answered with a letter, and that say why a wrong choice is wrong."""

import re
from collections.abc import Iterable
from typing import Any

from .checking import Answer, Hint, exercise

OPTIONS: dict[str, list[str]] = {}
"""The letters that each such exercise offers."""


def choices(name: str, right: str, **reasons: str) -> None:
    """Register an exercise whose function returns a letter, or several if `right` has several.

    `reasons` says of each letter why it is right, or why it is wrong.
    """
    if not right or not set(right) < set(reasons):
        raise ValueError(f"{name!r} needs a reason for each choice, and a choice that is wrong.")
    OPTIONS[name] = list(reasons)

    @exercise(name, "choose")
    def _check(answer: Answer) -> str:
        chosen = _letters(answer())
        if not chosen or not chosen <= set(reasons):
            offered = ", ".join(f'"{letter}"' for letter in reasons)
            raise Hint(f"Return your choice as a letter in quotes. The choices are {offered}.")
        if len(right) == 1 < len(chosen):
            raise Hint("Choose just one letter.")
        if wrong := sorted(chosen - set(right)):
            raise Hint(f"({wrong[0]}) {reasons[wrong[0]]}")
        if chosen < set(right):
            raise Hint("What you chose is right, but there is more. Return every right letter.")
        return " ".join(f"({letter}) {reasons[letter]}" for letter in right)


def _letters(got: object) -> set[str]:
    """The letters in "b", "(B)", "bd", "b and d" or ["b", "d"]."""
    parts: Iterable[Any] = got if isinstance(got, list | tuple | set) else [got]
    if not all(isinstance(part, str) for part in parts):
        return set()
    return set(re.sub(r"\band\b|\W", "", " ".join(parts).lower()))
