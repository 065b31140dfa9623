"""Write key.csv: a row for each student, with the answer to each question and its tolerance."""

import re
from collections.abc import Iterable, Sequence
from pathlib import Path

from augnet.classroom.problems.screening import Screening
from augnet.classroom.students import FILES, Student
from augnet.classroom.worksheet.exercise import Answer, Exercise
from augnet.explain.explanation import name_of
from augnet.heuristics import KMW
from augnet.io import csv_format
from augnet.io.decoding import decode
from augnet.io.sheet import Cell

KEY = "key.csv"


def row(student: Student, exercise: Exercise) -> dict[str, Cell]:
    """Return a student's row of the key. A number with no tolerance beside it is exact."""
    problem, (t, old, new) = exercise.problem, exercise.divergence

    def names(items: Iterable[int]) -> str:
        return ", ".join(name_of(problem, item) for item in sorted(items))

    return {
        "student": student.name or problem.name,
        "id": student.id,
        "problem": student.files["problem"].as_posix(),
        "greedy": Screening(problem, KMW()).greedy.value,  # whatever the sheet's heuristic
        "optimum": exercise.optimum,
        "q1_packed": names(exercise.first.packed),
        "q1_value": exercise.first.value,
        **_with_tolerance("q2_error", exercise.error),
        "q2_weights": " ".join(weight.text for weight in exercise.weights),
        "q2_weights_tolerance": " ".join(weight.tolerance for weight in exercise.weights),
        "q3_packed": names(exercise.second.packed),
        "q3_value": exercise.second.value,
        "q4_entered": names(exercise.change.entered),
        "q4_left": names(exercise.change.left),
        "q4_change": exercise.change.change,
        "q4_pass": t,
        "q4_old": names([old]),
        "q4_new": names([new]),
        **_with_tolerance("q4_old_g1", exercise.utility(1, t, old)),
        **_with_tolerance("q4_new_g1", exercise.utility(1, t, new)),
        **_with_tolerance("q4_old_g2", exercise.utility(2, t, old)),
        **_with_tolerance("q4_new_g2", exercise.utility(2, t, new)),
        "alpha": "" if exercise.alpha is None else exercise.alpha,
        "random_numbers": f"({' '.join(map(str, exercise.draws))})" if exercise.draws else "",
        **{kind: path.as_posix() for kind, path in student.files.items()},
    }


def _with_tolerance(column: str, answer: Answer) -> dict[str, Cell]:
    number = answer.text if "∞" in answer.text else float(answer.text)
    return {column: number, f"{column}_tolerance": float(answer.tolerance)}


def write(folder: Path, rows: Sequence[dict[str, Cell]]) -> None:
    """Write the key, with no cell that a spreadsheet would run, and a BOM if Excel needs one."""
    text = csv_format.as_text([[*rows[0]], *([*one.values()] for one in rows)], ",")
    (folder / KEY).write_bytes(text.encode("utf-8" if text.isascii() else "utf-8-sig"))


def listed_files(folder: Path) -> set[Path]:
    """Return the files that the key in a folder names, if they lie where a class's files do."""
    if not (folder / KEY).is_file():
        return set()
    # A spreadsheet may have saved it again, with semicolons or quotes. No file's name has those.
    cells = set(re.split(r'[,;"\r\n]', decode((folder / KEY).read_bytes(), KEY)[0]))
    present = (path for pattern in FILES.values() for path in folder.glob(pattern.format("*")))
    return {name for path in present if (name := path.relative_to(folder)).as_posix() in cells}
