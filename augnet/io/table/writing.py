"""A problem as a table: a row for each item and one of capacities."""

from collections.abc import Iterator

from augnet.base.number_format import exact
from augnet.io.sheet import Cell
from augnet.problem import Problem


def table_rows(problem: Problem) -> Iterator[list[Cell]]:
    """A problem as the rows that `read_table` reads."""
    data = problem.to_dict()
    yield ["item", "value", *problem.resources]
    for item, *numbers in zip(problem.items, data["values"], *data["requirements"], strict=True):
        yield [item, *numbers]
    yield ["capacity", "", *data["capacities"]]


def text_rows(problem: Problem) -> list[list[str]]:
    """The same rows as text, for display."""
    return [[c if isinstance(c, str) else exact(c) for c in row] for row in table_rows(problem)]
