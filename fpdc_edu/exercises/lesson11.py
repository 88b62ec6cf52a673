"""Lesson 11: when factors win."""

import numpy as np
from numpy.typing import ArrayLike

from ..experiments import ari, restarts
from ..method.data import Array, Labels
from ..method.formulas import squared_distances
from .checking import Answer, Hint, exercise, expect, table
from .choosing import choices


@exercise("ellipse_distances")
def _ellipse_distances(answer: Answer) -> str:
    rng = np.random.default_rng(0)
    for n, J in (7, 2), (5, 3), (4, 4):
        X, center, root = rng.normal(size=(n, J)), rng.normal(size=J), rng.normal(size=(J, J))
        M, steps = root @ root.T, X - center
        d = _form(steps, M)
        slips = {
            "Subtract the centre from each point first.": _form(X, M),
            "M is already the inverse of the covariance. Use it as it is.": _form(
                steps, np.linalg.inv(M)
            ),
            "Our distance is squared, so take no square root.": np.sqrt(d),
            "That uses M twice. Multiply steps @ M by the plain steps.": _form(steps, M @ M),
            "That is the distance of a circle. Use M too.": _form(steps, np.eye(J)),
            "That uses only the diagonal of M, so the ellipse cannot turn.": steps**2 @ np.diag(M),
            "That pairs every point with every other. Only its diagonal is wanted.": (
                steps @ M @ steps.T
            ),
            "Add up along each row, with axis=1.": (steps @ M * steps).sum(axis=0),
        }
        general = "Find the steps X - center. Multiply steps @ M by them, and add up each row."
        expect(answer(X, center, M), d, general, slips)
    return "When M is the inverse of a covariance, this is called the squared Mahalanobis distance."


@exercise("friends_whitening", "mend")
def _friends_whitening(answer: Answer) -> str:
    rng = np.random.default_rng(0)
    general = "Return all the points, n × J, with only their units changed."
    for sizes, J in ((5, 9), 2), ((4, 8, 6), 3), ((7, 3, 5, 4), 2):
        labels = rng.permutation(np.repeat(np.arange(len(sizes)), sizes))
        X = rng.normal(size=(len(labels), J)) + 4 * rng.normal(size=(len(sizes), J))[labels]
        got = table(answer(X, labels), len(X), J, general)
        variances = np.linalg.eigvalsh(_within(got, labels))
        if not np.allclose(variances, 1):
            raise Hint(
                "After whitening, the variance within the clusters should be 1 in every direction. "
                f"Here it runs from {variances[0]:.2f} to {variances[-1]:.2f}."
            )
        # Any turn or shift of the result is as good, so only the distances are compared.
        M = np.linalg.inv(_within(X, labels))
        expect(
            squared_distances(got, got),
            [_form(X - x, M) for x in X],
            f"The clusters are round, but the gaps between them have changed. {general}",
        )
    return "The gaps between the clusters are no part of W, so whitening leaves them to stand out."


choices(
    "map_claims",
    right="bd",
    a="Look at the nested groups. There the full mixture is far ahead.",
    b="Its lead is many times its standard error.",
    c="Compare the gap between the two with their standard errors. The map shows no clear lead.",
    d="Both find the groups there, so FPDC has nothing to add.",
    e="It may be so, but this map cannot show it: all of its data is simulated.",
)


@exercise("factors_win", "build")
def _factors_win(answer: Answer) -> str:
    X = table(answer(), 200, 2, "Return 200 rows and 2 columns: one group, and then the other.")
    groups = np.repeat([0, 1], 100)
    try:
        control, adaptive = (
            ari(groups, restarts(method, X, 2, n_starts).best.labels)
            for method, n_starts in (("PCA + PDC", 10), ("adaptive FPDC", 1))
        )
    except ValueError as error:
        raise Hint(f"That table cannot be clustered. {error}") from None
    scores = f"PCA + PDC has an ARI of {control:z.2f}, and adaptive FPDC has {adaptive:z.2f}."
    if control >= 0.2:
        raise Hint(f"{scores} Hide the groups better: give the data a loud direction without them.")
    if adaptive <= 0.9:
        raise Hint(
            f"{scores} In some direction, the first 100 rows must lie far from the rest, compared "
            "with their own width. If they do, try a less extreme loud direction."
        )
    return scores


def _form(steps: Array, M: ArrayLike) -> Array:
    values: Array = (steps @ np.asarray(M) * steps).sum(axis=1)
    return values


def _within(X: Array, labels: Labels) -> Array:
    means = np.array([X[labels == k].mean(axis=0) for k in np.unique(labels)])
    within: Array = X - means[labels]
    return within.T @ within / len(X)
