"""Load problems from a file, in whichever of the formats in `formats` it is."""

import sys
import warnings
from collections.abc import Mapping, Sequence
from dataclasses import fields
from numbers import Integral
from pathlib import Path
from typing import Any, Never

from augnet.base import limits
from augnet.base.atomic_files import PathLike
from augnet.base.number_format import counted
from augnet.errors import AugnetWarning, InputError, LimitError, SettingsError, unknown
from augnet.io.entry import Entry
from augnet.io.formats import read_entries
from augnet.io.input_file import InputFile
from augnet.io.options import ReadOptions
from augnet.io.read_errors import Caution
from augnet.problem import Problem


def load(
    path: PathLike,
    index: int = 0,
    *,
    format: str | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
    capacities: Mapping[str, float] | None = None,
    value_column: str | None = None,
    ignore_columns: Sequence[str] = (),
    ignore_rows: Sequence[int] = (),
    sheet: str | int | None = None,
    blank_is_zero: bool = False,
    columns: Sequence[str] = (),
    rows: Sequence[str] = (),
    range: str | None = None,
    layout: str | None = None,
    copies_column: str | None = None,
    group_column: str | None = None,
    separator: str | None = None,
    **options: Never,
) -> Problem:
    """Read one problem from a file.

    The format is recognised by the content, so most files need none of the options.

    Parameters
    ----------
    path : str or path
        The file, or "-" for standard input.
    index : int, default 0
        Which problem to take from a file that holds several, counted from 0.
    format : str, optional
        The name of the format, such as "csv" or "orlib".
    encoding : str, optional
        The encoding of a text file, such as "cp1250".
    decimal : {".", ","}, optional
        The decimal mark.
    capacities : mapping of str to float, optional
        Capacities to add or replace, by the name of the resource.
    value_column : str, optional
        The heading of the values. If the items run across, it names a row.
    ignore_columns : sequence of str, optional
        The headings or letters of columns to leave out.
    ignore_rows : sequence of int, optional
        The line numbers of rows to leave out, counted from 1.
    sheet : str or int, optional
        The sheet of a workbook, by name or by position from 1.
    blank_is_zero : bool, default False
        Whether an item's empty cell or dash means 0.
    columns : str or sequence of str, optional
        The headings of a table that has none, such as "item,weight,value". A column that is
        given the heading "skip" is left out.
    rows : str or sequence of str, optional
        The same for a table whose items run across: a heading for each row that is not blank.
    range : str, optional
        The cells that hold the table, such as "A3:D10".
    layout : str, optional
        The order of bare numbers, such as "n capacities each(requirements value)". Its words are
        n, m, optimum, values, requirements, capacities, packing and skip, and each(…) holds what
        repeats with every item. Without m there is one resource.
    copies_column : str, optional
        The column that says how many copies of each item may be packed.
    group_column : str, optional
        A column of labels. At most one of the items that share a label is packed.
    separator : {"comma", "semicolon", "tab", "bar", "space"}, optional
        What separates the cells of a text file.
    **options
        There are no other options. A misspelt one is refused, and the nearest is suggested.

    Returns
    -------
    Problem
        The problem, named after the file.

    Raises
    ------
    InputError
        If the file cannot be read, or could be read in two ways. A `ReadError` also holds the
        options that would settle it.
    SettingsError
        If an option does not suit the file.
    LimitError
        If the file or the problem is too large.

    Warns
    -----
    AugnetWarning
        For each assumption of the reader that could change the answer.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "cargo.csv")
    ...     _ = path.write_text("Tent,4,30\\nStove,3,20\\n")
    ...     load(path, columns="item,weight,value", capacities={"weight": 5})
    <Problem 'cargo': 2 items, 1 resources>
    """
    entry = pick(_read_path(locals()), index, str(path))
    _warn([entry])
    return entry.problem


def load_all(
    path: PathLike,
    *,
    format: str | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
    capacities: Mapping[str, float] | None = None,
    value_column: str | None = None,
    ignore_columns: Sequence[str] = (),
    ignore_rows: Sequence[int] = (),
    sheet: str | int | None = None,
    blank_is_zero: bool = False,
    columns: Sequence[str] = (),
    rows: Sequence[str] = (),
    range: str | None = None,
    layout: str | None = None,
    copies_column: str | None = None,
    group_column: str | None = None,
    separator: str | None = None,
    **options: Never,
) -> list[Problem]:
    """Read every problem in a file.

    Parameters
    ----------
    path : str or path
        The file, or "-" for standard input.
    format, encoding, decimal, capacities, value_column, ignore_columns, ignore_rows : optional
        As for `load`.
    sheet, blank_is_zero, columns, rows, range, layout, copies_column, group_column : optional
        As for `load`.
    separator : optional
        As for `load`.
    **options
        There are no other options.

    Returns
    -------
    list of Problem
        The problems, in the order of the file.

    Raises
    ------
    InputError, SettingsError, LimitError
        As for `load`.
    """
    entries = _read_path(locals())
    _warn(entries)
    return [entry.problem for entry in entries]


def pick(entries: list[Entry], index: int, source: str) -> Entry:
    """Return one of a file's entries.

    Parameters
    ----------
    entries : list of Entry
        What `parse` returned.
    index : int
        Which one to take, counted from 0.
    source : str
        The file's name, for the error message.

    Returns
    -------
    Entry
        The entry at `index`.

    Raises
    ------
    InputError
        If there is no such entry.
    """
    if not isinstance(index, Integral) or not 0 <= index < len(entries):
        raise InputError(
            f"{source} holds {counted(len(entries), 'problem')}, so index {index} is out of "
            f"range. Give an index from 0 to {len(entries) - 1}."
        )
    return entries[index]


def read_bytes(path: PathLike, limit: int | None = None) -> bytes:
    """Return the content of a file.

    Parameters
    ----------
    path : str or path
        The file, or "-" for standard input.
    limit : int, optional
        The greatest size in bytes. The default is 256 MiB.

    Returns
    -------
    bytes
        The whole content.

    Raises
    ------
    InputError
        If the file is missing or cannot be read.
    LimitError
        If it is larger than `limit`.
    """
    limit = limit or limits.MAX_FILE_BYTES
    too_large = LimitError(f"{path} is larger than the limit of {limit // 2**20} MiB. Split it.")
    try:
        if str(path) == "-":
            data = sys.stdin.buffer.read(limit + 1)
        elif Path(path).is_dir():
            raise InputError(f"{path} is a folder. Give the name of a file in it.")
        elif Path(path).stat().st_size > limit:
            raise too_large
        else:
            with Path(path).open("rb") as file:
                data = file.read(limit + 1)
    except FileNotFoundError:
        raise InputError(f"There is no file {path}. Check the name and the folder.") from None
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}.") from None
    if len(data) > limit:
        raise too_large
    return data


def parse(data: bytes, source: str, options: ReadOptions) -> list[Entry]:
    """Read every problem in a file's content, with the notes on how each was read.

    Parameters
    ----------
    data : bytes
        The content.
    source : str
        The file's name. Messages use it, and its stem names the problems.
    options : ReadOptions
        What is known about the file.

    Returns
    -------
    list of Entry
        The problems, in the order of the file.

    Raises
    ------
    InputError, SettingsError, LimitError
        As for `load`.

    Examples
    --------
    >>> options = ReadOptions(layout="n capacities requirements values")
    >>> (entry,) = parse(b"2 5\\n4 3\\n30 20\\n", "cargo.txt", options)
    >>> entry.problem.values.tolist()
    [30.0, 20.0]
    """
    try:
        return read_entries(InputFile(data, source, options))
    except MemoryError:
        pass  # raised outside this block, so that what was read so far is freed first
    raise LimitError(f"There is not enough memory to read {source}. Split it.")


def _read_path(arguments: dict[str, Any]) -> list[Entry]:
    """Read a file with the arguments that `load` or `load_all` was called with."""
    names = [field.name for field in fields(ReadOptions)]
    for option in arguments["options"]:
        raise SettingsError(unknown("option", option, names))
    given = {name: arguments[name] for name in names if arguments[name] is not None}
    return parse(read_bytes(arguments["path"]), str(arguments["path"]), ReadOptions(**given))


def _warn(entries: list[Entry]) -> None:
    for note in dict.fromkeys(note for entry in entries for note in entry.notes):
        if isinstance(note, Caution):
            warnings.warn(str(note), AugnetWarning, stacklevel=3)
