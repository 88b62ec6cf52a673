"""From the generators' keywords to the objects that the loops call."""

from __future__ import annotations

from typing import Any, Literal, get_args

import numpy as np

from ..messages import Either
from .data import Array, Data
from .rules import EUCLIDEAN, PRINTED, SQUARED, Distance, Guarded, Rule, Shape
from .stopping import Stopping
from .subspaces import Subspace, TuckerSubspace
from .tucker import TensorKind, default_factors
from .validation import (
    check_choice,
    check_flag,
    check_fuzziness,
    check_n_factors,
    check_number,
    check_ranks,
    check_whole,
    require_memory,
)
from .variants.exponential import Exponential
from .variants.fuzzy import Fuzzy
from .variants.joint import JointSubspace
from .variants.printed import PrintedWeights
from .variants.shapes import Gaussian, SizedGaussian, SizedStudent, Student
from .variants.sizes import SizeAdjusted
from .variants.whitening import WhitenedSubspace

# For each shape, its rule without sizes and with them.
_RULES: dict[Shape, tuple[type[Rule], type[Rule]]] = {
    "round": (Fuzzy, SizeAdjusted),
    "gaussian": (Gaussian, SizedGaussian),
    "student": (Student, SizedStudent),
}


def choose_rule(
    data: Data,
    *,
    distance: Any,
    weights: Any,
    principle: Any,
    adjust_sizes: Any,
    fuzziness: Any,
    shape: Any,
) -> Rule:
    printed = check_choice("weights", weights, ("matched", "printed")) == "printed"
    exponential = check_choice("principle", principle, ("inverse", "exponential")) == "exponential"
    sized, m = check_flag("adjust_sizes", adjust_sizes), check_fuzziness(fuzziness)
    shaped = check_choice("shape", shape, _RULES) != "round"
    measure = _measure(distance, data)
    asked = {"adjust_sizes=True": sized, f"fuzziness={m:g}": m != 2, f"shape={shape!r}": shaped}
    relatives = [name for name, wanted in asked.items() if wanted]
    if exponential and relatives:
        raise ValueError(
            f"{relatives[0]} cannot go with principle='exponential': it is derived from the "
            "principle that p·d is constant. Choose one of the two."
        )
    if printed and (exponential or relatives or isinstance(distance, Distance)):
        raise ValueError(
            "weights='printed' shows the paper's weight in plain PDC. The variants and custom "
            "distances each need their own weights to descend, so leave weights='matched'."
        )
    if shaped and measure is not SQUARED:
        raise ValueError(
            f"shape={shape!r} gives each cluster a distance of its own, so it cannot go with "
            "another distance. Leave distance='squared'; shape='student' resists outliers."
        )
    if printed and measure is SQUARED:  # under Euclidean distance the printed weight is right
        return PrintedWeights(PRINTED, floor=data.resolution**2)
    rule = _RULES[shape][sized] if relatives else Exponential if exponential else Rule
    return rule(measure, floor=data.resolution if measure is EUCLIDEAN else 0.0, fuzziness=m)


def check_room_for_shapes(rule: Rule, K: int, J: int) -> None:
    if rule.shape != "round":
        require_memory(
            30 * 8 * K * J * J,  # every state keeps its own
            f"Giving {K} clusters a shape in {J:,} variables",
            Either("Use FPDC", command="Use --method fpdc"),
            ", whose shapes are in the few factors.",
        )


def choose_stopping(data: Data, max_iter: Any, tol: Any, stop: Any, first: int) -> Stopping:
    stops: tuple[Literal["centers", "jdf"], ...] = "centers", "jdf"
    stop, tol = check_choice("stop", stop, stops), check_number("tol", tol)
    return Stopping(data.spread, tol, check_whole("max_iter", max_iter, first), stop)


def choose_subspace(
    data: Data,
    start: Array,
    rule: Rule,
    stopping: Stopping,
    *,
    subspace: Any,
    tensor: Any,
    n_factors: Any,
    ranks: Any,
    whiten: Any,
) -> Subspace:
    kind: TensorKind = check_choice("tensor", tensor, get_args(TensorKind))
    (n, J), K = data.X.shape, len(start)
    if ranks is not None and n_factors is not None:
        raise ValueError("Give n_factors or ranks=(R, Q, S), not both: Q is the number of factors.")
    Q = default_factors(K) if n_factors is None else check_n_factors(n_factors, J)
    if whitened := check_flag("whiten", whiten):
        _check_whitening(rule, stopping)
    if check_choice("subspace", subspace, ("tucker", "joint")) == "joint":
        if kind == "absolute" or ranks is not None or whitened:
            raise ValueError(
                "subspace='joint' makes no Tucker3 decomposition, so tensor='absolute', ranks and "
                "whiten=True mean nothing to it. Leave them out, and set n_factors."
            )
        if type(rule) not in (Rule, Fuzzy) or rule.distance is not SQUARED:
            raise ValueError(
                "subspace='joint' adds the JDF to a squared residual, and descends only with "
                "distance='squared', weights='matched', principle='inverse', shape='round' and "
                "adjust_sizes=False. Use those, or subspace='tucker'."
            )
        return JointSubspace(data, start, Q)
    if kind == "absolute":
        require_memory(
            4 * 8 * n * J * K,  # the decomposition works on copies
            f"tensor='absolute', with {n:,} × {J:,} × {K} entries,",
            "Use tensor='signed', which is never built in full, or fewer rows.",
        )
    chosen = WhitenedSubspace if whitened else TuckerSubspace
    return chosen(data, start, Q, kind, None if ranks is None else check_ranks(ranks))


def _check_whitening(rule: Rule, stopping: Stopping) -> None:
    if stopping.stop == "jdf":
        raise ValueError(
            "stop='jdf' cannot go with whiten=True: each pass is measured in new units, so one "
            "pass's JDF cannot be compared with the last's. Leave stop='centers'."
        )
    if rule.printed:
        raise ValueError(
            "weights='printed' shows the paper's weight in the paper's method, which does not "
            "whiten. Leave weights='matched'."
        )


def _measure(distance: Any, data: Data) -> Distance:
    if isinstance(distance, Distance):
        return _guarded(distance, data)
    stock = {"squared": SQUARED, "euclidean": EUCLIDEAN}
    return stock[check_choice("distance", distance, stock, "or a Distance")]


def _guarded(distance: Distance, data: Data) -> Distance:
    """Try a user's distance on a few rows now, so that a slip shows at the call."""
    if not (callable(distance.between) and callable(distance.weights)):
        raise ValueError("distance needs two functions: between(X, centers) and weights(p, d).")
    guard, X = Guarded(distance), next(data.centered(5))
    d = guard.between(X, X[:2] + data.spread)
    guard.weights(np.full(d.shape, 1 / d.shape[1]), d)
    return Distance(guard.between, guard.weights, distance.name)
