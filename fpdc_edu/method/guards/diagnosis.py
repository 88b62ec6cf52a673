"""Warnings about the way a run ended."""

from __future__ import annotations

import warnings
from collections.abc import Iterator
from typing import TypeVar

from ..distances import EUCLIDEAN
from ..states import FPDCState, PDCState, final_step
from ..stopping import Stopping
from ..variants import Exponential, PrintedWeights
from ..variants.fuzzy import collapsing_fuzziness, directionality

State = TypeVar("State", PDCState, FPDCState)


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
    if isinstance(step.rule, Exponential):
        cure = "The exponential principle depends on the units: try multiplying the data up."
    else:
        others = "fewer factors" if isinstance(state, FPDCState) else "FPDC, fewer variables"
        cure = f"Try {others}, fewer clusters or another start."
        if (m := _firmer(step)) and not isinstance(step.rule, PrintedWeights):
            cure = f"Try fuzziness={m:g}, which holds the centres apart; or {cure[4:]}"
    return (
        f"The clustering collapsed: {len(step.coinciding)} of the {len(step.centers)} centres "
        f"coincide, so the labels rest on tiny differences in probability. {cure}"
    )


def _firmer(step: PDCState) -> float | None:
    """A fuzziness well below the one at which these points collapse. None if it is too near 1."""
    above_one = min(collapsing_fuzziness(directionality(step.space)), step.rule.fuzziness) - 1
    # Some centres merge well before all do. Euclidean distance collapses at half the m − 1.
    above_one *= 0.2 if step.rule.distance == EUCLIDEAN else 0.4
    return 1 + float(f"{above_one:.1g}") if above_one > 1e-4 else None


def _warn(message: str, category: type[Warning]) -> None:
    # The line that happens to advance a generator is no help, and Python would warn there only
    # once, however many runs collapsed.
    warnings.warn_explicit(message, category, filename="fpdc_edu", lineno=0, module="fpdc_edu")
