"""Read the cells of an OpenDocument workbook (.ods), as LibreOffice saves it.

python-calamine reads the values. It gives an error such as #REF! as an empty cell, does not tell
which rows are hidden, and fills in every repeated cell at once. A first pass over the XML therefore
finds the errors, the hidden rows and the size.
"""

import io
from dataclasses import dataclass, field
from typing import IO
from xml.etree.ElementTree import Element, iterparse

from augnet.io.input_file import InputFile
from augnet.io.sheet import Cell, Formula, Sheet, SheetRow
from augnet.io.workbook.cells import as_cell, open_archive, reading_workbook, sheet_source

_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_VALUE_TYPE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}value-type"
_CALC_TYPE = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}value-type"


@dataclass
class _SheetSurvey:
    """What the first pass finds in one sheet. Lines count from 1, and columns from 0."""

    faults: list[tuple[range, range, Cell]] = field(default_factory=list)
    hidden_lines: list[range] = field(default_factory=list)
    hidden_columns: list[range] = field(default_factory=list)
    height: int = 0
    width: int = 0


def recognises(file: InputFile) -> bool:
    """Tell whether the content is a zip archive with the manifest of an OpenDocument file."""
    return file.data.startswith(b"PK\x03\x04") and b"META-INF/manifest.xml" in file.data


def read_sheets(file: InputFile) -> list[Sheet]:
    """Return every sheet of the workbook."""
    with reading_workbook(file, "ods"), open_archive(file) as archive:
        from python_calamine import CalamineWorkbook, SheetVisibleEnum

        surveys = _survey(file, archive.open("content.xml"))
        book = CalamineWorkbook.from_filelike(io.BytesIO(file.data))
        sheets = []
        for about in book.sheets_metadata:
            survey = surveys[about.name]
            cells: list[list[Cell]] = [[""] * survey.width for _ in range(survey.height)]
            stored = book.get_sheet_by_name(about.name).to_python(skip_empty_area=False)
            for row, values in zip(cells, stored, strict=False):
                row[: len(values)] = map(as_cell, values)
            for lines, columns, fault in survey.faults:
                for line in lines:
                    cells[line - 1][columns.start : columns.stop] = [fault] * len(columns)
            rows = (SheetRow(line, row) for line, row in enumerate(cells, start=1))
            sheets.append(
                Sheet(
                    sheet_source(file, about.name, len(book.sheet_names)),
                    "ods",
                    [row.trimmed() for row in rows if row.filled()],
                    title=about.name,
                    is_visible=about.visible == SheetVisibleEnum.Visible,
                    hidden_lines=survey.hidden_lines,
                    hidden_columns=survey.hidden_columns,
                )
            )
        return sheets


def _survey(file: InputFile, xml: IO[bytes]) -> dict[str, _SheetSurvey]:
    """Return the survey of each sheet by its title, or refuse a workbook with too many cells."""
    surveys: dict[str, _SheetSurvey] = {}
    survey, lines, columns, cell_count = _SheetSurvey(), range(1), range(0), 0
    for _, element in iterparse(xml):
        is_hidden = element.get(f"{_TABLE}visibility", "visible") != "visible"
        if element.tag == f"{_TABLE}table-column":
            columns = _following(columns, element, "columns")
            if is_hidden:
                survey.hidden_columns.append(columns)
        elif element.tag == f"{_TABLE}table-row":
            lines, span = _following(lines, element, "rows"), range(0)
            if is_hidden:
                survey.hidden_lines.append(lines)
            for cell in element:
                span = _following(span, cell, "columns")
                if fault := _fault(cell):
                    survey.faults.append((lines, span, fault))
                if fault or cell.get(_VALUE_TYPE) or len(cell):
                    survey.height, survey.width = lines[-1], max(survey.width, span.stop)
            file.check_cells(cell_count + survey.height * survey.width, problems=len(surveys) + 1)
            element.clear()
        elif element.tag == f"{_TABLE}table":
            surveys[element.get(f"{_TABLE}name", "")] = survey
            cell_count += survey.height * survey.width
            survey, lines, columns = _SheetSurvey(), range(1), range(0)
    return surveys


def _following(before: range, element: Element, kind: str) -> range:
    """Return the rows or columns that an element stands for, since it may be repeated."""
    count = int(element.get(f"{_TABLE}number-{kind}-repeated", 1))
    return range(before.stop, before.stop + count)


def _fault(cell: Element) -> str | None:
    """Return a cell's error such as #REF!, or its formula if that has no stored result."""
    if cell.get(_CALC_TYPE) == "error":
        return "".join(cell.itertext()).strip() or "#VALUE!"
    formula = cell.get(f"{_TABLE}formula")
    if formula and not cell.get(_VALUE_TYPE) and len(cell) == 0:
        return Formula(formula.removeprefix("of:"))
    return None
