"""A folder of lessons follows the installed edition, and loses no edit."""

import shutil
import subprocess
import zipfile
from io import BytesIO
from pathlib import Path

import nbformat
import pytest
from helpers import ROOT, symlink
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output

from fpdc_edu.cli import upgrade as module
from fpdc_edu.cli.upgrade import upgrade


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "work").mkdir()
    return tmp_path.resolve() / "work"


@pytest.fixture
def install(tmp_path, folder):
    """Upgrade the folder to an edition, in which lesson c is always the same."""

    def install(edition):
        lessons = tmp_path / f"edition {edition}"
        if not lessons.exists():
            lessons.mkdir()
            for name, text in {"a": f"a{edition}", "b": f"b{edition}", "c": "c"}.items():
                cells = [new_markdown_cell(text), new_code_cell("x = 1\nx")]
                nbformat.write(new_notebook(cells=cells), lessons / f"{name}.ipynb")
            (lessons / "data.csv").write_text(f"data{edition}")
        return upgrade(lessons, folder)

    install(1)
    return install


def change(path, how):
    notebook = nbformat.read(path, 4)
    how(notebook.cells)
    notebook.metadata.language_info = {"name": "python", "version": "3.13.1"}
    nbformat.write(notebook, path)
    return path.read_bytes()


def run_all(cells):
    for cell in cells:
        cell.metadata.update(scrolled=True, tags=[])
        if cell.cell_type == "code":
            cell.update(execution_count=7, outputs=[new_output("stream", text="mine")])
    cells.append(new_code_cell(""))


def add_note(cells):
    cells.append(new_markdown_cell("my note"))


def titles(folder):
    return {p.stem: nbformat.read(p, 4).cells[0].source for p in folder.glob("*.ipynb")}


def everything(folder):
    return {p: p.read_bytes() for p in folder.rglob("*") if p.is_file()}


def test_lessons_that_were_only_run_follow_every_edition(install, folder):
    for edition in (2, 3, 1):
        ran, same = change(folder / "a.ipynb", run_all), change(folder / "c.ipynb", run_all)
        assert install(edition).replaced == ["a.ipynb", "b.ipynb", "data.csv"]
        assert titles(folder) == {"a": f"a{edition}", "b": f"b{edition}", "c": "c"}
        assert (folder / "data.csv").read_text() == f"data{edition}"
        assert (folder / "c.ipynb").read_bytes() == same
        assert ran in everything(folder / ".fpdc-edu" / "replaced").values()


@pytest.mark.parametrize(
    "edit",
    [
        add_note,
        list.pop,
        list.reverse,
        lambda cells: cells[1].update(source="x = 2\nx"),
        lambda cells: cells[1].update(source=""),
        lambda cells: cells[0].update(cell_type="raw"),
    ],
)
def test_a_changed_lesson_stays_and_the_newer_one_is_put_beside_it(edit, install, folder):
    mine = change(folder / "a.ipynb", edit)
    assert list(install(1).news())[1:] == ["Nothing new to copy."]
    (offer,) = install(2).offers
    assert "a.ipynb has your changes" in offer
    assert "a.new.ipynb" in offer
    assert (folder / "a.ipynb").read_bytes() == mine
    assert titles(folder)["a.new"] == "a2"

    before = everything(folder)
    assert install(2).offers == [offer]
    assert everything(folder) == before


def test_a_changed_data_file_stays(install, folder):
    (folder / "data.csv").write_text("mine")
    install(2)
    assert [(folder / n).read_text() for n in ("data.csv", "data.new.csv")] == ["mine", "data2"]


def test_the_version_beside_is_updated_until_it_too_is_changed(install, folder):
    change(folder / "a.ipynb", add_note)
    install(2)
    install(3)
    mine = change(folder / "a.new.ipynb", add_note)
    assert install(3).offers == []
    install(4)
    assert (folder / "a.new.ipynb").read_bytes() == mine
    assert titles(folder) == {"a": "a1", "a.new": "a3", "a.new2": "a4", "b": "b4", "c": "c"}


def test_an_offer_can_be_taken_or_declined(install, folder):
    for name in "ab":
        change(folder / f"{name}.ipynb", add_note)
    install(2)
    (folder / "a.new.ipynb").replace(folder / "a.ipynb")
    (folder / "b.new.ipynb").unlink()
    assert install(2).offers == []
    install(3)
    assert titles(folder) == {"a": "a3", "b": "b1", "b.new": "b3", "c": "c"}


def test_a_renamed_lesson_is_the_learner_s_own(install, folder):
    (folder / "a.ipynb").rename(folder / "mine.ipynb")
    (folder / "c.ipynb").replace(folder / "b.ipynb")
    install(2)
    assert titles(folder) == {"mine": "a1", "a": "a2", "b": "c", "b.new": "b2", "c": "c"}


@pytest.mark.parametrize("edition", [1, 2])
@pytest.mark.parametrize(
    "damage", [b"", b'{"cells": [{"cell_ty', b"\xff\xfe\xfa", b"[]", b'{"cells": [{}]}']
)
def test_a_damaged_lesson_stays_beside_a_fresh_copy(damage, edition, install, folder):
    (folder / "a.ipynb").write_bytes(damage)
    (offer,) = install(edition).offers
    assert "cannot be read" in offer
    assert (folder / "a.ipynb").read_bytes() == damage
    assert nbformat.read(folder / "a.new.ipynb", 4).cells[0].source == f"a{edition}"


def test_links_and_read_only_files_are_not_written(install, folder, tmp_path):
    shared = (folder / "a.ipynb").rename(tmp_path / "shared.ipynb")
    symlink(folder / "a.ipynb", shared)
    (folder / "b.ipynb").chmod(0o444)
    (folder / "data.csv").unlink()
    symlink(folder / "data.csv", tmp_path / "nowhere")
    link, read_only, _ = install(2).offers
    assert "is a link" in link
    assert "is read-only" in read_only
    assert titles(folder) == {"a": "a1", "a.new": "a2", "b": "b1", "b.new": "b2", "c": "c"}
    assert not (tmp_path / "nowhere").exists()


def test_another_name_for_the_same_file_keeps_its_content(install, folder):
    (folder / "twin.ipynb").hardlink_to(folder / "a.ipynb")
    install(2)
    assert titles(folder) == {"twin": "a1", "a": "a2", "b": "b2", "c": "c"}


@pytest.mark.parametrize("damage", ["", "7", '{"a.ipynb": 1}', "[[1]]"])
def test_a_damaged_record_loses_nothing_and_is_made_again(damage, install, folder):
    mine = change(folder / "a.ipynb", add_note)
    (folder / ".fpdc-edu" / "given.json").write_text(damage)
    install(1)
    install(2)
    assert (folder / "a.ipynb").read_bytes() == mine
    assert titles(folder) == {"a": "a1", "a.new": "a2", "b": "b2", "c": "c"}


@pytest.mark.parametrize("writes", range(5))
@pytest.mark.parametrize("killed", [False, True])
def test_an_interrupted_upgrade_is_finished_by_the_next(
    writes, killed, install, folder, monkeypatch
):
    mine = change(folder / "a.ipynb", add_note)
    replace, allowed = Path.replace, iter(range(writes))

    def interrupted(draft, target):
        if target.name != "given.json" and next(allowed, None) is None:
            raise KeyboardInterrupt
        return replace(draft, target)

    with monkeypatch.context() as patch:
        patch.setattr(Path, "replace", interrupted)
        if killed:
            patch.setattr(module.Record, "save", lambda _: None)
        with pytest.raises(KeyboardInterrupt):
            install(2)
    assert len(install(2).offers) == 1
    assert titles(folder) == {"a": "a1", "a.new": "a2", "b": "b2", "c": "c"}
    install(3)
    assert titles(folder) == {"a": "a1", "a.new": "a3", "b": "b3", "c": "c"}
    assert (folder / "a.ipynb").read_bytes() == mine


def test_an_offer_that_could_not_be_written_is_made_next_time(install, folder, monkeypatch):
    def full(*_):
        raise OSError(28, "No space left on device")

    change(folder / "a.ipynb", add_note)
    with monkeypatch.context() as patch:
        patch.setattr(module, "_save", full)
        assert "a.ipynb is not up to date. No space left on device." in install(2).problems
    install(2)
    assert titles(folder) == {"a": "a1", "a.new": "a2", "b": "b2", "c": "c"}


def test_a_folder_of_the_first_release_is_upgraded(folder, tmp_path):
    git = ["git", "-C", ROOT, "-c", "core.autocrlf=false"]
    command = [*git, "archive", "--format=zip", "c3ffe5d:notebooks"]
    archive = subprocess.run(command, capture_output=True) if shutil.which("git") else None
    if archive is None or archive.returncode:
        pytest.skip("the first release's lessons come from the repository's history")
    later = tmp_path / "later"
    for place in (folder, later):
        with zipfile.ZipFile(BytesIO(archive.stdout)) as lessons:
            lessons.extractall(place)
    edited, *others = sorted(path.name for path in folder.iterdir())
    for name in (edited, *others):
        change(folder / name, run_all)
        change(later / name, list.pop)
    mine = change(folder / edited, add_note)

    done = upgrade(later, folder)
    assert (done.replaced, len(others), len(done.offers)) == (others, 10, 1)
    assert (folder / edited).read_bytes() == mine
    assert all((folder / name).read_bytes() == (later / name).read_bytes() for name in others)
