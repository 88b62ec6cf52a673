"""What is installed or uploaded holds the lessons, and no answer to an assignment."""

import shutil
from pathlib import Path

import pytest
from hatchling.builders.sdist import SdistBuilder
from hatchling.builders.wheel import WheelBuilder
from helpers import ROOT


@pytest.mark.parametrize("builder", [WheelBuilder, SdistBuilder])
def test_no_solution_is_shipped(builder, tmp_path):
    (archive,) = builder(str(ROOT)).build(directory=str(tmp_path), versions=["standard"])
    kind = "zip" if archive.endswith(".whl") else "gztar"
    shutil.unpack_archive(archive, tmp_path / "unpacked", kind)
    files = list(filter(Path.is_file, (tmp_path / "unpacked").rglob("*")))
    assert {"00_tour.ipynb", "first_edition.json"} <= {path.name for path in files}

    names = {path.name for path in (ROOT / "assignments" / "source").glob("*/*")}
    assert "ps1.ipynb" in names
    for path in files:
        assert path.name not in {*names, "wrong_answers.py"}
        assert b"BEGIN SOLUTION" not in path.read_bytes(), path
