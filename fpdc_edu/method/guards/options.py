"""From the generators' keywords to the small objects that the loops call."""

from __future__ import annotations

from typing import Any, get_args

import numpy as np

from ..arrays import Array
from ..data import Data
from ..distances import EUCLIDEAN, PRINTED, SQUARED, Distance, Guarded
from ..rules import Rule
from ..stopping import PapersStopping, Stopping
from ..subspaces import JointSubspace, Subspace, TuckerSubspace
from ..tensors import TensorKind
from ..tucker import default_factors
from ..variants import Exponential, PrintedWeights, SizeAdjusted
from .checks import check_choice, check_n_factors, check_number, check_ranks, check_whole
from .memory import require_memory


def choose_rule(data: Data, distance: Any, weights: Any, principle: Any, adjust_sizes: Any) -> Rule:
    printed = check_choice("weights", weights, ("matched", "printed")) == "printed"
    exponential = check_choice("principle", principle, ("inverse", "exponential")) == "exponential"
    if not isinstance(adjust_sizes, bool | np.bool_):
        raise ValueError(f"adjust_sizes must be True or False; got {adjust_sizes!r}.")
    if exponential and adjust_sizes:
        raise ValueError(
            "adjust_sizes=True cannot go with principle='exponential': its sizes are derived "
            "from the principle that p·d is constant. Choose one of the two."
        )
    if printed and (exponential or adjust_sizes or isinstance(distance, Distance)):
        raise ValueError(
            "weights='printed' shows the paper's weight in plain PDC. A custom distance, "
            "principle='exponential' and adjust_sizes=True each need their own weights to "
            "descend, so leave weights='matched'."
        )
    rule = Exponential if exponential else SizeAdjusted if adjust_sizes else Rule
    if isinstance(distance, Distance):
        return rule(_guarded(distance, data))
    if check_choice("distance", distance, ("squared", "euclidean"), "or a Distance") == "euclidean":
        return rule(EUCLIDEAN, floor=data.resolution)  # here the printed weight is the right one
    return PrintedWeights(PRINTED, floor=data.resolution**2) if printed else rule(SQUARED)


def choose_stopping(data: Data, max_iter: Any, tol: Any, stop: Any, first: int) -> Stopping:
    rules = {"centers": Stopping, "jdf": PapersStopping}
    stopping = rules[check_choice("stop", stop, rules)]
    return stopping(data.spread, check_number("tol", tol), check_whole("max_iter", max_iter, first))


def choose_subspace(
    data: Data, start: Array, rule: Rule, subspace: Any, tensor: Any, n_factors: Any, ranks: Any
) -> Subspace:
    kind: TensorKind = check_choice("tensor", tensor, get_args(TensorKind))
    (n, J), K = data.X.shape, len(start)
    if ranks is not None and n_factors is not None:
        raise ValueError("Give n_factors or ranks=(R, Q, S), not both: Q is the number of factors.")
    Q = default_factors(K) if n_factors is None else check_n_factors(n_factors, J)
    if check_choice("subspace", subspace, ("tucker", "joint")) == "joint":
        if kind == "absolute" or ranks is not None:
            raise ValueError(
                "subspace='joint' makes no Tucker3 decomposition, so tensor='absolute' and ranks "
                "mean nothing to it. Leave them out, and set n_factors."
            )
        if rule != Rule(SQUARED):
            raise ValueError(
                "subspace='joint' adds the JDF to a squared residual, and descends only with "
                "distance='squared', weights='matched', principle='inverse' and "
                "adjust_sizes=False. Use those, or subspace='tucker'."
            )
        return JointSubspace(data, start, Q)
    if kind == "absolute":
        require_memory(
            4 * 8 * n * J * K,  # the decomposition works on copies
            f"tensor='absolute', with {n:,} × {J:,} × {K} entries,",
            "Use tensor='signed', which is never built in full, or fewer rows.",
        )
    return TuckerSubspace(data, start, Q, kind, None if ranks is None else check_ranks(ranks))


def _guarded(distance: Distance, data: Data) -> Distance:
    """Try a user's distance on a few rows now, so that a slip shows at the call."""
    if not (callable(distance.between) and callable(distance.weights)):
        raise ValueError("distance needs two functions: between(X, centers) and weights(p, d).")
    guard, X = Guarded(distance), next(data.centered(5))
    d = guard.between(X, X[:2] + data.spread)
    guard.weights(np.full(d.shape, 1 / d.shape[1]), d)
    return Distance(guard.between, guard.weights, distance.name)
