import io
import os
import re
import signal
import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from helpers import symlink

import fpdc_edu as fe
from fpdc_edu.cli import main
from fpdc_edu.cli.arguments import parse


@pytest.fixture(autouse=True)
def marks(tmp_path, monkeypatch):
    """Two classes that differ in maths alone. The last pupil is in the wrong one."""
    monkeypatch.chdir(tmp_path)
    frame = pd.DataFrame(
        np.random.default_rng(0).normal(size=(20, 3)), columns=["art", "maths", "pe"]
    )
    frame.loc[12:, "maths"] += 8
    frame["class"] = ["A"] * 12 + ["B"] * 7 + ["A"]
    frame.to_csv("marks.csv")


@pytest.fixture
def run(capsys):
    def call(arguments):
        status = main(["run", *arguments.split()])
        return status, *capsys.readouterr()

    return call


def test_the_report_gives_the_estimator_s_figures(run):
    status, out, err = run("marks.csv -k 2 --label CLASS")
    data = fe.read_table("marks.csv", "class")
    model = fe.FPDC(2, random_state=0).fit(data)
    assert status == 0
    assert f"JDF         {model.jdf_:.6g}\nIterations  {model.n_iter_}\n" in out
    assert f"Mean dbs    {fe.dbs(model.predict_proba(data)).mean():.3f}" in out
    assert re.search(r"\d +12 +[\d.]+  A \(12\)\n", out)
    assert re.search(r"\d +8 +[\d.]+  B \(7\) and A \(1\)\n", out)
    assert "Factor 1: maths" in out
    assert "1 of 20 (5.00%)" in out
    note, warning = err.splitlines()
    assert note.endswith("""'column 1' (row numbers); pass --keep "column 1" to cluster it.""")
    assert warning.startswith("Warning: The clusters copy one column: 'maths' alone")


def test_the_same_command_gives_the_same_answer_and_the_seed_changes_the_starts(run):
    assert run("marks.csv -k 6 --method pdc") == run("marks.csv -k 6 --method pdc")
    tables = {run(f"marks.csv -k 6 --method pdc --seed {n}")[1].partition("JDF")[2] for n in "012"}
    assert len(tables) > 1


def test_method_and_factors(run):
    assert "Factor" not in run("marks.csv -k 2 --method PDC")[1]
    assert run("marks.csv -k 2 --factors 1")[1].count("Factor ") == 1
    assert run("marks.csv -k 2 --factors 0.999")[1].count("Factor ") == 3


@pytest.mark.parametrize("flag", ["--standardize", "--standardise"])
def test_standardizing_answers_the_scale_warning(flag, run):
    Path("pay.csv").write_text("pay,age\n52000,31\n18000,45\n34000,27\n41000,60")
    assert re.match("Warning: 'pay' holds .* pass --standardize to", run("pay.csv -k 2")[2])
    _, out, err = run(f"pay.csv -k 2 {flag}")
    assert "standardized" in out
    assert not err


def test_the_csv_has_every_row(run):
    with Path("marks.csv").open("a") as file:
        file.write("20,1,absent,2,B\n")
    status, _, err = run("marks.csv -k 2 --csv out.csv")
    results = pd.read_csv("out.csv")
    assert status == 0
    assert "Warning: Left out row 22: 'absent' in column 'maths'" in err
    assert sorted(results["cluster"].value_counts()) == [8, 12]
    assert results["left_out"].notna().tolist() == [False] * 20 + [True]


def test_the_html_page_is_written(run):
    status, out, _ = run("marks.csv -k 2 --method pdc --html run.html")
    assert status == 0
    assert "Wrote run.html" in out
    assert "<script" in Path("run.html").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("text", "flags"),
    [
        ("a;b\n1.234;5\n2.345;600\n3.456;7", "--decimal comma"),
        ("height\n1,5\n2,7\n3,1", "--separator semicolon"),
        ("0,1,2\n3,0,1\n0,2,2\n1,1,5", "--header-row 0"),
        ("id,name\n1,a\n2,b\n4,c", "--keep id"),
    ],
)
def test_an_ambiguous_file_names_a_flag_that_works(text, flags, run):
    Path("odd.csv").write_text(text)
    status, _, err = run("odd.csv -k 2")
    assert status == 1
    assert flags in err
    assert run(f"odd.csv -k 2 {flags}")[0] == 0


def test_choosing_a_sheet_columns_and_an_encoding(run):
    with pd.ExcelWriter("two.xlsx") as book:
        for sheet in ("Old", "New"):
            pd.read_csv("marks.csv", index_col=0).to_excel(book, sheet_name=sheet)
    assert "--sheet Old or --sheet New" in run("two.xlsx -k 2")[2]
    assert ", 2 variables" in run("two.xlsx -k 2 --sheet New --columns art pe")[1]
    assert ", 1 variable\n" in run("marks.csv -k 2 --drop art --drop pe")[1]
    Path("tr.csv").write_text("yaş\n1\n2\n9", encoding="cp1254")
    assert "yaş" in run("tr.csv -k 2 --encoding cp1254")[1]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("absent.csv -k 2", "There is no file"),
        (". -k 2", "is a folder"),
        ("marks.csv", "required: -k"),
        ("marks.csv -k 0", "1 or more"),
        ("marks.csv -k two", "whole number"),
        ("marks.csv -k 99", "-k 99, but the table has only 20 distinct"),
        ("marks.csv -k 2 --label clas", "the nearest is 'class'"),
        ("marks.csv -k 2 --factors 1.5", "neither a count"),
        ("marks.csv -k 2 --factors 9", "--factors 9 is more than the 3 variables"),
        ("marks.csv -k 2 --factors 2 --method pdc", "PDC has no factors"),
        ("marks.csv -k 2 --seed -1", "0 or more"),
        ("marks.csv -k 2 --colour red", "unrecognized arguments"),
    ],
)
def test_a_mistake_is_one_line_and_a_failing_status(arguments, message, run):
    status, out, err = run(arguments)
    (line,) = (line for line in err.splitlines() if not line.startswith("Note: "))
    assert status != 0
    assert not out
    assert line.startswith("Error: ")
    assert message in line


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--csv ./marks.csv", "overwrite the input"),
        ("--html link.html", "overwrite the input"),
        ("--csv out.csv --html out.csv", "overwrite the --csv file"),
        ("--csv nowhere/out.csv", "folder does not exist"),
        ("--csv .", "is a folder"),
        ("--csv out.xlsx", "ends in .csv"),
        ("--csv out.csv --html run.png", "ends in .html"),
    ],
)
def test_outputs_are_checked_before_any_work(flags, message, run, monkeypatch):
    if "link" in flags:
        symlink("link.html", "marks.csv")
    monkeypatch.setattr(fe.FPDC, "fit", lambda *_: pytest.fail("the work began"))
    status, _, err = run(f"marks.csv -k 2 {flags}")
    assert status == 1
    assert message in err


def test_a_collapse_is_a_plain_line(run):
    np.savetxt("noise.txt", np.random.default_rng(0).normal(size=(60, 80)))
    status, _, err = run("noise.txt -k 3 --method pdc")
    assert status == 0
    assert err.splitlines()[-1].startswith("Warning: The clustering collapsed")
    assert ".py" not in err


@pytest.mark.parametrize(("stop", "expected"), [(signal.SIGINT, 130), (signal.SIGTERM, 143)])
def test_stopping_in_mid_write_leaves_nothing_behind(stop, expected, run, monkeypatch):
    def stopped(self, file, **options):
        file.write(b"half")
        signal.raise_signal(stop)

    monkeypatch.setattr(pd.DataFrame, "to_csv", stopped)
    previous = signal.signal(
        signal.SIGINT, signal.default_int_handler
    )  # Background jobs ignore it.
    try:
        assert run("marks.csv -k 2 --csv out.csv")[0] == expected
    finally:
        signal.signal(signal.SIGINT, previous)
    assert [path.name for path in Path().iterdir()] == ["marks.csv"]


@pytest.mark.parametrize("on_terminal", [True, False])
def test_progress_is_asked_for_on_a_terminal_only(on_terminal, monkeypatch):
    stream, models, fit = io.StringIO(), [], fe.PDC.fit
    monkeypatch.setattr(stream, "isatty", lambda: on_terminal)
    monkeypatch.setattr(sys, "stderr", stream)
    monkeypatch.setattr(fe.PDC, "fit", lambda self, data: models.append(self) or fit(self, data))
    main(["run", "marks.csv", "-k", "2", "--method", "pdc"])
    assert models[0].verbose is on_terminal


def test_an_ascii_console_and_control_characters():
    name = "a\x9b2J.csv"  # clears the screen, and unlike an escape is allowed on Windows
    Path(name).write_text("身長,b\x1b]0;x\x07\n1,2\n2,1\n8,9\n9,7", encoding="utf-8")
    done = subprocess.run(
        [sys.executable, "-m", "fpdc_edu", "run", name, "-k", "2"],
        capture_output=True,
        env=os.environ | {"PYTHONIOENCODING": "ascii"},
    )
    assert (done.returncode, done.stderr) == (0, b"")
    assert rb"\u8eab\u9577" in done.stdout
    assert rb"a\x9b2J" in done.stdout
    assert not re.search(rb"[\x07\x1b\x9b]", done.stdout)


def test_no_arguments_show_the_help(capsys):
    assert main([]) == 0
    assert "cluster the rows of a table" in capsys.readouterr().out


def test_categories_gaps_and_profiles(run):
    rows = "".join(f"Dream,1,{30 + i}\nBiscoe,2,{50 + i}\n" for i in range(5))
    Path("birds.csv").write_text("island,nest,bill\n" + rows + "Dream,1,\n")
    err = run("birds.csv -k 2")[2]
    assert "pass --categories to cluster it" in err and "pass --missing fill to keep it" in err
    status, out, _ = run("--categories birds.csv -k 2 --missing FILL --csv out.csv")
    assert status == 0 and "11 rows, 3 variables in 4 columns" in out and "island = Dream" in out
    assert re.search(r"island .*Dream 100%", out) and re.search(r"bill .* 32 .* 42\n", out)
    assert pd.read_csv("out.csv")["filled"].tolist()[-1] == "bill"
    assert "3 variables in 5 columns" in run("birds.csv -k 2 --categories nest")[1]


def test_every_abbreviation_of_the_first_release_keeps_its_meaning():
    values = dict.fromkeys(["clusters", "factors", "seed", "header-row"], "2") | {"method": "pdc"}
    flags = [*values, "label", "csv", "html", "columns", "keep", "drop", "sheet", "separator"]
    flags += ["decimal", "encoding"]
    others = ["help", "standardize", "standardise"]
    for flag in flags:
        value = values.get(flag, "x")
        whole = parse(["run", "f", "-k", "3", f"--{flag}", value])
        for start in (flag[:length] for length in range(1, len(flag))):
            if sum(other.startswith(start) for other in flags + others) == 1:
                assert parse(["run", "f", "-k", "3", f"--{start}", value]) == whole
                assert parse(["run", "f", "-k", "3", f"--{start}={value}"]) == whole


@pytest.mark.parametrize(
    ("flags", "model"),
    [
        ("--method adaptive", fe.AdaptiveFPDC(2)),
        (
            "--method adaptive --no-whiten --shape round",
            fe.AdaptiveFPDC(2, whiten=False, shape="round"),
        ),
        ("--whiten --fuzziness 1.4", fe.FPDC(2, whiten=True, fuzziness=1.4)),
        ("--method pdc --shape Student", fe.PDC(2, shape="student")),
    ],
)
def test_the_variants_give_their_estimator_s_result(flags, model, run):
    status, out, _ = run(f"marks.csv -k 2 {flags}")
    model.set_params(random_state=0).fit(fe.read_table("marks.csv"))
    assert status == 0 and f"JDF         {model.jdf_:.6g}\n" in out
    assert ("whitened" in out) == model.whiten


@pytest.mark.parametrize(
    ("flags", "expected", "reason"),
    [
        ("-k 2 --method pdc --whiten", 1, "PDC has none"),
        ("-k auto --factors 0.9", 1, "give --factors a count"),
        ("-k 2 --fuzziness 1", 2, "above 1"),
        ("-k many", 2, "nor auto"),
    ],
)
def test_a_setting_that_makes_no_sense_is_refused_with_its_reason(flags, expected, reason, run):
    status, _, err = run(f"marks.csv {flags}")
    assert status == expected and reason in err


def test_a_collapse_suggests_a_flag_that_cures_it(run):
    np.savetxt("noise.csv", np.random.default_rng(0).normal(size=(60, 30)), delimiter=",")
    err = run("noise.csv -k 2 --method pdc")[2]
    cure = re.search(r"collapsed.*Try (--fuzziness [\d.]+),[^=]*$", err)[1]
    assert "collapsed" not in run(f"noise.csv -k 2 --method pdc {cure}")[2]


@pytest.mark.parametrize(
    ("method", "evidence"), [("pdc", "variance ratio"), ("adaptive", "stability")]
)
def test_k_auto_leaves_the_factors_to_another_method(method, evidence, run):
    status, out, _ = run(f"marks.csv -k auto --label class --method {method}")
    assert status == 0 and re.search(r"Suggested: \d clusters\.", out)
    assert evidence in out and "Q =" not in out


def test_k_auto_shows_its_evidence_and_fits_what_it_suggests(run):
    rng = np.random.default_rng(0)
    np.savetxt("three.csv", np.repeat([[0, 0], [9, 0], [0, 9]], 15, 0) + rng.normal(size=(45, 2)))
    status, out, _ = run("three.csv -k AUTO --factors 2")
    assert status == 0 and "Suggested: 3 clusters" in out and "K = 8" in out
    assert len(re.findall(r"(?m)^ +\d +15 ", out)) == 3


def test_a_code_for_no_answer_and_a_long_tail_name_flags_that_work(run):
    rng = np.random.default_rng(0)
    frame = pd.DataFrame({"mood": rng.integers(1, 6, 40), "debt": -rng.lognormal(5, 1, 40).round()})
    frame.loc[0, "mood"], frame.loc[1:2, "debt"] = -999, [-999, -1e7]
    frame.to_csv("odd.csv", index=False)
    assert "pass --na-values mood=-999 if" in run("odd.csv -k 2")[2]
    assert "pass --unskew to" in run("odd.csv -k 2 --na-values mood=-999")[2]
    assert "38 rows" in run("odd.csv -k 2 --na-values -999")[1]
    _, out, err = run("odd.csv -k 2 --na-values mood=-999 --unskew")
    assert "39 rows" in out and "'debt' on a log scale" in err


def test_a_results_file_that_is_open_in_excel_costs_neither_it_nor_the_report(run, monkeypatch):
    def in_use(*_):
        raise PermissionError(13, "Access is denied")

    Path("out.csv").write_text("old", encoding="utf-8")
    monkeypatch.setattr(Path, "replace", in_use)
    status, out, err = run("marks.csv -k 2 --csv out.csv")
    assert (status, Path("out.csv").read_text("utf-8")) == (1, "old")
    assert "Profiles" in out and "Wrote" not in out
    assert re.search("Error: Cannot write out.csv.*such as Excel", err)
