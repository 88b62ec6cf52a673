"""The picture of a comparison shows the figures of its table."""

import numpy as np
import pytest

import fpdc_edu as fe
from fpdc_edu.experiments import compare

DRAWS = [fe.datasets.hidden_in_noise(n_noise=20, random_state=seed) for seed in range(3)]


def test_each_row_has_the_mean_its_standard_error_and_the_collapses():
    found = compare(["PDC", "k-means"], DRAWS, n_starts=2)
    ax = fe.plots.comparison(found, "ari")
    assert [label.get_text() for label in ax.get_yticklabels()] == list(found)
    for name, drawn in zip(found, ax.containers, strict=True):
        values = found.aris(name).mean(axis=1)
        ends = values.mean() + np.array([-1, 1]) * values.std(ddof=1) / np.sqrt(3)
        assert drawn.lines[2][0].get_segments()[0][:, 0] == pytest.approx(ends)
    assert ["100% collapsed" in text.get_text() for text in ax.texts] == [True, False]


def test_one_data_set_has_no_standard_error_and_a_name_stays_text():
    ax = fe.plots.comparison(compare({r"$\oops$": "k-means"}, DRAWS[0], n_starts=2))
    ax.figure.canvas.draw()
    assert "±" not in ax.get_xlabel() and not ax.containers[0].has_xerr


def test_anything_else_is_refused():
    with pytest.raises(ValueError, match="compare"):
        fe.plots.comparison({"PDC": [0.5]})
