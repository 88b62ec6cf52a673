"""Lesson 7: the paper's experiment."""

import numpy as np
from scipy.stats import sem

from ..experiments import error_rate
from .checking import Answer, exercise, expect
from .choosing import choices


@exercise("modal_share")
def _modal_share(answer: Answer) -> str:
    rng = np.random.default_rng(0)
    for n, n_bins in (40, 5), (100, 10), (25, 3), (60, 20):
        values = rng.normal(1000, 50, n)
        counts = np.histogram(values, n_bins)[0]
        expect(
            answer(values, n_bins),
            counts.max() / n,
            "Count the values in each of n_bins equal bins, and take the fullest bin's share.",
            {
                "That is a count. Divide it by the number of values.": counts.max(),
                "Return a share between 0 and 1, not a percentage.": 100 * counts.max() / n,
                "That is the lowest bin. The modal one is the fullest.": counts[0] / n,
                "Pass n_bins on: np.histogram uses 10 bins unless told.": (
                    np.histogram(values)[0].max() / n
                ),
            },
        )
    return "The answer depends on the bins, so a report of it should say what they were."


@exercise("least_error")
def _least_error(answer: Answer) -> str:
    rng = np.random.default_rng(0)
    for K in 3, 4, 2:
        groups = np.repeat(np.arange(K), 12)
        renamed = (groups + 1) % K
        noisy = np.where(rng.random(len(groups)) < 0.3, rng.integers(K, size=len(groups)), renamed)
        # One group is split and the next two are merged, as a bad start leaves them.
        split = np.where(groups == 0, np.arange(len(groups)) % 2, groups.clip(2, K - 1))
        for labels in noisy, split, renamed:
            right = error_rate(groups, labels)
            majorities = sum(np.bincount(groups[labels == k], minlength=K).max() for k in range(K))
            expect(
                answer(groups, labels, K),
                right,
                "For each renaming of the K clusters, find the share that differs from `groups`.",
                {
                    "Cluster numbers are arbitrary: try every renaming of them.": np.mean(
                        groups != labels
                    ),
                    "That is the share that is right. Return the share that is wrong.": 1 - right,
                    "That is a count. Return a share of the points.": right * len(groups),
                    "Two clusters may not both take the same group's name.": (
                        1 - majorities / len(groups)
                    ),
                },
            )
    return "There are K! renamings, so `error_rate` gets the same by the Hungarian algorithm."


@exercise("error_of_difference", "mend")
def _error_of_difference(answer: Answer) -> str:
    rng = np.random.default_rng(0)
    for N, n_starts in (8, 5), (5, 3), (12, 2):
        first, second = rng.uniform(0, 0.5, (N, 1)) + rng.uniform(0, 0.5, (2, N, n_starts))
        gaps = first - second
        by_draw = gaps.mean(axis=1)
        expect(
            answer(first, second),
            sem(by_draw),
            "Find one difference for each draw, using all its starts. Then use the formula.",
            {
                "The standard error shrinks when the same starts are copied. What is N here, "
                "and which of the trials are independent?": sem(gaps.ravel()),
                "That gives one difference for each start. A draw is a row.": sem(gaps.mean(0)),
                "Take the mean of a draw's starts, not their sum.": sem(gaps.sum(axis=1)),
                "That uses only one start on each draw. Use the mean of them all.": sem(gaps[:, 0]),
                "Nearly. Keep ddof=1, as in the function you were given.": sem(by_draw, ddof=0),
                "That is the standard deviation. Divide it by √N.": by_draw.std(ddof=1),
                "N is right. Now take the standard deviation of N numbers too: one for each "
                "draw.": gaps.std(ddof=1) / np.sqrt(N),
                "Subtract first, draw by draw, so that the luck of each draw cancels.": np.hypot(
                    sem(first.mean(axis=1)), sem(second.mean(axis=1))
                ),
            },
        )
    return "Each draw now counts once. Copies of the starts no longer change the answer."


choices(
    "claims_at_radius_12",
    right="bd",
    a="A win counts however small it is. The mean difference is only about one standard error "
    "from 0, so it could easily be chance.",
    b="The mean difference is about three standard errors above 0.",
    c="Look at the best of five starts. There k-means++ is slightly ahead of FPDC, not behind.",
    d="FPDC is a little behind plain PDC, which has no factors.",
    e="We failed to show a difference. That does not show that there is none: a small one could "
    "hide inside the standard error.",
)
