"""Read the cells of an Excel workbook (.xlsx).

openpyxl reads the workbook's structure, strings and styles. The cells are taken from each sheet's
XML here, because openpyxl's own sheets cost memory for every cell that is only coloured, and its
read-only ones tell neither which rows are hidden nor a formula without a result from an empty cell.
"""

import io
import re
from collections.abc import Collection, Iterator, Sequence
from typing import IO, Any
from xml.etree.ElementTree import Element, fromstring, iterparse

from augnet.io.input_file import InputFile
from augnet.io.sheet import Formula, Sheet, SheetRow
from augnet.io.workbook.cells import as_cell, open_archive, reading_workbook, sheet_source
from augnet.io.workbook.xlsx_writing import NAME_WIDTH

_MAIN = "{http://schemas.openxmlformats.org/spreadsheetml/2006/main}"


def recognises(file: InputFile) -> bool:
    """Tell whether the content is a zip archive, as every xlsx workbook is."""
    return file.data.startswith(b"PK\x03\x04")


def read_sheets(file: InputFile) -> list[Sheet]:
    """Return every sheet of the workbook."""
    with reading_workbook(file, "xlsx"), open_archive(file) as archive:
        names = archive.namelist()
        if file.max_cells is not None:  # counting tags takes far less time than parsing them
            for xml in (archive.read(name) for name in names if "worksheets/" in name):
                file.check_cells(xml.count(b"</v>") + xml.count(b"</is>"))
        # openpyxl is slow to load, and most runs never need it.
        from openpyxl.reader.excel import ExcelReader
        from openpyxl.styles.stylesheet import Stylesheet

        book: Any = ExcelReader(io.BytesIO(file.data), read_only=True)
        book.read_manifest()
        book.read_strings()
        book.read_workbook()
        styles = archive.read("xl/styles.xml") if "xl/styles.xml" in names else b"<styleSheet/>"
        tree: Any = fromstring(styles)
        stylesheet: Any = Stylesheet.from_tree(tree)
        is_stale = any(
            re.search(rb'fullCalcOnLoad="(1|true)', archive.read(name))
            for name in names
            if name.endswith("workbook.xml")
        )
        reader = _SheetReader(
            file, book.shared_strings, stylesheet.date_formats, book.wb.epoch, is_stale
        )
        found = [
            (sheet, link.target)
            for sheet, link in book.parser.find_sheets()
            if link.target in names and "chartsheet" not in link.Type
        ]
        return [
            reader.read(archive.open(path), sheet.name, sheet.state == "visible", len(found))
            for sheet, path in found
        ]


class _SheetReader:
    """Reads the XML of one sheet after another, and counts their cells against the limit."""

    def __init__(
        self,
        file: InputFile,
        strings: Sequence[str],
        date_styles: Collection[int],
        epoch: Any,
        is_stale: bool,
    ) -> None:
        self.file, self.strings, self.date_styles, self.epoch = file, strings, date_styles, epoch
        self.is_stale = is_stale  # whether the workbook asks to be calculated when it is opened
        self.cell_count = 0

    def read(self, xml: IO[bytes], title: str, is_visible: bool, sheets: int) -> Sheet:
        """Return one sheet of a workbook that has so many sheets."""
        rows: list[tuple[int, list[Any]]] = []
        formulas: list[tuple[list[Any], int, Formula]] = []
        hidden_lines, hidden_columns, line, has_our_width = [], [], 0, False
        for _, element in iterparse(xml):
            is_hidden = element.get("hidden") in ("1", "true")
            if element.tag == f"{_MAIN}col":
                columns = range(int(element.attrib["min"]) - 1, int(element.attrib["max"]))
                has_our_width |= columns.start == 0 and element.get("width") == str(NAME_WIDTH)
                if is_hidden:
                    hidden_columns.append(columns)
            elif element.tag == f"{_MAIN}row":
                line = int(float(element.get("r", line + 1)))
                filled = list(self._filled_cells(element))
                width = max((column + 1 for column, _, _ in filled), default=0)
                self.cell_count += width
                self.file.check_cells(self.cell_count, problems=sheets)
                values: list[Any] = [""] * width
                for column, value, formula in filled:
                    values[column] = value
                    if formula is not None:
                        formulas.append((values, column, formula))
                if filled:
                    rows.append((line, values))
                    if is_hidden:
                        hidden_lines.append(range(line, line + 1))
                element.clear()
        # Some programs store 0 for every formula, and leave it to Excel to work them out.
        if self.is_stale and all(values[column] == 0 for values, column, _ in formulas):
            for values, column, formula in formulas:
                values[column] = formula
        is_ours = title.isdecimal() and has_our_width and not formulas  # as augnet saves a problem
        made = (SheetRow(line, [as_cell(x, is_ours) for x in values]) for line, values in rows)
        return Sheet(
            sheet_source(self.file, title, sheets),
            "xlsx",
            list(filter(SheetRow.filled, made)),
            title=title,
            is_visible=is_visible,
            hidden_lines=hidden_lines,
            hidden_columns=hidden_columns,
        )

    def _filled_cells(self, row: Element) -> Iterator[tuple[int, object, Formula | None]]:
        """Yield the column, the value and any formula of each cell that holds something."""
        from openpyxl.utils import coordinate_to_tuple

        column = -1
        for cell in row.iter(f"{_MAIN}c"):
            column = coordinate_to_tuple(cell.attrib["r"])[1] - 1 if cell.get("r") else column + 1
            code, value = cell.findtext(f"{_MAIN}f"), self._value(cell)
            formula = None if code is None else Formula(f"={code}")
            gives_empty_text = cell.get("t") == "str" and cell.find(f"{_MAIN}v") is not None
            if value is not None or (formula is not None and not gives_empty_text):
                yield column, formula if value is None else value, formula

    def _value(self, cell: Element) -> object:
        """Return what is stored in a cell, or None. A date is no number."""
        kind, text = cell.get("t", "n"), cell.findtext(f"{_MAIN}v")
        if kind == "inlineStr":
            runs = cell.findall(f"{_MAIN}is/{_MAIN}t") + cell.findall(f"*/{_MAIN}r/{_MAIN}t")
            return "".join(run.text or "" for run in runs) if runs else None
        if not text:
            return None
        if kind == "s":
            return self.strings[int(text)]
        if kind != "n":
            return bool(int(text)) if kind == "b" else text
        number = float(text) if re.search("[.eE]", text) else int(text)
        if int(cell.get("s") or 0) not in self.date_styles:
            return number
        from openpyxl.utils.datetime import from_excel

        try:
            return from_excel(number, self.epoch)
        except (OverflowError, ValueError):
            return "#VALUE!"
