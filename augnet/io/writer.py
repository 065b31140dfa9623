"""Write problems to files. A new format for writing is added to `save` or `as_text`."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np

from augnet.base import choices
from augnet.base.argument_checks import check_choice
from augnet.base.atomic_files import PathLike, write_bytes
from augnet.errors import AugnetError, OutputError, SettingsError
from augnet.io import csv_format, json_format
from augnet.io.bare.writing import as_orlib, as_sac94
from augnet.io.options import ReadOptions
from augnet.io.reader import parse
from augnet.io.table import table_rows
from augnet.io.workbook import xlsx_writing
from augnet.problem import Problem, check_problem

_BY_SUFFIX = {
    "csv": "csv",
    "tsv": "tsv",
    "xlsx": "xlsx",
    "json": "json",
    "txt": "orlib",
    "dat": "orlib",
}
DELIMITERS = {"csv": ",", "tsv": "\t"}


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
    if format not in DELIMITERS:
        writers = {"json": json_format.as_text, "orlib": as_orlib, "sac94": as_sac94}
        return writers[format](list(problems))
    if len(problems) > 1:
        raise SettingsError(f"A {format} file holds one problem. Use json, xlsx or orlib for more.")
    return csv_format.as_text(table_rows(problems[0]), DELIMITERS[format])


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
    if format in ("xlsx", *DELIMITERS) and not _reads_back(data, problems):
        raise OutputError(
            f"As a table, {path} would not read back the same: an item looks like a total, or a "
            "resource like a name or an identifier. Rename it, or save as .json."
        )
    write_bytes(path, data)


def encoded(text: str, format: str) -> bytes:
    """Return text as UTF-8. A table gets the mark without which Excel would misread it."""
    return text.encode("utf-8-sig" if format in DELIMITERS and not text.isascii() else "utf-8")


def _reads_back(data: bytes, problems: Sequence[Problem]) -> bool:
    try:
        entries = parse(data, "", ReadOptions())
    except AugnetError:
        return False
    return len(entries) == len(problems) and all(
        np.array_equal(entry.problem.requirements, problem.requirements)
        for entry, problem in zip(entries, problems, strict=True)
    )
