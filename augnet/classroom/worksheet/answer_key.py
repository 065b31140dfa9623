"""key.csv: a row for each student, with the answer to each question."""

import csv
from collections.abc import Iterable, Sequence
from pathlib import Path

from augnet.classroom.problems.rounding_margin import kept
from augnet.classroom.students import Student
from augnet.classroom.worksheet.exercise import Exercise
from augnet.explain.explanation import name_of
from augnet.io import csv_format
from augnet.io.sheet import Cell

KEY = "key.csv"
_FILES = {
    "problem": "students/{}.csv",
    "sheet": "students/{}.html",
    "solution": "solutions/{}-solution.html",
    "player": "solutions/{}-player.html",
}


def files_of(student: Student) -> dict[str, str]:
    """A student's files, as paths within the class's folder."""
    return {kind: pattern.format(student.stem) for kind, pattern in _FILES.items()}


def row(student: Student, sheet: Exercise, greedy: float) -> dict[str, Cell]:
    """`greedy` is KMW's value at ω = 1, whatever the sheet's heuristic."""

    def names(items: Iterable[int]) -> str:
        return ", ".join(name_of(sheet.problem, item) for item in sorted(items))

    files = files_of(student)
    return {
        "student": student.name or sheet.problem.name,
        "id": student.id,
        "problem": files.pop("problem"),
        "greedy": greedy,
        "optimum": sheet.optimum,
        "q1_packed": names(sheet.first.packed),
        "q1_value": sheet.first.value,
        "q2_error": float(kept(sheet.error, sheet.digits)),
        "q2_weights": " ".join(sheet.printed_weights),
        "q3_packed": names(sheet.second.packed),
        "q3_value": sheet.second.value,
        "q4_entered": names(sheet.change.entered),
        "q4_left": names(sheet.change.left),
        "q4_change": sheet.change.change,
        "q4_pass": sheet.parting.t,
        "alpha": "" if sheet.alpha is None else sheet.alpha,
        "random_numbers": f"({' '.join(map(str, sheet.draws))})" * bool(sheet.draws),
        **files,
    }


def write(folder: Path, rows: Sequence[dict[str, Cell]]) -> None:
    """No cell is one that a spreadsheet would run. The mark tells Excel that it is UTF-8."""
    text = csv_format.as_text([[*rows[0]], *([*one.values()] for one in rows)], ",")
    (folder / KEY).write_bytes(text.encode("utf-8" if text.isascii() else "utf-8-sig"))


def listed_files(folder: Path) -> set[Path]:
    """The files that the key in a folder names, of those that lie where we would put them."""
    if not (folder / KEY).is_file():
        return set()
    text = (folder / KEY).read_bytes().decode("utf-8", errors="replace")
    try:  # a spreadsheet may have saved it again, with semicolons
        lines = text.splitlines()
        cells = {c for mark in ",;" for line in csv.reader(lines, delimiter=mark) for c in line}
    except csv.Error:
        return set()
    present = (path for pattern in _FILES.values() for path in folder.glob(pattern.format("*")))
    return {name for path in present if (name := path.relative_to(folder)).as_posix() in cells}
