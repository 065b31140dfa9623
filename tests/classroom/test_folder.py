"""A class is written whole or not at all, and replaces nothing unasked."""

import shutil
from pathlib import Path

import pytest
from support import run

from augnet import AugnetError
from augnet.classroom import worksheets

pytestmark = pytest.mark.usefixtures("blank_players")


def contents(folder):
    return {p.relative_to(folder): p.is_file() and p.read_bytes() for p in folder.rglob("*")}


@pytest.fixture(scope="module")
def written(tmp_path_factory):
    folder = tmp_path_factory.mktemp("written")
    worksheets(folder, 2)
    (folder / "solutions" / "marks.csv").write_text("mine")
    return folder


@pytest.fixture
def folder(written, tmp_path):
    return shutil.copytree(written, tmp_path / "class")


def test_nothing_is_replaced_unasked(folder, written):
    code, _, err = run("worksheet", "--students", 1, "--seed", 5, "-o", folder)
    assert code == 2 and "--overwrite" in err and contents(folder) == contents(written)


def test_overwriting_replaces_the_class_and_keeps_other_files(folder, tmp_path):
    worksheets(folder, ["Ann"], overwrite=True)
    worksheets(tmp_path / "fresh", ["Ann"])
    assert contents(folder) == contents(tmp_path / "fresh") | {Path("solutions/marks.csv"): b"mine"}


def test_a_key_cannot_have_other_files_removed(folder):
    (folder.parent / "thesis.csv").write_text("mine")
    (folder / "key.csv").write_text("problem\n../thesis.csv\nstudents/../../thesis.csv\n")
    worksheets(folder, 1, overwrite=True)
    assert (folder.parent / "thesis.csv").read_text() == "mine"


def test_an_input_is_never_replaced(folder, written):
    source = folder / "students" / "student-001.csv"
    code, _, err = run("worksheet", source, "-o", folder, "--overwrite")
    assert code == 2 and "is an input" in err and contents(folder) == contents(written)


def test_ctrl_c_leaves_things_as_they_were(folder):
    def interrupt(share):
        raise KeyboardInterrupt

    before = contents(folder.parent)
    for target in (folder, folder.parent / "new"):
        with pytest.raises(KeyboardInterrupt):
            worksheets(target, 3, seed=5, overwrite=True, progress=interrupt)
    assert contents(folder.parent) == before


@pytest.mark.parametrize(("move", "error"), [(4, PermissionError), (14, KeyboardInterrupt)])
def test_a_failure_while_files_are_swapped_is_undone(move, error, folder, written, monkeypatch):
    rename, moves = Path.rename, []

    def failing(source, target):
        moves.append(source)
        if len(moves) == move:
            raise error
        return rename(source, target)

    monkeypatch.setattr(Path, "rename", failing)
    with pytest.raises((AugnetError, KeyboardInterrupt)):
        worksheets(folder, 1, seed=5, overwrite=True)
    assert contents(folder) == contents(written)
