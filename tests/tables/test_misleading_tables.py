"""Files that could give a result from the wrong rows or columns."""

import pytest
from table_text import notices, read, with_column

import fpdc_edu as fe

pytestmark = pytest.mark.filterwarnings("ignore::fpdc_edu.TableWarning")


@pytest.mark.parametrize("mark", ["#", "# ", "%", "% ", "  # "])
@pytest.mark.parametrize("separator", [",", " ", "\t", ";"])
def test_comment_lines_are_not_data(mark, separator):
    above = [f"{mark}v{i} 1.{i} 9.{i}" for i in range(12)] + [f'{mark}a "quote, unclosed']
    lines = [*above, "a,b", "1.5,2", f"{mark}7.5,8", "3.5,4", "5.5,9", f"{mark}the end"]
    data = read("\n".join(lines).replace(",", separator))
    assert (data.feature_names, data.X.tolist()) == (("a", "b"), [[1.5, 2], [3.5, 4], [5.5, 9]])
    assert "Skipped the comment lines 1, 2" in notices(data)
    assert data.row_names[1] == "file row 17"


@pytest.mark.parametrize(
    ("text", "names", "n"),
    [
        ("#,a,b\n1,2.5,3\n2,4.5,1", ("a", "b"), 2),
        ("% fat,salt\n2.5,3\n4.5,1", ("% fat", "salt"), 2),
        ("% made by me\n% a b\n2.5 3\n4.5 1", ("a", "b"), 2),
        ("% 1.5 2\n2.5 3\n4.5 1", ("column 1", "column 2"), 2),
        ("colour,a\n#ff0000,2.5\n#00ff00,4.5\n# a note\n#0000ff,1", ("a",), 3),
        ("who,a\n#N/A,2.5\nAnn,4.5\nBob,1\n#REF!,2", ("a",), 4),
        ('note,a\n"one\n# two",2.5\nx,4.5\ny,1', ("a",), 3),
    ],
)
def test_not_all_that_begins_like_a_comment_is_one(text, names, n):
    data = read(text)
    assert (data.feature_names, len(data)) == (names, n)


@pytest.mark.parametrize("tag", ["#travel", "#1", "%off"])
def test_a_category_may_begin_like_a_comment(tag):
    data = read(with_column("tag", [tag, "food", "sport"] * 4) + "#the end\n", categories=True)
    assert len(data) == 12
    assert data.original.categories_of(9) == [f"tag = {tag}"]


@pytest.mark.parametrize("first_cells", [("#food", "#food"), ("#Ann", "#Bob")])
def test_rows_that_were_commented_out_come_back_as_the_notice_says(first_cells):
    data = read(with_column("tag", [*["food", "sport"] * 3, *first_cells]))
    assert len(data) == 6
    assert "lines 8 and 9; to keep one as a row, put its first cell in quotes" in notices(data)
    in_quotes = [f'"{cell}"' for cell in first_cells]
    assert len(read(with_column("tag", [*["food", "sport"] * 3, *in_quotes]))) == 8


GAPPY = "a,b,c\n1,2,3\n,3,1\n4,,2\n2,5,\n6,1,4\n,2,2\n3,,7"


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        (GAPPY, {}, "Only 2 of 7 rows.*'a' in 2, 'b' in 2 and 'c' in 1; pass missing='fill' or"),
        ("a,g\n1,x\n2,\n3,\n4,\n5,y", {"label": "g"}, "3 have no known group in 'g'; pass drop="),
        ("a,b\n1,2\n3,5\n4,1\n" + "1;2;3\n" * 2 + "1,2,3\n" * 2, {"separator": ","}, "Only 3 of 7"),
        ("a,b\n1,2\n3,5\n" + "low,high\n" * 3, {}, "Only 2 of 5 .* 'low' in column 'a'"),
        ("# a\n# b", {}, "Every line of the file is a comment"),
    ],
)
def test_losing_most_rows_is_a_refusal_with_its_cause(text, options, message):
    with pytest.raises(fe.TableError, match=message):
        read(text, **options)


def test_either_cure_for_many_gaps_works():
    assert (len(read(GAPPY, missing="fill")), len(read(GAPPY, missing="drop"))) == (7, 2)


def test_notes_around_a_small_table_are_no_loss():
    details = "".join(f"Setting {name},on\n" for name in "abcd")
    assert len(read(details + "\nx,y,z\n1,2,4\n3,5,1\n" + "Note\n" * 3)) == 2


@pytest.mark.parametrize(
    ("name", "values", "is_counter"),
    [
        ("Sample Number", [4, 9, 2, 4], True),
        ("trial", [1, 2, 3, 4] * 3, True),
        ("k", [*range(12), *range(9), *range(14)], True),
        ("month", [*range(1, 13)] * 3, False),
        ("dose", [1, 2, 3, 4] * 5, False),
        ("number", [3, 1, 2, 3, 1, 5, 1], False),
    ],
)
def test_a_counter_that_restarts_is_set_aside(name, values, is_counter):
    data = read(with_column(name, values))
    assert data.feature_names == (("x",) if is_counter else (name, "x"))
    assert (f"{name!r} (a counter); pass keep=" in notices(data)) == is_counter


@pytest.mark.parametrize(
    ("name", "values", "first"),
    [
        ("renewal", [45322, 45100, 44000], "2024-01-31"),
        ("hired", [32874.5, 45100, 39000], "1990-01-01"),
        ("t", [1706700000, 1706800000], "2024-01-31"),
        ("salary", [45322, 45100, 44000], None),
        ("visitors", [45322, 12000, 91000], None),
    ],
)
def test_numbers_that_may_be_dates_are_clustered_with_a_warning(name, values, first):
    data = read(with_column(name, values))
    assert data.feature_names == (name, "x")
    assert [f"would be {first}" in note for note in data.notices] == [True] * bool(first)


@pytest.mark.parametrize(
    ("text", "first"),
    [
        ("siteName,Bird ID,x\n" + "".join(f"S{i // 3},B{i % 3},{i}.5\n" for i in range(6)), "B0"),
        ("siteName,x\n" + "".join(f"S{i // 3},{i}.5\n" for i in range(6)), "file row 2"),
        ("site_id,bird,x\n" + "".join(f"{i // 3},b{i},{i}.5\n" for i in range(6)), "b0"),
    ],
)
def test_rows_are_not_named_from_a_column_that_hardly_tells_them_apart(text, first):
    assert read(text).row_names[0] == first


ANSWERS = [f"{i % 5 + 1},{'1' * (i % 2)},{'Tea' * (i % 3 == 0)}" for i in range(9)]
EXPORTS = {
    "Qualtrics": [
        "StartDate,Progress,Duration (in seconds),ResponseId,Mood,Milk,Tea",
        "Start Date,Progress,Duration (in seconds),Response ID,How are you?,1,Tea?",
        ",".join(['"{""ImportId"":""x""}"'] * 7),
        *(f"2025-03-01 10:0{i},100,{97 * i},R_{i},{row}" for i, row in enumerate(ANSWERS)),
    ],
    "SurveyMonkey": [
        "Respondent ID,Collector ID,Start Date,Mood,Milk,",
        ",,,Response,Milk,Tea",
        *(f"1180{i}7,4410,03/01/2025,{row}" for i, row in enumerate(ANSWERS)),
    ],
}


@pytest.mark.parametrize("lines", EXPORTS.values(), ids=EXPORTS)
def test_a_survey_export(lines):
    data = read("\n".join(lines))
    assert (data.feature_names, len(data)) == (("Mood",), 9)
    assert "the survey tool's own columns" in notices(data)
    assert "'Milk' (tick boxes) and 'Tea' (tick boxes); pass categories=True" in notices(data)
    whole = read("\n".join(lines), categories=True)
    assert len(whole) == 9
    assert whole.original.categories_of(1) == ["Milk = 1", "Tea = (not ticked)"]
    new = read("Mood,Milk,Tea\n2,1,", like=whole)
    assert new.X.tolist() == whole.X[[1]].tolist()


def test_a_survey_tool_s_words_are_ordinary_in_another_table():
    assert read("Status,Progress\n1,50\n2,75").feature_names == ("Status", "Progress")
