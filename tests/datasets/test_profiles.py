import io

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import fpdc_edu as fe
from fpdc_edu.plots.profiles import profiles

pytestmark = pytest.mark.filterwarnings("ignore::fpdc_edu.TableWarning")

PETS = pd.DataFrame(
    {
        "kg": [3, 5, None, 20, 30, 40, 34],
        "coat": ["red", "red", "grey", "black", "black", "grey", None],
        "legs": [4] * 7,
    }
)
CLUSTERS = np.array([0, 0, 0, 1, 1, 1, 1])


@pytest.fixture
def pets():
    yield fe.read_table(PETS, categories=True, missing="fill")
    plt.close("all")


def test_means_and_shares_are_those_of_the_cells_that_were_there(pets):
    found = pets.profiles(CLUSTERS)
    assert found.sizes.tolist() == [3, 4, 7]
    assert_allclose(found.means.loc["kg"], [4, 31, 22])
    assert_allclose(found.shares.loc["coat", "red"], [2 / 3, 0, 1 / 3])
    assert_allclose(found.separation, [972 / 1186, 1 / 3, 0])
    assert repr(found).splitlines()[2:4] == [
        "kg             4         31         22",
        "coat     red 67%  black 67%  black 33%",
    ]


def test_a_standardised_table_is_described_in_its_own_units():
    wine = fe.datasets.wine()
    data = wine.standardized()
    model = fe.FPDC(3, n_init=1, random_state=0).fit(data)
    expected = pd.DataFrame(wine.X).groupby(model.labels_).mean().T
    for clusters in (model, model.states_[-1], model.labels_, model.predict_proba(data)):
        assert_allclose(data.profiles(clusters).means[[0, 1, 2]], expected)
    assert data.profiles().sizes.tolist() == [59, 71, 48, 178]


def test_a_wide_table_shows_the_variables_that_separate_and_fits_a_terminal():
    rng = np.random.default_rng(0)
    X, clusters = rng.normal(size=(300, 500)), np.arange(300) % 30
    X[:, 321] += 5 * clusters
    found = fe.Dataset(X, None, tuple(f"gene {j}" for j in range(500))).profiles(clusters)
    assert found.telling(1) == ["gene 321"]
    assert max(map(len, found.lines())) <= 100 and "20 of 500" in found.lines()[-1]


@pytest.mark.parametrize("clusters", [None, [0, 1], fe.FPDC(2)])
def test_clusters_that_do_not_fit_are_refused(pets, clusters):
    with pytest.raises(ValueError, match=r"each of the 7 rows|call fit"):
        pets.profiles(clusters)


def test_the_figure_writes_original_units_and_colours_by_contrast(pets):
    ax = profiles(pets, CLUSTERS)
    rows = [label.get_text() for label in ax.get_yticklabels()]
    assert rows == ["kg", "coat = black", "coat = grey", "coat = red", "legs"]
    assert [text.get_text() for text in ax.texts[:6]] == ["4", "31", "22", "0%", "67%", "33%"]
    assert np.sign(ax.images[0].get_array()[0]).tolist() == [-1, 1, 0]


def test_a_category_stays_text_in_pages_plots_and_spreadsheets(tmp_path):
    words = ["<img src=x>", r"$\oops{$", "=1+1"]
    frame = pd.DataFrame({"=<b>": words * 2, "@x": [1, 2, None, 4, 5, 6]})
    data = fe.read_table(frame, categories=True, missing="fill")
    clusters = [0, 1, 2] * 2
    for page in (data._repr_html_(), data.profiles(clusters)._repr_html_()):
        assert "&lt;img" in page and "<img" not in page and "<b>" not in page
        assert "mathjax_ignore" in page
    profiles(data, clusters).figure.savefig(io.BytesIO())
    plt.close("all")
    fe.write_results(tmp_path / "out.csv", data, np.eye(3)[clusters])
    out = pd.read_csv(tmp_path / "out.csv")
    assert (out.iloc[2, 0], out["filled"][2], out.columns[0]) == ("'=1+1", "'@x", "'=<b>")
