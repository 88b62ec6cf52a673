"""Lesson 2: the joint distance function."""

import numpy as np

from ..method.formulas import point_jdf, probabilities, squared_distances
from .checking import Answer, exercise, expect
from .choosing import choices


@exercise("strangest_rows")
def _strangest_rows(answer: Answer) -> str:
    rng = np.random.default_rng(0)
    for n, J, K, count in (30, 2, 3, 5), (40, 3, 4, 12), (9, 1, 2, 2):
        X, centers = rng.normal(size=(n, J)), rng.normal(size=(K, J))
        d = squared_distances(X, centers)
        F, top = point_jdf(d), probabilities(d).max(axis=1)
        rows = np.argsort(-F)[:count]
        expect(
            answer(X, centers, count),
            rows,
            "Find each point's F with joint_distance, sort the rows by it, and keep `count`.",
            {
                "Those have the smallest F: np.argsort starts from the small end.": (
                    np.argsort(F)[:count]
                ),
                "The right rows, but put the largest F first.": rows[::-1],
                "Those are the values of F. Return their row numbers.": F[rows],
                "Those are the points themselves. Return their row numbers.": X[rows],
                "Those are the most doubtful points. Sort by F instead.": np.argsort(top)[:count],
            },
        )
    return "Probabilities find the points in doubt, and F finds the points that are far away."


choices(
    "fair_comparison",
    right="b",
    a="More centres lower the JDF even when they are useless, so the JDF cannot choose K.",
    b="They have the same data, the same distance and the same K, so the lower JDF is better.",
    c="Dividing all lengths by 10 divides every squared distance, and so the JDF, by 100. That "
    "happens for good and bad centres alike.",
    d="That JDF adds up lengths, and the others add up squared lengths. Numbers in different "
    "units cannot be compared.",
)


@exercise("hard_score")
def _hard_score(answer: Answer) -> str:
    rng = np.random.default_rng(0)
    for shape in (5, 2), (8, 4), (3, 3):
        d = rng.uniform(1, 20, shape)
        nearest = d.min(axis=1)
        expect(
            answer(d),
            nearest.sum(),
            "Take the smallest distance in each row, and add them up.",
            {
                "A point is a row, so take the smallest along axis=1.": d.min(axis=0).sum(),
                "d is squared already: do not square it again.": (nearest**2).sum(),
                "That is the mean. The score is the sum.": nearest.mean(),
                "That is the JDF. In k-means only the nearest centre counts.": point_jdf(d).sum(),
                "argmin says which centre is nearest; min says how near.": d.argmin(axis=1).sum(),
            },
        )
    return "The JDF is this score with a soft minimum in place of the hard one."


@exercise("cheapest_probabilities")
def _cheapest_probabilities(answer: Answer) -> str:
    rng = np.random.default_rng(0)
    for shape, m in ((4, 2), 4.0), ((3, 3), 1.4), ((5, 4), 2.0):
        d = rng.uniform(1, 20, shape)
        root = d ** (1 / (m - 1))
        expect(
            answer(d, m),
            probabilities(root),
            "If p**(m − 1) * d is constant, p is proportional to a power of 1/d. Which power?",
            {
                "That is right for m = 2 only. The power of 1/d depends on m.": probabilities(d),
                "To undo the power m − 1, raise to 1 / (m − 1).": probabilities(d ** (m - 1)),
                "Differentiating lowered the power: it is m − 1, not m.": probabilities(
                    d ** (1 / m)
                ),
                "d is squared already, so the power is 1 / (m − 1).": probabilities(root**2),
                "Nearer should be likelier: use 1/d, not d.": probabilities(1 / root),
                "Each row must add up to 1: divide by its total.": 1 / root,
            },
        )
    return "These are the memberships of fuzzy c-means, which you will meet in lesson 3."
