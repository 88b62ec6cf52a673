import datetime
import io
import pickle
import warnings
import zipfile

import numpy as np
import openpyxl
import pandas as pd
import pytest
from table_text import notices, read, with_column

from fpdc_edu.tables import TableError, TableWarning, errors, read_table

pytestmark = pytest.mark.filterwarnings("ignore::fpdc_edu.TableWarning")

HEADER = ["name", "größe", "mark", "class"]
ROWS = [
    ["Zoë", 1.62, 12.5, "élève"],
    ["José Luis", 1.8, -3, "tutor"],
    ["Ann", 1.75, 17.25, "élève"],
    ["Bob", 1.58, 9, "tutor"],
]
NUMBERS = [row[1:3] for row in ROWS]


def table(separator=",", decimal=".", quote=""):
    return "".join(
        separator.join(quote + str(cell).replace(".", decimal) + quote for cell in row) + "\n"
        for row in [HEADER, *ROWS]
    )


CLEAN = table()


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


def assert_is_the_clean_table(data):
    assert data.X.tolist() == NUMBERS
    assert data.feature_names == ("größe", "mark")
    assert data.labels.tolist() == [row[3] for row in ROWS]
    assert data.row_names == tuple(row[0] for row in ROWS)


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_encodings(encoding):
    assert_is_the_clean_table(read_table(CLEAN.encode(encoding), "class"))


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("cp1250", "Łukasz Michał Żaneta"),
        ("cp1251", "Иван Мария Наталья"),
        ("gbk", "张三 李四 王五 赵六"),
        ("mac_roman", "Hélène José Müller"),
    ],
)
def test_a_guessed_code_page_is_named(encoding, names):
    text = "name,x\n" + "".join(f"{name},1.5\n" for name in names.split())
    data = read_table(text.encode(encoding))
    assert data.row_names == tuple(names.split())
    assert f"read as {encoding}; pass encoding=" in notices(data)


def test_encoding_overrides_the_guess():
    data = read_table("name,x\nAyşe,1\nIşık,2".encode("cp1254"), encoding="cp1254")
    assert data.row_names == ("Ayşe", "Işık")


def test_one_legacy_byte_does_not_spoil_a_utf8_file():
    assert_is_the_clean_table(read_table(CLEAN.encode().replace("ë".encode(), b"\xeb"), "class"))


SAVED_AS = {
    "crlf": CLEAN.replace("\n", "\r\n"),
    "cr": CLEAN.replace("\n", "\r"),
    "semicolons": table(";"),
    "tabs": table("\t"),
    "bars": table("|"),
    "spaces": table("   ", quote='"'),
    "padded": table(" , "),
    "quoted": table(", ", quote='"'),
    "decimal commas": table(";", ","),
    "decimal commas and tabs": table("\t", ","),
    "decimal commas and spaces": table(" ", ",", '"'),
    "quoted decimal commas": table(",", ",", '"'),
    "sep line": "sep=;\n" + table(";", ","),
    "odd sep line": "sep=:\n" + table(":"),
    "title": "Marks, autumn term\n\n" + CLEAN,
    "padded title": "Marks;;;\n;;;\n" + table(";"),
    "title over spaces": "Marks of the 2 classes in 2024\n" + table(" ", quote='"'),
    "details": "Year,2024\nRoom,12\n\n" + CLEAN,
    "comments": "# Exported: today\n# By: me\n" + CLEAN,
    "group names": ",Measured,,\n" + CLEAN,
    "merged header": "name,Measured,,class\n,größe,mark,\n" + CLEAN.partition("\n")[2],
    "units": CLEAN.replace("class\n", "class\n,m,points,\n"),
    "empty rows": CLEAN.replace("\n", "\n\n,,,\n  \n"),
    "empty columns": "".join(f",,{line},\n" for line in table(",,").splitlines()),
    "trailing separator on rows": CLEAN.replace("\n", ",\n").replace("class,", "class"),
    "total": CLEAN + "Total,6.75,35.75,\nMean,1.69,8.94,\nSource: the register\n",
    "total in any language": CLEAN + "Yhteensä,6.75,35.75,\n",
    "header twice": CLEAN.replace("Ann", ",".join(HEADER) + "\nAnn"),
    "code fence": f"```csv\n{CLEAN}```\n",
    "markdown": "".join(f"| {line} |\n" for line in table(" | ").splitlines()),
    "decomposed accents": CLEAN.replace("ö", "o\u0308").replace("é", "e\u0301"),
    "typeset numbers": CLEAN.replace("-3", "−3").replace("12.5", "１２．５"),
    "line break in a cell": CLEAN.replace("José Luis", '"José\nLuis"'),
}


@pytest.mark.parametrize("text", SAVED_AS.values(), ids=SAVED_AS)
def test_a_file_as_people_save_it_reads_like_the_clean_one(text):
    assert_is_the_clean_table(read(text, "CLASS"))


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ('a,b\n"1,234.5","1,000"\n"12,345,678",7', [[1234.5, 1000], [12345678, 7]]),
        ("a;b\n1.234,5;1.000\n12.345.678;7", [[1234.5, 1000], [12345678, 7]]),
        ("a;b\n1\u00a0234,5;1 000\n2;7", [[1234.5, 1000], [2, 7]]),
        ("a;b\n1'234.5;12,34,567\n2;7", [[1234.5, 1234567], [2, 7]]),
        ("a;b\n1,5;2.25\n2,5;3.75", [[1.5, 2.25], [2.5, 3.75]]),
        ("a,b\n1.234,5.678\n2.345,6.789", [[1.234, 5.678], [2.345, 6.789]]),
        ("a,b\n($1.5),8-\n$2,3", [[-1.5, -8], [2, 3]]),
        ("a,b\n25%,$3.50\n50 %,-$4", [[0.25, 3.5], [0.5, -4]]),
        ("a,b\n1E-3,+.5\n0.30000000000000004,2.", [[0.001, 0.5], [0.1 + 0.2, 2]]),
        ("1,5;2,7\n3,5;4,1", [[1.5, 2.7], [3.5, 4.1]]),
        ("1,5 2,7\n3,5 4,1", [[1.5, 2.7], [3.5, 4.1]]),
        ("1, 5, 2\n3, 5, 4", [[1, 5, 2], [3, 5, 4]]),
        ("Ann Lee;Rome;1,5\nBob Ray;Oslo;2,5", [[1.5], [2.5]]),
        ("a, cm;b, kg\n1,5;2,7\n3,5;4,1", [[1.5, 2.7], [3.5, 4.1]]),
        ("a,b,tags\n1.5,2,x;7\n3.5,4,y;8", [[1.5, 2], [3.5, 4]]),
        ("1.5\t2\t7\n3.5\t\t4\t1\n6\t5\t9", [[1.5, 2, 7], [3.5, 4, 1], [6, 5, 9]]),
        ("body height\n1.5\n2.5", [[1.5], [2.5]]),
        ("1,2,3\n4,5,6\n7,8,9", [[1, 2, 3], [4, 5, 6], [7, 8, 9]]),
        ("0,1\n1,0\n1,1", [[0, 1], [1, 0], [1, 1]]),
        ("Year,2024\nx,y\n1.5,2\n3,4", [[1.5, 2], [3, 4]]),
        ("n\tx\ty\nAl 2\t1\t\nBo\t2\t3\nCy\t4\t5\t", [[2, 3], [4, 5]]),
        ("x,y\n1,2\n", [[1, 2]]),
    ],
)
def test_numbers(text, expected):
    assert read(text).X.tolist() == expected


@pytest.mark.parametrize(
    ("text", "argument", "value", "first_row"),
    [
        ("a;b\n1.234;5\n2.345;6", "decimal", ",", [1234, 5]),
        ("a;b\n1.234;5\n2.345;6", "decimal", ".", [1.234, 5]),
        ('a,b\n"1,234",5\n"2,345",6', "decimal", ".", [1234, 5]),
        ("a\tb\n1.234\t5\n987\t6", "decimal", ",", [1234, 5]),
        ("height\n1,5\n2,7", "separator", ";", [1.5]),
        ("height\n1,5\n2,7", "separator", ",", [1, 5]),
        ("0,1,2\n3,0,1\n0,2,2\n1,1,5", "header_row", 1, [3, 0, 1]),
        ("0,1,2\n3,0,1\n0,2,2\n1,1,5", "header_row", 0, [0, 1, 2]),
        ("s,400.1,402.5,405.3\na,1,2,3\nb,3,2,4\nc,1,5,2", "header_row", 1, [1, 2, 3]),
        ("height\n1,5\nNA\n2,7\n3,1", "separator", ";", [1.5]),
        ("x,7,3\n3,0,1\n0,2,2\n1,1,5", "header_row", 1, [3, 0, 1]),
    ],
)
def test_an_ambiguous_file_names_the_argument_that_settles_it(text, argument, value, first_row):
    with pytest.raises(TableError, match=f"could be .*{argument}={value!r}"):
        read(text)
    assert read(text, **{argument: value}).X[0].tolist() == first_row


def test_three_decimals_between_tabs_are_read_with_a_warning():
    with pytest.warns(TableWarning, match="'1.234' .row 2, column 'a'. as a decimal point"):
        assert read("a\tb\n1.234\t5\n2.345\t6").X[0, 0] == 1.234


def test_a_trailing_minus_is_not_taken_quietly():
    with pytest.warns(TableWarning, match="'7-' and its like in column 'mark' as negative"):
        read("mark\n8\n7-\n6")


def test_no_header():
    data = read(CLEAN.partition("\n")[2], label=4)
    assert data.X.tolist() == NUMBERS
    assert data.feature_names == ("column 2", "column 3")
    assert data.labels[0] == "élève"
    assert "no header" in notices(data)


@pytest.mark.parametrize(
    ("header", "names"),
    [
        ("country,2019,2020", ("2019", "2020")),
        (",0,1", ("0", "1")),
        ("country,area,2020", ("area", "2020")),
        ("country,Na,K", ("Na", "K")),
        ("country,a,a", ("a", "a (2)")),
        ("country,,b", ("column 2", "b")),
    ],
)
def test_unusual_column_names(header, names):
    data = read(f"{header}\nPeru,1.5,2.5\nChad,3.5,1.5\nFiji,2.5,0.5")
    assert (data.feature_names, len(data.X)) == (names, 3)


def test_a_numpy_file_with_a_commented_header():
    content = io.BytesIO()
    np.savetxt(content, NUMBERS, header="a b")
    data = read_table(content)
    assert (data.X.tolist(), data.feature_names) == (NUMBERS, ("a", "b"))


@pytest.mark.parametrize("mark", ["", " ", "NA", "n/a", "?", "#N/A", "NaN", "-"])
def test_a_row_with_a_missing_number_is_left_out_and_named(mark):
    with pytest.warns(TableWarning, match="Left out row 6: no value for 'mark'"):
        data = read("Title\n\n" + CLEAN.replace("17.25", mark), "class")
    assert data.row_names == ("Zoë", "José Luis", "Bob")
    assert data.X.tolist() == [NUMBERS[0], NUMBERS[1], NUMBERS[3]]


@pytest.mark.parametrize("word", ["absent", "about 12", "inf", "1e308", "#DIV/0!", "1_2", "12%"])
def test_a_stray_word_costs_its_row_and_not_its_column(word):
    with pytest.warns(TableWarning, match=f"row 2: '{word}' in column 'mark' is not a number"):
        data = read(CLEAN.replace("12.5", word), "class")
    assert data.X.tolist() == NUMBERS[1:]


def test_a_row_of_stray_words_is_reported_and_is_not_the_header():
    data = read("x,y\nabsent,ill\n1,2\n4,3\n")
    assert data.feature_names == ("x", "y")
    assert "Left out row 2" in notices(data)


def test_the_only_numeric_column_may_start_with_a_stray_word():
    data = read("name,mark\nAnn,absent\nBob,3\nEve,4\n")
    assert data.feature_names == ("mark",)
    assert "row 2: 'absent' in column 'mark'" in notices(data)


def test_a_column_with_more_words_than_numbers_is_not_lost_quietly():
    text = "a,b\n1.5,ill\n2.5,away\n3.5,ill\n4.5,7\n5.5,8"
    with pytest.warns(TableWarning, match="'b' .more text than numbers, such as 'ill'.*keep="):
        assert read(text).feature_names == ("a",)
    assert read(text, keep="b").X.tolist() == [[4.5, 7], [5.5, 8]]


def test_a_mostly_empty_column_does_not_cost_most_rows():
    with pytest.warns(TableWarning, match="'resit' .mostly empty"):
        assert len(read("a,resit\n1.5,\n2.5,4\n3.5,\n4.5,").X) == 4


@pytest.mark.parametrize(
    ("text", "notice"),
    [
        ("a,b\n1,2\n3,4,5\n6,7\n8,9", "row 3: 3 cells instead of 2"),
        ("a b c\n1 2 x\n3 4\n6 7 y\n8 9 z", "row 3: 2 cells instead of 3"),
    ],
)
def test_a_row_whose_cells_slipped_is_left_out(text, notice):
    data = read(text)
    assert data.X.tolist() == [[1, 2], [6, 7], [8, 9]]
    assert notice in notices(data)


def test_rows_that_only_sound_like_summaries_stay():
    assert len(read("name,x\nAnn,1\nBob,5\nMax,3").X) == 3
    assert len(read("grade,x\naverage,1\ngood,5\naverage,3").X) == 3


def test_a_total_is_recognised_by_its_sums():
    assert "row 5: a summary" in notices(read("a,b\n1,2\n3,4\n5,7\n9,13"))
    assert len(read("a,b\n1,2\n3,4\n5,7\n9,12").X) == 4
    assert len(read("a,b\n1,0\n0,1\n0,0\n1,1").X) == 4


SCATTERED = [52000, 18250, 34100, 91000, 27500, 66300, 45900, 73400, 12800, 58700, 39600, 84200]


@pytest.mark.parametrize(
    ("name", "values", "kind"),
    [
        ("", range(12), "row numbers"),
        ("Unnamed: 0", [4, 9, 2, 7], "row numbers"),
        ("X", range(1, 13), "row numbers"),
        ("No.", [1, 2, 5, 7], "row numbers"),
        ("pupil", range(1001, 1013), "row numbers"),
        ("StudentID", SCATTERED, "an ID"),
        ("patient_id", [7, 7, 9, 9], "an ID"),
        ("Account number", SCATTERED, "an ID"),
        ("ref", ["0042", "0913", "1200"], "an ID"),
        ("seen", ["2024-01-31", "2024-02-01"], "dates"),
        ("seen", ["31.01.2024", "01.02.2024"], "dates"),
        ("seen", [20240131, 20231201], "dates"),
        ("date", [45322, 45100], "dates"),
        ("grade", ["1-", "2+", "B", "3+"], "more text than numbers, such as '2+'"),
        ("town", ["Oslo", "Rome"], "text"),
    ],
)
def test_columns_that_are_set_aside_and_named(name, values, kind):
    data = read(with_column(name, values))
    assert data.feature_names == ("x",)
    assert f"{name or 'column 1'!r} ({kind})" in notices(data)


@pytest.mark.parametrize(
    ("name", "values"),
    [
        ("income", SCATTERED),
        ("income", sorted(SCATTERED)),
        ("humid", SCATTERED),
        ("number of visitors", SCATTERED),
        ("price index", SCATTERED),
        ("babies born", SCATTERED),
        ("NO", [31, 12, 57, 44]),
        ("age", range(18, 30)),
        ("dose", range(1, 7)),
    ],
)
def test_distinct_whole_numbers_are_not_taken_for_an_id(name, values):
    assert read(with_column(name, values)).X[:, 0].tolist() == list(values)


@pytest.mark.parametrize("separator", [" ", "\t", ","])
@pytest.mark.parametrize("names", [["1", "2", "3"], ["Fiat", "Saab", "Audi"]])
def test_r_writes_no_heading_over_its_row_names(separator, names):
    rows = [['"a"', '"b"'], *([f'"{name}"', f"{i}.5", "7.5"] for i, name in enumerate(names))]
    data = read("\n".join(map(separator.join, rows)))
    assert data.feature_names == ("a", "b")
    assert data.X[:, 0].tolist() == [0.5, 1.5, 2.5]


def test_what_pandas_writes_comes_back_exactly():
    frame = pd.DataFrame(np.random.default_rng(0).normal(size=(20, 3)))
    assert np.array_equal(read(frame.to_csv()).X, frame)
    assert np.array_equal(read(frame.to_csv(index=False)).X, frame)


def test_choosing_columns():
    text = "id,a,b,c\n7,1.5,2,3\n9,4.5,5,8"
    assert read(text, keep=["ID"]).feature_names == ("id", "a", "b", "c")
    assert read(text, drop="b").feature_names == ("a", "c")
    assert read(text, columns=["c", "id"]).X.tolist() == [[3, 7], [8, 9]]


def test_a_gap_in_an_unused_column_costs_no_row():
    assert len(read("a,b,note\n1,,x\n2,3,\n4,5,", drop="b").X) == 3


def test_rows_are_named_by_id_or_else_by_their_place_in_the_file():
    assert read("id,x\n17,1.5\n23,2.5").row_names == ("17", "23")
    assert read("Title\nx,y\n1,5\n\n2,\n3,4").row_names == ("file row 3", "file row 6")


def test_integer_labels_stay_integers_even_with_a_gap():
    data = read("x,g\n1.5,2\n2.5,\n3.5,10.0\n4.5,2", "g")
    assert data.labels.dtype.kind == "i"
    assert data.labels.tolist() == [2, 10, 2]
    assert "row 3: no value for 'g'" in notices(data)


def test_none_can_be_the_name_of_a_group():
    assert read("x,drug\n1,none\n2,A", "drug").labels.tolist() == ["none", "A"]


def test_a_forgotten_label_is_pointed_out():
    with pytest.warns(TableWarning, match="pass label='group'"):
        read("x,group\n1.5,1\n2.5,2")


def test_a_dominating_scale_warns_unless_standardized():
    text = with_column("income", SCATTERED)
    with pytest.warns(TableWarning, match="'income' holds 100% .* standardize=True"):
        read(text)
    with warnings.catch_warnings(action="error"):
        assert np.allclose(read(text, standardize=True).X.std(axis=0), 1)


def test_an_ordinary_file_gives_no_warning():
    with warnings.catch_warnings(action="error"):
        assert read("id,name,a,b\n1,Ann,2,3\n2,Bob,4,1").X.shape == (2, 2)


def test_a_workbook_that_does_not_start_at_a1():
    rows = [[], [None, "Marks"], [], *([None, None, *row] for row in [HEADER, *ROWS])]
    data = read_table(workbook(Notes=[["Made in", 2024]], Marks=rows), "class")
    assert_is_the_clean_table(data)
    assert "Read the sheet 'Marks'" in notices(data)


def test_a_workbook_s_numbers_are_never_ambiguous_and_its_dates_are_set_aside():
    day = datetime.date(2024, 1, 31)
    rows = [["a", "b", "day", "ok"], [1.234, "2,5", day, True], [5, "3,5", day, False]]
    data = read_table(workbook(S=rows))
    assert data.X.tolist() == [[1.234, 2.5], [5, 3.5]]
    assert "'day' (dates) and 'ok' (text)" in notices(data)


def test_two_sheets_of_numbers_need_a_choice():
    content = workbook(Old=[["x"], [1], [5], [2]], New=[HEADER, *ROWS])
    with pytest.raises(TableError, match="sheet='Old' or sheet='New'"):
        read_table(content)
    with pytest.raises(TableError, match="no sheet 'Newer': the workbook has 'Old' and 'New'"):
        read_table(content, sheet="Newer")
    assert_is_the_clean_table(read_table(content, "class", sheet="new"))


@pytest.mark.parametrize(
    "content", [CLEAN.encode(), workbook(S=[HEADER, *ROWS])], ids=["csv", "xlsx"]
)
def test_paths_and_uploads(content, tmp_path):
    path = tmp_path / "Marks é.XLSX"
    path.write_bytes(content)
    upload = io.BytesIO(content)
    with path.open("rb") as opened:
        for file in (path, str(path), opened):
            assert read_table(file, "class").name == path.name
    for file in (path, content, memoryview(content), upload, upload):
        data = read_table(file, "class", name="marks.xlsx")
        assert_is_the_clean_table(data)
        assert data.name == "marks.xlsx"


def test_what_was_read_survives_pickling():
    data = pickle.loads(pickle.dumps(read(CLEAN, "class")))
    assert_is_the_clean_table(data)
    assert data.notices == ("Set aside 'name' (text).",)


@pytest.mark.parametrize(
    ("content", "options", "message"),
    [
        (b"", {}, "is empty"),
        (b"a,b\n", {}, "no rows of numbers"),
        (b"a,b\nx,y\nz,w", {}, "no rows of numbers"),
        (b"id,name\n1,x\n2,y", {}, r"no column of measurements.*keep=\['id'\]"),
        (b"a,b\n1,\n,2", {}, "No row is complete"),
        (b'a,b\n1,"x\n2,y\n3,z', {}, "Row 2 has a quote"),
        (b"name,x\nAnn,1,5\nBob,2,7", {}, "header has 2 cells but the rows have 3"),
        (b"id,x\n1,1,5\n2,2,7", {}, "header has 2 cells but the rows have 3"),
        (b'[{"a": 1, "b": 2}]', {}, "JSON"),
        (b"\xd0\xcf\x11\xe0" + bytes(99), {}, "old .xls"),
        (workbook(S=ROWS)[:999], {}, "damaged"),
        (np.random.default_rng(0).bytes(2000), {}, "neither text nor"),
        (CLEAN.encode(), {"label": "clas"}, "no column 'clas': the nearest is 'class'"),
        (CLEAN.encode(), {"drop": ["zzz"]}, "the table has 'name', 'größe'"),
        (CLEAN.encode(), {"keep": "name"}, "'name' has no numbers"),
        (CLEAN.encode(), {"label": "mark", "columns": ["mark"]}, "cannot both"),
        (CLEAN.encode(), {"encoding": "ascii"}, "not valid ascii"),
        (CLEAN.encode(), {"encoding": "runes"}, "no text encoding called"),
        (CLEAN.encode(), {"decimal": ";"}, "no decimal mark"),
        (CLEAN.encode(), {"separator": ";;"}, "cannot separate"),
        (CLEAN.encode(), {"header_row": 99}, "past the end"),
        (CLEAN.encode(), {"sheet": "A"}, "not a workbook"),
        (io.StringIO(CLEAN), {}, "mode 'rb'"),
        (NUMBERS, {}, "not list"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_mistake_is_one_clear_line(content, options, message):
    with pytest.raises(ValueError, match=message) as caught:
        read_table(content, **options)
    assert "\n" not in str(caught.value)


def test_a_missing_file_and_a_folder(tmp_path):
    with pytest.raises(FileNotFoundError, match=r"There is no file .*absent\.csv"):
        read_table(tmp_path / "absent.csv")
    with pytest.raises(IsADirectoryError, match="is a folder"):
        read_table(tmp_path)


def test_a_file_past_the_size_limit(tmp_path):
    with (tmp_path / "big.csv").open("wb") as file:
        file.truncate(errors.MAX_BYTES + 1)
    with pytest.raises(TableError, match="limit of 100 MB"):
        read_table(tmp_path / "big.csv")


def test_a_workbook_that_inflates_is_refused_unopened(monkeypatch):
    content = io.BytesIO(workbook(S=ROWS))
    with zipfile.ZipFile(content, "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/padding.xml", bytes(200_000))
    monkeypatch.setattr(errors, "MAX_BYTES", 100_000)
    monkeypatch.delattr(openpyxl, "load_workbook")
    with pytest.raises(TableError, match="Unpacked, the workbook is larger than the limit"):
        read_table(content)


def test_too_many_cells_or_columns():
    far_corner = [*ROWS, *[[]] * 400, {"XFD": 1}]
    with pytest.raises(TableError, match="limit of 5,000,000 cells"):
        read_table(workbook(S=far_corner))
    with pytest.raises(TableError, match="limit of 20,000 columns"):
        read("1," * 20_001)
