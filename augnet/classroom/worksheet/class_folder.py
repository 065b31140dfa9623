"""Write a class's folder: sheets and problems, solutions and players, and the key."""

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
from augnet.classroom.problems.screening import Screening
from augnet.classroom.students import Person, Student, enrolled, file_stem, numbered, tidy
from augnet.classroom.worksheet import answer_key, selection
from augnet.classroom.worksheet import pages as page
from augnet.classroom.worksheet.atomic_folder import files_in, staged
from augnet.classroom.worksheet.exercise import Exercise
from augnet.classroom.worksheet.method import Method
from augnet.errors import AugnetWarning, OutputError, SettingsError
from augnet.heuristics import KMW, Heuristic
from augnet.io.sheet import Cell
from augnet.learning import LearningRule
from augnet.problem import Problem
from augnet.view.player import play

ALL_SHEETS = "all-sheets.html"
_USUAL_EFFORT = 26  # Gs, in both epochs


@dataclass(frozen=True)
class Worksheets:
    """What was written. `answer_key` has the rows of key.csv."""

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
    overwrite: bool = False,
    inputs: Iterable[PathLike] = (),
    progress: Callable[[float], None] | None = None,
) -> Worksheets:
    """Write a sheet for each of `students`, a count or names, or one sheet for `problem`.

    The folder gets the whole class or nothing. `overwrite` replaces a class that is there, but
    never one of the files `inputs`. `progress` is called with the share that is done.
    """
    check_whole("seed", seed, least=0)
    method, roll = Method.of(heuristic, strategy, alpha), _roll(students, problem)
    if problem is not None and (items, resources) != (None, None):
        raise SettingsError("A given problem has its own size, so leave out items and resources.")
    items = selection.ITEMS if items is None else items
    resources = selection.RESOURCES if resources is None else resources
    themes.check_shape(items, resources, selection.LEAST_ITEMS, selection.LARGEST)

    rows, bodies, effort = [], [], 0
    with staged(Path(folder), _replaced(Path(folder), roll, overwrite, inputs)) as scratch:
        for student in roll:
            rng = np.random.default_rng([student.number, seed])
            if problem is None:
                sheet = selection.draw_sheet(rng, method, items, resources)
            else:
                sheet = selection.sheet_for(problem, rng, method)
            bodies.append(_write_files(scratch, student, sheet))
            rows.append(
                answer_key.row(student, sheet, Screening(sheet.problem, KMW()).greedy.value)
            )
            effort = max(effort, sheet.first.effort + sheet.second.effort)
            if progress:
                progress(len(rows) / len(roll))
        answer_key.write(scratch, rows)
        (scratch / ALL_SHEETS).write_bytes(page.document("Worksheets", bodies).encode())
    if effort > _USUAL_EFFORT:
        note = f"A sheet has up to {effort} Gs to work out. Twenty minutes are enough for about 22."
        warnings.warn(note, AugnetWarning, stacklevel=2)
    return Worksheets(Path(folder), rows)


def _roll(students: object, problem: object) -> list[Student]:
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


def _replaced(
    folder: Path, roll: Sequence[Student], overwrite: bool, inputs: Iterable[PathLike]
) -> set[Path]:
    """The files of an earlier class, which will go. Refuses now what would fail after the work."""
    try:
        if not folder.parent.is_dir():
            raise OutputError(
                f"Cannot write {folder}: there is no folder {folder.parent}. Create it first."
            )
        if folder.exists() and not folder.is_dir():
            raise OutputError(f"{folder} is a file. Give the name of a folder.")
        names = {Path(name) for student in roll for name in answer_key.files_of(student).values()}
        names |= {Path(answer_key.KEY), Path(ALL_SHEETS), *answer_key.listed_files(folder)}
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


def _write_files(folder: Path, student: Student, sheet: Exercise) -> str:
    """Returns the body of the student's sheet."""
    paths = {kind: folder / name for kind, name in answer_key.files_of(student).items()}
    for path in paths.values():
        path.parent.mkdir(exist_ok=True)
    blank, title = page.body(student, sheet), student.name or sheet.problem.name
    solved = page.body(student, sheet, player=paths["player"].name)
    pages = {
        "sheet": page.document(f"Worksheet: {title}", [blank]),
        "solution": page.document(f"Solution: {title}", [solved]),
        "player": play(sheet.trace).html,
    }
    for kind, html in pages.items():
        with paths[kind].open("xb") as file:
            file.write(html.encode())
    sheet.problem.save(paths["problem"])
    return blank
