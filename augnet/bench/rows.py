"""Store bench results as CSV or JSON Lines, a row to a line, so a kill loses at most one."""

import csv
import hashlib
import io
import json
import os
import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import asdict, dataclass, fields, replace
from pathlib import Path
from typing import Any

from augnet.base.atomic_files import PathLike, write_text
from augnet.errors import InputError, OutputError, SettingsError
from augnet.io import read_bytes
from augnet.io.decoding import decode
from augnet.io.sheet import escape_formula, unescape_formula

VERSION = 1


@dataclass(frozen=True, kw_only=True)
class Row:
    """The outcome of one task.

    Attributes
    ----------
    name : str
        The name of the problem.
    m, n : int
        Its numbers of resources and items.
    method : str
        The label of the method.
    time_limit : float or None
        The method's time limit in seconds.
    seed : int
        The seed of the search.
    value, upper_bound, gap_percent : float
        The value found, the LP bound, and how far the value is below the bound.
    optimal : bool
        Whether the method itself proved the value optimal.
    epochs, attempts : int
        The epochs that counted, and those that ran, repeats included. Both are 0 for a peer.
    seconds : float
        The time that the search took.
    settings : dict
        The method's `settings`.
    key : str
        The task's `key`.
    version : int
        The version of the file format.
    """

    name: str
    m: int
    n: int
    method: str
    time_limit: float | None
    seed: int
    value: float
    upper_bound: float
    gap_percent: float
    optimal: bool
    epochs: int
    attempts: int
    seconds: float
    settings: dict[str, Any]
    key: str
    version: int = VERSION


_COLUMNS = [field.name for field in fields(Row)]
_TEXT = ("name", "method", "key")
_HEADER = ",".join(_COLUMNS) + "\n"


def with_distinct_labels(rows: Sequence[Row]) -> list[Row]:
    """Add a mark such as #3fa2c1 where different methods share a label, as after an edit."""
    labels = [re.sub(r" #[0-9a-f]{6}$", "", row.method) for row in rows]
    methods = [json.dumps(row.settings | {"time_limit": None}, sort_keys=True) for row in rows]
    sharing = defaultdict(set)
    for label, method in zip(labels, methods, strict=True):
        sharing[label].add(method)
    marks = {method: hashlib.sha256(method.encode()).hexdigest()[:6] for method in set(methods)}
    return [
        replace(row, method=f"{label} #{marks[method]}" if len(sharing[label]) > 1 else label)
        for row, label, method in zip(rows, labels, methods, strict=True)
    ]


def is_csv(path: PathLike) -> bool:
    """Return whether a file name asks for CSV rather than JSON Lines, and refuse any other."""
    suffix = Path(path).suffix.lower()
    if suffix not in (".csv", ".jsonl"):
        raise SettingsError(f"Cannot keep bench rows in {path}. End the name in .csv or .jsonl.")
    return suffix == ".csv"


def load_rows(path: PathLike) -> list[Row]:
    """Read the rows that `run` or `augnet bench` stored.

    Parameters
    ----------
    path : path
        A .csv or .jsonl file. A last line that a kill cut short is left out.

    Returns
    -------
    list of Row
        The rows in the order of the file.

    Raises
    ------
    InputError
        If the file cannot be read, holds something else, or is from a newer augnet.
    SettingsError
        If the name has another ending.
    """
    as_csv = is_csv(path)
    # A last line that was torn within a letter must not decide the encoding of the others.
    whole = read_bytes(path).rstrip(bytes(range(128, 256)))
    *lines, last = decode(whole, str(path))[0].split("\n")
    if as_csv and (lines or last) and [*lines, last][0].strip() != _HEADER.strip():
        raise _not_a_row(path, 1)
    rows = []
    for number, line in enumerate([*lines, last], start=1):
        try:
            if line.strip() and not (as_csv and number == 1):
                rows.append(_decode(line, as_csv, path))
        except InputError:
            raise
        except (ValueError, TypeError, KeyError, csv.Error):
            torn = number > len(lines) and (as_csv or '{"name": '.startswith(line[:9]))
            if not torn:
                raise _not_a_row(path, number) from None
    return rows


def save_rows(rows: Sequence[Row], path: PathLike) -> None:
    """Write all rows, atomically."""
    as_csv = is_csv(path)
    write_text(path, (_HEADER if as_csv else "") + "".join(_encode(row, as_csv) for row in rows))


def append_row(row: Row, path: PathLike) -> None:
    """Add a row to a file, and wait until it is on the disk."""
    try:
        with Path(path).open("ab") as file:
            file.write(_encode(row, is_csv(path)).encode())
            file.flush()
            os.fsync(file.fileno())
    except OSError as error:
        raise OutputError(f"Cannot add to {path}: {error.strerror}. Its rows are kept.") from None


def _encode(row: Row, as_csv: bool) -> str:
    data = asdict(row)
    if not as_csv:
        return json.dumps(data) + "\n"
    cells = {name: "" if value is None else json.dumps(value) for name, value in data.items()}
    cells |= {name: escape_formula(" ".join(data[name].split())) for name in _TEXT}
    out = io.StringIO()
    csv.writer(out, lineterminator="\n").writerow(cells.values())
    return out.getvalue()


def _decode(line: str, as_csv: bool, path: PathLike) -> Row:
    data: dict[str, Any]
    if as_csv:
        cells = zip(_COLUMNS, next(csv.reader([line])), strict=True)
        data = {
            name: unescape_formula(cell) if name in _TEXT else json.loads(cell or "null")
            for name, cell in cells
        }
    else:
        data = json.loads(line)
    if data["version"] > VERSION:
        raise InputError(f"{path} was written by a newer augnet. Upgrade augnet to open it.")
    return Row(**data)


def _not_a_row(path: PathLike, line: int) -> InputError:
    return InputError(
        f"{path}, line {line}: this is not a row of augnet bench, so the file is left alone. "
        "Give the output another name, or remove the line."
    )
