"""Numbers that are not measurements, and advice that helps."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from table_text import notices, read, with_column

import fpdc_edu as fe

pytestmark = pytest.mark.filterwarnings("ignore::fpdc_edu.TableWarning")

RNG = np.random.default_rng(0)
COUNT = [*range(1, 31)]


@pytest.mark.parametrize("name", ["#", "Student", "who"])
@pytest.mark.parametrize(
    "values",
    [
        [*COUNT[:4], 4, *COUNT[5:]],
        [*COUNT[:9], 2, *COUNT[10:]],
        [i for i in range(1, 41) if i % 4],
        COUNT[::-1],
        RNG.permutation(COUNT),
    ],
    ids=["a repeat", "a slip", "gaps", "downwards", "sorted by another column"],
)
def test_a_counter_with_flaws_is_set_aside(name, values):
    data = read(with_column(name, values))
    assert data.feature_names == ("x",) and f"Set aside {name!r}" in notices(data)


@pytest.mark.parametrize(
    ("name", "values"),
    [
        ("height", [151, 152, 154, 155, 158, 159, 163, 164, 167, 171, 172, 180]),
        ("children", sorted(RNG.integers(0, 5, 30))),
        ("rank", RNG.permutation(COUNT)),
        ("student", RNG.integers(0, 2, 30)),
        ("student", [0] * 15 + [1] * 15),
        ("mass", [*RNG.integers(40, 90, 20), "52 kg", "about 60", "70-75"]),
    ],
)
def test_measurements_that_look_a_little_like_counters_or_codes_stay(name, values):
    assert read(with_column(name, values)).feature_names == (name, "x")


def test_an_id_with_a_repeat_is_an_id():
    numbers = RNG.integers(100_000, 999_999, 20).tolist()
    assert "(an ID)" in notices(read(with_column("Account number", [*numbers, numbers[0]])))


@pytest.mark.parametrize("form", ["PC {}", "A/5 {}", "c{}", "{}A", "{}-1001", "SW{} 1AA"])
def test_codes_that_are_partly_digits_cost_no_rows(form):
    numbers = RNG.integers(10_000, 99_999, 20)
    data = read(with_column("ref", [form.format(n) if n % 4 == 0 else n for n in numbers]))
    assert (data.feature_names, len(data)) == (("x",), 20)
    assert "'ref' (codes, such as" in notices(data) and "missing=" not in notices(data)


def ratings(*codes):
    frame = pd.DataFrame(np.random.default_rng(0).integers(1, 6, (40, 3)), columns=[*"abc"])
    frame = frame.astype(type(codes[0]))
    frame.loc[: len(codes) - 1, "a"] = codes
    return frame


@pytest.mark.parametrize("codes", [[99], [-999], [9999], [-9], [98, 99], [-99.9]], ids=str)
def test_a_code_for_no_answer_is_named_with_a_cure_that_works(codes):
    with pytest.warns(fe.TableWarning) as caught:
        fe.read_table(ratings(*codes))
    (warning,) = (str(warning.message) for warning in caught)  # and no advice to standardise
    assert "far outside the other values of 'a'" in warning and f"na_values={codes}" in warning
    data = fe.read_table(ratings(*codes), na_values=codes, missing="fill")
    assert len(data) == 40 and 1 <= data.X.min() <= data.X.max() <= 5


@pytest.mark.parametrize(
    "values",
    [[*range(40, 95, 3), 99], [70, 72, 71, 74, 73, 75, 99], [-9, -3, 0, 4, 7, 2, -1], [3, 1, 99]],
)
def test_a_real_99_draws_no_warning(values):
    assert "na_values" not in notices(read(with_column("mark", values)))


def test_a_number_can_be_a_code_in_one_column_and_true_in_another():
    frame = ratings(99).assign(mark=[*np.random.default_rng(0).integers(40, 99, 39), 99])
    assert "na_values={'a': [99]}" in notices(fe.read_table(frame))
    data = fe.read_table(frame, na_values={"A": 99})
    assert (len(data), data.X[-1, -1]) == (39, 99)


def test_words_categories_and_labels_can_be_gaps_and_the_results_keep_them(tmp_path):
    text = "x,pet,g\n" + "1,cat,a\n2,dog,b\n" * 3 + "3,Refused,a\n4,cat,-1\n-1.0,dog,b"
    data = read(text, "g", categories=True, na_values=["refused", -1])
    assert (len(data), data.feature_names) == (6, ("x", "pet = cat", "pet = dog"))
    fe.write_results(tmp_path / "out.csv", data, np.ones((6, 1)))
    assert "3,Refused,a,,,,no value for 'pet'" in (tmp_path / "out.csv").read_text("utf-8-sig")


@pytest.mark.parametrize(
    ("na_values", "message"), [([None], "no number or word"), ({"z": 9}, "no column 'z'")]
)
def test_mistaken_na_values(na_values, message):
    with pytest.raises(fe.TableError, match=message):
        fe.read_table(ratings(1), na_values=na_values)


ANSWERS = ["yes,Town", "no,Village", "yes,Village", "no,Town"] * 2


@pytest.mark.parametrize(
    "lines",
    [
        [
            "Ref no,Cycle?,Home?",
            ",Response,Response",
            *(f"{7 + i}01,{a}" for i, a in enumerate(ANSWERS)),
        ],
        ["Cycle?,Home?", "Response,Response", *ANSWERS],
        [
            "Cycle?,Home?,Again?",
            "Do you cycle?,Where is home?,And now?",
            *(f"{a},{a[0]}" for a in ANSWERS),
        ],
    ],
)
def test_a_second_header_row_is_no_respondent(lines):
    data = read("\n".join(lines), categories=True, columns=["Cycle?", "Home?"])
    assert (len(data), data.feature_names[0]) == (8, "Cycle? = no")
    assert "row 2: more headings" in notices(data)


def test_a_first_respondent_with_rare_answers_is_no_header():
    assert len(read("\n".join(["Cycle?,Home?", "maybe,Boat", *ANSWERS]), categories=True)) == 9


def test_a_first_pupil_who_was_absent_is_no_header():
    data = read("name,a,b\nZoe,absent,\nAnn,1.5,2\nBob,2.5,3\nCy,4,1")
    assert "row 2: 'absent' in column 'a'" in notices(data)


def test_items_below_a_question_name_their_columns():
    rows = "".join(f"{i % 5},{i % 3},{i % 4},{'ab'[i % 2]}\n" for i in range(12))
    data = read("Rate these,,,Home\nTea,Milk,Cola,Response\n" + rows, categories=True)
    assert data.feature_names == ("Tea", "Milk", "Cola", "Home = a", "Home = b")


def test_a_quoted_question_mark_is_an_answer_in_arff_and_a_comment_may_end_any_line():
    text = "@attribute reply {yes,'?'}\n@data\n" + "yes% sure\n'?' % unsure\n" * 2 + "?"
    data = read(text, categories=True)
    assert (len(data), data.feature_names) == (4, ("reply = '?'", "reply = yes"))


def test_a_column_that_dominates_may_be_one_to_drop():
    with pytest.warns(fe.TableWarning, match=r"standardize=True .* or pass drop=\['ref'\] if"):
        read(with_column("ref", RNG.integers(1000, 9000, 20)))


def countries():
    rng = np.random.default_rng(0)
    rich = np.arange(60) % 2
    frame = pd.DataFrame({"name": [f"land {i}" for i in range(60)]})
    frame["people"] = rng.lognormal(15, 1, 60).round()
    frame["literacy"], frame["births"] = rng.normal([55 + 40 * rich, 40 - 30 * rich], 3)
    frame.loc[7, "people"] = 1.4e9
    return frame, rich


@pytest.mark.parametrize("standardize", [False, True])
def test_a_huge_row_is_named_with_its_column_and_the_cure(standardize):
    with pytest.warns(fe.TableWarning) as caught:
        fe.read_table(countries()[0], standardize=standardize)
    (warning,) = (str(warning.message) for warning in caught)
    assert all(words in warning for words in ("'land 7'", "'people'", "unskew=True"))


def test_unskew_names_its_columns_works_in_any_units_and_leaves_profiles_in_them():
    frame, rich = countries()
    data = fe.read_table(frame, unskew=True)
    assert "skewed 'people' on a log scale" in notices(data) and "unskew=" not in notices(data)
    assert_allclose(data.X[:, 1:], fe.read_table(frame, standardize=True).X[:, 1:])
    assert_allclose(data.X.std(axis=0), 1)
    assert_allclose(data.profiles(rich).means.loc["people", "all"], frame.people.mean())
    mirrored = fe.read_table(frame.assign(people=3 - frame.people / 1e6), unskew=True)
    assert_allclose(mirrored.X[:, 0], -data.X[:, 0])
    people = frame.people - frame.people.min()
    logs = np.arcsinh(people / people[people > 0].median())
    assert_allclose(data.X[:, 0], (logs - logs.mean()) / logs.std(ddof=0))


@pytest.mark.parametrize("load", [fe.datasets.iris, fe.datasets.wine, fe.datasets.digits])
def test_unskew_is_not_suggested_without_cause(load):
    assert "unskew" not in notices(fe.read_table(pd.DataFrame(load().X)))
