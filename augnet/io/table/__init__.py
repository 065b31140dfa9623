"""Find the problem among the cells of a sheet, whatever format the sheet came from.

`reading` runs the steps: it selects the cells, finds the header and the kind of each column, sorts
the rows, and gives each resource its capacity. Every cell is then used, or is named in a note, or
has stopped the read with an error.
"""

from augnet.io.table.reading import read_table, table_rank
from augnet.io.table.unused import NoCapacitiesError
from augnet.io.table.writing import table_rows, text_rows

__all__ = ["NoCapacitiesError", "read_table", "table_rank", "table_rows", "text_rows"]
