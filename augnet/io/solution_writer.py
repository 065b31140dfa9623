"""Write a solution: the chosen items, and the use of each resource."""

import json
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from augnet.base.atomic_files import PathLike, write_bytes, write_text
from augnet.errors import SettingsError
from augnet.io import csv_format
from augnet.io.sheet import Cell
from augnet.io.table import table_rows
from augnet.io.workbook import xlsx_writing
from augnet.io.writer import DELIMITERS
from augnet.problem import Problem
from augnet.problem.copies import merge_copies, packed_names

Solution = tuple[Problem, dict[str, Any]]  # a problem and its `Result.to_dict()`


def check_solution_path(path: PathLike, problems: Sequence[Problem] = ()) -> str:
    """Check that solutions can be written to a file of this name.

    Parameters
    ----------
    path : str or path
        The file. It must end in .csv, .tsv, .xlsx or .json.
    problems : sequence of Problem, optional
        The problems whose solutions must fit into it.

    Returns
    -------
    str
        The format that the suffix names.

    Raises
    ------
    SettingsError
        If the suffix names no such format.
    LimitError
        If a workbook's sheet could not hold the solutions.
    """
    format = Path(path).suffix.lower()[1:]
    if format not in ("json", "xlsx", *DELIMITERS):
        raise SettingsError(f"Cannot write a solution as {path}. End it in .csv, .xlsx or .json.")
    if format == "xlsx" and problems:
        xlsx_writing.check_shape(sum(p.n + 5 for p in problems), max(p.m for p in problems) + 2)
    return format


def save_solutions(solutions: Sequence[Solution], path: PathLike) -> None:
    """Write one solution or several, in the format that the file's suffix names.

    Parameters
    ----------
    solutions : sequence of (Problem, dict)
        Each problem with the `Result.to_dict()` of its solution.
    path : str or path
        The file. It must end in .csv, .tsv, .xlsx or .json.

    Raises
    ------
    SettingsError
        If the suffix names no such format.
    OutputError
        If the file cannot be written.
    """
    format = check_solution_path(path)
    if format == "json":
        data = [_as_data(*solution) for solution in solutions]
        write_text(path, json.dumps(data[0] if len(data) == 1 else data, ensure_ascii=False) + "\n")
        return
    rows = list(_rows(solutions))
    if format == "xlsx":
        write_bytes(path, xlsx_writing.as_bytes({"solution": rows}))
    else:
        text = csv_format.as_text(rows, DELIMITERS[format])
        write_text(path, text, "utf-8" if text.isascii() else "utf-8-sig")


def _as_data(problem: Problem, summary: dict[str, Any]) -> dict[str, Any]:
    x = summary["x"]
    resources = zip(
        problem.resources, problem.usage(x), problem.to_dict()["capacities"], strict=True
    )
    return summary | {
        "chosen": packed_names(problem, x),
        "resources": [{"name": name, "used": used, "capacity": b} for name, used, b in resources],
    }


def _rows(solutions: Sequence[Solution]) -> Iterator[list[Cell]]:
    for number, (problem, summary) in enumerate(solutions):
        if len(solutions) > 1:
            if number:
                yield []
            yield ["problem", problem.name]
        merged, x = merge_copies(problem, summary["x"])
        header, *items, capacities = table_rows(merged)
        yield header
        yield from (row for row, packed in zip(items, x, strict=True) if packed)
        yield ["total", summary["value"], *problem.usage(summary["x"])]
        yield capacities
