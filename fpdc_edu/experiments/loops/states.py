"""States made of a learner's steps. What was supplied stays; the rest follows from plain PDC."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import chain, islice
from typing import Any

import numpy as np

from ...method import formulas
from ...method.data import Array, Data, Labels, Space
from ...method.pdc import pdc_loop
from ...method.rules import Clusters, Rule
from ...method.states import FPDCState, PDCState, State
from ...method.stopping import TOL, Stopping
from ...method.tucker import Factors, TensorKind, Tucker, full_tensor
from ...method.validation import as_data
from .checks import Checks, is_orthonormal
from .reading import Fields, Loop, Report, Slip, check_iterable, until_endless

_PLAIN = Rule()


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Supplied:
    """What a state knows of the step that it was made from."""

    supplied: frozenset[str]
    """The names of the fields that the loop gave."""
    report: Report
    kept: dict[str, Array] = field(default_factory=dict)
    """The large arrays that were supplied, unless the state would work out the same."""


@dataclass(frozen=True, eq=False, repr=False)
class SuppliedStep(Supplied, PDCState):
    """A step of a learner's PDC."""

    @property
    def distances(self) -> Array:
        return self.kept["distances"] if "distances" in self.kept else super().distances

    @property
    def probabilities(self) -> Array:
        if "probabilities" in self.kept:
            return self.kept["probabilities"]
        return formulas.probabilities(self.distances.clip(min=0))

    @property
    def weights(self) -> Array:
        return self.kept["weights"] if "weights" in self.kept else self.probabilities**2

    @property
    def labels(self) -> Labels:
        labels: Labels = self.probabilities.argmax(axis=1)
        return labels

    @property
    def point_jdf(self) -> Array:
        F: Array = (self.probabilities**2 * self.distances).sum(axis=1)
        return F


@dataclass(frozen=True, eq=False, repr=False)
class SuppliedPass(Supplied, FPDCState):
    """A pass of a learner's FPDC."""

    @property
    def tensor(self) -> Array:
        return self.kept["tensor"] if "tensor" in self.kept else super().tensor


@dataclass(frozen=True, eq=False, repr=False)
class SuppliedFactors(Factors):
    """Loadings that came without a decomposition. They explain a share of the variance."""

    method = "supplied"
    objective_name = "{}"


@dataclass(frozen=True, eq=False, repr=False)
class SuppliedTucker(Tucker):
    given_U: Array = field(kw_only=True)

    @property
    def U(self) -> Array:
        return self.given_U


def as_states(steps: Any, data: Any = None) -> Iterable[State]:
    """The states of a run, or of a learner's loop on `data`. A list stays a list."""
    steps = check_iterable(steps, "play")
    table = None if data is None else as_data(data)  # copied before the loop can change it
    items = iter(steps)
    first = list(islice(items, 1))
    whole = isinstance(steps, Sequence | np.ndarray)
    if not first or isinstance(first[0], State):
        return steps if whole else chain(first, items)
    if table is None:
        raise TypeError(
            "play takes the states of a run, such as fe.pdc_steps(X, 3); these steps are of type "
            f"{type(first[0]).__name__}. For a loop of your own, give its data too: data=X."
        )
    states = _to_the_end(Loop(chain(first, items), data), table, whole)
    return list(states) if whole else states


def notes_on(states: Sequence[State]) -> tuple[str, list[str]]:
    """What was filled in or cut in a learner's loop, and its slips. Nothing for other runs."""
    last = states[-1]
    if not isinstance(last, Supplied):
        return "", []
    wanted = {"distances": "the distances", "probabilities": "the probabilities", "jdf": "the JDF"}
    given = last.supplied
    if isinstance(last, FPDCState):
        wanted = {"tensor": "the tensor", "inner": "each pass's steps"} | wanted
        given |= getattr(last.inner[-1], "supplied", frozenset())
    absent = [words for name, words in wanted.items() if name not in given]
    listed = " and ".join(filter(None, [", ".join(absent[:-1]), *absent[-1:]]))
    filled = f"Not supplied by the loop, and so worked out as in plain PDC: {listed}."
    slips = dict(last.report.remarks)
    notes = [filled * bool(absent), slips.pop("endless", ""), slips.pop("start", "")]
    return " ".join(filter(None, notes)), list(slips.values())


def _to_the_end(loop: Loop, data: Data, whole: bool) -> Iterator[State]:
    """Up to the first slip, or to where an endless loop settles. The last has its `stop_reason`."""

    def settled(state: State) -> bool:
        return state.iteration > 0 and state.shift <= TOL * data.spread

    def cut(state: State) -> None:
        loop.report.remarks["endless"] = (
            f"{loop.unit} {state.iteration}: the centres have settled. The loop goes on, "
            "but no more of it is shown."
        )

    states, last = _states(loop, data), None
    try:
        for state in states if whole else until_endless(states, settled, cut):
            if last is not None:
                yield last
            last = state
    except Slip as slip:
        if last is None:
            raise ValueError(f"{loop.unit} {loop.number} of the loop: {slip}") from slip.__cause__
        loop.remark("end", f"{slip} The steps before it are shown.")
        yield last
    else:
        assert last is not None
        yield replace(last, stop_reason="converged" if settled(last) else "max_iter")


def _states(loop: Loop, data: Data) -> Iterator[State]:
    check, space = Checks(loop, data), Space(data)
    last: State | None = None
    start: State | None = None  # held back, since a loop of FPDC may yield its start first
    try:
        for step in loop:
            if not isinstance(step, dict):
                raise Slip("it is one of the package's states, unlike the steps before it.")
            fields = check(step)
            if "loadings" not in fields:
                if start is not None:
                    yield start
                state: State = _step(fields, space, last, loop)
            elif isinstance(last, PDCState) and start is None:
                raise Slip("it has 'loadings', though the steps before it had none.")
            else:
                state = _pass(fields, data, last, loop)
            last, start = state, None if state.iteration else state
            if start is None:
                yield state
    except Slip:
        yield from filter(None, [start])
        raise
    yield from filter(None, [start])


def _step(fields: Fields, space: Space, before: State | None, loop: Loop) -> SuppliedStep:
    centers = fields["centers"]
    step = SuppliedStep(
        space,
        Clusters(centers),
        _PLAIN,
        iteration=0 if before is None else before.iteration + 1,
        jdf=0,
        objective=0,
        shift=0 if before is None else formulas.largest_move(before.centers, centers),
        stop_reason=None,
        supplied=frozenset(fields),
        report=loop.report,
    )
    _keep(step, fields, "distances", "probabilities", "weights")
    if isinstance(before, PDCState) and not _are_means(centers, before.weights, space):
        loop.report.departures.add("centers")
    jdf = float(fields["jdf"] if "jdf" in fields else step.point_jdf.sum())
    return replace(step, jdf=jdf, objective=jdf)


def _keep(state: Supplied, fields: Fields, *names: str) -> None:
    for name in (name for name in names if name in fields):
        own = getattr(state, name)
        if not np.allclose(fields[name], own, rtol=1e-9, atol=1e-12 * np.abs(own).max()):
            state.kept[name] = fields[name]
            if np.abs(fields[name] - own).max() > 1e-3 * np.abs(own).mean():
                state.report.departures.add(name)


def _are_means(centers: Array, u: Array, space: Space) -> bool:
    total = u.sum(axis=0)[:, None]
    gaps = space.project(u.T @ space.data.X) - total * centers
    return bool((np.abs(gaps) <= 1e-3 * space.data.spread * space.scale * np.abs(total)).all())


def _pass(fields: Fields, data: Data, before: State | None, loop: Loop) -> SuppliedPass:
    B, centers = fields["loadings"], fields["centers"]
    space = Space(data, B, None if is_orthonormal(B) else np.linalg.pinv(B).T)
    start, kind = _read_tensor(fields.get("tensor"), data)
    if before is not None:
        start = before.centers
    steps = fields.get("inner") or []
    if steps and start is not None:
        # A loop that projects the centred data has its scores measured from another origin.
        gap = space.project(start) - steps[0]["centers"]
        if np.abs(gap - space.origin).max() < 1e-6 * np.abs(space.origin).max():
            steps = [step | {"centers": step["centers"] + space.origin} for step in steps]
    if start is None:
        start = centers
        if steps:
            start = data.mean + space.unproject(steps[0]["centers"] - space.origin)
        else:
            loop.remark(
                "start", "it is shown from where it ends. To see it move, yield the start first."
            )
    steps = steps or _plain_steps(space, start, centers, loop)
    ending = {
        name: fields[name]
        for name in ("distances", "probabilities", "weights", "jdf")
        if name in fields
    }
    inner: list[PDCState] = []
    for step in [*steps[:-1], steps[-1] | ending]:
        inner.append(_step(step, space, inner[-1] if inner else None, loop))
    state = SuppliedPass(
        iteration=loop.number,
        start_centers=start,
        tensor_kind=kind,
        factors=_factors(fields, space, start, loop),
        inner=tuple(inner),
        centers=centers,
        objective=inner[-1].objective,
        shift=formulas.largest_move(start, centers),
        stop_reason=None,
        supplied=frozenset(fields),
        report=loop.report,
    )
    _keep(state, fields, "tensor")
    if not _are_means(centers, state.probabilities**2, Space(data)):
        loop.report.departures.add("lift")
    return state


def _read_tensor(G: Array | None, data: Data) -> tuple[Array | None, TensorKind]:
    """The centres from which G was built, if it is x − c or |x − c|."""
    if G is not None:
        top = data.X.argmax(axis=0)
        start = data.X.max(axis=0) - G[top, range(len(top))].T
        for kind in ("signed", "absolute"):
            if np.abs(full_tensor(data.X, start, kind) - G).max() <= 100 * data.resolution:
                return start, kind
    return None, "signed"


def _plain_steps(space: Space, start: Array, end: Array, loop: Loop) -> list[Fields]:
    """Plain PDC's steps in the factor space, if they lead to where the loop's pass ended."""
    start, end = space.project(start), space.project(end)
    spread = space.data.spread * space.scale
    path = [
        s.centers for s in pdc_loop(space, Clusters(start), _PLAIN, Stopping(space.data.spread))
    ]
    if formulas.largest_move(path[-1], end) > 1e-2 * spread:
        loop.remark(
            "elsewhere",
            "plain PDC on these factors would end elsewhere, so the centres go straight to "
            "where the loop put them.",
        )
        path = [start, end]
    return [{"centers": centers} for centers in path]


def _factors(fields: Fields, space: Space, start: Array, loop: Loop) -> Factors:
    B, data = fields["loadings"], space.data
    if "tucker" in fields:
        core, U, own, V = fields["tucker"]
        if np.allclose(own, B):
            G = fields["tensor"] if "tensor" in fields else full_tensor(data.X, start)
            fit = SuppliedTucker(B, 0, V, core, np.asarray, given_U=U)
            missed = np.sum((G - fit.reconstruction) ** 2) / (np.sum(G**2) or 1)
            return replace(fit, explained=float(1 - missed))
        loop.remark("tucker", "'loadings' is not the B of 'tucker', which is therefore not shown.")
    held = np.sum(space.unproject(data.r_factor @ B) ** 2)
    return SuppliedFactors(B, float(held / (data.sum_of_squares or 1)))
