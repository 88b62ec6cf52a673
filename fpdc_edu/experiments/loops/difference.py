"""Where two runs first part."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import chain, islice
from typing import Any, TypeAlias

import numpy as np

from ...method.data import Array
from ...method.states import FPDCState, PDCState, State, final_step
from ...method.stopping import TOL
from ...method.tucker import nearest_orthonormal
from ...method.validation import check_number
from .reading import MOST_STEPS, OF_A_STEP, PATIENCE, Fields, Loop, Slip, check_iterable
from .states import Supplied

Step: TypeAlias = Fields | State | Slip

_IN_A_PASS = ("tensor", "loadings", "inner", "distances", "probabilities", "jdf", "centers")
"""In the order in which they are worked out, so that a cause is found before its effects."""
_AXES = {
    "centers": ("centre", "column"),
    "tensor": ("point", "variable", "centre"),
    "loadings": ("variable", "factor"),
}


@dataclass(frozen=True, eq=False, repr=False)
class Difference:
    """The first place at which two runs part. It prints as a sentence.

    Attributes
    ----------
    step : int
        PDC's step, 0 being the start; or FPDC's pass, from 1.
    field : str
        Such as "centers" or "probabilities". It is "length" if one run ends while the other still
        moves, and "error" if a step could not be read.
    mine, theirs : object
        The two values of that field. For "length", the run that has ended has None.
    sentence : str
        What differs, with both values at the entry that differs most.
    inner_step : int or None
        If `field` is "inner", the PDC step within the pass.
    """

    step: int
    field: str
    mine: Any
    theirs: Any
    sentence: str
    inner_step: int | None = None

    def __repr__(self) -> str:
        return self.sentence


def first_difference(
    mine: Any, theirs: Any, *, tol: float = 1e-3, names: tuple[str, str] = ("mine", "theirs")
) -> Difference | None:
    """Find the first step, and the field in it, at which two runs differ.

    Only the fields that both runs have are compared. A sign or a rotation of the factors is no
    difference. Nor is a run that goes on after both have settled, so a loop may be endless.

    Parameters
    ----------
    mine, theirs : iterable or fitted estimator
        Each yields K × J centres, dicts like those of `fe.textbook`, or states. PDC yields its
        start first, and FPDC may. A generator is used up, so call its function again to play it.
    tol : float
        The largest gap that does not count, as a share of the field's usual size: for centres,
        the data's spread; for probabilities, 1.
    names : (str, str)
        What the sentence calls the two runs.

    Returns
    -------
    Difference or None
        None if the runs agree. Otherwise it has `step`, `field`, `mine` and `theirs`, and prints
        as a sentence.

    Examples
    --------
    >>> import fpdc_edu as fe
    >>> X, start = [[0.0], [1.0], [9.0], [10.0]], [[4.0], [5.0]]
    >>> print(first_difference(fe.textbook.pdc(X, start), fe.pdc_steps(X, 2, init=start)))
    None
    >>> first_difference([start, [[3.0], [6.0]]], fe.pdc_steps(X, 2, init=start))
    Step 1: 'centers' differs. At centre 1, column 0, mine has 6 and theirs has 6.945.
    """
    tol = check_number("tol", tol)
    if mine is theirs and isinstance(mine, Iterator):
        raise ValueError("mine and theirs are one generator: call its function once for each.")
    loops = [Loop(check_iterable(run, "first_difference")) for run in (mine, theirs)]
    # Both starts are read before either loop goes on, and perhaps changes a start that they share.
    runs = [_started(loop, name) for loop, name in zip(loops, names, strict=True)]
    heads = [list(islice(run, 2)) for run in runs]
    comparison = _Comparison(tol, names, _spread(heads[1][0], heads[0][0]))
    passes = any(_get(step, "loadings") is not None for head in heads for step in head)
    if passes:
        heads = [comparison.without_start(*pair) for pair in (heads, heads[::-1])]
    kind = FPDCState if passes else PDCState
    first = next((h[0].iteration for h in heads if h and isinstance(h[0], kind)), int(passes))
    a, b = (chain(*parts) for parts in zip(heads, runs, strict=True))
    found = comparison.runs(a, b, first, "Pass" if passes else "Step")
    if found is None:
        return None
    hints = [text for loop in loops if (text := loop.report.remarks.get("in place"))]
    if not passes and found.step == 0 and comparison.same_centers(heads[0][0], heads[1][-1]):
        hints += ["The first run is one step ahead: yield the start before the first update."] * (
            found.field == "centers"
        )
    return replace(found, sentence=" ".join([found.sentence, *hints]))


@dataclass(frozen=True)
class _Comparison:
    tol: float
    names: tuple[str, str]
    spread: float

    def runs(
        self, mine: Iterator[Step], theirs: Iterator[Step], first: int, unit: str
    ) -> Difference | None:
        before: tuple[Step, Step] | None = None
        still = 0
        for number in range(first, first + MOST_STEPS):
            a, b = next(mine, None), next(theirs, None)
            label = f"{unit} {number}"
            for name, step in zip(self.names, (a, b), strict=True):
                if isinstance(step, Slip):
                    return Difference(number, "error", a, b, f"{label} of {name}: {step}")
            if a is None or b is None:
                going_on = b if a is None else a
                if going_on is None or (before and self.same_centers(going_on, before[a is None])):
                    return None
                ended, other = self.names if a is None else self.names[::-1]
                sentence = f"{label}: {ended} has ended, but {other} goes on and still moves."
                sentence += " Until then they agree." * bool(before)
                return Difference(
                    number, "length", _get(a, "centers"), _get(b, "centers"), sentence
                )
            fields = _IN_A_PASS if unit == "Pass" else OF_A_STEP
            found = [each for name in fields if (each := self._field(name, a, b, number, label))]
            # Later passes start a rounding error apart, and centres that nearly coincide
            # magnify that for a while. So there the inner steps count only if the end differs.
            if found and not (before and [each.field for each in found] == ["inner"]):
                return found[0]
            settled = before and self.same_centers(b, before[1], TOL)
            still, before = still + 1 if settled else 0, (a, b)
            if still > PATIENCE:
                break
        return None

    def same_centers(self, a: Step, b: Step, tol: float | None = None) -> bool:
        x, y = (np.squeeze(_get(step, "centers")) for step in (a, b))
        if isinstance(a, Slip) or isinstance(b, Slip) or x.shape != y.shape:
            return False
        return bool((np.abs(x - y) <= (tol or self.tol) * self.spread).all())

    def without_start(self, head: list[Step], other: list[Step]) -> list[Step]:
        """The first passes of a run of FPDC, which may have yielded its start before them."""
        start, theirs = head[0], other[0]
        if _get(start, "loadings") is not None:
            return head
        if _get(head[-1], "loadings") is not None:
            return head[1:]
        # Bare centres: the first are the start if the other run began from them.
        if (inner := _get(theirs, "inner")) and len(B := _get(theirs, "loadings")):
            centers = _get(start, "centers")
            if centers.shape[1:] == (len(B),) and not self.same_centers(start, theirs):
                return head[self.same_centers({"centers": centers @ B}, inner[0]) :]
            return head
        return head[_get(theirs, "loadings") is None and self.same_centers(start, theirs) :]

    def _field(self, name: str, a: Step, b: Step, number: int, label: str) -> Difference | None:
        if (mine := _get(a, name)) is None or (theirs := _get(b, name)) is None:
            return None
        if name == "inner":
            return self._inner(a, b, number, label)
        gap = self._gap(name, np.asarray(mine), np.asarray(theirs))
        return Difference(number, name, mine, theirs, f"{label}: {name!r} {gap}") if gap else None

    def _inner(self, a: Step, b: Step, number: int, label: str) -> Difference | None:
        """The first run's centres are turned to the second's factors, and to its origin."""
        mine, theirs = list(_get(a, "inner")), _get(b, "inner")
        A, B, start = _get(a, "loadings"), _get(b, "loadings"), _get(theirs[0], "centers")
        if self._gap("loadings", A, B):
            return None
        turn = nearest_orthonormal(A.T @ B)
        steps = [{name: _get(step, name) for name in OF_A_STEP} for step in mine]
        if all(step["centers"].shape == start.shape for step in steps):
            offset = (start - steps[0]["centers"] @ turn).mean(axis=0)
            steps = [step | {"centers": step["centers"] @ turn + offset} for step in steps]
        within = replace(self, spread=self.spread * float(np.linalg.norm(B, 2)))
        found = within.runs(iter(steps), iter(theirs), 0, f"{label}, inner step")
        return found and replace(found, step=number, field="inner", inner_step=found.step)

    def _gap(self, name: str, mine: Array, theirs: Array) -> str:
        """How two values differ, as the end of a sentence. Empty if they do not."""
        me, them = self.names
        if mine.shape != theirs.shape:
            if mine.squeeze().shape != theirs.squeeze().shape:
                hint = ", its transpose" * (mine.T.shape == theirs.shape)
                return f"has the shape {mine.shape} in {me}, and {theirs.shape} in {them}{hint}."
            mine = mine.reshape(theirs.shape)
        finite, how = np.isfinite(mine).all() and np.isfinite(theirs).all(), "differs"
        if name == "loadings" and finite:
            mine = mine @ nearest_orthonormal(mine.T @ theirs)
            how = "differs, even with the factors turned to match"
        size: Any = self.spread if name in ("centers", "tensor") else 1.0
        if name == "loadings":
            size = np.linalg.norm(theirs, axis=0)
        elif name in ("distances", "jdf", "weights"):
            size = np.abs(theirs) + np.abs(theirs).mean() + 1e-9 * self.spread**2 * (name == "jdf")
        with np.errstate(all="ignore"):
            gaps = np.where(mine == theirs, 0, np.abs(mine - theirs) / size)
        if not gaps.size or (gaps <= self.tol).all():
            return ""
        at = np.unravel_index(gaps.argmax(), gaps.shape)  # the first NaN, if there is one
        axes = _AXES.get(name, ("point", "centre"))
        where = ", ".join(f"{axis} {i}" for axis, i in zip(axes, at, strict=False))
        digits = next((d for d in range(4, 17) if f"{mine[at]:.{d}g}" != f"{theirs[at]:.{d}g}"), 4)
        values = f"{me} has {mine[at]:.{digits}g} and {them} has {theirs[at]:.{digits}g}"
        return f"{how}. At {where}, {values}." if where else f"{how}: {values}."


def _started(loop: Loop, name: str) -> Iterator[Step]:
    """A loop's steps, of which the first has been read. One that cannot be read ends them."""

    def steps() -> Iterable[Step]:
        try:
            yield from loop
        except Slip as slip:
            yield slip

    items = iter(steps())
    if (first := next(items, None)) is None:
        raise ValueError(
            f"{name} has no steps. A generator can be run through only once: call its function "
            "again, or keep the steps in a list."
        )
    return chain([first], items)


def _get(step: Step | None, name: str) -> Any:
    """A field of a step; None if it has none, or if it was only filled in."""
    if isinstance(step, dict):
        return step.get(name)
    if isinstance(step, Supplied) and name not in step.supplied:
        return None
    return getattr(step, name, None)


def _spread(*steps: Step) -> float:
    """The data's, if a step knows it. Otherwise a length of about that size."""
    for step in steps:
        if isinstance(step, State):
            return final_step(step).space.data.spread or 1.0
    for name in ("tensor", "distances", "centers"):
        for values in (_get(step, name) for step in steps):
            if values is None or values.ndim < 2 or not np.isfinite(values).all():
                continue
            if name == "distances":
                return float(np.sqrt(np.abs(values).mean())) or 1.0
            if size := float(np.linalg.norm(values.std(axis=0)) / np.sqrt(values[0, 0].size)):
                return size
    return 1.0
