"""List the formats, and read a file in one of them. `augnet.io` says how to add one."""

import re
from collections.abc import Callable
from dataclasses import replace
from pathlib import PurePath
from typing import NamedTuple

from augnet.errors import InputError, SettingsError, unknown
from augnet.io import csv_format, json_format, markdown_format
from augnet.io.bare import reading as bare
from augnet.io.entry import Entry
from augnet.io.input_file import InputFile
from augnet.io.options import ReadOptions
from augnet.io.read_errors import ReadError, Remedy
from augnet.io.sheet import Sheet
from augnet.io.table import read_table
from augnet.io.table.range_and_headings import NAME_THE_COLUMNS
from augnet.io.table.words import plain_name
from augnet.io.workbook import reading as workbook
from augnet.io.workbook.sheet_choice import read_workbook
from augnet.problem import Problem


class TableFormat(NamedTuple):
    """A format that holds cells, among which the table has yet to be found."""

    names: tuple[str, ...]
    recognises: Callable[[InputFile], bool]
    read_sheets: Callable[[InputFile], list[Sheet]]


class ProblemFormat(NamedTuple):
    """A format in which every number has its fixed place."""

    names: tuple[str, ...]
    recognises: Callable[[InputFile], bool]
    read_problems: Callable[[InputFile], list[Entry]]


WORKBOOK = TableFormat(("xlsx", "ods", "xls"), workbook.recognises, workbook.read_sheets)
CSV = TableFormat(("csv", "tsv"), lambda file: True, csv_format.read_sheets)
# The first format that recognises a file reads it.
FORMATS = (
    WORKBOOK,
    TableFormat(("json",), json_format.lists_items, json_format.read_sheets),
    ProblemFormat(("json",), json_format.recognises, json_format.read_problems),
    TableFormat(("markdown",), markdown_format.recognises, markdown_format.read_sheets),
    ProblemFormat(bare.FORMAT_NAMES, bare.recognises, bare.read_problems),
    CSV,
)
# These are known only in order to be refused by name. AMPL's suffix is also OR-Library's.
_MODELS = {
    "AMPL or MathProg data": r"(?m)^[ \t]*(param\b[^;]{0,500}?:=|(set|param)[ \t]+\w+\s*(:=|\{))",
    "a model in LP format (.lp)": (
        r"(?ims)^[ \t]*m(ax|in)(imi[sz]e|imum)?[ \t]*(:|$)[^,]{0,500}?\+[ \t\d.]*[a-z_].*[<>=]"
    ),
    "a model in MPS format (.mps)": r"(?ms)^ROWS[ \t]*\n.*^COLUMNS[ \t]*$",
    "MiniZinc data (.dzn)": r"(?m)^[ \t]*\w+[ \t]*=\s*(\[|array\dd\()[^;]*[\])]\s*;",
}


def format_of(file: InputFile) -> TableFormat | ProblemFormat:
    """Return the format that the content shows, among those that the options allow."""
    allowed = [format for format in FORMATS if file.options.format in (None, *format.names)]
    return next((format for format in allowed[:-1] if format.recognises(file)), allowed[-1])


def read_entries(file: InputFile) -> list[Entry]:
    """Return every problem in a file, as `parse` does."""
    format, options = format_of(file), file.options
    if isinstance(format, TableFormat) and options.layout is not None:
        raise SettingsError(f"{file.source} is a table, and a layout is for bare numbers.")
    if format is WORKBOOK:
        return read_workbook(WORKBOOK.read_sheets(file), file)
    if options.sheet is not None:
        raise SettingsError(f"{file.source} is not a workbook, so it has no sheet to choose.")
    text, notes = file.decoded
    try:
        if isinstance(format, TableFormat):
            entries = [read_table(sheet, file.name, options) for sheet in format.read_sheets(file)]
        else:
            entries = [with_capacities(entry, options) for entry in format.read_problems(file)]
    except InputError as error:
        for kind, pattern in _MODELS.items() if options.format is None else ():
            if f"({PurePath(file.source).suffix})" in kind or re.search(pattern, text[:20_000]):
                raise InputError(
                    f"{file.source} is {kind}, which augnet does not read. Write the values, "
                    "requirements and capacities as a table or as JSON."
                ) from None
        is_unclear = format is CSV and not options.separator and sum(x in text for x in ",;|\t") > 1
        if is_unclear and isinstance(error, ReadError) and NAME_THE_COLUMNS in error.remedies:
            error.remedies += (Remedy("split the cells at another separator", "separator"),)
        raise
    return [replace(entry, notes=notes + entry.notes) for entry in entries]


def with_capacities(entry: Entry, options: ReadOptions) -> Entry:
    """Return the entry with the capacities that the options give in place of its own."""
    if not options.capacities:
        return entry
    data = entry.problem.to_dict()
    places = {plain_name(resource): j for j, resource in enumerate(data["resources"])}
    for resource, capacity in options.capacities.items():
        if plain_name(resource) not in places:
            raise SettingsError(unknown("resource", resource, data["resources"]))
        data["capacities"][places[plain_name(resource)]] = capacity
    return replace(entry, problem=Problem(**data), stated_optimum=None)
