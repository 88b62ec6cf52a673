"""Lesson 1: from distances to probabilities."""

from functools import partial

import numpy as np

from ..method.formulas import probabilities, squared_lengths
from .checking import Answer, Hint, exercise, expect, table
from .choosing import choices


@exercise("first_probability")
def _first_probability(answer: Answer) -> str:
    for d0, d1 in (4.0, 16.0), (45.0, 9.0), (10.0, 10.0), (0.3, 0.5):
        expect(
            answer(d0, d1),
            d1 / (d0 + d1),
            f"That is wrong for d0 = {d0:g} and d1 = {d1:g}. Put p1 = 1 − p0 into "
            "p0·d0 = p1·d1, and solve for p0.",
            {
                "That is p1: the nearer centre should get the larger probability.": d0 / (d0 + d1),
                "That is p0 / p1. Now use p0 + p1 = 1.": d1 / d0,
                "That is the closeness. Divide it by the total of both closenesses.": 1 / d0,
                "Use d0 and d1 as they are: do not square them again.": d1**2 / (d0**2 + d1**2),
            },
        )
    return "The further away the rival, the surer the point."


@exercise("times_further")
def _times_further(answer: Answer) -> str:
    for p0 in 0.8, 0.9, 0.5, 0.25:
        odds = p0 / (1 - p0)
        expect(
            answer(p0),
            np.sqrt(odds),
            f"That is wrong for p0 = {p0}. Rearrange p0·d0 = p1·d1 to get d1 / d0 first.",
            {
                "That is the ratio of the squared distances. A ruler gives its square root.": odds,
                "Upside down: a large p0 means that centre 1 is the further.": odds**-0.5,
                "Upside down, and still squared: d1 / d0 is p0 / p1.": 1 / odds,
                "The distances are squared already, so take a root, not a square.": odds**2,
            },
        )
    return "So a probability of 0.99 needs the rival to be about ten times as far away."


choices(
    "what_must_be_true",
    right="c",
    a="It could be there. But a point that is very far away gets the same probabilities.",
    b="It could be. But a point in the middle of the centres gets the same probabilities.",
    c="Probabilities give the ratios of the distances, and say nothing about their size.",
    d="These are degrees of membership, not frequencies. PDC assumes nothing about how the data "
    "was made.",
)


@exercise("outnumbered", "build")
def _outnumbered(answer: Answer) -> str:
    centers = table(answer(), None, 2, "Return a row [x, y] for each centre.")
    d = squared_lengths(centers)
    if len(d) < 2:
        raise Hint("With only one centre, its probability is 1. Add others.")
    if d[0] == 0:
        raise Hint("Centre 0 is on the point. Move it away, so that there is a distance to double.")
    rival = 1 + d[1:].argmin()
    times = np.sqrt(d[rival] / d[0])
    if times < 2 - 1e-9:
        raise Hint(
            f"By the ruler, centre {rival} is only {times:.4g} times as far from (0, 0) as centre "
            "0 is. It must be at least twice as far."
        )
    p0 = probabilities(d[None])[0, 0]
    if p0 >= 0.5 - 1e-9:
        raise Hint(
            f"Cluster 0 gets {p0:.2f}, which is not below one half. Its closeness is divided by "
            "the total closeness. What else could make that total larger?"
        )
    return f"Cluster 0 gets only {p0:.2f}: many far centres can outweigh one near one."


@exercise("safe_probabilities")
def _safe_probabilities(answer: Answer) -> str:
    expect_close = partial(expect, within=1e-5)  # a tiny number may stand in for a zero
    d = np.array([[4.0, 6.0, 12.0], [1.0, 4.0, 4.0], [9.0, 0.25, 2.0]])
    expect_close(
        answer(d),
        probabilities(d),
        "With no zeros, the answer should be that of probabilities(d). If you add a constant to "
        "d, or raise d to a floor, that number must be tiny.",
        {
            "Each row must add up to 1: divide by its total.": 1 / d,
            "The columns add up to 1, not the rows: sum along axis=1.": probabilities(d.T).T,
            "Keep the totals as a column, with keepdims=True.": 1 / d / (1 / d).sum(axis=1),
        },
    )
    d = np.array([[0.0, 9.0], [4.0, 16.0], [2.0, 0.0]])
    refused = [[0, 1], [0.8, 0.2], [1, 0]]
    expect_close(
        answer(d),
        probabilities(d),
        "A row with a zero should get 1 there and 0 elsewhere. Other rows stay as they were.",
        {"A point on a centre belongs to it, so it gets 1 there, not 0.": refused},
    )
    d = np.array([[0.0, 5.0, 0.0], [4.0, 6.0, 12.0]])
    sharing = "Two centres under one point should get one half each."
    expect_close(answer(d), probabilities(d), sharing)
    d = np.array([[4.0, 16.0], [0.0, 9.0]])
    try:
        expect_close(answer(d * 1e-30), probabilities(d), "")
    except Hint:
        return "Your tiny constant works, unless the data's own distances are that tiny too."
    return "A run can now start with its centres on data points, in any units."
