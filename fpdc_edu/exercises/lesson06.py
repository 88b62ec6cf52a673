"""Lesson 6: FPDC step by step."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from ..datasets import hidden_in_noise
from ..method import FPDCState, fpdc_steps
from ..method.data import Array
from ..method.formulas import euclidean_distances, probabilities, squared_distances
from ..textbook import weighted_means
from .checking import Answer, Hint, Unwritten, exercise, expect, numbers, table, yielded
from .choosing import choices

_SETTLED = 1e-3
"""How far apart two inner loops may end, having stopped by different rules."""


@exercise("my_fpdc")
def _my_fpdc(answer: Answer) -> str:
    for (start, *found), states in _runs(answer):
        first = "Yield the starting centres first, before the loop: `yield centers`."
        expect(start, states[0].start_centers, first)
        if not found:
            raise Unwritten("yields only the start so far")
        if not all(isinstance(one, dict) and {"loadings", "centers"} <= set(one) for one in found):
            raise Hint('Yield a dict for each pass: {"loadings": B, "centers": centers}.')
        if len(found) != len(states):
            raise Hint(f"With n_passes={len(states)}, yield {len(states)} dicts, one in each pass.")
        for one, state in zip(found, states, strict=True):
            advice = (
                f"The loadings of pass {state.iteration} are wrong. In each pass, build G from the "
                "latest centres, and take B from tucker with the ranks [Q + 1, Q, len(centers)]."
            )
            J, Q = state.loadings.shape
            B = table(one["loadings"], J, Q, advice)
            plane = state.loadings @ state.loadings.T  # the same for any sign or rotation of B
            expect(B @ B.T, plane, advice, within=_SETTLED)
            _expect_pass(numbers(one["centers"], "Yield the lifted centres."), state, states[0])
    return "That is FPDC. Run the next cell to watch it."


@exercise("friends_lift", "mend")
def _friends_lift(answer: Answer) -> str:
    rng = np.random.default_rng(0)
    for n, J, Q, K in (9, 3, 2, 3), (8, 5, 1, 2):
        X, B, p = rng.normal(size=(n, J)), _loadings(rng, J, Q), rng.dirichlet(np.ones(K), n)
        right = weighted_means(X, p**2)
        slips = {
            "Every lifted centre lies exactly in the plane of the factors.": right @ B @ B.T,
            "Those centres have only Q numbers each. Take the means of X itself.": right @ B,
            "The lift's weights are p², not p.": weighted_means(X, p),
        }
        expect(answer(X, B, p), right, "Take the means of X's rows, with the weights p².", slips)
    return "The centres can now leave the plane, and vote for another."


@exercise("fpdc_passes")
def _fpdc_passes(answer: Answer) -> str:
    for found, states in _runs(answer):
        if len(found) != len(states):
            raise Hint(
                f"With n_passes={len(states)}, yield {len(states)} times: once at the end of each "
                "pass, and not for the start."
            )
        for centers, state in zip(found, states, strict=True):
            if not isinstance(centers, np.ndarray):
                raise Hint(f"Yield the centres alone, as an array; got a {type(centers).__name__}.")
            _expect_pass(centers, state, states[0])
    return "That is Factor PD-clustering, and it agrees with the package pass for pass."


def _runs(answer: Answer) -> Iterator[tuple[list[Any], list[FPDCState]]]:
    """What the answer yields on each of three problems, and the package's passes."""
    for n_noise, K, Q, n_passes in (3, 3, 2, 3), (2, 2, 1, 2), (4, 3, 3, 4):
        X = hidden_in_noise(n_noise=n_noise, random_state=n_noise).X[::4] + 1
        start = X[[0, 30, 60][:K]] + 0.5
        found = yielded(answer(X, start, Q, n_passes), n_passes + 2)
        yield found, list(fpdc_steps(X, K, Q, init=start, max_iter=n_passes, tol=0))


def _expect_pass(centers: Array, state: FPDCState, first: FPDCState) -> None:
    p, inner = state.probabilities, state.inner[-1].centers
    B = state.loadings
    under_p = weighted_means(state.X, p)
    slips = {
        "Those are the starting centres. Yield after the lift.": first.start_centers,
        "Pass 2 ends where pass 1 did. Find new loadings, from the lifted centres.": first.centers,
        "Those centres are still in the factor space. Lift them to all J variables.": inner,
        "Multiplying by Bᵀ leaves the centres in the plane. Take weighted means of X.": (
            inner @ B.T
        ),
        "The lift's weights are p², not p.": under_p,
        "Off the plane, the lift's weights are p², not p.": under_p + (inner - under_p @ B) @ B.T,
    }
    known = (value for value in [state.centers, *slips.values()] if value.shape == centers.shape)
    expect(
        next((value for value in known if np.abs(value - centers).max() < _SETTLED), centers),
        state.centers,
        f"Pass {state.iteration} ends at the wrong centres. Each pass needs a new tensor and new "
        "loadings; then run PDC on the scores, from the centres' scores, and lift its centres.",
        slips,
    )


choices(
    "without_the_lift",
    right="b",
    a="The centres with Q numbers are in `start` and `inner`. Which line changes `clusters`?",
    b="Only the lift changes `clusters`. So the centres move by 0, and that counts as stopped.",
    c="A second pass would indeed repeat the first. But what does `history.record` ask first?",
    d="The inner loop's centres reach the next pass only through the lift. Without it, they are "
    "lost.",
)


@exercise("new_probabilities")
def _new_probabilities(answer: Answer) -> str:
    rng = np.random.default_rng(0)
    for n, J, Q, K in (6, 5, 2, 3), (1, 4, 1, 2), (4, 7, 3, 5):
        X, C, B = rng.normal(size=(n, J)), rng.normal(size=(K, J)), _loadings(rng, J, Q)
        d = squared_distances(X @ B, C @ B)
        expect(
            answer(X, B, C),
            probabilities(d),
            "Project both the new points and the centres by B, then find the probabilities there.",
            {
                "Those distances use all J variables. Measure them in the factor space.": (
                    probabilities(squared_distances(X, C))
                ),
                "The points are on the plane, but the centres stand off it. Project them too.": (
                    probabilities(squared_distances(X @ B @ B.T, C))
                ),
                "Use squared distances, as the run did.": probabilities(
                    euclidean_distances(X @ B, C @ B)
                ),
                "Those are the distances. Turn them into probabilities.": d,
                "Those are labels. Return all K probabilities of each point.": d.argmin(axis=1),
            },
        )
    return "That is what `predict_proba` does in a fitted `fe.FPDC`."


@exercise("plane_change")
def _plane_change(answer: Answer) -> str:
    rng = np.random.default_rng(0)
    for J, Q in (5, 2), (3, 1), (8, 3):
        before = _loadings(rng, J, Q)
        for after in _loadings(rng, J, Q), before @ _loadings(rng, Q, Q):
            change = before @ before.T - after @ after.T
            expect(
                answer(before, after),
                np.linalg.norm(change),
                "Form B @ B.T for each, subtract, and take np.linalg.norm of the difference.",
                {
                    "That compares the loadings entry by entry. Compare B @ B.T instead.": (
                        np.linalg.norm(before - after)
                    ),
                    "Different planes gave 0. B.T @ B is always the identity: use B @ B.T.": 0,
                    "That is the sum of squares. Take its square root.": np.sum(change**2),
                    "That is the whole difference. Sum it up with np.linalg.norm.": change,
                },
                within=1e-6,  # a formula that ends in a square root turns 1e-16 into 1e-8
            )
    return "It ignores flips and turns within the plane, as the clustering does."


def _loadings(rng: np.random.Generator, J: int, Q: int) -> Array:
    """Q orthonormal directions, chosen at random."""
    return np.linalg.qr(rng.normal(size=(J, Q))).Q
