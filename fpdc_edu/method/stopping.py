"""When a loop stops, and the warnings about how it ended."""

from __future__ import annotations

import warnings
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal, TypeVar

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
    """Centres coincide, so the labels are not to be trusted."""


class ConvergenceWarning(UserWarning):
    """A run used all its iterations without settling."""


def with_warnings(states: Iterator[State], stopping: Stopping) -> Iterator[State]:
    """Pass the states on, warning if the last one is not what it seems."""
    for state in states:
        if state.stop_reason and state.collapsed:
            _warn(_collapse_message(state), CollapseWarning)
        if state.stop_reason == "max_iter" and state.iteration > 0 and stopping.tol > 0:
            _warn(
                f"The run used all of max_iter={stopping.max_iter} iterations before it settled: "
                f"a centre last moved {state.shift:.2g}. Raise max_iter or tol; if the "
                "centres are going round in a cycle, try another start or other options.",
                ConvergenceWarning,
            )
        yield state


def _collapse_message(state: PDCState | FPDCState) -> str:
    step = final_step(state)
    if step.rule.principle == "exponential":
        cure = "The exponential principle depends on the units: try multiplying the data up."
    else:
        others = "fewer factors" if isinstance(state, FPDCState) else "FPDC, fewer variables"
        cure = f"Try {others}, fewer clusters or another start."
        if (m := lower_fuzziness(step)) and not step.rule.printed:
            cure = f"Try fuzziness={m:g}, which holds the centres apart; or {cure[4:]}"
    return (
        f"The clustering collapsed: {len(step.coinciding)} of the {len(step.centers)} centres "
        f"coincide, so the labels rest on tiny differences in probability. {cure}"
    )


def lower_fuzziness(step: PDCState) -> float | None:
    """A fuzziness well below the one at which these points collapse. None if it is too near 1."""
    above_one = min(collapsing_fuzziness(directionality(step.space)), step.rule.fuzziness) - 1
    # Some centres merge well before all do. Euclidean distance collapses at half the m − 1.
    above_one *= 0.2 if step.rule.metric == "euclidean" else 0.4
    return 1 + float(f"{above_one:.1g}") if above_one > 1e-4 else None


def _warn(message: str, category: type[Warning]) -> None:
    # The line that happens to advance a generator is no help, and Python would warn there only
    # once, however many runs collapsed.
    warnings.warn_explicit(message, category, filename="fpdc_edu", lineno=0, module="fpdc_edu")
