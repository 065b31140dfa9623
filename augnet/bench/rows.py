"""Bench results on disk, as CSV or JSON Lines: a row a line, so that a kill costs at most one."""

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
from augnet.io.sheet import escape_formula, unescape_formula

VERSION = 1


@dataclass(frozen=True, kw_only=True)
class Row:
    """The outcome of one task."""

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


def told_apart(rows: Sequence[Row]) -> list[Row]:
    """Where different methods have one label, as after an edit, mark each, as in #3fa2c1."""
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
    """Whether the name asks for CSV rather than JSON Lines."""
    suffix = Path(path).suffix.lower()
    if suffix not in (".csv", ".jsonl"):
        raise SettingsError(f"Cannot keep bench rows in {path}. End the name in .csv or .jsonl.")
    return suffix == ".csv"


def load_rows(path: PathLike) -> list[Row]:
    """The rows in a file. A last line that a kill cut short is left out."""
    as_csv = is_csv(path)
    *lines, last = read_bytes(path).decode("utf-8-sig", "replace").split("\n")
    if as_csv and (lines or last) and [*lines, last][0].strip() != _HEADER.strip():
        raise _foreign(path, 1)
    rows = []
    for number, line in list(enumerate([*lines, last], start=1))[as_csv:]:
        try:
            if line.strip():
                rows.append(_decode(line, as_csv, path))
        except InputError:
            raise
        except (ValueError, TypeError, KeyError, csv.Error):
            torn = number > len(lines) and (as_csv or '{"name": '.startswith(line[:9]))
            if not torn:
                raise _foreign(path, number) from None
    return rows


def save_rows(rows: Sequence[Row], path: PathLike) -> None:
    """Write all rows, atomically."""
    as_csv = is_csv(path)
    write_text(path, _HEADER * as_csv + "".join(_encode(row, as_csv) for row in rows))


def append_row(row: Row, path: PathLike) -> None:
    """Add a row, and see it onto the disk."""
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
    out = io.StringIO()
    csv.writer(out, lineterminator="\n").writerow(
        escape_formula(" ".join(value.split()))
        if name in _TEXT
        else ""
        if value is None
        else json.dumps(value)
        for name, value in data.items()
    )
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


def _foreign(path: PathLike, line: int) -> InputError:
    return InputError(
        f"{path}, line {line}: this is not a row of augnet bench, so the file is left alone. "
        "Give the output another name, or remove the line."
    )
