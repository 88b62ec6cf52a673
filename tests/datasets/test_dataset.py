import subprocess
import sys

import numpy as np
import pytest
from sklearn.compose import make_column_transformer
from sklearn.model_selection import GridSearchCV, KFold, cross_val_predict
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler

import fpdc_edu as fe
from fpdc_edu.datasets import Dataset
from fpdc_edu.tables import TableWarning, read_table


def with_scales(*scales):
    X = np.random.default_rng(0).normal(size=(200, len(scales))) * scales
    return Dataset(X, None, tuple("abcdef"[: len(scales)]))


@pytest.mark.parametrize("scale", [1e-200, 1, 1e200])
def test_standardized_columns_have_mean_0_and_deviation_1(scale):
    data = with_scales(scale, 7 * scale)
    before = data.X.copy()
    X = data.standardized().X
    assert np.allclose(X.mean(axis=0), 0)
    assert np.allclose(X.std(axis=0), 1)
    assert np.array_equal(data.X, before)


def test_a_constant_column_becomes_0():
    data = Dataset(np.array([[0.1, 1], [0.1, 2], [0.1, 4]]), None, ("a", "b"))
    assert not data.standardized().X[:, 0].any()


def test_standardizing_keeps_everything_but_the_numbers():
    data = read_table(b"name,x,g\nAnn,1,a\nBob,2,b", "g", name="marks").standardized()
    assert (data.name, data.row_names, data.labels.tolist()) == (
        "marks",
        ("Ann", "Bob"),
        ["a", "b"],
    )
    assert data.notices == ("Set aside 'name' (text).",)


def test_the_scale_warning_names_the_columns_that_dominate():
    assert with_scales(1, 50, 2).scale_warning.startswith("'b' holds 100%")
    assert with_scales(900, 1, 1000 / 3, 2).scale_warning.startswith("'a' and 'c' hold 100%")
    assert "'proline'" in fe.datasets.wine().scale_warning


@pytest.mark.parametrize("scales", [(1, 3), (5,), (5, 0), (0, 0), (1, 1, 1, 1, 1, 0.001)])
def test_no_scale_warning_when_nothing_dominates(scales):
    assert with_scales(*scales).scale_warning is None


def test_the_display_shows_what_was_read_and_what_was_left_out():
    with pytest.warns(TableWarning):
        data = read_table(b"name,pay,age\nAnn,1234567,31\nBob,?,40\nEve,18000,52", name="staff")
    page = data._repr_html_()
    assert "<th>Ann</th><td>1234567</td><td>31</td>" in page
    for text in ("2 rows × 2 variables", "Set aside", "Left out row 3"):
        assert text in page
        assert text in repr(data)
    assert ".standardized()" in page
    assert ".standardized()" not in data.standardized()._repr_html_()


def test_the_display_keeps_a_user_s_text_as_text():
    upload = b"name,<b>x,<i>note,g\n<img src=x>,1,a,<u>\n<s>,<em>,b,<u>\nc,2,c,<u>"
    with pytest.warns(TableWarning):
        page = read_table(upload, "g", name="<script>")._repr_html_()
    for tag in ("b>", "i>", "img", "u>", "em>", "script"):
        assert f"<{tag}" not in page
        assert f"&lt;{tag.rstrip('>')}" in page


def test_the_display_of_a_large_table_is_short():
    assert len(fe.datasets.digits()._repr_html_()) < 2000


def test_an_image_shape_that_does_not_fit_is_dropped_with_a_warning():
    with pytest.warns(UserWarning, match="needs 64 variables, but X has 4"):
        assert Dataset(np.eye(4), None, tuple("abcd"), image_shape=(8, 8)).image_shape is None


def test_a_dataset_needs_no_pandas():
    code = "import sys, fpdc_edu.datasets.dataset; sys.exit('pandas' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0


def quick():
    return fe.FPDC(3, n_init=1, random_state=0)


@pytest.mark.parametrize(
    "first",
    [StandardScaler(copy=False), make_column_transformer((StandardScaler(), [0, 2, 3]))],
    ids=["scaler", "columns"],
)
def test_a_pipeline_takes_a_dataset_as_it_takes_its_array(first):
    data = fe.datasets.iris()
    found = make_pipeline(first, quick()).fit(data).predict(data)
    assert np.array_equal(data.X, fe.datasets.iris().X)
    assert np.array_equal(found, make_pipeline(first, quick()).fit_predict(data.X.copy()))


@pytest.mark.parametrize("steps", [(), (StandardScaler(),)], ids=["alone", "pipeline"])
def test_cross_validation_and_a_grid_search_take_a_dataset(steps):
    data, folds = fe.datasets.iris(), KFold(2, shuffle=True, random_state=0)
    model = make_pipeline(*steps, quick())
    on_dataset, on_array = (cross_val_predict(model, X, cv=folds) for X in (data, data.X))
    assert np.array_equal(on_dataset, on_array)
    grid = {"fpdc__n_clusters": [2, 3, 6]}
    search = GridSearchCV(model, grid, scoring="adjusted_rand_score", cv=folds, error_score="raise")
    assert search.fit(data, data.labels).best_params_ == {"fpdc__n_clusters": 3}


def test_some_rows_keep_their_names_labels_and_cells(tmp_path):
    with pytest.warns(TableWarning):
        data = read_table(b"name,x,g\nAnn,1,a\nBob,?,b\nCy,3,b\nDi,8,c", "g").standardized()
    turned = data[::-1]
    assert (turned.row_names, turned.labels.tolist()) == (("Di", "Cy", "Ann"), ["c", "b", "a"])
    assert turned.original.values.tolist() == [[8], [3], [1]]
    assert data[data.labels == "b"].row_names == ("Cy",)
    assert (data[1].tolist(), data[:, 0].tolist()) == ([data.X[1, 0]], data.X[:, 0].tolist())
    fe.write_results(tmp_path / "out.csv", data[[2, 2, 0]], [[1, 0], [1, 0], [0, 1]])
    rows = (tmp_path / "out.csv").read_text("utf-8-sig").splitlines()[1:]
    assert [row[:8] for row in rows] == ["Di,8,c,0", "Di,8,c,0", "Ann,1,a,"]


@pytest.mark.parametrize("names", [(), ("a", "b", "c")])
def test_a_dataset_whose_names_do_not_match_its_columns_can_be_standardized(names):
    data = fe.Dataset(np.array([[1.0, 10], [3, 30]]), None, names)
    assert data.standardized().X.round(9).tolist() == [[-1, -1], [1, 1]]
