"""When a loop stops, and the warnings about how it ended."""

from __future__ import annotations

import warnings
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal, TypeVar

from ..messages import Either, Message, Option
from .states import FPDCState, PDCState, StopReason, final_step
from .variants.fuzzy import collapsing_fuzziness, directionality

State = TypeVar("State", PDCState, FPDCState)

TOL = 1e-5
PDC_MAX_ITER = 500
FPDC_MAX_ITER = 100


@dataclass(frozen=True)
class Stopping:
    """When a loop ends: as `stop` says, or after `max_iter` iterations."""

    spread: float
    tol: float = TOL
    max_iter: int = PDC_MAX_ITER
    stop: Literal["centers", "jdf"] = "centers"
    """When no centre moves more than `tol` times the `spread`, or the objective fails to fall."""

    def reason(self, iteration: int, shift: float, fell: bool = True) -> StopReason | None:
        """Why the loop ends at this iteration. None if it goes on."""
        if self.stop == "jdf":
            if not fell:
                return "jdf"
        elif self.tol > 0 and iteration > 0 and shift <= self.tol * self.spread:
            return "converged"
        return "max_iter" if iteration >= self.max_iter else None

    @property
    def inner(self) -> Stopping:
        """The rule for the PDC inside each pass of FPDC, which always runs until it settles."""
        return Stopping(self.spread, self.tol or TOL)


class CollapseWarning(UserWarning):
    """A run ended with centres that coincide, so its labels are not to be trusted.

    Among many noisy variables, the centres slide to the data's mean and every probability becomes
    1/K. The message suggests a cure, such as a lower `fuzziness`.

    Examples
    --------
    >>> import warnings
    >>> import fpdc_edu as fe
    >>> with warnings.catch_warnings(record=True, action="always") as caught:
    ...     *_, last = fe.pdc_steps(fe.datasets.digits(), 5, random_state=0)
    >>> last.collapsed, caught[0].category.__name__
    (True, 'CollapseWarning')
    """


class ConvergenceWarning(UserWarning):
    """A run used all of `max_iter` before its centres settled.

    A run with `tol=0` has asked for just that, and gives no warning.

    Examples
    --------
    >>> import warnings
    >>> import fpdc_edu as fe
    >>> with warnings.catch_warnings(record=True, action="always") as caught:
    ...     *_, last = fe.pdc_steps(fe.datasets.iris(), 3, max_iter=2, random_state=0)
    >>> last.stop_reason, caught[0].category.__name__
    ('max_iter', 'ConvergenceWarning')
    """


def with_warnings(states: Iterator[State], stopping: Stopping) -> Iterator[State]:
    """Pass the states on, with a warning if the last has collapsed or has not settled."""
    for state in states:
        if state.stop_reason and state.collapsed:
            _warn(CollapseWarning(_collapse_message(state)))
        if state.stop_reason == "max_iter" and state.iteration > 0 and stopping.tol > 0:
            _warn(ConvergenceWarning(_convergence_message(state)))
        yield state


def _convergence_message(state: PDCState | FPDCState) -> Message:
    return Message(
        "The run used all of ",
        Either("max_iter=", command="its "),
        f"{state.iteration} iterations before it settled: a centre last moved {state.shift:.2g}. ",
        Either("Raise max_iter or tol", command="Try fewer clusters"),
        "; if the centres are going round in a cycle, try ",
        Either("another start or other options", command="another --seed"),
        ".",
    )


def _collapse_message(state: PDCState | FPDCState) -> Message:
    step = final_step(state)
    fault = (
        f"The clustering collapsed: {len(step.coinciding)} of the {len(step.centers)} centres "
        "coincide, so the labels rest on tiny differences in probability. "
    )
    if step.rule.principle == "exponential":
        cure = "The exponential principle depends on the units: try multiplying the data up."
        return Message(fault, cure)
    cures: list[str | Option | Either] = []
    if (m := lower_fuzziness(step)) and not step.rule.printed:
        cures += [Option("fuzziness", round(m, 5)), ", which holds the centres apart; or "]
    if isinstance(state, FPDCState):
        cures += ["fewer factors"]
    else:
        cures += [Either("FPDC", command="--method fpdc"), ", fewer variables"]
    again = Either("another start", command="another --seed")
    return Message(fault, "Try ", *cures, ", fewer clusters or ", again, ".")


def lower_fuzziness(step: PDCState) -> float | None:
    """A fuzziness well below the one at which these points collapse. None if it is too near 1."""
    above_one = min(collapsing_fuzziness(directionality(step.space)), step.rule.fuzziness) - 1
    # Some centres merge well before all do. Euclidean distance collapses at half the m − 1.
    above_one *= 0.2 if step.rule.metric == "euclidean" else 0.4
    return 1 + float(f"{above_one:.1g}") if above_one > 1e-4 else None


def _warn(warning: Warning) -> None:
    # The line that happens to advance a generator is no help, and Python would warn there only
    # once, however many runs collapsed.
    warnings.warn_explicit(warning, type(warning), filename="fpdc_edu", lineno=0, module="fpdc_edu")
