"""Find the table in a sheet, and account for every cell: used, reported, or the end of the read."""

from augnet.io.table.reading import read_table, table_rank
from augnet.io.table.writing import table_rows, text_rows

__all__ = ["read_table", "table_rank", "table_rows", "text_rows"]
