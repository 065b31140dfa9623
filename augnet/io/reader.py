"""Read a file, recognise its format, and hand it to that format's parser."""

import re
import sys
import warnings
from dataclasses import fields, replace
from numbers import Integral
from pathlib import Path
from typing import Any

from augnet.base import limits
from augnet.base.atomic_files import PathLike
from augnet.base.number_format import counted
from augnet.errors import AugnetWarning, InputError, LimitError, SettingsError, unknown
from augnet.io import bare, csv_format, json_format, markdown_format, model_files, xlsx
from augnet.io.decoding import decode
from augnet.io.entry import Caution, Entry, ReadOptions
from augnet.io.table import read_table
from augnet.io.table.words import plain_name
from augnet.problem import Problem

_FENCE = re.compile(r"(?m)^```\w*$")  # around what was pasted from a chat or a README
_JSON_START = re.compile(r"\s*(\{|\[\s*[\[\]{\d])")


def load(path: PathLike, index: int = 0, **options: Any) -> Problem:
    """Read one problem from a file; `index` counts from 0. The options are `ReadOptions`."""
    entry = pick(_read(path, options), index, str(path))
    _warn([entry])
    return entry.problem


def load_all(path: PathLike, **options: Any) -> list[Problem]:
    """Read every problem in a file. The options are `ReadOptions`."""
    entries = _read(path, options)
    _warn(entries)
    return [entry.problem for entry in entries]


def pick(entries: list[Entry], index: int, source: str) -> Entry:
    """The entry at `index`, or an error that gives the range."""
    if not isinstance(index, Integral) or not 0 <= index < len(entries):
        raise InputError(
            f"{source} holds {counted(len(entries), 'problem')}, so index {index} is out of "
            f"range. Give an index from 0 to {len(entries) - 1}."
        )
    return entries[index]


def read_bytes(path: PathLike, limit: int | None = None) -> bytes:
    """The content of a file, or of standard input for "-"."""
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
    """Every problem in `data`. `source` names it in messages, and its stem names the problems."""
    try:
        return _parse(data, source, options)
    except MemoryError:
        pass  # raised outside this block, so that what was read so far is freed first
    raise LimitError(f"There is not enough memory to read {source}. Split it.")


def _parse(data: bytes, source: str, options: ReadOptions) -> list[Entry]:
    name = Path(source).stem
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(f"{source} is an old or locked Excel file. Save it as plain xlsx or CSV.")
    if options.format == "xlsx" or (options.format is None and data.startswith(b"PK\x03\x04")):
        return xlsx.parse(data, source, name, options)
    if options.sheet is not None:
        raise SettingsError(f"{source} is not a workbook, so it has no sheet to choose.")
    text, notes = decode(data, source, options.encoding)
    if not text or text.isspace():
        raise InputError(f"{source} is empty. `augnet examples first` shows what a file can hold.")
    if options.format is None:
        model_files.refuse_model(text, source, unreadable=False)
    try:
        entries = _parse_text(text, source, name, options)
    except InputError:
        if options.format is None:
            model_files.refuse_model(text, source, unreadable=True)
        raise
    return [replace(entry, notes=notes + entry.notes) for entry in entries]


def _parse_text(text: str, source: str, name: str, options: ReadOptions) -> list[Entry]:
    text = _FENCE.sub("", text) if "```" in text else text
    kind = options.format or _recognise(text)
    if kind == "markdown":
        return [read_table(markdown_format.parse(text, source), name, options)]
    if kind in ("csv", "tsv"):
        return [read_table(csv_format.parse(text, source, options), name, options)]
    if options.value_column or options.ignore_columns or options.ignore_rows:
        raise SettingsError(f"{source} is not a table, so it has no columns or rows to choose.")
    if kind == "json":
        entries = json_format.parse(text, source, name, options)
    else:
        entries = bare.parse(text, source, name, options.format)
    return [with_capacities(entry, options) for entry in entries]


def _read(path: PathLike, options: dict[str, Any]) -> list[Entry]:
    names = [field.name for field in fields(ReadOptions)]
    for option in options.keys() - names:
        raise SettingsError(unknown("option", option, names))
    return parse(read_bytes(path), str(path), ReadOptions(**options))


def _warn(entries: list[Entry]) -> None:
    for note in dict.fromkeys(note for entry in entries for note in entry.notes):
        if isinstance(note, Caution):
            warnings.warn(str(note), AugnetWarning, stacklevel=3)


def _recognise(text: str) -> str:
    if _JSON_START.match(text) or re.search(r'"values"\s*:\s*\[', text[:2000]):
        return "json"
    if markdown_format.recognises(text):
        return "markdown"
    return "numbers" if bare.recognises(text) else "csv"


def with_capacities(entry: Entry, options: ReadOptions) -> Entry:
    """The entry with the capacities that the options give."""
    if not options.capacities:
        return entry
    data = entry.problem.to_dict()
    places = {plain_name(resource): j for j, resource in enumerate(data["resources"])}
    for resource, capacity in options.capacities.items():
        if plain_name(resource) not in places:
            raise SettingsError(unknown("resource", resource, data["resources"]))
        data["capacities"][places[plain_name(resource)]] = capacity
    return replace(entry, problem=Problem(**data), stated_optimum=None)
