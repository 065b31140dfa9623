"""Excel workbooks. Each sheet with a table in it is a problem."""

from augnet.io.xlsx.reading import parse
from augnet.io.xlsx.writing import as_bytes, check_shape

__all__ = ["as_bytes", "check_shape", "parse"]
