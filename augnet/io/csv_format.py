"""Read and write CSV and TSV, with any of the usual delimiters."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice

from augnet.errors import InputError
from augnet.io.cell_numbers import is_number, numbers_by_mark
from augnet.io.input_file import InputFile
from augnet.io.options import ReadOptions
from augnet.io.sheet import Cell, Sheet, SheetRow, escape_formula, unescape_formula
from augnet.io.table.header import value_rank

_DELIMITERS = ",;\t| "
_DECLARED = re.compile(r'"?sep=(.)"?\n', re.IGNORECASE)
_INVISIBLE = re.compile("[\ufeff\u200b\u200e\u200f]")


def read_sheets(file: InputFile) -> list[Sheet]:
    """Return the file's one sheet, split at the delimiter that makes the best table of it."""
    text, options = file.text, file.options
    file.check_cells(text.count("\n"))
    if not text.isascii():
        text = _INVISIBLE.sub("", text)
    if (declared := _DECLARED.match(text)) and declared[1] in _DELIMITERS:
        delimiter, text = declared[1], text[declared.end() - 1 :]
    elif options.format == "tsv":
        delimiter = "\t"
    else:
        delimiter = max(_DELIMITERS, key=lambda mark: _delimiter_merit(text, mark, options))
    if delimiter != " ":
        file.check_cells(text.count(delimiter))
    rows, cells = [], 0
    for row in split_rows(text, delimiter, file.source):
        file.check_cells(cells := cells + len(row.cells))
        rows.append(row)
    format = "tsv" if delimiter == "\t" else "csv"
    sheet = Sheet(file.source, format, rows, "." if delimiter == "," else None)
    if '"' in text:
        _refuse_swallowed_rows(sheet, delimiter)
    return [sheet]


def as_text(rows: Iterable[Sequence[Cell]], delimiter: str) -> str:
    """Return rows as text in which names stay text, and numbers read back the same."""
    out = io.StringIO()
    writer = csv.writer(out, delimiter=delimiter, lineterminator="\n")
    writer.writerows([_written(cell, delimiter) for cell in row] for row in rows)
    return out.getvalue()


def _written(cell: Cell, delimiter: str) -> str:
    if isinstance(cell, str):
        return escape_formula(cell)
    ambiguous = delimiter != "," and len(set(numbers_by_mark(str(cell)).values())) > 1
    return f"{cell}0" if ambiguous else str(cell)  # 1.2340 cannot be taken for 1234


def split_rows(text: str, delimiter: str, source: str) -> Iterator[SheetRow]:
    """Yield the rows that are not blank."""
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    line = 1
    try:
        for cells in reader:
            if "".join(cells).strip():
                yield SheetRow(line, [unescape_formula(cell.strip()) for cell in cells])
            line = reader.line_num + 1
    except csv.Error as error:
        raise InputError(f"{source}, line {line}: {error}. Look for an unclosed quote.") from None


def _refuse_swallowed_rows(sheet: Sheet, delimiter: str) -> None:
    """Refuse a quoted cell that runs over lines which are themselves rows of numbers."""
    rows = sheet.rows
    width = Counter(len(row.cells) for row in rows).most_common(1)[0][0] if rows else 0
    for row in rows:
        for column, cell in enumerate(row.cells):
            lines = str(cell).split("\n")
            split = (line.split(delimiter) for line in lines if len(lines) > 1)
            if any(
                2 * len(parts) > width and sum(is_number(part.strip('" ')) for part in parts) > 1
                for parts in split
            ):
                error = sheet.error(
                    row,
                    "a quote opens here and swallows the rows up to line "
                    f"{row.line + len(lines) - 1}. Close it or remove it.",
                )
                error.column = column + 1
                raise error


def _delimiter_merit(text: str, delimiter: str, options: ReadOptions) -> tuple[bool, bool, int]:
    """Rank a delimiter by whether it gives a header, and by how many rows it splits alike."""
    try:
        rows = list(islice(split_rows(text[:200_000], delimiter, ""), 40))
    except InputError:
        return False, False, 0
    rows = [row for row in rows if len(row.cells) > 1]
    # A heading that only mentions a value counts if this mark has split the rows cleanly.
    least = 1 if delimiter != " " and sum(map(_is_split, rows)) > len(rows) / 2 else 2
    has_header = any(value_rank(cell, options) >= least for row in rows for cell in row.cells[:200])
    even_rows = max(Counter(len(row.cells) for row in rows).values(), default=0)
    if options.columns:  # they take the place of a header
        has_header = 2 * sum(len(row.filled()) == len(options.columns) for row in rows) > len(rows)
    return (
        has_header and (delimiter != " " or even_rows > 1),
        delimiter != " " and even_rows > 0,
        even_rows,
    )


def _is_split(row: SheetRow) -> bool:
    return len(row.cells) > 2 and not any(re.search("[;\t|]", str(c)) for c in row.cells[:200])
