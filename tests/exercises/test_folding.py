"""`reveal`, in a real kernel."""

import nbformat
import pytest
from nbclient import NotebookClient

import fpdc_edu as fe

CELLS = {
    "imports": "import ipywidgets, matplotlib.pyplot as plt, pandas as pd, fpdc_edu as fe",
    "folded": """
with fe.exercises.reveal():
    print("1 < 2")
    plt.plot([0, 1])
    display(ipywidgets.IntProgress())
    display(pd.DataFrame({"depth": [3]}))
""",
    "broken": "with fe.exercises.reveal():\n    print('so far')\n    1 / 0",
    "afterwards": "print('in the open')",
}


@pytest.fixture(scope="module")
def outputs():
    notebook = nbformat.v4.new_notebook(cells=list(map(nbformat.v4.new_code_cell, CELLS.values())))
    NotebookClient(notebook, allow_errors=True).execute()
    return {name: cell.outputs for name, cell in zip(CELLS, notebook.cells, strict=True)}


def test_text_pictures_and_tables_all_go_into_one_closed_fold(outputs):
    (output,) = outputs["folded"]
    page = output.data["text/html"]
    assert page.startswith("<details>") and page.endswith("</details>")
    assert "1 &lt; 2" in page and "base64,iVBOR" in page and "<th>depth</th>" in page
    assert "IntProgress" not in page
    assert "1 < 2" in output.data["text/plain"]


def test_an_error_shows_with_what_was_printed_before_it(outputs):
    printed, error = outputs["broken"]
    assert (printed.text, error.ename) == ("so far\n", "ZeroDivisionError")
    assert outputs["afterwards"][0].text == "in the open\n"


def test_a_script_just_prints(capsys):
    with fe.exercises.reveal():
        print("plain")
    assert capsys.readouterr().out == "plain\n"
