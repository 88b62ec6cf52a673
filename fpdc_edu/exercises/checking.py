"""How an exercise is checked: call the learner's function on several inputs, and hint."""

from __future__ import annotations

import copy
import sys
import traceback
from collections.abc import Callable, Generator, Iterator
from dataclasses import dataclass
from itertools import islice
from typing import Any, Literal, TypeAlias

import numpy as np

from ..method.data import Array

Answer: TypeAlias = Callable[..., Any]
Check: TypeAlias = Callable[[Answer], str]
"""Calls the answer, raises `Hint` at the first fault, and otherwise returns a word of praise."""
Kind: TypeAlias = Literal["write", "choose", "mend", "build"]
"""What the learner does: writes a function, chooses a claim, mends a bug, or builds an example."""

CHECKS: dict[str, Check] = {}
KINDS: dict[str, Kind] = {}
_SPELLED = {"✓": "[ok]", "✗": "[x]", "…": "...", "−": "-", "×": "x", "·": "*", "²": "^2", "′": "'"}
_SPELLED |= {"ᵀ": ".T", "√": "sqrt", "λ": "lambda", "φ": "phi"}


class Hint(Exception):
    """What is wrong with an answer, and where to look."""


class Unwritten(Exception):
    """The answer is still the stub. It may say how, to follow the function's name."""


@dataclass(frozen=True, repr=False)
class Verdict:
    """The outcome of `check`. It shows as one short message.

    Attributes
    ----------
    status : "passed", "failed" or "unwritten"
        "unwritten" means that the function is still as the lesson gave it.
    message : str
        A word of praise, or a hint.

    Examples
    --------
    >>> def first_probability(d0, d1): ...
    >>> check(first_probability).status
    'unwritten'
    """

    status: Literal["passed", "failed", "unwritten"]
    message: str

    def __repr__(self) -> str:
        mark = {"passed": "✓ Right.", "failed": "✗ Not yet.", "unwritten": "… Your turn."}
        return _printable(f"{mark[self.status]} {self.message}")


def _printable(text: str) -> str:
    """`text` with the signs spelled out that standard output cannot encode, as on Windows."""
    encoding = getattr(sys.stdout, "encoding", None) or "utf-8"
    spelled = "".join(c if c.encode(encoding, "ignore") else _SPELLED.get(c, c) for c in text)
    return spelled.encode(encoding, "backslashreplace").decode(encoding)


def exercise(name: str, kind: Kind = "write") -> Callable[[Check], Check]:
    """Register the check for the function that a lesson asks the learner to call `name`."""

    def register(function: Check) -> Check:
        if CHECKS.setdefault(name, function) is not function:
            raise ValueError(f"Two exercises are called {name!r}.")
        KINDS[name] = kind
        return function

    return register


def check(answer: Answer) -> Verdict:
    """Try your function on several inputs, and say whether it is right or what to look at.

    Parameters
    ----------
    answer : function
        The exercise is recognised by the function's name, so keep the name that the lesson gives.

    Returns
    -------
    Verdict
        It shows as one short message. An error in your function becomes a hint.

    Examples
    --------
    >>> def first_probability(d0, d1):
    ...     return d0 / (d0 + d1)
    >>> check(first_probability).message
    'That is p1: the nearer centre should get the larger probability.'
    """
    name = getattr(answer, "__name__", None)
    if not callable(answer) or name not in CHECKS:
        raise ValueError(
            "check takes the exercise's function itself, under the name that the lesson gives "
            f"it: check(name), not check(name(...)). It got {name or type(answer).__name__!r}."
        )
    try:
        with np.errstate(all="ignore"):
            return Verdict("passed", _printable(CHECKS[name](_watched(answer))))
    except Unwritten as stub:
        lack = str(stub) or "returns nothing yet"
        return Verdict("unwritten", f"{name} {lack}. Fill it in and run again.")
    except Hint as hint:
        return Verdict("failed", _printable(str(hint)))


def expect(
    got: Any, right: Any, otherwise: str, slips: dict[str, Any] | None = None, within: float = 1e-9
) -> None:
    """Raise a `Hint` unless `got` is close to `right`.

    `slips` maps a hint to the value that a usual mistake gives. `otherwise` is the hint when
    none of them fits. `within` is the rounding error allowed in a value near zero.
    """
    value = numbers(got, otherwise)

    def matches(other: Any) -> bool:
        return value.shape == np.shape(other) and np.allclose(value, other, 1e-6, within, True)

    if matches(right):
        return
    for hint, slip in (slips or {}).items():
        if matches(slip):
            raise Hint(hint)
    if value.shape != np.shape(right):
        wanted = f"the shape {np.shape(right)}" if np.ndim(right) else "one number"
        raise Hint(f"Expected {wanted}, but got the shape {value.shape}. {otherwise}")
    raise Hint(otherwise if np.isfinite(value).all() else f"Got NaN or infinity. {otherwise}")


def numbers(got: Any, advice: str) -> Array:
    """`got` as an array, or a `Hint` that ends in `advice`."""
    try:
        return np.array(got, dtype=np.float64)
    except (TypeError, ValueError):
        raise Hint(f"Expected numbers, but got a {type(got).__name__}. {advice}") from None


def table(got: Any, rows: int | None, columns: int | None, advice: str) -> Array:
    """A table of finite numbers that the learner built. A size of `None` is theirs to choose."""
    value = numbers(got, advice)
    is_table = value.ndim == 2 and value.size > 0
    if not is_table or value.shape != (rows or value.shape[0], columns or value.shape[1]):
        raise Hint(f"Got the shape {value.shape}. {advice}")
    if not np.isfinite(value).all():
        raise Hint(f"Got NaN or infinity. {advice}")
    return value


def yielded(got: Any, most: int) -> list[Any]:
    """Copies of a generator's first values, since it may go on to change them."""
    if not isinstance(got, Iterator):
        raise Hint("Make it a generator: hand over each value with yield, not return.")
    if not (items := [copy.deepcopy(item) for item in islice(got, most)]):
        raise Hint("The generator ended without yielding anything.")
    return items


def _watched(answer: Answer) -> Answer:
    """`answer`, given copies of its arguments, and with its errors turned into hints."""

    def call(*args: Any, **kwargs: Any) -> Any:
        result = _attempt(lambda: answer(*copy.deepcopy(args), **copy.deepcopy(kwargs)))
        if result is None or result is ...:
            raise Unwritten
        return watched_items(result) if isinstance(result, Generator) else result

    def watched_items(items: Iterator[Any]) -> Iterator[Any]:
        while item := _attempt(lambda: list(islice(items, 1))):
            yield item[0]

    return call


def _attempt(action: Callable[[], Any]) -> Any:
    try:
        return action()
    except Exception as error:
        outside = [f for f in traceback.extract_tb(error.__traceback__) if f.filename != __file__]
        where = f" at `{outside[0].line}`" if outside and outside[0].line else ""
        raise Hint(f"Your code raised {type(error).__name__}{where}: {error}") from error
