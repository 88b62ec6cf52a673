"""Lesson 10: beyond the paper."""

import numpy as np
from scipy.special import softmax

from ..method import Distance
from ..method.data import Array
from ..method.formulas import probabilities, squared_distances
from ..method.rules import Guarded
from .checking import Answer, Hint, exercise, expect
from .choosing import choices

_LENGTHS = np.geomspace(0.1, 8, 40)
"""How far from a centre a learner's distance is tried."""


@exercise("exponential_probabilities")
def _exponential_probabilities(answer: Answer) -> str:
    rng = np.random.default_rng(0)
    for shape in (4, 3), (2, 5):
        d = rng.uniform(0.5, 4, shape)
        expect(
            answer(d),
            softmax(-d, axis=1),
            "Take exp(−d), and divide each row by its sum.",
            {
                "The nearest centre should be the most probable: exp(−d).": softmax(d, axis=1),
                "A point is a row, so each row must add up to 1: axis=1.": softmax(-d, axis=0),
                "Divide each row by its own sum, not by the sum of the whole table.": softmax(-d),
                "That is the inverse principle. Use exp(−d) in place of 1/d.": probabilities(d),
            },
        )
    for hint, far in {
        "Right for small distances, but not in the thousands. Before exp, subtract something "
        "that leaves the differences as they are.": [[2000.0, 2001.0], [2003.0, 2001.0]],
        "One shift cannot suit both a near point and a far one. Shift each row by its own "
        "amount.": [[1.0, 2.0], [5003.0, 5001.0]],
        "Shift each row by its smallest distance, so that exp is never given a large positive "
        "number.": [[1.0, 5000.0], [4000.0, 2.0]],
    }.items():
        expect(answer(np.array(far)), softmax(-np.array(far), axis=1), hint)
    return "That function is known as softmax, and that shift is how libraries keep it finite."


@exercise("best_sizes")
def _best_sizes(answer: Answer) -> str:
    rng = np.random.default_rng(0)
    for n, K in (7, 3), (10, 2), (6, 4):
        p, d = rng.dirichlet(np.ones(K), n), rng.uniform(0.5, 9, (n, K))
        roots = np.sqrt((p**2 * d).sum(axis=0))
        mistaken = {
            "The sizes go as the square root of a, not as a itself.": roots**2,
            "Square the probabilities: a is the sum of p² d.": np.sqrt((p * d).sum(axis=0)),
            "Sum over the points first, and take the root afterwards.": (p * d**0.5).sum(axis=0),
            "Those are head counts. The best sizes depend on the distances too.": p.sum(axis=0),
        }
        expect(
            answer(p, d),
            n * roots / roots.sum(),
            "For each cluster, sum p² d over the points and take the root. Then rescale to n.",
            {
                "The proportions are right. Rescale them to add up to n.": roots,
                "Those add up to 1. Make them add up to n, the number of rows.": roots
                / roots.sum(),
            }
            | {hint: n * sizes / sizes.sum() for hint, sizes in mistaken.items()},
        )
    return "It is a best reply, like the other two turns, so it cannot raise the objective."


choices(
    "sign_of_a_bug",
    right="c",
    a="The proof is about L, which is the JDF plus the residual. The JDF may rise, if the "
    "residual falls by more.",
    b="The proof says that L never rises along one run. Two runs can still stop in different "
    "local minima.",
    c="No step can raise L, from any start and on any data. So a rise that is more than rounding "
    "error means a bug.",
    d="The proof never mentions the true groups. A lower L need not mean better clusters.",
)


@exercise("my_distance")
def _my_distance(answer: Answer) -> str:
    distance = answer()
    if not isinstance(distance, Distance):
        raise Hint("Return fe.Distance(between=..., weights=...), with a function for each.")
    try:
        _follows_the_recipe(Guarded(distance))
    except Hint:
        raise
    except Exception as error:  # the learner's two functions run outside `answer`
        raise Hint(f"Your distance raised {type(error).__name__}: {error}") from error
    return "Over the range tried, it rises, is concave and has the weight to match. Now play it."


def _follows_the_recipe(distance: Guarded) -> None:
    def phi(s: Array) -> Array:
        return distance.between(np.sqrt(s)[:, None] * [1, 0], np.zeros((1, 2)))[:, 0]

    rng = np.random.default_rng(0)
    X, centers = rng.normal(size=(6, 2)), rng.normal(size=(3, 2))
    expect(
        distance.between(X, centers).ravel(),
        phi(squared_distances(X, centers).ravel()),
        "The recipe needs a distance that depends on s alone. Start from squared(X, centers).",
    )

    s = _LENGTHS**2
    d, slope = phi(s), (phi(1.001 * s) - phi(0.999 * s)) / (0.002 * s)
    rounding = 1e-6 * np.abs(slope).max()
    if slope[0] <= 0 or slope.min() < -rounding:
        raise Hint("Your φ must rise: a point that is further away needs a larger distance.")
    if np.diff(slope).max() > rounding:
        raise Hint("Your φ is not concave: its slope grows, so a weighted mean can overshoot.")
    if any(_in_proportion(d, known) for known in (s, np.sqrt(s), np.log1p(s))):
        raise Hint("That distance is in the table already. Choose a φ of your own.")

    p = rng.uniform(0.2, 0.9, len(s))
    u = distance.weights(p[:, None], d[:, None])[:, 0]
    if not _in_proportion(u, p**2 * slope):
        slips = {
            "The weight p² alone belongs to squared distance. Multiply it by your slope.": p**2,
            "The weight p²/d belongs to Euclidean distance. Use your own slope.": p**2 / d,
            "The slope is right. Multiply it by p², not by p.": p * slope,
            "The slope is right. Now multiply it by p².": slope,
        }
        otherwise = "The weight must be p² φ′(s). Mind that `weights` is given d = φ(s), not s."
        raise Hint(next((h for h, slip in slips.items() if _in_proportion(u, slip)), otherwise))

    on_a_point = distance.between(centers, centers)
    distance.weights(probabilities(on_a_point), on_a_point)  # raises if it is not finite there


def _in_proportion(one: Array, other: Array) -> bool:
    return np.allclose(one / one.max(), other / other.max(), rtol=1e-3, atol=1e-6)
