"""Lesson 9: your own data."""

import numpy as np

from .checking import Answer, exercise, expect
from .choosing import choices


@exercise("window_counts")
def _window_counts(answer: Answer) -> str:
    rng = np.random.default_rng(0)
    for n, spread in (60, 0.2), (200, 0.5), (45, 0.3):
        positions = rng.normal(rng.integers(2, size=n), spread)
        offsets = positions - np.array([[0], [0.5], [1]])
        counts = (abs(offsets) < 0.2).sum(axis=1)
        expect(
            answer(positions),
            counts,
            "For each place in 0, 0.5 and 1, count where abs(positions - place) < 0.2.",
            {
                "A window has two sides: use np.abs.": (offsets < 0.2).sum(axis=1),
                "Those are the rows outside the windows.": n - counts,
                "Those are shares. Return counts.": counts / n,
                "Each window reaches 0.2 to each side.": (abs(offsets) < 0.1).sum(axis=1),
            },
        )
    return "Those are the three numbers above each histogram of fe.assess."


choices(
    "two_tables",
    right="bd",
    a="Read past the verdict. Two of the flowers' three clusters have no valley between them.",
    b="A valley separates one cluster of flowers from the other two.",
    c="FPDC gives three clusters whenever you ask for three, even in pure noise.",
    d="The wines have no valley, and cluster no more tightly than one normal cloud.",
    e="A lack of evidence is not a proof. With only 59 rows, the tests can miss real groups.",
)


@exercise("standardize_like")
def _standardize_like(answer: Answer) -> str:
    rng = np.random.default_rng(0)
    for n, rows, J in (10, 4, 3), (7, 1, 2), (20, 6, 5):
        scales = 10.0 ** np.arange(J)
        X, new = rng.normal(5, 1, (n, J)) * scales, rng.normal(6, 2, (rows, J)) * scales
        centered = new - X.mean(axis=0)
        expect(
            answer(new, X),
            centered / X.std(axis=0),
            "From `new`, subtract X's column means; then divide by X's column standard deviations.",
            {
                "That uses the new rows' own mean and spread. The model knows only those of X.": (
                    (new - new.mean(axis=0)) / new.std(axis=0)
                ),
                "Each column needs its own mean and spread: axis=0.": (new - X.mean()) / X.std(),
                "Divide by the standard deviation, not the variance.": centered / X.var(axis=0),
                "Use the spread of X, not that of the new rows.": centered / new.std(axis=0),
                "Subtract the means of X, not those of the new rows.": (
                    (new - new.mean(axis=0)) / X.std(axis=0)
                ),
                "Subtract the means before you divide: use brackets.": (
                    new - X.mean(axis=0) / X.std(axis=0)
                ),
                "Subtract the means of X first.": new / X.std(axis=0),
                "Nearly: `standardized` uses NumPy's default, ddof=0.": (
                    centered / X.std(axis=0, ddof=1)
                ),
            },
        )
    return "After Step 4, model.predict_proba(standardize_like(new, raw.X)) places new rows."


choices(
    "customer_claim",
    right="c",
    a="The starts agree on the shuffled table too. A method can cut a cloud alike every time.",
    b="The shuffled table has nearly the same probabilities, and no pattern is left in it.",
    c="The table does no better than its shuffled control on any line.",
    d="These checks found no groups, but groups can hide, as in the standardised hidden_in_noise.",
)


@exercise("cluster_means")
def _cluster_means(answer: Answer) -> str:
    rng = np.random.default_rng(0)
    for n, J, K in (12, 4, 3), (9, 3, 2), (20, 2, 5):
        X, labels = rng.normal(size=(n, J)), rng.permutation(np.arange(n) % K)
        members = [X[labels == k] for k in range(K)]
        means = np.array([rows.mean(axis=0) for rows in members])
        expect(
            answer(X, labels),
            means,
            "For each k from 0 to labels.max(), average the rows X[labels == k].",
            {
                "That mixes the variables. Average with axis=0.": means.mean(axis=1),
                "Give each cluster a row, not a column.": means.T,
                "The last cluster is missing: there are labels.max() + 1.": means[:-1],
                "Cluster 0 is missing: the clusters are numbered from 0.": means[1:],
                "K is not always 3: it is labels.max() + 1.": np.pad(
                    means[:3], [(0, max(3 - K, 0)), (0, 0)], constant_values=np.nan
                ),
                "Those are sums. Take means.": [rows.sum(axis=0) for rows in members],
            },
        )
    return "Try cluster_means(raw.X, model.labels_)."


@exercise("torn_rows")
def _torn_rows(answer: Answer) -> str:
    rng = np.random.default_rng(0)
    for n, K, gap in (20, 3, 0.3), (12, 2, 0.5), (30, 5, 0.1):
        p = rng.dirichlet(np.ones(K), n)
        ordered = np.sort(p, axis=1)
        lead = ordered[:, -1] - ordered[:, -2]
        differences = {
            "Those are the two smallest: np.sort puts the largest last.": (
                ordered[:, 1] - ordered[:, 0]
            ),
            "Compare the largest with the second largest, not the smallest.": np.ptp(p, axis=1),
            "The best two are not always columns 0 and 1: sort each row.": abs(p[:, 0] - p[:, 1]),
        }
        expect(
            answer(p, gap),
            np.flatnonzero(lead < gap),
            "Sort each row, subtract its second largest from its largest, and compare with gap.",
            {
                "Now turn True and False into row numbers, with np.flatnonzero.": lead < gap,
                "np.where gives a tuple: take its first item, with [0].": np.where(lead < gap),
                "Rows are numbered from 0.": np.flatnonzero(lead < gap) + 1,
                "That is every row. Sort within each row (axis=1), and subtract the second "
                "largest from the largest.": np.arange(n),
                "Those are the rows with a clear winner.": np.flatnonzero(lead >= gap),
                **{hint: np.flatnonzero(wrong < gap) for hint, wrong in differences.items()},
            },
        )
    return "Try it on model.predict_proba(data), and look at those rows one by one."
