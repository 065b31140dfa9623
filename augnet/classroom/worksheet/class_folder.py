"""Write a class's folder: sheets, problems, solutions, players, the key and the Moodle file."""

import secrets
import warnings
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import partial
from numbers import Number
from pathlib import Path
from typing import cast

import numpy as np

from augnet.base.argument_checks import check_whole
from augnet.base.atomic_files import PathLike
from augnet.classroom.problems import themes
from augnet.classroom.problems.screening import count_utilities
from augnet.classroom.students import Person, Student, enrolled, file_stem, numbered, tidy
from augnet.classroom.worksheet import answer_key, exercise_search, pages
from augnet.classroom.worksheet import moodle as moodle_xml
from augnet.classroom.worksheet.atomic_folder import files_in, staged
from augnet.classroom.worksheet.exercise import Exercise
from augnet.classroom.worksheet.markup import Html
from augnet.classroom.worksheet.rules_by_hand import HandMethod
from augnet.errors import AugnetWarning, OutputError, SettingsError
from augnet.heuristics import Heuristic
from augnet.io import load
from augnet.io.sheet import Cell
from augnet.learning import LearningRule
from augnet.problem import Problem
from augnet.view.player import play

ALL_SHEETS = "all-sheets.html"
SEED = "key-seed.txt"  # not a column of the key, since a spreadsheet would round it
_SEED_BITS = 128
_USUAL_UTILITIES = 26  # the Gs to work out, in both epochs


@dataclass(frozen=True)
class Worksheets:
    """The record of a class's worksheets, which `worksheets` returns.

    Attributes
    ----------
    folder : pathlib.Path
        The folder that was written.
    key : list of dict
        The rows of key.csv, one for each student, by column name.
    seed : int
        The seed that makes these sheets and their solutions. Keep it from the students.
    """

    folder: Path
    key: list[dict[str, Cell]]
    seed: int


def worksheets(
    folder: PathLike,
    students: int | Iterable[str | Person] | None = None,
    *,
    problem: Problem | None = None,
    seed: int | None = None,
    items: int | None = None,
    resources: int | None = None,
    heuristic: str | Heuristic = "kmw",
    strategy: str | LearningRule = "static",
    alpha: float | None = None,
    moodle: bool = False,
    overwrite: bool = False,
    inputs: Iterable[PathLike] = (),
    progress: Callable[[float], None] | None = None,
) -> Worksheets:
    """Write worksheets to work by hand, with their solutions and a key.

    The folder gets the whole class or nothing. A sheet depends only on the seed, the options and
    its own student.

    Parameters
    ----------
    folder : str or os.PathLike
        The folder to write. Its parent must exist.
    students : int or iterable of str or Person, optional
        How many numbered sheets to write, or whom to write one for. Each gets a different problem.
    problem : Problem, optional
        Write one sheet on this problem, in place of `students`.
    seed : int, optional
        The same seed gives the same class, and its solutions. By default students who have a sheet
        in the folder keep their class's seed, and a new class gets one that cannot be guessed.
    items : int, default 5
        The number of items in a drawn problem, from 4 to 8.
    resources : int, default 2
        The number of resources in a drawn problem, from 1 to 3.
    heuristic : str or Heuristic, default "kmw"
        "kmw", "st", or a heuristic of your own that has a `formula`.
    strategy : str or LearningRule, default "static"
        "static", or a learning rule of your own that has a `formula`.
    alpha : float, optional
        The learning coefficient α. By default it is chosen to suit the sheet.
    moodle : bool, default False
        Also write moodle.xml, a question bank with one cloze question for each sheet.
    overwrite : bool, default False
        Replace a class that is in the folder already. Other files in it are kept.
    inputs : iterable of str or os.PathLike, default ()
        Files that must never be replaced, such as the roster.
    progress : callable, optional
        It is called after each sheet with the share that is done, from 0 to 1.

    Returns
    -------
    Worksheets
        The folder, the rows of the key and the seed.

    Raises
    ------
    SettingsError
        If the options do not make a sheet that can be worked by hand.
    InputError
        If a name is unusable, or `problem` is too large or leaves nothing to ask.
    OutputError
        If the folder cannot be written, is in use, or holds a class and `overwrite` is false.

    Examples
    --------
    >>> import tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     (row,) = worksheets(folder, students=1, seed=1, moodle=True).key
    >>> row["q1_value"] < row["q3_value"] <= row["optimum"]
    True
    """
    if seed is not None:
        check_whole("seed", seed, least=0)
    folder, method = Path(folder), HandMethod(heuristic, strategy, alpha)
    roll = _class_list(students, problem)
    if problem is not None and (items, resources) != (None, None):
        raise SettingsError("A given problem has its own size, so leave out items and resources.")
    items = exercise_search.ITEMS if items is None else items
    resources = exercise_search.RESOURCES if resources is None else resources
    themes.check_shape(items, resources, exercise_search.LEAST_ITEMS, exercise_search.LARGEST)

    def solve(student: Student, seed: int) -> Exercise:
        rng = np.random.default_rng([student.number, seed])
        if problem is None:
            return exercise_search.draw_exercise(rng, method, items, resources)
        return exercise_search.exercise_for(problem, rng, method)

    rows, sheets, questions, most = [], [], [], 0
    outdated = partial(_files_to_replace, folder, roll, moodle, overwrite, inputs)
    with staged(folder, answer_key.KEY, outdated) as scratch:
        seed = _default_seed(folder, roll, solve) if seed is None else seed
        (scratch / SEED).write_bytes(b"%d\n" % seed)
        for student in roll:
            exercise = solve(student, seed)
            sheets.append(_write_files(scratch, student, exercise))
            rows.append(answer_key.row(student, exercise))
            if moodle:
                questions.append(moodle_xml.question(student.stem, exercise))
            most = max(most, count_utilities(exercise.first) + count_utilities(exercise.second))
            if progress:
                progress(len(rows) / len(roll))
        answer_key.write(scratch, rows)
        (scratch / ALL_SHEETS).write_bytes(pages.document("Worksheets", sheets))
        if moodle:
            bank = moodle_xml.question_bank(file_stem(folder.resolve().name), questions)
            (scratch / moodle_xml.FILE_NAME).write_bytes(bank)
    if most > _USUAL_UTILITIES:
        note = f"A sheet has up to {most} Gs to work out. Twenty minutes are enough for about 22."
        warnings.warn(note, AugnetWarning, stacklevel=2)
    return Worksheets(folder, rows, seed)


def _class_list(students: object, problem: object) -> list[Student]:
    if (students is None) == (problem is None):
        raise SettingsError("Give either students, as a count or as names, or one problem.")
    if problem is not None:
        if not isinstance(problem, Problem):
            raise SettingsError("Worksheets stay with the knapsack, so problem must be a Problem.")
        return [Student("", "", f"sheet-{file_stem(tidy(problem.name))}".rstrip("-"), 0, True)]
    if isinstance(students, Number):
        return numbered(cast("int", students))
    if isinstance(students, str | bytes) or not isinstance(students, Iterable):
        raise SettingsError("students is a count or a list of names. read_roster reads a file.")
    return enrolled(students)


def _files_to_replace(
    folder: Path, roll: Sequence[Student], moodle: bool, overwrite: bool, inputs: Iterable[PathLike]
) -> set[Path]:
    """Return the files of an earlier class, and refuse now what would fail after the work."""
    names = {name for student in roll for name in student.files.values()}
    names |= {*map(Path, (answer_key.KEY, SEED, ALL_SHEETS)), *answer_key.listed_files(folder)}
    if moodle or moodle_xml.is_question_bank(folder / moodle_xml.FILE_NAME):
        names.add(Path(moodle_xml.FILE_NAME))
    going = {name for name in names if (folder / name).exists()}
    # Whatever lies in students/ would be handed out with the sheets.
    there = sorted(going) or ["students" / name for name in files_in(folder / "students")]
    if there and not overwrite:
        raise OutputError(
            f"{folder / there[0]} is there already. Choose another folder, or give "
            "--overwrite to replace the class in this one."
        )
    for source in filter(Path.exists, map(Path, inputs)):
        if any(source.samefile(folder / name) for name in going):
            raise OutputError(f"{source} is an input, and would go. Choose another folder.")
    return going


def _default_seed(
    folder: Path, roll: Sequence[Student], solve: Callable[[Student, int], Exercise]
) -> int:
    """Return the seed of the sheets that these students have in the folder, or else a new one."""
    known = (one for one in roll if any((folder / name).exists() for name in one.files.values()))
    if (returning := next(known, None)) is None:
        return secrets.randbits(_SEED_BITS)
    stored = (folder / SEED).read_bytes().strip() if (folder / SEED).is_file() else b""
    # Earlier releases stored no seed, and their default was 0.
    seed = int(stored) if stored.isdigit() else 0
    if not stored.isdigit():
        path, problem = folder / returning.files["problem"], solve(returning, seed).problem
        if not path.is_file() or load(path).renamed(problem.name) != problem:
            raise SettingsError(
                f"The seed of the class in {folder} is not in {SEED}. To keep its sheets, give the "
                "--seed and the options that made them. For new sheets, choose another folder."
            )
    if seed.bit_length() < _SEED_BITS / 2:
        note = (
            f"The sheets in {folder} keep their seed, {seed}, which a student could guess. In "
            "another folder a class gets a secret one."
        )
        warnings.warn(note, AugnetWarning, stacklevel=3)
    return seed


def _write_files(folder: Path, student: Student, exercise: Exercise) -> Html:
    """Write one student's files, and return the blank sheet."""
    blank, solved = (pages.sheet(student, exercise, solved) for solved in (False, True))
    title = student.name or exercise.problem.name
    documents = {
        "sheet": pages.document(f"Worksheet: {title}", [blank]),
        "solution": pages.document(f"Solution: {title}", [solved]),
        "player": play(exercise.trace).html.encode(),
    }
    for kind, html in documents.items():
        (path := folder / student.files[kind]).parent.mkdir(exist_ok=True)
        with path.open("xb") as file:
            file.write(html)
    exercise.problem.save(folder / student.files["problem"])
    return blank
