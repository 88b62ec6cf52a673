"""Lesson 6: FPDC step by step."""

from collections.abc import Iterator
from itertools import islice

import numpy as np

from ..datasets import hidden_in_noise
from ..method import FPDCState, fpdc_steps
from ..method.data import Array
from ..method.formulas import euclidean_distances, probabilities, squared_distances
from .checking import Answer, Hint, exercise, expect
from .choosing import choices

_SETTLED = 1e-3
"""How far apart two inner loops may end, having stopped by different rules."""


@exercise("fpdc_passes")
def _fpdc_passes(answer: Answer) -> str:
    for n_noise, K, Q, n_passes in (3, 3, 2, 3), (2, 2, 1, 2), (4, 3, 3, 4):
        X = hidden_in_noise(n_noise=n_noise, random_state=n_noise).X[::4] + 1
        start = X[[0, 30, 60][:K]] + 0.5
        passes = answer(X, start, Q, n_passes)
        if not isinstance(passes, Iterator):
            raise Hint("Make it a generator: `yield` the centres inside the loop, not `return`.")
        found = [_copied(centers) for centers in islice(passes, n_passes + 1)]
        if len(found) != n_passes:
            raise Hint(
                f"With n_passes={n_passes}, yield {n_passes} times: once at the end of each pass, "
                "and not for the start."
            )
        states = list(fpdc_steps(X, K, Q, init=start, max_iter=n_passes, tol=0))
        for centers, state in zip(found, states, strict=True):
            _expect_pass(centers, state, states[0])
    return "That is Factor PD-clustering, and it agrees with the package pass for pass."


def _copied(centers: object) -> Array:
    """A learner's generator may go on to change the array that it yielded."""
    if not isinstance(centers, np.ndarray):
        raise Hint(f"Yield the centres alone, as an array; got a {type(centers).__name__}.")
    return centers.astype(np.float64)


def _expect_pass(centers: Array, state: FPDCState, first: FPDCState) -> None:
    p, inner = state.probabilities, state.inner[-1].centers
    B = state.loadings
    under_p = p.T @ state.X / p.sum(axis=0)[:, None]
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
        "loadings; then cluster X @ B from C @ B, and lift the centres that you found there.",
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
