"""Write problems to files. A new format for writing is added to `save` or `as_text`."""

import re
from collections.abc import Sequence
from pathlib import Path

from augnet.base import choices
from augnet.base.argument_checks import check_choice
from augnet.base.arrays import Floats
from augnet.base.atomic_files import PathLike, write_bytes
from augnet.base.number_format import exact
from augnet.errors import AugnetError, OutputError, SettingsError
from augnet.io import csv_format, json_format
from augnet.io.bare.layouts import SAC94
from augnet.io.options import ReadOptions
from augnet.io.reader import parse
from augnet.io.table import table_rows
from augnet.io.workbook import xlsx_writing
from augnet.problem import Problem, check_problem

TABLE_FORMATS = ("csv", "tsv", "xlsx")
_BY_SUFFIX = {name: name for name in (*TABLE_FORMATS, "json")} | {"txt": "orlib", "dat": "orlib"}


def output_format(path: PathLike, format: str | None = None) -> str:
    """Return the format in which a file is to be written.

    Parameters
    ----------
    path : str or path
        The file, whose suffix stands for a format.
    format : str, optional
        A format that overrules the suffix.

    Returns
    -------
    str
        One of csv, tsv, xlsx, json, orlib and sac94.

    Raises
    ------
    SettingsError
        If neither names a format that can be written.
    """
    format = format or _BY_SUFFIX.get(Path(path).suffix.lower()[1:])
    if format is None:
        raise SettingsError(
            f"Cannot tell a format from the name {path}. End it in .{', .'.join(_BY_SUFFIX)}."
        )
    check_choice("format", format, choices.FORMATS)
    return format


def as_text(problems: Sequence[Problem], format: str) -> str:
    """Return problems as the text of a file.

    Parameters
    ----------
    problems : sequence of Problem
        The problems. A csv or tsv file holds only one.
    format : {"csv", "tsv", "json", "orlib", "sac94"}
        The format.

    Returns
    -------
    str
        The whole text.

    Raises
    ------
    SettingsError
        If the format is unknown, or cannot hold so many problems.
    """
    check_choice("text format", format, [name for name in choices.FORMATS if name != "xlsx"])
    if format not in TABLE_FORMATS:
        writers = {"json": json_format.as_text, "orlib": _as_orlib, "sac94": _as_sac94}
        return writers[format](list(problems))
    if len(problems) > 1:
        raise SettingsError(f"A {format} file holds one problem. Use json, xlsx or orlib for more.")
    return csv_format.as_text(table_rows(problems[0]), "\t" if format == "tsv" else ",")


def save(problems: Problem | Sequence[Problem], path: PathLike, format: str | None = None) -> None:
    """Write one problem or several to a file, whole or not at all.

    Parameters
    ----------
    problems : Problem or sequence of Problem
        What to write. A csv or tsv file holds only one.
    path : str or path
        The file.
    format : {"csv", "tsv", "xlsx", "json", "orlib", "sac94"}, optional
        The default is the format that the suffix names. The last two keep no names.

    Raises
    ------
    SettingsError
        If the format is unknown, or cannot hold so many problems.
    OutputError
        If the file cannot be written, or as a table would not read back the same.
    """
    problems = problems if isinstance(problems, Sequence) else [problems]
    for problem in problems:
        check_problem(problem)
    format = output_format(path, format)
    if format == "xlsx":
        data = xlsx_writing.as_bytes({f"{i:02d}": table_rows(p) for i, p in enumerate(problems)})
    else:
        data = encoded(as_text(problems, format), format)
    if format in TABLE_FORMATS and not _reads_back(data, problems):
        raise OutputError(
            f"As a table, {path} would not read back the same: an item looks like a total, or a "
            "resource like a name or an identifier. Rename it, or save as .json."
        )
    write_bytes(path, data)


def encoded(text: str, format: str) -> bytes:
    """Return text as UTF-8. A table gets the mark without which Excel would misread it."""
    return text.encode("utf-8-sig" if format in TABLE_FORMATS and not text.isascii() else "utf-8")


def _reads_back(data: bytes, problems: Sequence[Problem]) -> bool:
    try:
        found = [entry.problem.requirements.tolist() for entry in parse(data, "", ReadOptions())]
    except AugnetError:
        return False
    return found == [problem.requirements.tolist() for problem in problems]


def _as_orlib(problems: list[Problem]) -> str:
    """Return the problems in OR-Library's layout, after their count. An optimum of 0 is unknown."""
    text = f"{len(problems)}\n"
    for one in problems:
        text += f"{one.n} {one.m} 0\n{_lines(one.values, *one.requirements, one.capacities)}"
    return text


def _as_sac94(problems: list[Problem]) -> str:
    """Return one problem in the sac94 layout, or several under headings."""
    text = ""
    for one in problems:
        if len(problems) > 1:
            name = re.sub(r"[\s#/]+", "_", one.name) or "unnamed"
            text += f"problem {name}\n{'+' * 29}\n"
        elif one.m == one.n:  # the line breaks could not tell it from "n m"
            text += f"{SAC94.heading}\n"
        text += f"{one.m} {one.n}\n{_lines(one.values, one.capacities, *one.requirements)}\n0\n"
    return text


def _lines(*rows: Floats) -> str:
    words = ([exact(x) if x % 1 == 0 and x < 2**53 else repr(x) for x in y.tolist()] for y in rows)
    return "".join(" ".join(row) + "\n" for row in words)
