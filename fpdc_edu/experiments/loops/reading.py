"""Reading the steps that a learner's loop yields, and saying what is wrong with one."""

from __future__ import annotations

import traceback
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from itertools import count, islice
from pathlib import Path
from typing import Any, TypeAlias, TypeVar

import numpy as np

from ...method.data import Array, read_only
from ...method.states import State

Fields: TypeAlias = dict[str, Any]
"""One step, by the textbook's names. Its arrays are private copies."""
Item = TypeVar("Item")

OF_A_STEP = ("centers", "distances", "probabilities", "weights", "jdf")
OF_A_PASS = ("tensor", "tucker", "loadings", "inner")
MOST_STEPS = 2000
PATIENCE = 25
"""A loop that goes on for this many steps after it has settled is taken to be endless."""


class Slip(ValueError):
    """A step cannot be read or shown. The message gives the cause."""


@dataclass(frozen=True)
class Report:
    """What there is to say of a loop. It grows as the steps are read."""

    remarks: dict[str, str] = field(default_factory=dict)
    """The first sentence about each kind of slip."""
    departures: set[str] = field(default_factory=set)
    """The fields that do not follow plain PDC's formulas. "lift" is a pass's centres."""


class Loop:
    """Iterates over a loop's steps, copying each as it comes."""

    def __init__(self, steps: Iterable[Any], data: Any = None) -> None:
        self.report = Report()
        self.number, self.unit = 0, "Step"
        """Of the step in hand. FPDC counts passes, from 1."""
        self._items, self._data = iter(steps), data
        self._before: tuple[Any, Array] | None = None

    def __iter__(self) -> Iterator[Fields | State]:
        for index in count():
            self.number += index > 0
            try:
                item = next(self._items)
            except StopIteration:
                return
            except Exception as error:
                if not index:  # there is nothing else to show, and the traceback says the most
                    error.add_note("The loop raised this before it yielded its first step.")
                    raise
                raise Slip(_raised(error)) from error
            if isinstance(item, State):
                self.number = item.iteration
                self.unit = "Pass" if hasattr(item, "loadings") else "Step"
                yield item
                continue
            given = _by_name(item)
            if "loadings" in given:
                self.number, self.unit = max(self.number, 1), "Pass"
            fields = self._copied(given)
            self._watch_for_changes_in_place(given["centers"], fields["centers"])
            yield fields

    def remark(self, kind: str, text: str) -> None:
        self.report.remarks.setdefault(kind, f"{self.unit} {self.number}: {text}")

    def _copied(self, given: Mapping[Any, Any]) -> Fields:
        if "centers" not in given:
            keys = ", ".join(map(repr, given)) or "no keys"
            raise Slip(f"the dict needs the key 'centers', but has {keys}.")
        known = OF_A_STEP + OF_A_PASS * ("loadings" in given)
        if others := [repr(key) for key in given if key not in known]:
            self.remark(
                "keys", f"nothing reads {', '.join(others)}; the keys are {', '.join(known)}."
            )
        fields: Fields = {}
        for name in (name for name in known if name in given):
            if name == "tucker":
                fields[name] = _decomposition(given[name])
            elif name == "inner":
                fields[name] = self._inner(given[name])
            else:
                fields[name] = _numbers(name, given[name])
        if "loadings" in fields and fields["loadings"].ndim == 1:
            fields["loadings"] = fields["loadings"][:, None]
        return {name: value for name, value in fields.items() if name != "inner" or value}

    def _inner(self, steps: Any) -> list[Fields]:
        if not isinstance(steps, Iterable) or isinstance(steps, Mapping):
            raise Slip("'inner' must be a list of the pass's PDC steps.")
        try:
            return [self._copied(_by_name(step)) for step in islice(steps, MOST_STEPS)]
        except Slip as slip:
            raise Slip(f"in 'inner', {slip}") from slip
        except Exception as error:
            raise Slip(f"in 'inner', {_raised(error)}") from error

    def _watch_for_changes_in_place(self, given: Any, centers: Array) -> None:
        before, self._before = self._before, (given, centers)
        if before is None or not (given is before[0] or _overlap(given, before[0])):
            return
        if np.array_equal(centers, before[1]):
            if self.number <= 1 + (self.unit == "Pass"):
                self.remark(
                    "in place",
                    "the centres are the same array as before. Either the loop never assigns new "
                    "ones, or it changes them in place and a list kept only their last values: "
                    "yield centers.copy().",
                )
            return
        harm = "Each step was copied here, but list() would keep only the last: yield a copy."
        if _overlap(given, self._data):
            harm = "They are rows of the data, which changed with them: start from a copy."
        elif isinstance(given, np.ndarray) and given.dtype.kind in "iu":
            harm = "Their array holds whole numbers, so the fractions are lost: start from floats."
        self.remark("in place", f"the centres were changed in place. {harm}")


def check_iterable(steps: Any, argument: str) -> Iterable[Any]:
    """A run's steps. A fitted estimator stands for its states, and one step for a run of one."""
    steps = getattr(steps, "states_", steps)
    if isinstance(steps, State) or is_one_step(steps):
        return [steps]
    if isinstance(steps, Iterable) and not isinstance(steps, str | Mapping):
        return steps
    hint = ""
    if callable(steps):
        hint = f" Call it first, as in {getattr(steps, '__name__', 'my_pdc')}(X, centers)."
    elif steps is None:
        hint = " Does your function yield its centres?"
    raise TypeError(
        f"{argument} takes the states of a run, such as fe.pdc_steps(X, 3), a fitted estimator, "
        f"or the steps of a loop of your own; got {type(steps).__name__}.{hint}"
    )


def is_one_step(thing: Any) -> bool:
    """Whether it is a dict like the textbook's, and not a dict of named runs."""
    return isinstance(thing, Mapping) and "centers" in thing


def until_endless(
    items: Iterable[Item], settled: Callable[[Item], bool], cut: Callable[[Item], None]
) -> Iterator[Item]:
    """All the items. If they stay settled for long, `cut` is told of the first, which ends them."""
    held: list[Item] = []
    try:
        for item in items:
            held.append(item)
            if not settled(item):
                yield from held
                held = []
            elif len(held) > PATIENCE:
                cut(held[0])
                del held[1:]
                break
    except Slip:
        yield from held
        raise
    yield from held


def _by_name(item: Any) -> Mapping[Any, Any]:
    if isinstance(item, Mapping):
        named = dict(item)
    elif hasattr(item, "centers") and not hasattr(item, "shape"):  # a named tuple, say
        named = {name: getattr(item, name, None) for name in OF_A_STEP + OF_A_PASS}
    else:
        return {"centers": item}
    if "centres" in named and "centers" not in named:
        named["centers"] = named.pop("centres")
    return {key: value for key, value in named.items() if value is not None or key == "centers"}


def _numbers(name: str, value: Any) -> Array:
    if value is None or value is Ellipsis:
        raise Slip(
            f"{name!r} is {'None' if value is None else '...'}. Is a line or a return missing?"
        )
    try:
        if np.iscomplexobj(value):
            if np.imag(value).any():
                raise Slip(f"{name!r} holds complex numbers. For eigenvectors, use np.linalg.eigh.")
            value = np.real(value)
        return read_only(np.array(value, dtype=np.float64))
    except Slip:
        raise
    except (TypeError, ValueError) as error:
        several = " To yield several things, use a dict: {'centers': ..., 'probabilities': ...}."
        raise Slip(
            f"{name!r} must be an array of numbers, but is a {type(value).__name__} that does not "
            f"make one.{several * isinstance(value, tuple)}"
        ) from error


def _decomposition(value: Any) -> tuple[Array, ...]:
    """The core, U, B and V."""
    try:
        core, (U, B, V) = value
    except (TypeError, ValueError) as error:
        raise Slip("'tucker' must be (core, (U, B, V)), as TensorLy returns it.") from error
    return tuple(_numbers("tucker", part) for part in (core, U, B, V))


def _overlap(a: Any, b: Any) -> bool:
    return isinstance(a, np.ndarray) and isinstance(b, np.ndarray) and np.shares_memory(a, b)


def _raised(error: Exception) -> str:
    """The error, with the last line on the way to it that the learner wrote."""
    libraries = (
        Path(__file__).parents[2],
        Path(np.__file__).parents[1],
        Path(traceback.__file__).parent,
    )
    calls = [
        call
        for call in traceback.extract_tb(error.__traceback__)
        if not any(map(Path(call.filename).is_relative_to, libraries))
    ]
    where = [f" in {c.name}, line {c.lineno}" + f" ({c.line})" * bool(c.line) for c in calls[-1:]]
    said = f": {str(error).strip().rstrip('.')[:200]}" * bool(str(error))
    return f"the loop raised {type(error).__name__}{''.join(where)}{said}."
