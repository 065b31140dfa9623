"""A class is written whole or not at all, and replaces nothing unasked."""

import shutil
from pathlib import Path

import pytest
from support import run

from augnet import AugnetError, AugnetWarning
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
    worksheets(folder, ["Ann"], seed=1, overwrite=True)
    worksheets(tmp_path / "fresh", ["Ann"], seed=1)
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


@pytest.mark.parametrize(("move", "error"), [(4, PermissionError), (16, KeyboardInterrupt)])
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


@pytest.mark.parametrize("overwrite", [[], ["--overwrite"]])
@pytest.mark.parametrize("name", [".", "new"])
def test_of_two_runs_at_once_the_second_is_refused(name, overwrite, tmp_path):
    folder, second = tmp_path / name, []

    def meanwhile(share):
        second.append(run("worksheet", "--students", 2, "-o", folder, *overwrite))

    worksheets(folder, ["Ann"], seed=1, progress=meanwhile)
    assert second[0].code == 2 and "in use by another augnet command" in second[0].err
    assert [path.name[:3] for path in (folder / "students").iterdir()] == ["ann", "ann"]
    assert not [*folder.glob(".*")]


def test_the_default_seed_is_secret_and_makes_the_class_again(written, tmp_path):
    code, out, _ = run("worksheet", "--students", 2, "--moodle", "-o", tmp_path / "class")
    made = contents(tmp_path / "class")
    seed = made[Path("key-seed.txt")].strip()
    assert code == 0 and seed.decode() in out and int(seed) > 2**80
    assert [str(name) for name, data in made.items() if data and seed in data] == ["key-seed.txt"]
    assert made[Path("key.csv")] != contents(written)[Path("key.csv")]
    assert worksheets(tmp_path / "again", 2, seed=int(seed)).seed == int(seed)
    assert contents(tmp_path / "again").items() <= made.items()


def test_a_later_student_changes_nobody_and_another_class_has_its_own_seed(folder, written):
    seed = worksheets(folder, 3, overwrite=True).seed
    for part in ("students", "solutions"):
        assert contents(written / part).items() < contents(folder / part).items()
    assert worksheets(folder, ["Ann"], overwrite=True).seed != seed


def test_a_folder_of_a_release_that_stored_no_seed_keeps_its_sheets(tmp_path):
    for seed in (0, 7):
        worksheets(tmp_path / str(seed), 1, seed=seed)
        (tmp_path / str(seed) / "key-seed.txt").unlink()
    handed_out, other = contents(tmp_path / "0" / "students"), contents(tmp_path / "7")
    with pytest.warns(AugnetWarning, match="could guess"):
        worksheets(tmp_path / "0", 2, overwrite=True)
    assert handed_out.items() < contents(tmp_path / "0" / "students").items()
    code, _, err = run("worksheet", "--students", 2, "-o", tmp_path / "7", "--overwrite")
    assert code == 2 and "give the --seed" in err and contents(tmp_path / "7") == other
