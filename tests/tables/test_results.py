import codecs
import csv
import io
import os
from dataclasses import replace

import numpy as np
import openpyxl
import pandas as pd
import pytest
from helpers import symlink

import fpdc_edu as fe
from fpdc_edu.tables import read_table, write_results

pytestmark = pytest.mark.filterwarnings("ignore::fpdc_edu.TableWarning")

P = np.array([[0.9, 0.1], [0.25, 0.75]])
MARKS = b"id,x\n007,1.50\n008,-2\n"


@pytest.fixture
def written(tmp_path):
    def write(data, probabilities=P, separator=","):
        write_results(tmp_path / "out.csv", data, probabilities)
        with (tmp_path / "out.csv").open(encoding="utf-8-sig", newline="") as file:
            return list(csv.reader(file, delimiter=separator))

    return write


def test_every_input_row_is_there_with_its_own_cells(written):
    data = read_table(b'Title\nid,x,note\n007,1.50,"a,\nb"\n008,ill,\n009,,\n010,-2,z\nTotal,-0.5,')
    blank = [""] * 4
    assert written(data.standardized()) == [
        ["id", "x", "note", "cluster", "probability_0", "probability_1", "dbs", "left_out"],
        ["007", "1.50", "a,\nb", "0", "0.9", "0.1", "1", ""],
        ["008", "ill", "", *blank, "'ill' in column 'x' is not a number"],
        ["009", "", "", *blank, "no value for 'x'"],
        ["010", "-2", "z", "1", "0.25", "0.75", "0.5", ""],
        ["Total", "-0.5", "", *blank, "a summary of other rows"],
    ]


@pytest.mark.parametrize("text", ["=1+1", "+A1", "-A1", "@SUM(A1)", "\t=1", "-2+3", "＝1+1"])
def test_formulas_stay_text_and_negative_numbers_stay_numbers(text, written):
    rows = written(read_table(f"=x,@note\n-1.5,{text}\n-2e3,plain".encode()))
    assert [row[:2] for row in rows] == [["'=x", "'@note"], ["-1.5", f"'{text}"], ["-2e3", "plain"]]


def test_excel_gets_a_byte_order_mark_and_the_conventions_it_saved_with(written, tmp_path):
    rows = written(read_table("größe;y\n-1,5;1\n2,5;3".encode("cp1252")), separator=";")
    assert rows[0][0] == "größe"
    assert rows[1] == ["-1,5", "1", "0", "0,9", "0,1", "1", ""]
    content = (tmp_path / "out.csv").read_bytes()
    assert content.startswith(codecs.BOM_UTF8)
    assert content.count(b"\r\n") == content.count(b"\n") == 3


def test_a_workbook_s_numbers_keep_their_digits(written):
    book, content = openpyxl.Workbook(), io.BytesIO()
    for row in (["x"], [-1.23456789012345], [2]):
        book.active.append(row)
    book.save(content)
    assert [row[0] for row in written(read_table(content))] == ["x", "-1.23456789012345", "2"]


def test_a_column_already_called_cluster_is_kept(written):
    header, first, _ = written(read_table(b"x,cluster\n1,a\n2,b"))
    assert (header[:3], first[:3]) == (["x", "cluster", "cluster (2)"], ["1", "a", "0"])


def test_data_that_came_from_no_file(tmp_path):
    data = fe.datasets.iris()
    *_, last = fe.pdc_steps(data, 3, random_state=0)
    write_results(tmp_path / "out.csv", data, last.probabilities)
    back = pd.read_csv(tmp_path / "out.csv")
    assert np.array_equal(back[list(data.feature_names)], data.X)
    assert back["label"].tolist() == data.labels.tolist()
    assert np.array_equal(back["cluster"], last.labels)
    assert np.allclose(back.filter(like="probability"), last.probabilities)
    assert np.allclose(back["dbs"], fe.dbs(last.probabilities))


def test_data_cut_down_after_reading_writes_its_own_rows(written):
    data = read_table(b"x\n1\n2\n3")
    rows = written(replace(data, X=data.X[1:], row_names=("=a", "b")))
    assert [row[:2] for row in rows] == [["name", "x"], ["'=a", "2.0"], ["b", "3.0"]]


@pytest.mark.parametrize("wrong", [[0, 1], P[:1], P * 2])
def test_probabilities_must_match_the_data(wrong, written):
    with pytest.raises(ValueError, match="2 rows that each sum to 1"):
        written(read_table(MARKS), wrong)


@pytest.mark.parametrize("route", ["../marks.csv", "../sub/../marks.csv", "soft.csv", "hard.csv"])
def test_the_input_is_never_overwritten(route, tmp_path, monkeypatch):
    original = tmp_path / "marks.csv"
    original.write_bytes(MARKS)
    monkeypatch.chdir(tmp_path)
    with original.open("rb") as opened:
        datasets = [read_table("marks.csv").standardized(), read_table(opened)]
    (tmp_path / "sub").mkdir()
    monkeypatch.chdir("sub")
    if route == "soft.csv":
        symlink(route, original)
    os.link(original, "hard.csv")
    for data in datasets:
        with pytest.raises(ValueError, match="is the input file"):
            write_results(route, data, P)
    assert original.read_bytes() == MARKS


def test_an_interrupted_write_leaves_the_old_file_alone(tmp_path, monkeypatch):
    def interrupted(self, file, **options):
        file.write(b"half")
        raise KeyboardInterrupt

    monkeypatch.setattr(pd.DataFrame, "to_csv", interrupted)
    (tmp_path / "out.csv").write_text("old")
    with pytest.raises(KeyboardInterrupt):
        write_results(tmp_path / "out.csv", read_table(MARKS), P)
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {"out.csv": "old"}
