"""Write a plan: the best packing known, the use of each resource, and how far to trust it."""

import json
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from augnet.base.atomic_files import PathLike, write_bytes, write_text
from augnet.base.number_format import exact
from augnet.errors import SettingsError
from augnet.io import csv_format
from augnet.io.sheet import Cell
from augnet.io.table import table_rows
from augnet.io.workbook import xlsx_writing
from augnet.io.writer import TABLE_FORMATS, encoded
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
    if format not in ("json", *TABLE_FORMATS):
        raise SettingsError(f"Cannot write a solution as {path}. End it in .csv, .xlsx or .json.")
    if format == "xlsx" and problems:
        xlsx_writing.check_shape(sum(p.n + 20 for p in problems), max(p.m for p in problems) + 2)
    return format


def save_solutions(solutions: Sequence[Solution], path: PathLike) -> None:
    """Write one solution or several, in the format that the file's suffix names.

    Parameters
    ----------
    solutions : sequence of (Problem, dict)
        Each problem with the `Result.to_dict()` of its solution. If that holds a better packing
        from a proof, the file lists that one. Sentences under the key "notes" are written too.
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
    plans = [(problem, _plan(problem, summary)) for problem, summary in solutions]
    if format == "json":
        data = [plan for _, plan in plans]
        write_text(path, json.dumps(data[0] if len(data) == 1 else data, ensure_ascii=False) + "\n")
    elif format == "xlsx":
        write_bytes(path, xlsx_writing.as_bytes({"solution": _rows(plans)}))
    else:
        text = csv_format.as_text(_rows(plans), "\t" if format == "tsv" else ",")
        write_bytes(path, encoded(text, format))


def _plan(problem: Problem, summary: dict[str, Any]) -> dict[str, Any]:
    """Return the search's summary, with the packing to act on and what is known of it."""
    best = summary.get("optimal_x")
    x = best or summary["x"]
    capacities = problem.to_dict()["capacities"]
    resources = zip(problem.resources, problem.usage(x), capacities, strict=True)
    return summary | {
        "chosen": packed_names(problem, x),
        "chosen_x": x,
        "chosen_value": problem.value_of(x),
        "chosen_by": "AugNN" if x == summary["x"] else "proof",
        "resources": [{"name": name, "used": used, "capacity": b} for name, used, b in resources],
        "proven": bool(best or summary.get("optimal")),
        "interrupted": summary.get("stop_reason", "") in ("interrupted", None),
        "notes": summary.get("notes", []),
    }


def _rows(plans: Sequence[Solution]) -> Iterator[list[Cell]]:
    for number, (problem, plan) in enumerate(plans):
        if len(plans) > 1:
            if number:
                yield []
            yield ["problem", problem.name]
        merged, x = merge_copies(problem, plan["chosen_x"])
        header, *items, capacities = table_rows(merged)
        yield header
        yield from (row for row, packed in zip(items, x, strict=True) if packed)
        yield ["total", plan["chosen_value"], *(one["used"] for one in plan["resources"])]
        yield capacities
        yield []
        if plan["chosen_by"] == "proof":
            yield [f"This is the proof's packing. AugNN's is worth {exact(plan['value'])}."]
        yield [f"This packing is {'proven' if plan['proven'] else 'not proven'} optimal."]
        if plan["interrupted"]:
            yield ["The search was interrupted."]
        for note in plan["notes"]:
            yield [f"Note: {note}"]
