"""Read Markdown tables, with the prose around them."""

import re

from augnet.io.input_file import InputFile
from augnet.io.sheet import Cell, Sheet, SheetRow

_RULE = re.compile(r"(?m)^(?=.*[|+])(?=.*-)[ \t|:+-]{3,}$")
_EMPHASIS = re.compile(r"(\*{1,3}|_{1,3}|`)(\S(?:.*\S)?)\1")


def recognises(file: InputFile) -> bool:
    """Tell whether a rule such as |---|---| stands among lines with bars."""
    start = file.text[:200_000]
    return start.count("|") > 3 and _RULE.search(start) is not None


def read_sheets(file: InputFile) -> list[Sheet]:
    """Return the file's one sheet. A line of prose becomes a row of one cell."""
    file.check_cells(max(file.text.count("|"), file.text.count("\n")))
    rows = []
    for number, line in enumerate(file.text.split("\n"), start=1):
        if not _RULE.fullmatch(line):
            inner = re.sub(r"^\||(?<!\\)\|$", "", line.strip())
            row = SheetRow(number, [_cell(part) for part in re.split(r"(?<!\\)\|", inner)])
            if row.filled():
                rows.append(row)
    return [Sheet(file.source, "markdown", rows)]


def _cell(text: str) -> Cell:
    text = re.sub(r"\\([|$*_<>#])", r"\1", text.strip())
    return found[2] if len(text) < 200 and (found := _EMPHASIS.fullmatch(text)) else text
