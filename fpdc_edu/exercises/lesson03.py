"""Lesson 3: PDC step by step."""

from collections.abc import Iterator
from itertools import product

import numpy as np

from ..method.data import Array
from ..method.formulas import euclidean_distances, probabilities, squared_distances
from ..textbook import weighted_means
from .checking import Answer, Hint, Unwritten, exercise, expect, table, yielded

_ENDLESS = "That ran to the end. Compare each step with the one just before it."


@exercise("my_pdc")
def _my_pdc(answer: Answer) -> str:
    for (X, centers), n_steps in zip(_problems(), (3, 1, 5), strict=True):
        steps = yielded(answer(X, centers, n_steps), n_steps + 2)
        if len(steps) == 1 and np.array_equal(steps[0], centers):
            raise Unwritten("yields only the start so far")
        if len(steps) != n_steps + 1:
            raise Hint(
                f"With n_steps={n_steps}, yield {n_steps + 1} times: the start, and then once "
                "inside the loop, after each step."
            )
        expect(steps[0], centers, "Yield the starting centres first, before any step.")
        for number, got in enumerate(steps[1:], 1):
            p = probabilities(squared_distances(X, centers))
            slips = {
                f"The centres did not move in step {number}. Find d and p inside the loop, give "
                "`centers` its new value, and then yield it.": centers,
                "The weights are p**2, not p.": weighted_means(X, p),
                "Those are the probabilities. Yield the K × J centres.": p,
            }
            centers = weighted_means(X, p**2)
            general = f"Step {number} is wrong. Find d, then p, then the means with weights p**2."
            expect(got, centers, general, slips)
    return "That is PDC. Run the next cell to watch it."


@exercise("settled_centers")
def _settled_centers(answer: Answer) -> str:
    # Centre 0 never moves. At step t the other two each move 5 / 2**t: 3 across and 4 down.
    # Measured down a column, the largest move is 5.66 / 2**t; over the whole table, 7.07 / 2**t.
    offset = np.array([[0, 0], [3, 4], [3, 4]])
    steps = [np.array([[0.0, 1.0], [5, -2], [9, 3]]) + offset / 2**t for t in range(30)]
    general = (
        "Keep the previous centres, and measure each centre's move with "
        "np.linalg.norm(centers - previous, axis=1). Stop once the largest is at most tol."
    )
    early = "One step early: return the new centres, not the previous."
    expect(answer(iter(steps), 3.75), steps[1], general, {early: steps[0], _ENDLESS: steps[-1]})
    for tol, first, slip, hint in [
        (7.5 / 2**7, 7, 1, "One centre was still, but another was moving. Test the largest move."),
        (4.5 / 2**11, 12, 11, "That tests each coordinate alone. Measure a move by the ruler."),
        (6 / 2**9, 9, 10, "That lumps the centres' moves together. Measure each, with axis=1."),
        (5.3 / 2**5, 5, 6, "That measures each variable's change. A centre is a row: axis=1."),
    ]:
        try:
            got = answer(iter(steps), tol)
        except Unwritten:  # it has answered before, so it fell off the end of its loop
            raise Hint(_ENDLESS) from None
        expect(got, steps[first], general, {hint: steps[slip], _ENDLESS: steps[-1]})
    return "The package stops in the same way, with tol scaled to the spread of the data."


@exercise("friends_update", "mend")
def _friends_update(answer: Answer) -> str:
    general = "Each centre should be the mean of the points under the weights p²."
    for X, centers in _problems():
        got = table(answer(X, centers), len(centers), X.shape[1], "Return the K × J centres.")
        moved = table(answer(X + 100, centers + 100), None, None, general)[0, 0] - got[0, 0]
        if not np.isclose(moved, 100):
            raise Hint(
                "The check added 100 to every point and starting centre. The new centres should "
                f"then move by 100 too, but the first one moved by {moved:.4g}."
            )
        p = probabilities(squared_distances(X, centers))
        slips = {"That is a true mean now, but PDC's weights are p², not p.": weighted_means(X, p)}
        expect(got, weighted_means(X, p**2), general, slips)
    return "A weighted mean is divided by the total of its own weights."


@exercise("failing_start", "build")
def _failing_start(answer: Answer) -> str:
    centers = table(answer(), 2, 2, "Return two centres, as [[x, y], [x, y]].")
    if np.abs(centers).max() > 1e6:
        raise Hint("That is so far away that rounding would decide. Start nearer to the points.")
    if np.linalg.norm(centers[0] - centers[1]) < 1 - 1e-9:
        raise Hint("Centres in one place never part, which is too easy. Start at least 1 apart.")
    eight = np.array(list(product([0.0, 2, 7, 9], [0, 2])))
    for _ in range(15):
        centers = weighted_means(eight, probabilities(squared_distances(eight, centers)) ** 2)
    where = " and ".join(f"({x:.1f}, {y:.1f})" for x, y in centers)
    lead = np.diff(squared_distances(eight, centers))[:, 0] * np.repeat([1, -1], 4)
    if (lead > 1e-3).all() or (lead < -1e-3).all():  # a smaller lead is a tie, but for rounding
        raise Hint(
            f"PDC found the two squares: its centres ended at {where}. Look for a start in "
            "which neither centre has a better claim to the left square than the other."
        )
    return f"The centres ended at {where}, and did not find the squares."


@exercise("euclidean_update")
def _euclidean_update(answer: Answer) -> str:
    for X, centers in _problems():
        d = euclidean_distances(X, centers)
        p, squared_p = probabilities(d), probabilities(d**2)
        expect(
            answer(X, centers),
            weighted_means(X, p**2 / d),
            "Find the Euclidean d, then p from that d, then the means under the weights p²/d.",
            {
                "`distances` is squared: take its square root first.": weighted_means(
                    X, squared_p**2 / d**2
                ),
                "The probabilities must come from the Euclidean distances too.": weighted_means(
                    X, squared_p**2 / d
                ),
                "p² is the weight for squared distance. Here, divide it by d.": weighted_means(
                    X, p**2
                ),
                "Square the probabilities: the weight is p²/d.": weighted_means(X, p / d),
                "Divide by the Euclidean distance, not its square.": weighted_means(X, p**2 / d**2),
                "That is the update for squared distance, unchanged.": weighted_means(
                    X, squared_p**2
                ),
            },
        )
    return 'That is one step of fe.pdc_steps(..., distance="euclidean").'


@exercise("fuzzy_steps")
def _fuzzy_steps(answer: Answer) -> str:
    for (X, centers), m in zip(_problems(), (3.0, 1.5, 2.0), strict=True):
        first_four = yielded(answer(X, centers, m), 4)
        if len(first_four) < 4:
            raise Hint("The generator stopped. Put the yield in a `while True` loop.")
        expect(first_four[0], centers, "Yield the starting centres first, before any update.")
        for got in first_four[1:]:
            d = squared_distances(X, centers)
            p = probabilities(d ** (1 / (m - 1)))
            slips = {
                "The centres did not move. Update both d and `centers` inside the loop.": centers,
                "The weights are p**m, not p**2.": weighted_means(X, p**2),
                "The weights are p**m, not p.": weighted_means(X, p),
                "The probabilities depend on m too.": weighted_means(X, probabilities(d) ** m),
            }
            centers = weighted_means(X, p**m)
            expect(got, centers, "Find d, then p, then the means under the weights p**m.", slips)
    return "That is fuzzy c-means, and with m = 2 it is PDC."


def _problems() -> Iterator[tuple[Array, Array]]:
    rng = np.random.default_rng(0)
    for n, J, K in (12, 2, 3), (9, 4, 2), (15, 3, 4):
        yield rng.normal(size=(n, J)), rng.normal(size=(K, J))
