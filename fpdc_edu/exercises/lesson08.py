"""Lesson 8: reading a paper critically."""

import warnings
from collections.abc import Callable
from copy import deepcopy

import numpy as np
from sklearn.exceptions import ConvergenceWarning
from sklearn.mixture import GaussianMixture

from ..datasets import size_and_shape
from ..experiments import ari, restarts
from ..experiments.baselines import CONVERGED
from ..method.data import Array
from .checking import Answer, Hint, Unwritten, exercise, expect, table
from .choosing import choices


@exercise("stopping_pass")
def _stopping_pass(answer: Answer) -> str:
    general = "Return the number, from 1, of the first pass whose JDF is not below the one before."
    for jdfs, right in ([9.0, 7.0, 6.0, 6.5, 5.0, 5.5, 4.0], 4), ([3.0, 4.0, 2.0, 1.0], 2):
        slips = {
            "One too few: passes count from 1, and the pass that fails counts too.": right - 1,
            "That is the first pass that improves, as the printed rule has it.": 2 + (right == 2),
            "That pass has the lowest JDF, but the loop stops before it.": np.argmin(jdfs) + 1,
        }
        expect(answer(jdfs), right, general, slips)
    expect(answer([9.0, 7.0, 8.0, 6.0]), 3, "Your loop ends too early. Look at every pass.")
    expect(answer([5.0, 4.0, 4.0, 3.0, 3.5]), 3, "A JDF that stays the same has failed to fall.")
    for jdfs in [8.0, 4.0, 2.0], [1.0]:
        hint = "If the JDF falls every time, return the number of passes."
        try:
            got = answer(jdfs)
        except Unwritten:  # it has answered before, so it fell off the end of its loop
            raise Hint(hint) from None
        expect(got, len(jdfs), hint)
    return "That is the rule behind `stop='jdf'`."


@exercise("shift_gap")
def _shift_gap(answer: Answer) -> str:
    X = np.random.default_rng(0).normal(size=(8, 3))
    finders: list[Callable[[Array], Array]] = [
        lambda X: X[:3] * [1.0, 0.0, 1.2],
        lambda X: np.array([X[:4].mean(axis=0), X[4:].mean(axis=0)]),
        lambda X: 0.5 * X[:2],
    ]
    for find_centers in finders:
        for shift in 10.0, -3.0:
            moved = find_centers(X + shift) - find_centers(X)
            expect(
                answer(find_centers, X, shift),
                np.abs(moved - shift).max(),
                "Compare find_centers(X + shift) with find_centers(X) + shift, entry by entry.",
                {
                    "The centres should move with the data: allow for the shift.": abs(moved).max(),
                    "A gap can be negative: take absolute values first.": (moved - shift).max(),
                    "Check the sign: the centres should move by +shift.": abs(moved + shift).max(),
                    "Return the largest entry, not the mean.": np.abs(moved - shift).mean(),
                },
            )
    return "This test needs no known answer, so you can put it to any clustering code."


@exercise("misleading_table", "build")
def _misleading_table(answer: Answer) -> str:
    X = table(answer(), 40, 2, "Return 40 rows and 2 columns: np.column_stack joins two columns.")
    groups = np.repeat([0, 1], 20)
    jdfs, aris = [], []
    for j, column in enumerate(X.T):
        try:
            best = restarts("PDC", column[:, None], 2, n_starts=3).best
        except ValueError as refusal:
            raise Hint(f"PDC cannot make two clusters from column {j}. {refusal}") from None
        jdfs.append(best.objective)
        aris.append(ari(groups, best.labels))
    if aris[0] <= 0.9:
        raise Hint(
            f"Column 0 gives an ARI of {aris[0]:z.2f}. Put its first 20 values well away from "
            "its last 20."
        )
    if aris[1] >= 0.2:
        raise Hint(
            f"Column 1 gives an ARI of {aris[1]:.2f}, so it shows the groups too. Draw all 40 "
            "of its values in the same way."
        )
    found = f"The JDF is {jdfs[0]:.3g} on column 0, and {jdfs[1]:.3g} on column 1."
    if jdfs[1] >= jdfs[0]:
        raise Hint(f"{found} So the right column still wins. What makes every distance small?")
    return f"{found} So the lowest JDF picks the column whose ARI is {aris[1]:z.2f}."


@exercise("rival_mixture", "mend")
def _rival_mixture(answer: Answer) -> str:
    scores = []
    for data in (size_and_shape(random_state=seed) for seed in (0, 1, 4)):
        with warnings.catch_warnings(action="ignore", category=ConvergenceWarning):
            model = answer(data.X)
        if not (isinstance(model, GaussianMixture) and hasattr(model, "means_")):
            raise Hint("Return the fitted mixture itself: GaussianMixture(...).fit(X).")
        if (model.covariance_type, model.means_.shape) != ("tied", (3, 6)):
            raise Hint("Keep the same rival: a tied mixture of three clusters, fitted to X.")
        further = deepcopy(model).set_params(warm_start=True, **CONVERGED).fit(data.X)
        kinds = np.asarray(data.labels)
        before, after = (ari(kinds, fit.predict(data.X)) for fit in (model, further))
        if further.score(data.X) - model.score(data.X) > 1e-3:
            why = "What tells it to stop?" if model.converged_ else "It used all of max_iter."
            raise Hint(
                f"Your mixture stopped after {model.n_iter_} steps, with an ARI of {before:z.2f}. "
                f"If we let it go on, its likelihood rises, and its ARI is {after:z.2f}. {why}"
            )
        scores.append(before)
    return f"More steps now change nothing, and the rival's mean ARI is {np.mean(scores):z.2f}."


choices(
    "claims_that_survive",
    right="ac",
    a="PDC collapses on five digits, and both FPDC and PCA + PDC are far ahead of it.",
    b="On five digits, FPDC minus PCA + PDC is within two standard errors of 0. Beating plain PDC "
    "shows that factors help, not that Tucker3's are the better ones.",
    c="In loud noise, FPDC is ahead of PCA + PDC by many standard errors.",
    d="Find the methods that use no factors: PDC and k-means++. In loud noise, both beat FPDC.",
    e="It is far worse on five digits, but look at the loud noise. A few experiments could not "
    "support a claim about all data anyway.",
)
