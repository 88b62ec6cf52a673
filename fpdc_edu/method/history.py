"""The loops' bookkeeping: count the steps, measure each move, and make the states."""

from __future__ import annotations

from math import inf

from .data import Data, Space
from .formulas import largest_move
from .rules import Clusters, Rule, Sums
from .states import FPDCState, PDCState, Placement
from .stopping import Stopping
from .subspaces import Subspace
from .tucker import Factors


class StepHistory:
    """Of one run of PDC."""

    def __init__(self, space: Space, rule: Rule, stopping: Stopping) -> None:
        self.space, self.rule, self.stopping = space, rule, stopping
        self.last: PDCState | None = None

    def record(self, clusters: Clusters, sums: Sums) -> PDCState:
        iteration, shift = 0, 0.0
        if self.last is not None:
            iteration = self.last.iteration + 1
            shift = largest_move(self.last.centers, clusters.centers)
        self.last = PDCState(
            self.space,
            clusters,
            self.rule,
            iteration=iteration,
            jdf=float(sums.notes["jdf"]),
            objective=self.rule.objective(sums.notes, clusters),
            shift=shift,
            stop_reason=self.stopping.reason(iteration, shift / self.space.scale),
        )
        return self.last


class PassHistory:
    """Of one run of FPDC."""

    def __init__(
        self, data: Data, start: Clusters, subspace: Subspace, rule: Rule, stopping: Stopping
    ) -> None:
        self.subspace, self.stopping = subspace, stopping
        self.last = Placement(Space(data), start, rule)
        """Where the last pass's PDC ended. Before the first pass, the start."""
        self.centers, self.passes, self.objective = start.centers, 0, inf

    def record(self, factors: Factors, inner: list[PDCState], clusters: Clusters) -> FPDCState:
        objective = self.subspace.objective(factors, inner[-1], clusters.centers)
        shift = largest_move(self.centers, clusters.centers)
        self.passes += 1
        state = FPDCState(
            iteration=self.passes,
            start_centers=self.centers,
            tensor_kind=self.subspace.kind,
            factors=factors,
            inner=tuple(inner),
            centers=clusters.centers,
            objective=objective,
            shift=shift,
            stop_reason=self.stopping.reason(self.passes, shift, fell=objective < self.objective),
        )
        self.last, self.centers, self.objective = inner[-1], clusters.centers, objective
        return state
