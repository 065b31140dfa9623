"""Write a class's folder: sheets, problems, solutions, players, the key and the Moodle file."""

import warnings
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from numbers import Number
from pathlib import Path
from typing import cast

import numpy as np

from augnet.base.argument_checks import check_whole
from augnet.base.atomic_files import PathLike
from augnet.classroom.problems import themes
from augnet.classroom.problems.rounding_margin import count_utilities
from augnet.classroom.students import Person, Student, enrolled, file_stem, numbered, tidy
from augnet.classroom.worksheet import answer_key, exercise_search, pages
from augnet.classroom.worksheet import moodle as moodle_xml
from augnet.classroom.worksheet.atomic_folder import files_in, staged
from augnet.classroom.worksheet.rules_by_hand import HandMethod
from augnet.classroom.worksheet.solution import Solution
from augnet.errors import AugnetWarning, OutputError, SettingsError
from augnet.explain.handouts.worksheet_text import TITLE
from augnet.heuristics import Heuristic
from augnet.io.sheet import Cell
from augnet.learning import LearningRule
from augnet.problem import Problem
from augnet.view.player import play

ALL_SHEETS = "all-sheets.html"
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
    """

    folder: Path
    key: list[dict[str, Cell]]


def worksheets(
    folder: PathLike,
    students: int | Iterable[str | Person] | None = None,
    *,
    problem: Problem | None = None,
    seed: int = 0,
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
    seed : int, default 0
        The same seed gives the same class.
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
        The folder and the rows of the key.

    Raises
    ------
    SettingsError
        If the options do not make a sheet that can be worked by hand.
    InputError
        If a name is unusable, or `problem` is too large or leaves nothing to ask.
    OutputError
        If the folder cannot be written, or holds a class and `overwrite` is false.

    Examples
    --------
    >>> import tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     (row,) = worksheets(folder, students=1, seed=1, moodle=True).key
    >>> row["q1_value"] < row["q3_value"] <= row["optimum"]
    True
    """
    check_whole("seed", seed, least=0)
    folder, method = Path(folder), HandMethod.of(heuristic, strategy, alpha)
    roll = _class_list(students, problem)
    if problem is not None and (items, resources) != (None, None):
        raise SettingsError("A given problem has its own size, so leave out items and resources.")
    items = exercise_search.ITEMS if items is None else items
    resources = exercise_search.RESOURCES if resources is None else resources
    themes.check_shape(items, resources, exercise_search.LEAST_ITEMS, exercise_search.LARGEST)

    rows, sheets, questions, most = [], [], [], 0
    with staged(folder, _files_to_replace(folder, roll, moodle, overwrite, inputs)) as scratch:
        for student in roll:
            rng = np.random.default_rng([student.number, seed])
            if problem is None:
                exercise = exercise_search.draw_exercise(rng, method, items, resources)
            else:
                exercise = exercise_search.exercise_for(problem, rng, method)
            solution = Solution(exercise)
            sheets.append(_write_files(scratch, student, solution))
            rows.append(answer_key.row(student, solution))
            if moodle:
                questions.append(moodle_xml.question(student.stem, solution))
            most = max(most, count_utilities(exercise.first) + count_utilities(exercise.second))
            if progress:
                progress(len(rows) / len(roll))
        answer_key.write(scratch, rows)
        (scratch / ALL_SHEETS).write_bytes(pages.document("Worksheets", sheets).encode())
        if moodle:
            category = f"{TITLE} ({file_stem(folder.resolve().name)})"
            bank = moodle_xml.question_bank(category, questions)
            (scratch / moodle_xml.FILE_NAME).write_bytes(bank.encode())
    if most > _USUAL_UTILITIES:
        note = f"A sheet has up to {most} Gs to work out. Twenty minutes are enough for about 22."
        warnings.warn(note, AugnetWarning, stacklevel=2)
    return Worksheets(folder, rows)


def _class_list(students: object, problem: object) -> list[Student]:
    if (students is None) == (problem is None):
        raise SettingsError("Give either students, as a count or as names, or one problem.")
    if problem is not None:
        if not isinstance(problem, Problem):
            raise SettingsError("problem must be a Problem. Make one with augnet.load(path).")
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
    try:
        if not folder.parent.is_dir():
            raise OutputError(
                f"Cannot write {folder}: there is no folder {folder.parent}. Create it first."
            )
        if folder.exists() and not folder.is_dir():
            raise OutputError(f"{folder} is a file. Give the name of a folder.")
        names = {Path(name) for student in roll for name in answer_key.files_of(student).values()}
        names |= {Path(answer_key.KEY), Path(ALL_SHEETS), *answer_key.listed_files(folder)}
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
    except OutputError:
        raise
    except OSError as error:
        raise OutputError(f"Cannot write {folder}: {error.strerror}.") from error
    return going


def _write_files(folder: Path, student: Student, solution: Solution) -> str:
    """Write one student's files, and return the HTML of the blank sheet."""
    paths = {kind: folder / name for kind, name in answer_key.files_of(student).items()}
    for path in paths.values():
        path.parent.mkdir(exist_ok=True)
    exercise = solution.exercise
    blank, title = pages.blank_sheet(student, exercise), student.name or exercise.problem.name
    solved = pages.solved_sheet(student, solution, paths["player"].name)
    documents = {
        "sheet": pages.document(f"Worksheet: {title}", [blank]),
        "solution": pages.document(f"Solution: {title}", [solved]),
        "player": play(exercise.trace).html,
    }
    for kind, html in documents.items():
        with paths[kind].open("xb") as file:
            file.write(html.encode())
    exercise.problem.save(paths["problem"])
    return blank
