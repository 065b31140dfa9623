"""What the readers of all workbooks share: their limits, their errors and their cells."""

import io
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager

from augnet.base import limits
from augnet.errors import AugnetError, InputError, LimitError
from augnet.io.input_file import InputFile
from augnet.io.sheet import Cell, Formula


@contextmanager
def reading_workbook(file: InputFile, kind: str) -> Iterator[None]:
    """Turn whatever a library raises on a workbook of this kind into one clear error."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which are not read
            yield
    except (AugnetError, MemoryError):
        raise
    except ModuleNotFoundError as error:  # as in a lab that runs within the browser
        raise InputError(
            f"{file.source} is an .{kind} workbook. Opening one takes the package {error.name}, "
            "which this Python does not have. Save the file as .xlsx or CSV, or paste its cells."
        ) from None
    except Exception as error:  # the libraries let their zip and XML layers raise what they like
        raise InputError(
            f"{file.source} is not a readable {kind} workbook ({error}). It may be damaged or "
            "locked with a password. Save it again as xlsx or CSV."
        ) from None


def open_archive(file: InputFile) -> zipfile.ZipFile:
    """Open a zipped workbook, unless it would unpack to more than the limit."""
    archive = zipfile.ZipFile(io.BytesIO(file.data))
    size = sum(part.file_size for part in archive.infolist())
    if size > limits.MAX_FILE_BYTES:
        raise LimitError(f"{file.source} unpacks to more than the limit for a file. Split it.")
    return archive


def sheet_source(file: InputFile, title: str, sheets: int) -> str:
    """Return how messages name a sheet in a workbook of so many sheets."""
    return file.source if sheets == 1 else f"{file.source}, sheet {title}"


def as_cell(value: object, keeps_digits: bool = False) -> Cell:
    """Return a stored value as a cell. A number is the one that Excel shows, to 15 digits."""
    if isinstance(value, Formula) or (type(value) is int and not 2**53 < abs(value) < 10**300):
        return value
    if type(value) is float or type(value) is int:
        shown = value if keeps_digits else float(f"{value:.15g}")
        return int(shown) if abs(shown) < 2**53 and shown == int(shown) else shown
    return str(value).strip()
