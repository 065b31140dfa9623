"""Lay a problem out as a table, with a row for each item and one for the capacities."""

from collections.abc import Iterator

from augnet.base.number_format import exact
from augnet.io.sheet import Cell
from augnet.problem import Problem


def table_rows(problem: Problem) -> Iterator[list[Cell]]:
    """Yield a problem as the rows that `read_table` reads.

    Parameters
    ----------
    problem : Problem
        The problem.

    Yields
    ------
    list of str or float
        The header, a row for each item, and the row of capacities.
    """
    data = problem.to_dict()
    yield ["item", "value", *problem.resources]
    for item, *numbers in zip(problem.items, data["values"], *data["requirements"], strict=True):
        yield [item, *numbers]
    yield ["capacity", "", *data["capacities"]]


def text_rows(problem: Problem) -> list[list[str]]:
    """Return the rows of `table_rows` as text, for display.

    Parameters
    ----------
    problem : Problem
        The problem.

    Returns
    -------
    list of list of str
        The rows, with every digit of each number.
    """
    return [[c if isinstance(c, str) else exact(c) for c in row] for row in table_rows(problem)]
