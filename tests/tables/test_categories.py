"""Categories and gaps: how they are coded, and how new rows are coded alike."""

import io
import pickle

import numpy as np
import pandas as pd
import polars as pl
import pytest
from numpy.testing import assert_allclose
from scipy.spatial.distance import pdist
from sklearn import config_context
from sklearn.model_selection import KFold, cross_val_score
from sklearn.pipeline import make_pipeline
from table_text import notices, read

import fpdc_edu as fe
from fpdc_edu.tables import errors
from fpdc_edu.tables.coder import TableCoder
from fpdc_edu.tables.new_rows import in_model_units

pytestmark = pytest.mark.filterwarnings("ignore::fpdc_edu.TableWarning")


def birds(n=60):
    rng = np.random.default_rng(0)
    large = np.arange(n) % 3 == 0
    return pd.DataFrame(
        {
            "name": [f"bird {i}" for i in range(n)],
            "island": np.where(large, "Biscoe", rng.choice(["Dream", "Île Verte"], n)),
            "mass": (3500 + 1500 * large + rng.normal(0, 150, n)).round(),
            "ringed": rng.random(n) < 0.3,
            "wing": (190 + 25 * large + rng.normal(0, 3, n)).round(1),
            "remark": [f"Seen on day {i}, near the hut" for i in range(n)],
        }
    )


NAMES = (
    *("island = Biscoe", "island = Dream", "island = Île Verte", "mass"),
    *("ringed = False", "ringed = True", "wing"),
)


def test_squared_distance_is_the_chi_squared_distance_plus_that_of_standardised_numbers():
    frame = birds()
    data = fe.read_table(frame, categories=True)
    indicators = pd.get_dummies(frame[["island", "ringed"]].astype(str)).to_numpy(float)
    expected = pdist(indicators, "sqeuclidean", w=1 / indicators.mean(axis=0))
    numbers = frame[["mass", "wing"]].to_numpy()
    expected += pdist(numbers / numbers.std(axis=0), "sqeuclidean")
    assert data.feature_names == NAMES
    assert_allclose(pdist(data.X, "sqeuclidean"), expected)
    assert_allclose(data.X.mean(axis=0), 0, atol=1e-12)
    assert_allclose(data.standardized().X, data.X)
    assert "Set aside 'name' (text) and 'remark' (text)." in data.notices
    assert data.original.categories_of(0) == ["island = Biscoe", f"ringed = {frame.ringed[0]}"]


def as_workbook(frame):
    content = io.BytesIO()
    frame.to_excel(content, index=False)
    return content.getvalue()


SOURCES = {
    "csv": lambda frame: frame.to_csv().encode(),
    "european": lambda frame: frame.to_csv(sep=";", decimal=",", index=False).encode("cp1252"),
    "tabs": lambda frame: frame.to_csv(sep="\t", index=False).encode("utf-16"),
    "workbook": as_workbook,
    "categorical": lambda frame: frame.astype({"island": "category"}).set_index("name"),
    "nullable": lambda frame: frame.convert_dtypes(),
    "polars": lambda frame: pl.DataFrame(frame.to_dict("list")),
}


@pytest.mark.parametrize("save", SOURCES.values(), ids=SOURCES)
def test_every_source_gives_the_same_numbers_and_names(save):
    frame = birds()
    frame.loc[[4, 9], "island"], frame.loc[7, "mass"] = None, np.nan
    frame = frame.astype({"island": object}).replace({np.nan: None})
    data, expected = (
        fe.read_table(source, categories=True, missing="fill") for source in (save(frame), frame)
    )
    assert_allclose(data.X, expected.X)
    assert [name.lower() for name in data.feature_names] == [name.lower() for name in NAMES]
    assert data.row_names[:2] == ("bird 0", "bird 1")


def test_a_data_frame_keeps_its_row_numbers_and_is_not_changed():
    frame = birds(9).drop(columns=["name", "remark"]).assign(day=pd.Timestamp("2024-01-31"))[3:]
    frame.loc[5, "mass"] = np.nan
    before = frame.copy()
    data = fe.read_table(frame)
    assert data.X.tolist() == frame[["mass", "wing"]].dropna().to_numpy().tolist()
    assert data.row_names[:3] == ("row 3", "row 4", "row 6")
    assert "Left out row 5" in notices(data) and "'day' (dates)" in notices(data)
    pd.testing.assert_frame_equal(frame, before)


def test_by_default_a_notice_names_the_option_that_would_keep_what_is_lost():
    frame = birds()
    frame.loc[3, "mass"] = np.nan
    data = fe.read_table(frame)
    assert data.feature_names == ("mass", "wing")
    assert "'island' (text) and 'ringed' (text); pass categories=True to" in notices(data)
    assert "row 3: no value for 'mass'; pass missing='fill' to keep it" in notices(data)


WORDS = [["Q1", "Q2", "Q3"], *[["Strongly agree", "a;b", "yes"], ["Not at all", "b;c", "no"]] * 3]


@pytest.mark.parametrize("separator", [",", "\t", "|"])
@pytest.mark.parametrize("title", ["", "Our class survey\n", "# Autumn, by the class\n"])
def test_a_table_of_words_alone(separator, title):
    text = title + "\n".join(map(separator.join, WORDS)) + "\nSource: ourselves"
    data = read(text, categories=True)
    assert data.shape == (6, 6)
    assert data.feature_names[:3] == ("Q1 = Not at all", "Q1 = Strongly agree", "Q2 = a;b")
    with pytest.raises(fe.TableError, match="categories=True"):
        read(text)


def test_words_without_a_header_lose_no_row():
    data = read("\n".join(map(",".join, WORDS[1:])).replace(";", ""), categories=True)
    assert len(data) == 6 and data.feature_names[0] == "column 1 = Not at all"


def test_a_row_of_units_is_not_an_answer_but_a_row_of_new_answers_is():
    text = "pet,town,kg\n,,kg\n" + "cat,Oslo,3\ndog,Rome,9\n" * 3 + "emu,Perth,\ncat,Oslo,unknown"
    data = read(text, categories=True, missing="fill")
    assert len(data) == 8
    assert "Left out row 2" in notices(data) and "Took 'unknown' in 'kg' for a gap" in notices(data)


def test_spellings_that_differ_in_case_or_spaces_are_one_category():
    cells = [
        "New York",
        "new york",
        "New York ",
        "NewYork",
        "Ｎew York.",
        "New York",
        "None",
        "None",
    ]
    data = read(
        "town,x\n" + "".join(f"{cell},{i}.5\n" for i, cell in enumerate(cells)), categories=True
    )
    assert data.feature_names == ("town = New York", "town = None", "x")
    assert "Read 'new york' as 'New York' in 'town'" in notices(data)


def test_a_list_adds_columns_of_codes():
    text = "ward,sex,x\n10,f,1.5\n2.0,m,2.5\n10,f,0.5\n2,m,3.5"
    assert read(text, categories=True).feature_names[0] == "ward"
    for names in (["WARD"], "ward", [1]):
        data = read(text, categories=names)
        assert data.feature_names == ("ward = 2", "ward = 10", "sex = f", "sex = m", "x")
        assert "differ only" not in notices(data)


def test_numbers_with_a_last_category_in_words_are_categories():
    data = read("doors,x\n" + "2,1.5\n4,2.5\n5 or more,0.5\n" * 3, categories=True)
    assert data.feature_names == ("doors = 2", "doors = 4", "doors = 5 or more", "x")


def test_rare_categories_are_pooled_and_no_column_grows_long():
    pets = ["cat"] * 600 + ["dog"] * 396 + ["emu"] * 3 + ["yak"]
    data = fe.read_table(pd.DataFrame({"pet": pets}), categories=True)
    assert data.feature_names == ("pet = cat", "pet = dog", "pet = (rare)")
    assert "'emu' and 'yak' in 'pet'" in notices(data)
    assert data.X.max() < 10
    assert data.original.categories_of(999) == ["pet = yak"]


def test_names_ids_and_free_text_get_no_columns_even_where_they_recur():
    frame = birds(600).assign(
        name=["Ann", "Bob"] * 300,
        nest_id=["N1", "N2", "N3"] * 200,
        tag=[f"T{i // 2}" for i in range(600)],
        seen=["2024-01-31", "2024-02-01"] * 300,
    )
    assert fe.read_table(frame, categories=True).feature_names == NAMES
    with pytest.raises(fe.TableError, match="'remark' recurs often enough"):
        fe.read_table(frame, categories=["remark"])


def test_a_long_column_of_many_small_categories_is_told_from_one_of_names():
    n = 9000
    frame = pd.DataFrame(
        {"who": [f"p{i}x" for i in range(n)], "town": [f"town {i % 100}" for i in range(n)]}
    )
    data = fe.read_table(frame, categories=True)
    assert data.feature_names == tuple(f"town = town {i}" for i in range(100))
    assert data.row_names[-1] == "p8999x"


@pytest.mark.parametrize(
    ("source", "answer"),
    [
        (b"pet,sport\n" + b"None,None\ncat,golf\ndog,judo\n" * 2, "None"),
        (b"@attribute pet {NA,cat,dog}\n@data\n" + b"NA\ncat\ndog\n" * 2, "NA"),
        (pd.DataFrame({"pet": pd.Categorical(["NA", "cat", "dog"] * 2)}), "NA"),
    ],
    ids=["CSV", "ARFF", "frame"],
)
def test_a_row_is_kept_if_its_only_answers_look_like_gaps(source, answer):
    data = fe.read_table(source, categories=True)
    assert len(data) == 6
    assert data.original.categories_of(3)[0] == f"pet = {answer}"


def test_a_question_that_few_answered_comes_in_by_name():
    text = "pet,x\n" + "cat,1\n,2\n,3\ndog,3\n,5\n" * 4
    assert "pass categories=['pet'] to cluster it" in notices(read(text, categories=True))
    assert read(text, categories=["pet"], missing="fill").shape == (20, 3)


def test_too_many_coded_cells_are_refused_before_they_are_made(monkeypatch):
    monkeypatch.setattr(errors, "MAX_CODED_CELLS", 400)
    with pytest.raises(fe.TableError, match=r"7 columns .* drop=\['island'\]"):
        fe.read_table(birds(), categories=True)


def test_categories_leaves_a_numeric_table_as_it_is():
    assert read("a,b\n1,20\n3,50", categories=True).X.tolist() == [[1, 20], [3, 50]]


def test_gaps_are_filled_from_similar_rows_and_the_other_cells_are_untouched():
    frame = birds()[["mass", "wing"]]
    holed = frame.copy()
    holed.loc[[0, 1], "mass"], holed.loc[2] = np.nan, np.nan
    with pytest.warns(fe.TableWarning, match=r"Filled 2 of 118 cells \(1.7%\), in 2 of 59 rows"):
        data = fe.read_table(holed, missing="fill")
    assert_allclose(data.X[:2, 0], [5000, 3500], atol=250)
    assert np.array_equal(data.X[2:], frame[3:]) and np.array_equal(data.X[:2, 1], frame.wing[:2])
    assert "Left out row 2: no numbers." in data.notices


def test_a_missing_category_is_filled_from_similar_rows():
    frame = birds()
    frame.loc[0, "island"] = None
    data = fe.read_table(frame, categories=True, missing="fill")
    assert_allclose(data.X[0, :3], data.X[3, :3])


def test_the_results_file_marks_filled_rows_and_keeps_their_cells(tmp_path):
    text = "name,a,b,g\nAnn,1,5,x\nBob,n/a,6,x\nCy,,,y\nDi,4,ill,y\nEd,5,1,\nFay,6,2,y"
    data = read(text, "g", missing="fill")
    fe.write_results(tmp_path / "out.csv", data, np.ones((4, 1)))
    out = pd.read_csv(tmp_path / "out.csv", dtype=str, keep_default_na=False)
    assert out["filled"].tolist() == ["", "a", "", "b", "", ""]
    assert (out["a"][1], out["b"][3]) == ("n/a", "ill")
    assert out["left_out"].tolist() == ["", "", "no numbers", "", "no value for 'g'", ""]
    fe.write_results(tmp_path / "part.csv", data[[2, 0]], np.ones((2, 1)))
    assert pd.read_csv(tmp_path / "part.csv")["filled"].fillna("").tolist() == ["b", ""]


@pytest.mark.parametrize(
    "options", [{"categories": True}, {}, {"standardize": True}, {"missing": "fill"}], ids=str
)
def test_new_rows_are_coded_as_the_fitted_ones_were(options):
    frame = birds()
    frame.loc[30, "mass"] = np.nan
    data = pickle.loads(pickle.dumps(fe.read_table(frame, **options)))
    for rows in ([3], [5, 1]):
        text = frame.loc[rows, frame.columns[::-1]].to_csv(index=False).replace("Bis", "BIS")
        new = read(text, like=data)
        assert new.feature_names == data.feature_names
        assert_allclose(new.X, data.X[rows])
    gappy = fe.read_table(frame[30:31], like=data, missing="fill")
    assert (
        gappy.X[0, data.feature_names.index("mass")]
        > data.X.mean(axis=0)[data.feature_names.index("mass")]
    )


def test_an_unseen_category_is_none_of_the_fitted_ones():
    data = fe.read_table(birds(), categories=True)
    with pytest.warns(fe.TableWarning, match="none of the fitted categories: 'Mars' in 'island'"):
        new = fe.read_table(birds()[:1].assign(island="Mars"), like=data)
    assert_allclose(new.X[0], [*data.X[:, :3].min(axis=0), *data.X[0, 3:]])


def test_rows_for_a_fitted_model_are_recoded_unless_they_are_coded_already():
    frame = birds()
    data = fe.read_table(frame, categories=True)
    separately = [fe.read_table(frame[:n], categories=True) for n in (2, 20)]
    for rows in (frame[:2], pl.DataFrame(frame[:2].to_dict("list")), *separately):
        assert_allclose(in_model_units(rows, data.original, data.X)[:2], data.X[:2])
    model = fe.FPDC(2, n_init=1, random_state=0).fit(data)
    assert_allclose(model.predict_proba(frame[:2]), model.predict_proba(data)[:2])
    for rows in (data, data.X, pd.DataFrame(data.X, columns=data.feature_names)):
        assert in_model_units(rows, data.original, data.X) is rows


def test_the_coder_agrees_with_the_reader_and_names_a_pipeline_s_columns():
    frame = birds()
    frame.loc[4, "island"], frame.loc[7, "mass"] = None, np.nan
    data = fe.read_table(frame, categories=True, missing="fill")
    assert_allclose(TableCoder().fit_transform(frame), data.X)
    assert_allclose(TableCoder().fit_transform(data), data.X)
    assert_allclose(TableCoder().fit(frame).transform(frame.to_numpy()), data.X)
    with config_context(transform_output="pandas"):
        model = make_pipeline(TableCoder(), fe.FPDC(2, n_init=1, random_state=0)).fit(frame)
        new = pd.DataFrame({"island": ["Mars"], "mass": [5000], "ringed": [None], "wing": [215]})
        assert model.predict(new).tolist() == [model[-1].labels_[0]]
    assert tuple(model[-1].feature_names_in_) == NAMES


@pytest.mark.parametrize("as_dataset", [False, True])
def test_the_coder_in_cross_validation(as_dataset):
    frame = birds()
    X = fe.read_table(frame, categories=True) if as_dataset else frame
    model = make_pipeline(TableCoder(), fe.FPDC(2, 1, n_init=2, random_state=0))
    large = frame["island"] == "Biscoe"
    scores = cross_val_score(model, X, large, scoring="adjusted_rand_score", cv=KFold(2))
    assert scores.tolist() == [1, 1]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"missing": "mean"}, "missing='fill' or missing='drop'"),
        ({"categories": 0.5}, "names no columns"),
        ({"categories": ["ilsand"]}, "the nearest is 'island'"),
        ({"categories": ["island"], "label": "island"}, "cannot both"),
        ({"keep": ["island"]}, "categories=True"),
        ({"like": birds()}, "must be the Dataset"),
        ({"like": fe.datasets.iris()}, "no column 'sepal length"),
        ({"like": fe.datasets.iris(), "standardize": True}, "like settles"),
        ({"header_row": 1}, "names its own columns"),
    ],
)
def test_mistakes(options, message):
    with pytest.raises(fe.TableError, match=message):
        fe.read_table(birds(), **options)


def test_the_zoo():
    zoo = fe.datasets.zoo()
    sizes = np.unique(zoo.labels, return_counts=True)[1]
    assert sorted(sizes) == [4, 5, 8, 10, 13, 20, 41]  # as its donor lists them
    platypus = zoo.original.categories_of(zoo.row_names.index("platypus"))
    assert {"eggs = yes", "milk = yes", "legs = 4"} < set(platypus) and len(platypus) == 16
