"""The list of formats that can be read. `augnet.io` says how to add one."""

from collections.abc import Callable
from typing import NamedTuple

from augnet.io import csv_format, json_format, markdown_format
from augnet.io.bare import reading as bare
from augnet.io.entry import Entry
from augnet.io.input_file import InputFile
from augnet.io.options import ReadOptions
from augnet.io.sheet import Sheet
from augnet.io.workbook import ods_format, xls_format, xlsx_format


class TableFormat(NamedTuple):
    """A format that holds cells, among which the table has yet to be found."""

    names: tuple[str, ...]
    recognises: Callable[[InputFile], bool]
    read_sheets: Callable[[InputFile], list[Sheet]]
    is_workbook: bool = False


class ProblemFormat(NamedTuple):
    """A format in which every number has its fixed place."""

    names: tuple[str, ...]
    recognises: Callable[[InputFile], bool]
    read_problems: Callable[[InputFile], list[Entry]]


# The first format that recognises a file reads it.
FORMATS = (
    TableFormat(("ods",), ods_format.recognises, ods_format.read_sheets, is_workbook=True),
    TableFormat(("xlsx",), xlsx_format.recognises, xlsx_format.read_sheets, is_workbook=True),
    TableFormat(("xls",), xls_format.recognises, xls_format.read_sheets, is_workbook=True),
    ProblemFormat(("json",), json_format.recognises, json_format.read_problems),
    TableFormat(("markdown",), markdown_format.recognises, markdown_format.read_sheets),
    ProblemFormat(bare.FORMAT_NAMES, bare.is_bare_file, bare.read_problems),
    TableFormat(("csv", "tsv"), lambda file: True, csv_format.read_sheets),
)


def format_of(file: InputFile) -> TableFormat | ProblemFormat:
    """Return the format that the options name, or else the one that the content shows."""
    if file.options.format is not None:
        return next(format for format in FORMATS if file.options.format in format.names)
    return next(format for format in FORMATS if format.recognises(file))


def workbook_sheets(data: bytes, source: str) -> list[Sheet] | None:
    """Return the sheets of a workbook of any kind, or None if the content is no workbook."""
    file = InputFile(data, source, ReadOptions())
    for format in FORMATS:
        if isinstance(format, TableFormat) and format.is_workbook and format.recognises(file):
            return format.read_sheets(file)
    return None
