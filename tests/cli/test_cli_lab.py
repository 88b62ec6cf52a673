import json
import os
import socket
import subprocess
import sys
import sysconfig
import time
from http.client import HTTPConnection
from pathlib import Path
from urllib.parse import urlsplit

import pytest

from fpdc_edu.cli import lab, main


def notebook(text):
    return json.dumps({"cells": [{"cell_type": "markdown", "source": text}]})


LESSONS = {
    "00_tour.ipynb": notebook("tour"),
    "01_next.ipynb": notebook("next"),
    "data/marks.csv": "a,b",
}


def write(folder, files):
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text)


def contents(folder):
    files = [p for p in folder.rglob("*") if p.is_file() and ".fpdc-edu" not in p.parts]
    return {path.relative_to(folder).as_posix(): path.read_text() for path in files}


@pytest.fixture
def launches(tmp_path, monkeypatch):
    """A wheel's layout, and a list of the arguments that JupyterLab would have been given."""
    litter = {".ipynb_checkpoints/old.ipynb": "", "__pycache__/a.pyc": ""}
    write(tmp_path / "site/fpdc_edu/notebooks", LESSONS | litter)
    calls = []
    monkeypatch.setattr(lab, "_PACKAGE", tmp_path / "site/fpdc_edu")
    monkeypatch.setattr(lab.LabApp, "launch_instance", calls.append)
    monkeypatch.setattr(os, "environ", os.environ.copy())
    monkeypatch.chdir(tmp_path)
    return calls


def test_the_lessons_and_their_data_are_copied(launches):
    assert main(["lab"]) == 0
    assert contents(Path("fpdc-lessons")) == LESSONS
    assert f"--ServerApp.root_dir={Path('fpdc-lessons').resolve()}" in launches[0]
    assert os.get_exec_path()[0] == sysconfig.get_path("scripts")


def test_a_checkout_keeps_its_lessons_beside_the_package(launches):
    Path("site/fpdc_edu/notebooks").rename("site/notebooks")
    assert main(["lab", "my work/term 1"]) == 0
    assert contents(Path("my work/term 1")) == LESSONS


def test_a_learner_s_edits_survive_and_missing_lessons_return(launches, capsys):
    mine = {"00_tour.ipynb": notebook("my edits"), "notes.txt": "mine"}
    write(Path("work"), mine)
    main(["lab", "work"])
    assert contents(Path("work")) == LESSONS | mine | {"00_tour.new.ipynb": notebook("tour")}
    assert "newer version is beside it: 00_tour.new.ipynb" in capsys.readouterr().out


def test_the_originals_open_as_they_are(launches):
    assert main(["lab", "site/fpdc_edu/notebooks"]) == 0
    assert not Path("site/fpdc_edu/notebooks/.fpdc-edu").exists()


@pytest.mark.parametrize(("has_lessons", "status"), [(True, 0), (False, 1)])
def test_a_folder_that_cannot_be_written_opens_if_it_has_lessons(
    has_lessons, status, launches, monkeypatch, capsys
):
    write(Path("work"), {"00_tour.ipynb": notebook("tour")} if has_lessons else {})
    monkeypatch.setattr(os, "access", lambda *_: False)  # permissions do not bind root
    assert main(["lab", "work"]) == status
    assert len(launches) == has_lessons
    assert "you lack the permission" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("arguments", "folder", "flags"),
    [
        ("--port 9000", "fpdc-lessons", "--port 9000"),
        ("--no-browser work", "work", "--no-browser"),
        ("--port 9000 work --ip=127.0.0.1", "work", "--port 9000 --ip=127.0.0.1"),
        ("work --ServerApp.base_url /a/", "work", "--ServerApp.base_url /a/"),
    ],
)
def test_other_flags_go_to_jupyterlab(arguments, folder, flags, launches):
    assert main(["lab", *arguments.split()]) == 0
    assert Path(folder, "00_tour.ipynb").exists()
    assert " ".join(launches[0]).endswith(flags)


@pytest.mark.parametrize(
    ("user", "flags", "count"), [(0, [], 1), (0, ["--allow-root"], 1), (1000, [], 0), (None, [], 0)]
)
def test_only_root_is_given_allow_root(user, flags, count, launches, monkeypatch):
    if user is None:  # Windows
        monkeypatch.delattr(os, "geteuid", raising=False)
    else:
        monkeypatch.setattr(os, "geteuid", lambda: user, raising=False)
    assert main(["lab", *flags]) == 0
    assert launches[0].count("--allow-root") == count


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("taken", "is a file"),
        ("taken/inside", "Cannot make the folder"),
        ("my work", "Give one folder"),
        ("site/fpdc_edu/notebooks/copy", "inside the original lessons"),
    ],
)
def test_an_unusable_folder(arguments, message, launches, capsys):
    Path("taken").touch()
    assert main(["lab", *arguments.split()]) == 1
    assert message in capsys.readouterr().err
    assert not launches


@pytest.mark.parametrize(("version", "warned"), [("7.7.1", True), ("8.1.7", False)])
def test_an_old_ipywidgets_is_pointed_out(version, warned, launches, monkeypatch, capsys):
    monkeypatch.setattr(lab, "version", {"ipywidgets": version}.get)
    assert main(["lab"]) == 0
    assert ("--upgrade ipywidgets" in capsys.readouterr().err) is warned
    assert launches


def test_a_real_server_opens_on_the_tour_needs_its_token_and_stops(tmp_path):
    runtime = tmp_path / "runtime"
    environment = {name: value for name, value in os.environ.items() if "JUPYTER" not in name}
    environment |= {
        "PATH": os.defpath,
        "JUPYTER_RUNTIME_DIR": str(runtime),
        "JUPYTER_DATA_DIR": str(tmp_path / "data"),
        "JUPYTER_CONFIG_DIR": str(tmp_path / "config"),
    }
    command = [sys.executable, "-m", "fpdc_edu", "lab", "--no-browser", "--port", "0"]
    process = subprocess.Popen([*command, "--ip=127.0.0.1"], cwd=tmp_path, env=environment)

    def get(path):
        connection = HTTPConnection("127.0.0.1", server["port"], timeout=60)
        try:
            connection.request("GET", path)
            return connection.getresponse()
        finally:
            connection.close()

    def listening():
        with socket.socket() as probe:
            return probe.connect_ex(("127.0.0.1", server["port"])) == 0

    def wait_until(ready):
        while not ready():
            assert process.poll() is None
            assert time.monotonic() < deadline
            time.sleep(0.1)

    try:
        deadline = time.monotonic() + 120
        wait_until(lambda: list(runtime.glob("jpserver-*-open.html")))
        server = json.loads(next(runtime.glob("jpserver-*.json")).read_text())
        wait_until(listening)  # Jupyter writes those files before it opens its port
        tour = "/api/contents/00_tour.ipynb"
        assert get(tour).status == 403
        assert get(f"{tour}?token={server['token']}").status == 200
        assert urlsplit(get("/").getheader("Location")).path == "/lab/tree/00_tour.ipynb"
    finally:
        process.terminate()
        process.wait(60)
    with pytest.raises(ConnectionError):
        get("/")
