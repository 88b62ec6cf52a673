"""The parts of the site's builder that need no browser."""

import shutil
from zipfile import ZipFile

import build_site
import nbformat
import pyodide_for_tests
import pytest
from helpers import ROOT
from website import links, running, runtime

needs_npm = pytest.mark.skipif(not shutil.which("npm"), reason="needs npm")
PAGE, OTHER = ROOT / "docs" / "site.md", ROOT / "notebooks" / "00_tour.ipynb"


@pytest.mark.parametrize(
    ("written", "shown"),
    [
        ("[a](../notebooks/00_tour.ipynb#Is-It-So?)", "[a](../notebooks/00_tour.ipynb#is-it-so)"),
        ("[a](#The-paper%27s-data)", "[a](#the-papers-data)"),
        ("[the `make`\nfile](../Makefile)", "the `make`\nfile"),
        ("`x` [`b`](../scripts) `y`", "`x` `b` `y`"),
        ("[a](missing.md)", None),
        ("[a](https://example.org/#Top)", None),
        ("![a](player.gif)", None),
        ("```\n[a](../Makefile)\n```", None),
    ],
)
def test_links_are_made_to_work_in_the_book(written, shown):
    assert links.for_the_book(written, PAGE, [PAGE, OTHER]) == (shown or written)


def test_a_folder_that_is_not_a_site_is_left_alone(tmp_path):
    (tmp_path / "thesis.tex").write_text("mine")
    with pytest.raises(SystemExit, match="not an earlier site"):
        build_site.build(tmp_path)
    assert [path.name for path in tmp_path.iterdir()] == ["thesis.tex"]


def test_a_run_is_kept_until_its_code_changes_and_a_failure_is_named(tmp_path):
    def run(code, prose):
        cells = [nbformat.v4.new_markdown_cell(prose), nbformat.v4.new_code_cell(code)]
        return running.run("x.ipynb", nbformat.v4.new_notebook(cells=cells), {}, tmp_path).notebook

    first, second = (run("import uuid; uuid.uuid4()", prose) for prose in ("old", "new"))
    assert first.cells[1].outputs == second.cells[1].outputs != []
    assert second.cells[0].source == "new"
    with pytest.raises(SystemExit, match=r"(?s)x\.ipynb failed.*ZeroDivisionError"):
        run("1 / 0", "new")


@needs_npm
def test_a_browser_needs_neither_a_server_nor_psutil():
    from_pyodide, from_pypi = runtime.split_needs()
    assert {"numpy", "matplotlib", "openblas"} <= from_pyodide
    assert {"tensorly", "anywidget", "et-xmlfile"} <= from_pypi
    assert not {"jupyterlab", "psutil"} & (from_pyodide | from_pypi)


@needs_npm
def test_a_folder_of_pyodide_must_be_whole_and_official(tmp_path):
    with pytest.raises(SystemExit, match="lacks"):
        runtime.check_folder(tmp_path)
    for entry in runtime.official_lock()["packages"].values():
        (tmp_path / entry["file_name"]).write_text("something else")
    with pytest.raises(SystemExit, match="is not the file that Pyodide"):
        runtime.check_folder(tmp_path)


def test_only_files_with_the_official_sum_are_taken_as_test_material(tmp_path, monkeypatch):
    listed = {n: {"file_name": f"{n}.whl", "sha256": runtime.sha256(b"real")} for n in "ab"}
    monkeypatch.setattr(pyodide_for_tests, "official_lock", lambda: {"packages": listed})
    with ZipFile(tmp_path / "carrier.zip", "w") as carrier:
        for name, content in {"x/a.whl": "real", "x/b.whl": "altered", "c.whl": "real"}.items():
            carrier.writestr(name, content)
    pyodide_for_tests.keep_official_files(tmp_path / "carrier.zip", tmp_path / "kept")
    assert [path.name for path in (tmp_path / "kept").iterdir()] == ["a.whl"]


def test_the_workflow_and_the_manual_name_the_pyodide_that_is_tested():
    assert f"VERSION: {runtime.VERSION}\n" in (ROOT / ".github/workflows/ci.yml").read_text()
    assert f"pyodide-{runtime.VERSION}.tar.bz2" in PAGE.read_text("utf-8")
