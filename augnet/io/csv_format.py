"""Read and write CSV and TSV. Every text that is split into cells has its separator found here."""

import csv
import io
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from statistics import mode

from augnet.errors import InputError
from augnet.io.cell_numbers import is_number, numbers_by_mark
from augnet.io.input_file import InputFile
from augnet.io.options import SEPARATORS
from augnet.io.sheet import Cell, Sheet, SheetRow, escape_formula, unescape_formula

_MARKS = "\t;|,"  # where several suit, the comma is the likeliest to stand within a cell
_DECLARED = re.compile(r'\A"?sep=([\t;|, ])[",;]*(?=[\r\n])', re.IGNORECASE)
_NO_SEPARATOR = re.compile(r"""(?m)"[^"\n]*"|["']|(?<=[;|,])\t|(?<=\d)\t+$""")  # quotes, padding
_INVISIBLE = re.compile("[\ufeff\u200b\u200e\u200f]")


def separator_of(text: str) -> str:
    """Return what separates a text's cells. It is a space if most rows have nothing else."""
    if declared := _DECLARED.match(text):
        return declared[1]
    # The sniffer gives up at a title or a short row, so it gets the largest group of like rows.
    alike = defaultdict(list)
    for line in _NO_SEPARATOR.sub("x", text[:500_000]).splitlines()[:200]:
        marks = re.sub(f"[^{_MARKS}]", "", row := line.lstrip()[:1000])
        if marks or re.search(r"\d +\S{0,3}\d", row):
            alike[marks].append(row)
    marks, rows = max(alike.items(), key=lambda group: len(group[1]), default=("", []))
    sniffer = csv.Sniffer()
    sniffer.preferred = list(_MARKS)
    return sniffer.sniff("\n".join(rows), _MARKS).delimiter if marks else " "


def split_rows(text: str, separator: str, source: str) -> Iterator[SheetRow]:
    """Yield the rows that are not blank."""
    lines = io.StringIO(_INVISIBLE.sub("", _DECLARED.sub("", text)), newline=None)
    reader, line = csv.reader(lines, delimiter=separator, skipinitialspace=True), 1
    try:
        for cells in reader:
            if "".join(cells).strip():
                yield SheetRow(line, [unescape_formula(cell.strip()) for cell in cells])
            line = reader.line_num + 1
    except csv.Error as error:
        raise InputError(f"{source}, line {line}: {error}. Look for an unclosed quote.") from None


def file_separator(file: InputFile) -> str:
    """Return the separator that a file's options name, or else the one that its text shows."""
    told = file.options.separator or ("tab" if file.options.format == "tsv" else None)
    return SEPARATORS[told] if told else separator_of(file.text)


def read_sheets(file: InputFile) -> list[Sheet]:
    """Return the file's one sheet."""
    file.check_cells(file.text.count("\n"))
    if (separator := file_separator(file)) != " ":
        file.check_cells(file.text.count(separator))
    rows, cells = [], 0
    for row in split_rows(file.text, separator, file.source):
        file.check_cells(cells := cells + len(row.cells))
        rows.append(row)
    format = "tsv" if separator == "\t" else "csv"
    sheet = Sheet(file.source, format, rows, "." if separator == "," else None)
    if '"' in file.text and rows:
        _refuse_swallowed_rows(sheet, separator)
    return [sheet]


def _refuse_swallowed_rows(sheet: Sheet, separator: str) -> None:
    """Refuse a quoted cell that runs over lines which are themselves rows of numbers."""
    width = mode(len(row.cells) for row in sheet.rows)
    for row in sheet.rows:
        for column, cell in enumerate(row.cells):
            lines = [line.split(separator) for line in str(cell).split("\n")]
            for parts in lines if len(lines) > 1 else ():
                if 2 * len(parts) > width and sum(is_number(x.strip('" ')) for x in parts) > 1:
                    last = row.line + len(lines) - 1
                    fact = f"a quote opens here and swallows the rows up to line {last}."
                    error = sheet.error(row, f"{fact} Close it or remove it.")
                    error.column = column + 1
                    raise error


def as_text(rows: Iterable[Sequence[Cell]], separator: str) -> str:
    """Return rows as text in which names stay text, and numbers read back the same."""
    out = io.StringIO()
    writer = csv.writer(out, delimiter=separator, lineterminator="\n")
    writer.writerows([_written(cell, separator) for cell in row] for row in rows)
    return out.getvalue()


def _written(cell: Cell, separator: str) -> str:
    if isinstance(cell, str):
        return escape_formula(cell)
    ambiguous = separator != "," and len(set(numbers_by_mark(str(cell)).values())) > 1
    return f"{cell}0" if ambiguous else str(cell)  # 1.2340 cannot be taken for 1234
