"""Lesson 12: categories."""

import numpy as np

from ..method.data import Array
from .checking import Answer, exercise, expect
from .choosing import choices


def _indicators(*variables: str) -> Array:
    """A column for each letter of each string, and a row for each place in the strings."""
    columns = [[x == letter for x in word] for word in variables for letter in sorted(set(word))]
    return np.array(columns, dtype=np.float64).T


_TABLES = [
    _indicators("rrrrrggb"),
    _indicators("aabbbbcdda", "yynynnnnnn"),
    _indicators("aabbb", "xyzzz"),  # square, so that a wrong axis raises no error of its own
]


@exercise("chi_squared_columns")
def _chi_squared_columns(answer: Answer) -> str:
    for Z in _TABLES[::-1]:
        shares, counts = Z.mean(axis=0), Z.sum(axis=0)
        centered = Z - shares
        expect(
            answer(Z),
            centered / np.sqrt(shares),
            "A column's share is its mean. Subtract it, and divide by its square root.",
            {
                "Divide by the square root of the share, not by the share.": centered / shares,
                "That is standardising. Divide by √share instead.": centered / Z.std(axis=0),
                "The distances are right. Now subtract the shares first.": Z / np.sqrt(shares),
                "Divide, so that a rare category is stretched.": centered * np.sqrt(shares),
                "Use shares (means), not counts (sums).": (Z - counts) / np.sqrt(counts),
                "Divide by the root of the share, not of the count.": centered / np.sqrt(counts),
                "Each column has its own share: axis=0.": (Z - Z.mean()) / np.sqrt(Z.mean()),
            },
        )
    return "The squared distance between two of these rows is their chi-squared distance."


choices(
    "zoo_claim",
    right="b",
    a="Look at the line for k-means++. The difference is less than two standard errors from zero.",
    b="Only over plain PDC does FPDC lead by more than two standard errors.",
    c="The control for that is PCA + PDC, and FPDC is within two standard errors of it.",
    d="All the methods used the same coding, so the output says nothing about other codings.",
)


@exercise("code_new_rows", "mend")
def _code_new_rows(answer: Answer) -> str:
    for Z, rows in zip(_TABLES, ([7, 7, 0, 5], [6], [0, 1]), strict=True):
        new, shares = Z[rows], Z.mean(axis=0)
        mixed, own = np.vstack([Z, new]).mean(axis=0), new.mean(axis=0)
        expect(
            answer(new, Z),
            (new - shares) / np.sqrt(shares),
            "Code `new` exactly as Z was coded: subtract the shares, and divide by their roots.",
            {
                "Some rows of Z came back as new rows, but got other numbers than they had in the "
                "fit.": (new - mixed) / np.sqrt(mixed),
                "Those are the new rows' own shares. The model has never seen them.": (
                    (new - own) / np.sqrt(own)
                ),
            },
        )
    return "A row now gets the same numbers, whichever rows come with it."
