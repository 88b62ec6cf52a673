"""Lesson 12's checks accept other right answers, and its claims are those of its output."""

import re

import numpy as np
import pytest
from helpers import ROOT
from lessons import cells
from verdicts import verdict


@pytest.mark.parametrize(
    ("name", "answer", "hint"),
    [
        ("chi_squared_columns", lambda Z: (Z - Z.mean(0)) / Z.mean(0), "not by the share"),
        ("chi_squared_columns", lambda Z: (Z - Z.mean(0)) / Z.std(0), "standardising"),
        ("chi_squared_columns", lambda Z: Z / Z.mean(0) ** 0.5, "subtract the shares"),
        ("chi_squared_columns", lambda Z: (Z - Z.sum(0)) / Z.sum(0) ** 0.5, "not counts"),
        ("chi_squared_columns", lambda Z: (Z - Z.mean(1)) / Z.mean(1) ** 0.5, "axis=0"),
        ("code_new_rows", lambda new, Z: (new - new.mean(0)) / new.mean(0) ** 0.5, "own shares"),
    ],
)
def test_a_slip_with_indicators_gets_its_hint(name, answer, hint):
    found = verdict(name, answer)
    assert found.status == "failed" and hint in found.message


def test_another_form_of_the_coding_passes():
    found = verdict("chi_squared_columns", lambda Z: Z / np.sqrt(Z.mean(0)) - np.sqrt(Z.mean(0)))
    assert found.status == "passed"


def test_the_right_claim_is_the_one_that_the_stored_comparison_supports():
    lesson = cells(ROOT / "notebooks" / "12_categories.ipynb")
    printed = "".join(out.get("text", "") for cell in lesson for out in cell.get("outputs", []))
    found = re.findall(r"FPDC minus (.+), mean ARI: (\S+) ± (\S+)", printed)
    clear = {
        other: np.sign(float(lead)) * (abs(float(lead)) > 2 * float(error))
        for other, lead, error in found
    }
    assert clear == {"PDC": 1, "PCA + PDC": 0, "low-fuzziness PDC": -1, "k-means++": 0, "Ward": -1}
