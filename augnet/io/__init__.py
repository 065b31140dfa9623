"""Problems in and out of files. A format is recognised by content, whatever the file's name."""

from augnet.io.entry import Caution, Entry, ReadOptions
from augnet.io.reader import load, load_all, parse, pick, read_bytes
from augnet.io.sheet import CellError
from augnet.io.solution_writer import check_solution_path, save_solutions
from augnet.io.writer import as_text, output_format, save

__all__ = [
    "Caution",
    "CellError",
    "Entry",
    "ReadOptions",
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
