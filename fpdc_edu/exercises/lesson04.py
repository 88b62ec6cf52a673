"""Lesson 4: when clustering breaks."""

from itertools import islice

import numpy as np

from ..datasets import four_groups
from ..experiments import restarts
from ..method import pdc_steps
from ..method.data import Array, Space
from ..method.validation import as_data
from ..method.variants.fuzzy import collapsing_fuzziness, directionality
from .checking import Answer, Hint, exercise, expect, numbers, table
from .choosing import choices

_FEWEST_VARIABLES, _MOST_ROWS = 5, 5000


@exercise("run_to_keep")
def _run_to_keep(answer: Answer) -> str:
    for seed, steps in enumerate([4, 3, 2, 2, 1, 1]):
        data = four_groups(sizes=(12, 10, 8, 6), random_state=seed)
        # More centres than groups, and few steps, make every start end at a different JDF.
        found = restarts("PDC", data, 6, 7, init="random", max_iter=steps, random_state=seed)
        runs, ends = [list(run.states) for run in found.runs], found.objectives
        jdfs = np.array([[state.jdf for state in run] for run in runs])
        misjudged = {
            "the best start": jdfs[:, 0],
            "the lowest mean JDF over all its states": jdfs.mean(axis=1),
            "the lowest JDF one step before the end": jdfs[:, -2],
        }
        # Several slips can pick the same run, so a hint names all that do.
        slips: dict[int, list[str]] = {}
        for what, values in misjudged.items():
            slips.setdefault(int(values.argmin()), []).append(what)
        expect(
            answer(runs),
            ends.argmin(),
            "Return the position, in `runs`, of the run whose last state has the lowest `jdf`.",
            {
                "That is the highest JDF. Lower is better.": ends.argmax(),
                "That is the lowest JDF itself. Return its position in `runs`.": ends.min(),
                **{
                    f"That run has {' and '.join(what)}. Judge each by its last state alone, "
                    "run[-1].": position
                    for position, what in slips.items()
                },
            },
        )
    return "That is all that `n_init` does in `fe.PDC`, and it needs no known groups."


@exercise("sureness")
def _sureness(answer: Answer) -> str:
    rng = np.random.default_rng(0)
    for n, K in (5, 3), (8, 2), (6, 5):
        p = rng.dirichlet(np.ones(K), n)
        top = p.max(axis=1).mean()
        expect(
            answer(p),
            _rescaled(top, K),
            "Average each row's largest probability, then map 1/K to 0 and 1 to 1.",
            {
                "That is the mean top probability. Now rescale it, so that 1/K becomes 0.": top,
                "1/K now gives 0, but 1 no longer gives 1: divide by what is left.": top - 1 / K,
                "A point is a row, so take the largest along axis=1.": _rescaled(
                    p.max(axis=0).mean(), K
                ),
                "K is the number of columns, p.shape[1].": _rescaled(top, n),
                "That works for K = 3 only. Read K from p.shape[1].": _rescaled(top, 3),
            },
        )
    return "Near 0, do not trust the labels, however tidy they look."


@exercise("threshold_fuzziness")
def _threshold_fuzziness(answer: Answer) -> str:
    for share in 0.137, 0.3, 0.05, 0.45:
        m = collapsing_fuzziness(share)
        expect(
            answer(share),
            m,
            "A growth of 1 means 2·m·λ = m − 1. Collect the terms with m on one side.",
            {
                "That is the growth for m = 2. Find the m that makes the growth 1.": 4 * share,
                "That is 1 / m. Turn it over.": 1 / m,
                "That is m − 1. Add the 1.": m - 1,
                "The growth has 2·m·λ on top. You have lost the 2.": 1 / (1 - share),
                "A fuzziness is above 1. Check the signs.": -m,
                "Check the sign of 2·m·λ when it changes sides.": 1 / (1 + 2 * share),
            },
        )
    return "With a larger m than that, centres that are near the mean fall onto it."


@exercise("collapsing_table", "build")
def _collapsing_table(answer: Answer) -> str:
    advice = "Return a table of numbers, with a row for each point and a column for each variable."
    X = table(answer(), None, None, advice)
    n, J = X.shape
    if not 2 <= n <= _MOST_ROWS:
        raise Hint(f"Use between 2 and {_MOST_ROWS:,} rows, not {n:,}.")
    X = X / (np.abs(X).max() or 1)  # λ has no units, and the squares must not overflow
    X -= X.mean(axis=0)
    lengths = np.linalg.norm(X, axis=1)
    if lengths.min() <= 1e-6 * lengths.max():
        raise Hint(f"Row {lengths.argmin()} is at the mean, so it has no direction. Move it.")
    X /= lengths.max()
    share = directionality(Space(as_data(X)))
    found = f"With J = {J}, your λ is {share:.3f}, so the growth is {4 * share:.2f}."
    if share > 0.25 - 1e-9:
        cure = (
            "The shares along the J axes add up to 1. Can they all be below 1/4?"
            if J < _FEWEST_VARIABLES
            else "Spread the points more equally in all directions. Random points need many rows."
        )
        raise Hint(f"{found} It must be below 1. {cure}")
    if J > _FEWEST_VARIABLES:
        raise Hint(f"{found} That is below 1. Now do it with fewer variables.")
    return (
        f"{found} We started two centres near the mean, and 20 steps of PDC left "
        f"{_gap_left(X, 20):.1%} of their gap. Fewer variables cannot do it."
    )


def _gap_left(X: Array, steps: int) -> float:
    """The share of a tiny gap between two centres that is left. X has its mean at zero."""
    nearest = X[np.linalg.norm(X, axis=1).argmin()]
    run = pdc_steps(X, 2, init=1e-3 * np.array([nearest, -nearest]), tol=0)
    gaps = [np.linalg.norm(np.subtract(*state.centers)) for state in islice(run, steps + 1)]
    return float(gaps[-1] / gaps[0])


@exercise("principal_scores")
def _principal_scores(answer: Answer) -> str:
    rng = np.random.default_rng(0)
    for n, J, Q in (12, 4, 2), (9, 3, 1), (20, 6, 3):
        X = rng.normal(size=(n, J)) @ rng.normal(size=(J, J)) + 10
        centered = X - X.mean(axis=0)
        axes = np.linalg.eigh(np.cov(X.T)).eigenvectors  # from the least variance to the most
        top = axes[:, ::-1][:, :Q]
        slips = {
            "Those directions have the least variance: eigh sorts upward.": centered @ axes[:, :Q],
            "The right components, but put the largest first.": centered @ top[:, ::-1],
            "Subtract each column's mean before you project.": X @ top,
            "The eigenvectors are the columns that eigh returns, not its rows.": (
                centered @ axes[::-1][:Q].T
            ),
            "Those are the directions. Multiply the centred data by them.": top,
        }
        advice = f"Return an n × Q table, here {(n, Q)}, even when Q is 1."
        got = numbers(answer(X, Q), advice)
        if got.ndim != 2:
            raise Hint(advice)
        expect(
            _unsigned(got),
            _unsigned(centered @ top),
            "Centre X, and multiply it by the Q eigenvectors with the largest eigenvalues.",
            {hint: _unsigned(slip) for hint, slip in slips.items()},
        )
    return "Nothing in those lines knows that there are clusters to look for."


choices(
    "supported_by_the_noise",
    right="ad",
    a="FPDC's lead over its control is many times its standard error.",
    b="With loud noise, plain PDC uses no factors, and it finds the groups.",
    c="Find FPDC's ARI with twenty noise variables, before standardising and after.",
    d="With twenty quiet noise variables, every method did well before standardising, and much "
    "worse after it.",
    e="With quiet noise, standardised, no run of FPDC collapsed. Now look at its ARI.",
)


def _rescaled(top: float, K: int) -> float:
    return (top - 1 / K) / (1 - 1 / K)


def _unsigned(scores: Array) -> Array:
    """A component's sign is arbitrary, so make each column start above zero."""
    flipped: Array = scores * np.sign(np.asarray(scores)[:1])
    return flipped
