"""The released names for xlsx workbooks. Their code is in `augnet.io.workbook`."""

from augnet.io.entry import Entry
from augnet.io.input_file import InputFile
from augnet.io.options import ReadOptions
from augnet.io.workbook.sheet_choice import read_workbook
from augnet.io.workbook.xlsx_format import read_sheets
from augnet.io.workbook.xlsx_writing import as_bytes, check_shape

__all__ = ["as_bytes", "check_shape", "parse"]


def parse(data: bytes, source: str, name: str, options: ReadOptions) -> list[Entry]:
    """Read the problems in an xlsx workbook.

    Parameters
    ----------
    data : bytes
        The workbook.
    source : str
        The file's name, for messages.
    name : str
        The name for the problems.
    options : ReadOptions
        What is known about the file.

    Returns
    -------
    list of Entry
        The problem in the chosen sheet, or else in each visible sheet that has a table.

    Raises
    ------
    InputError, SettingsError, LimitError
        As for `augnet.load`.
    """
    sheets = read_sheets(InputFile(data, source, options))
    return read_workbook(sheets, source, name, options)
