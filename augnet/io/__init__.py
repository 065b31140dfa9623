"""Read problems from files, and write problems and solutions to them.

A format is recognised by the file's content, whatever its name. `table` finds the problem among a
sheet's cells, `bare` reads numbers without headings, and `workbook` opens spreadsheet files.

To add a format:

1. Write a module like `markdown_format`, with `recognises(file)` and `read_sheets(file)`. A format
   that is no table has `read_problems(file)` instead, like `json_format`.
2. Give it a line in `formats.FORMATS`. A new order of bare numbers needs no module, only a line in
   `bare.layouts.NAMED_LAYOUTS`.
3. Add its name to `augnet.base.choices.READ_FORMATS`. To write it as well, see `writer`.
"""

from augnet.io.entry import Entry
from augnet.io.options import ReadOptions
from augnet.io.read_errors import Caution, CellError, ReadError, Remedy
from augnet.io.reader import load, load_all, parse, pick, read_bytes
from augnet.io.solution_writer import check_solution_path, save_solutions
from augnet.io.writer import as_text, output_format, save

__all__ = [
    "Caution",
    "CellError",
    "Entry",
    "ReadError",
    "ReadOptions",
    "Remedy",
    "as_text",
    "check_solution_path",
    "load",
    "load_all",
    "output_format",
    "parse",
    "pick",
    "read_bytes",
    "save",
    "save_solutions",
]
