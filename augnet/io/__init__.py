"""Read problems from files, and write problems and solutions to them.

A format is recognised by the file's content, whatever its name. `formats` lists the formats, and
says how to add one. `table` finds the problem among a sheet's cells, `bare` reads numbers without
headings, and `workbook` opens the files of spreadsheet programs.
"""

from augnet.io.advice import Caution, CellError, ReadError, Remedy
from augnet.io.entry import Entry
from augnet.io.options import ReadOptions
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
